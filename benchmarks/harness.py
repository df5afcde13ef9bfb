"""What every benchmark uses.

A benchmark is a module of this package with `def run() -> Iterable[Result]`. It times its work and a
yardstick in the same run and reports their ratio, which says more across machines than seconds do.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SUNCAL_ENVIRONMENT = ROOT / ".venv-bench"


@dataclass(frozen=True)
class Result:
    """A figure and its target. `value` is None if it could not be measured, and `detail` says why."""

    name: str
    value: float | None
    target: float | None = None
    at_most: bool = False
    """Whether the target is a ceiling. By default it is a floor."""
    unit: str = "×"
    detail: str = ""

    @property
    def holds(self) -> bool | None:
        if self.value is None or self.target is None:
            return None
        return self.value <= self.target if self.at_most else self.value >= self.target


@dataclass(frozen=True)
class Usage:
    """What a whole process took."""

    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


def best_time(
    work: Callable[[], object],
    *,
    repeat: int = 5,
    number: int = 1,
    clock: Callable[[], float] = time.process_time,
) -> float:
    """The least seconds that one call took. CPU time by default, since other programs disturb it less."""
    timings = []
    for _ in range(repeat):
        start = clock()
        for _ in range(number):
            work()
        timings.append((clock() - start) / number)
    return min(timings)


def measure_process(arguments: Sequence[str], *, environment: Mapping[str, str] | None = None) -> Usage:
    """Run this Python with `arguments` in the project's root, discarding its output. Needs Unix."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments],
        cwd=ROOT,
        env={**os.environ, **(environment or {})},
        stdout=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Usage(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak_bytes / 1e6)


NO_SUNCAL = "to compare: python -m venv .venv-bench && .venv-bench/bin/pip install suncal"


def run_with_suncal(script: str) -> Any:
    """Run `script` where suncal is installed, and return the JSON it prints last; None without suncal.

    suncal is GPL, so it lives in an environment of its own and is only ever timed. The script may use
    `from benchmarks.harness import best_time`.
    """
    if not (python := _python_with_suncal()):
        return None
    finished = subprocess.run([python, "-c", script], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(finished.stdout.splitlines()[-1])


@contextmanager
def answering_with_suncal(script: str) -> Iterator[Callable[[object], Any]]:
    """The same, for a script that stays and answers each line of JSON with another, to take turns with it."""
    if not (python := _python_with_suncal()):
        yield lambda _: None
        return
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [python, "-u", "-c", script], cwd=ROOT, stdin=pipe, stdout=pipe, text=True
    ) as child:

        def ask(question: object) -> Any:
            print(json.dumps(question), file=child.stdin, flush=True)
            return json.loads(child.stdout.readline())

        yield ask


def _python_with_suncal() -> Path | None:
    python = SUNCAL_ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    return python if python.exists() and any(SUNCAL_ENVIRONMENT.glob("**/site-packages/suncal")) else None


def duration(seconds: float) -> str:
    """Seconds in the unit that reads best.

    >>> duration(0.0000035), duration(1.5)
    ('3.5 µs', '1.5 s')
    """
    size, unit = next((pair for pair in ((1, "s"), (1e-3, "ms")) if seconds >= pair[0]), (1e-6, "µs"))
    return f"{seconds / size:.3g} {unit}"


def against_suncal(name: str, *, ours: float, theirs: float | None, target: float) -> Result:
    """How many times faster than suncal, from the seconds that each took for the same work."""
    if theirs is None:
        return Result(name, None, target, detail=f"{duration(ours)}; {NO_SUNCAL}")
    return Result(name, theirs / ours, target, detail=f"{duration(ours)} against suncal's {duration(theirs)}")
