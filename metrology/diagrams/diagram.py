"""A whole diagram, and finding what it says about one value."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from metrology.diagrams.corrections import Applied, Correction, interpolate, parse_correction
from metrology.diagrams.rows import Row, converted, parse_row
from metrology.errors import InputError, in_field
from metrology.units import convertible

MOST_ENTRIES = 10_000

Parsed = TypeVar("Parsed")
Table = list[tuple[Fraction, Fraction]]


@dataclass(frozen=True)
class Diagram:
    rows: tuple[Row, ...] = ()
    corrections: tuple[Correction, ...] = ()
    _tables: dict[Row, tuple[Table, Table]] = field(default_factory=dict, repr=False, compare=False)

    @property
    def functions(self) -> list[str]:
        return list(dict.fromkeys(row.function for row in self.rows))

    def rows_of(self, function: str) -> list[Row]:
        return [row for row in self.rows if same_function(row.function, function)]

    def functions_in(self, unit: str) -> list[str]:
        """The functions whose values can be written in `unit`."""
        return list(dict.fromkeys(row.function for row in self.rows if fits(row.unit, unit)))

    def covering(self, function: str, value: Fraction, unit: str, on: Fraction | None = None) -> list[Row]:
        """The function's rows whose measuring range holds the value, on the range `on` if one is named."""
        return [
            row
            for row in self.rows_of(function)
            if fits(row.unit, unit)
            and row.measuring_range.contains(value, unit)
            and (on is None or row.range is None or row.size(row.range, unit) == on)
        ]

    def correction(self, row: Row, value: Fraction, unit: str) -> Applied | None:
        """The correction at a value, interpolated within the row's function and range, never beyond."""
        if not self.corrections:
            return None
        if row not in self._tables:
            self._tables[row] = self._correction_tables(row)
        at = converted(value, unit, row.unit)
        correction, uncertainty = (row.size(interpolate(table, at), unit) for table in self._tables[row])
        return None if correction is None or uncertainty is None else Applied(correction, uncertainty)

    def _correction_tables(self, row: Row) -> tuple[Table, Table]:
        corrections, uncertainties = [], []
        for entry in self.corrections:
            if belongs_to(row, function=entry.function, value=entry.at, unit=entry.unit, on=entry.range):
                at = converted(entry.at, entry.unit, row.unit)
                scale = converted(Fraction(1), entry.unit, row.unit, difference=True)
                corrections.append((at, entry.correction * scale))
                uncertainties.append((at, entry.standard_uncertainty * scale))
        return sorted(corrections), sorted(uncertainties)


def fits(unit: str, other: str) -> bool:
    return unit == other or convertible(unit, other)


def function_key(function: str) -> str:
    return "".join(function.lower().split())


def same_function(one: str, other: str) -> bool:
    return one == other or function_key(one) == function_key(other)


def currents_clash(one: str, other: str) -> bool:
    """Whether one function's name says AC and the other's DC."""
    kinds = [
        set(re.findall(r"(?<![a-z])[viau]?([ad]c)[viau]?(?![a-z])", name.lower())) for name in (one, other)
    ]
    return all(kinds) and kinds[0] != kinds[1]


def belongs_to(row: Row, *, function: str, value: Fraction, unit: str, on: Fraction | None) -> bool:
    """Whether something known at one value, on the range `on`, speaks of this row's function and range."""
    if not (same_function(function, row.function) and fits(unit, row.unit)):
        return False
    if on is not None and row.range is not None and row.size(row.range, unit) != on:
        return False
    return row.low != row.high or row.measuring_range.contains(value, unit)


def parse_diagram(rows: object, corrections: object = (), *, resolution: str = "") -> Diagram:
    """Read a diagram. A refusal names the entry, such as `diagram.2.tolerance`."""
    diagram = Diagram(
        _entries("diagram", rows, lambda row: parse_row(row, resolution=resolution)),
        _entries("corrections", corrections, parse_correction),
    )
    seen = set()
    for index, entry in enumerate(diagram.corrections):
        place = (function_key(entry.function), entry.range, entry.unit, entry.at)
        if place in seen:
            raise InputError("This value already has a correction.", field=f"corrections.{index}.at")
        if diagram.rows and not diagram.rows_of(entry.function):
            message = f"The diagram has no function '{entry.function}'."
            raise InputError(message, field=f"corrections.{index}.function")
        seen.add(place)
    return diagram


def _entries(name: str, given: object, parse: Callable[[object], Parsed]) -> tuple[Parsed, ...]:
    if not isinstance(given, list | tuple):
        raise InputError("Expected a list.", field=name)
    if len(given) > MOST_ENTRIES:
        raise InputError(f"At most {MOST_ENTRIES} entries are allowed.", field=name)
    parsed = []
    for index, entry in enumerate(given):
        with in_field(name, index):
            parsed.append(parse(entry))
    return tuple(parsed)
