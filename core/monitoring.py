"""Health, readiness and Prometheus metrics. All come from the database, so every process tells the same."""

from collections.abc import Iterator, Mapping
from functools import cache

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.views import APIView

from core.database import is_migrated
from core.models import Delivery, Event, Job, PeriodicRun
from core.worker.broker import celery_app
from core.worker.queues import QUEUES


def health(request: HttpRequest) -> JsonResponse:
    """The liveness probe: it succeeds whenever the process answers."""
    return JsonResponse({"status": "ok"})


def readiness(request: HttpRequest) -> JsonResponse:
    """The readiness probe: whether the process can accept work.

    It can without the broker, so that is reported but not required.
    """
    database = _database_state()
    ready = database == "ok"
    body = {"status": "ok" if ready else "unavailable", "database": database, "broker": _broker_state()}
    return JsonResponse(body, status=200 if ready else 503)


def _database_state() -> str:
    try:
        if not _was_migrated():
            _was_migrated.cache_clear()
            return "unmigrated"
        PeriodicRun.objects.exists()
    except DatabaseFault:
        return "unreachable"
    return "ok"


@cache
def _was_migrated() -> bool:
    return is_migrated()


def _broker_state() -> str:
    if not settings.BROKER_URL:
        return "embedded"
    try:
        with celery_app().connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except Exception:
        return "unreachable"
    return "ok"


class MetricsView(APIView):
    schema = None

    def get(self, request: Request) -> HttpResponse:
        return HttpResponse(
            "\n".join(_metrics()) + "\n", content_type="text/plain; version=0.0.4; charset=utf-8"
        )


def _metrics() -> Iterator[str]:
    now = timezone.now()
    due = Job.objects.filter(status=Job.Status.QUEUED, run_at__lte=now)
    oldest = dict(due.values_list("queue").annotate(Min("run_at")))
    ages = {queue: (now - oldest.get(queue, now)).total_seconds() for queue in QUEUES}
    yield from _family("queue_age_seconds", "gauge", "Wait of the oldest job that is due.", "queue", ages)
    for status in (Job.Status.QUEUED, Job.Status.RUNNING, Job.Status.FAILED):
        counts = dict(Job.objects.filter(status=status).values_list("queue").annotate(Count("pk")))
        by_queue = {queue: counts.get(queue, 0) for queue in QUEUES}
        yield from _family(f"jobs_{status}", "gauge", f"Jobs that are {status}.", "queue", by_queue)
    events = dict(Event.objects.values_list("kind").annotate(Count("pk")))
    yield from _family("events_total", "counter", "Events recorded.", "kind", events)
    counts = dict(Delivery.objects.values_list("status").annotate(Count("pk")))
    deliveries = {status: counts.get(status, 0) for status in Delivery.Status.values}
    yield from _family("webhook_deliveries", "gauge", "Deliveries in the log.", "status", deliveries)
    runs = {
        run.name: (now - run.started_at).total_seconds()
        for run in PeriodicRun.objects.all()
        if run.started_at
    }
    yield from _family(
        "schedule_age_seconds", "gauge", "Time since scheduled work last started.", "work", runs
    )


def _family(name: str, kind: str, meaning: str, label: str, samples: Mapping[str, float]) -> Iterator[str]:
    yield f"# HELP taratura_{name} {meaning}"
    yield f"# TYPE taratura_{name} {kind}"
    for labelled, value in sorted(samples.items()):
        yield f'taratura_{name}{{{label}="{labelled}"}} {value}'
