"""An instrument's static characteristics, derived exactly from readings at known values."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean
from typing import Any

from metrology.errors import InputError
from metrology.numbers import optional_text, quoted

RISING, FALLING = "rising", "falling"
_DIRECTIONS = {
    "": "",
    **dict.fromkeys((RISING, "up", "ascending", "increasing"), RISING),
    **dict.fromkeys((FALLING, "down", "descending", "decreasing"), FALLING),
}

Runs = Mapping[tuple[Fraction, str], Sequence[Fraction]]


@dataclass(frozen=True)
class Observation:
    """One reading at an applied value, approached `rising`, `falling` or in no recorded direction."""

    value: Fraction
    reading: Fraction
    direction: str = ""


@dataclass(frozen=True)
class Characteristics:
    """An instrument's static characteristics.

    Each is None where the readings cannot show it. Distances are in the unit of the reading.
    """

    sensitivity: Fraction | None
    linearity_end_points: Fraction | None
    linearity_least_squares: Fraction | None
    hysteresis: Fraction | None
    repeatability: float | None
    """The standard deviation pooled over readings at the same value and direction."""
    repeatability_dof: int

    @property
    def calibration_constant(self) -> Fraction | None:
        return 1 / self.sensitivity if self.sensitivity else None

    def to_mapping(self) -> dict[str, Any]:
        return {
            "sensitivity": optional_text(self.sensitivity),
            "calibration_constant": optional_text(self.calibration_constant),
            "linearity": {
                "end_points": optional_text(self.linearity_end_points),
                "least_squares": optional_text(self.linearity_least_squares),
            },
            "hysteresis": optional_text(self.hysteresis),
            "repeatability": optional_text(self.repeatability),
            "repeatability_dof": self.repeatability_dof,
        }


def direction_name(text: object) -> str:
    direction = _DIRECTIONS.get(str(text or "").strip().lower())
    if direction is None:
        raise InputError(f"A direction is 'rising' or 'falling', not {quoted(text)}.")
    return direction


def characterise(observations: Sequence[Observation]) -> Characteristics:
    """Work out the static characteristics from readings.

    Linearity is judged on the mean reading at each value, so it leaves out scatter and hysteresis.

    >>> pairs = [(0, "0"), (1, "1.3"), (2, "2")]
    >>> found = characterise([Observation(Fraction(x), Fraction(y)) for x, y in pairs])
    >>> found.linearity_end_points, found.linearity_least_squares
    (Fraction(3, 10), Fraction(1, 5))
    """
    runs, by_value = defaultdict(list), defaultdict(list)
    for each in observations:
        runs[each.value, direction_name(each.direction)].append(each.reading)
        by_value[each.value].append(each.reading)
    means = sorted((value, mean(readings)) for value, readings in by_value.items())
    sensitivity = end_points = least_squares = None
    if len(means) > 1:
        centre, sensitivity = _least_squares_line(observations)
    if len(means) > 2 and sensitivity is not None:
        first, last = means[0], means[-1]
        end_points = _largest_distance(means, first, (last[1] - first[1]) / (last[0] - first[0]))
        least_squares = _largest_distance(means, centre, sensitivity)
    return Characteristics(sensitivity, end_points, least_squares, _hysteresis(runs), *_repeatability(runs))


def _least_squares_line(observations: Sequence[Observation]) -> tuple[tuple[Fraction, Fraction], Fraction]:
    """A point on the line, and its slope."""
    value, reading = mean(each.value for each in observations), mean(each.reading for each in observations)
    products = sum((each.value - value) * (each.reading - reading) for each in observations)
    squares = sum((each.value - value) ** 2 for each in observations)
    return (value, reading), Fraction(products, squares)


def _largest_distance(
    points: Iterable[tuple[Fraction, Fraction]], through: tuple[Fraction, Fraction], slope: Fraction
) -> Fraction:
    return max(abs(reading - through[1] - slope * (value - through[0])) for value, reading in points)


def _hysteresis(runs: Runs) -> Fraction | None:
    gaps = (
        abs(mean(readings) - mean(runs[value, FALLING]))
        for (value, direction), readings in runs.items()
        if direction == RISING and (value, FALLING) in runs
    )
    return max(gaps, default=None)


def _repeatability(runs: Runs) -> tuple[float | None, int]:
    deviations: list[Fraction] = []
    for readings in runs.values():
        centre = mean(readings)
        deviations += (reading - centre for reading in readings)
    dof = len(deviations) - len(runs)
    return (math.hypot(*deviations) / math.sqrt(dof) if dof else None), dof
