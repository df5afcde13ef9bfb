"""Distributions of the true value over a population of items.

A simple one maps its values to normal scores and back. Integrals run over the score, where every prior is
the same smooth bell, however skewed or sharp-edged it is in its own units. A mixture is integrated part by
part. Values are counted from an origin near the limits, so that a narrow tolerance far from zero keeps its
digits.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from metrology.risk.normal import Floats


class SimplePrior(ABC):
    @abstractmethod
    def score(self, value: Floats) -> Floats:
        """The normal score with the same probability below it. Infinite outside the support."""

    @abstractmethod
    def value(self, score: Floats) -> Floats:
        """The inverse of `score`."""

    @property
    def parts(self) -> tuple[tuple[float, "SimplePrior"], ...]:
        return ((1.0, self),)


@dataclass(frozen=True)
class NormalPrior(SimplePrior):
    mean: float
    sd: float

    def score(self, value: Floats) -> Floats:
        return (value - self.mean) / self.sd

    def value(self, score: Floats) -> Floats:
        return self.mean + self.sd * score


@dataclass(frozen=True)
class RectangularPrior(SimplePrior):
    lower: float
    upper: float

    def score(self, value: Floats) -> Floats:
        width = self.upper - self.lower
        return _score_of_tails((value - self.lower) / width, (self.upper - value) / width)

    def value(self, score: Floats) -> Floats:
        inset = (self.upper - self.lower) * special.ndtr(-np.abs(score))
        return np.asarray(np.where(score < 0, self.lower + inset, self.upper - inset))


@dataclass(frozen=True)
class GammaPrior(SimplePrior):
    shape: float
    scale: float
    zero: float
    """Where the quantity's zero lies, counted from the origin."""

    def score(self, value: Floats) -> Floats:
        reduced = np.maximum(value - self.zero, 0.0) / self.scale
        return _score_of_tails(special.gammainc(self.shape, reduced), special.gammaincc(self.shape, reduced))

    def value(self, score: Floats) -> Floats:
        tail = special.ndtr(-np.abs(score))
        low = score < 0
        reduced = np.empty_like(tail)
        reduced[low] = special.gammaincinv(self.shape, tail[low])
        reduced[~low] = special.gammainccinv(self.shape, tail[~low])
        return np.asarray(self.zero + self.scale * reduced)


@dataclass(frozen=True)
class LognormalPrior(SimplePrior):
    sigma: float
    median: float
    zero: float
    """Where the quantity's zero lies, counted from the origin."""

    def score(self, value: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(np.maximum(value - self.zero, 0.0) / self.median) / self.sigma)

    def value(self, score: Floats) -> Floats:
        return self.zero + self.median * np.exp(self.sigma * score)


@dataclass(frozen=True)
class MixturePrior:
    parts: tuple[tuple[float, NormalPrior], ...]
    """Each with its weight. The weights are above zero, and add up to one."""


Prior = SimplePrior | MixturePrior


def _score_of_tails(below: Floats, above: Floats) -> Floats:
    score = special.ndtri(np.maximum(np.minimum(below, above), 0.0))
    return np.asarray(np.where(below < above, score, -score))
