"""What makes two test points the same: their setting, their range, and how near their values lie."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from metrology.diagrams.rows import converted

AMBIENT = ("temperature", "humidity", "pressure")
"""The room's climate. Any other condition, such as a frequency, makes a point another point."""

_NEARBY = Fraction(2, 100)


def setting_of(conditions: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in conditions.items() if name not in AMBIENT}


def range_in(place: Mapping[str, Any], unit: str) -> Fraction | None:
    """The range that a point was on, if it names one.

    >>> range_in({"range": "100", "unit": "mV"}, "V"), range_in({"range": None, "unit": "mV"}, "V")
    (Fraction(1, 10), None)
    """
    return (
        converted(Fraction(place["range"]), place["unit"], unit, difference=True) if place["range"] else None
    )


def tolerance_width(point: Mapping[str, Any]) -> Fraction:
    """From the lower limit to the upper. A one-sided point has none."""
    limits = [Fraction(limit) for limit in (point["lower"], point["upper"]) if limit]
    return max(limits) - min(limits)


def is_nearby(other: Fraction, *, value: Fraction, width: Fraction) -> bool:
    """A bath or a pressure never settles at the same value twice, so nearby counts as the same point.

    That is within the `width` of the point's tolerance, or 2 % of its `value`.

    >>> [is_nearby(Fraction(other), value=Fraction(100), width=Fraction(1)) for other in ("98", "97.9")]
    [True, False]
    """
    return abs(other - value) <= max(width, abs(value) * _NEARBY)
