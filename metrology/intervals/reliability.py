"""Maximum-likelihood fits of reliability against the time since calibration."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtr

from metrology.errors import InputError
from metrology.intervals.guards import finite_or_none, require_counts, require_days
from metrology.intervals.reliability_models import Floats, ReliabilityModel

_LOG_LEVELS = (-40.0, -12.0, -6.0, -3.0, -1.0, 1.0, 3.2)
_MIN_HAZARD, _GREATEST_HAZARD = 1e-300, 1e250


@dataclass(frozen=True)
class PassCounts:
    """Calibrations and passes at each distinct elapsed time, shortest first."""

    days: Floats
    calibrations: Floats
    passes: Floats

    @classmethod
    def gather(cls, days: Sequence[float], calibrations: Sequence[int], passes: Sequence[int]) -> Self:
        if not len(days) == len(calibrations) == len(passes):
            raise InputError("The lists days, calibrations and passes must be equally long.", field="days")
        for index, (elapsed, total, passed) in enumerate(zip(days, calibrations, passes, strict=True)):
            require_days(elapsed, f"days.{index}")
            require_counts(passed, total, f".{index}")
        distinct, group = np.unique(np.asarray(days, dtype=float), return_inverse=True)
        totals = np.bincount(group, weights=calibrations).astype(float)
        passed_totals = np.bincount(group, weights=passes).astype(float)
        used = totals > 0
        return cls(distinct[used], totals[used], passed_totals[used])

    @property
    def total(self) -> int:
        return int(self.calibrations.sum())

    @property
    def passed(self) -> int:
        return int(self.passes.sum())

    def log_likelihood(self, model: ReliabilityModel, days: float, level: float, shape: float) -> float:
        with np.errstate(over="ignore", divide="ignore"):
            hazard = np.clip(model.hazard(self.days / days, level, shape), _MIN_HAZARD, _GREATEST_HAZARD)
        failures = self.calibrations - self.passes
        return float(failures @ np.log(-np.expm1(-hazard)) - self.passes @ hazard)


@dataclass(frozen=True)
class ReliabilityCurve:
    model: ReliabilityModel
    counts: PassCounts
    reference_days: float
    level: float
    shape: float
    log_likelihood: float

    @property
    def aic(self) -> float:
        return 2 * self.model.parameter_count - 2 * self.log_likelihood

    @property
    def flat(self) -> bool:
        """Whether the best fit is the flattest allowed, so that the data show no fall of reliability."""
        return bool(self.model.shapes) and math.isclose(self.shape, self.model.shapes[0], rel_tol=1e-3)

    @property
    def parameters(self) -> dict[str, float | None]:
        """The a and b of the published formula, with time in days."""
        with np.errstate(over="ignore"):
            values = self.model.published_parameters(self.reference_days, self.level, self.shape)
        return {name: finite_or_none(float(value)) for name, value in zip("ab", values, strict=False)}

    def hazard(self, days: float) -> float:
        with np.errstate(over="ignore", divide="ignore"):
            hazard = self.model.hazard(np.array([days / self.reference_days]), self.level, self.shape)
        return float(np.clip(hazard[0], _MIN_HAZARD, _GREATEST_HAZARD))

    def reliability(self, days: float) -> float:
        return math.exp(-self.hazard(days))

    def days_at(self, target: float, earliest: float, latest: float) -> float:
        """When reliability falls to the target, or the nearer end if that lies outside the span."""
        from scipy.optimize import brentq  # Slow to import, and most commands never need it.

        if self.reliability(earliest) <= target:
            return earliest
        if self.reliability(latest) >= target:
            return latest
        return float(brentq(lambda days: self.reliability(days) - target, earliest, latest))

    def confidence_of_missing(self, target: float, days: float) -> float:
        """How sure it is that the reliability at `days` is not the target, by the likelihood ratio."""

        def likelihood(shape: float) -> float:
            return self.counts.log_likelihood(self.model, days, -math.log(target), shape)

        constrained = likelihood(_maximise(likelihood, self.model.shapes))
        return float(chdtr(1, max(0.0, 2 * (self.log_likelihood - constrained))))


def fit_curve(model: ReliabilityModel, counts: PassCounts) -> ReliabilityCurve:
    """Fit the model by maximum likelihood.

    The hazard is sought at a typical time, within bounds. Where nearly all pass or all fail at that time, it
    lies beyond them, so it is sought again among the passes, among the failures, and at the earliest time.
    """
    curve = _fit_around(model, counts, _typical(counts.days, counts.calibrations))
    if _LOG_LEVELS[0] + 1 < math.log(curve.level) < _LOG_LEVELS[-1] - 0.1:
        return curve
    outcomes = (counts.passes, counts.calibrations - counts.passes)
    others = [*(_typical(counts.days, each) for each in outcomes if each.any()), float(counts.days[0])]
    return best_curve([curve, *(_fit_around(model, counts, days) for days in others)])


def _typical(days: Floats, weights: Floats) -> float:
    return math.exp(np.average(np.log(days), weights=weights))


def _fit_around(model: ReliabilityModel, counts: PassCounts, reference: float) -> ReliabilityCurve:
    """Fit by two nested searches in one dimension, which need no starting guess and cannot diverge."""

    def best_at(shape: float) -> ReliabilityCurve:
        def likelihood(log_level: float) -> float:
            return counts.log_likelihood(model, reference, math.exp(log_level), shape)

        log_level = _maximise(likelihood, _LOG_LEVELS)
        return ReliabilityCurve(model, counts, reference, math.exp(log_level), shape, likelihood(log_level))

    return best_at(_maximise(lambda shape: best_at(shape).log_likelihood, model.shapes))


def best_curve(curves: Sequence[ReliabilityCurve]) -> ReliabilityCurve:
    """The curve of least AIC. Curves that differ only by rounding are tied, and the first wins."""
    least = min(curve.aic for curve in curves)
    return next(curve for curve in curves if curve.aic <= least + 1e-6)


def _maximise(function: Callable[[float], float], grid: Sequence[float]) -> float:
    """Refine the best entry of the grid between its neighbours. With no grid there is nothing to choose."""
    from scipy.optimize import minimize_scalar  # Slow to import, and most commands never need it.

    if not grid:
        return 0.0
    values = [function(entry) for entry in grid]
    best = int(np.argmax(values))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    with np.errstate(over="ignore", invalid="ignore"):
        found = minimize_scalar(
            lambda entry: -function(entry), bounds=bounds, method="bounded", options={"xatol": 1e-9}
        )
    return float(found.x) if -found.fun > values[best] else float(grid[best])
