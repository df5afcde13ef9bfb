"""How a recall, and storing a location's log, grow with their size. Each runs in a lab of its own."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Result, duration, measure_process

CASES = (("recall", "checks", 1_000), ("log", "readings", 10_000))
MAX_GROWTH = 12

_SCRIPT = "import django, sys; django.setup(); from benchmarks._recalled_lab import main; main(*sys.argv[1:])"


def run() -> Iterator[Result]:
    for work, things, size in CASES:
        (small, small_memory), (large, large_memory) = _measure(work, size), _measure(work, 10 * size)
        name = f"A {work} of {10 * size:,} {things} against {size:,}"
        detail = f"{duration(large)} against {duration(small)}"
        yield Result(f"{name}, time", large / small, MAX_GROWTH, at_most=True, detail=detail)
        detail = f"{large_memory:.0f} MB against {small_memory:.0f} MB, for the whole process"
        yield Result(f"{name}, memory", large_memory / small_memory, 1.5, at_most=True, detail=detail)


def _measure(work: str, size: int) -> tuple[float, float]:
    """The work's CPU seconds, and the peak megabytes of its process."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "seconds.json")
        environment = {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "TARATURA_DATA_DIR": folder,
            "TARATURA_DATABASE_URL": f"sqlite:///{folder}/lab.sqlite3",
            "TARATURA_BROKER_URL": "",
        }
        usage = measure_process(["-c", _SCRIPT, work, str(size), str(answer)], environment=environment)
        return json.loads(answer.read_text()), usage.peak_megabytes
