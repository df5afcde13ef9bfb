"""Imports and syncing: ten times the rows may take twelve times as long, within 500 MB.

Each runs in a process of its own on a fresh SQLite database. What the same command takes for two rows is
taken off its time, since starting up would flatter the ratio. The small size runs twice before the large one
and twice after, and its mean counts, since a machine's speed changes within a minute.
"""

import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from statistics import fmean

from benchmarks.harness import Result, Usage, duration, measure_process

MAX_RATIO, MAX_MEGABYTES = 12, 500

_PREPARE = """
from calibration.services.device_models import save_model
from calibration.services.instruments import save_instrument
model = save_model(name="Meter", safety={"temperature": ["0", "55"]}, by=None)
save_instrument(tag="LOGGED", model=model, by=None)
"""
_SYNC = """
from django.contrib.auth.models import User
from rest_framework.test import APIClient
from core.embedded import warm_up_server
warm_up_server()
client = APIClient(SERVER_NAME="localhost")
client.force_authenticate(User.objects.create(username="assets", is_superuser=True))
for owner, outcome in (("Physics", "created"), ("Chemistry", "updated")):
    rows = [dict(tag=f"S-{{n}}", external_id=str(n), model="Meter", owner=owner) for n in range({count})]
    assert client.post("/api/v1/instruments/sync/", rows).json()[outcome] == {count}
"""

Arguments = Callable[[Path, int], list[str]]


def run() -> Iterable[Result]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for arguments in (["migrate"], ["shell", "-c", _PREPARE]):
            measure_process(["manage.py", *arguments], environment=_environment(folder / "empty"))
        yield from _scale("Sync", "instruments", _sync, 10_000, folder, most_megabytes=None)
        yield from _scale("Register", "rows", _register, 100_000, folder, most_megabytes=MAX_MEGABYTES)
        yield from _scale("Log", "readings", _log, 1_000_000, folder, most_megabytes=MAX_MEGABYTES)


def _scale(
    subject: str, unit: str, arguments: Arguments, count: int, folder: Path, *, most_megabytes: int | None
) -> Iterator[Result]:
    tenths = [count // 10] * 2
    start, *runs = (_measure(arguments(folder, size), folder) for size in (2, *tenths, count, *tenths))
    large = runs.pop(len(tenths))
    short = fmean(usage.cpu_seconds for usage in runs) - start.cpu_seconds
    long = large.cpu_seconds - start.cpu_seconds
    detail = f"{duration(long)} against {duration(short)}"
    name = f"{subject}: {count:,} {unit}"
    yield Result(f"{name} against {count // 10:,}", long / short, MAX_RATIO, at_most=True, detail=detail)
    yield Result(f"{name}, peak memory", large.peak_megabytes, most_megabytes, at_most=True, unit="MB")


def _measure(arguments: list[str], folder: Path) -> Usage:
    data = folder / "data"
    shutil.rmtree(data, ignore_errors=True)
    shutil.copytree(folder / "empty", data)
    return measure_process(["manage.py", *arguments], environment=_environment(data))


def _environment(data: Path) -> dict[str, str]:
    return {"TARATURA_DATA_DIR": str(data), "TARATURA_DATABASE_URL": "", "TARATURA_BROKER_URL": ""}


def _sync(folder: Path, count: int) -> list[str]:
    """Through the API of a process started as the server is: all are created, and then all are changed."""
    return ["shell", "-c", _SYNC.format(count=count)]


def _register(folder: Path, count: int) -> list[str]:
    with (path := folder / "register.csv").open("w") as file:
        file.write("Asset tag,Description,Manufacturer,Model,Serial,Location,Last cal,Interval\n")
        for n in range(count):
            day = date(2024, 1, 1) + timedelta(days=n % 365)
            file.write(f"A-{n:06},Gauge,Maker {n % 20},M-{n % 500},{n:08},Room {n % 80},{day},12 months\n")
    return ["import_register", str(path), "--json"]


def _log(folder: Path, count: int) -> list[str]:
    """A row a minute, with a reading of temperature and one of humidity."""
    with (path := folder / "log.csv").open("w") as file:
        file.write("Time (UTC),Temperature (C),Humidity (%RH)\n")
        for n in range(count // 2):
            at = datetime(2024, 1, 1, tzinfo=UTC) + timedelta(minutes=n)
            file.write(f"{at:%Y-%m-%d %H:%M:%S},{20 + n * 7 % 53 / 10:.1f},{40 + n * 3 % 101 / 10:.1f}\n")
    return ["import_log", str(path), "--instrument", "LOGGED", "--json"]
