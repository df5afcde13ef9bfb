"""Method S2 of NCSLI RP-1: the interval at which fitted reliability falls to the target."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from metrology.errors import InputError
from metrology.intervals.a3 import GREATEST_FACTOR
from metrology.intervals.guards import HORIZON, EvidenceError, require_probability
from metrology.intervals.reliability import PassCounts, ReliabilityCurve, best_curve, fit_curve
from metrology.intervals.reliability_models import MODELS, ReliabilityModel
from metrology.intervals.results import Result
from metrology.intervals.wording import counted, extrapolation_notes, in_days, percent

FEW_FAILURES = 5
_EARLIEST_SHARE = 1e-3


@dataclass(frozen=True, kw_only=True)
class ModelFit(Result):
    model: str
    parameters: dict[str, float | None]
    log_likelihood: float
    aic: float
    interval_days: float | None


@dataclass(frozen=True, kw_only=True)
class ReliabilityInterval(Result):
    """The result of method S2.

    With `bound`, nothing failed, and the interval is one that holds with at least `confidence`.
    """

    method: str = "s2"
    interval_days: float | None
    model: str
    bound: bool = False
    confidence: float | None = None
    calibrations: int
    passes: int
    fits: tuple[ModelFit, ...] = ()
    statement: str
    notes: tuple[str, ...] = ()


def s2_interval(
    *,
    days: Sequence[float],
    calibrations: Sequence[int],
    passes: Sequence[int],
    target: float,
    model: str | None = None,
    confidence: float = 0.9,
) -> ReliabilityInterval:
    """Find the interval by method S2.

    Fit the named model, or all of them and choose by AIC. `confidence` serves only the bound.
    """
    require_probability(target, "target")
    require_probability(confidence, "confidence")
    if model is not None and model not in MODELS:
        raise InputError(f"Unknown model {model!r}. Choose from: {', '.join(MODELS)}.", field="model")
    counts = PassCounts.gather(days, calibrations, passes)
    if counts.total < 2:
        raise EvidenceError("A reliability curve needs at least 2 calibrations.", field="calibrations")
    if counts.passed == 0:
        message = "Every calibration failed, so the data show only that the interval must be shorter."
        raise EvidenceError(message, field="passes")
    if counts.passed == counts.total:
        return _bound(counts, target, confidence)
    return summarise_curves([fit_curve(each, counts) for each in _candidates(model, counts)], target)


def summarise_curves(curves: Sequence[ReliabilityCurve], target: float) -> ReliabilityInterval:
    best = best_curve(curves)
    counts = best.counts
    interval, finding = _solve(best, target)
    notes = extrapolation_notes(interval, counts.days[0], counts.days[-1])
    failures = counts.total - counts.passed
    if failures < FEW_FAILURES:
        notes += (f"The curve rests on only {counted(failures, 'failure')}.",)
    choice = f", the best of {len(curves)} by AIC," if len(curves) > 1 else ""
    return ReliabilityInterval(
        interval_days=interval,
        model=best.model.name,
        calibrations=counts.total,
        passes=counts.passed,
        fits=tuple(_model_fit(curve, target) for curve in curves),
        statement=(
            f"{counts.passed:,} of {counted(counts.total, 'calibration')} passed. "
            f"The {best.model.name.replace('_', ' ')} model{choice} {finding}."
        ),
        notes=notes,
    )


def _candidates(name: str | None, counts: PassCounts) -> list[ReliabilityModel]:
    named = MODELS.values() if name is None else [MODELS[name]]
    candidates = [model for model in named if model.parameter_count <= len(counts.days)]
    if not candidates:
        message = f"The {name} model has two parameters, so it needs at least two different times."
        raise EvidenceError(message, field="days")
    return candidates


def _solve(curve: ReliabilityCurve, target: float) -> tuple[float | None, str]:
    if curve.flat:
        return None, "shows no fall of reliability with time, so no interval follows"
    earliest = _EARLIEST_SHARE * float(curve.counts.days[0])
    latest = HORIZON * float(curve.counts.days[-1])
    days = curve.days_at(target, earliest, latest)
    if days == earliest:
        return None, f"is below {percent(target)} from the start, so no interval meets the target"
    if days == latest:
        return None, f"stays above {percent(target)} for {HORIZON} times as long as was observed"
    return days, f"falls to {percent(target)} after {in_days(days)}"


def _model_fit(curve: ReliabilityCurve, target: float) -> ModelFit:
    return ModelFit(
        model=curve.model.name,
        parameters=curve.parameters,
        log_likelihood=curve.log_likelihood,
        aic=curve.aic,
        interval_days=_solve(curve, target)[0],
    )


def _bound(counts: PassCounts, target: float, confidence: float) -> ReliabilityInterval:
    """The greatest constant failure rate that leaves a chance of 1 − confidence of seeing no failure."""
    rate = -math.log1p(-confidence) / float(counts.calibrations @ counts.days)
    longest = GREATEST_FACTOR * float(counts.days[-1])
    capped = rate * longest < -math.log(target)
    interval = longest if capped else -math.log(target) / rate
    return ReliabilityInterval(
        interval_days=interval,
        model="exponential",
        bound=True,
        confidence=confidence,
        calibrations=counts.total,
        passes=counts.passed,
        statement=(
            f"None of {counted(counts.total, 'calibration')} failed, so no curve can be fitted. "
            f"At a constant failure rate, reliability stays above {percent(target)} for at least "
            f"{in_days(interval)}, with {percent(confidence)} confidence."
        ),
        notes=("The bound is cut to twice the longest time observed.",) if capped else (),
    )
