"""How fast workers decide, and whether any process grows."""

import os
import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import datetime
from statistics import median

from benchmarks.fleet import equipment
from benchmarks.fleet.serving import Site, busy_seconds, cpu_seconds, megabytes, with_children
from benchmarks.harness import NO_SUNCAL, Result, duration

_POINTS, _LONG = 10, 50
_BACKLOG = 300
_SENDERS = 2
_PATIENCE_SECONDS = 120
_MAX_GROWTH = 5
"""Megabytes. Allocators settle by about this much, and a leak of 1 kB a check would pass it."""


def long_check(site: Site) -> Iterator[Result]:
    taken = site.fleet.call("one_check", "timings")
    name, theirs = "A 50-point check, times faster than suncal", taken["suncal"]
    against = f"suncal's {duration(theirs)}" if theirs else NO_SUNCAL
    ours = taken["worker"] + taken["database"]
    parts = f"worker {duration(taken['worker'])} + database {duration(taken['database'])}"
    yield Result(name, theirs and theirs / ours, 5, detail=f"CPU time: {parts}, against {against}")
    detail = f"{duration(taken['wall'])}, in {taken['queries']} statements"
    yield Result("The same, our side by the clock", theirs and theirs / taken["wall"], detail=detail)
    pace = _pace(site, 1, seed=50, points=_LONG)
    name = "The same in a Celery worker, by the clock"
    yield Result(name, theirs and theirs * pace.checks_a_second, detail=str(pace))


@dataclass(frozen=True)
class Pace:
    checks_a_second: float
    busy_cores: float
    worker_cores: float

    def __str__(self) -> str:
        busy = f"{self.busy_cores:.2f} of {os.cpu_count()} cores busy, {self.worker_cores:.2f} in workers"
        return f"{self.checks_a_second:.1f} a second ({busy})"


def throughput(site: Site) -> Iterator[Result]:
    """Workers drain a backlog, in the order one, two, two, one."""
    paces = [_pace(site, workers, seed) for seed, workers in enumerate((1, 2, 2, 1))]
    one, two = (max(pair, key=lambda pace: pace.checks_a_second) for pair in (paces[::3], paces[1:3]))
    ratio = two.checks_a_second / one.checks_a_second
    yield Result("Two workers against one", ratio, 1.5, detail=f"{two} against {one}")


def _pace(site: Site, count: int, seed: int, points: int = _POINTS) -> Pace:
    backlog = _BACKLOG * count
    _submit(site, backlog, seed, points)
    with ExitStack() as stack:
        workers = [stack.enter_context(site.worker()) for _ in range(count)]
        _wait_until_left(site, backlog * 3 // 4)  # All have started by then.
        pids = [pid for worker in workers for pid in with_children(worker.process.pid)]

        def counters(left: int) -> list[float]:
            decided = -_wait_until_left(site, left)
            return [time.monotonic(), decided, busy_seconds(), sum(map(cpu_seconds, pids))]

        before = counters(backlog)
        seconds, *done = (now - then for now, then in zip(counters(backlog // 10), before, strict=True))
        _wait_until_left(site, 0, kind="%")
    return Pace(*(amount / seconds for amount in done))


def memory(site: Site, *, checks: int) -> Iterator[Result]:
    """Checks come in through the API, and one worker decides them all."""
    sizes: dict[str, list[float]] = {"web": [], "worker": []}
    with site.worker() as worker:
        for part in range(20):
            _submit(site, checks // 20, seed=100 + part)
            _wait_until_left(site, 0, kind="%")
            pids = {"web": [site.web.process.pid], "worker": with_children(worker.process.pid)}
            for name, series in sizes.items():
                series.append(sum(map(megabytes, pids[name])))
        peaks = {name: max(megabytes(pid, peak=True) for pid in pids[name]) for name in sizes}
    for name, series in sizes.items():
        yield Result(f"Peak memory, {name}, {checks:,} checks", peaks[name], 300, True, "MB")
        early, late = median(series[1:4]), median(series[-3:])
        detail = f"{early:.1f} MB, then {late:.1f} MB, all its processes together"
        yield Result(
            f"Growth, {name}, from 15 % to 95 % of them", late - early, _MAX_GROWTH, True, "MB", detail
        )


def _submit(site: Site, count: int, seed: int, points: int = _POINTS) -> None:
    """Each is of another instrument, and one in twenty fails."""

    def send(number: int) -> None:
        copy, template = divmod(number, equipment.TEMPLATES)
        chance = random.Random(number)
        body = {
            "instrument": equipment.tag(template, copy),
            "standards": [equipment.standard_tag(template)],
            "performed_at": datetime.now().astimezone().isoformat(),
            **equipment.check(template, points, chance, worst=1.4 if chance.random() < 0.05 else 0),
        }
        answer = site.web.api("POST", "checks/", body)
        assert answer.status == 202, answer.content

    with ThreadPoolExecutor(_SENDERS) as senders:
        list(senders.map(send, random.Random(seed).sample(range(site.fleet.size), count)))


def _wait_until_left(site: Site, most: int, *, kind: str = "decide_check") -> int:
    """Returns the number of jobs that are left."""
    query = (
        "SELECT count(*) FILTER (WHERE status <> 'failed'), max(error) FILTER (WHERE status = 'failed') "
        "FROM core_job WHERE status IN ('queued', 'running', 'failed') AND kind LIKE %s"
    )
    seen, seen_at = None, time.monotonic()
    while True:
        left, error = site.fleet.ask(query, kind)
        assert error is None, error
        if left <= most:
            return left
        if left != seen:
            seen, seen_at = left, time.monotonic()
        assert time.monotonic() - seen_at < _PATIENCE_SECONDS, f"{left} jobs are stuck"
        time.sleep(0.5)
