"""A first run of all scheduled work over 100,000 instruments, against one over 10,000."""

import json
import sys
import tempfile
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from benchmarks.harness import Result, Usage, duration, measure_process

SIZES = (10_000, 100_000)
MODELS = 50
OWNERS = 100


def run() -> Iterator[Result]:
    (small, small_queries), (large, large_queries) = (_measure(size) for size in SIZES)
    yield Result(
        "Schedule: time for ten times the instruments",
        large.cpu_seconds / small.cpu_seconds,
        12,
        at_most=True,
        detail=f"{duration(large.cpu_seconds)} against {duration(small.cpu_seconds)}, without start-up",
    )
    yield Result(
        "Schedule: memory for ten times the instruments",
        large.peak_megabytes / small.peak_megabytes,
        1.1,
        at_most=True,
        detail=f"{large.peak_megabytes:.0f} MB against {small.peak_megabytes:.0f} MB",
    )
    yield Result(
        "Schedule: queries for each further 1,000 instruments",
        1000 * (large_queries - small_queries) / (SIZES[1] - SIZES[0]),
        unit="",
        detail=f"{large_queries:,} against {small_queries:,}",
    )


def _measure(size: int) -> tuple[Usage, int]:
    """The fleet is made in one process and scheduled in another, whose peak memory is then its own."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "TARATURA_DATA_DIR": folder,
            "TARATURA_DATABASE_URL": "",
            "TARATURA_BROKER_URL": "",
            "TARATURA_EMAIL_URL": "",
        }
        report = Path(folder) / "report.json"
        measure_process(["-m", "benchmarks.schedule", "fill", str(size)], environment=environment)
        usage = measure_process(["-m", "benchmarks.schedule", "run", str(report)], environment=environment)
        seconds, queries = json.loads(report.read_text())
    return Usage(seconds, usage.wall_seconds, usage.peak_megabytes), queries


def _fill(size: int) -> None:
    """Calibrations are spread over 400 days, so about a sixth are due or overdue. A tenth count hours."""
    from django.utils import timezone

    from calibration.models import Instrument
    from calibration.models.schedule import UsageReport
    from calibration.services.device_models import save_model
    from core.database import ensure_migrated

    ensure_migrated()
    row = {"unit": "V", "from": "0", "to": "10", "tolerance": "1 mV", "within": "1 year"}
    diagram = [row, row | {"tolerance": "0.5 mV", "within": "90 days"}]
    intervals = ["1 year"] * 9 + ["1 year or 100 hours"]
    models = [
        save_model(name=f"Model {n}", interval=intervals[n % 10], diagram=diagram, by=None)
        for n in range(MODELS)
    ]
    now = timezone.now()
    for first in range(0, size, 5000):
        instruments = Instrument.objects.bulk_create(
            Instrument(
                tag=f"I-{n}",
                model=models[n % MODELS],
                owner_email=f"owner-{n % OWNERS}@lab.example",
                status="in_service",
                calibrated_at=now - timedelta(days=n % 400 + 1),
                due_on=now.date() + timedelta(days=364 - n % 400),
            )
            for n in range(first, first + 5000)
        )
        UsageReport.objects.bulk_create(
            UsageReport(instrument=one, at=now, duration=timedelta(hours=one.pk % 110))
            for one in instruments[9::10]
        )


def _run(report: Path) -> None:
    """Digests are composed in full, and handed to a mail backend that drops them."""
    import time

    from django.conf import settings
    from django.db import connection

    from core.models import Job
    from core.services.jobs import run_pending, run_periodic

    settings.EMAIL_ENABLED = True
    queries = 0

    def count(execute, *arguments):  # type: ignore[no-untyped-def]
        nonlocal queries
        queries += 1
        return execute(*arguments)

    run_periodic(force=True)
    start = time.process_time()
    with connection.execute_wrapper(count):
        run_pending()
    seconds = time.process_time() - start
    if failed := Job.objects.exclude(error="").first():
        raise RuntimeError(f"{failed}: {failed.error}")
    report.write_text(json.dumps([seconds, queries]))


if __name__ == "__main__":
    import django

    django.setup()
    if sys.argv[1] == "fill":
        _fill(int(sys.argv[2]))
    else:
        _run(Path(sys.argv[2]))
