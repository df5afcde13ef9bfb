"""A decided check's points, gathered by function, range and setting, and what they show of the instrument."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from core.errors import Conflict
from decisions.models import Check, Verdict
from decisions.services.lookups import decided
from metrology.characteristics import Observation, characterise
from metrology.diagrams.diagram import fits
from metrology.diagrams.places import range_in, setting_of
from metrology.diagrams.rows import converted
from metrology.points import Point


@dataclass(frozen=True)
class ScalePoint:
    """Values are in its scale's unit, with the standard's corrections applied."""

    nominal: Fraction
    readings: tuple[Fraction, ...]
    u: Fraction
    direction: str
    indications: tuple[Fraction, ...]
    """The readings as they were shown, where a curve converted them."""


@dataclass(frozen=True)
class Scale:
    function: str
    range: str | None
    unit: str
    conditions: Mapping[str, str]
    reading_unit: str
    """Of the indications. Empty if there are none."""
    points: list[ScalePoint] = field(default_factory=list)

    def __str__(self) -> str:
        on = f"{self.range} {self.unit} range" if self.range else ""
        return ", ".join(filter(None, (self.function or self.unit, on, *self.conditions.values())))

    def to_mapping(self) -> dict[str, Any]:
        return {
            "function": self.function,
            "range": self.range,
            "unit": self.unit,
            "conditions": self.conditions,
        }

    def contains(self, place: Mapping[str, Any]) -> bool:
        if (self.function, self.conditions) != (place["function"], setting_of(place["conditions"])):
            return False
        own = Fraction(self.range) if self.range else None
        return fits(place["unit"], self.unit) and range_in(place, self.unit) == own


def scales_of(check: Check) -> list[Scale]:
    decision = decided(check)
    if decision.verdict == Verdict.INVALID:
        raise Conflict(f"{check} is invalid, so nothing can be derived from it.", code="invalid_check")
    scales: list[Scale] = []
    for place, result in zip(decision.inputs, decision.results, strict=True):
        scale = next((scale for scale in reversed(scales) if scale.contains(place)), None)
        if scale is None:
            shown = place.get("indications", {}).get("unit", "")
            scale = Scale(
                place["function"], place["range"], place["unit"], setting_of(place["conditions"]), shown
            )
            scales.append(scale)
        scale.points.append(_scale_point(place, result, scale.unit))
    return scales


def characteristics_of(check: Check) -> list[dict[str, Any]]:
    """For each scale. A transducer's are in the unit of its output, such as mA for each bar."""
    found = []
    for scale in scales_of(check):
        as_shown = all(point.indications for point in scale.points)
        observations = [
            Observation(point.nominal, reading, point.direction)
            for point in scale.points
            for reading in (point.indications if as_shown else point.readings)
        ]
        about = {"reading_unit": scale.reading_unit if as_shown else scale.unit, "points": len(scale.points)}
        found.append(scale.to_mapping() | about | characterise(observations).to_mapping())
    return found


def _scale_point(place: Mapping[str, Any], result: Mapping[str, Any], unit: str) -> ScalePoint:
    point, own = Point.from_mapping(place["point"]), place["unit"]
    return ScalePoint(
        nominal=converted(point.nominal, own, unit),
        readings=tuple(converted(reading, own, unit) for reading in point.readings),
        u=converted(Fraction(result["standard_uncertainty"]), own, unit, difference=True),
        direction=place["direction"] or "",
        indications=tuple(map(Fraction, place.get("indications", {}).get("values", ()))),
    )
