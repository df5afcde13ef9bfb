"""The coverage factor of a budget that one or two rectangular terms dominate (after EA-4/02, S9 and S10)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from metrology.coverage import DEFAULT_LEVEL
from metrology.numbers import decimal_text
from metrology.points import Contribution
from metrology.uncertainty.distributions import Shape
from metrology.uncertainty.results import Interval, Output

# Terms dominate while all the others together are at most this share of them.
NEGLIGIBLE_REST = 0.3
_CUSTOMARY_LEVEL = 0.95
_UNCORRELATED = 1e-9


@dataclass(frozen=True)
class Dominance:
    """The terms that give a result their own shape, and the coverage factor of that shape."""

    names: tuple[str, ...]
    shape: Shape
    coverage: float

    @property
    def k(self) -> float:
        """The shape's central interval over its standard deviation."""
        return float(self.shape.quantiles(np.array([(1 + self.coverage) / 2]))[0]) * self.shape.divisor

    @property
    def message(self) -> str:
        terms = "term {} dominates" if len(self.names) == 1 else "terms {} and {} dominate"
        return (
            f"The rectangular {terms.format(*self.names)}, so the result is {self.shape.name} and not "
            f"normal: k = {self.k:.2f} covers {self.coverage * 100:g} %."
        )

    def to_mapping(self, u: float) -> dict[str, Any]:
        return {
            "inputs": list(self.names),
            "distribution": self.shape.name,
            "beta": self.shape.top,
            "coverage": self.coverage,
            "k": self.k,
            "U": decimal_text(self.k * u),
        }


def find_dominance(lines: Iterable[Contribution], coverage: float = DEFAULT_LEVEL) -> Dominance | None:
    """Tell whether the largest of independent lines, or the two largest, are rectangular and dominate.

    The default level, which only stands for two standard deviations of a normal distribution, becomes 95 %.

    >>> limits = [Contribution(name, u, distribution="rectangular") for name, u in (("a", 29), ("b", 14.5))]
    >>> round(find_dominance(limits).k, 2), round(find_dominance(limits[:1]).k, 2)
    (1.83, 1.65)
    """
    ordered = sorted((line for line in lines if line.u), key=lambda line: -line.u)
    level = _CUSTOMARY_LEVEL if coverage == DEFAULT_LEVEL else coverage
    for count, line in enumerate(ordered[:2], start=1):
        if line.distribution != "rectangular" or line.dof < math.inf:
            return None
        leading, rest = ordered[:count], ordered[count:]
        if _combined(rest) <= NEGLIGIBLE_REST * _combined(leading):
            beta = (ordered[0].u - line.u) / (ordered[0].u + line.u)
            shape = Shape("rectangular") if count == 1 else Shape("trapezoidal", beta)
            return Dominance(tuple(one.name for one in leading), shape, level)
    return None


def dominance_in(output: Output, coverage: float) -> Dominance | None:
    """The dominance in a first-order result. Correlations or curvature leave its shape unknown."""
    if abs(output.correlation_share) > _UNCORRELATED or output.first_order_valid is False:
        return None
    lines = (
        Contribution(line.name, line.contribution, line.estimate.dof, line.estimate.shape.name)
        for line in output.lines
    )
    return find_dominance(lines, coverage)


def with_dominant_factor(output: Output, coverage: float) -> Output:
    """The result expanded by the factor of its dominant terms. Unchanged if it has none."""
    found = dominance_in(output, coverage)
    if found is None:
        return output
    expanded = found.k * output.u
    interval = Interval.around(output.value, expanded)
    return replace(output, k=found.k, coverage=found.coverage, expanded=expanded, interval=interval)


def _combined(lines: Iterable[Contribution]) -> float:
    return math.hypot(*(line.u for line in lines))
