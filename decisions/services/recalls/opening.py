"""Opening recalls, and keeping them complete when records arrive late."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from core.queries import compiled_once
from core.services.events import record_event
from core.services.jobs import enqueue
from core.services.records import for_update, locked, store
from decisions.models import Check, Decision
from decisions.models.recalls import Recall, RecallItem
from decisions.services.recalls.findings import cause_of, last_known_good
from metrology.verdicts import Verdict

COMPUTE = "compute_recall"


def follow_decision(decision: Decision) -> None:
    """In the deciding transaction: open the decision's own recall, and refresh those that it bears on."""
    check = decision.calibration_check
    if check.supersedes_id:
        discount(Check(pk=check.supersedes_id), reason=f"Check {check.supersedes_id} was superseded.")
    if decision.standards and decision.verdict != Verdict.INVALID:
        at = decision.performed_at
        refresh_covering([standard["id"] for standard in decision.standards], first=at, last=at)
    if cause := cause_of(decision):
        _open(decision, cause)


def discount(check: Check, *, reason: str) -> None:
    """Cancel the recall of a check that no longer counts, and compute again those that list it."""
    for recall in for_update(Recall.objects.filter(decision__calibration_check=check.pk)):
        recall.status, recall.closed_at, recall.close_reason = Recall.Status.CANCELLED, timezone.now(), reason
        store(recall, by=None, reason=reason)
        record_event("recall.cancelled", recall, {"tag": recall.instrument.tag, "reason": reason})
    _refresh(RecallItem.objects.filter(calibration_check=check.pk).values_list("recall", flat=True))


def refresh_covering(instrument_ids: Collection[int], *, first: datetime, last: datetime) -> None:
    """Compute again the recalls that doubt any of these instruments between two moments."""
    _refresh(_covering(list(instrument_ids), first, last))


@compiled_once
def _covering(instrument_ids: list[int], first: datetime, last: datetime) -> QuerySet[Recall, int]:
    direct = Recall.objects.filter(
        Q(since=None) | Q(since__lte=last), Q(until=None) | Q(until__gte=first), instrument__in=instrument_ids
    )
    through = RecallItem.objects.filter(
        Q(held_until=None) | Q(held_until__gt=first), instrument__in=instrument_ids, held=True, at__lte=last
    )
    return direct.values_list("pk", flat=True).union(through.values_list("recall", flat=True))


def queue_computation(recall: Recall) -> Recall:
    """Have a job compute the recall, unless one is already waiting to."""
    recall = locked(recall)
    if recall.status == Recall.Status.CANCELLED or recall.queued:
        return recall
    recall.queued, recall.computed_at, recall.job = True, None, enqueue(COMPUTE, {"recall": recall.pk})
    return store(recall, by=None, reason="Queued to be computed.")


def _refresh(recall_ids: Iterable[int]) -> None:
    for pk in sorted(recall_ids):
        queue_computation(Recall(pk=pk))


def _open(decision: Decision, cause: str) -> None:
    recall = Recall(
        instrument=decision.instrument,
        decision=decision,
        cause=cause,
        found_at=decision.performed_at,
        since=last_known_good(decision),
    )
    queue_computation(store(recall, by=None, reason=f"Opened by check {decision.calibration_check_id}."))
    data = {"tag": decision.instrument.tag, "cause": str(cause), "check": decision.calibration_check_id}
    record_event("recall.opened", recall, data)
