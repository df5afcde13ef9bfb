"""A worker's hold on a job: taken by a conditional update, kept by a lease, checked at every commit."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import Error as DatabaseFault
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from core.models import Job
from core.queries import compiled_once

LEASE = timedelta(seconds=30)
RENEW_SECONDS = 8.0

logger = logging.getLogger("taratura.jobs")


class ClaimLost(Exception):
    """The lease ran out and the job was given to another attempt. This one must leave no trace."""


@dataclass(frozen=True)
class Claim:
    job: Job

    @property
    def payload(self) -> dict[str, Any]:
        payload: dict[str, Any] = self.job.payload
        return payload

    @contextmanager
    def transaction(self, *, last: bool = False) -> Iterator[None]:
        """A transaction that commits only if this attempt still holds the job. The `last` one ends it."""
        with transaction.atomic():
            yield
            if last:
                self.release(Job.Status.DONE, error="", finished_at=timezone.now())
            else:
                self.renew()
        if last:
            self.job.status = Job.Status.DONE

    def release(self, status: Job.Status, **values: Any) -> None:
        self.update(status=status, lease_until=None, **values)

    def progress(self, done: int, total: int | None) -> None:
        self.update(progress_done=done, progress_total=total)

    def renew(self) -> None:
        self.update(lease_until=timezone.now() + LEASE)

    def update(self, **values: Any) -> None:
        held = Job.objects.filter(pk=self.job.pk, status=Job.Status.RUNNING, attempts=self.job.attempts)
        if not _update_in_turn(held, **values):
            raise ClaimLost


def claim_job(job_id: int) -> Claim | None:
    """Take a lease on the job. None if it is not due or not waiting, as when its message comes twice."""
    now = timezone.now()
    job = next(iter(_find_waiting(job_id, now)), None)
    if job is None:
        return None
    taken = _update_in_turn(
        _waiting(job_id, now).filter(attempts=job.attempts),
        status=Job.Status.RUNNING,
        attempts=job.attempts + 1,
        lease_until=now + LEASE,
    )
    if not taken:
        return None
    job.status = Job.Status.RUNNING
    job.attempts += 1
    return Claim(job)


def _waiting(job_id: int, now: datetime) -> QuerySet[Job]:
    return Job.objects.filter(pk=job_id, status=Job.Status.QUEUED, run_at__lte=now)


_find_waiting = compiled_once(_waiting)


def _update_in_turn(jobs: QuerySet[Job], **values: Any) -> int:
    """Update jobs. On SQLite that takes a transaction, to get a place in the line of writers."""
    with transaction.atomic(savepoint=False) if connection.vendor == "sqlite" else nullcontext():
        return jobs.update(updated_at=timezone.now(), **values)


@contextmanager
def kept_alive(claim: Claim) -> Iterator[None]:
    """Renew the lease from another thread for as long as the handler works."""
    finished = threading.Event()
    threading.Thread(target=_renew_until, args=(claim, finished), name="lease", daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _renew_until(claim: Claim, finished: threading.Event) -> None:
    while not finished.wait(RENEW_SECONDS):
        try:
            claim.renew()
        except ClaimLost:
            return
        except DatabaseFault as error:
            logger.warning("The lease of job %s could not be renewed: %s", claim.job.pk, error)
        finally:
            connection.close()
