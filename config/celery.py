"""The Celery app: `celery -A config worker` and `celery -A config beat`, and the embedded worker."""

import logging
import os
from typing import Any

from celery import Celery, signals
from django.conf import settings

from core.worker.queues import DEFAULT, QUEUES, SCHEDULE, SWEEP_SECONDS, SWEEP_TASK, TICK_SECONDS, TICK_TASK

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

BROKER_TIMEOUT = 2


def _every(seconds: int, task: str) -> dict[str, Any]:
    return {"task": task, "schedule": seconds, "options": {"queue": SCHEDULE, "expires": 2 * seconds}}


app = Celery("taratura", include=["core.worker.celery_tasks"])
app.conf.update(
    task_queues={name: {"exchange": name, "routing_key": name} for name in QUEUES},
    task_default_queue=DEFAULT,
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_timeout=BROKER_TIMEOUT,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # Or Celery would open a new database connection for every job. Django replaces old and broken ones.
    CELERY_DB_REUSE_MAX=10**9,
    # What is due is in the database, so beat keeps no file.
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={"sweep": _every(SWEEP_SECONDS, SWEEP_TASK), "tick": _every(TICK_SECONDS, TICK_TASK)},
)
if settings.BROKER_URL:
    from kombu.transport import redis

    # The sweeper repeats lost messages, so a worker need not put back those it holds. Trying to do so
    # when Redis has just died crashes the worker (Celery 5.7).
    redis.Channel.do_restore = False
    app.conf.update(
        broker_url=settings.BROKER_URL,
        broker_transport_options={
            "ack_emulation": False,
            "socket_timeout": BROKER_TIMEOUT,
            "socket_connect_timeout": BROKER_TIMEOUT,
        },
        worker_prefetch_multiplier=1,
    )
else:
    app.conf.update(
        broker_url="memory://localhost/",
        broker_transport_options={"polling_interval": 0.05},
        # Unlimited, or the messages of one queue would keep those of another waiting.
        worker_prefetch_multiplier=0,
        worker_enable_remote_control=False,
    )
app.set_default()


def _keep_django_logging(loglevel: int | None = None, **_: Any) -> None:
    """Keep Django's logging, and apply `--loglevel` to Celery's own lines.

    Celery leaves logging alone when this signal has a receiver.
    """
    logging.getLogger("celery").setLevel(loglevel or logging.WARNING)


signals.setup_logging.connect(_keep_django_logging)
