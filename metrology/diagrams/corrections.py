"""Assigned values and corrections: the true value is the marked or indicated one plus the correction."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from metrology.entries import read_entry, read_size, read_unit, read_value
from metrology.errors import InputError

CORRECTION_FIELDS = ("function", "range", "unit", "at", "correction", "standard_uncertainty")


@dataclass(frozen=True)
class Correction:
    function: str
    range: Fraction | None
    unit: str
    at: Fraction
    correction: Fraction
    standard_uncertainty: Fraction


@dataclass(frozen=True)
class Applied:
    """A correction at one value, in that value's unit."""

    correction: Fraction
    standard_uncertainty: Fraction


def parse_correction(given: object) -> Correction:
    entry = read_entry(given, CORRECTION_FIELDS)
    unit = read_unit(entry)
    uncertainty = read_size(entry, "standard_uncertainty", unit)
    if not unit or uncertainty is None:
        missing = "standard_uncertainty" if unit else "unit"
        raise InputError("This field is required.", code="required", field=missing)
    return Correction(
        function=str(entry.get("function", "")).strip(),
        range=read_size(entry, "range", unit),
        unit=unit,
        at=read_value(entry, "at", unit),
        correction=read_value(entry, "correction", unit, difference=True),
        standard_uncertainty=uncertainty,
    )


def interpolate(table: Sequence[tuple[Fraction, Fraction]], at: Fraction) -> Fraction | None:
    """The straight line between the neighbours in a sorted table. None beyond its ends.

    >>> interpolate([(Fraction(0), Fraction(1)), (Fraction(10), Fraction(2))], Fraction(5))
    Fraction(3, 2)
    """
    index = bisect_left(table, at, key=lambda pair: pair[0])
    if index < len(table) and table[index][0] == at:
        return table[index][1]
    if index in (0, len(table)):
        return None
    (left, below), (right, above) = table[index - 1], table[index]
    return below + (above - below) * (at - left) / (right - left)
