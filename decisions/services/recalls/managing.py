"""What a manager does with a recall: dispositions, closing it, and having it computed again."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument, Status, WorkOrder
from calibration.services.work_orders import open_order
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import for_update, locked, store
from decisions.models.recalls import IN_DOUBT, Disposition, Recall
from decisions.services.recalls.listing import batches
from decisions.services.recalls.opening import queue_computation


@transaction.atomic
def dispose(
    *,
    recall: Recall,
    kind: str,
    note: str = "",
    items: Sequence[int] = (),
    impacts: Sequence[str] = (),
    by: User | None,
) -> Disposition:
    """Record a disposition for the `items`, or for all items of these `impacts` that have none yet."""
    require(by, Permission.MANAGE)
    if bool(items) == bool(impacts):
        raise Refusal("Name either items or impacts.", field="items")
    if kind == Disposition.Kind.NO_ACTION and not note.strip():
        raise Refusal("Say why no action is needed.", code="required", field="note")
    chosen = (
        recall.items.filter(pk__in=items)
        if items
        else recall.items.filter(impact__in=impacts, disposition=None)
    )
    checked = Instrument.objects.filter(pk__in=chosen.filter(use=None).values("instrument"))
    to_check = list(for_update(checked.order_by("pk"))) if kind == Disposition.Kind.RECHECK else []
    recall = _ready(recall)
    ids = list(chosen.order_by("pk").values_list("pk", flat=True))
    if missing := set(items) - set(ids):
        raise Refusal(f"{recall} has no item {min(missing)}.", field="items")
    if not ids:
        raise Refusal("No such item is waiting for a disposition.", field="impacts")
    disposition = store(Disposition(recall=recall, kind=kind, note=note, item_ids=ids, created_by=by), by=by)
    for batch in batches(ids):
        recall.items.filter(pk__in=batch).update(disposition=disposition)
    cause = f"To be checked again for recall {recall.pk}. {note}".strip()
    for instrument in to_check:
        if instrument.status != Status.RETIRED:
            open_order(
                instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, not_before=recall.found_at
            )
    record_event("recall.disposed", recall, {"tag": recall.instrument.tag, "kind": kind, "items": len(ids)})
    return disposition


@transaction.atomic
def close_recall(*, recall: Recall, reason: str, by: User | None) -> Recall:
    """Close the recall. Every item that is worse or unknown needs a disposition first."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Give a reason.", code="required", field="reason")
    recall = _ready(recall)
    if waiting := recall.items.filter(impact__in=IN_DOUBT, disposition=None).count():
        message = (
            f"Record a disposition for every item that is worse or unknown. Still without one: {waiting}."
        )
        raise Conflict(message, code="dispositions_missing")
    recall.status, recall.closed_at = Recall.Status.CLOSED, timezone.now()
    recall.closed_by, recall.close_reason = by, reason
    store(recall, by=by, reason=reason)
    record_event("recall.closed", recall, {"tag": recall.instrument.tag, "reason": reason})
    return recall


@transaction.atomic
def recompute_recall(*, recall: Recall, by: User | None) -> Recall:
    require(by, Permission.MANAGE)
    if recall.status == Recall.Status.CANCELLED:
        raise Conflict(f"{recall} was cancelled: {recall.close_reason}")
    return queue_computation(recall)


def _ready(recall: Recall) -> Recall:
    recall = locked(recall)
    if recall.status != Recall.Status.OPEN:
        raise Conflict(f"{recall} is {recall.status}.", code="recall_closed")
    if recall.computed_at is None:
        raise Conflict(f"{recall} is still being computed.", code="computing")
    return recall
