"""How fast an instrument of first or second order follows its input. Times are seconds, frequencies hertz."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

HALF_POWER_ERROR = 1 - math.sqrt(0.5)
_BISECTIONS = 1200  # Enough to reach any float from any bracket.


class Response(ABC):
    """An instrument's dynamic response.

    Bands and gain errors are fractions of the final value. Phase lags are degrees.
    """

    @property
    @abstractmethod
    def overshoot(self) -> float: ...

    @property
    @abstractmethod
    def cutoff_frequency(self) -> float:
        """Where the gain has fallen by 3 dB, which is already an error of 29 %."""

    @abstractmethod
    def step(self, time: float) -> float:
        """The fraction of a step that is shown after `time`."""

    @abstractmethod
    def settling_time(self, band: float) -> float | None:
        """When the step response leaves the band for the last time. None if it never settles."""

    @abstractmethod
    def gain_bandwidth(self, error: float) -> float:
        """The frequency up to which the gain stays within `error` of one."""

    @abstractmethod
    def phase_bandwidth(self, lag: float) -> float | None:
        """The frequency up to which the lag stays within `lag`. None if it always does."""


@dataclass(frozen=True)
class FirstOrder(Response):
    """The response of a first-order instrument.

    >>> round(FirstOrder(time_constant=2).settling_time(0.02), 3)
    7.824
    """

    time_constant: float

    @property
    def overshoot(self) -> float:
        return 0.0

    @property
    def cutoff_frequency(self) -> float:
        return 1 / (math.tau * self.time_constant)

    def step(self, time: float) -> float:
        return -math.expm1(-time / self.time_constant)

    def settling_time(self, band: float) -> float:
        return -self.time_constant * math.log(band)

    def gain_bandwidth(self, error: float) -> float:
        return self.cutoff_frequency * math.sqrt(_excess_attenuation(-error))

    def phase_bandwidth(self, lag: float) -> float | None:
        return self.cutoff_frequency * math.tan(math.radians(lag)) if lag < 90 else None


@dataclass(frozen=True)
class SecondOrder(Response):
    """The response of a second-order instrument.

    >>> round(SecondOrder(natural_angular_frequency=1, damping=0.5).overshoot, 3)
    0.163
    """

    natural_angular_frequency: float
    damping: float

    @property
    def overshoot(self) -> float:
        return math.exp(-math.pi * self.damping / self._spread) if self.damping < 1 else 0.0

    @property
    def cutoff_frequency(self) -> float:
        return self._falls_at(HALF_POWER_ERROR)

    def step(self, time: float) -> float:
        return 1 - self._remaining(time * self.natural_angular_frequency)

    def settling_time(self, band: float) -> float | None:
        if not self.damping:
            return None
        if self.damping >= 1:
            late = 1.0
            while self._remaining(late) > band:
                late *= 2
            return _falls_to(self._remaining, band, late) / self.natural_angular_frequency
        # Every half period repeats the first, smaller by the overshoot. So start at the last peak outside.
        half_period = math.pi / self._spread
        peaks, decay = divmod(-math.log(band), self.damping * half_period)
        if not decay:
            peaks, decay = peaks - 1, self.damping * half_period
        after_peak = _falls_to(self._remaining, math.exp(-decay), half_period)
        return (peaks * half_period + after_peak) / self.natural_angular_frequency

    def gain_bandwidth(self, error: float) -> float:
        """The frequency up to which the gain stays within `error` of one.

        Resonance may carry the gain above its limit before it falls.
        """
        discriminant = self._bend**2 + _excess_attenuation(error)
        if self._bend < 0 and discriminant > 0:
            return self._hertz(math.sqrt(_excess_attenuation(error) / (self._bend - math.sqrt(discriminant))))
        return self._falls_at(error)

    def phase_bandwidth(self, lag: float) -> float | None:
        if lag >= 180:
            return None
        sine, cosine = math.sin(math.radians(lag)), self.damping * math.cos(math.radians(lag))
        return self._hertz(_positive_root(cosine / sine, 1.0))

    @property
    def _spread(self) -> float:
        """√|1 − ζ²|: the ringing frequency, or half the distance between two real poles."""
        return math.sqrt(abs((1 - self.damping) * (1 + self.damping)))

    @property
    def _bend(self) -> float:
        """2ζ² − 1. With q the squared frequency ratio, 1/gain² = 1 + 2·bend·q + q²."""
        return 2 * self.damping**2 - 1

    def _falls_at(self, error: float) -> float:
        return self._hertz(math.sqrt(_positive_root(self._bend, _excess_attenuation(-error))))

    def _hertz(self, ratio: float) -> float:
        return ratio * self.natural_angular_frequency / math.tau

    def _remaining(self, angle: float) -> float:
        """The part of a step not yet shown at ω·t, in forms that stay accurate near critical damping."""
        spread = self._spread
        if self.damping < 1:
            ringing = math.cos(spread * angle) + self.damping * math.sin(spread * angle) / spread
            return math.exp(-self.damping * angle) * ringing
        slow = 1 / (self.damping + spread)
        rise = -math.expm1(-2 * spread * angle) / (2 * spread) if spread else angle
        return math.exp(-slow * angle) * (1 + slow * rise)


def _excess_attenuation(error: float) -> float:
    """1/gain² − 1 at a gain of 1 + error."""
    return -error * (2 + error) / (1 + error) ** 2


def _positive_root(half_slope: float, constant: float) -> float:
    """The positive root of x² + 2·half_slope·x = constant, without cancellation."""
    radius = math.hypot(half_slope, math.sqrt(constant))
    return constant / (radius + half_slope) if half_slope > 0 else radius - half_slope


def _falls_to(function: Callable[[float], float], level: float, late: float) -> float:
    """Bisect for where a function that falls from 0 to `late` passes `level`."""
    early = 0.0
    for _ in range(_BISECTIONS):
        middle = (early + late) / 2
        if middle in (early, late):
            break
        early, late = (middle, late) if function(middle) > level else (early, middle)
    return late
