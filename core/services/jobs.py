"""Declares, queues and retries background work."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from core.errors import Conflict
from core.logs import current_request_id
from core.models import Job, PeriodicRun
from core.models.jobs import UNFINISHED
from core.roles import Permission, require
from core.services.records import BATCH_SIZE, locked
from core.worker import broker
from core.worker.claims import Claim
from core.worker.queues import DEFAULT, QUEUES
from core.worker.registry import JOB_KINDS, JobKind, find_kind, load_tasks
from core.worker.running import Defer, run_job
from core.worker.sweeper import reclaim

__all__ = [
    "Claim",
    "Defer",
    "enqueue",
    "enqueue_many",
    "job",
    "periodic",
    "retry_job",
    "run_pending",
    "run_periodic",
]

Handler = TypeVar("Handler", bound=Callable[[Claim], object])
Work = TypeVar("Work", bound=Callable[[], object])

PERIODS: dict[str, timedelta] = {}


def job(
    kind: str,
    *,
    queue: str = DEFAULT,
    atomic: bool = True,
    on_failure: Callable[[Job, str], object] | None = None,
    on_retry: Callable[[Job], object] | None = None,
) -> Callable[[Handler], Handler]:
    """Declare the handler of a background job.

    An atomic handler commits together with the job's end, so its effect happens exactly once. Any other
    writes inside `claim.transaction()`, and must expect to be run again after a crash.
    """
    if queue not in QUEUES:
        raise ValueError(f"No worker reads the queue {queue!r}. Use one of {', '.join(QUEUES)}.")

    def declare(handler: Handler) -> Handler:
        JOB_KINDS[kind] = JobKind(handler, queue, atomic, on_failure, on_retry)
        return handler

    return declare


def periodic(name: str, every: timedelta) -> Callable[[Work], Work]:
    """Declare scheduled work. It takes no argument, opens its own transactions, and may safely run twice."""

    def declare(work: Work) -> Work:
        PERIODS[name] = every
        job(_periodic_kind(name), atomic=False)(lambda claim: work())
        return work

    return declare


def enqueue(
    kind: str,
    payload: Mapping[str, Any] | None = None,
    *,
    key: str = "",
    run_at: datetime | None = None,
    by: User | None = None,
) -> Job:
    """Write a job in the caller's transaction. If an unfinished job has this `key`, that one is returned."""
    new = _new_job(kind, payload or {}, by)
    new.key, new.run_at = key, run_at or new.run_at
    if not key:
        new.save()
    elif existing := _save_unless_unfinished(new):
        return existing
    transaction.on_commit(lambda: broker.publish([new]))
    return new


def enqueue_many(kind: str, payloads: Iterable[Mapping[str, Any]], *, by: User | None = None) -> list[Job]:
    jobs = Job.objects.bulk_create([_new_job(kind, payload, by) for payload in payloads], BATCH_SIZE)
    if jobs:
        transaction.on_commit(lambda: broker.publish(jobs))
    return jobs


@transaction.atomic
def retry_job(*, job: Job, by: User | None) -> Job:
    require(by, Permission.MANAGE)
    job = locked(job)
    if job.status != Job.Status.FAILED:
        raise Conflict(f"Only a failed job can be retried, and this one is {job.status}.")
    job.status, job.finished_at = Job.Status.QUEUED, None
    job.failures = job.interruptions = 0
    job.run_at = job.updated_at = timezone.now()
    if other := _save_unless_unfinished(job):
        raise Conflict(f"Job {other.pk} is already doing the same work.")
    kind = find_kind(job.kind)
    if kind and kind.on_retry:
        kind.on_retry(job)
    transaction.on_commit(lambda: broker.publish([job]))
    return job


def run_periodic(force: bool = False) -> list[Job]:
    """Queue the scheduled work that is due, or with `force` all of it."""
    load_tasks()
    now = timezone.now()
    last_started = dict(PeriodicRun.objects.values_list("name", "started_at"))
    jobs = []
    for name, every in PERIODS.items():
        last = last_started.get(name)
        if force or last is None or _period_has_turned(last, now, every):
            with transaction.atomic():
                PeriodicRun.objects.get_or_create(name=name)
                unchanged = Q() if force else Q(started_at=last)
                if PeriodicRun.objects.filter(unchanged, name=name).update(started_at=now):
                    jobs.append(enqueue(_periodic_kind(name), key=_periodic_kind(name)))
    return jobs


def run_pending() -> int:
    """Run the jobs that are due, and those they cause, in this process. Returns the number of attempts."""
    reclaim()
    attempts = 0
    while True:
        due = Job.objects.filter(status=Job.Status.QUEUED, run_at__lte=timezone.now())
        job_ids = list(due.order_by("pk").values_list("pk", flat=True)[:BATCH_SIZE])
        if not job_ids:
            return attempts
        attempts += sum(run_job(job_id) for job_id in job_ids)


def _period_has_turned(last: datetime, now: datetime, every: timedelta) -> bool:
    """Whether periodic work is due again. Daily work follows the lab's calendar, since due dates do."""
    if every == timedelta(days=1):
        return timezone.localdate(last) != timezone.localdate(now)
    return not last <= now < last + every


def _periodic_kind(name: str) -> str:
    return f"periodic.{name}"


def _new_job(kind: str, payload: Mapping[str, Any], by: User | None) -> Job:
    declared = find_kind(kind)
    if declared is None:
        raise LookupError(f"No handler is declared for jobs of kind {kind!r}.")
    return Job(
        kind=kind, queue=declared.queue, payload=dict(payload), created_by=by, request_id=current_request_id()
    )


def _save_unless_unfinished(job: Job) -> Job | None:
    """Save the job, unless an unfinished one has its key. That one is then returned."""
    for last_try in (False, False, True):
        try:
            with transaction.atomic():
                job.save()
            break
        except IntegrityError:
            if other := Job.objects.filter(UNFINISHED, key=job.key).first():
                return other
            if last_try:
                raise
    return None
