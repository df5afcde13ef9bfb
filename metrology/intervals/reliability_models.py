"""The five reliability models of method S2.

Each is written as a cumulative hazard H = −ln R, of time as a multiple of a reference time. Its
`level` is H at that time, and `shape` is its second parameter. In this form the two parameters are
nearly independent, and "the reliability at this interval is the target" fixes one of them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtri, ndtri_exp

Floats = NDArray[np.float64]
Hazard = Callable[[Floats, float, float], Floats]


@dataclass(frozen=True)
class ReliabilityModel:
    """A model of reliability against time.

    `shapes` runs from the flattest curve to the steepest, and is searched between its entries.
    """

    name: str
    hazard: Hazard
    published_parameters: Callable[[float, float, float], tuple[float, ...]]
    shapes: tuple[float, ...] = ()

    @property
    def parameter_count(self) -> int:
        return 2 if self.shapes else 1


def _exponential(time: Floats, level: float, shape: float) -> Floats:
    return level * time


def _exponential_parameters(days: float, level: float, shape: float) -> tuple[float, ...]:
    return (level / days,)


def _weibull(time: Floats, level: float, shape: float) -> Floats:
    return level * np.power(time, shape)


def _weibull_parameters(days: float, level: float, shape: float) -> tuple[float, ...]:
    return np.power(level, 1 / shape) / days, shape


def _mixed_exponential(time: Floats, level: float, shape: float) -> Floats:
    log_rate = level / shape + math.log(-math.expm1(-level / shape))
    return shape * np.logaddexp(0, log_rate + np.log(time))


def _mixed_exponential_parameters(days: float, level: float, shape: float) -> tuple[float, ...]:
    return np.expm1(level / shape) / days, shape


def relative_spread(hazard: float) -> float:
    """The standard deviation, in half-widths of the tolerance, of a centred population at this hazard."""
    return float(-1 / ndtri(-math.expm1(-hazard) / 2))


def _random_walk(time: Floats, level: float, shape: float) -> Floats:
    """The cumulative hazard of the random-walk model.

    `shape` is the share of the variance at the reference time that has grown since day 0.
    """
    spread = relative_spread(level) * np.sqrt(1 - shape + shape * time)
    return np.asarray(-np.log1p(-2 * np.exp(log_ndtr(-1 / spread))))


def _random_walk_parameters(days: float, level: float, shape: float) -> tuple[float, ...]:
    variance = relative_spread(level) ** 2
    return variance * (1 - shape), variance * shape / days


def _lognormal(time: Floats, level: float, shape: float) -> Floats:
    """The cumulative hazard of the lognormal model. `shape` is 1/b, so that it too grows with steepness."""
    return np.asarray(-log_ndtr(ndtri_exp(-level) - shape * np.log(time)))


def _lognormal_parameters(days: float, level: float, shape: float) -> tuple[float, ...]:
    return np.exp(-ndtri_exp(-level) / shape) / days, 1 / shape


_SLOPES = (0.05, 0.15, 0.4, 0.8, 1.5, 3, 6, 12, 30)
_MIXTURES = (0.001, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100, 1e3, 1e5, 1e7)
_GROWN_SHARES = (0.001, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 1)

MODELS = {
    model.name: model
    for model in (
        ReliabilityModel("exponential", _exponential, _exponential_parameters),
        ReliabilityModel("weibull", _weibull, _weibull_parameters, _SLOPES),
        ReliabilityModel("mixed_exponential", _mixed_exponential, _mixed_exponential_parameters, _MIXTURES),
        ReliabilityModel("random_walk", _random_walk, _random_walk_parameters, _GROWN_SHARES),
        ReliabilityModel("lognormal", _lognormal, _lognormal_parameters, _SLOPES),
    )
}
