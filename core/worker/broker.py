"""Publishes waiting jobs to the workers. The sweeper makes up for a lost message, and claims for a repeat."""

import logging
import threading
import time
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.module_loading import import_string

from core.models import Job
from core.worker.queues import RUN_TASK

QUIET_SECONDS = 15
MAX_COUNTDOWN = timedelta(seconds=30)

logger = logging.getLogger("taratura.jobs")

embedded_worker_running = threading.Event()
_quiet_until = 0.0


def celery_app() -> Any:
    """The Celery app, imported on first use because most commands never need it."""
    return import_string(settings.CELERY_APPLICATION)


def publish(jobs: Iterable[Job], *, insist: bool = False) -> None:
    """Send the jobs' ids to the broker.

    It never raises. After a failure it keeps quiet for a while, so that a sick broker slows few requests.
    """
    global _quiet_until
    someone_listens = settings.BROKER_URL or embedded_worker_running.is_set()
    if not someone_listens or (time.monotonic() < _quiet_until and not insist):
        return
    try:
        _send(jobs)
    except Exception as error:
        _quiet_until = time.monotonic() + QUIET_SECONDS
        logger.warning("The broker cannot be reached, so jobs wait for the sweeper: %s", error)


def _send(jobs: Iterable[Job]) -> None:
    app = celery_app()
    with app.producer_pool.acquire(block=True, timeout=app.conf.broker_connection_timeout) as producer:
        # Left to itself, the first use of a connection retries for longer than a request can wait.
        producer.connection.ensure_connection(max_retries=0)
        for job in jobs:
            wait = job.run_at - timezone.now()
            if wait <= MAX_COUNTDOWN:
                countdown = wait.total_seconds() + 0.01 if wait > timedelta(0) else None
                app.send_task(
                    RUN_TASK, [job.pk, job.queue], queue=job.queue, countdown=countdown, producer=producer
                )
