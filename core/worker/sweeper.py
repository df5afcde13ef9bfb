"""Finds jobs whose message or worker was lost."""

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from core.models import Job
from core.worker import broker
from core.worker.claims import Claim
from core.worker.queues import QUEUES
from core.worker.running import fail

# A job that takes its worker down every time must not do so for ever.
MAX_INTERRUPTIONS = 20
# Behind a long queue most rings are repeats, so only the oldest jobs get one.
RINGS_A_QUEUE = 250


def sweep() -> None:
    reclaim()
    due = Job.objects.filter(status=Job.Status.QUEUED, run_at__lte=timezone.now()).only("queue", "run_at")
    for queue in QUEUES:
        if waiting := list(due.filter(queue=queue).order_by("run_at", "pk")[:RINGS_A_QUEUE]):
            broker.publish(waiting, insist=True)


def reclaim(*, everything: bool = False) -> None:
    """Queue again the jobs whose lease ran out; at the start of an embedded server, all that were running."""
    now = timezone.now()
    abandoned = Job.objects.filter(status=Job.Status.RUNNING)
    if not everything:
        abandoned = abandoned.filter(lease_until__lt=now)
    if not abandoned.exists():
        return
    with transaction.atomic():
        for job in abandoned.select_for_update(skip_locked=True):
            if job.interruptions >= MAX_INTERRUPTIONS:
                fail(Claim(job), f"Its worker stopped {job.interruptions + 1} times while running it.")
            else:
                Claim(job).update(
                    status=Job.Status.QUEUED, lease_until=None, interruptions=F("interruptions") + 1
                )
