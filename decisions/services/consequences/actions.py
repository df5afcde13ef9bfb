"""The consequence table: from a check's results to its verdict and action. Nothing here writes."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from calibration.models import Status
from decisions.models import Action, Check
from decisions.services.evidence.gathering import Evidence
from decisions.services.evidence.points import PreparedPoint
from metrology.deciding import PointResult, decide_points
from metrology.findings import Finding, finding
from metrology.verdicts import FAILED, Verdict, worst_verdict

_BEYOND_DOUBT = 0.05


class Case(Enum):
    """The rows of the table, in the order they are tried."""

    INVALID = auto()
    RETIRED = auto()
    HISTORY = auto()
    INTERMEDIATE = auto()
    LOW_TUR = auto()
    NEW_VALUES = auto()
    PASS = auto()
    CONDITIONAL_PASS = auto()
    ADJUST = auto()
    REVIEW = auto()


_ACTIONS = {
    Case.LOW_TUR: Action.REPEAT_CHECK,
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


def judge(evidence: Evidence) -> Judgement:
    if evidence.reasons:
        return Judgement(evidence, [], Verdict.INVALID, Case.INVALID)
    results = decide_points([one.point for one in evidence.points], evidence.rule.as_rule())
    verdict = worst_verdict(result.verdict for result in results)
    return Judgement(evidence, results, verdict, _case(evidence, results, verdict))


def too_uncertain(result: PointResult) -> bool:
    """Whether the TUR is below the least, and not made up for by passing narrowed acceptance limits."""
    made_up = result.verdict == Verdict.PASS and result.narrowed and (result.tur or 0) >= 1
    return result.refused or not (result.tur_adequate or made_up)


def why_values_stay(evidence: Evidence, results: list[PointResult]) -> Finding | None:
    """Why a material measure's values may not be updated without a manager. None if they may."""
    if not evidence.traceable:
        return finding("values_stay.untraceable")
    if not all(result.tur_adequate and not result.refused for result in results):
        return finding("values_stay.low_tur")
    if evidence.check.instrument.model.accuracy_class and not all(one.in_tolerance for one in results):
        return finding("values_stay.class_limit")
    if any(_moved_far(point) for point in evidence.points):
        return finding("values_stay.moved_far")
    return None


def _case(evidence: Evidence, results: list[PointResult], verdict: str) -> Case:
    check, instrument = evidence.check, evidence.check.instrument
    if instrument.status == Status.RETIRED:
        return Case.RETIRED
    if check.historic or (instrument.last_result_at and check.performed_at < instrument.last_result_at):
        return Case.HISTORY
    if check.intermediate:
        return Case.INTERMEDIATE
    if any(map(too_uncertain, results)) and not any(map(_failed_beyond_doubt, results)):
        return Case.LOW_TUR
    if instrument.model.is_material_measure and not why_values_stay(evidence, results):
        return Case.NEW_VALUES
    if verdict == Verdict.PASS:
        return Case.PASS
    if verdict == Verdict.CONDITIONAL_PASS:
        return Case.CONDITIONAL_PASS
    return Case.ADJUST if instrument.model.adjustable and check.phase == Check.Phase.AS_FOUND else Case.REVIEW


def _failed_beyond_doubt(result: PointResult) -> bool:
    unlikely = result.conformance_probability is not None and result.conformance_probability < _BEYOND_DOUBT
    return result.verdict in FAILED and (unlikely or (not result.in_tolerance and result.tur_adequate))


def _moved_far(prepared: PreparedPoint) -> bool:
    point = prepared.point
    moved = point.mean_reading - point.nominal - (prepared.device.correction or 0)
    if point.lower is None or point.upper is None:
        limit = point.upper if point.lower is None else point.lower
        return limit is not None and abs(moved) > 2 * abs(limit - point.nominal)
    return abs(moved) > Fraction(point.upper - point.lower)
