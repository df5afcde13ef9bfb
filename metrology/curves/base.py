"""What every kind of curve can do."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any, NamedTuple

from metrology.calculators.fields import Fields, exact, not_negative
from metrology.curves.polynomials import CurvePoint
from metrology.errors import InputError
from metrology.numbers import decimal_text


class TableEntry(NamedTuple):
    reading: Fraction
    value: Fraction
    u: float = 0.0

    def to_mapping(self) -> dict[str, str]:
        return {key: decimal_text(cell) for key, cell in self._asdict().items()}


class Curve(ABC):
    """`u` is the standard uncertainty of the argument. The result adds the curve's own."""

    def ends(self) -> tuple[TableEntry, ...]:
        """Where the curve starts and stops, if it does."""
        return ()

    @abstractmethod
    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint: ...

    @abstractmethod
    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint: ...

    @abstractmethod
    def to_mapping(self) -> dict[str, Any]:
        """JSON that `parse_curve` reads back without loss."""


def outside_curve(argument: Fraction) -> InputError:
    return InputError(f"{decimal_text(argument)} lies outside the range of the curve.", code="outside_curve")


def read_table_entry(stored: object) -> TableEntry:
    fields = Fields(stored, known=TableEntry._fields)
    reading, value = fields.required("reading", exact), fields.required("value", exact)
    return TableEntry(reading, value, fields.optional("u", not_negative, 0.0))
