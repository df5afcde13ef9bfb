"""A piston pipette's volumes from weighings of water, after ISO 8655-6, whose text was not read.

Volumes are in µL, masses in mg, and densities in kg/m³.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from metrology.errors import InputError
from metrology.numbers import decimal_text

USUAL_WEIGHINGS = 10
WATER_TEMPERATURE, EVAPORATION = "water temperature", "evaporation"
CHECK_CONDITIONS = {WATER_TEMPERATURE: "°C", "pressure": "hPa", "humidity": "%RH", EVAPORATION: "mg"}
"""What a check states, with the unit of a bare number. Without an evaporation, there is none."""

# After ISO 8655-2:2022, from one public transcription: up to each nominal volume, the systematic and
# the random limit in per cent of it.
_LIMITS = {
    "single_channel": (
        (3, "2.5", "2"),
        (5, "2.5", "1.5"),
        (10, "1.2", "0.8"),
        (50, "1", "0.5"),
        (5000, "0.8", "0.3"),
        (20000, "0.6", "0.3"),
    ),
    "multichannel": (
        (2, "8", "8"),
        (5, "5", "3"),
        (10, "2.4", "1.6"),
        (20, "2", "1"),
        (50, "2", "0.8"),
        (2000, "1.6", "0.6"),
    ),
    "positive_displacement": (
        (5, "2.5", "1.5"),
        (10, "2", "1"),
        (20, "2", "0.8"),
        (100, "1.4", "0.6"),
        (1000, "1.2", "0.4"),
    ),
}
PIPETTE_KINDS = tuple(_LIMITS)

_WEIGHTS_DENSITY = 8000
_CONDITIONS = {"temperature": (0, 40, "°C"), "pressure": (500, 1200, "hPa"), "humidity": (0, 100, "%RH")}
_PLAUSIBLE_Z = (Fraction("0.4"), Fraction(2))


@dataclass(frozen=True)
class PipetteLimits:
    """The greatest systematic error and standard deviation, in µL. They hold at every setting."""

    systematic: Fraction
    random: Fraction


@dataclass(frozen=True)
class PipetteResult:
    """The volumes delivered at one setting."""

    selected_volume: Fraction
    volumes: tuple[Fraction, ...]

    @property
    def mean(self) -> Fraction:
        return statistics.mean(self.volumes)

    @property
    def systematic_error(self) -> Fraction:
        return self.mean - self.selected_volume

    @property
    def standard_deviation(self) -> float:
        return float(statistics.stdev(self.volumes))

    @property
    def coefficient_of_variation(self) -> float:
        return self.standard_deviation / float(self.mean)

    def failures(self, limits: PipetteLimits) -> list[str]:
        """Which of `systematic` and `random` exceed their limits, by simple acceptance and exactly."""
        exceeded = {
            "systematic": abs(self.systematic_error) > limits.systematic,
            "random": statistics.variance(self.volumes) > limits.random**2,
        }
        return [name for name, is_over in exceeded.items() if is_over]


def water_density(temperature: float) -> float:
    """Of water saturated with air, at a temperature in °C (Tanaka et al., 2001).

    >>> round(water_density(20), 3)
    998.204
    """
    t = temperature
    air_free = 999.97495 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))
    return air_free + (0.106 * t - 4.612) / 1000


def air_density(temperature: float, pressure: float, humidity: float) -> float:
    """Of moist air, from °C, hPa and %RH.

    >>> round(air_density(20, 1013.25, 50), 3)
    1.199
    """
    return (0.34848 * pressure - 0.009 * humidity * math.exp(0.061 * temperature)) / (273.15 + temperature)


def z_factor(*, temperature: float, pressure: float, humidity: float) -> Fraction:
    """Microlitres for each milligram that the balance shows, from °C, hPa and %RH."""
    for name, value in (("temperature", temperature), ("pressure", pressure), ("humidity", humidity)):
        low, high, unit = _CONDITIONS[name]
        if not low <= value <= high:
            raise InputError(f"The {name} must be from {low} to {high} {unit}, not {value:g}.", field=name)
    air = air_density(temperature, pressure, humidity)
    return Fraction(f"{1000 * (1 - air / _WEIGHTS_DENSITY) / (water_density(temperature) - air):.12g}")


def pipette_limits(nominal_volume: Fraction, kind: str = "single_channel") -> PipetteLimits:
    """The limits of a pipette whose greatest volume this is."""
    for up_to, systematic, random in _LIMITS[kind]:
        if 0 < nominal_volume <= up_to:
            return PipetteLimits(*(Fraction(share) * nominal_volume / 100 for share in (systematic, random)))
    raise InputError(
        f"The limits of a {kind.replace('_', ' ')} pipette are for up to {up_to} µL, "
        f"not {decimal_text(nominal_volume)} µL.",
        code="outside_class",
    )


def delivered_volumes(
    selected_volume: Fraction,
    weighings: Sequence[Fraction],
    *,
    z: Fraction,
    evaporation: Fraction = Fraction(0),
) -> PipetteResult:
    """Turn the net mass of each delivery into its volume. `evaporation` is the mass lost in one cycle."""
    if len(weighings) < 2:
        message = f"A pipette's scatter needs at least 2 weighings, not {len(weighings)}."
        raise InputError(message, code="too_few_readings", field="weighings")
    for index, mass in enumerate(weighings):
        if mass <= 0:
            raise InputError("The mass of a delivery is above zero.", field=f"weighings.{index}")
    if evaporation < 0:
        raise InputError("Evaporation is the mass lost, so it is not negative.", field="evaporation")
    if not _PLAUSIBLE_Z[0] <= z <= _PLAUSIBLE_Z[1]:
        raise InputError(f"Z is in µL/mg, and about 1.003 for water, not {decimal_text(z)}.", field="z")
    return PipetteResult(selected_volume, tuple((mass + evaporation) * z for mass in weighings))
