"""What never waits for a signature: orders open, and the instrument leaves service."""

from calibration.models import WorkOrder
from calibration.services.status import take_out_of_service
from calibration.services.work_orders import close_order, open_order, open_orders
from decisions.models import Action, Check
from decisions.services.consequences.actions import Case, Judgement
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.explanations import result_of
from decisions.services.consequences.failed_points import fail_points
from decisions.services.consequences.late_failures import hold_for_late_failure
from decisions.services.consequences.timelines import mark_past
from decisions.services.sources import check_source
from metrology.verdicts import FAILED, Verdict
from traceability.services.holdings import counted_holdings

_ORDERS = {
    Case.LOW_TUR: WorkOrder.Kind.VERIFICATION,
    Case.DEVIATIONS: WorkOrder.Kind.REVIEW,
    Case.CONDITIONAL_PASS: WorkOrder.Kind.REVIEW,
    Case.ADJUST: WorkOrder.Kind.ADJUSTMENT,
    Case.REVIEW: WorkOrder.Kind.REVIEW,
}


def quarantine(judgement: Judgement, *, explanation: str) -> WorkOrder | None:
    """Apply the judgement to the locked instrument. Returns the order that it opened or joined."""
    check, case = judgement.evidence.check, judgement.case
    instrument, by, source = check.instrument, check.submitted_by, check_source(check.pk)
    if judgement.action != Action.NONE:
        instrument.last_result_at = check.performed_at
    if inspections := judgement.standing_inspections:
        fail_points(instrument, Coverage(inspections=inspections), check=check, source=source, by=by)
        reason, since = f"It failed “{inspections[0].label}” (check {check.pk}).", check.performed_at
        take_out_of_service(instrument, reason=reason, by=by, since=since, source=source)
        cause = f"{check}: {explanation}"
        return open_order(
            instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, source=source, not_before=since
        )
    failed_between = case is Case.INTERMEDIATE and judgement.found_failure
    kind = WorkOrder.Kind.VERIFICATION if failed_between else _ORDERS.get(case)
    failed = Coverage.of_evidence(judgement.evidence).failures(judgement.failed_points)
    if case is Case.HISTORY and judgement.found_failure and not (check.historic or check.supersedes_id):
        _mark_past_failure(judgement)
        return hold_for_late_failure(check, failed, reason=_failure_reason(judgement))
    # New values answer a failure only once they are signed for.
    awaits_values = case is Case.NEW_VALUES and judgement.evidence.lab.require_approval
    if kind is None and not awaits_values:
        return None
    if judgement.found_failure or (case is Case.LOW_TUR and judgement.verdict != Verdict.PASS):
        fail_points(instrument, failed, check=check, source=source, by=by)
        reason = _failure_reason(judgement)
        take_out_of_service(instrument, reason=reason, by=by, since=check.performed_at, source=source)
    if kind is None:
        return None
    if kind != WorkOrder.Kind.VERIFICATION:
        _hand_over_verification(check)
    cause = f"{check}: {explanation}"
    return open_order(instrument, kind, cause=cause, by=by, source=source, not_before=check.performed_at)


def _failure_reason(judgement: Judgement) -> str:
    if judgement.verdict not in FAILED and judgement.evidence.departures.outside:
        return f"It is outside limits that the check set aside (check {judgement.evidence.check.pk})."
    return f"It {result_of(judgement).clause} (check {judgement.evidence.check.pk})."


def _mark_past_failure(judgement: Judgement) -> None:
    """Record that the instrument was unfit from a failure entered late until its next release."""
    check = judgement.evidence.check
    holdings = counted_holdings().filter(
        instrument=check.instrument, certificate__calibrated_at__gt=check.performed_at
    )
    if released := holdings.order_by("since").first():
        reason = _failure_reason(judgement)
        mark_past(
            check.instrument,
            since=check.performed_at,
            until=released.since,
            reason=reason,
            by=check.submitted_by,
            source=check_source(check.pk),
        )


def _hand_over_verification(check: Check) -> None:
    """Close the verification whose awaited check was made and did not pass. The new order takes over."""
    order = open_orders(check.instrument).get(WorkOrder.Kind.VERIFICATION)
    if order and order.counts_work_at(check.performed_at):
        note, source = f"{check} did not pass.", check_source(check.pk)
        close_order(order, outcome="not_passed", note=note, by=check.submitted_by, source=source)
