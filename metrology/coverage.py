"""Coverage factors and effective degrees of freedom (JCGM 100, annex G)."""

import math
from collections.abc import Iterable
from functools import lru_cache

from scipy import special

from metrology.errors import InputError

DEFAULT_LEVEL = 0.9545
"""The customary name of the coverage of two standard deviations, and read as exactly that."""

_ROUNDING_ALLOWANCE = 1e-9


def _tail(level: float) -> float:
    if not 0 < level < 1:
        raise InputError(
            f"A coverage level lies between 0 and 1, such as 0.95, not {level:g}.", field="level"
        )
    return float(special.ndtr(-2.0)) if level == DEFAULT_LEVEL else (1 - level) / 2


def normal_factor(level: float) -> float:
    """The coverage factor of a normal distribution.

    >>> round(normal_factor(0.99), 4), normal_factor(0.9545)
    (2.5758, 2.0)
    """
    return 2.0 if level == DEFAULT_LEVEL else -float(special.ndtri(_tail(level)))


def coverage_factor(dof: float | None, level: float = DEFAULT_LEVEL) -> float:
    """Student's t at the degrees of freedom rounded down. None or infinity gives the normal factor.

    >>> round(coverage_factor(16.7, 0.99), 2), coverage_factor(math.inf)
    (2.92, 2.0)
    """
    if dof is None or dof == math.inf:
        return normal_factor(level)
    if not dof > 0:
        raise InputError("Degrees of freedom must be above zero.", field="dof")
    # Welch–Satterthwaite can return 2.9999999999999996 for 3, which must not lose a whole degree.
    whole = math.floor(dof * (1 + _ROUNDING_ALLOWANCE))
    return _student_factor(float(whole or dof), level)


@lru_cache(maxsize=4096)
def _student_factor(dof: float, level: float) -> float:
    return -float(special.stdtrit(dof, _tail(level)))


def effective_degrees_of_freedom(terms: Iterable[tuple[float, float]]) -> float:
    """Welch–Satterthwaite, from pairs of a standard uncertainty and its degrees of freedom.

    >>> round(effective_degrees_of_freedom([(3.0, 4), (4.0, math.inf)]), 2)
    30.86
    """
    pairs = list(terms)
    combined = math.hypot(*(u for u, _ in pairs))
    if combined == 0:
        return math.inf
    reciprocal = sum((u / combined) ** 4 / dof for u, dof in pairs)
    return 1 / reciprocal if reciprocal > 1e-300 else math.inf
