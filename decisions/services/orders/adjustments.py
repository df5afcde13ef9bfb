"""Finishing an adjustment or a repair."""

from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import WorkOrder
from calibration.services.diagrams import add_own_version
from calibration.services.work_orders import close_order, locked_open_order, open_order, open_orders
from core.errors import Conflict, Refusal
from core.moments import refuse_unless_past
from core.roles import Permission, require
from decisions.models import Check

_CLOSED_BY: dict[str, str] = {
    WorkOrder.Kind.RECALIBRATION: "a passing check or a certificate",
    WorkOrder.Kind.VERIFICATION: "a passing check",
    WorkOrder.Kind.INTERMEDIATE_CHECK: "an intermediate check",
    WorkOrder.Kind.REVIEW: "one of its next steps: accept, adopt, adjust, repair, derate or retire",
}


@transaction.atomic
def complete_adjustment(
    *, order: WorkOrder, by: User | None, note: str = "", performed_at: datetime | None = None
) -> WorkOrder:
    """Record the adjustment. The instrument stays out of service until an as-left check passes.

    Paperwork trails the bench, so the as-left check may predate this call, but not a stated `performed_at`.
    """
    require(by, Permission.SUBMIT)
    order = locked_open_order(order)
    if order.kind != WorkOrder.Kind.ADJUSTMENT:
        raise Conflict(f"A {order.get_kind_display().lower()} order is closed by {_CLOSED_BY[order.kind]}.")
    if performed_at:
        refuse_unless_past(performed_at, field="performed_at")
        if order.not_before and performed_at < order.not_before:
            raise Refusal(
                "The adjustment is dated before the check that called for it.", field="performed_at"
            )
    _complete(order, by=by, note=note, adjusted_at=performed_at or order.not_before)
    return order


def complete_outside_adjustment(check: Check) -> None:
    """Complete the open adjustment, if as-left results on an outside certificate show that it was made."""
    certificate = check.outside_certificate
    if certificate is None or check.phase != Check.Phase.AS_LEFT or check.historic:
        return
    order = open_orders(check.instrument).get(WorkOrder.Kind.ADJUSTMENT)
    if order and order.counts_work_at(check.performed_at):
        order.instrument = check.instrument
        note = f"Adjusted by {certificate.laboratory}, certificate {certificate}."
        _complete(order, by=check.submitted_by, note=note, adjusted_at=check.performed_at)


def _complete(order: WorkOrder, *, by: User | None, note: str, adjusted_at: datetime | None) -> None:
    instrument = order.instrument
    close_order(order, outcome="adjusted", note=note, by=by)
    if own := instrument.diagram:
        models = instrument.model.diagram.curves if instrument.model.diagram else []
        curves = [curve for curve in own.curves if curve.get("reading_unit") or curve in models]
        if own.corrections or curves != own.curves:
            reason = f"The corrections no longer hold after adjustment order {order.pk}."
            add_own_version(
                instrument, corrections=[], curves=curves, since=adjusted_at, reason=reason, by=by
            )
    cause = f"Adjustment order {order.pk} was completed, so an as-left check is needed."
    kind = WorkOrder.Kind.VERIFICATION
    open_order(instrument, kind, cause=cause, by=by, not_before=adjusted_at, needs_as_left=True)
