"""Values that were typed as a standard showed them, such as the ohms of a reference thermometer."""

from collections.abc import Mapping, Sequence
from typing import Any

from decisions.services.evidence.standards import Standard
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.units import fits, parse_quantity


def with_converted_values(
    given: object, diagram: Diagram, standards: Sequence[Standard], *, indicates: bool
) -> object:
    """The point, with what a standard supplied in its reading's unit put through that standard's curve."""
    converting = [one for one in standards if one.state.diagram.conversions]
    if not converting or not isinstance(given, Mapping):
        return given
    entry = dict(given)
    converting = [one for one in converting if entry.get("standard") in (None, "", one.state.tag)]
    rows = diagram.rows_of(str(entry.get("function") or "")) or diagram.rows
    units = [str(entry["unit"])] if entry.get("unit") else [row.unit for row in rows]
    if (entry.get("standard_supplies") or ("nominal" if indicates else "reading")) == "nominal":
        with in_field("nominal"):
            entry["nominal"] = _converted(entry.get("nominal"), entry, units, converting)
    elif isinstance(entry.get("readings"), list):
        with in_field("readings"):
            entry["readings"] = [_converted(one, entry, units, converting) for one in entry["readings"]]
    return entry


def _converted(
    text: object, entry: dict[str, Any], units: list[str], standards: Sequence[Standard]
) -> object:
    """The value put through a standard's curve, if it is in that standard's reading unit.

    Also names in the entry the standard whose curve was used, and the unit if there was none.
    """
    try:
        shown = parse_quantity(str(text))
    except InputError:
        return text  # The point's own reader explains what is wrong with it.
    if not shown.unit or any(fits(shown.unit, unit) for unit in units):
        return text
    found = [
        (standard.state.tag, value)
        for standard in standards
        if (value := standard.state.diagram.value_shown_as(shown))
        and any(fits(value.unit, unit) for unit in units)
    ]
    if len(found) > 1:
        raise InputError(f"{found[0][0]} and {found[1][0]} both read {shown.unit}. Name the standard.")
    if not found:
        return text
    entry["standard"], value = found[0]
    if text is entry.get("nominal") and not entry.get("unit"):
        entry["unit"] = next(unit for unit in units if fits(value.unit, unit))
    return f"{decimal_text(value.value)} {value.unit}"
