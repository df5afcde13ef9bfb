"""A decision in one plain sentence."""

from collections.abc import Sequence

from decisions.models import Verdict
from decisions.models.decisions import FAILED
from decisions.services.consequences.actions import Case, Judgement, too_uncertain, why_values_stay
from metrology.diagrams.choice import Finding

_OUTCOMES = {
    Case.RETIRED: "it is retired, so the check only joins its history",
    Case.HISTORY: "the check only joins its history, as it is not the latest result",
    Case.INTERMEDIATE: "as an intermediate check this leaves its status and due date as they are",
    Case.CONDITIONAL_PASS: "its status and due date stay until a manager accepts it or orders an adjustment",
    Case.ADJUST: "it is out of service until it has been adjusted and checked again",
    Case.REVIEW: "it is out of service until a manager has reviewed it",
}
_VERBS: dict[str, str] = {
    Verdict.CONDITIONAL_PASS: "passed only conditionally",
    Verdict.CONDITIONAL_FAIL: "failed conditionally",
    Verdict.FAIL: "failed",
}


def explain(judgement: Judgement, blockers: Sequence[Finding], *, needs_signature: bool) -> str:
    evidence = judgement.evidence
    tag = evidence.check.instrument.tag
    if judgement.case is Case.INVALID:
        others = len(evidence.reasons) - 1
        more = f" (and {others} more {'reason' if others == 1 else 'reasons'})" if others else ""
        cause = _clause(evidence.reasons[0].message.split(". ")[0])
        return f"The check of {tag} is invalid and changes nothing, because {cause}{more}."
    return f"{tag} {finding(judgement)}; {_outcome(judgement, blockers, needs_signature)}."


def finding(judgement: Judgement) -> str:
    """What the check showed, as the rest of a sentence about the instrument."""
    count, rule = len(judgement.results), judgement.evidence.rule.name
    if judgement.verdict == Verdict.PASS:
        return f"passed at {'its one point' if count == 1 else f'all {count} points'} under rule {rule}"
    worst = [pair for pair in judgement.pairs if pair[1].verdict == judgement.verdict]
    point, result = min(worst, key=lambda pair: pair[1].conformance_probability or 0)
    error = f"an error of {float(result.error):+.6g} {point.device.unit}"
    where = "is outside the tolerance"
    if result.in_tolerance:
        where = "is within the tolerance but not the acceptance limits"
    others = f"{len(worst)} of {count} points, worst at " if len(worst) > 1 else ""
    place = f"{others}{point.device.describe()}"
    return f"{_VERBS[judgement.verdict]} under rule {rule} at {place}, where {error} {where}"


def _outcome(judgement: Judgement, blockers: Sequence[Finding], needs_signature: bool) -> str:
    case = judgement.case
    if case is Case.INTERMEDIATE and judgement.verdict in FAILED:
        return "it is out of service until a full check passes"
    if case is Case.LOW_TUR:
        return _low_tur(judgement)
    if case is Case.REVIEW and judgement.evidence.check.instrument.model.is_material_measure:
        return f"as {why_values_stay(judgement.evidence, judgement.results)}, {_OUTCOMES[case]}"
    if case in _OUTCOMES:
        return _OUTCOMES[case]
    updated = "its diagram takes the measured values" if case is Case.NEW_VALUES else ""
    if blockers:
        held = f"it is not released, because {' and '.join(_clause(blocker.message) for blocker in blockers)}"
        return f"{updated}, but {held}" if updated else held
    released = " and ".join(filter(None, (updated, "it is released for use")))
    return f"once a manager has signed, {released}" if needs_signature else released


def _low_tur(judgement: Judgement) -> str:
    rule = judgement.evidence.rule
    weak = [
        (getattr(result, rule.tur_definition) or 0, one)
        for one, result in judgement.pairs
        if too_uncertain(result)
    ]
    tur, point = min(weak, key=lambda pair: pair[0])
    status = "" if judgement.verdict == Verdict.PASS else "it is out of service and "
    return (
        f"a TUR of {tur:.3g} at {point.device.describe()} is too low to rely on, so {status}"
        "the check must be repeated with a better standard, or the instrument adjusted"
    )


def _clause(sentence: str) -> str:
    """A sentence as part of a longer one. A tag at its start keeps its capitals."""
    first, _, rest = sentence.rstrip(".").partition(" ")
    return f"{first.lower() if first in ('The', 'An', 'A', 'No') else first} {rest}"
