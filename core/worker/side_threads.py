"""Threads for jobs that mostly wait on someone else's server.

Each receiver has its own few, so a slow one holds up neither Celery's processes nor another receiver. They
may die with their process at any moment: the job's lease covers that.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from django.db import connection

THREADS_A_LANE = 4


@dataclass
class _Lane:
    waiting: dict[int, Callable[[], object]] = field(default_factory=dict)
    threads: int = 0


_lock = threading.Lock()
_lanes: dict[Hashable, _Lane] = defaultdict(_Lane)


def run_aside(lane_name: Hashable, job_id: int, work: Callable[[], object]) -> None:
    """Queue work for a lane's own threads, and return at once. A job already waiting keeps its place."""
    with _lock:
        lane = _lanes[lane_name]
        lane.waiting[job_id] = work
        if lane.threads < THREADS_A_LANE:
            threading.Thread(target=_work_through, args=(lane,), name="webhook", daemon=True).start()
            lane.threads += 1


def _work_through(lane: _Lane) -> None:
    try:
        while work := _next_or_leave(lane):
            work()
    except BaseException:
        with _lock:
            lane.threads -= 1
        raise
    finally:
        connection.close()


def _next_or_leave(lane: _Lane) -> Callable[[], object] | None:
    with _lock:
        if lane.waiting:
            return lane.waiting.pop(next(iter(lane.waiting)))
        lane.threads -= 1
        return None
