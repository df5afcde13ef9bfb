"""Risks of one point for any prior and any error, by Gauss–Legendre panels over the prior's score.

Panels end at every limit and every corner of the error's distribution, and grow geometrically away from
them. The integrand is then smooth on each, whether the error is a thousandth of the prior or five times it.
"""

from dataclasses import dataclass

import numpy as np

from metrology.risk.error_shapes import ErrorShape
from metrology.risk.normal import Floats, normal_mass
from metrology.risk.priors import Prior, SimplePrior

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_POPULATION_SCORES = np.arange(-13.0, 13.1, 0.5)  # Beyond these lies 1e-38 of the population.
_POSTERIOR_SCORES = np.arange(-37.0, 37.1, 0.5)  # An odd reading can make a far tail matter.
_STEPS = np.concatenate([np.arange(0.0, 12.0), 12 * 1.6 ** np.arange(36.0)])

_Nodes = tuple[Floats, Floats, np.typing.NDArray[np.bool_]]


@dataclass(frozen=True)
class Population:
    """Items drawn from `prior`, judged against limits by a measurement with this error."""

    prior: Prior
    lower: float
    upper: float
    error: ErrorShape
    u: float

    def in_tolerance_probability(self) -> float:
        limits = np.array([[self.lower], [self.upper]])
        return sum(weight * float(normal_mass(*part.score(limits))[0]) for weight, part in self.prior.parts)

    def global_risks(self, accept_lower: float, accept_upper: float) -> tuple[float, float, float]:
        """False accepts, false rejects and all accepts. The limits are on the unbiased reading."""
        values, log_weights, inside = self._nodes(_POPULATION_SCORES, [accept_lower, accept_upper])
        weights = np.exp(log_weights)
        low, high = (accept_lower - values) / self.u, (accept_upper - values) / self.u
        accepted = weights * self.error.between(low, high)
        rejected = weights * self.error.outside(low, high)
        return float(accepted[~inside].sum()), float(rejected[inside].sum()), float(accepted.sum())

    def posterior(self, reading: float) -> tuple[float, float]:
        """The chances that an item with this unbiased reading conforms, and that it does not.

        Both are NaN if no item of the population can give the reading.
        """
        values, log_weights, inside = self._nodes(_POSTERIOR_SCORES, [reading])
        with np.errstate(over="ignore"):
            log_weights += self.error.log_density((reading - values) / self.u)
        if log_weights.max() == -np.inf:
            return np.nan, np.nan
        weights = np.exp(log_weights - log_weights.max())
        conforming, other = float(weights[inside].sum()), float(weights[~inside].sum())
        return conforming / (conforming + other), other / (conforming + other)

    def _nodes(self, grid: Floats, centres: list[float]) -> _Nodes:
        """True values, the logarithms of their weights, and which of them are in tolerance."""
        parts = [self._part_nodes(part, weight, grid, centres) for weight, part in self.prior.parts]
        values, log_weights, inside = map(np.concatenate, zip(*parts, strict=True))
        return values, log_weights, inside

    def _part_nodes(self, part: SimplePrior, weight: float, grid: Floats, centres: list[float]) -> _Nodes:
        steps = _STEPS if self.error.reach == np.inf else np.array([0.0, self.error.reach])
        offsets = np.concatenate([-steps, steps]) * self.u
        corners = part.score(np.add.outer(centres, offsets).ravel())
        limits = part.score(np.array([self.lower, self.upper]))
        edges = np.unique(np.clip(np.concatenate([grid, corners, limits]), grid[0], grid[-1]))
        half = np.diff(edges)[:, None] / 2
        scores = (edges[:-1, None] + half * (1 + _ROOTS)).ravel()
        with np.errstate(divide="ignore"):
            log_weights = np.log(half * _WEIGHTS / np.sqrt(2 * np.pi)).ravel() - scores**2 / 2
        inside = np.repeat((edges[:-1] >= limits[0]) & (edges[1:] <= limits[1]), len(_ROOTS))
        return part.value(scores), log_weights + np.log(weight), inside
