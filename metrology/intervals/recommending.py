"""Choose among A3, S2 and drift for one history, and say why."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from metrology.errors import InputError
from metrology.intervals import guards
from metrology.intervals.a3 import GREATEST_FACTOR, MIN_FACTOR, IntervalTest, a3_interval
from metrology.intervals.drift import DriftInterval
from metrology.intervals.history import Observation, still_valid, usable, usual_times
from metrology.intervals.point_drift import DriftFindings, analyse_points
from metrology.intervals.reliability import ReliabilityCurve, best_curve
from metrology.intervals.results import Result
from metrology.intervals.s2 import ReliabilityInterval, summarise_curves
from metrology.intervals.wording import counted, in_days, percent

MIN_OBSERVATIONS = 3
# A3 tests one interval, so it counts only checks made within this share of it.
NEAR_SHARE = 0.25
SMALLEST_CHANGE = 0.05
DEFAULT_BOUNDS = (30, 1826)

Analysis = IntervalTest | ReliabilityInterval | DriftInterval


@dataclass(frozen=True, kw_only=True)
class Recommendation(Result):
    """A recommended interval, with its reasons.

    `outcome` is "shorten", "lengthen", "keep", or "too_little_evidence" with no method or interval.

    `confidence` is how sure it is that the present interval misses the target (A3 and S2), or the
    level of the prediction band (drift). `evidence` holds the analysis that was followed.
    """

    outcome: str
    method: str | None = None
    interval_days: int | None = None
    current_days: float
    target: float
    confidence: float | None = None
    calibrations: int
    passes: int
    evidence: Analysis | None = None
    statement: str
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Review:
    history: Sequence[Observation]
    current_days: float
    target: float
    confidence: float

    @property
    def reach(self) -> tuple[float, float]:
        """The shortest and longest interval that the history supports.

        From half to twice the times observed, so that accepting twice on one history cannot run away.
        """
        shortest, longest = usual_times(self.history)
        current = self.current_days
        return (
            min(current, MIN_FACTOR * shortest),
            max(current, GREATEST_FACTOR * min(current, longest)),
        )


@dataclass(frozen=True)
class _Proposal:
    days: float
    confidence: float
    analysis: Analysis
    reason: str


def recommend_interval(
    observations: Sequence[Observation],
    current_days: float,
    target: float = 0.85,
    confidence: float = 0.9,
    bounds: tuple[float, float] = DEFAULT_BOUNDS,
    *,
    starts: Mapping[str, float] | None = None,
) -> Recommendation:
    """Recommend an interval in whole days from as-found history, oldest first.

    For a single instrument, `starts` gives each point's error as it was last left.
    """
    _check_settings(current_days, target, confidence, bounds)
    guards.require_finite((starts or {}).values(), "starts")
    timed = usable(observations)
    history, curves = still_valid(timed)
    review = _Review(history, current_days, target, confidence)
    notes: list[str] = []
    if skipped := len(observations) - len(timed):
        notes.append(f"Left out {counted(skipped, 'check')} made within a day of the previous calibration.")
    if outdated := len(timed) - len(history):
        notes.append(f"Left out the oldest {outdated:,} checks, since the latest ones contradict them.")

    proposal = None
    if len(review.history) >= MIN_OBSERVATIONS:
        proposal = _by_curve(review, curves, notes) or _by_test_or_drift(review, starts or {}, notes)
    if proposal is None:
        return _too_little(review, notes)

    days = _limited(proposal.days, review, bounds, notes)
    outcome = "keep" if days == round(current_days) else "shorten" if days < current_days else "lengthen"
    change = "at" if outcome == "keep" else f"from {in_days(current_days)} to"
    return Recommendation(
        outcome=outcome,
        method=proposal.analysis.method,
        interval_days=days,
        current_days=current_days,
        target=target,
        confidence=proposal.confidence,
        calibrations=len(review.history),
        passes=_passes(review.history),
        evidence=proposal.analysis,
        statement=f"{outcome.capitalize()} the interval {change} {in_days(days)}. {proposal.reason}",
        notes=(*notes, *proposal.analysis.notes),
    )


def _check_settings(
    current_days: float, target: float, confidence: float, bounds: tuple[float, float]
) -> None:
    guards.require_days(current_days, "current_days")
    guards.require_probability(target, "target")
    guards.require_probability(confidence, "confidence")
    for bound in bounds:
        guards.require_days(bound, "bounds")
    if math.ceil(bounds[0]) > math.floor(bounds[1]):
        raise InputError(
            "The bounds must be a shortest and a longest interval, in that order.", field="bounds"
        )


def _passes(history: Sequence[Observation]) -> int:
    return sum(observation.in_tolerance for observation in history)


def _by_curve(review: _Review, curves: Sequence[ReliabilityCurve], notes: list[str]) -> _Proposal | None:
    if not curves:
        return None
    curve = best_curve(curves)
    analysis = summarise_curves(curves, review.target)
    shortest, _ = review.reach
    if curve.flat or (analysis.interval_days is None and curve.reliability(shortest) < review.target):
        notes.append(f"{analysis.statement} Look for a cause of failure other than time.")
        return None
    sureness = curve.confidence_of_missing(review.target, review.current_days)
    reason = f"There are enough failures to fit reliability against time (S2). {analysis.statement} "
    reason += f"That the present interval misses the target has {percent(sureness)} confidence"
    if sureness <= review.confidence:
        reason += f", short of the {percent(review.confidence)} asked for."
        return _Proposal(review.current_days, sureness, analysis, reason)
    return _Proposal(analysis.interval_days or math.inf, sureness, analysis, f"{reason}.")


def _by_test_or_drift(review: _Review, starts: Mapping[str, float], notes: list[str]) -> _Proposal | None:
    """Recommend by method A3 or by drift.

    Measured drift says more than a few passes do, but never overrules failures that were seen.
    """
    findings = analyse_points(
        review.history,
        target=review.target,
        current_days=review.current_days,
        longest_days=review.reach[1],
        starts=starts,
    )
    notes.extend(findings.obstacles)
    test, drift = _by_test(review), _by_drift(review, findings)
    if test and test.days < review.current_days:
        return drift if drift and drift.days < test.days else test
    if drift:
        return drift
    if test and test.days > review.current_days and (findings.obstacles or findings.shortest):
        reason = "The pass rate alone would lengthen it (A3), but the measured drift does not support that."
        return _Proposal(review.current_days, test.confidence, test.analysis, reason)
    return test


def _by_test(review: _Review) -> _Proposal | None:
    """Recommend by method A3.

    The interval tested is the time really elapsed, so that one history cannot be applied twice.
    """
    current = review.current_days
    near = [each for each in review.history if abs(each.days - current) <= NEAR_SHARE * current]
    if len(near) < MIN_OBSERVATIONS:
        return None
    test = a3_interval(
        passes=_passes(near),
        calibrations=len(near),
        interval_days=statistics.fmean(each.days for each in near),
        target=review.target,
        confidence=review.confidence,
    )
    if not test.changed and test.passes == test.calibrations:
        return None  # Too few passes to lengthen it prove nothing about keeping it either.
    reason = f"No curve can be fitted, so checks near the present interval were tested (A3). {test.statement}"
    toward_target = min if test.reliability < review.target else max
    days = toward_target(current, test.interval_days) if test.changed else current
    return _Proposal(days, test.confidence, test, reason)


def _by_drift(review: _Review, findings: DriftFindings) -> _Proposal | None:
    finding = findings.shortest
    if finding is None:
        return None
    meets_target = _passes(review.history) >= review.target * len(review.history)
    if finding.days >= review.current_days and not (findings.every_point_analysed and meets_target):
        return None
    reason = f"No curve can be fitted, so the measured drift was used; {finding.point} limits the interval. "
    reason += finding.analysis.statement
    if finding.days != finding.analysis.interval_days:
        reason += " Lengthening is limited to twice the time observed, and allows for scatter that grows."
    return _Proposal(finding.days, review.target, finding.analysis, reason)


def _limited(days: float, review: _Review, bounds: tuple[float, float], notes: list[str]) -> int:
    shortest, longest = review.reach
    if not shortest <= days <= longest:
        days = min(max(days, shortest), longest)
        notes.append("One review goes no further than half or twice the time observed.")
    if abs(days - review.current_days) < SMALLEST_CHANGE * review.current_days:
        if days != review.current_days:
            notes.append(f"A change of less than {percent(SMALLEST_CHANGE)} is not proposed.")
        days = round(review.current_days)
    least, greatest = math.ceil(bounds[0]), math.floor(bounds[1])
    if not least <= days <= greatest:
        notes.append(f"The lab's bounds of {least:,} to {greatest:,} days limit the interval.")
    return math.floor(min(max(days, least), greatest))


def _too_little(review: _Review, notes: list[str]) -> Recommendation:
    total, passes = len(review.history), _passes(review.history)
    needed = math.floor(math.log1p(-review.confidence) / math.log(review.target)) + 1
    return Recommendation(
        outcome="too_little_evidence",
        current_days=review.current_days,
        target=review.target,
        calibrations=total,
        passes=passes,
        statement=(
            f"There is too little evidence to change the interval: {passes:,} of "
            f"{counted(total, 'as-found check')} in tolerance. Lengthening it on passes alone takes "
            f"{max(needed, MIN_OBSERVATIONS):,} near the present interval without a failure."
        ),
        notes=tuple(notes),
    )
