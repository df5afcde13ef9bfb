"""Many measurement situations as arrays, and the probabilities that follow from them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from metrology.risk.error_shapes import NORMAL, ErrorShape
from metrology.risk.normal import Floats, GlobalRisks, normal_mass, normal_risks
from metrology.risk.priors import NormalPrior, Prior
from metrology.risk.quadrature import Population

Selection = NDArray[np.intp] | NDArray[np.bool_]


@dataclass(frozen=True)
class Measurements:
    """Limits, errors and populations of many points. An open side is infinite.

    Where the prior and the error are both normal, `mean` and `sd` hold the prior and the fast kernel
    serves. Elsewhere they are NaN and `others` holds the prior, or None. Without one, whatever needs
    a prior is NaN.
    """

    lower: Floats
    upper: Floats
    u: Floats
    mean: Floats
    sd: Floats
    others: NDArray[np.object_] | None = None
    error: ErrorShape = NORMAL

    @classmethod
    def of(
        cls, *, lower: Floats, upper: Floats, u: Floats, priors: list[Prior | None], error: ErrorShape
    ) -> Self:
        mean, sd = np.full((2, len(priors)), np.nan)
        others = np.full(len(priors), None)
        for index, prior in enumerate(priors):
            if error is NORMAL and isinstance(prior, NormalPrior):
                mean[index], sd[index] = prior.mean, prior.sd
            else:
                others[index] = prior
        return cls(lower, upper, u, mean, sd, others, error)

    def take(self, selection: Selection) -> Self:
        names = ("lower", "upper", "u", "mean", "sd", "others")
        arrays: dict[str, Any] = {name: getattr(self, name) for name in names}
        return replace(
            self, **{name: array[selection] for name, array in arrays.items() if array is not None}
        )

    def in_tolerance_probability(self) -> Floats:
        itp = normal_mass((self.lower - self.mean) / self.sd, (self.upper - self.mean) / self.sd)
        for index, population in self.populations():
            scores = population.prior.score(np.array([population.lower, population.upper]))
            itp[index] = normal_mass(scores[:1], scores[1:])[0]
        return itp

    def global_risks(self, accept_lower: Floats, accept_upper: Floats) -> GlobalRisks:
        """The risks of accepting readings between two limits, which must not be crossed."""
        risks = normal_risks(
            lower=self.lower - self.mean,
            upper=self.upper - self.mean,
            accept_lower=accept_lower - self.mean,
            accept_upper=accept_upper - self.mean,
            sd=self.sd,
            u=self.u,
        )
        for index, population in self.populations():
            found = population.global_risks(accept_lower[index], accept_upper[index])
            risks.pfa[index], risks.pfr[index], risks.accepted[index] = found
        return risks

    def conformance(self, reading: Floats) -> tuple[Floats, Floats]:
        """The chances, from the reading alone, that the item conforms and that it does not."""
        low, high = (self.lower - reading) / self.u, (self.upper - reading) / self.u
        return self.error.between(low, high), self.error.outside(low, high)

    def posterior_conformance(self, reading: Floats) -> tuple[Floats, Floats]:
        """The same two chances, knowing also the population that the item came from."""
        weight, spread = self.normal_posterior()
        centre = self.mean + weight * (reading - self.mean)
        low, high = (self.lower - centre) / spread, (self.upper - centre) / spread
        conforming, other = NORMAL.between(low, high), NORMAL.outside(low, high)
        for index, population in self.populations():
            conforming[index], other[index] = population.posterior(reading[index])
        return conforming, other

    def normal_posterior(self) -> tuple[Floats, Floats]:
        """The reading's weight in the posterior mean, and the posterior's standard deviation."""
        ratio = self.sd / np.hypot(self.sd, self.u)
        return ratio**2, self.u * ratio

    def populations(self) -> Iterator[tuple[int, Population]]:
        """The points that have a prior but that the normal kernel cannot serve."""
        if self.others is None:
            return
        for index in np.flatnonzero(np.isnan(self.sd)).tolist():
            if (prior := self.others[index]) is not None:
                yield (
                    index,
                    Population(prior, self.lower[index], self.upper[index], self.error, self.u[index]),
                )
