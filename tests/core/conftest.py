from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from core.services import events, jobs
from core.worker.registry import JOB_KINDS, load_tasks


@pytest.fixture
def own_jobs():
    """Kinds of job that the test declares are forgotten after it."""
    load_tasks()
    registries = (JOB_KINDS, jobs.PERIODS, events.JOB_KINDS_BY_EVENT)
    before = [dict(registry) for registry in registries]
    yield
    for registry, contents in zip(registries, before, strict=True):
        registry.clear()
        registry.update(contents)


@pytest.fixture
def at_once(transactional_db):
    """Calls a function from several threads together, each with its own connection."""

    def run(function, times):
        barrier = Barrier(times)

        def call(_):
            barrier.wait()
            try:
                return function()
            finally:
                connection.close()

        with ThreadPoolExecutor(times) as threads:
            return list(threads.map(call, range(times)))

    return run
