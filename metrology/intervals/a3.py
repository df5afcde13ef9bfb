"""Method A3 of NCSLI RP-1: test the pass rate at the present interval against the target."""

import math
from dataclasses import dataclass

from scipy.special import bdtr, bdtrc

from metrology.intervals.guards import EvidenceError, require_counts, require_days, require_probability
from metrology.intervals.results import Result
from metrology.intervals.wording import counted, in_days, percent

MIN_FACTOR = 0.5
GREATEST_FACTOR = 2.0


@dataclass(frozen=True, kw_only=True)
class IntervalTest(Result):
    """The result of method A3.

    `confidence` is RP-1's Q: how sure it is that the present interval misses the target.
    """

    method: str = "a3"
    interval_days: float
    changed: bool
    calibrations: int
    passes: int
    reliability: float
    confidence: float
    statement: str
    notes: tuple[str, ...]


def a3_interval(
    *, passes: int, calibrations: int, interval_days: float, target: float, confidence: float = 0.5
) -> IntervalTest:
    """Test the present interval by method A3.

    Change the interval only if the pass rate differs from the target with the confidence asked for.

    >>> round(a3_interval(passes=15, calibrations=20, interval_days=365, target=0.95).interval_days)
    231
    """
    require_counts(passes, calibrations)
    require_days(interval_days, "interval_days")
    require_probability(target, "target")
    require_probability(confidence, "confidence")
    if calibrations == 0:
        raise EvidenceError("There are no calibrations to test.", field="calibrations")

    reliability = passes / calibrations
    rejection = _rejection_confidence(passes, calibrations, target)
    changed = rejection > confidence
    proposed = interval_days * _factor(reliability - target, rejection) if changed else interval_days
    if changed:
        verb = "shorten" if proposed < interval_days else "lengthen"
        advice = f"differs from the target of {percent(target)} with {percent(rejection)} confidence: "
        advice += f"{verb} the interval to {in_days(proposed)}"
    else:
        advice = f"is no evidence against the target of {percent(target)}: keep {in_days(proposed)}"
    return IntervalTest(
        interval_days=proposed,
        changed=changed,
        calibrations=calibrations,
        passes=passes,
        reliability=reliability,
        confidence=rejection,
        statement=f"{passes:,} of {counted(calibrations, 'calibration')} passed, which {advice}.",
        notes=("One calibration is too little to act on.",) if calibrations == 1 else (),
    )


def _rejection_confidence(passes: int, calibrations: int, target: float) -> float:
    if passes == calibrations:
        return 1 - target**calibrations
    if passes == 0:
        return 1 - (1 - target) ** calibrations
    if passes / calibrations < target:
        tail = bdtr(passes, calibrations, target)
    else:
        tail = bdtrc(passes - 1, calibrations, target)
    return max(0.0, 1 - 2 * float(tail))


def _factor(excess: float, rejection: float) -> float:
    if excess < 0:
        return max(MIN_FACTOR, math.pow(10, excess * rejection))
    # Compared before dividing, since the confidence can be 1 to the last digit.
    if excess >= math.log10(GREATEST_FACTOR) * (1 - rejection):
        return GREATEST_FACTOR
    return math.pow(10, excess / (1 - rejection))
