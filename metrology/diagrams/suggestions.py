"""Where and under what conditions to check a device, when only its diagram says."""

from collections.abc import Collection
from fractions import Fraction
from typing import Any

from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import Row
from metrology.numbers import decimal_text
from metrology.point_keys import AMBIENT, without_ambient
from metrology.ranges import Range, describe
from metrology.units import Quantity

_SHARES = (Fraction(1, 10), Fraction(1, 2), Fraction(1))


def usual_conditions(diagram: Diagram) -> dict[str, Quantity]:
    """The middle of the climate that the most demanding rows ask for."""
    found = {}
    for name in AMBIENT:
        ranges = [row.usage[name] for row in diagram.rows if name in row.usage]
        inner = next((one for one in ranges if all(other.covers(one) for other in ranges)), None)
        if ranges:
            found[name] = _middle(inner or ranges[0])
    return found


def suggested_points(diagram: Diagram, *, unset: Collection[str] = ()) -> list[dict[str, Any]]:
    """Suggest the points at which to check a device.

    They are a tenth, half and all of each measuring range, and the negative end of a range about zero.

    Each is at the middle of its row's settings, such as a frequency, but for those to be left `unset`.
    """
    points: dict[str, dict[str, Any]] = {}
    for row in diagram.rows:
        setting = {
            name: describe(_middle(usage))
            for name, usage in without_ambient(row.usage).items()
            if name not in unset
        }
        for value in _values(row):
            point = {
                "member": row.member,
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
