"""Assigned values and corrections: the true value is the marked or indicated one plus the correction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from metrology.entries import read_entry, read_size, read_unit, read_value
from metrology.errors import InputError, in_field
from metrology.point_keys import PointKey, Setting
from metrology.ranges import Conditions, parse_conditions

CORRECTION_FIELDS = (
    "function",
    "range",
    "unit",
    "at",
    "correction",
    "standard_uncertainty",
    "conditions",
    "member",
)


@dataclass(frozen=True)
class Correction:
    function: str
    range: Fraction | None
    unit: str
    at: Fraction
    correction: Fraction
    standard_uncertainty: Fraction
    conditions: Conditions
    """Such as a frequency. The correction holds for the rows whose usage ranges include them."""
    member: str = ""

    @cached_property
    def key(self) -> PointKey:
        return PointKey(
            self.function, self.unit, self.at, self.range, Setting.of(self.conditions), member=self.member
        )


@dataclass(frozen=True)
class Applied:
    """A correction at one value, in that value's unit."""

    correction: Fraction
    standard_uncertainty: Fraction
    dof: float = math.inf


def parse_correction(given: object) -> Correction:
    entry = read_entry(given, CORRECTION_FIELDS)
    unit = read_unit(entry)
    uncertainty = read_size(entry, "standard_uncertainty", unit)
    if not unit or uncertainty is None:
        missing = "standard_uncertainty" if unit else "unit"
        raise InputError("This field is required.", code="required", field=missing)
    with in_field("conditions"):
        conditions = parse_conditions(entry.get("conditions", {}))
    return Correction(
        function=str(entry.get("function", "")).strip(),
        range=read_size(entry, "range", unit),
        unit=unit,
        at=read_value(entry, "at", unit),
        correction=read_value(entry, "correction", unit, difference=True),
        standard_uncertainty=uncertainty,
        conditions=conditions,
        member=str(entry.get("member", "")).strip(),
    )


def pooled(corrections: Sequence[Applied]) -> Applied:
    """One correction for several found at a value. Their spread, as from hysteresis, is uncertain too."""
    values = [one.correction for one in corrections]
    centre, u = sum(values, Fraction(0)) / len(values), max(one.standard_uncertainty for one in corrections)
    if reach := max(abs(value - centre) for value in values):
        u = Fraction(f"{math.hypot(u, reach / math.sqrt(3)):.12g}")
    return Applied(centre, u)
