"""How reading a register, a log and a data sheet grows with the file. Storing them is not counted."""

import tempfile
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, timedelta
from functools import partial
from pathlib import Path

from benchmarks.harness import Result, best_time, duration, measure_process
from formats.logs import read_log
from formats.registers import read_register
from formats.sheets import read_sheet


def register_lines(count: int) -> Iterator[str]:
    yield "Gage ID,Description,Mfr,Model No.,S/N,Location,Last Cal,Interval (months),Accuracy,Remarks"
    for index in range(count):
        day = date(2024, 1, 1) + timedelta(days=index % 700)
        yield f"G-{index},Gauge,Acme,M{index % 300},{index:07},Room {index % 40},{day:%d/%m/%Y},12,±1%,"


def log_lines(count: int) -> Iterator[str]:
    yield '#,"Date Time, GMT-05:00","Temp, °F"'
    for index in range(count):
        moment = datetime(2024, 1, 1, tzinfo=UTC) + timedelta(minutes=index)
        yield f"{index},{moment:%m/%d/%y %I:%M:%S %p},{60 + index % 997 / 50:.3f}"


def sheet_lines(count: int) -> Iterator[str]:
    yield "nominal,reading,unit,tolerance,uncertainty,k"
    for index in range(count):
        yield f"{index},{index}.002,V,0.01,0.001,2"


def run() -> Iterator[Result]:
    yield from _growth(read_register, register_lines, 100_000)
    yield from _growth(read_log, log_lines, 1_000_000)
    yield from _growth(read_sheet, sheet_lines, 20_000)


def _growth(
    reader: Callable[[bytes], object], lines: Callable[[int], Iterator[str]], count: int
) -> Iterator[Result]:
    small, large = ("\n".join(lines(size)).encode() for size in (count // 10, count))
    small_seconds = best_time(partial(reader, small), repeat=2)
    large_seconds = best_time(partial(reader, large), repeat=1)
    name = f"{reader.__name__}, {count:,} rows"
    detail = f"{duration(large_seconds)} against {duration(small_seconds)}"
    yield Result(f"{name} against a tenth", large_seconds / small_seconds, 12, at_most=True, detail=detail)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        path.write_bytes(large)
        script = f"import sys, {reader.__module__} as m; m.{reader.__name__}(open(sys.argv[1], 'rb').read())"
        usage = measure_process(["-c", script, str(path)])
    yield Result(f"{name}, memory", usage.peak_megabytes, 500, at_most=True, unit="MB")
