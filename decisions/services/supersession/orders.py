"""Taking back what a check or a recall did to work orders. Callers hold the lock on the instrument."""

from django.contrib.auth.models import User

from calibration.models import Instrument, WorkOrder
from calibration.services.work_orders import close_order, open_order, open_orders, withdraw_causes
from core.services.records import store
from decisions.models import Check
from decisions.services.sources import check_source

RETRACTED = "retracted"
_HOLDING = {WorkOrder.Kind.ADJUSTMENT, WorkOrder.Kind.REVIEW, WorkOrder.Kind.VERIFICATION}


def is_held_by_order(instrument: Instrument) -> bool:
    return bool(open_orders(instrument).keys() & _HOLDING)


def drop_causes(instrument: Instrument, source: str, *, note: str, by: User | None) -> bool:
    """Cancel the open orders that have no cause but from this source. Returns whether any had one."""
    found = False
    for order in open_orders(instrument).values():
        causes = order.causes.filter(withdrawn_at=None)
        if not (dropped := list(causes.filter(source=source))):
            continue
        found = True
        if causes.exclude(source=source).exists():
            withdraw_causes(dropped, reason=note, by=by)
            store(order, by=by, reason=note, touch=True)
        else:
            close_order(order, outcome=RETRACTED, note=note, by=by, status=WorkOrder.Status.CANCELLED)
    return found


def reopen_verifications(check: Check, *, by: User | None) -> None:
    """Reopen each verification that the check answered, in a new order with the same causes and terms."""
    answered = check.instrument.work_orders.filter(closing_source=check_source(check.pk))
    for order in answered.filter(kind=WorkOrder.Kind.VERIFICATION):
        for cause in order.current_causes:
            open_order(
                check.instrument,
                order.kind,
                cause=cause.text,
                by=by,
                source=cause.source,
                not_before=order.not_before,
                needs_as_left=order.needs_as_left,
            )
