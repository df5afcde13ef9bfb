"""The curve of a transmitter whose output is the square root of its input, as for flow by an orifice."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, list_of
from metrology.curves.base import Curve, TableEntry, read_table_entry
from metrology.curves.polynomials import CurvePoint
from metrology.errors import InputError
from metrology.numbers import square_root

# The tangent at the zero end is flat, so no slope is less than the secant over this share of the output.
_FIRST_STEP = Fraction(1, 100)


@dataclass(frozen=True)
class SquareRootCurve(Curve):
    """reading = r0 + (r1 − r0)·√((value − v0)/(v1 − v0)).

    It goes on past the full end, and is mirrored below the zero end, so that a low output is never a zero.
    """

    zero: TableEntry
    full: TableEntry

    def ends(self) -> tuple[TableEntry, ...]:
        return self.zero, self.full

    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint:
        root = (reading - self.zero.reading) / self._reading_span
        slope = self._slope(root)
        value = self.zero.value + self._value_span * root * abs(root)
        return CurvePoint(value, math.hypot(self._own_u(root), slope * u), slope)

    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint:
        root = self._root(value)
        slope = 1 / self._slope(root)
        reading = self.zero.reading + self._reading_span * root
        return CurvePoint(reading, math.hypot(self._own_u(root), u) * abs(slope), slope)

    def width_at(self, size: Fraction, value: Fraction) -> Fraction:
        """How far the value moves when its reading moves by `size`, away from the zero end."""
        root, step = abs(self._root(value)), abs(size / self._reading_span)
        return abs(self._value_span) * step * (2 * root + step)

    def to_mapping(self) -> dict[str, Any]:
        return {"kind": "square_root", "points": [end.to_mapping() for end in self.ends()]}

    @property
    def _reading_span(self) -> Fraction:
        return self.full.reading - self.zero.reading

    @property
    def _value_span(self) -> Fraction:
        return self.full.value - self.zero.value

    def _root(self, value: Fraction) -> Fraction:
        """The share of the output's span that a value gives."""
        share = (value - self.zero.value) / self._value_span
        return square_root(share) if share >= 0 else -square_root(-share)

    def _slope(self, root: Fraction) -> float:
        return float(max(2 * abs(root), _FIRST_STEP) * self._value_span / self._reading_span)

    def _own_u(self, root: Fraction) -> float:
        return self.zero.u + (self.full.u - self.zero.u) * min(max(float(root), 0), 1) ** 2


def read_square_root(stored: object) -> Curve:
    """Read the two ends, in either order. The zero end is the one whose value is nearer to zero."""
    ends = Fields(stored, known=("kind", "points")).required("points", list_of(read_table_entry))
    if len(ends) != 2:
        raise InputError(f"A square root is given by its two ends, not {len(ends)} points.", field="points")
    zero, full = sorted(ends, key=lambda end: (abs(end.value), end.value))
    if zero.reading == full.reading or zero.value == full.value:
        raise InputError("The two ends must differ in reading and in value.", field="points")
    return SquareRootCurve(zero, full)
