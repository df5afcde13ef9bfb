"""Opening, joining and closing work orders. Callers hold the lock on the instrument."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument, OrderCause, WorkOrder
from core.errors import Conflict, Refusal
from core.queries import compiled_once
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store, store_many


def open_orders(instrument: Instrument) -> dict[str, WorkOrder]:
    """The instrument's open orders, by kind."""
    orders = {order.kind: order for order in _open_of(instrument.pk)}
    for order in orders.values():
        order.instrument = instrument
    return orders


@compiled_once
def _open_of(instrument_id: int) -> QuerySet[WorkOrder]:
    return WorkOrder.objects.filter(instrument=instrument_id, status=WorkOrder.Status.OPEN)


def open_order(
    instrument: Instrument,
    kind: str,
    *,
    cause: str,
    by: User | None,
    source: str = "",
    not_before: datetime | None = None,
    needs_as_left: bool = False,
    due_on: date | None = None,
) -> WorkOrder:
    """Open an order, or add the cause to the open one of this kind, which keeps the stricter terms.

    A cause that may be taken back names its `source`, such as "check:12".
    """
    order = open_orders(instrument).get(kind) or WorkOrder(instrument=instrument, kind=kind)
    is_new = order.pk is None
    known = not is_new and order.causes.filter(source=source, text=cause, withdrawn_at=None).exists()
    added = [] if known else [OrderCause(order=order, text=cause, source=source, due_on=due_on)]
    order.not_before = max(filter(None, (order.not_before, not_before)), default=None)
    order.needs_as_left = order.needs_as_left or needs_as_left
    order.due_on = min(filter(None, (order.due_on, due_on)), default=None)
    store(order, by=by, reason=cause, touch=bool(added))
    store_many(added, by=by)
    if is_new:
        record_event("work_order.opened", order, {"tag": instrument.tag, "kind": str(kind), "cause": cause})
    return order


def withdraw_causes(causes: Sequence[OrderCause], *, reason: str, by: User | None) -> None:
    """Mark causes as no longer holding. The caller then stores a new revision of their orders."""
    now = timezone.now()
    for cause in causes:
        cause.withdrawn_at = now
    store_many(causes, fields=["withdrawn_at"], by=by, reason=reason)


def close_order(
    order: WorkOrder,
    *,
    outcome: str,
    note: str,
    by: User | None,
    source: str = "",
    status: str = WorkOrder.Status.COMPLETED,
) -> WorkOrder:
    order.status, order.outcome, order.closing_source = status, outcome, source
    order.note = "\n".join(filter(None, (order.note, note)))
    order.closed_at, order.closed_by = timezone.now(), by
    store(order, by=by, reason=note)
    data = {"tag": order.instrument.tag, "kind": str(order.kind), "outcome": outcome}
    record_event("work_order.closed", order, data)
    return order


def locked_open_order(order: WorkOrder) -> WorkOrder:
    """The order afresh, with its instrument locked first, as deciding a check does."""
    instrument = locked(order.instrument)
    order = locked(order)
    order.instrument = instrument
    if not order.is_open:
        raise Conflict(f"{order} is already {order.status}.", code="order_closed")
    return order


class PlanningFields(TypedDict, total=False):
    """What can be set on an open order."""

    assigned_to: User | None
    sent_to: str
    sent_on: date | None
    note: str


PLANNING_FIELDS = tuple(PlanningFields.__annotations__)


@transaction.atomic
def plan_order(
    *, record: WorkOrder | None = None, by: User | None, **values: Unpack[PlanningFields]
) -> WorkOrder:
    """Assign an open order, or note that the instrument went to an outside lab."""
    require(by, Permission.SUBMIT)
    if record is None:
        raise Refusal("Work orders are opened by checks, exposures and the schedule.")
    for name in values.keys() - PLANNING_FIELDS:
        raise Refusal("This field of a work order cannot be changed.", field=name)
    order = locked_open_order(record)
    sent_on = values.get("sent_on")
    if sent_on and sent_on > timezone.localdate():
        raise Refusal(f"{sent_on} is in the future.", code="future", field="sent_on")
    if sent_on and not values.get("sent_to", order.sent_to):
        raise Refusal("Say which laboratory it was sent to.", code="required", field="sent_to")
    if values.get("sent_to") == "":
        values["sent_on"] = None
    if values.get("sent_to") and not (sent_on or order.sent_on):
        values["sent_on"] = timezone.localdate()
    return store(order, values=values, by=by)
