"""Type A evaluation of repeated readings, and tests of whether they are independent."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from metrology.coverage import coverage_factor, normal_factor
from metrology.uncertainty.distributions import Floats

# Each test wrongly flags about one independent series in a hundred.
CONFIDENCE = 0.99
MIN_FOR_DRIFT = 5
MIN_FOR_AUTOCORRELATION = 10
_ROUNDING_NOISE = 1e-20


@dataclass(frozen=True)
class Series:
    """Readings in the order they were taken.

    >>> series = Series((Fraction(10), Fraction(30), Fraction(20)))
    >>> series.mean, series.standard_deviation
    (Fraction(20, 1), 10.0)
    """

    readings: Sequence[Fraction]

    @cached_property
    def mean(self) -> Fraction:
        return sum(self.readings, Fraction(0)) / len(self.readings)

    @cached_property
    def deviations(self) -> Floats:
        """Subtracted exactly, so that a large offset costs no digits."""
        return np.array([float(reading - self.mean) for reading in self.readings])

    @cached_property
    def _length(self) -> float:
        return math.hypot(*self.deviations)

    @property
    def standard_deviation(self) -> float:
        return self._length / math.sqrt(len(self.readings) - 1)

    @cached_property
    def _direction(self) -> Floats:
        return self.deviations / (self._length or 1.0)

    def correlation(self, other: "Series") -> float:
        return float(np.clip(self._direction @ other._direction, -1, 1))

    def warnings(self, name: str) -> list[str]:
        """Say why s/√n may understate the uncertainty: a trend, or each reading following the last."""
        count = len(self.readings)
        if count < MIN_FOR_DRIFT or not self._length:
            return []
        order = np.arange(count) - (count - 1) / 2
        order /= np.linalg.norm(order)
        trend = float(self._direction @ order)
        residuals = self._direction - trend * order
        scatter = float(residuals @ residuals)
        found = []
        if abs(trend) * math.sqrt(count - 2) > coverage_factor(count - 2, CONFIDENCE) * math.sqrt(scatter):
            found.append(
                f"The readings of {name} drift {'up' if trend > 0 else 'down'}ward, "
                "so s/√n does not describe their mean."
            )
        if count >= MIN_FOR_AUTOCORRELATION and scatter > _ROUNDING_NOISE:
            lag_one = float(residuals[1:] @ residuals[:-1]) / scatter
            # Residuals of a straight line have a lag-one correlation of −2/n on average.
            if (lag_one + 2 / count) * math.sqrt(count) > normal_factor(2 * CONFIDENCE - 1):
                found.append(
                    f"The readings of {name} are correlated in time (lag-one autocorrelation {lag_one:.2f}), "
                    "so s/√n understates the uncertainty."
                )
        return found
