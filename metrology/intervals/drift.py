"""The interval from measured drift (NASA-HDBK-8739.19-5, chapter 7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from metrology.errors import InputError
from metrology.intervals import guards
from metrology.intervals.guards import HORIZON, EvidenceError
from metrology.intervals.regression import Trend, first_crossing, fit_trend, margin_to_limits
from metrology.intervals.reliability_models import Floats
from metrology.intervals.results import Result, measured
from metrology.intervals.wording import counted, extrapolation_notes, in_days, percent

GREATEST_DEGREE = 5


class NoIntervalError(InputError):
    """The goal is missed on the day of calibration already."""

    def __init__(self, message: str, *, field: str) -> None:
        super().__init__(message, code="no_interval", field=field)


@dataclass(frozen=True, kw_only=True)
class DriftInterval(Result):
    """The result of the drift method.

    `limited_by` is "uncertainty" or "tolerance". It and the interval are None if neither is reached.
    """

    method: str = "drift"
    interval_days: float | None
    limited_by: str | None
    confidence: float | None
    calibrations: int
    coefficients: tuple[float, ...]
    coefficient_uncertainties: tuple[float, ...]
    residual_sd: Fraction
    dof: int
    statement: str
    notes: tuple[str, ...]


def drift_interval(
    *,
    days: Sequence[float],
    drift: Sequence[float],
    degree: int = 1,
    start: float = 0.0,
    u_start: float = 0.0,
    lower: float | None = None,
    upper: float | None = None,
    u_target: float | None = None,
    confidence: float = 0.95,
) -> DriftInterval:
    """End the interval when the uncertainty reaches its target or the prediction band touches a limit.

    Each `drift` is an as-found value minus the previous as-left value, `days` earlier.
    """
    _check_history(days, drift, degree)
    _check_goal(start, u_start, lower, upper, u_target)
    guards.require_probability(confidence, "confidence")
    trend = fit_trend(np.array(days, dtype=float), np.array(drift, dtype=float), tuple(range(1, degree + 1)))
    has_limits = lower is not None or upper is not None

    ends: dict[str, float | None] = {}
    if u_target is not None:
        ends["uncertainty"] = _uncertainty_end(trend, u_start, u_target)
    if has_limits:
        ends["tolerance"] = _tolerance_end(trend, start, u_start, (lower, upper), confidence)
    reached = [(end, cause) for cause, end in ends.items() if end is not None]
    interval, limited_by = min(reached) if reached else (None, None)

    coefficients, uncertainties = zip(*(trend.coefficient(power) for power in trend.powers), strict=True)
    return DriftInterval(
        interval_days=interval,
        limited_by=limited_by,
        confidence=confidence if has_limits else None,
        calibrations=len(days),
        coefficients=coefficients,
        coefficient_uncertainties=uncertainties,
        residual_sd=measured(trend.residual_sd),
        dof=trend.dof,
        statement=_statement(len(days), interval, limited_by, confidence),
        notes=extrapolation_notes(interval, min(days), max(days)),
    )


def _check_history(days: Sequence[float], drift: Sequence[float], degree: int) -> None:
    if not 1 <= degree <= GREATEST_DEGREE:
        raise InputError(f"The degree must be from 1 to {GREATEST_DEGREE}.", field="degree")
    if len(days) != len(drift):
        raise InputError("The lists days and drift must be equally long.", field="drift")
    for index, elapsed in enumerate(days):
        guards.require_days(elapsed, f"days.{index}")
    guards.require_finite(drift, "drift")
    if len(days) <= degree:
        message = f"A drift curve of degree {degree} needs at least {degree + 1} calibrations."
        raise EvidenceError(message, field="days")
    if len(set(days)) < degree:
        message = f"A drift curve of degree {degree} needs at least {degree} different times."
        raise EvidenceError(message, field="days")


def _check_goal(
    start: float, u_start: float, lower: float | None, upper: float | None, u_target: float | None
) -> None:
    guards.require_finite([start], "start")
    guards.require_uncertainty(u_start, "u_start")
    guards.require_ordered(lower, upper)
    if u_target is not None:
        guards.require_uncertainty(u_target, "u_target")
    elif lower is None and upper is None:
        raise InputError("Give a limit (lower, upper) or an uncertainty target (u_target).", field="u_target")


def _uncertainty_end(trend: Trend, u_start: float, u_target: float) -> float | None:
    def margin(days: Floats) -> Floats:
        return np.asarray(u_target - np.hypot(u_start, trend.uncertainty(days)))

    at_start = float(np.hypot(u_start, trend.residual_sd))
    if at_start >= u_target:
        message = (
            f"The uncertainty is {at_start:.3g} on the day of calibration, so no interval meets the target."
        )
        raise NoIntervalError(message, field="u_target")
    return first_crossing(margin, 0.0, HORIZON * trend.scale)


def _tolerance_end(
    trend: Trend, start: float, u_start: float, limits: tuple[float | None, float | None], confidence: float
) -> float | None:
    quantile = trend.quantile(confidence, two_sided=None not in limits)

    def margin(days: Floats) -> Floats:
        half_width = quantile * np.hypot(u_start, trend.uncertainty(days))
        return margin_to_limits(start + trend.value(days), half_width, *limits)

    if margin(np.zeros(1))[0] <= 0:
        message = (
            f"The {percent(confidence)} prediction band reaches a limit on the day of calibration, "
            "so no interval keeps it inside."
        )
        raise NoIntervalError(message, field="start")
    return first_crossing(margin, 0.0, HORIZON * trend.scale)


def _statement(calibrations: int, interval: float | None, limited_by: str | None, confidence: float) -> str:
    basis = f"By the drift in {counted(calibrations, 'calibration')},"
    if interval is None:
        return f"{basis} nothing ends the interval within {HORIZON} times the longest time observed."
    if limited_by == "uncertainty":
        return f"{basis} the uncertainty reaches its target after {in_days(interval)}."
    return f"{basis} the {percent(confidence)} prediction band touches a limit after {in_days(interval)}."
