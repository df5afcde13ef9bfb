"""Taking back what a check or a recall did to work orders. Callers hold the lock on the instrument."""

from collections.abc import Callable

from django.contrib.auth.models import User
from django.db.models import Q

from calibration.models import Instrument, WorkOrder
from calibration.services.work_orders import close_order, open_order, open_orders
from core.services.records import store
from decisions.models import Check
from decisions.services.orders.citations import not_passed_note, passed_note

RETRACTED = "retracted"
_HOLDING = {WorkOrder.Kind.ADJUSTMENT, WorkOrder.Kind.REVIEW, WorkOrder.Kind.VERIFICATION}


def is_held_by_order(instrument: Instrument) -> bool:
    return bool(open_orders(instrument).keys() & _HOLDING)


def drop_causes(
    instrument: Instrument, is_gone: Callable[[str], bool], *, note: str, by: User | None
) -> bool:
    """Cancel the open orders that have no other cause. Returns whether any order had such a cause."""
    found = False
    for order in open_orders(instrument).values():
        others = [cause for cause in order.causes if not is_gone(cause["text"])]
        if others == order.causes:
            continue
        found = True
        if others:
            store(order, values={"causes": others}, by=by, reason=note)
        else:
            close_order(order, outcome=RETRACTED, note=note, by=by, status=WorkOrder.Status.CANCELLED)
    return found


def reopen_verifications(check: Check, *, by: User | None) -> None:
    """What the check answered is asked again, in a new order with the same causes and terms."""
    answered = Q(note__endswith=passed_note(check)) | Q(note__endswith=not_passed_note(check))
    for order in check.instrument.work_orders.filter(answered, kind=WorkOrder.Kind.VERIFICATION):
        for cause in order.causes:
            open_order(
                check.instrument,
                order.kind,
                cause=cause["text"],
                by=by,
                not_before=order.not_before,
                needs_as_left=order.needs_as_left,
            )
