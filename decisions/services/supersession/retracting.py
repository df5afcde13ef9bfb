"""Before a correction is judged, its instrument is put back as if the original had never been entered."""

from datetime import datetime

from django.contrib.auth.models import User
from django.db.models import Max, Q

from calibration.models import Instrument, Status, WorkOrder
from calibration.services.members import resume_withdrawals
from calibration.services.status import take_out_of_service
from calibration.services.work_orders import open_order
from core.moments import INSTANT
from core.services.records import store
from decisions.models import Action, Check
from decisions.services.certificates.issuing import last_issued
from decisions.services.consequences.failed_points import clear, open_failures, reopen
from decisions.services.consequences.timelines import strike_out
from decisions.services.sources import check_source
from decisions.services.supersession.diagrams import restore_diagram
from decisions.services.supersession.orders import RETRACTED, drop_causes, reopen_verifications
from traceability.services.holdings import counted_holdings
from traceability.services.withdrawals import annul_certificate


def retract(correction: Check, *, needs_approval: bool) -> None:
    """Undo what the superseded check did to the correction's locked instrument.

    Where the lab `needs_approval`, one person's word does not end a time out of service.
    """
    original, instrument, by = correction.supersedes, correction.instrument, correction.submitted_by
    assert original is not None
    original.instrument = instrument
    note = f"{original} was superseded by check {correction.pk}."
    if certificate := original.outside_certificate or last_issued(original):
        annul_certificate(certificate, reason=f"{note} {correction.supersede_reason}", by=by)
    restore_diagram(original, since=min(original.performed_at, correction.performed_at), reason=note, by=by)
    resume_withdrawals(instrument, source=check_source(original.pk), reason=note, by=by)
    drop_causes(instrument, check_source(original.pk), note=note, by=by)
    strike_out(instrument, failures=[] if needs_approval else _failures_undone(instrument), note=note, by=by)
    if instrument.last_result_at == original.performed_at:
        instrument.last_result_at = _last_result_at(instrument)
    calibrated_since = instrument.calibrated_at and instrument.calibrated_at > original.performed_at
    if instrument.status != Status.RETIRED:
        _restore_failed_points(original, keep_own=needs_approval, reason=note, by=by)
    if not calibrated_since and instrument.status != Status.RETIRED:
        reopen_verifications(original, by=by)
        _reopen_excursions(instrument, by=by)
    store(instrument, by=by, reason=note)


def _failures_undone(instrument: Instrument) -> list[str]:
    """The sources of the superseded checks whose failures are to be struck out.

    A failure that has been acted on, by an adjustment say, is left out: it did keep the instrument from use.
    """
    acted_on = Q(work_order__closed_at__isnull=False) & ~Q(work_order__outcome=RETRACTED)
    superseded = instrument.decisions.filter(calibration_check__superseded_by__isnull=False).exclude(acted_on)
    return [check_source(pk) for pk in superseded.values_list("calibration_check", flat=True)]


def _last_result_at(instrument: Instrument) -> datetime | None:
    decisions = instrument.decisions.filter(calibration_check__superseded_by=None).exclude(action=Action.NONE)
    holdings = counted_holdings().filter(instrument=instrument)
    moments = (
        decisions.aggregate(at=Max("performed_at"))["at"],
        holdings.aggregate(at=Max("certificate__calibrated_at"))["at"],
        instrument.calibrated_at,
    )
    return max(filter(None, moments), default=None)


def _restore_failed_points(check: Check, *, keep_own: bool, reason: str, by: User | None) -> None:
    """Clear the check's own failures, and bring back those that it had answered or taken the place of."""
    instrument = check.instrument
    if not keep_own:
        clear(open_failures(instrument).filter(source=check_source(check.pk)), reason=reason, by=by)
    superseded = instrument.checks.filter(superseded_by__isnull=False).values_list("pk", flat=True)
    answered = instrument.failures.filter(recheck__calibration_check=check)
    reopen(answered.exclude(source__in=list(map(check_source, superseded))), reason=reason, by=by)


def _reopen_excursions(instrument: Instrument, *, by: User | None) -> None:
    """Take the instrument out of service, with an order, for each excursion that is now unanswered.

    One that was reported after the check had passed got no order, since that check had answered it.
    """
    unanswered = instrument.excursions.filter(work_order=None)
    if instrument.calibrated_at:
        unanswered = unanswered.filter(last_at__gte=instrument.calibrated_at)
    for excursion in unanswered:
        cause, not_before = excursion.description, excursion.last_at + INSTANT
        take_out_of_service(instrument, reason=cause, by=by, since=excursion.first_at)
        order = open_order(instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, not_before=not_before)
        excursion.work_order = order
        store(excursion, by=by)
