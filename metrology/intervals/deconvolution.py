"""A few normal components that explain noisy values better than one normal population does."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from metrology.intervals.reliability_models import Floats

_SD_PER_MEDIAN_DEVIATION = 1.4826
_MAX_COMPONENTS = 3
_VALUES_PER_COMPONENT = 50
_PARAMETERS = 3  # What a further component adds: a weight, a mean and a variance.
_MAX_STEPS = 60
_MIN_GAIN = 0.02  # In log-likelihood, for a fit to go on. A further component must gain 3.


class Components(NamedTuple):
    """The normal components of the true values. Their variances hold no noise."""

    weights: Floats
    means: Floats
    variances: Floats

    def transformed(self, scale: float, shift: float = 0.0) -> "Components":
        return Components(self.weights, self.means * scale + shift, self.variances * scale * scale)

    def deviations(self, values: Floats) -> Floats:
        """How many standard deviations each value lies from the component that is nearest by that measure."""
        return np.asarray(np.min(np.abs(values[:, None] - self.means) / np.sqrt(self.variances), axis=1))


def robust_sd(values: Floats) -> float:
    return _SD_PER_MEDIAN_DEVIATION * float(np.median(np.abs(values - np.median(values))))


def better_mixture(
    values: Floats, noise: Floats, *, mean: float, variance: float, count: float
) -> Components | None:
    """The mixture of least AIC, or None if the normal population with this mean and variance has less.

    `count` is how many values free of noise these are worth. AIC chooses because the aim is to predict:
    a needless component costs little, and a missing one biases every risk.
    """
    most = min(_MAX_COMPONENTS, int(count // _VALUES_PER_COMPONENT))
    if most < 2:
        return None
    scale = _finest_sd(values, noise)
    scaled, noise_variance = (values - mean) / scale, (noise / scale) ** 2
    with np.errstate(all="ignore"):  # A fit that breaks down has no likelihood, and is never chosen.
        normal = Components(np.ones(1), np.zeros(1), np.array([variance]) / scale / scale)
        best, to_beat = None, _memberships(normal, scaled, noise_variance)[0]
        for size in range(2, most + 1):
            to_beat += _PARAMETERS
            for start in _starts(scaled, noise_variance, size):
                likelihood, fitted = _fit(start, scaled, noise_variance)
                if likelihood > to_beat and fitted.weights.min() * len(values) >= _PARAMETERS:
                    best, to_beat = fitted, likelihood
            if best is None:
                break
    return None if best is None else best.transformed(scale, mean)


def refitted(mixture: Components, values: Floats, noise: Floats) -> Components:
    """The same components, moved to fit other values."""
    scale = _finest_sd(values, noise)
    with np.errstate(all="ignore"):
        return _fit(mixture.transformed(1 / scale), values / scale, (noise / scale) ** 2)[1].transformed(
            scale
        )


def _finest_sd(values: Floats, noise: Floats) -> float:
    """The least standard deviation of a component.

    No component is narrower, or it would fit noise, a chance cluster, or the steps of a display.
    """
    gaps = np.diff(np.unique(values))
    step = float(np.median(gaps)) if len(gaps) else 0.0
    return max(float(np.median(noise)) / 2, robust_sd(values) / 5, step)


def _starts(values: Floats, noise_variance: Floats, size: int) -> Iterator[Components]:
    """The starting guesses of a fit.

    Groups side by side, for a flat or skewed population, and one within another, for long tails.
    """
    for key in (values, np.abs(values - np.median(values))):
        groups = np.array_split(values[np.argsort(key, kind="stable")], size)
        means, variances = np.array([(group.mean(), group.var()) for group in groups]).T
        yield Components(np.full(size, 1 / size), means, np.maximum(variances - np.median(noise_variance), 1))


def _fit(components: Components, values: Floats, noise_variance: Floats) -> tuple[float, Components]:
    """Expectation and maximisation, in units of the finest sd. Returns the log-likelihood too."""
    likelihood, memberships = _memberships(components, values, noise_variance)
    for _ in range(_MAX_STEPS):
        stepped = _step(components, memberships, values, noise_variance)
        reached, memberships = _memberships(stepped, values, noise_variance)
        if not reached > likelihood + _MIN_GAIN:
            break
        likelihood, components = reached, stepped
    return likelihood, components


def _memberships(components: Components, values: Floats, noise_variance: Floats) -> tuple[float, Floats]:
    """The log-likelihood up to a constant, and each value's chance of coming from each component."""
    weights, means, variances = (each[:, None] for each in components)
    observed = variances + noise_variance
    logs = np.log(weights / np.sqrt(observed)) - (values - means) ** 2 / (2 * observed)
    peaks = logs.max(axis=0)
    densities = np.exp(logs - peaks)
    totals = densities.sum(axis=0)
    likelihood = float((peaks + np.log(totals)).sum())
    return -math.inf if math.isnan(likelihood) else likelihood, densities / totals


def _step(components: Components, memberships: Floats, values: Floats, noise_variance: Floats) -> Components:
    """Update the components from the memberships.

    Each value counts by its precision. With equal noise u, a variance is its members' s² − u².
    """
    observed = components.variances[:, None] + noise_variance
    on_mean = memberships / observed
    means = (on_mean * values).sum(axis=1) / on_mean.sum(axis=1)
    on_variance = on_mean / observed
    excess = (values - means[:, None]) ** 2 - noise_variance
    variances = (on_variance * excess).sum(axis=1) / on_variance.sum(axis=1)
    return Components(memberships.sum(axis=1) / len(values), means, np.maximum(variances, 1))
