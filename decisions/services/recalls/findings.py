"""What a check found of an instrument: whether that calls for a recall, and over which time."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from fractions import Fraction

from django.db.models import Max, Min, QuerySet

from calibration.models import Procedure
from calibration.services.due_dates import local_day, start_of
from decisions.models import Check, Decision
from decisions.models.decisions import RELEASING
from decisions.models.recalls import Recall
from decisions.models.uses import Use
from decisions.services.points.decided import DecidedPoint, criteria_of, points_of
from decisions.services.recalls.curves import Curve, Known
from metrology.diagrams.diagram import Diagram
from metrology.point_keys import PointKey
from metrology.risk.exact import within
from metrology.verdicts import PASSED, Verdict
from traceability.models import Holding


def cause_of(decision: Decision) -> str | None:
    """Why the decision opens a recall, if it does."""
    check = decision.calibration_check
    if decision.verdict == Verdict.INVALID or check.historic or check.phase != Check.Phase.AS_FOUND:
        return None
    if not decision.in_tolerance:
        return Recall.Cause.OUT_OF_TOLERANCE
    model = check.instrument.model
    indicates, points = model.indicates, points_of(decision, model)
    return Recall.Cause.UNSTABLE if any(_moved(one, indicates) for one in points) else None


def found_curve(decision: Decision) -> Curve:
    """The true corrections that the decision's points show."""
    indicates = decision.instrument.model.indicates
    points = points_of(decision)
    erratic = range(len(points)) if _is_erratic_balance(decision) else _erratic_points(decision, points)
    return curve_of(
        decision, (None if one.index in erratic else _true_correction(one, indicates) for one in points)
    )


def curve_of(decision: Decision, corrections: Iterable[Fraction | None]) -> Curve:
    """A curve with one correction for each of the decision's points."""
    model = decision.instrument.model
    diagram = decision.diagram.parse(model) if decision.diagram else Diagram()
    known = (Known(point.key, one) for point, one in zip(points_of(decision), corrections, strict=True))
    return Curve(known, diagram, fixed=model.is_material_measure)


def last_known_good(decision: Decision) -> datetime | None:
    """The latest earlier calibration or passing check that speaks of every value at which it is now wrong."""
    wrong = _wrong_keys(decision) or [point.key for point in points_of(decision)]
    since = _last_calibration(decision, wrong)
    for earlier in _passes_before(decision, since).iterator(chunk_size=50):
        if _covers(earlier, wrong):
            return earlier.performed_at
    return since


def relied_on_until(decision: Decision) -> datetime | None:
    """When the instrument was next calibrated. Paperwork trails the bench, so some later work counts too."""
    found_at, calibrations = decision.performed_at, _calibrations(decision)
    until = _first(calibrations.filter(certificate__calibrated_at__gte=found_at))
    if until is None or until > found_at:
        return until
    if decision.action in RELEASING:
        # Its new values were not yet there for the work that was entered before them.
        limit = _first(calibrations.filter(certificate__calibrated_at__gt=found_at)) or decision.created_at
    elif decision.calibration_check.outside_certificate_id and found_at == start_of(local_day(found_at)):
        # The certificate gives only a day, on which it may still have been in use here.
        limit = found_at + timedelta(days=1)
    else:
        return until
    checks = Decision.objects.filter(
        calibration_check__standards=decision.instrument_id, pk__lt=decision.pk, performed_at__lt=limit
    )
    uses = Use.objects.filter(
        instrument=decision.instrument_id, created_at__lte=decision.created_at, at__lt=limit
    )
    latest = (checks.aggregate(at=Max("performed_at"))["at"], uses.aggregate(at=Max("at"))["at"])
    return max([until, *filter(None, latest)])


def _last_calibration(decision: Decision, wrong: list[PointKey]) -> datetime | None:
    """When the instrument was last calibrated at the `wrong` points, before the finding.

    A certificate without results gives only a day. On the day of the finding, it may have followed it.
    """
    found_at = decision.performed_at
    earlier = _calibrations(decision).filter(certificate__calibrated_at__lt=found_at)
    times = earlier.values_list("certificate__calibrated_at", flat=True).order_by(
        "-certificate__calibrated_at"
    )
    results = Decision.objects.filter(
        instrument=decision.instrument_id, calibration_check__superseded_by=None, in_tolerance__isnull=False
    )
    for at in times.distinct():
        made = [one for one in results.filter(performed_at=at) if points_of(one)]
        if any(one.traceable and _covers(one, wrong) for one in made):
            return at
        if not made and local_day(at) < local_day(found_at):
            return at
    return None


def _covers(decision: Decision, keys: list[PointKey]) -> bool:
    curve = found_curve(decision)
    return all(curve.at(key) is not None for key in keys)


def _calibrations(decision: Decision) -> QuerySet[Holding]:
    return Holding.objects.filter(instrument=decision.instrument_id, certificate__withdrawal=None)


def _first(holdings: QuerySet[Holding]) -> datetime | None:
    first: datetime | None = holdings.aggregate(at=Min("since"))["at"]
    return first


def _passes_before(decision: Decision, since: datetime | None) -> QuerySet[Decision]:
    passes = Decision.objects.filter(
        instrument=decision.instrument_id,
        performed_at__lt=decision.performed_at,
        verdict__in=PASSED,
        in_tolerance=True,
        tur_adequate=True,
        traceable=True,
        recall=None,
        calibration_check__superseded_by=None,
        calibration_check__flags=None,
    )
    if since:
        passes = passes.filter(performed_at__gt=since)
    return passes.select_related("instrument__model", "diagram").order_by("-performed_at")


def _wrong_keys(decision: Decision) -> list[PointKey]:
    indicates = decision.instrument.model.indicates
    return [one.key for one in points_of(decision) if not one.result.in_tolerance or _moved(one, indicates)]


def _erratic_points(decision: Decision, points: Iterable[DecidedPoint]) -> set[int]:
    """The indexes of the points that failed by a criterion or one reading, which no mean describes."""
    failed = (one for one in criteria_of(decision) if one.verdict == Verdict.FAIL)
    return {number - 1 for one in failed for number in one.points} | {
        one.index
        for one in points
        if one.judge == "each" and len(set(one.point.readings)) > 1 and not one.result.in_tolerance
    }


def _is_erratic_balance(decision: Decision) -> bool:
    """Whether a balance failed by its scatter or off the centre, so that no one error describes any load."""
    if not decision.figures or decision.figures["method"] != Procedure.Method.BALANCE:
        return False
    if any(one.verdict == Verdict.FAIL for one in criteria_of(decision)):
        return True
    failed = [one.point for one in points_of(decision) if not one.result.in_tolerance]
    return any(
        within(one.mean_reading, one.lower, one.upper)
        or max(one.readings) - min(one.readings) > one.tolerance_width / 2
        for one in failed
    )


def _true_correction(decided: DecidedPoint, indicates: bool) -> Fraction | None:
    if decided.is_overload:
        return None
    return decided.error_sign(indicates=indicates) * (decided.point.mean_reading - decided.point.nominal)


def _moved(point: DecidedPoint, indicates: bool) -> bool:
    """Whether an assigned value or correction has moved by more than the stability it was credited with."""
    if point.stability is None or (true := _true_correction(point, indicates)) is None:
        return False
    return abs(true - (point.correction or 0)) > point.stability
