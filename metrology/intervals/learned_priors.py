"""The population at one point of a model, learned from its as-found errors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import ndtri

from metrology.errors import InputError
from metrology.intervals import guards
from metrology.intervals.reliability_models import Floats
from metrology.intervals.results import measured
from metrology.intervals.wording import counted, percent
from metrology.numbers import decimal_text

# A fleet ages and its interval changes, so only this many of the latest errors describe it.
HISTORY_LIMIT = 500
# The default population weighs as much as this many errors measured without noise.
DEFAULT_WEIGHT = 10
_GROSS_HALF_WIDTHS = 3
_GROSS_DEVIATIONS = 5
_SD_PER_MEDIAN_DEVIATION = 1.4826


@dataclass(frozen=True)
class AsFound:
    """An as-found error (reading − nominal) and its standard uncertainty."""

    error: float
    u: float


def learn_prior(
    history: Sequence[AsFound],
    *,
    nominal: Fraction,
    lower: Fraction | None,
    upper: Fraction | None,
    itp: float = 0.95,
) -> dict[str, str] | None:
    """Return `{"mean", "sd", "source"}` for the reading, or None if the history shows no population.

    `history` holds earlier checks only, oldest first. The limits are on the reading, and `itp` is
    the default in-tolerance probability that a short history is pulled toward.
    """
    guards.require_probability(itp, "itp")
    guards.require_ordered(lower, upper)
    recent = history[-HISTORY_LIMIT:]
    errors = np.array([each.error for each in recent], dtype=float)
    noise = np.array([each.u for each in recent], dtype=float)
    guards.require_finite([np.abs(errors).max(initial=0), noise.max(initial=0)], "history")
    if np.any(noise <= 0):
        raise InputError("Every as-found error needs an uncertainty above zero.", field="history")
    if not recent:
        return None
    if lower is None or upper is None:
        return _without_default(errors, noise, nominal)
    centre, half_width = (lower + upper) / 2, float(upper - lower) / 2
    offsets = (errors - float(centre - nominal)) / half_width
    kept = ~_gross(offsets)
    mean, sd, share = _pulled_toward_default(offsets[kept], noise[kept] / half_width, itp)
    source = _source(int(kept.sum()))
    source += f", weighing {percent(share)} against the assumed {percent(itp)} in tolerance"
    if not kept.all():
        source += f"; {counted(int((~kept).sum()), 'gross error')} left out"
    return _prior(measured(mean * half_width, centre), sd * half_width, source)


def _pulled_toward_default(offsets: Floats, noise: Floats, itp: float) -> tuple[float, float, float]:
    """The mean and standard deviation of a mixture of the learned and default populations, in half-widths.

    An error counts by the information it carries on a variance, which is little if it is mostly noise.
    """
    default_variance = float(ndtri((1 - itp) / 2)) ** -2
    count = float(np.sum((default_variance / (default_variance + noise**2)) ** 2))
    share = count / (count + DEFAULT_WEIGHT)
    mean, variance = _population(offsets, noise)
    mixed = share * variance + (1 - share) * default_variance + share * (1 - share) * mean**2
    return share * mean, math.sqrt(mixed), share


def _without_default(errors: Floats, noise: Floats, nominal: Fraction) -> dict[str, str] | None:
    """One limit and an in-tolerance probability fix no population, so the history must stand alone."""
    if len(errors) < DEFAULT_WEIGHT:
        return None
    mean, variance = _population(errors, noise)
    if variance == 0:
        return None
    predictive_sd = math.sqrt(variance * (1 + 1 / len(errors)))
    return _prior(measured(mean, nominal), predictive_sd, _source(len(errors)))


def _population(values: Floats, noise: Floats) -> tuple[float, float]:
    """The mean and variance without the noise (Paule and Mandel): s² − u² when all u are equal."""
    scale = max(float(np.ptp(values)), float(noise.min()))
    scaled, noise_variance = (values - values[0]) / scale, np.maximum((noise / scale) ** 2, 1e-24)

    def mean_at(variance: float) -> float:
        weights = 1 / (variance + noise_variance)
        return float(weights @ scaled / weights.sum())

    def excess(variance: float) -> float:
        chi_squared = np.sum((scaled - mean_at(variance)) ** 2 / (variance + noise_variance))
        return float(chi_squared) - (len(values) - 1)

    variance = float(brentq(excess, 0, 1, xtol=1e-20, maxiter=500)) if excess(0) > 0 else 0.0
    return float(values[0]) + mean_at(variance) * scale, variance * scale**2


def _gross(offsets: Floats) -> NDArray[np.bool_]:
    """Errors of broken units. None is accepted, and a normal widened by them would understate risk."""
    deviations = np.abs(offsets - np.median(offsets))
    spread = _SD_PER_MEDIAN_DEVIATION * np.median(deviations)
    return np.asarray((np.abs(offsets) > _GROSS_HALF_WIDTHS) & (deviations > _GROSS_DEVIATIONS * spread))


def _source(count: int) -> str:
    return f"learned from {counted(count, 'as-found error')} with measurement noise removed"


def _prior(mean: Fraction, sd: float, source: str) -> dict[str, str]:
    return {"mean": decimal_text(mean), "sd": decimal_text(measured(sd)), "source": source}
