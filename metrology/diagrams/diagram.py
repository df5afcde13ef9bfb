"""A whole diagram, and finding what it says about one value."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from metrology.diagrams.corrections import Applied, Correction, interpolate, parse_correction, pooled
from metrology.diagrams.curves import DiagramCurve, check_covers, parse_diagram_curve
from metrology.diagrams.rows import Row, converted, parse_row
from metrology.errors import InputError, in_field
from metrology.ranges import DEFAULT_UNITS, outside, quantity_name
from metrology.units import Quantity, convertible

MAX_ENTRIES = 10_000

Parsed = TypeVar("Parsed")
Table = list[tuple[Fraction, Fraction]]


@dataclass(frozen=True)
class Diagram:
    rows: tuple[Row, ...] = ()
    corrections: tuple[Correction, ...] = ()
    curves: tuple[DiagramCurve, ...] = ()
    _tables: dict[Row, tuple[Table, Table]] = field(default_factory=dict, repr=False, compare=False)

    @property
    def functions(self) -> list[str]:
        return list(dict.fromkeys(row.function for row in self.rows))

    def rows_of(self, function: str) -> list[Row]:
        return [row for row in self.rows if same_function(row.function, function)]

    def names_measurand(self, name: str) -> bool:
        """Whether the name is that of a function, and could not be an influence quantity's."""
        influences = {*DEFAULT_UNITS, "pressure", *(quantity for row in self.rows for quantity in row.usage)}
        return bool(name and self.rows_of(name)) and quantity_name(name) not in influences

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

    @property
    def conversions(self) -> list[DiagramCurve]:
        return [curve for curve in self.curves if curve.reading_unit]

    def conversion(self, row: Row) -> DiagramCurve | None:
        """The curve that turns this row's readings into values, if they are not values already."""
        return next((curve for curve in self._curves_of(row) if curve.reading_unit), None)

    def value_shown_as(self, reading: Quantity) -> Quantity | None:
        """The value that a converting curve gives for a reading, preferring one within a measuring range."""
        found = [
            (row, Quantity(curve.value_of(reading.to(curve.reading_unit)).value, curve.unit))
            for row in self.rows
            if (curve := self.conversion(row)) and fits(reading.unit, curve.reading_unit)
        ]
        inside = [value for row, value in found if row.measuring_range.contains(value.value, value.unit)]
        if len(set(inside)) > 1:
            raise InputError(f"Several curves convert {reading}, to different values. Give the value itself.")
        return next(iter(inside or [value for _, value in found]), None)

    def correction(
        self, row: Row, value: Fraction, unit: str, *, at_true_value: bool = False
    ) -> Applied | None:
        """The correction at a marked or indicated value: from the row's corrections, else from its curve."""
        if applied := self._tabulated(row, value, unit):
            return applied
        for curve in self._curves_of(row):
            if curve.reading_unit:
                return curve.uncertainty_at(value, unit)
            if curve.is_identity:
                break
            if applied := curve.correction(row, value, unit, at_true_value=at_true_value):
                return applied
        return None

    def is_corrected(self, row: Row) -> bool:
        """Whether some part of the row's range has a correction."""
        correcting = (
            curve for curve in self._curves_of(row) if not (curve.reading_unit or curve.is_identity)
        )
        return bool(self._tables_of(row)[0]) or any(correcting)

    def _curves_of(self, row: Row) -> list[DiagramCurve]:
        """Correcting before converting, fitted before typed, and a range's before a function's."""
        curves = [curve for curve in self.curves if curve_belongs_to(row, curve)]
        return sorted(curves, key=lambda curve: (bool(curve.reading_unit), not curve.fitted, not curve.range))

    def _tabulated(self, row: Row, value: Fraction, unit: str) -> Applied | None:
        """Interpolated, and never extrapolated. But a reading of the last point is off by its own error."""
        corrections, uncertainties = self._tables_of(row)
        if not corrections:
            return None
        at = converted(value, unit, row.unit)
        inside = min(max(at, corrections[0][0]), corrections[-1][0])
        correction, uncertainty = (
            interpolate(table, inside) or Fraction(0) for table in (corrections, uncertainties)
        )
        if at != inside and abs(at - inside) > abs(correction) + row.half_width(inside, row.unit):
            return None
        scale = converted(Fraction(1), row.unit, unit, difference=True)
        return Applied(correction * scale, uncertainty * scale)

    def _tables_of(self, row: Row) -> tuple[Table, Table]:
        if row not in self._tables:
            found = defaultdict(list)
            for entry in self.corrections:
                ours = belongs_to(
                    row, function=entry.function, value=entry.at, unit=entry.unit, on=entry.range
                )
                if ours and not outside(row.usage, entry.conditions):
                    scale = converted(Fraction(1), entry.unit, row.unit, difference=True)
                    applied = Applied(entry.correction * scale, entry.standard_uncertainty * scale)
                    found[converted(entry.at, entry.unit, row.unit)].append(applied)
            table = [(at, pooled(found[at])) for at in sorted(found)]
            self._tables[row] = (
                [(at, one.correction) for at, one in table],
                [(at, one.standard_uncertainty) for at, one in table],
            )
        return self._tables[row]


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


def curve_belongs_to(row: Row, curve: DiagramCurve) -> bool:
    if not fits(curve.unit, row.unit) or outside(row.usage, curve.conditions):
        return False
    value = converted(row.low, row.unit, curve.unit)
    return belongs_to(row, function=curve.function, value=value, unit=curve.unit, on=curve.range)


def parse_diagram(
    rows: object, corrections: object = (), curves: object = (), *, resolution: str = ""
) -> Diagram:
    """Read a diagram. A refusal names the entry, such as `diagram.2.tolerance`."""
    diagram = Diagram(
        _entries("diagram", rows, lambda row: parse_row(row, resolution=resolution)),
        _entries("corrections", corrections, parse_correction),
        _entries("curves", curves, parse_diagram_curve),
    )
    seen = set()
    for index, entry in enumerate(diagram.corrections):
        place = (
            function_key(entry.function),
            entry.range,
            entry.unit,
            entry.at,
            *sorted(entry.conditions.items()),
        )
        if place in seen:
            raise InputError("This value already has a correction.", field=f"corrections.{index}.at")
        if diagram.rows and not diagram.rows_of(entry.function):
            message = f"The diagram has no function '{entry.function}'."
            raise InputError(message, field=f"corrections.{index}.function")
        seen.add(place)
    _check_curves(diagram)
    return diagram


def _check_curves(diagram: Diagram) -> None:
    seen = set()
    for index, curve in enumerate(diagram.curves):
        with in_field("curves", index):
            rows = [row for row in diagram.rows if curve_belongs_to(row, curve)]
            if not rows:
                raise InputError("No row of the diagram has this function, unit and range.", field="function")
            place = (tuple(rows), bool(curve.range), bool(curve.reading_unit), curve.fitted)
            if place in seen:
                raise InputError("This function and range already have such a curve.", field="function")
            seen.add(place)
            for row in rows:
                if diagram.conversion(row) is curve:
                    check_covers(curve, row)


def _entries(name: str, given: object, parse: Callable[[object], Parsed]) -> tuple[Parsed, ...]:
    if not isinstance(given, list | tuple):
        raise InputError("Expected a list.", field=name)
    if len(given) > MAX_ENTRIES:
        raise InputError(f"At most {MAX_ENTRIES} entries are allowed.", field=name)
    parsed = []
    for index, entry in enumerate(given):
        with in_field(name, index):
            parsed.append(parse(entry))
    return tuple(parsed)
