"""What a calibrated balance is good for: the uncertainty of a weighing, and the least that may be weighed.

After EURAMET cg-18 and USP <41>. All masses are in one unit.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from statistics import mean

from metrology.errors import InputError
from metrology.methods.balances import Balance, LoadResult, air_variation

USP_WEIGHINGS = 10


@dataclass(frozen=True)
class UncertaintyInUse:
    """A later weighing R has the error `slope`·R, and u² = `alpha`² + `beta`²·R² once that is corrected."""

    capacity: float
    slope: float
    u_slope: float
    alpha: float
    beta: float

    def u(self, reading: float) -> float:
        """The standard uncertainty of a reading that is corrected by −`slope`·reading."""
        return math.hypot(self.alpha, self.beta * reading)

    @property
    def expanded_slope(self) -> float:
        """The slope of the straight line through the expanded uncertainties at zero and at capacity."""
        return 2 * (self.u(self.capacity) - self.alpha) / self.capacity

    @property
    def global_slope(self) -> float:
        return self.expanded_slope + abs(self.slope)

    def global_uncertainty(self, reading: float) -> float:
        """The expanded uncertainty of a reading that is used as it is, with its error left in."""
        return 2 * self.alpha + self.global_slope * abs(reading)

    def minimum_weight(self, requirement: float, safety_factor: float = 1.0) -> float | None:
        """The least load whose relative global uncertainty, times the factor, meets the requirement.

        None if no load up to the capacity does.
        """
        margin = requirement - safety_factor * self.global_slope
        needed = 2 * self.alpha * safety_factor
        return needed / margin if needed <= margin * self.capacity else None


def uncertainty_in_use(
    balance: Balance,
    results: Sequence[LoadResult],
    *,
    temperature_coefficient: float,
    temperature_range: float,
) -> UncertaintyInUse:
    """From a calibration's loads, the sensitivity's change for each kelvin, and the room's range in use."""
    slopes = _neighbouring_slopes(results)
    if not slopes:
        message = "The uncertainty in use needs at least two different loads, of which one may be zero."
        raise InputError(message, code="too_few_points")
    scaled = [(float(result.indication) / result.u, float(result.error) / result.u) for result in results]
    length = math.hypot(*(indication for indication, _ in scaled))
    slope = sum(indication / length * error for indication, error in scaled) / length
    beta = math.hypot(
        1 / length,
        temperature_coefficient * temperature_range / math.sqrt(12),
        air_variation(temperature_range),
        float(max(slopes) - min(slopes)) / math.sqrt(12),
        balance.relative_eccentricity / math.sqrt(3),
    )
    alpha = math.hypot(float(balance.resolution) / math.sqrt(6), balance.repeatability.standard_deviation)
    return UncertaintyInUse(float(balance.capacity), slope, 1 / length, alpha, beta)


def usp_minimum_weight(balance: Balance) -> float | None:
    """2000 times the repeatability, taken as at least 0.41 d. None with fewer than ten weighings."""
    if balance.repeatability.count < USP_WEIGHINGS:
        return None
    least = float(Fraction("0.41") * balance.resolution)
    return 2000 * max(balance.repeatability.standard_deviation, least)


def _neighbouring_slopes(results: Sequence[LoadResult]) -> list[Fraction]:
    """The slopes of error on indication from each load to the next.

    Loads that differ by under a thousandth, such as 100 g and 50 + 50 g, are one load and are averaged.
    """
    ordered = sorted(results, key=lambda result: result.load)
    groups: dict[Fraction, list[LoadResult]] = defaultdict(list)
    start = None
    for result in ordered:
        if start is None or result.load - start > result.load / 1000:
            start = result.load
        groups[start].append(result)
    means = [
        (mean(one.indication for one in same), mean(one.error for one in same)) for same in groups.values()
    ]
    if any(left >= right for (left, _), (right, _) in pairwise(means)):
        raise InputError("The indications do not rise with the load.")
    return [(right[1] - left[1]) / (right[0] - left[0]) for left, right in pairwise(means)]
