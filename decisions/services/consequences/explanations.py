"""A decision in one plain sentence, made of coded parts."""

import math
from collections.abc import Sequence
from fractions import Fraction

from calibration.models import DecisionRule
from decisions.services.consequences.actions import Case, Judgement, too_uncertain
from decisions.services.consequences.assigning import why_values_stay
from decisions.services.evidence.points import PreparedPoint
from metrology.deciding import PointResult
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.points import Point
from metrology.verdicts import Verdict

_MAX_DEVIATIONS = 3
_BETTER_STANDARD = finding("remedy.better_standard")
_OUTCOMES = {
    Case.RETIRED: "outcome.retired",
    Case.HISTORY: "outcome.history",
    Case.INTERMEDIATE: "outcome.intermediate",
    Case.CONDITIONAL_PASS: "outcome.conditional_pass",
    Case.ADJUST: "outcome.adjust",
    Case.REVIEW: "outcome.review",
}


def explain(judgement: Judgement, blockers: Sequence[Finding], *, needs_signature: bool) -> Finding:
    """What the check showed, and what follows from it."""
    tag = judgement.evidence.check.instrument.tag
    if judgement.case is not Case.INVALID:
        outcome = _outcome(judgement, blockers, needs_signature)
        return finding("decided", tag=tag, result=result_of(judgement), outcome=outcome)
    first, *others = judgement.evidence.reasons
    if inspections := judgement.standing_inspections:
        return finding("invalid.inspection_failed", tag=tag, reason=first, label=inspections[0].label)
    if len(others) > 1:
        return finding("invalid.more_reasons", tag=tag, reason=first, more=len(others))
    return finding("invalid.two_reasons" if others else "invalid", tag=tag, reason=first)


def result_of(judgement: Judgement) -> Finding:
    """What the check showed, as a clause about the instrument."""
    count, rule = len(judgement.results), judgement.evidence.rule.name
    if judgement.verdict == Verdict.PASS:
        wording = {0: "result.inspected", 1: "result.passed_one"}.get(count, "result.passed_all")
        return finding(wording, count=count, rule=rule)
    if judgement.verdict == Verdict.NOT_JUDGED:
        outside = [pair for pair in judgement.pairs if not pair[1].in_tolerance]
        return (
            finding("result.not_judged_outside", where=_where(outside, count))
            if outside
            else finding("result.not_judged")
        )
    if worst := [pair for pair in judgement.pairs if pair[1].verdict == judgement.verdict]:
        return finding(f"result.{judgement.verdict}", rule=rule, where=_where(worst, count))
    for one in judgement.evidence.criteria:
        if one.verdict == Verdict.FAIL:
            wording = "result.criterion_failed" if one.value else "result.criterion_overloaded"
            return finding(
                wording,
                label=one.label,
                value=decimal_text(Fraction(f"{float(one.value or 0):.4g}")),
                unit=one.unit,
            )
    label = next(one.label for one in judgement.evidence.inspections if one.verdict == Verdict.FAIL)
    return finding("result.inspection_failed", label=label)


def _where(worst: Sequence[tuple[PreparedPoint, PointResult]], count: int) -> Finding:
    point, result = min(worst, key=lambda pair: pair[1].conformance_probability or 0)
    if result.error is None:
        where = finding("point.overload", point=point.device.describe())
    else:
        wording = "point.guard_band" if result.in_tolerance else "point.outside"
        error, unit = result.error, point.device.unit
        if (output := point.context.get("output")) and point.point.judge == "mean":
            error, unit = output["error"], output["unit"]
        where = finding(wording, point=point.device.describe(), error=error, unit=unit)
    return finding("point.worst", failed=len(worst), count=count, point=where) if len(worst) > 1 else where


def _outcome(judgement: Judgement, blockers: Sequence[Finding], needs_signature: bool) -> Finding:
    case, evidence = judgement.case, judgement.evidence
    if case is Case.INTERMEDIATE and judgement.found_failure:
        return finding("outcome.intermediate_failed")
    if case is Case.LOW_TUR:
        return _low_tur(judgement)
    if case is Case.DEVIATIONS:
        wording = "outcome.deviations_outside" if judgement.found_failure else "outcome.deviations"
        return finding(wording, deviations=evidence.departures.deviations[:_MAX_DEVIATIONS])
    is_measure = evidence.check.instrument.model.is_material_measure
    if case is Case.REVIEW and is_measure and (why := why_values_stay(evidence, judgement.results)):
        return finding("outcome.review_values", why=why)
    if case in _OUTCOMES:
        return finding(_OUTCOMES[case])
    updated = case is Case.NEW_VALUES
    if blockers:
        return finding("outcome.updated_but_blocked" if updated else "outcome.blocked", blockers=blockers)
    released = finding("outcome.updated_and_released" if updated else "outcome.released")
    if not evidence.traceable:
        released = finding("outcome.untraceable", outcome=released)
    return finding("outcome.once_signed", outcome=released) if needs_signature else released


def _low_tur(judgement: Judgement) -> Finding:
    rule = judgement.evidence.rule
    weak = [(point, result) for point, result in judgement.pairs if too_uncertain(result)]
    point, result = min(weak, key=lambda pair: getattr(pair[1], rule.tur_definition) or 0)
    tur = getattr(result, rule.tur_definition) or 0
    wording = "outcome.low_tur" if judgement.verdict == Verdict.PASS else "outcome.low_tur_failed"
    remedy = _remedy(point.point, rule) if rule.tur_definition == "tur" else _BETTER_STANDARD
    return finding(wording, tur=tur, point=point.device.describe(), remedy=remedy)


def _remedy(point: Point, rule: DecisionRule) -> Finding:
    """What would raise the TUR, by the line of the budget that keeps it down."""
    allowed = float(point.tolerance_width) / 4 / (rule.least_tur or 1)
    if point.capability and float(point.capability) / 2 > allowed:
        return finding("remedy.capability")
    lines = {line.name.casefold(): line.u for line in point.contributions()}
    scatter, resolution = lines.pop("repeatability", 0.0), lines.pop("resolution", 0.0)
    others = math.hypot(*lines.values())
    if resolution > allowed and resolution > others:
        return finding("remedy.resolution")
    # Few readings widen the coverage factor too, so the scatter can be the cause without being the largest.
    if scatter and (math.hypot(others, resolution) <= allowed or scatter > max(others, resolution)):
        return finding("remedy.more_readings", count=len(point.readings))
    return finding("remedy.resolution") if resolution > others else _BETTER_STANDARD
