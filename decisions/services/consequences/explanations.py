"""A decision in one plain sentence, made of coded parts."""

from collections.abc import Sequence

from decisions.services.consequences.actions import Case, Judgement, too_uncertain, why_values_stay
from metrology.findings import Finding, finding
from metrology.verdicts import FAILED, Verdict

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
    if len(others) > 1:
        return finding("invalid.more_reasons", tag=tag, reason=first, more=len(others))
    return finding("invalid.two_reasons" if others else "invalid", tag=tag, reason=first)


def result_of(judgement: Judgement) -> Finding:
    """What the check showed, as a clause about the instrument."""
    count, rule = len(judgement.results), judgement.evidence.rule.name
    if judgement.verdict == Verdict.PASS:
        return finding("result.passed_one" if count == 1 else "result.passed_all", count=count, rule=rule)
    worst = [pair for pair in judgement.pairs if pair[1].verdict == judgement.verdict]
    point, result = min(worst, key=lambda pair: pair[1].conformance_probability or 0)
    wording = "point.guard_band" if result.in_tolerance else "point.outside"
    where = finding(wording, point=point.device.describe(), error=float(result.error), unit=point.device.unit)
    if len(worst) > 1:
        where = finding("point.worst", failed=len(worst), count=count, point=where)
    return finding(f"result.{judgement.verdict}", rule=rule, where=where)


def _outcome(judgement: Judgement, blockers: Sequence[Finding], needs_signature: bool) -> Finding:
    case, evidence = judgement.case, judgement.evidence
    if case is Case.INTERMEDIATE and judgement.verdict in FAILED:
        return finding("outcome.intermediate_failed")
    if case is Case.LOW_TUR:
        return _low_tur(judgement)
    is_measure = evidence.check.instrument.model.is_material_measure
    if case is Case.REVIEW and is_measure and (why := why_values_stay(evidence, judgement.results)):
        return finding("outcome.review_values", why=why)
    if case in _OUTCOMES:
        return finding(_OUTCOMES[case])
    updated = case is Case.NEW_VALUES
    if blockers:
        return finding("outcome.updated_but_blocked" if updated else "outcome.blocked", blockers=blockers)
    released = finding("outcome.updated_and_released" if updated else "outcome.released")
    return finding("outcome.once_signed", outcome=released) if needs_signature else released


def _low_tur(judgement: Judgement) -> Finding:
    rule = judgement.evidence.rule
    weak = [
        (getattr(result, rule.tur_definition) or 0, one)
        for one, result in judgement.pairs
        if too_uncertain(result)
    ]
    tur, point = min(weak, key=lambda pair: pair[0])
    wording = "outcome.low_tur" if judgement.verdict == Verdict.PASS else "outcome.low_tur_failed"
    return finding(wording, tur=tur, point=point.device.describe(), remedy=finding("remedy.better_standard"))
