"""A balance's errors of indication and their uncertainties, after EURAMET cg-18.

All masses are in one unit.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from metrology.coverage import coverage_factor, effective_degrees_of_freedom
from metrology.errors import InputError
from metrology.points import Contribution

BUOYANCY_METHODS = ("adjusted", "not_adjusted", "room")
DEFAULT_DRIFT_FACTOR = 1.0

_AIR_OVER_STEEL = 1.5e-4
_ROOT_3 = math.sqrt(3)


@dataclass(frozen=True)
class Weight:
    """A reference weight. `expanded` is its certificate's U at k = 2, and `mpe` its class's limit."""

    nominal: Fraction
    correction: Fraction
    expanded: Fraction
    mpe: Fraction


@dataclass(frozen=True)
class Repeatability:
    standard_deviation: float
    count: int

    @classmethod
    def of(cls, readings: Sequence[Fraction]) -> "Repeatability":
        """From repeated weighings of one load."""
        if len(readings) < 2:
            raise InputError(
                f"Repeatability needs at least 2 weighings, not {len(readings)}.", code="too_few_readings"
            )
        return cls(float(statistics.stdev(readings)), len(readings))


@dataclass(frozen=True)
class Eccentricity:
    """The greatest difference from the centre's reading, and the load that showed it."""

    difference: Fraction
    load: Fraction

    @classmethod
    def of(cls, load: Fraction, readings: Sequence[Fraction]) -> "Eccentricity":
        """From the readings of one load: in the centre first, then off it."""
        if load <= 0:
            raise InputError("The eccentric load must be above zero.", field="load")
        if len(readings) < 2:
            message = "Eccentricity needs a reading in the centre, and at least one off it."
            raise InputError(message, code="too_few_readings", field="readings")
        return cls(max(abs(reading - readings[0]) for reading in readings), load)

    @property
    def relative(self) -> float:
        return float(self.difference / self.load)


@dataclass(frozen=True)
class Buoyancy:
    """What is known of the air: the balance was `adjusted` just before, or not, or stands in a `room`."""

    method: str = "not_adjusted"
    temperature_range: float = 0.0
    """Of the room, in kelvin."""

    def u(self, weights: Sequence[Weight]) -> float:
        """The standard uncertainty of leaving the buoyancy of a load uncorrected."""
        relative = {
            "adjusted": 0.0,
            "not_adjusted": 0.1 * _AIR_OVER_STEEL / _ROOT_3,
            "room": air_variation(self.temperature_range),
        }[self.method]
        return sum(float(one.mpe) / (4 * _ROOT_3) + float(one.nominal) * relative for one in weights)


@dataclass(frozen=True)
class LoadResult:
    """The error of indication at one load, with its budget."""

    load: Fraction
    """The weights' conventional mass."""
    indication: Fraction
    contributions: tuple[Contribution, ...]

    @property
    def error(self) -> Fraction:
        return self.indication - self.load

    @cached_property
    def u(self) -> float:
        return math.hypot(*(line.u for line in self.contributions))

    @cached_property
    def dof(self) -> float:
        return effective_degrees_of_freedom((line.u, line.dof) for line in self.contributions)

    @property
    def k(self) -> float:
        return coverage_factor(self.dof)

    @property
    def expanded(self) -> float:
        return self.k * self.u


@dataclass(frozen=True)
class Balance:
    """A balance, with what its repeatability and eccentricity tests showed."""

    capacity: Fraction
    resolution: Fraction
    repeatability: Repeatability
    eccentricity: Eccentricity | None = None

    @property
    def relative_eccentricity(self) -> float:
        return self.eccentricity.relative if self.eccentricity else 0.0

    def indication_lines(self, indication: Fraction, *, loaded: bool) -> list[Contribution]:
        """The balance's own lines in the budget of one load."""
        rounding, scatter = float(self.resolution) / math.sqrt(12), self.repeatability
        lines = [
            _rectangular("Resolution at zero", rounding),
            Contribution("Repeatability", scatter.standard_deviation, scatter.count - 1),
        ]
        if loaded:
            off_centre = abs(float(indication)) * self.relative_eccentricity / (2 * _ROOT_3)
            lines += [_rectangular("Resolution at load", rounding), _rectangular("Eccentricity", off_centre)]
        return lines


def air_variation(temperature_range: float) -> float:
    """The relative standard uncertainty of buoyancy on steel, in a room whose temperature has this range.

    >>> f"{air_variation(5):.3g}"
    '1.78e-06'
    """
    return _AIR_OVER_STEEL * math.sqrt(1.07e-4 + 1.33e-6 * temperature_range**2)


def weight_lines(weights: Sequence[Weight], buoyancy: Buoyancy, drift_factor: float) -> list[Contribution]:
    """The weights' lines in the budget of one load. Their uncertainties add linearly, as those of one set."""
    if not weights:
        return []
    expanded = float(sum(weight.expanded for weight in weights))
    return [
        Contribution("Weights", expanded / 2),
        _rectangular("Drift of the weights", drift_factor * expanded / _ROOT_3),
        _rectangular("Air buoyancy", buoyancy.u(weights)),
    ]


def calibrate_load(
    balance: Balance,
    weights: Sequence[Weight],
    indication: Fraction,
    *,
    buoyancy: Buoyancy,
    drift_factor: float = DEFAULT_DRIFT_FACTOR,
) -> LoadResult:
    """The error and its budget for one indication. No weights are the zero point."""
    lines = balance.indication_lines(indication, loaded=bool(weights))
    load = sum((weight.nominal + weight.correction for weight in weights), Fraction(0))
    return LoadResult(load, indication, (*lines, *weight_lines(weights, buoyancy, drift_factor)))


def _rectangular(name: str, u: float) -> Contribution:
    return Contribution(name, u, distribution="rectangular")
