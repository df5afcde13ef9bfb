"""Making work orders agree with what the schedule wants, for a batch of instruments at once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from django.db.models import Q
from django.utils import timezone

from calibration.models import Instrument, WorkOrder
from calibration.services.work_orders import cause_entry
from core.services.events import Happening, record_events
from core.services.records import store_many

_REASON = "Scheduled."
_WITHDRAWN = "Withdrawn by the schedule: it is no longer due."
_CHANGING = ("causes", "due_on", "status", "outcome", "note", "closed_at")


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
    opened: list[WorkOrder] = field(default_factory=list)
    changed: list[WorkOrder] = field(default_factory=list)

    @property
    def instrument_ids(self) -> set[int]:
        return {order.instrument_id for order in (*self.opened, *self.changed)}

    def save(self) -> None:
        """The instruments must have been locked before the changes were worked out."""
        store_many(self.opened, by=None, reason=_REASON)
        store_many(self.changed, fields=_CHANGING, by=None, reason=_REASON)
        opened = [_event("opened", order, cause=order.causes[0]["text"]) for order in self.opened]
        closed = [_event("closed", one, outcome=one.outcome) for one in self.changed if not one.is_open]
        record_events([*opened, *closed])


def order_changes(
    wanted: Mapping[Instrument, Sequence[Cause]], *, kind: str, grounds: Sequence[Ground]
) -> OrderChanges:
    """What must change so that orders of this kind have exactly the wanted causes, on these grounds.

    Other causes stay. An occasion for which a manager has cancelled an order opens no other.
    """
    changes = OrderChanges()
    open_orders, cancelled = _orders_of(list(wanted), kind)
    for instrument, causes in wanted.items():
        live = [cause for cause in causes if cause.occasion not in cancelled[instrument.pk]]
        order = open_orders.get(instrument.pk)
        if order is None and not live:
            continue
        order = order or WorkOrder(kind=kind)
        order.instrument = instrument
        if _revise(order, live, grounds):
            (changes.changed if order.pk else changes.opened).append(order)
    return changes


def _orders_of(instruments: list[Instrument], kind: str) -> tuple[dict[int, WorkOrder], dict[int, set[str]]]:
    """By instrument id: the open order, and the occasions that were cancelled."""
    open_orders, cancelled = {}, defaultdict[int, set[str]](set)
    relevant = Q(closed_at=None) | Q(outcome="cancelled")
    for order in WorkOrder.objects.filter(relevant, instrument__in=instruments, kind=kind):
        if order.is_open:
            open_orders[order.instrument_id] = order
        else:
            cancelled[order.instrument_id].update(entry.get("occasion", "") for entry in order.causes)
    return open_orders, cancelled


def _revise(order: WorkOrder, causes: Sequence[Cause], grounds: Sequence[Ground]) -> bool:
    """Give the order these causes, and say whether that changed it."""
    stated = {(cause.occasion, cause.text) for cause in causes}
    known = {(entry.get("occasion", ""), entry["text"]) for entry in order.causes}
    kept = [
        entry
        for entry in order.causes
        if not entry.get("occasion", "").startswith(tuple(grounds))
        or (entry["occasion"], entry["text"]) in stated
    ]
    added = [
        cause_entry(cause.text, due_on=cause.due_on, occasion=cause.occasion)
        for cause in causes
        if (cause.occasion, cause.text) not in known
    ]
    if kept + added == order.causes:
        return False
    if kept or added:
        order.causes = kept + added
        dates = [date.fromisoformat(entry["due_on"]) for entry in order.causes if "due_on" in entry]
        order.due_on = min(dates, default=None)
    elif order.sent_to:
        return False  # The instrument has already left, so the work goes on.
    else:
        order.status, order.outcome, order.closed_at = WorkOrder.Status.CANCELLED, "not_due", timezone.now()
        order.note = "\n".join(filter(None, (order.note, _WITHDRAWN)))
    return True


def _event(what: str, order: WorkOrder, **data: str) -> Happening:
    return f"work_order.{what}", order, {"tag": order.instrument.tag, "kind": str(order.kind), **data}
