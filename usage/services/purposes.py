"""What an instrument is wanted for, and what its diagram offers for that."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache

from calibration.models import DeviceModel, LabSettings
from core.errors import Refusal
from decisions.services.evidence.standards import Standard, StandardContribution
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.locating import Located, function_rows, locate
from metrology.diagrams.rows import Row
from metrology.errors import InputError, in_field
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.ranges import Conditions, Range, outside, parse_conditions, parse_ranges
from metrology.rules import DEFAULT_RULE, SHIPPED_RULES
from metrology.tolerances import parse_tolerance
from traceability.services.instrument_states import InstrumentState
from usage.services.stacks import is_set, stack_at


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
class Offer:
    """What a diagram says of a purpose, before the instrument's own certificate and readings count."""

    rows: list[Row]
    reasons: list[Finding]
    place: Located | None = None
    contribution: StandardContribution | None = None
    half_width: float | None = None
    """That of the purpose's tolerance."""

    @property
    def unit(self) -> str:
        return self.place.unit if self.place else ""

    @cached_property
    def correction(self) -> str:
        return decimal_text(self.contribution.correction) if self.contribution else "0"

    @property
    def has_findings(self) -> bool:
        choice = self.contribution.choice if self.contribution else None
        return bool(self.reasons or (choice and (choice.reasons or choice.warnings)))


@dataclass(frozen=True)
class Question:
    """A purpose as it was understood. It lasts for one request."""

    purpose: Purpose
    conditions: Conditions
    least_tur: float
    _offers: dict[Hashable, Offer] = field(default_factory=dict)
    _unsafe: dict[int, dict[str, Range]] = field(default_factory=dict)

    def offer_of(self, state: InstrumentState) -> Offer:
        """What an instrument's diagram offers for the purpose.

        Instruments on the same rows share an offer, unless it has findings, which name the tag.
        What a set offers depends on its own withdrawals and certificate.
        """
        if self.purpose.value and is_set(state):
            return self._stack_offer(state) or self._offer(state)
        key = state.version and state.version.pk, state.instrument.model_id, state.current_rows
        if key in self._offers:
            return self._offers[key]
        offer = self._offer(state)
        if not offer.has_findings:
            self._offers[key] = offer
        return offer

    def _offer(self, state: InstrumentState) -> Offer:
        try:
            with in_field("value"):
                place, rows = _rows_for(state, self.purpose)
        except InputError as error:
            if error.code not in ("outside_measuring_range", "ambiguous"):
                raise
            rows = list(state.diagram.rows)
            return Offer(rows, [Finding.of_refusal(error), *self._condition_reasons(state, rows)])
        reasons = self._condition_reasons(state, rows)
        if not (place and rows):
            return Offer(rows, reasons, place)
        contribution = Standard(state).by_diagram(rows, place.value, place.unit, self.conditions)
        tolerance = self.purpose.tolerance
        half_width = _half_width(tolerance, place.value, place.unit) if tolerance else None
        return Offer(rows, reasons, place, contribution, half_width)

    def _stack_offer(self, state: InstrumentState) -> Offer | None:
        """What the fewest members in use give for the value. None if none make it."""
        purpose = self.purpose
        try:
            place = locate(
                state.diagram, state.tag, function=purpose.function, value=purpose.value, unit=purpose.unit
            )
        except InputError:
            return None
        stack, _ = stack_at(state, place.function, place.value, place.unit, self.conditions)
        if stack is None or not stack.members:
            return None
        rows = [row for use in stack.members for row in use.member.rows]
        half_width = _half_width(purpose.tolerance, place.value, place.unit) if purpose.tolerance else None
        return Offer(rows, self._condition_reasons(state, rows), place, stack, half_width)

    def _condition_reasons(self, state: InstrumentState, rows: list[Row]) -> list[Finding]:
        tag, asked = state.tag, self.conditions
        return list(usage_reasons(rows, tag, asked)) or [
            finding("outside_usage_range.safety", name=name, value=str(asked[name]), tag=tag, range=str(safe))
            for name, safe in self._unsafe_for(state.instrument.model).items()
        ]

    def _unsafe_for(self, model: DeviceModel) -> dict[str, Range]:
        """The model's safety ranges that the conditions are outside of."""
        if self.conditions and model.pk not in self._unsafe:
            safe = parse_ranges(model.storage) | parse_ranges(model.safety)
            self._unsafe[model.pk] = {name: safe[name] for name in outside(safe, self.conditions)}
        return self._unsafe.get(model.pk, {})


def read_question(purpose: Purpose) -> Question:
    least_tur = purpose.least_tur or 0.0
    if (purpose.tolerance or purpose.unit) and not purpose.value:
        raise Refusal("State the value that is to be measured.", code="required", field="value")
    if purpose.tolerance:
        with in_field("tolerance"):
            parse_tolerance(purpose.tolerance)
        if purpose.least_tur is None:
            rule = LabSettings.current().default_rule
            least_tur = float((rule.as_rule() if rule else SHIPPED_RULES[DEFAULT_RULE]).least_tur or 1)
    return Question(purpose, parse_conditions(purpose.conditions), least_tur)


def _rows_for(state: InstrumentState, purpose: Purpose) -> tuple[Located | None, list[Row]]:
    diagram, tag = state.diagram, state.tag
    if not purpose.value:
        return None, function_rows(diagram, tag, purpose.function)
    place = locate(diagram, tag, function=purpose.function, value=purpose.value, unit=purpose.unit)
    rows = diagram.covering(place.function, place.value, place.unit)
    if diagram.rows and not rows:
        message = f"{decimal_text(place.value)} {place.unit} is outside every measuring range of {tag}."
        raise InputError(message, code="outside_measuring_range")
    return place, rows


@lru_cache(maxsize=64)
def _half_width(tolerance: str, value: Fraction, unit: str) -> float:
    with in_field("tolerance"):
        limits = parse_tolerance(tolerance).limits(nominal=value, unit=unit)
    reaches = [abs(limit - value) for limit in (limits.lower, limits.upper) if limit is not None]
    return float(sum(reaches, Fraction(0)) / len(reaches))
