"""The curve of a calibration diagram, which turns a reading into a value."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

from metrology.calculators.fields import Fields, choice, exact, list_of, mapping, not_negative, number
from metrology.curves.base import Curve, TableEntry, outside_curve, read_table_entry
from metrology.curves.fitting import MAX_POINTS
from metrology.curves.polynomials import HIGHEST_DEGREE, CurvePoint, Polynomial, read_covariance
from metrology.curves.sensor_curves import read_platinum_curve, read_thermocouple_curve
from metrology.curves.square_root import read_square_root
from metrology.errors import InputError
from metrology.interpolation import segment_of
from metrology.numbers import decimal_text

# A reading at the end of the fitted range may scatter a little beyond it.
FIT_MARGIN = 0.01


@dataclass(frozen=True)
class IdentityCurve(Curve):
    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint:
        return CurvePoint(reading, u, 1.0)

    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint:
        return self.value_of(value, u)

    def to_mapping(self) -> dict[str, Any]:
        return {"kind": "identity"}


@dataclass(frozen=True)
class ConstantCurve(Curve):
    """A calibration constant: value = constant · reading."""

    constant: Fraction
    u: float = 0.0

    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint:
        return self._scaled(reading, u, self.constant)

    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint:
        return self._scaled(value, u, 1 / self.constant)

    def to_mapping(self) -> dict[str, Any]:
        return {"kind": "constant", "constant": decimal_text(self.constant), "u": decimal_text(self.u)}

    def _scaled(self, argument: Fraction, u: float, factor: Fraction) -> CurvePoint:
        result = argument * factor
        return CurvePoint(result, math.hypot(factor * u, result * self.u / self.constant), float(factor))


@dataclass(frozen=True)
class PolynomialCurve(Curve):
    """A polynomial of the reading that gives the value or, as fitted to a check, the other way round."""

    polynomial: Polynomial
    gives: str = "reading"

    def ends(self) -> tuple[TableEntry, ...]:
        return self._ends

    @cached_property
    def _ends(self) -> tuple[TableEntry, ...]:
        arguments = [Fraction(repr(end)) for end in (self.polynomial.low, self.polynomial.high)]
        pairs = [(argument, self.polynomial.at(argument).value) for argument in arguments]
        return tuple(TableEntry(x, y) if self.gives == "value" else TableEntry(y, x) for x, y in pairs)

    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint:
        return self._used(reading, u, forward=self.gives == "value")

    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint:
        return self._used(value, u, forward=self.gives == "reading")

    def to_mapping(self) -> dict[str, Any]:
        return {"kind": "polynomial", "gives": self.gives, "fit": self.polynomial.to_mapping()}

    def _used(self, argument: Fraction, u: float, *, forward: bool) -> CurvePoint:
        polynomial = self.polynomial
        point = polynomial.at(argument, u) if forward else polynomial.inverse(argument, u)
        margin = FIT_MARGIN * (polynomial.high - polynomial.low)
        if not polynomial.low - margin <= (argument if forward else point.value) <= polynomial.high + margin:
            raise outside_curve(argument)
        return point


@dataclass(frozen=True)
class TableCurve(Curve):
    """Straight lines between entries. Uncertainty is interpolated too, as neighbours share their errors."""

    entries: tuple[TableEntry, ...]

    def ends(self) -> tuple[TableEntry, ...]:
        return self.entries[0], self.entries[-1]

    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint:
        return _interpolated(self.entries, reading, u)

    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint:
        mirrored = sorted(TableEntry(entry.value, entry.reading, entry.u) for entry in self.entries)
        point = _interpolated(mirrored, value, 0.0)
        return replace(point, u=math.hypot(point.u or 0.0, u) * abs(point.sensitivity))

    def to_mapping(self) -> dict[str, Any]:
        return {"kind": "table", "points": [entry.to_mapping() for entry in self.entries]}


def _interpolated(entries: Sequence[TableEntry], argument: Fraction, u: float) -> CurvePoint:
    segment = segment_of([entry.reading for entry in entries], argument)
    if segment is None:
        raise outside_curve(argument)
    left, right = entries[segment.left], entries[segment.right]
    slope = float((right.value - left.value) / (right.reading - left.reading))
    own = left.u + (right.u - left.u) * segment.along
    return CurvePoint(segment.between(left.value, right.value), math.hypot(own, slope * u), slope)


def _identity(stored: object) -> Curve:
    Fields(stored, known=("kind",))
    return IdentityCurve()


def _constant(stored: object) -> Curve:
    fields = Fields(stored, known=("kind", "constant", "u"))
    constant = fields.required("constant", exact)
    if not constant:
        raise InputError("A calibration constant cannot be zero.", field="constant")
    return ConstantCurve(constant, fields.optional("u", not_negative, 0.0))


def _polynomial(stored: object) -> Curve:
    typed = ("coefficients", "covariance", "from", "to")
    fields = Fields(stored, known=("kind", "gives", "fit", *typed))
    gives = fields.optional("gives", choice(("value", "reading")), "reading" if "fit" in fields else "value")
    if "fit" in fields:
        fields.refuse(*typed, because="beside a fit")
        return PolynomialCurve(fields.required("fit", Polynomial.from_mapping), gives)
    coefficients = fields.required("coefficients", list_of(number, least=2, most=HIGHEST_DEGREE + 1))
    size = len(coefficients)
    covariance = fields.optional(
        "covariance", lambda rows: read_covariance(rows, size), ((0.0,) * size,) * size
    )
    low, high = fields.required("from", number), fields.required("to", number)
    if low >= high:
        raise InputError("'from' must be below 'to'.", field="from")
    # A power of two rescales without rounding, and keeps high powers of large readings comparable.
    scale = 2.0 ** min(max(math.frexp(max(abs(low), abs(high)))[1], -40), 40)
    scaled = tuple(each * scale**power for power, each in enumerate(coefficients))
    scaled_covariance = tuple(
        tuple(each * scale ** (row + column) for column, each in enumerate(cells))
        for row, cells in enumerate(covariance)
    )
    return PolynomialCurve(Polynomial(scaled, scaled_covariance, 0.0, scale, low, high), gives)


def _table(stored: object) -> Curve:
    fields = Fields(stored, known=("kind", "points"))
    entries = sorted(fields.required("points", list_of(read_table_entry, least=2, most=MAX_POINTS)))
    steps = [(right.reading - left.reading) * (right.value - left.value) for left, right in pairwise(entries)]
    if not (all(step > 0 for step in steps) or all(step < 0 for step in steps)):
        raise InputError(
            "A table's readings must differ, and its values only rise or only fall.", field="points"
        )
    return TableCurve(tuple(entries))


_READERS: dict[str, Callable[[object], Curve]] = {
    "identity": _identity,
    "constant": _constant,
    "polynomial": _polynomial,
    "table": _table,
    "square_root": read_square_root,
    "platinum": read_platinum_curve,
    "thermocouple": read_thermocouple_curve,
}
CURVE_KINDS = tuple(_READERS)


def parse_curve(stored: object) -> Curve:
    """Read a curve from JSON.

    >>> parse_curve({"kind": "constant", "constant": "2.5"}).value_of(Fraction(4)).value
    Fraction(10, 1)
    """
    kind = Fields({"kind": mapping(stored).get("kind")}, known=("kind",)).required(
        "kind", choice(CURVE_KINDS)
    )
    return _READERS[kind](stored)
