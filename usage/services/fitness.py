"""Whether instruments are fit for a use at a moment, with every reason why not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.db.models import Prefetch, Q
from django.utils import timezone

from calibration.models import DeviceModel, DiagramVersion, Instrument
from core.errors import Refusal
from core.moments import moment_text
from decisions.models.recalls import IN_DOUBT, RecallItem
from decisions.services.evidence.standards import Standard, StandardContribution
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.rows import Row
from metrology.findings import Finding, finding
from metrology.ranges import (
    DEFAULT_UNITS,
    quantity_name,
)
from metrology.risk.exact import computed_text
from traceability.services.instrument_states import InstrumentState, states_at
from usage.services.exposures.met_conditions import Met, conditions_met
from usage.services.purposes import Offer, Purpose, Question, read_question

MAX_TAGS = 10_000
_NOT_READ = ("created_at", "updated_at", "calibrated_at", "last_result_at")


@dataclass(frozen=True)
class Fitness:
    tag: str
    state: InstrumentState | None
    """None for a tag that is not in the register."""
    reasons: list[Finding]
    warnings: list[Finding] = field(default_factory=list)
    accuracy: dict[str, Any] | None = None

    @property
    def fit(self) -> bool:
        return not self.reasons

    def to_mapping(self) -> dict[str, Any]:
        entry = self.state.entry if self.state else None
        return {
            "tag": self.tag,
            "fit": self.fit,
            "reasons": [one.to_mapping() for one in self.reasons],
            "warnings": [one.to_mapping() for one in self.warnings],
            "status": entry and str(entry.status),
            "due_on": entry and entry.due_on and entry.due_on.isoformat(),
            "accuracy": self.accuracy,
        }


def fitness_of(
    tags: Sequence[str], *, at: datetime | None = None, purpose: Purpose | None = None
) -> list[Fitness]:
    """Whether instruments are fit for use.

    One answer for each tag, in their order. Queries grow only with the depth of the chains.
    """
    if not 0 < len(tags) <= MAX_TAGS:
        raise Refusal(f"Name from 1 to {MAX_TAGS} tags.", field="tag")
    at, question = at or timezone.now(), read_question(purpose or Purpose())
    states = states_at(_instruments(tags), at)
    _refuse_unknown_quantities(question.purpose.conditions)
    met = conditions_met(states, besides=question.conditions)
    doubts = _recall_warnings(states, at)
    answers = {
        one.tag: _fitness(one, question, met[one.instrument.pk], doubts.get(one.instrument.pk, []))
        for one in states
    }
    return [answers.get(tag) or _unknown(tag) for tag in tags]


def _instruments(tags: Sequence[str]) -> list[Instrument]:
    """Fetch the instruments by tag. Each model is read once and shared, since many tags have few models."""
    models = Prefetch("model", DeviceModel.objects.select_related("diagram"))
    instruments = Instrument.objects.filter(tag__in=tags).defer(*_NOT_READ).order_by()
    return list(instruments.select_related("diagram").prefetch_related(models))


def _refuse_unknown_quantities(conditions: Mapping[str, object]) -> None:
    """Refuse an unknown influence quantity. Misspelt, it would meet no range and so pass as fit."""
    unusual = [name for name in conditions if quantity_name(name) not in (*DEFAULT_UNITS, "pressure")]
    if not unusual:
        return
    known = {quantity_name(name) for name in _named_quantities()}
    for name in unusual:
        if quantity_name(name) not in known:
            message = f"'{name}' is no parameter, and no model has a range for such an influence quantity."
            raise Refusal(message, code="unknown_filter", field=name)


def _named_quantities() -> set[str]:
    names: set[str] = set()
    for safety, storage in DeviceModel.objects.values_list("safety", "storage"):
        names.update(safety, storage)
    for rows in (
        DiagramVersion.objects.filter(rows__icontains="usage").values_list("rows", flat=True).iterator()
    ):
        names.update(name for row in rows for name in row.get("usage", ()))
    return names


def _unknown(tag: str) -> Fitness:
    return Fitness(tag, None, [finding("unknown_instrument", tag=tag)])


def _recall_warnings(states: Sequence[InstrumentState], at: datetime) -> dict[int, list[Finding]]:
    items = RecallItem.objects.filter(
        Q(held_until=None) | Q(held_until__gt=at),
        instrument__in=[one.instrument.pk for one in states],
        held=True,
        at__lte=at,
        impact__in=IN_DOUBT,
        recall__status="open",
    )
    return {
        pk: [finding("recalled", recall=recall)] for pk, recall in items.values_list("instrument", "recall")
    }


def _fitness(state: InstrumentState, question: Question, met: list[Met], warnings: list[Finding]) -> Fitness:
    tag, offer, accuracy = state.tag, question.offer_of(state), None
    reasons = [*state.reasons(), *offer.reasons, *_reading_reasons(tag, offer.rows, met)]
    warnings = [*warnings, *state.limitations()]
    if offer.place and offer.contribution:
        contribution = offer.contribution
        if contribution.members is None:
            reasons += state.withdrawn_at(offer.rows)
            contribution = Standard(state).within_certificate(
                contribution, offer.place.value, offer.place.unit, question.conditions
            )
        reasons += contribution.choice.reasons
        warnings = [*warnings, *contribution.choice.warnings]
        accuracy = _accuracy(contribution, offer)
        reasons += _accuracy_reasons(tag, accuracy, question.least_tur)
    elif offer.place:
        reasons.append(finding("no_diagram.for_use", tag=tag))
    return Fitness(tag, state, list(dict.fromkeys(reasons)), warnings, accuracy)


def _reading_reasons(tag: str, rows: Sequence[Row], met: list[Met]) -> list[Finding]:
    """Why the latest logged conditions make the instrument unfit.

    For a quantity that was not asked about, the latest reading counts.
    """
    return [
        finding("outside_usage_range.logged", reason=reason, at=moment_text(one.at))
        for one in met
        for reason in usage_reasons(rows, tag, one.conditions)
    ]


def _accuracy(contribution: StandardContribution, offer: Offer) -> dict[str, Any]:
    expanded = 2 * contribution.u
    return {
        **({"members": [use.member.name for use in contribution.members]} if contribution.members else {}),
        "unit": offer.unit,
        "correction": offer.correction,
        "uncertainty": computed_text(expanded),
        "tur": offer.half_width / expanded if offer.half_width is not None and expanded else None,
    }


def _accuracy_reasons(tag: str, accuracy: Mapping[str, Any], least_tur: float) -> list[Finding]:
    tur = accuracy["tur"]
    if tur is None or tur >= least_tur * (1 - 1e-12):
        return []
    return [finding("not_accurate_enough", tag=tag, tur=tur, least_tur=least_tur)]
