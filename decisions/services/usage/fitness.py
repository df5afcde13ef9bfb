"""Whether instruments are fit for a use at a moment, with every reason why not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from typing import Any

from django.db.models import Prefetch, Q
from django.utils import timezone

from calibration.models import DeviceModel, DiagramVersion, Instrument, LabSettings
from core.errors import Refusal
from decisions.models.recalls import IN_DOUBT, RecallItem
from decisions.services.evidence.standards import Standard, Supply
from decisions.services.exposures.met_conditions import Met, conditions_met
from decisions.services.moments import moment_text
from decisions.services.standings import Standing, standings_at
from decisions.services.usage.instrument_values import Located, function_rows, locate
from metrology.diagrams.choice import Finding, usage_reasons
from metrology.diagrams.rows import Row
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.ranges import (
    DEFAULT_UNITS,
    Conditions,
    Range,
    outside,
    parse_conditions,
    parse_ranges,
    quantity_name,
)
from metrology.risk.exact import computed_text
from metrology.rules import DEFAULT_RULE, SHIPPED_RULES
from metrology.tolerances import parse_tolerance

MOST_TAGS = 10_000
_NOT_READ = ("created_at", "updated_at", "calibrated_at", "last_result_at", "failed_points")


@dataclass(frozen=True, kw_only=True)
class Purpose:
    """What the instrument is wanted for. All of it is optional."""

    conditions: Mapping[str, object] = field(default_factory=dict)
    function: str = ""
    value: str = ""
    unit: str = ""
    tolerance: str = ""
    """That of the thing to be measured."""
    least_tur: float | None = None
    """By default, that of the lab's default rule."""


@dataclass(frozen=True)
class Fitness:
    tag: str
    standing: Standing | None
    """None for a tag that is not in the register."""
    reasons: list[Finding]
    warnings: list[Finding] = field(default_factory=list)
    accuracy: dict[str, Any] | None = None

    @property
    def fit(self) -> bool:
        return not self.reasons

    def to_mapping(self) -> dict[str, Any]:
        entry = self.standing.entry if self.standing else None
        return {
            "tag": self.tag,
            "fit": self.fit,
            "reasons": [one.to_mapping() for one in self.reasons],
            "warnings": [one.to_mapping() for one in self.warnings],
            "status": entry and str(entry.status),
            "due_on": entry and entry.due_on and entry.due_on.isoformat(),
            "accuracy": self.accuracy,
        }


@dataclass(frozen=True)
class _Question:
    purpose: Purpose
    conditions: Conditions
    least_tur: float
    _unsafe: dict[int, dict[str, Range]] = field(default_factory=dict)

    def unsafe_for(self, model: DeviceModel) -> dict[str, Range]:
        """The model's safety ranges that the conditions are outside of."""
        if model.pk not in self._unsafe:
            safe = parse_ranges(model.storage) | parse_ranges(model.safety)
            self._unsafe[model.pk] = {name: safe[name] for name in outside(safe, self.conditions)}
        return self._unsafe[model.pk]


def fitness_of(
    tags: Sequence[str], *, at: datetime | None = None, purpose: Purpose | None = None
) -> list[Fitness]:
    """One answer for each tag, in their order. Queries grow only with the depth of the chains."""
    if not 0 < len(tags) <= MOST_TAGS:
        raise Refusal(f"Name from 1 to {MOST_TAGS} tags.", field="tag")
    at, question = at or timezone.now(), _question(purpose or Purpose())
    standings = standings_at(_instruments(tags), at)
    _refuse_unknown_quantities(question.purpose.conditions)
    met = conditions_met(standings, besides=question.conditions)
    doubts = _recall_warnings(standings, at)
    answers = {
        one.tag: _fitness(one, question, met[one.instrument.pk], doubts.get(one.instrument.pk, []))
        for one in standings
    }
    return [answers.get(tag) or _unknown(tag) for tag in tags]


def _instruments(tags: Sequence[str]) -> list[Instrument]:
    """Each model is read once and shared, since many tags have few models."""
    models = Prefetch("model", DeviceModel.objects.select_related("diagram"))
    instruments = Instrument.objects.filter(tag__in=tags).defer(*_NOT_READ).order_by()
    return list(instruments.select_related("diagram").prefetch_related(models))


def _question(purpose: Purpose) -> _Question:
    least_tur = purpose.least_tur or 0.0
    if (purpose.tolerance or purpose.unit) and not purpose.value:
        raise Refusal("State the value that is to be measured.", code="required", field="value")
    if purpose.tolerance:
        with in_field("tolerance"):
            parse_tolerance(purpose.tolerance)
        if purpose.least_tur is None:
            rule = LabSettings.current().default_rule
            least_tur = float((rule.as_rule() if rule else SHIPPED_RULES[DEFAULT_RULE]).least_tur or 1)
    return _Question(purpose, parse_conditions(purpose.conditions), least_tur)


def _refuse_unknown_quantities(conditions: Mapping[str, object]) -> None:
    """A misspelt quantity would meet no range, and so pass as fit."""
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
    return Fitness(tag, None, [Finding("unknown_instrument", f"No instrument has the tag '{tag}'.")])


def _recall_warnings(standings: Sequence[Standing], at: datetime) -> dict[int, list[Finding]]:
    items = RecallItem.objects.filter(
        Q(held_until=None) | Q(held_until__gt=at),
        instrument__in=[one.instrument.pk for one in standings],
        held=True,
        at__lte=at,
        impact__in=IN_DOUBT,
        recall__status="open",
    )
    return {
        pk: [Finding("recalled", f"Its calibration is in doubt under recall {recall}.")]
        for pk, recall in items.values_list("instrument", "recall")
    }


def _fitness(standing: Standing, question: _Question, met: list[Met], warnings: list[Finding]) -> Fitness:
    tag, reasons, accuracy = standing.tag, standing.reasons(), None
    try:
        with in_field("value"):
            place, rows = _rows_for(standing, question.purpose)
    except InputError as error:
        if error.code not in ("outside_measuring_range", "ambiguous"):
            raise
        reasons.append(Finding(error.code, error.message))
        place, rows = None, list(standing.diagram.rows)
    reasons += _condition_reasons(standing, rows, question, met)
    if place and rows:
        supply = Standard(standing).supply(rows, place.value, place.unit, question.conditions)
        reasons += supply.choice.reasons
        warnings = [*warnings, *supply.choice.warnings]
        accuracy = _accuracy(supply, place, question.purpose.tolerance)
        reasons += _accuracy_reasons(tag, accuracy, question.least_tur)
    elif place:
        reasons.append(Finding("no_diagram", f"{tag} has no diagram, so its range and accuracy are unknown."))
    return Fitness(tag, standing, list(dict.fromkeys(reasons)), warnings, accuracy)


def _rows_for(standing: Standing, purpose: Purpose) -> tuple[Located | None, list[Row]]:
    diagram, tag = standing.diagram, standing.tag
    if not purpose.value:
        return None, function_rows(diagram, tag, purpose.function)
    place = locate(diagram, tag, function=purpose.function, value=purpose.value, unit=purpose.unit)
    rows = diagram.covering(place.function, place.value, place.unit)
    if diagram.rows and not rows:
        message = f"{decimal_text(place.value)} {place.unit} is outside every measuring range of {tag}."
        raise InputError(message, code="outside_measuring_range")
    return place, rows


def _condition_reasons(
    standing: Standing, rows: Sequence[Row], question: _Question, met: list[Met]
) -> list[Finding]:
    """What was asked counts, and for any other quantity the latest reading."""
    tag, asked = standing.tag, question.conditions
    reasons = list(usage_reasons(rows, tag, asked))
    if asked and not reasons:
        reasons = [
            Finding(
                "outside_usage_range",
                f"The {name} of {asked[name]} is outside even the safety range of {tag} ({safe}).",
            )
            for name, safe in question.unsafe_for(standing.instrument.model).items()
        ]
    for one in met:
        reasons += [
            Finding(reason.code, f"{reason.message} That is the latest reading, of {moment_text(one.at)}.")
            for reason in usage_reasons(rows, tag, one.conditions)
        ]
    return reasons


def _accuracy(supply: Supply, place: Located, tolerance: str) -> dict[str, Any]:
    tur = None
    if tolerance and supply.u:
        tur = _half_width(tolerance, place.value, place.unit) / (2 * supply.u)
    return {
        "unit": place.unit,
        "correction": decimal_text(supply.correction),
        "uncertainty": computed_text(2 * supply.u),
        "tur": tur,
    }


@lru_cache(maxsize=64)
def _half_width(tolerance: str, value: Fraction, unit: str) -> float:
    with in_field("tolerance"):
        limits = parse_tolerance(tolerance).limits(nominal=value, unit=unit)
    reaches = [abs(limit - value) for limit in (limits.lower, limits.upper) if limit is not None]
    return float(sum(reaches, Fraction(0)) / len(reaches))


def _accuracy_reasons(tag: str, accuracy: Mapping[str, Any], least_tur: float) -> list[Finding]:
    tur = accuracy["tur"]
    if tur is None or tur >= least_tur * (1 - 1e-12):
        return []
    message = f"{tag} gives a TUR of {tur:.3g} for this tolerance, and {least_tur:g} is needed."
    return [Finding("not_accurate_enough", message)]
