"""Least-squares fits of polynomials: ordinary, weighted, and by generalised distance (ISO/TS 28037)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.polynomial import polynomial as series
from scipy import special

from metrology.curves.polynomials import HIGHEST_DEGREE, Floats, Polynomial, finite
from metrology.errors import InputError

Numbers = Sequence[float] | Sequence[Fraction]

MAX_POINTS = 10_000
SIGNIFICANCE = 0.05
_WORST_CONDITION = 1e12
_MAX_ITERATIONS = 500
_SETTLED = 1e-11


@dataclass(frozen=True)
class Fit:
    method: str
    """ordinary, weighted or generalised_distance."""
    polynomial: Polynomial
    residuals: tuple[float, ...]
    dof: int
    chi_squared: float | None

    @property
    def residual_sd(self) -> float | None:
        return math.hypot(*self.residuals) / math.sqrt(self.dof) if self.dof else None

    @property
    def consistent(self) -> bool | None:
        """Whether the stated uncertainties explain the residuals, by the chi-squared test at 95 %."""
        if self.chi_squared is None or not self.dof:
            return None
        return bool(special.chdtrc(self.dof, self.chi_squared) >= SIGNIFICANCE)


@dataclass(frozen=True)
class _Solution:
    coefficients: Floats
    covariance: Floats
    chi_squared: float


def fit_polynomial(
    x: Numbers,
    y: Numbers,
    *,
    degree: int = 1,
    u_x: Numbers | None = None,
    u_y: Numbers | None = None,
    through_origin: bool = False,
) -> Fit:
    """Fit y against x. Without `u_y`, the scatter about the curve gives its uncertainty.

    >>> [round(each, 6) for each in fit_polynomial([0, 1, 2], [0, 1.3, 2]).polynomial.coefficients]
    [0.1, 1.0]
    """
    xs, ys = np.array(x, dtype=float), _column("y", y, len(x))
    powers = np.arange(int(through_origin), degree + 1)
    _check_points(xs, degree, through_origin)
    _check_uncertainties(u_x, u_y)
    centre = 0.0 if through_origin else float(xs.min() + xs.max()) / 2
    scale = float(np.abs(xs - centre).max()) or 1.0
    t, dof = (xs - centre) / scale, len(xs) - len(powers)
    spread = np.ones(len(xs)) if u_y is None else _column("u_y", u_y, len(xs))
    level = 0.0 if through_origin else float(np.median(ys))
    with np.errstate(all="ignore"):
        solution = _solve(t, ys - level, spread, powers)
        if u_x is not None:
            solution = _by_distance(
                t, ys - level, _column("u_x", u_x, len(xs)) / scale, spread, powers, solution
            )
        residuals = finite(ys - level - series.polyval(t, solution.coefficients))
        covariance = finite(solution.covariance * (solution.chi_squared / dof if u_y is None and dof else 1))
    constant, *higher = solution.coefficients.tolist()
    polynomial = Polynomial(
        centred_coefficients=(constant + level, *higher),
        centred_covariance=None if u_y is None and not dof else tuple(map(tuple, covariance.tolist())),
        centre=centre,
        scale=scale,
        low=float(xs.min()),
        high=float(xs.max()),
        dof=dof if u_y is None and dof else math.inf,
    )
    method = "ordinary" if u_y is None else "weighted" if u_x is None else "generalised_distance"
    return Fit(
        method, polynomial, tuple(residuals.tolist()), dof, None if u_y is None else solution.chi_squared
    )


def _column(name: str, values: Numbers, count: int) -> Floats:
    if len(values) != count:
        raise InputError(f"There are {count} values of x, but {len(values)} of {name}.", field=name)
    return finite(np.array(values, dtype=float))


def _check_points(xs: Floats, degree: int, through_origin: bool) -> None:
    if not int(through_origin) <= degree <= HIGHEST_DEGREE:
        raise InputError(f"The degree is from {int(through_origin)} to {HIGHEST_DEGREE}.", field="degree")
    if len(xs) > MAX_POINTS:
        raise InputError(f"A fit takes at most {MAX_POINTS:,} points.", code="too_large", field="x")
    distinct = len(np.unique(finite(xs[xs != 0] if through_origin else xs)))
    needed = degree + 1 - int(through_origin)
    if distinct < needed:
        raise InputError(
            f"A curve of degree {degree} needs at least {needed} different values of x, not {distinct}.",
            code="too_few_points",
            field="x",
        )


def _check_uncertainties(u_x: Numbers | None, u_y: Numbers | None) -> None:
    if u_x is not None and u_y is None:
        raise InputError("A fit with u_x needs u_y as well.", code="required", field="u_y")
    if u_y is not None and any(u <= 0 for u in u_y):
        raise InputError("Every u_y must be above zero.", field="u_y")
    if u_x is not None and any(u < 0 for u in u_x):
        raise InputError("No u_x may be negative.", field="u_x")


def _solve(t: Floats, y: Floats, spread: Floats, powers: np.ndarray) -> _Solution:
    """Weighted least squares by column-scaled QR. Powers that are left out get a coefficient of zero."""
    design, target = t[:, None] ** powers / spread[:, None], y / spread
    lengths = np.linalg.norm(design, axis=0)
    orthogonal, triangular = np.linalg.qr(finite(design / lengths))
    if not np.linalg.cond(triangular) < _WORST_CONDITION:
        raise InputError("The values of x lie too close together for this degree.", field="degree")
    inverse = np.linalg.inv(triangular) / lengths[:, None]
    fitted = np.linalg.solve(triangular, orthogonal.T @ target) / lengths
    size = powers[-1] + 1
    coefficients, covariance = np.zeros(size), np.zeros((size, size))
    coefficients[powers] = fitted
    covariance[np.ix_(powers, powers)] = inverse @ inverse.T
    misfit = target - design @ fitted
    return _Solution(finite(coefficients), covariance, float(finite(misfit @ misfit)))


def _by_distance(
    t: Floats, y: Floats, u_t: Floats, u_y: Floats, powers: np.ndarray, solution: _Solution
) -> _Solution:
    """Gauss–Newton on the coefficients and the true abscissae, the latter eliminated from each step."""
    nearest = t
    for _ in range(_MAX_ITERATIONS):
        slopes = series.polyval(nearest, series.polyder(solution.coefficients))
        spread = np.hypot(u_y, slopes * u_t)
        target = y - slopes * (t - nearest)
        previous, solution = solution, _solve(nearest, target, spread, powers)
        misfit = target - series.polyval(nearest, solution.coefficients)
        before, nearest = nearest, t + (u_t / spread) ** 2 * slopes * misfit
        change = np.abs(solution.coefficients - previous.coefficients).max()
        size = np.abs(solution.coefficients).max()
        if change <= _SETTLED * size and np.abs(nearest - before).max() <= _SETTLED:
            return solution
    raise InputError(
        "The fit does not settle: u_x is too large for a curve of this degree.", code="undefined", field="u_x"
    )
