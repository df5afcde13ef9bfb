"""Reading a value that someone applies to an instrument, or takes from it, against its diagram."""

from dataclasses import dataclass
from fractions import Fraction

from metrology.diagrams.diagram import Diagram, fits
from metrology.diagrams.rows import Row
from metrology.entries import value_in
from metrology.errors import InputError
from metrology.units import parse_quantity, unit_symbol

_TEMPERATURES = ("°C", "°F", "K")


@dataclass(frozen=True)
class Located:
    function: str
    value: Fraction
    unit: str


def locate(diagram: Diagram, tag: str, *, function: str = "", value: object, unit: str = "") -> Located:
    """The value with its function and unit, which the diagram supplies where it leaves no choice.

    A function or unit that the instrument lacks is refused with the code `outside_measuring_range`.
    """
    rows = function_rows(diagram, tag, function)
    temperature = "temp" in function.lower() or any(row.unit in _TEMPERATURES for row in rows)
    written = parse_quantity(str(value), temperature=temperature).unit
    unit = unit_symbol(unit, temperature=temperature) if unit else written
    if not rows:
        return Located(function, value_in(value, unit), unit)
    rows = [row for row in rows if not unit or fits(row.unit, unit)]
    if not rows:
        raise InputError(f"{tag} measures nothing there in {unit}.", code="outside_measuring_range")
    for what, options in (
        ("function", {row.function for row in rows}),
        ("unit", {unit or row.unit for row in rows}),
    ):
        if len(options) > 1:
            raise InputError(f"Name the {what}. {tag} has: {', '.join(sorted(options))}.", code="ambiguous")
    unit = unit or rows[0].unit
    return Located(rows[0].function, value_in(value, unit), unit)


def function_rows(diagram: Diagram, tag: str, function: str) -> list[Row]:
    """The function's rows. All rows, if no function is named or the diagram names none."""
    if not (function and any(diagram.functions)):
        return list(diagram.rows)
    if rows := diagram.rows_of(function):
        return rows
    message = f"{tag} has no function '{function}'. It has: {', '.join(diagram.functions)}."
    raise InputError(message, code="outside_measuring_range")
