"""Whether a material measure takes its measured values without a manager."""

from collections.abc import Sequence

from decisions.models import Action, Decision
from decisions.services.evidence.gathering import Evidence
from decisions.services.evidence.limits import stays_marked
from decisions.services.evidence.points import PreparedPoint
from decisions.services.points.decided import DecidedPoint, measured_points
from metrology.deciding import PointResult
from metrology.findings import Finding, finding
from metrology.risk.exact import within
from metrology.verdicts import PASSED, Verdict

_NONE_ASSIGNED = "values_not_assigned"


def why_values_stay(evidence: Evidence, results: Sequence[PointResult]) -> Finding | None:
    """Why a material measure's values may not be updated without a manager. None if they may."""
    instrument, pairs = evidence.check.instrument, list(zip(evidence.points, results, strict=True))
    if Verdict.FAIL in evidence.other_verdicts or any(one.point.overload for one in evidence.points):
        return finding("values_stay.not_a_value")
    if any(map(_scatters_too_far, evidence.points)):
        return finding("values_stay.not_a_value")
    if not pairs:
        return finding("values_stay.no_values")
    off = [point for point, result in pairs if result.verdict not in PASSED or not result.in_tolerance]
    if any(stays_marked(point.device, instrument) for point in off):
        return finding(
            "values_stay.class_limit" if instrument.model.accuracy_class else "values_stay.marked_limit"
        )
    if off and any(result.verdict == Verdict.NOT_JUDGED for result in results):
        return finding("values_stay.not_judged")
    if not evidence.traceable:
        return finding("values_stay.untraceable")
    if evidence.departures.deviations:
        return finding("values_stay.deviations")
    uncertain = [result for point, result in pairs if not _is_worth_assigning(evidence, point, result)]
    some_are = evidence.check.outside_certificate is not None and len(uncertain) < len(pairs)
    if uncertain and not (some_are and all(result.verdict in PASSED for result in uncertain)):
        return finding("values_stay.low_tur")
    if any(map(_moved_far, evidence.points)):
        return finding("values_stay.moved_far")
    return None


def assignment_warnings(evidence: Evidence, results: Sequence[PointResult], action: str) -> list[Finding]:
    """Say so where the values on a material measure's outside certificate are not assigned to it."""
    check = evidence.check
    if check.outside_certificate is None or not check.instrument.model.is_material_measure:
        return []
    if action == Action.NONE:
        return [finding(_NONE_ASSIGNED, why=finding("values_stay.not_current"))]
    if why := why_values_stay(evidence, results):
        return [finding(_NONE_ASSIGNED, why=why)]
    if action == Action.REPEAT_CHECK and any(result.verdict not in PASSED for result in results):
        return [finding(_NONE_ASSIGNED, why=finding("values_stay.low_tur"))]
    pairs = zip(evidence.points, results, strict=True)
    left = [
        point.device.describe() for point, result in pairs if not _is_worth_assigning(evidence, point, result)
    ]
    return [finding("values_not_assigned.uncertain", points=left)] if left else []


def points_to_assign(decision: Decision) -> list[DecidedPoint]:
    """The points whose values the decision assigns. An outside certificate's may be, whatever the TUR."""
    check = decision.calibration_check
    if decision.action == Action.REPEAT_CHECK:
        is_latest = check.instrument.last_result_at == decision.performed_at
        refused = any(one.get("wording") == _NONE_ASSIGNED for one in decision.warnings)
        if refused or not (
            is_latest and check.outside_certificate_id and check.instrument.model.is_material_measure
        ):
            return []
    elif decision.action != Action.UPDATE_DIAGRAM:
        return []
    return [one for one in measured_points(decision) if _is_better(one.result, one.band_uncertainty)]


def _is_worth_assigning(evidence: Evidence, point: PreparedPoint, result: PointResult) -> bool:
    is_certified = evidence.check.outside_certificate is not None
    if result.verdict == Verdict.NOT_JUDGED or is_certified:
        return _is_better(result, point.band_uncertainty)
    return result.tur_adequate and not result.refused


def _is_better(result: PointResult, band_uncertainty: float | None) -> bool:
    """Whether a measured value is known well enough: by its TUR, or better than the tolerance gives it."""
    if band_uncertainty is not None and float(result.standard_uncertainty) < band_uncertainty:
        return True
    unjudged = result.verdict == Verdict.NOT_JUDGED and band_uncertainty is not None
    return result.tur_adequate and not result.refused and not unjudged


def _scatters_too_far(prepared: PreparedPoint) -> bool:
    """Whether a point that is judged by each reading would fail on limits about its own mean too."""
    point = prepared.point
    if point.judge != "each" or not point.readings_outside:
        return False
    moved = point.mean_reading - point.nominal - (prepared.device.correction or 0)
    return not all(within(reading - moved, point.lower, point.upper) for reading in point.readings)


def _moved_far(prepared: PreparedPoint) -> bool:
    point = prepared.point
    moved = point.mean_reading - point.nominal - (prepared.device.correction or 0)
    if point.lower is None or point.upper is None:
        limit = point.upper if point.lower is None else point.lower
        return limit is not None and abs(moved) > 2 * abs(limit - point.nominal)
    return abs(moved) > point.tolerance_width
