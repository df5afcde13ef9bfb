"""A worker's hold on a job: taken by a conditional update, kept by a lease, checked at every commit."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db import Error as DatabaseFault
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from core.models import Job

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
    def transaction(self) -> Iterator[None]:
        """A transaction that commits only if this attempt still holds the job."""
        with transaction.atomic():
            yield
            self.renew()

    def progress(self, done: int, total: int | None) -> None:
        self.update(progress_done=done, progress_total=total)

    def renew(self) -> None:
        self.update(lease_until=timezone.now() + LEASE)

    def update(self, **values: Any) -> None:
        held = Job.objects.filter(pk=self.job.pk, status=Job.Status.RUNNING, attempts=self.job.attempts)
        if not _update_in_turn(held, **values):
            raise ClaimLost


def claim_job(job_id: int) -> Claim | None:
    """None if the job is not due or not waiting, as when its message comes twice."""
    now = timezone.now()
    waiting = Job.objects.filter(pk=job_id, status=Job.Status.QUEUED, run_at__lte=now)
    job = waiting.first()
    if job is None:
        return None
    taken = _update_in_turn(
        waiting.filter(attempts=job.attempts),
        status=Job.Status.RUNNING,
        attempts=job.attempts + 1,
        lease_until=now + LEASE,
    )
    if not taken:
        return None
    job.status = Job.Status.RUNNING
    job.attempts += 1
    return Claim(job)


def _update_in_turn(jobs: QuerySet[Job], **values: Any) -> int:
    """On SQLite only a transaction gets a place in the line of writers."""
    with transaction.atomic(savepoint=False):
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
