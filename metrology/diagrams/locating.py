"""Finding the function and unit that a value is in, where the diagram leaves no choice."""

from dataclasses import dataclass
from fractions import Fraction

from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import Row
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.point_keys import function_key
from metrology.units import fits, is_temperature, parse_quantity, unit_symbol

ABSENT, AMBIGUOUS = "outside_measuring_range", "ambiguous"
"""The codes of a refusal: the instrument lacks the function or unit, or it has several that would do."""


@dataclass(frozen=True)
class Located:
    function: str
    value: Fraction
    unit: str


def locate(diagram: Diagram, tag: str, *, function: str = "", value: object, unit: str = "") -> Located:
    """A value with its function and unit. A refusal names no field, as the caller knows which it read."""
    try:
        function, unit = function_and_unit(diagram, tag, function=function, unit=unit, value=value)
    except InputError as error:
        error.field = ""
        raise
    return Located(function, value_in(value, unit), unit)


def function_and_unit(
    diagram: Diagram, tag: str, *, function: str = "", unit: str = "", value: object = 0
) -> tuple[str, str]:
    """The function and unit as stated or written with the value, else the only ones that the diagram has."""
    rows = function_rows(diagram, tag, function)
    temperature = "temp" in function.lower() or (bool(rows) and _takes_degrees(rows))
    if unit:
        with in_field("unit"):
            unit = unit_symbol(unit, temperature=temperature)
    else:
        with in_field("nominal"):
            unit = parse_quantity(str(value), temperature=temperature).unit
    if not rows:
        return function, unit
    fitting = [row for row in rows if not unit or fits(row.unit, unit)]
    if not fitting and function:
        message = f"{unit} does not convert to {rows[0].unit}, the unit of the diagram."
        raise InputError(message, code=ABSENT, field="unit")
    if not fitting:
        raise InputError(f"{tag} measures nothing that converts to {unit}.", code=ABSENT, field="unit")
    if _several_functions(fitting):
        message = f"{tag} has several functions, so name one. It has: {', '.join(diagram.functions)}."
        raise InputError(message, code=AMBIGUOUS, field="function")
    if not unit and len(units := sorted({row.unit for row in fitting})) > 1:
        message = f"State the unit, since the diagram has rows in {' and '.join(units)}."
        raise InputError(message, code=AMBIGUOUS, field="unit")
    return fitting[0].function, unit or fitting[0].unit


def function_rows(diagram: Diagram, tag: str, function: str) -> list[Row]:
    """The function's rows. All rows, if no function is named or the diagram names none."""
    if not (function and any(row.function for row in diagram.rows)):
        return list(diagram.rows)
    if rows := diagram.rows_of(function) or diagram.rows_of(""):
        return rows
    message = f"{tag} has no function '{function}'. It has: {', '.join(diagram.functions)}."
    raise InputError(message, code=ABSENT, field="function")


def _several_functions(rows: list[Row]) -> bool:
    return len({function_key(row.function) for row in rows}) > 1


def _takes_degrees(rows: list[Row]) -> bool:
    """Whether a bare C or F is a temperature here: some row is, and none is in coulombs or farads."""
    units = {row.unit for row in rows}
    others = [unit for unit in units if not is_temperature(unit)]
    return len(others) < len(units) and not any(fits(unit, "F") or fits(unit, "C") for unit in others)
