"""Making work orders agree with what the schedule wants, for a batch of instruments at once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from django.utils import timezone

from calibration.models import Instrument, OrderCause, WorkOrder
from calibration.services.work_orders import withdraw_causes
from core.services.events import Happening, record_events
from core.services.records import store_many

_REASON = "Scheduled."
_WITHDRAWN = "Withdrawn by the schedule: it is no longer due."
_CHANGING = ("due_on", "status", "outcome", "note", "closed_at")


class Ground(StrEnum):
    DATE = "date"
    USE = "use"
    DRIFT = "drift"


@dataclass(frozen=True)
class Cause:
    """Why work is due. The same ground and `mark` mean the same occasion, on whatever day it is asked."""

    ground: Ground
    mark: str
    text: str
    due_on: date | None = None
    overdue: bool = False

    @property
    def occasion(self) -> str:
        return f"{self.ground} {self.mark}"


@dataclass
class OrderChanges:
    """Orders to open and to change, with the causes that they gain and lose, not yet stored."""

    opened: list[WorkOrder] = field(default_factory=list)
    changed: list[WorkOrder] = field(default_factory=list)
    added: list[OrderCause] = field(default_factory=list)
    withdrawn: list[OrderCause] = field(default_factory=list)

    @property
    def instrument_ids(self) -> set[int]:
        return {order.instrument_id for order in (*self.opened, *self.changed)}

    def save(self) -> None:
        """Store the changes. The instruments must have been locked before they were worked out."""
        texts = defaultdict[int, list[str]](list)
        for cause in self.added:
            texts[cause.order.instrument_id].append(cause.text)

        def reason(order: WorkOrder) -> str:
            return " ".join([_REASON, *texts[order.instrument_id]])

        withdraw_causes(self.withdrawn, reason=_REASON, by=None)
        store_many(self.opened, by=None, reason=reason)
        store_many(self.changed, fields=_CHANGING, by=None, reason=reason)
        store_many(self.added, by=None, reason=_REASON)
        opened = [_event("opened", order, cause=texts[order.instrument_id][0]) for order in self.opened]
        closed = [_event("closed", one, outcome=one.outcome) for one in self.changed if not one.is_open]
        record_events([*opened, *closed])

    def revise(
        self,
        order: WorkOrder,
        present: Sequence[OrderCause],
        wanted: Sequence[Cause],
        grounds: Sequence[Ground],
    ) -> None:
        """Plan that the wanted causes take the place of the order's present ones on these grounds."""
        stated = {(cause.occasion, cause.text) for cause in wanted}
        known = {(one.occasion, one.text) for one in present}
        gone = [
            one
            for one in present
            if one.occasion.startswith(tuple(grounds)) and (one.occasion, one.text) not in stated
        ]
        added = [
            OrderCause(order=order, text=cause.text, occasion=cause.occasion, due_on=cause.due_on)
            for cause in wanted
            if (cause.occasion, cause.text) not in known
        ]
        if not (gone or added):
            return
        if remaining := [one for one in present if one not in gone] + added:
            order.due_on = min((one.due_on for one in remaining if one.due_on), default=None)
            self.added += added
            self.withdrawn += gone
        elif order.sent_to:
            return  # The instrument has already left, so the work goes on.
        else:
            order.status, order.outcome, order.closed_at = (
                WorkOrder.Status.CANCELLED,
                "not_due",
                timezone.now(),
            )
            order.note = "\n".join(filter(None, (order.note, _WITHDRAWN)))
        (self.changed if order.pk else self.opened).append(order)


def order_changes(
    wanted: Mapping[Instrument, Sequence[Cause]], *, kind: str, grounds: Sequence[Ground]
) -> OrderChanges:
    """What must change so that orders of this kind have exactly the wanted causes, on these grounds.

    Other causes stay. An occasion for which a manager has cancelled an order opens no other.
    """
    changes = OrderChanges()
    orders = WorkOrder.objects.filter(instrument__in=list(wanted), kind=kind)
    open_orders = {order.instrument_id: order for order in orders.filter(closed_at=None)}
    current = OrderCause.objects.filter(withdrawn_at=None)
    present = defaultdict[int, list[OrderCause]](list)
    for one in current.filter(order__in=orders.filter(closed_at=None)):
        present[one.order_id].append(one)
    of_cancelled = current.filter(order__in=orders.filter(outcome="cancelled"))
    cancelled = set(of_cancelled.order_by().values_list("order__instrument", "occasion"))
    for instrument, causes in wanted.items():
        live = [cause for cause in causes if (instrument.pk, cause.occasion) not in cancelled]
        order = open_orders.get(instrument.pk)
        if order is None and not live:
            continue
        order = order or WorkOrder(kind=kind)
        order.instrument = instrument
        changes.revise(order, present.get(order.pk, []), live, grounds)
    return changes


def _event(what: str, order: WorkOrder, **data: str) -> Happening:
    return f"work_order.{what}", order, {"tag": order.instrument.tag, "kind": str(order.kind), **data}
