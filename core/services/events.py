"""Records what happened, in the transaction that made it happen."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django.db import models, transaction
from django.db.models import F, Max, Min

from core.models import Counter, Event
from core.services.jobs import Claim, enqueue_many, job
from core.services.records import BATCH_SIZE, locked
from core.services.webhooks import queue_deliveries
from core.worker.registry import load_tasks

Listener = TypeVar("Listener", bound=Callable[[Event], object])
Happening = tuple[str, models.Model, Mapping[str, Any] | None]

JOB_KINDS_BY_EVENT: dict[str, list[str]] = defaultdict(list)


def on_event(kind: str, *, name: str = "") -> Callable[[Listener], Listener]:
    """Run the handler as an atomic job after each event of this kind. This is how a lower app reaches up.

    Waiting jobs are stored under `kind:name`, so give a `name` and never change it. Without one, renaming the
    function would strand them.
    """

    def declare(listener: Listener) -> Listener:
        job_kind = f"{kind}:{name or listener.__name__}"

        @job(job_kind)
        def handle(claim: Claim) -> None:
            listener(Event.objects.get(pk=claim.payload["event"]))

        JOB_KINDS_BY_EVENT[kind].append(job_kind)
        return listener

    return declare


def record_event(kind: str, subject: models.Model, data: Mapping[str, Any] | None = None) -> Event:
    return record_events([(kind, subject, data)])[0]


def record_events(happenings: Iterable[Happening]) -> list[Event]:
    """Record `(kind, subject, data)` triples, with their jobs and webhook deliveries."""
    load_tasks()
    events = [
        Event(kind=kind, subject_type=subject._meta.model_name or "", subject_id=subject.pk, data=data or {})
        for kind, subject, data in happenings
    ]
    if not events:
        return events
    with transaction.atomic(savepoint=False):
        Event.objects.bulk_create(events, BATCH_SIZE)
        for kind, job_kinds in JOB_KINDS_BY_EVENT.items():
            for job_kind in job_kinds:
                enqueue_many(job_kind, [{"event": event.pk} for event in events if event.kind == kind])
        queue_deliveries(events)
    return events


def number_events() -> None:
    """Give committed events their place in the feed.

    Only committed events can be seen here, and one transaction numbers at a time. So no event ever gets a
    position below one that a reader has passed, whatever order their own transactions committed in.
    """
    unnumbered = Event.objects.filter(position=None)
    if not unnumbered.exists():
        return
    with transaction.atomic():
        counter = locked(Counter.objects.get_or_create(name="event_position")[0])
        first, last = unnumbered.aggregate(Min("pk"), Max("pk")).values()
        if first is not None:
            shift = counter.value + 1 - first
            unnumbered.filter(pk__range=(first, last)).update(position=F("pk") + shift)
            counter.value = last + shift
            counter.save()
