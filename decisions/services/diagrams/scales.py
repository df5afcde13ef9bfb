"""A decided check's points, gathered by function, range and setting, and what they show of the instrument."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from statistics import mean
from typing import Any

from core.errors import Conflict
from decisions.models import Check
from decisions.services.lookups import decided
from decisions.services.points.decided import DecidedPoint, measured_points
from metrology.characteristics import Observation, characterise
from metrology.numbers import decimal_text, optional_text
from metrology.point_keys import PointKey
from metrology.units import converted
from metrology.verdicts import Verdict


@dataclass(frozen=True)
class ScalePoint:
    """One point of a scale. Values are in the scale's unit, with the standard's corrections applied."""

    nominal: Fraction
    readings: tuple[Fraction, ...]
    u: Fraction
    direction: str
    indications: tuple[Fraction, ...]
    """The readings as they were shown, where a curve converted them."""


@dataclass(frozen=True)
class Scale:
    """The points of one function, range and setting."""

    key: PointKey
    """That of its first point."""
    reading_unit: str
    """Of the indications. Empty if there are none."""
    points: list[ScalePoint] = field(default_factory=list)

    @property
    def unit(self) -> str:
        return self.key.unit

    def __str__(self) -> str:
        key = self.key
        on = f"{decimal_text(key.range)} {key.unit} range" if key.range else ""
        return ", ".join(filter(None, (key.function or key.unit, on, *key.setting.to_mapping().values())))

    def to_mapping(self) -> dict[str, Any]:
        key = self.key
        return {
            "function": key.function,
            "range": optional_text(key.range),
            "unit": key.unit,
            "conditions": key.setting.to_mapping(),
        }

    def points_with(self, residuals: Sequence[float]) -> list[dict[str, str]]:
        """The points as a fit reports them."""
        return [
            {
                "nominal": decimal_text(point.nominal),
                "reading": decimal_text(mean(point.readings)),
                "error": decimal_text(mean(point.readings) - point.nominal),
                "residual": decimal_text(residual),
                "standard_uncertainty": decimal_text(point.u),
            }
            for point, residual in zip(self.points, residuals, strict=True)
        ]

    def contains(self, key: PointKey) -> bool:
        return self.key.same_curve(key)


def scales_of(check: Check) -> list[Scale]:
    decision = decided(check)
    if decision.verdict == Verdict.INVALID:
        raise Conflict(f"{check} is invalid, so nothing can be derived from it.", code="invalid_check")
    scales: list[Scale] = []
    for point in measured_points(decision):
        scale = next((scale for scale in reversed(scales) if scale.contains(point.key)), None)
        if scale is None:
            scale = Scale(point.key, next((shown.unit for shown in point.indications), ""))
            scales.append(scale)
        scale.points.append(_scale_point(point, scale.unit))
    return scales


def characteristics_of(check: Check) -> list[dict[str, Any]]:
    """The characteristics that the check shows, such as linearity and hysteresis, for each scale.

    A transducer's are in the unit of its output, such as mA for each bar.
    """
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


def _scale_point(decided: DecidedPoint, unit: str) -> ScalePoint:
    point, own = decided.point, decided.unit
    return ScalePoint(
        nominal=converted(point.nominal, own, unit),
        readings=tuple(converted(reading, own, unit) for reading in point.readings),
        u=converted(Fraction(decided.standard_uncertainty), own, unit, difference=True),
        direction=decided.key.direction,
        indications=tuple(shown.value for shown in decided.indications),
    )
