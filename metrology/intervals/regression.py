"""Least squares in time with a prediction band, shared by the drift method and the control chart."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from metrology.intervals.guards import EvidenceError
from metrology.intervals.reliability_models import Floats

_WORST_CONDITION = 1e10
# Shares of the span to scan. They are finer at its start, where early observations can bend a curve sharply.
_SCAN = np.union1d(np.linspace(0, 1, 4000), np.geomspace(1e-9, 1e-2, 400))


@dataclass(frozen=True)
class Trend:
    """A polynomial in time/`scale`. The covariance of its coefficients is `root` times its transpose."""

    powers: tuple[int, ...]
    scale: float
    coefficients: Floats
    root: Floats
    residual_sd: float
    dof: int

    def value(self, days: Floats) -> Floats:
        return _design(days / self.scale, self.powers) @ self.coefficients

    def uncertainty(self, days: Floats) -> Floats:
        """The uncertainty of one future observation: the scatter, and that of the curve."""
        of_curve = np.linalg.norm(_design(days / self.scale, self.powers) @ self.root, axis=1)
        return np.asarray(np.hypot(self.residual_sd, of_curve))

    def coefficient(self, power: int) -> tuple[float, float]:
        """The coefficient of days**power, and its standard uncertainty."""
        index = self.powers.index(power)
        unit = self.scale**power
        return float(self.coefficients[index] / unit), float(np.linalg.norm(self.root[index]) / unit)

    def quantile(self, confidence: float, *, two_sided: bool) -> float:
        return float(stdtrit(self.dof, (1 + confidence) / 2 if two_sided else confidence))


def fit_trend(days: Floats, values: Floats, powers: tuple[int, ...]) -> Trend:
    scale = float(np.abs(days).max())
    orthogonal, triangle = np.linalg.qr(_design(days / scale, powers))
    if np.linalg.cond(triangle) > _WORST_CONDITION:
        raise EvidenceError("The times are too close together to fit this curve.", field="days")
    inverse = np.linalg.inv(triangle)
    projection = orthogonal.T @ values
    dof = len(days) - len(powers)
    residual_sd = float(np.linalg.norm(values - orthogonal @ projection)) / math.sqrt(dof)
    return Trend(powers, scale, inverse @ projection, residual_sd * inverse, residual_sd, dof)


def margin_to_limits(centre: Floats, half_width: Floats, lower: float | None, upper: float | None) -> Floats:
    """How far a band stays inside the nearer limit; negative once it is past."""
    above = math.inf if lower is None else centre - half_width - lower
    below = math.inf if upper is None else upper - centre - half_width
    return np.asarray(np.minimum(above, below))


def first_crossing(margin: Callable[[Floats], Floats], start: float, end: float) -> float | None:
    """The first time at which `margin` is negative. A curve may come back, so the span is scanned."""
    from scipy.optimize import brentq  # Slow to import, and most commands never need it.

    grid = start + (end - start) * _SCAN
    past = np.flatnonzero(margin(grid) < 0)
    if past.size == 0:
        return None
    if past[0] == 0:
        return start
    before, after = float(grid[past[0] - 1]), float(grid[past[0]])

    def margin_at(day: float) -> float:
        return float(margin(np.array([day]))[0])

    # One value can round differently from the same value in an array.
    if margin_at(before) * margin_at(after) >= 0:
        return min(before, after, key=lambda day: abs(margin_at(day)))
    return float(brentq(margin_at, before, after, xtol=1e-30, maxiter=500))


def _design(time: Floats, powers: tuple[int, ...]) -> Floats:
    return np.asarray(np.power.outer(time, powers))
