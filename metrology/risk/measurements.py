"""Many measurement situations as arrays, and the probabilities that follow from them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from metrology.risk.error_shapes import NORMAL, ErrorShape
from metrology.risk.normal import Floats, GlobalRisks, normal_mass, normal_risks
from metrology.risk.priors import MixturePrior, NormalPrior, Prior
from metrology.risk.quadrature import Population

Selection = NDArray[np.intp] | NDArray[np.bool_]


@dataclass(frozen=True)
class Measurements:
    """Limits, errors and populations of many points. An open side is infinite.

    Where the prior and the error are both normal, `mean` and `sd` hold the prior and the fast kernel
    serves. Elsewhere they are NaN. The kernel also serves a mixture with a normal error, part by part,
    from `mixtures`. `others` holds any other prior, or None. Without one, whatever needs a prior is NaN.
    """

    lower: Floats
    upper: Floats
    u: Floats
    mean: Floats
    sd: Floats
    others: NDArray[np.object_] | None = None
    error: ErrorShape = NORMAL
    mixtures: Floats | None = None
    """By point and part: a weight, a mean and an sd. The weight is zero where there is no such part."""

    @classmethod
    def of(
        cls, *, lower: Floats, upper: Floats, u: Floats, priors: list[Prior | None], error: ErrorShape
    ) -> Self:
        mean, sd = np.full((2, len(priors)), np.nan)
        others = np.full(len(priors), None)
        mixed = {}
        for index, prior in enumerate(priors):
            if error is NORMAL and isinstance(prior, NormalPrior):
                mean[index], sd[index] = prior.mean, prior.sd
            elif error is NORMAL and isinstance(prior, MixturePrior):
                mixed[index] = prior
            else:
                others[index] = prior
        return cls(lower, upper, u, mean, sd, others, error, _table(mixed, len(priors)) if mixed else None)

    def take(self, selection: Selection) -> Self:
        names = ("lower", "upper", "u", "mean", "sd", "others", "mixtures")
        arrays: dict[str, Any] = {name: getattr(self, name) for name in names}
        return replace(
            self, **{name: array[selection] for name, array in arrays.items() if array is not None}
        )

    def in_tolerance_probability(self) -> Floats:
        itp = normal_mass((self.lower - self.mean) / self.sd, (self.upper - self.mean) / self.sd)
        for index, population in self.populations():
            itp[index] = population.in_tolerance_probability()
        if parts := self.parts():
            itp[parts.points] = parts.total(parts.normals.in_tolerance_probability())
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
        if parts := self.parts():
            of_parts = parts.normals.global_risks(accept_lower[parts.owners], accept_upper[parts.owners])
            for risk, of_part in zip(risks, of_parts, strict=True):
                risk[parts.points] = parts.total(of_part)
        return risks

    def conformance(self, reading: Floats) -> tuple[Floats, Floats]:
        """The chances, from the reading alone, that the item conforms and that it does not."""
        low, high = (self.lower - reading) / self.u, (self.upper - reading) / self.u
        return self.error.between(low, high), self.error.outside(low, high)

    def posterior_conformance(self, reading: Floats) -> tuple[Floats, Floats]:
        """The chances that the item conforms and that it does not, knowing also its population."""
        weight, spread = self.normal_posterior()
        centre = self.mean + weight * (reading - self.mean)
        low, high = (self.lower - centre) / spread, (self.upper - centre) / spread
        conforming, other = NORMAL.between(low, high), NORMAL.outside(low, high)
        for index, population in self.populations():
            conforming[index], other[index] = population.posterior(reading[index])
        if parts := self.parts():
            conforming[parts.points], other[parts.points] = parts.posterior(reading[parts.owners])
        return conforming, other

    def normal_posterior(self) -> tuple[Floats, Floats]:
        """The reading's weight in the posterior mean, and the posterior's standard deviation."""
        ratio = self.sd / np.hypot(self.sd, self.u)
        return ratio**2, self.u * ratio

    def parts(self) -> "Parts | None":
        """The parts of the mixtures that the normal kernel serves, if there are any."""
        if self.mixtures is None:
            return None
        owners, places = np.nonzero(self.mixtures[:, :, 0])
        if not len(owners):
            return None
        weights, mean, sd = self.mixtures[owners, places].T.copy()
        normals = Measurements(self.lower[owners], self.upper[owners], self.u[owners], mean, sd)
        return Parts(normals, weights, owners, owners[places == 0])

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


@dataclass(frozen=True)
class Parts:
    """Each part of each mixture as a normal population of its own. Risks are linear in the prior."""

    normals: Measurements
    weights: Floats
    owners: NDArray[np.intp]
    """The point that each part belongs to."""
    points: NDArray[np.intp]
    """The same points, once each."""

    def total(self, probabilities: Floats) -> Floats:
        return self._sums(self.weights * probabilities)

    def posterior(self, reading: Floats) -> tuple[Floats, Floats]:
        """The chances that the item conforms and that it does not.

        A reading weighs each part anew, by how likely that part is to give it.
        """
        spread = np.hypot(self.normals.sd, self.normals.u)
        logs = np.log(self.weights / spread) + NORMAL.log_density((reading - self.normals.mean) / spread)
        peaks = np.full(self.points[-1] + 1, -np.inf)
        np.maximum.at(peaks, self.owners, logs)
        weights = np.exp(logs - peaks[self.owners])
        conforming, other = (
            self._sums(weights * each) for each in self.normals.posterior_conformance(reading)
        )
        return conforming / (conforming + other), other / (conforming + other)

    def _sums(self, terms: Floats) -> Floats:
        """Sum the terms of each point's parts.

        Added in order, so that no digit of a point depends on the points decided with it.
        """
        return np.asarray(np.bincount(self.owners, terms)[self.points], dtype=float)


def _table(mixtures: dict[int, MixturePrior], points: int) -> Floats:
    table = np.zeros((points, max(len(mixture.parts) for mixture in mixtures.values()), 3))
    for index, mixture in mixtures.items():
        table[index, : len(mixture.parts)] = [(weight, part.mean, part.sd) for weight, part in mixture.parts]
    return table
