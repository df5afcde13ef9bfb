"""The three Celery tasks, the same in embedded and cluster mode."""

import logging
from collections.abc import Callable

from celery import shared_task
from django.db import InterfaceError, OperationalError, close_old_connections, connection

from core.services.jobs import run_periodic
from core.worker.queues import RUN_TASK, SWEEP_TASK, TICK_TASK
from core.worker.running import run_job
from core.worker.sweeper import sweep

logger = logging.getLogger("taratura.jobs")


def _register(name: str, work: Callable[..., object]) -> None:
    def task(*arguments: int) -> None:
        close_old_connections()
        try:
            work(*arguments)
        except (OperationalError, InterfaceError) as error:
            logger.warning("The database cannot be used; the sweeper will try again: %s", error)
            connection.close()

    shared_task(name=name)(task)


_register(RUN_TASK, run_job)
_register(SWEEP_TASK, sweep)
_register(TICK_TASK, run_periodic)
