"""After a correction is decided: what the usual consequences of a check do not reach."""

from datetime import datetime

from django.contrib.auth.models import User
from django.db.models import Min, Q, QuerySet

from calibration.models import Instrument, Status, WorkOrder
from calibration.services.status import take_out_of_service
from calibration.services.work_orders import open_order
from decisions.models import Action, Decision
from decisions.models.decisions import RELEASING
from decisions.services.consequences.actions import is_failure
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.failed_points import fail_points, open_failures
from decisions.services.consequences.late_failures import clear_answered_since, hold_for_late_failure
from decisions.services.consequences.release_blockers import point_blockers
from decisions.services.consequences.timelines import mark_past
from decisions.services.points.decided import points_of
from decisions.services.sources import check_source
from decisions.services.supersession.orders import is_held_by_order
from metrology.verdicts import FAILED, Verdict
from traceability.services.holdings import counted_holdings


def reconcile(decision: Decision) -> None:
    """Bring the instrument's status and orders into line with a decided correction.

    No failure is left without effect, and no instrument out of service without a way back.
    """
    check = decision.calibration_check
    instrument, by = check.instrument, check.submitted_by
    if instrument.status == Status.RETIRED:
        return
    if hasattr(decision, "grant") and decision.grant.released:
        _keep_lifted_stops(instrument, after=decision.performed_at, by=by)
    for failure in _failures_in_history(instrument):
        if not (instrument.calibrated_at and instrument.calibrated_at >= failure.performed_at):
            _take_out(instrument, failure, by=by)
        elif failure == decision:
            _take_out_in_the_past(instrument, failure, by=by)
            hold_for_late_failure(check, _failed_in(failure), reason=_reason(failure))
    _hold_for_reopened(instrument, by=by)
    awaits_release = decision.needs_signature and decision.action in RELEASING and not decision.reasons
    if instrument.status == Status.OUT_OF_SERVICE and not (awaits_release or is_held_by_order(instrument)):
        cause = f"{check}: Check {check.supersedes_id} was superseded, and no pass has released it."
        open_order(instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, source=check_source(check.pk))


def _hold_for_reopened(instrument: Instrument, *, by: User | None) -> None:
    """Take the instrument out of service for failures that only the superseded check had answered.

    A later check may have released it, and yet left those points out.
    """
    failures = open_failures(instrument)
    if instrument.status != Status.IN_SERVICE:
        failures = (
            failures.filter(failed_at__lt=instrument.calibrated_at)
            if instrument.calibrated_at
            else failures.none()
        )
    left = clear_answered_since(instrument, list(failures), by=by)
    for source in dict.fromkeys(one.source for one in left):
        own = [one for one in left if one.source == source]
        at, cause = (
            own[0].failed_at,
            f"A check that had answered a failure was superseded. {point_blockers(own)[0].message}",
        )
        if instrument.status == Status.IN_SERVICE:
            take_out_of_service(instrument, reason=cause, by=by, since=at, source=source)
        if instrument.status == Status.OUT_OF_SERVICE and not is_held_by_order(instrument):
            open_order(
                instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, source=source, not_before=at
            )


def _keep_lifted_stops(instrument: Instrument, *, after: datetime, by: User | None) -> None:
    """Record again the times out of service that began `after` a check and have since ended.

    A release counts from its check on, and would cover a suspension since then that is already over.
    """
    superseded = instrument.checks.filter(superseded_by__isnull=False).values_list("pk", flat=True)
    struck = set(map(check_source, superseded))
    entries = list(instrument.status_entries.filter(until=None).order_by("pk"))
    for index, stop in enumerate(entries):
        if stop.status != Status.OUT_OF_SERVICE or stop.since <= after or stop.source in struck:
            continue
        lifted = next((one for one in entries[index:] if one.status == Status.IN_SERVICE), stop)
        if lifted.since > stop.since:
            mark_past(
                instrument,
                since=stop.since,
                until=lifted.since,
                reason=stop.reason,
                by=by,
                source=stop.origin,
            )


def _failures_in_history(instrument: Instrument) -> QuerySet[Decision]:
    """The instrument's failures that only joined its history.

    They set off nothing because a later result was on record, which may be the one now superseded.
    """
    return instrument.decisions.filter(
        Q(verdict__in=FAILED) | Q(verdict=Verdict.NOT_JUDGED, in_tolerance=False),
        Q(calibration_check__intermediate=False) | Q(work_order=None),
        action=Action.NONE,
        calibration_check__superseded_by=None,
        calibration_check__historic=False,
    ).order_by("performed_at")


def _failed_in(decision: Decision) -> Coverage:
    return Coverage.of_decision(decision).failures(
        one for one in points_of(decision) if is_failure(one.result)
    )


def _reason(failure: Decision) -> str:
    return f"It failed, and no later pass has released it (check {failure.calibration_check_id})."


def _take_out(instrument: Instrument, failure: Decision, *, by: User | None) -> None:
    at, reason, source = failure.performed_at, _reason(failure), check_source(failure.calibration_check_id)
    fail_points(instrument, _failed_in(failure), check=failure.calibration_check, source=source, by=by)
    take_out_of_service(instrument, reason=reason, by=by, since=at, source=source)
    cause = f"{failure.calibration_check}: {reason}"
    open_order(instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, source=source, not_before=at)


def _take_out_in_the_past(instrument: Instrument, failure: Decision, *, by: User | None) -> None:
    at, source = failure.performed_at, check_source(failure.calibration_check_id)
    later = counted_holdings().filter(instrument=instrument, certificate__calibrated_at__gte=at)
    until = later.aggregate(first=Min("since"))["first"] or instrument.calibrated_at
    if until and until > at:
        mark_past(instrument, since=at, until=until, reason=_reason(failure), by=by, source=source)
