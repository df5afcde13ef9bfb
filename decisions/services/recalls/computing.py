"""Computing a recall in short transactions, so that other work goes on and a crash loses nothing."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from itertools import count

from django.db.models import Count, F, Q
from django.utils import timezone

from calibration.models import Instrument, Status, WorkOrder
from calibration.services.status import take_out_of_service
from calibration.services.work_orders import open_order
from core.moments import INSTANT
from core.services.events import record_event
from core.services.records import for_update, locked, store, store_many
from decisions.models.recalls import IN_DOUBT, Recall, RecallItem
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.failed_points import failures_in
from decisions.services.points.decided import points_of
from decisions.services.recalls.findings import found_curve, last_known_good, relied_on_until
from decisions.services.recalls.listing import (
    awaiting_decision,
    batches,
    checks_at,
    current_items,
    list_checks,
    list_uses,
    uses_at,
)
from decisions.services.recalls.redeciding import OUTCOMES, redecide
from decisions.services.sources import recall_source
from metrology.verdicts import FAILED

Transaction = Callable[[], AbstractContextManager[object]]

_RESULTS = ["verdict_was", *OUTCOMES[0], *OUTCOMES[1], "impact", "rank", "points"]


class _Overtaken(Exception):
    """A newer computation has begun, or the recall was cancelled."""


@dataclass(frozen=True)
class _Run:
    recall: Recall
    transaction: Transaction

    @contextmanager
    def step(self, instrument_ids: Sequence[int] = ()) -> Iterator[dict[int, Instrument]]:
        """A transaction that holds the recall. Instruments are locked first, as deciding a check does."""
        with self.transaction():
            instruments = for_update(Instrument.objects.filter(pk__in=instrument_ids).order_by("pk"))
            held = {one.pk: one for one in instruments.select_related("model")}
            now = locked(self.recall)
            if now.run != self.recall.run or now.status == Recall.Status.CANCELLED:
                raise _Overtaken
            yield held


def compute_recall(
    recall: Recall, *, transaction: Transaction, progress: Callable[[int, int], object] = lambda *_: None
) -> None:
    """List and decide every item afresh. Dispositions stay where the verdict does."""
    with transaction():
        recall = _begin(locked(recall))
    with suppress(_Overtaken):
        run = _Run(recall, transaction)
        _list_items(run)
        _decide_items(run, progress)
        with run.step():
            _finish(locked(recall))


def _begin(recall: Recall) -> Recall:
    recall.run, recall.queued, recall.computed_at = recall.run + 1, False, None
    recall.since, recall.until = last_known_good(recall.decision), relied_on_until(recall.decision)
    return store(recall, by=None, reason="Being computed.")


def _list_items(run: _Run) -> None:
    for depth in count(1):
        for batch in batches(awaiting_decision(run.recall, depth)):
            # A decision under way may have missed this recall, so wait for it. Later ones will see it.
            with run.step(batch):
                continue
        checks = checks_at(run.recall, depth)
        for ids, write in ((checks, list_checks), (uses_at(run.recall, depth), list_uses)):
            for batch in batches(ids):
                with run.step():
                    write(run.recall, batch, depth)
        if not checks:
            return


def _decide_items(run: _Run, progress: Callable[[int, int], object]) -> None:
    recall = run.recall
    root = found_curve(recall.decision)
    in_order = current_items(recall).order_by("at", F("calibration_check__decision").asc(nulls_last=True))
    ids, done = list(in_order.values_list("pk", flat=True)), 0
    for batch in batches(ids):
        items = redecide(recall, root, batch)
        leaving = [item for item in items if _must_leave_service(item)]
        with run.step([item.instrument_id for item in leaving]) as instruments:
            for item in leaving:
                _leave_service(instruments[item.instrument_id], item, recall)
            _store(items)
        done += len(batch)
        progress(done, len(ids))


def _store(items: list[RecallItem]) -> None:
    """Store the items' results, and clear the disposition of any whose verdict has changed.

    A disposition is only ever cleared here, so one that a manager gave meanwhile is not written over.
    """
    stored = RecallItem.objects.filter(pk__in=[item.pk for item in items], disposition__isnull=False)
    verdicts = dict(stored.values_list("pk", "verdict_now"))
    changed = [item.pk for item in items if verdicts.get(item.pk, item.verdict_now) != item.verdict_now]
    RecallItem.objects.filter(pk__in=changed).update(disposition=None)
    RecallItem.objects.bulk_create(
        items, update_conflicts=True, unique_fields=["pk"], update_fields=[*_RESULTS, "taken_out_of_service"]
    )


def _must_leave_service(item: RecallItem) -> bool:
    """Whether the item's instrument must leave service.

    It must if its pass has become a fail, and it has not been calibrated since.
    """
    now_fails = item.verdict_now in FAILED and item.verdict_was not in FAILED
    return now_fails and item.use_id is None and item.held_until is None and not item.taken_out_of_service


def _leave_service(instrument: Instrument, item: RecallItem, recall: Recall) -> None:
    check = item.calibration_check
    if check is None or instrument.status == Status.RETIRED:
        return
    if instrument.calibrated_at and instrument.calibrated_at > item.at:
        return
    pairs = zip(points_of(check.decision), item.points, strict=True)
    failed = [point for point, outcome in pairs if outcome["verdict_now"] in FAILED]
    reason = f"{check} fails now that the error of {recall.instrument} is known (recall {recall.pk})."
    source, kind = recall_source(recall.pk), WorkOrder.Kind.VERIFICATION
    store_many(failures_in(Coverage(failed), check=check, source=source), by=None, reason=reason)
    take_out_of_service(instrument, reason=reason, by=None, source=source)
    open_order(instrument, kind, cause=reason, by=None, source=source, not_before=item.at + INSTANT)
    item.taken_out_of_service = True


def _finish(recall: Recall) -> None:
    recall.items.exclude(run=recall.run).delete()
    impacts = {name: Count("pk", filter=Q(impact=name)) for name in RecallItem.Impact.values}
    counts = recall.items.aggregate(checks=Count("calibration_check"), uses=Count("use"), **impacts)
    recall.counts, recall.computed_at = counts, None if recall.queued else timezone.now()
    _close_or_reopen(recall, counts)
    store(recall, by=None, reason="Computed.")
    record_event(
        "recall.computed", recall, {"tag": recall.instrument.tag, "status": str(recall.status), **counts}
    )


def _close_or_reopen(recall: Recall, counts: dict[str, int]) -> None:
    """Close an empty recall, and open a closed one again for a late item that needs a manager."""
    is_empty = not (counts["checks"] or counts["uses"])
    if recall.status == Recall.Status.OPEN:
        if is_empty:
            recall.status, recall.closed_at = Recall.Status.CLOSED, timezone.now()
            recall.close_reason = "Nothing relied on it."
        return
    closed_itself = recall.closed_by_id is None and not is_empty
    if closed_itself or recall.items.filter(impact__in=IN_DOUBT, disposition=None).exists():
        recall.status, recall.closed_at, recall.closed_by, recall.close_reason = (
            Recall.Status.OPEN,
            None,
            None,
            "",
        )
