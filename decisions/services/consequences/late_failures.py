"""Failures that come to light, or count again, when later checks are already on record."""

from collections.abc import Sequence

from django.contrib.auth.models import User

from calibration.models import Instrument, WorkOrder
from calibration.services.status import take_out_of_service
from calibration.services.work_orders import open_order
from core.services.records import store_many
from decisions.models import Action, Check
from decisions.models.failed_points import FailedPoint
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.failed_points import clear, failures_in, is_answered
from decisions.services.consequences.release_blockers import point_blockers
from decisions.services.lookups import counted_decisions
from decisions.services.sources import check_source


def hold_for_late_failure(check: Check, failed: Coverage, *, reason: str) -> WorkOrder | None:
    """Take the instrument out of service if later checks left out something that this earlier one failed."""
    instrument, by, source = check.instrument, check.submitted_by, check_source(check.pk)
    rows = failures_in(failed, check=check, source=source)
    store_many(rows, by=by, reason=str(check))
    if not (rows := clear_answered_since(instrument, rows, by=by)):
        return None
    cause = f"{reason} {point_blockers(rows)[0].message}"
    take_out_of_service(instrument, reason=cause, by=by, since=check.performed_at, source=source)
    kind = WorkOrder.Kind.VERIFICATION
    return open_order(
        instrument, kind, cause=f"{check}: {cause}", by=by, source=source, not_before=check.performed_at
    )


def clear_answered_since(
    instrument: Instrument, failures: Sequence[FailedPoint], *, by: User | None
) -> list[FailedPoint]:
    """Clear each failure by the first later check that answers it, and return the rest.

    A check answers nothing while it is unsigned, or if it must be repeated. A calibration that states no
    results answers everything, if no check has followed it.
    """
    if not (left := list(failures)):
        return []
    last_results = first = min(one.failed_at for one in left)
    later = counted_decisions().filter(instrument=instrument, performed_at__gt=first)
    for decision in later.select_related("calibration_check", "grant").order_by("performed_at", "pk"):
        check, covered, at = decision.calibration_check, Coverage.of_decision(decision), decision.performed_at
        last_results = at if covered.points or covered.inspections else last_results
        is_unsigned = decision.needs_signature and not hasattr(decision, "grant")
        if not (check.intermediate or is_unsigned or decision.action == Action.REPEAT_CHECK):
            answered = [one for one in left if one.failed_at < at and is_answered(one, covered, at)]
            clear(answered, check=check, by=by, reason=f"Checked again in check {check.pk}.")
            left = [one for one in left if one.cleared_at is None]
    if (calibrated_at := instrument.calibrated_at) and calibrated_at > last_results:
        vouched = [one for one in left if one.failed_at < calibrated_at]
        clear(vouched, by=by, reason="It has been calibrated since.")
    return [one for one in left if one.cleared_at is None]
