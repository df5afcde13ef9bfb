"""Where and under what conditions to check a device, when only its diagram says."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import Row
from metrology.numbers import decimal_text
from metrology.ranges import Range, describe
from metrology.units import Quantity

AMBIENT = ("temperature", "humidity", "pressure")
"""The room's climate. Any other condition, such as a frequency, makes a point another point."""

_SHARES = (Fraction(1, 10), Fraction(1, 2), Fraction(1))


def setting_of(conditions: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in conditions.items() if name not in AMBIENT}


def usual_conditions(diagram: Diagram) -> dict[str, Quantity]:
    """The middle of the climate that the most demanding rows ask for."""
    found = {}
    for name in AMBIENT:
        ranges = [row.usage[name] for row in diagram.rows if name in row.usage]
        inner = next((one for one in ranges if all(other.covers(one) for other in ranges)), None)
        if ranges:
            found[name] = _middle(inner or ranges[0])
    return found


def suggested_points(diagram: Diagram) -> list[dict[str, Any]]:
    """A tenth, half and all of each measuring range, and the negative end of a range about zero."""
    points: dict[str, dict[str, Any]] = {}
    for row in diagram.rows:
        setting = {name: describe(_middle(usage)) for name, usage in setting_of(row.usage).items()}
        for value in _values(row):
            point = {
                "function": row.function,
                "range": row.range and decimal_text(row.range),
                "unit": row.unit,
                "nominal": decimal_text(value),
                "conditions": setting,
            }
            points[str(point)] = {key: stated for key, stated in point.items() if stated}
    return list(points.values())


def _values(row: Row) -> list[Fraction]:
    low, high = row.low, row.high
    if row.range and low < row.range < high:
        low, high = max(low, -row.range), row.range
    if low < 0 < high and low == -high:
        return [low, *(high * share for share in _SHARES)]
    if low == 0:
        return [high * share for share in _SHARES]
    return [low, (low + high) / 2, high]


def _middle(allowed: Range) -> Quantity:
    ends = [end for end in (allowed.low, allowed.high) if end is not None]
    return Quantity(sum(ends, Fraction(0)) / len(ends), allowed.unit)
