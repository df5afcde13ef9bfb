"""The population at one point of a model, learned from its as-found errors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from metrology.errors import InputError
from metrology.intervals import guards
from metrology.intervals.deconvolution import Components, better_mixture, refitted, robust_sd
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
) -> dict[str, Any] | None:
    """Describe a normal population or a mixture, with its `source`. None if the history shows neither.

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
    return _with_default(offsets, noise / half_width, itp, centre, half_width)


def _with_default(
    offsets: Floats, noise: Floats, itp: float, centre: Fraction, half_width: float
) -> dict[str, Any]:
    """The learned population, pulled toward the default. Offsets and noise are in half-widths."""
    default_variance = float(ndtri((1 - itp) / 2)) ** -2
    kept = ~_gross(offsets)
    mean, variance = _population(offsets[kept], noise[kept])
    count = _worth(noise[kept], default_variance)
    mixture = better_mixture(offsets[kept], noise[kept], mean=mean, variance=variance, count=count)
    if mixture is not None and (tail := ~kept & (mixture.deviations(offsets) <= _GROSS_DEVIATIONS)).any():
        kept |= tail  # What is gross beside the bulk may be ordinary for a wide component.
        mixture = refitted(mixture, offsets[kept], noise[kept])
        count = _worth(noise[kept], default_variance)
    share = count / (count + DEFAULT_WEIGHT)
    source = _source(int(kept.sum()), mixture)
    source += f", weighing {percent(share)} against the assumed {percent(itp)} in tolerance"
    if not kept.all():
        source += f"; {counted(int((~kept).sum()), 'gross error')} left out"
    if mixture is not None:
        blend = _blended(mixture, share, 0.0, default_variance)
        return _mixture(blend, centre, half_width) | {"source": source}
    pooled = share * variance + (1 - share) * default_variance + share * (1 - share) * mean**2
    return _normal(share * mean, pooled, centre, half_width) | {"source": source}


def _worth(noise: Floats, variance: float) -> float:
    """The effective number of errors.

    An error counts by the information it carries on a variance, which is little if it is mostly noise.
    """
    return float(np.sum((variance / (variance + noise**2)) ** 2))


def _without_default(errors: Floats, noise: Floats, nominal: Fraction) -> dict[str, Any] | None:
    """Learn a population where there is no default one.

    One limit and an in-tolerance probability fix no population, so the history must stand alone.
    """
    if len(errors) < DEFAULT_WEIGHT:
        return None
    mean, variance = _population(errors, noise)
    if variance == 0:
        return None
    count, predictive = _worth(noise, variance), variance * (1 + 1 / len(errors))
    mixture = better_mixture(errors, noise, mean=mean, variance=variance, count=count)
    source = {"source": _source(len(errors), mixture)}
    if mixture is None:
        return _normal(mean, predictive, nominal) | source
    return _mixture(_blended(mixture, count / (count + DEFAULT_WEIGHT), mean, predictive), nominal) | source


def _blended(mixture: Components, share: float, mean: float, variance: float) -> Components:
    """Blend a mixture with one normal population.

    One more normal takes the rest of the weight, so that what history has not shown stays possible.
    """
    return Components(
        np.append(share * mixture.weights, 1 - share),
        np.append(mixture.means, mean),
        np.append(mixture.variances, variance),
    )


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

    from scipy.optimize import brentq  # Slow to import, and most commands never need it.

    variance = float(brentq(excess, 0, 1, xtol=1e-20, maxiter=500)) if excess(0) > 0 else 0.0
    return float(values[0]) + mean_at(variance) * scale, variance * scale**2


def _gross(offsets: Floats) -> NDArray[np.bool_]:
    """Find the gross errors.

    Errors of broken units. None is accepted, and a normal widened by them would understate risk.
    """
    deviations = np.abs(offsets - np.median(offsets))
    spread = robust_sd(offsets)
    return np.asarray((np.abs(offsets) > _GROSS_HALF_WIDTHS) & (deviations > _GROSS_DEVIATIONS * spread))


def _source(count: int, mixture: Components | None) -> str:
    source = f"learned from {counted(count, 'as-found error')} with measurement noise removed"
    return (
        source if mixture is None else f"{source}, as a mixture of {len(mixture.weights)} normal populations"
    )


def _normal(mean: float, variance: float, origin: Fraction, scale: float = 1.0) -> dict[str, Any]:
    sd = math.sqrt(variance) * scale
    return {"mean": decimal_text(measured(mean * scale, origin)), "sd": decimal_text(measured(sd))}


def _mixture(mixture: Components, origin: Fraction, scale: float = 1.0) -> dict[str, Any]:
    components = [
        {"weight": decimal_text(measured(weight)), **_normal(mean, variance, origin, scale)}
        for weight, mean, variance in zip(*mixture, strict=True)
    ]
    return {"distribution": "mixture", "components": components}
