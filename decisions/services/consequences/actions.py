"""The consequence table: from a check's results to its verdict and action. Nothing here writes."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from calibration.models import Status
from decisions.models import Action, Check
from decisions.services.consequences.assigning import why_values_stay
from decisions.services.evidence.gathering import Evidence
from decisions.services.evidence.points import PreparedPoint
from metrology.deciding import PointResult, decide_points
from metrology.inspections import Inspection
from metrology.verdicts import FAILED, PASSED, Verdict, worst_verdict

_BEYOND_DOUBT = 0.05


class Case(Enum):
    """The rows of the table, in the order they are tried."""

    INVALID = auto()
    RETIRED = auto()
    HISTORY = auto()
    INTERMEDIATE = auto()
    LOW_TUR = auto()
    DEVIATIONS = auto()
    NEW_VALUES = auto()
    PASS = auto()
    CONDITIONAL_PASS = auto()
    ADJUST = auto()
    REVIEW = auto()


_ACTIONS = {
    Case.LOW_TUR: Action.REPEAT_CHECK,
    Case.DEVIATIONS: Action.REVIEW,
    Case.NEW_VALUES: Action.UPDATE_DIAGRAM,
    Case.PASS: Action.RETURN_TO_SERVICE,
    Case.CONDITIONAL_PASS: Action.REVIEW,
    Case.ADJUST: Action.ADJUST,
    Case.REVIEW: Action.REVIEW,
}


@dataclass(frozen=True)
class Judgement:
    evidence: Evidence
    results: list[PointResult]
    """Empty for an invalid check."""
    verdict: str
    case: Case

    @property
    def action(self) -> str:
        return _ACTIONS.get(self.case, Action.NONE)

    @property
    def pairs(self) -> list[tuple[PreparedPoint, PointResult]]:
        return list(zip(self.evidence.points, self.results, strict=False))

    @property
    def failed_points(self) -> list[PreparedPoint]:
        """Those that failed, and those outside limits that the rule or the point itself set aside."""
        outside = {id(point) for point in self.evidence.departures.outside}
        return [point for point, result in self.pairs if is_failure(result) or id(point) in outside]

    @property
    def standing_inspections(self) -> list[Inspection]:
        """Those that failed in a present check that is invalid. They rest on no standard, so they count."""
        check = self.evidence.check
        if self.case is not Case.INVALID or check.instrument.status == Status.RETIRED or _is_past(check):
            return []
        return [one for one in self.evidence.inspections if one.verdict == Verdict.FAIL]

    @property
    def found_failure(self) -> bool:
        return self.verdict in FAILED or bool(self.failed_points)


def judge(evidence: Evidence) -> Judgement:
    if evidence.reasons:
        return Judgement(evidence, [], Verdict.INVALID, Case.INVALID)
    results = decide_points([one.point for one in evidence.points], evidence.rule.as_rule())
    verdict = worst_verdict([*(result.verdict for result in results), *evidence.other_verdicts])
    return Judgement(evidence, results, verdict, _case(evidence, results, verdict))


def is_failure(result: PointResult) -> bool:
    """Whether a point failed. Under a rule that does not judge, it did if it is outside its limits."""
    return result.verdict in FAILED or (result.verdict == Verdict.NOT_JUDGED and not result.in_tolerance)


def too_uncertain(result: PointResult) -> bool:
    """Whether the TUR is below the least, and not made up for by passing narrowed acceptance limits."""
    made_up = result.verdict == Verdict.PASS and result.narrowed and (result.tur or 0) >= 1
    return result.refused or not (result.tur_adequate or made_up)


def _case(evidence: Evidence, results: list[PointResult], verdict: str) -> Case:
    check, instrument = evidence.check, evidence.check.instrument
    if instrument.status == Status.RETIRED:
        return Case.RETIRED
    if _is_past(check):
        return Case.HISTORY
    if check.intermediate:
        return Case.INTERMEDIATE
    beyond_doubt = Verdict.FAIL in evidence.other_verdicts or any(map(_failed_beyond_doubt, results))
    beyond_doubt = beyond_doubt or _failed_own_test(evidence, results)
    if any(map(too_uncertain, results)) and not (beyond_doubt or evidence.departures.outside):
        return Case.LOW_TUR
    if verdict == Verdict.NOT_JUDGED and any(map(is_failure, results)):
        return Case.REVIEW
    if evidence.departures.deviations and verdict not in FAILED:
        return Case.DEVIATIONS
    if instrument.model.is_material_measure and not why_values_stay(evidence, results):
        return Case.NEW_VALUES
    if verdict in PASSED:
        return Case.PASS
    if verdict == Verdict.CONDITIONAL_PASS:
        return Case.CONDITIONAL_PASS
    return Case.ADJUST if instrument.model.adjustable and check.phase == Check.Phase.AS_FOUND else Case.REVIEW


def _is_past(check: Check) -> bool:
    latest = check.instrument.last_result_at
    return check.historic or (latest is not None and check.performed_at < latest)


def _failed_own_test(evidence: Evidence, results: list[PointResult]) -> bool:
    """Whether a balance's scatter or eccentricity alone is over its tolerance. No weight would help."""
    tests = evidence.figures["given"].get("tests", ()) if evidence.figures else ()
    found = ((one.value, results[one.points[0] - 1]) for one in evidence.criteria if one.label in tests)
    return any(
        2 * Fraction(value) > Fraction(at.upper) - Fraction(at.lower)
        for value, at in found
        if value and at.lower and at.upper and at.verdict in FAILED
    )


def _failed_beyond_doubt(result: PointResult) -> bool:
    unlikely = result.conformance_probability is not None and result.conformance_probability < _BEYOND_DOUBT
    return result.verdict in FAILED and (unlikely or (not result.in_tolerance and result.tur_adequate))
