"""An uncertainty as a certificate states it, and the 95 % figure that it stands for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from metrology.coverage import DEFAULT_LEVEL, coverage_factor
from metrology.errors import InputError
from metrology.risk.error_shapes import distribution_name, error_shape
from metrology.risk.exact import as_float, exact
from metrology.risk.parameters import number

_BOUNDS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "u_shaped": math.sqrt(2)}
_DISTRIBUTIONS = ("normal", "student", *_BOUNDS)
_ABOUT_95 = (0.94, 0.96)
_ROUNDED_FACTOR = 0.05  # A certificate may print 2.9 or 3 for 2.87.
_FACTORS = (0.01, 1000.0)
_COVERAGE_KEYS = ("k", "dof", "level", "distribution")
_INFINITE = ("inf", "infinite", "infinity", "∞", "")


@dataclass(frozen=True, slots=True)
class StatedUncertainty:
    """U with whatever was said of its coverage.

    >>> ninety_nine = StatedUncertainty(Fraction("2.58"), k=2.58)
    >>> ninety_nine.u, ninety_nine.at_95()
    (1.0, (Fraction(2, 1), 2.0))
    >>> StatedUncertainty(Fraction("2.57"), k=2.57, dof=5).at_95()
    (Fraction(257, 100), 2.57)
    """

    expanded: Fraction
    k: float | None = None
    dof: float | None = None
    level: float | None = None
    distribution: str | None = None

    @property
    def factor(self) -> float:
        """The stated k, or the one that the rest of the statement implies."""
        if self.k is not None:
            return float(self.k)
        if self._shape not in _BOUNDS:
            return coverage_factor(self.dof, self.level or DEFAULT_LEVEL)
        return self._bounded_factor(self.level or 1.0)

    @property
    def u(self) -> float:
        return as_float(self.expanded) / self.factor

    def at_95(self) -> tuple[Fraction, float]:
        """The expanded uncertainty at about 95 %, and its coverage factor."""
        k = self.factor
        if self._covers_95(k):
            return self.expanded, k
        wanted = coverage_factor(self.dof)
        return self.expanded * exact(wanted) / exact(k), wanted

    def validate(self) -> None:
        if self.expanded.numerator <= 0:
            raise InputError("An uncertainty must be above zero.", field="uncertainty")
        if self.k is not None and not _FACTORS[0] <= self.k <= _FACTORS[1]:
            raise InputError("A coverage factor lies from {:g} to {:g}.".format(*_FACTORS), field="k")
        if self.dof is not None and not self.dof >= 1:
            raise InputError("Degrees of freedom must be at least 1.", field="dof")
        if self._shape not in _DISTRIBUTIONS:
            known = ", ".join(_DISTRIBUTIONS)
            raise InputError(
                f"Unknown distribution {self.distribution!r}. Use: {known}.", field="distribution"
            )
        if self.level is not None and not (
            0.01 <= self.level < 1 or (self.level == 1 and self._shape in _BOUNDS)
        ):
            raise InputError("A coverage level lies between 0.01 and 1, such as 0.95.", field="level")

    @property
    def _shape(self) -> str:
        return distribution_name(self.distribution) if self.distribution else "normal"

    def _bounded_factor(self, level: float) -> float:
        if self._shape == "u_shaped":
            return _BOUNDS["u_shaped"] * math.sin(level * math.pi / 2)
        return error_shape(self._shape).exceeded((1 - level) / 2)

    def _covers_95(self, k: float) -> bool:
        """Whether the stated uncertainty covers about 95 %.

        Under 1.96, 2.57 to 2.58, and 3 are normal factors for other levels, unless shown otherwise.
        """
        if self.level is not None and self.level < 1:
            return _ABOUT_95[0] <= self.level <= _ABOUT_95[1]
        if not (k < 1.96 or 2.57 <= k <= 2.58 or k == 3):
            return True
        if self._shape in _BOUNDS:
            least, most = self._bounded_factor(0.95), _BOUNDS[self._shape]
        elif self.dof is not None and self.dof != math.inf:
            least, most = coverage_factor(self.dof, 0.95), coverage_factor(self.dof)
        else:
            return self._shape == "student" and k > 2
        return least * (1 - _ROUNDED_FACTOR) <= k <= most * (1 + _ROUNDED_FACTOR)


def read_coverage(expanded: Fraction, stated: Mapping[str, Any]) -> StatedUncertainty:
    """U with the `k`, `dof`, `level` and `distribution` that a request gives beside it."""
    texts = [str(stated[key]) if stated.get(key) is not None else "" for key in _COVERAGE_KEYS]
    known = _coverage(*texts)
    return StatedUncertainty(expanded, known.k, known.dof, known.level, known.distribution)


@lru_cache(maxsize=256)
def _coverage(k: str, dof: str, level: str, distribution: str) -> StatedUncertainty:
    """Read a statement of coverage. Cached, since the points of a sheet nearly always share theirs."""
    stated = {"k": k, "dof": dof}
    uncertainty = StatedUncertainty(
        Fraction(1),
        k=float(number(stated, "k")) if k else None,
        dof=None if dof.strip().lower() in _INFINITE else float(number(stated, "dof")),
        level=_level(level) if level else None,
        distribution=distribution_name(distribution) if distribution else None,
    )
    uncertainty.validate()
    return uncertainty


def _level(text: str) -> float:
    """Read a level of confidence, which certificates write as 0.95, 95 or 95 %."""
    level = number({"level": text.rstrip("% ")}, "level")
    return float(level / 100 if "%" in text or level >= 50 else level)
