"""The three Celery tasks, the same in embedded and cluster mode."""

import logging
from collections.abc import Callable
from functools import partial

from celery import shared_task, signals
from django.db import InterfaceError, OperationalError, close_old_connections, connection

from core.models import Job
from core.services.jobs import run_periodic
from core.worker.queues import RUN_TASK, SWEEP_TASK, TICK_TASK, WEBHOOKS
from core.worker.registry import warm_up
from core.worker.running import run_job
from core.worker.side_threads import run_aside
from core.worker.sweeper import sweep

logger = logging.getLogger("taratura.jobs")


def _with_database(work: Callable[..., object], *arguments: object) -> None:
    close_old_connections()
    try:
        work(*arguments)
    except (OperationalError, InterfaceError) as error:
        logger.warning("The database cannot be used; the sweeper will try again: %s", error)
        connection.close()


def _run_published(job_id: int, queue: str) -> None:
    if queue != WEBHOOKS:
        run_job(job_id)
    elif job := Job.objects.filter(pk=job_id, status=Job.Status.QUEUED).only("payload").first():
        run_aside(job.payload.get("webhook"), job_id, partial(_with_database, run_job, job_id))


def _register(name: str, work: Callable[..., object]) -> None:
    def task(*arguments: object) -> None:
        _with_database(work, *arguments)

    shared_task(name=name)(task)


_register(RUN_TASK, _run_published)
_register(SWEEP_TASK, sweep)
_register(TICK_TASK, run_periodic)
signals.worker_init.connect(lambda **_: warm_up(), weak=False)
