"""From an instrument's reading to a value with its uncertainty, by the diagram that held at that moment."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from fractions import Fraction
from statistics import mean
from typing import Any

from django.utils import timezone

from calibration.models import DecisionRule, Instrument, LabSettings
from core.errors import Refusal
from decisions.services.evidence.balances import certified_use, in_use
from decisions.services.evidence.standards import Standard, StandardContribution
from metrology.coverage import DEFAULT_LEVEL, coverage_factor, effective_degrees_of_freedom
from metrology.deciding import PointResult, decide_points
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.locating import function_and_unit
from metrology.diagrams.rows import Row, size_if_fitting
from metrology.entries import read_size, value_in
from metrology.errors import InputError, in_field
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text, optional_text
from metrology.points import Contribution, Point
from metrology.ranges import Conditions, parse_conditions
from metrology.rounding import round_result
from metrology.rules import DEFAULT_RULE
from metrology.stated_points import stated_limits, stated_value
from metrology.units import converted, fits, is_temperature, parse_quantity
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams
from usage.services.stacks import is_set, stack_at

ITEM_FIELDS = ("nominal", "tolerance", "lower", "upper")


@dataclass(frozen=True)
class Value:
    """What was measured. `point` holds the corrected readings and the lines of their budget."""

    point: Point
    unit: str
    contribution: StandardContribution

    @property
    def lines(self) -> list[Contribution]:
        return self.point.contributions()

    @property
    def band(self) -> Fraction:
        """The half-width that the diagram gives here. Those of a stack's members add."""
        bands = [
            use.contribution.choice.row.half_width(use.member.key.nominal_in(self.unit), self.unit)
            for use in self.contribution.members or ()
        ]
        return sum(bands, Fraction(0)) or self.contribution.choice.row.half_width(
            self.point.mean_reading, self.unit
        )

    def to_mapping(self, rounding: str) -> dict[str, Any]:
        value, lines, row = self.point.mean_reading, self.lines, self.contribution.choice.row
        u = math.hypot(*(line.u for line in lines))
        dof = effective_degrees_of_freedom((line.u, line.dof) for line in lines)
        k = coverage_factor(dof)
        standard, expanded = (
            round_result(value, size, rounding=rounding, unit=self.unit) for size in (u, k * u)
        )
        return {
            "value": decimal_text(value),
            "unit": self.unit,
            "correction": optional_text(self.contribution.correction if self.contribution.applied else None),
            "standard_uncertainty": decimal_text(u),
            "uncertainty": decimal_text(k * u),
            "k": k,
            "dof": None if dof == math.inf else dof,
            "band": decimal_text(self.band),
            "members": [use.member.name for use in self.contribution.members or ()],
            "row": row.entry,
            "budget": [line.to_mapping() | {"share": (line.u / u) ** 2} for line in lines],
            "written": {
                "value": expanded.value,
                "U": expanded.uncertainty,
                "u": standard.uncertainty,
                "separate": standard.separate,
                "concise": standard.concise,
                "parenthetical": standard.parenthetical,
                "plus_minus": expanded.plus_minus,
                "statement": expanded.statement(k=k, coverage=DEFAULT_LEVEL),
            },
        }


@dataclass(frozen=True)
class Measurement:
    """Either a `value`, or the `reasons` why none can be assigned."""

    state: InstrumentState
    reasons: list[Finding]
    warnings: list[Finding] = field(default_factory=list)
    value: Value | None = None
    rule: DecisionRule | None = None
    conformity: PointResult | None = None

    def to_mapping(self, rounding: str = "up") -> dict[str, Any]:
        state, result = self.state, self.conformity
        return {
            "instrument": state.tag,
            "at": state.at,
            "assigned": self.value is not None,
            "reasons": [reason.to_mapping() for reason in self.reasons],
            "warnings": [warning.to_mapping() for warning in self.warnings],
            "diagram_version": state.version and state.version.version,
            "certificate": state.certificate and state.certificate.number,
            **(self.value.to_mapping(rounding) if self.value else {"value": None, "uncertainty": None}),
            "conformity": result and self.rule and {"rule": self.rule.name, **result.to_mapping()},
        }


def measure(
    *,
    instrument: Instrument,
    readings: Sequence[str],
    at: datetime | None = None,
    conditions: Mapping[str, str] | None = None,
    rule: DecisionRule | None = None,
    members: Sequence[str] = (),
    **stated: str,
) -> Measurement:
    """Turn readings into a corrected value with its uncertainty.

    `stated` may hold `function`, `unit` and `range`, and for the measured item any of `ITEM_FIELDS`.
    `members` are those of a set that make the value.
    """
    entry = {name: value for name, value in stated.items() if value not in (None, "")}
    if not readings:
        raise Refusal("Give a reading.", code="required", field="reading")
    instrument = with_diagrams(Instrument.objects.all()).get(pk=instrument.pk)
    [state] = states_at([instrument], at or timezone.now())
    with in_field("conditions"):
        met = parse_conditions(conditions or {})
    if members and not is_set(state):
        raise Refusal(f"{state.tag} is not a set.", field="members")
    found = _valued(state, readings, entry, met, members)
    found = replace(found, warnings=[*found.warnings, *state.limitations()])
    if found.value is None or not (rule or entry.keys() & set(ITEM_FIELDS)):
        return found
    # The instrument's own rule is for judging it, not for what it measures.
    rule = rule or LabSettings.current().default_rule or DecisionRule.objects.get(name=DEFAULT_RULE)
    return _judged(found, found.value, entry, rule)


def _valued(
    state: InstrumentState,
    texts: Sequence[str],
    entry: dict[str, str],
    met: Conditions,
    members: Sequence[str],
) -> Measurement:
    diagram, tag, reasons = state.diagram, state.tag, state.reasons()
    if not diagram.rows:
        return Measurement(state, [*reasons, finding("no_diagram", tag=tag)])
    function, unit = _scale(state, texts[0], entry)
    on = read_size(entry, "range", unit)
    with in_field("reading"):
        rows, values = _rows_and_values(diagram, function, unit, on, texts)
    if is_set(state) and (stacked := _of_set(state, function, unit, texts, met, members)):
        return stacked
    if not rows:
        ranges = ", ".join(dict.fromkeys(str(row.measuring_range) for row in diagram.rows_of(function)))
        if on:
            reasons.append(finding("outside_measuring_range.on_range", tag=tag, range=entry["range"]))
        else:
            reasons.append(finding("outside_measuring_range.reading", tag=tag, ranges=ranges[:300]))
        return Measurement(state, [*reasons, *usage_reasons(diagram.rows_of(function), tag, met)])
    reasons += state.withdrawn_at(rows)
    contribution = Standard(state).contribution(rows, mean(values), unit, met)
    if reasons := list(dict.fromkeys([*reasons, *contribution.choice.reasons])):
        return Measurement(state, reasons)
    warnings, row = list(contribution.choice.warnings), contribution.choice.row
    if contribution.applied is None and diagram.is_corrected(row):
        warnings.append(finding("not_corrected", tag=tag))
    if not on and len({one.range for one in rows}) > 1:
        warnings.append(finding("range_assumed", range=f"{decimal_text(row.range or 0)} {row.unit}"))
    point = _point(contribution, values, unit)
    if use := certified_use(state, unit):
        warnings += use.warnings(tag, mean(values))
        if (weighing := in_use(contribution, use, mean(values), unit, met)) is not contribution:
            # The uncertainty in use holds the balance's resolution and repeatability.
            point = replace(point, standard=weighing.lines, resolution=None, repeatability=None)
    return Measurement(state, [], warnings, Value(point, unit, contribution))


def _of_set(
    state: InstrumentState,
    function: str,
    unit: str,
    texts: Sequence[str],
    met: Conditions,
    members: Sequence[str],
) -> Measurement | None:
    """The value of a member or a stack. None if no members in use make it."""
    with in_field("reading"):
        value, *others = {value_in(text, unit) for text in texts}
        if others and members:
            raise InputError("Give the one value that the members are marked with.")
    stack, warnings = (None, []) if others else stack_at(state, function, value, unit, met, members)
    if stack is None or stack.members is None:
        return None
    if reasons := list(dict.fromkeys([*state.reasons(), *stack.choice.reasons])):
        return Measurement(state, reasons)
    equals = sum(fits(one.key.unit, unit) and one.key.nominal_in(unit) == value for one in state.members)
    is_plain = len(stack.members) == equals == 1
    warnings = [*stack.choice.warnings, *([] if is_plain else warnings)]
    return Measurement(state, [], warnings, Value(_point(stack, [value], unit), unit, stack))


def _scale(state: InstrumentState, text: str, entry: dict[str, str]) -> tuple[str, str]:
    """The function and unit of the value.

    A reading that a curve converts says nothing of the value's unit.
    """
    diagram = state.diagram
    with in_field("reading"):
        shown = parse_quantity(text, temperature=all(is_temperature(row.unit) for row in diagram.rows))
    rows = diagram.rows_of(entry.get("function", "")) or diagram.rows
    is_value = any(fits(shown.unit, row.unit) for row in rows) or not diagram.conversions
    named: dict[str, Any] = {key: entry[key] for key in ("function", "unit") if key in entry}
    if shown.unit and is_value:
        named.setdefault("unit", shown.unit)
    return function_and_unit(diagram, state.tag, **named)


def _rows_and_values(
    diagram: Diagram, function: str, unit: str, on: Fraction | None, texts: Sequence[str]
) -> tuple[list[Row], list[Fraction]]:
    """The rows that hold every reading, and the readings as uncorrected values."""
    found: dict[tuple[Fraction, ...], list[Row]] = {}
    for row in diagram.rows_of(function):
        if fits(row.unit, unit) and (on is None or row.range is None or row.size(row.range, unit) == on):
            values = tuple(_value_of(text, diagram, row, unit) for text in texts)
            if all(row.measuring_range.contains(value, unit) for value in values):
                found.setdefault(values, []).append(row)
    if len(found) > 1:
        raise InputError("The ranges turn this reading into different values. Name the range.")
    return next(((rows, list(values)) for values, rows in found.items()), ([], []))


def _value_of(text: str, diagram: Diagram, row: Row, unit: str) -> Fraction:
    curve = diagram.conversion(row)
    if curve and (reading := curve.reading_in(text)) is not None:
        return converted(curve.value_of(reading).value, curve.unit, unit)
    return value_in(text, unit)


def _point(contribution: StandardContribution, values: Sequence[Fraction], unit: str) -> Point:
    """The measurement as a point with its budget.

    A band includes the instrument's resolution and scatter. An assigned value's uncertainty does not.
    """
    row, model = contribution.choice.row, contribution.state.instrument.model
    is_read = contribution.applied is not None and model.indicates
    repeatability = row.size(size_if_fitting(model.repeatability, row.unit), unit)
    point = Point(
        nominal=mean(values) + contribution.correction,
        readings=tuple(value + contribution.correction for value in values),
        lower=None,
        upper=None,
        standard=contribution.lines,
        resolution=row.size(row.resolution, unit) if is_read else None,
        repeatability=float(repeatability) if is_read and repeatability else None,
    )
    if not any(line.u for line in point.contributions()):
        raise Refusal(
            "The diagram gives this value a band of zero, so it has no uncertainty.", field="reading"
        )
    return point


def _judged(found: Measurement, value: Value, entry: dict[str, str], rule: DecisionRule) -> Measurement:
    item = {name: entry[name] for name in ITEM_FIELDS if name in entry}
    limits = stated_limits(item, unit=value.unit)
    if limits is None:
        raise Refusal(
            "Give the item's limits, or its nominal and tolerance.", code="required", field="tolerance"
        )
    nominal = stated_value(item, "nominal", unit=value.unit)
    if nominal is None:
        nominal = mean(limit for limit in limits if limit is not None)
    point = replace(value.point, nominal=nominal, lower=limits.lower, upper=limits.upper)
    point.validate()
    [result] = decide_points([point], rule.as_rule())
    low = [] if result.tur_adequate else [finding("low_tur", rule=rule.name)]
    return replace(found, warnings=found.warnings + low, rule=rule, conformity=result)
