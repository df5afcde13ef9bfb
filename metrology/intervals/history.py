"""As-found history, in the form that interval reviews and what-ifs take it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from metrology.errors import in_field
from metrology.intervals import guards
from metrology.intervals.reliability import PassCounts, ReliabilityCurve, best_curve, fit_curve
from metrology.intervals.reliability_models import MODELS
from metrology.intervals.s2 import FEW_FAILURES

MIN_FOR_CURVE = 30
# Times closer together than this ratio cannot show the shape of a curve.
MIN_TIME_RATIO = 1.5
_CONTRADICTING_SCORE = 2.58


@dataclass(frozen=True, kw_only=True)
class PointChange:
    """One point's error as last left and as now found, with limits on the error and its uncertainty."""

    point: str
    as_left: float
    as_found: float
    lower: float | None
    upper: float | None
    u: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Observation:
    """One as-found check, `days` after the instrument was last calibrated."""

    days: float
    in_tolerance: bool
    changes: tuple[PointChange, ...] = ()


def usable(observations: Sequence[Observation]) -> list[Observation]:
    """Leave out checks less than a day after the previous one: they say nothing about time."""
    for index, observation in enumerate(observations):
        with in_field("observations", index):
            _check(observation)
    return [observation for observation in observations if observation.days >= 1]


def usual_times(observations: Sequence[Observation]) -> tuple[float, float]:
    """The shortest and longest elapsed times, without the tenth at each end."""
    times = sorted(observation.days for observation in observations)
    tenth = len(times) // 10
    return times[tenth], times[-1 - tenth]


def still_valid(observations: Sequence[Observation]) -> tuple[Sequence[Observation], list[ReliabilityCurve]]:
    """The history that describes the fleet as it is now, and its curves.

    Fleets age. While the latest quarter of the checks contradicts the fit, the older half is dropped.
    """
    curves = _supported_curves(observations)
    latest = observations[-(len(observations) // 4) :]
    if curves and len(observations) >= 4 * MIN_FOR_CURVE and _contradicts(latest, best_curve(curves)):
        return still_valid(observations[len(observations) // 2 :])
    return observations, curves


def _contradicts(observations: Sequence[Observation], curve: ReliabilityCurve) -> bool:
    """Whether the number of passes differs from the curve's at the 1 % level."""
    totals = Counter(round(observation.days) for observation in observations)
    chances = [(count, curve.reliability(days)) for days, count in totals.items()]
    expected = sum(count * chance for count, chance in chances)
    sd = math.sqrt(sum(count * chance * (1 - chance) for count, chance in chances))
    passed = sum(observation.in_tolerance for observation in observations)
    return abs(passed - expected) - 0.5 > _CONTRADICTING_SCORE * sd


def _supported_curves(observations: Sequence[Observation]) -> list[ReliabilityCurve]:
    """The reliability curves that this history can carry: none, the exponential, or all five."""
    passed = sum(observation.in_tolerance for observation in observations)
    if len(observations) < MIN_FOR_CURVE or min(passed, len(observations) - passed) < FEW_FAILURES:
        return []
    totals = Counter(round(observation.days) for observation in observations)
    passes = Counter(round(observation.days) for observation in observations if observation.in_tolerance)
    counts = PassCounts.gather(list(totals), list(totals.values()), [passes[days] for days in totals])
    shortest, longest = usual_times(observations)
    parameters = 2 if longest >= MIN_TIME_RATIO * shortest else 1
    return [fit_curve(model, counts) for model in MODELS.values() if model.parameter_count <= parameters]


def _check(observation: Observation) -> None:
    if not 0 <= observation.days < 1:
        guards.require_days(observation.days, "days")
    for change in observation.changes:
        guards.require_finite([change.as_left, change.as_found], "changes")
        guards.require_ordered(change.lower, change.upper)
        guards.require_uncertainty(change.u, "u")
