"""The drift method applied to every point of a history, for an interval review."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from metrology.intervals.drift import DriftInterval, NoIntervalError, drift_interval
from metrology.intervals.history import Observation, PointChange

MIN_CHANGES = 4
_LENGTHENING_STEPS = 8

Series = Sequence[tuple[float, PointChange]]


@dataclass(frozen=True)
class PointFinding:
    point: str
    days: float
    analysis: DriftInterval


@dataclass(frozen=True)
class DriftFindings:
    """What the drift method finds over all points.

    `shortest` is the point that ends the interval first. With any `obstacles` it must not grow.
    """

    shortest: PointFinding | None
    obstacles: tuple[str, ...]
    every_point_analysed: bool


def analyse_points(
    observations: Sequence[Observation],
    *,
    target: float,
    current_days: float,
    longest_days: float,
    starts: Mapping[str, float],
) -> DriftFindings:
    """Apply the drift method to each point.

    The points that count are those of the latest check with any, since a procedure may have changed.
    """
    series: dict[str, list[tuple[float, PointChange]]] = defaultdict(list)
    latest: dict[str, PointChange] = {}
    for observation in observations:
        latest = {change.point: change for change in observation.changes} or latest
        for change in observation.changes:
            series[change.point].append((observation.days, change))
    limited = [point for point, change in latest.items() if (change.lower, change.upper) != (None, None)]

    findings, obstacles = [], []
    for point in limited:
        if len(series[point]) < MIN_CHANGES:
            continue
        try:
            findings.append(_finding(series[point], starts.get(point), target, current_days, longest_days))
        except NoIntervalError as error:
            obstacles.append(f"{point}: {error.message}")
    shortest = min(findings, key=lambda finding: finding.days, default=None)
    return DriftFindings(shortest, tuple(obstacles), len(findings) == len(limited))


def _finding(
    series: Series, start: float | None, target: float, current_days: float, longest_days: float
) -> PointFinding:
    """The interval that one point's drift allows.

    The method holds scatter constant, so a longer interval must also hold if scatter grows with time.
    """
    point = series[-1][1].point
    analysis = _analyse(series, start, target, 0.0)
    days = analysis.interval_days or math.inf
    if days <= current_days:
        return PointFinding(point, days, analysis)
    usual_days = statistics.fmean(elapsed for elapsed, _ in series)
    for candidate in np.linspace(min(days, longest_days), current_days, _LENGTHENING_STEPS, endpoint=False):
        growth = float(analysis.residual_sd) * math.sqrt(max(0.0, (candidate / usual_days) ** 2 - 1))
        try:
            if (_analyse(series, start, target, growth).interval_days or math.inf) >= candidate:
                return PointFinding(point, float(candidate), analysis)
        except NoIntervalError:
            continue
    return PointFinding(point, current_days, analysis)


def _analyse(series: Series, start: float | None, target: float, added_scatter: float) -> DriftInterval:
    """Apply the drift method to one series.

    Without a known start, the instrument starts anywhere that such instruments have been left.
    """
    latest = series[-1][1]
    left = np.array([change.as_left for _, change in series])
    spread = float(left.std(ddof=1)) if start is None else 0.0
    return drift_interval(
        days=[elapsed for elapsed, _ in series],
        drift=[change.as_found - change.as_left for _, change in series],
        start=float(left.mean()) if start is None else start,
        u_start=math.hypot(latest.u, spread, added_scatter),
        lower=latest.lower,
        upper=latest.upper,
        confidence=target,
    )
