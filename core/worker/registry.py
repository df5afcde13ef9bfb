"""The kinds of job that the apps declare in their `tasks` modules."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from django.utils.module_loading import autodiscover_modules

from core.models import Job
from core.worker.claims import Claim


@dataclass(frozen=True)
class JobKind:
    handler: Callable[[Claim], object]
    queue: str
    atomic: bool
    on_failure: Callable[[Job, str], object] | None = None
    on_retry: Callable[[Job], object] | None = None


JOB_KINDS: dict[str, JobKind] = {}


@cache
def load_tasks() -> None:
    """Import every app's tasks. This is done on first need, so that commands without jobs start faster."""
    autodiscover_modules("tasks")


def warm_up() -> None:
    """Load what a worker runs, and exempt it from garbage collection, whose scans would stall jobs."""
    load_tasks()
    gc.freeze()


def find_kind(name: str) -> JobKind | None:
    load_tasks()
    return JOB_KINDS.get(name)
