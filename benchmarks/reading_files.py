"""How reading a register, a log and a data sheet grows with the file. Storing them is not counted."""

import tempfile
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, timedelta
from functools import partial
from itertools import starmap
from pathlib import Path

from benchmarks.harness import Result, best_time, duration, measure_process
from formats.logs import read_log
from formats.registers import read_register
from formats.sheets import read_sheet

Reader = Callable[[bytes], object]
Lines = Callable[[int], Iterator[str]]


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


CASES: tuple[tuple[Reader, Lines, int], ...] = (
    (read_register, register_lines, 100_000),
    (read_log, log_lines, 1_000_000),
    (read_sheet, sheet_lines, 20_000),
)


def run() -> Iterator[Result]:
    # A child starts with its parent's peak memory, so memory is measured before this process reads anything.
    yield from starmap(_memory, CASES)
    yield from starmap(_growth, CASES)


def _memory(reader: Reader, lines: Lines, count: int) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        with path.open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in lines(count))
        script = f"import sys, {reader.__module__} as m; m.{reader.__name__}(open(sys.argv[1], 'rb').read())"
        usage = measure_process(["-c", script, str(path)])
    name = f"{reader.__name__}, {count:,} rows, memory"
    return Result(name, usage.peak_megabytes, 500, at_most=True, unit="MB")


def _growth(reader: Reader, lines: Lines, count: int) -> Result:
    small, large = ("\n".join(lines(size)).encode() for size in (count // 10, count))
    small_seconds = best_time(partial(reader, small), repeat=2)
    large_seconds = best_time(partial(reader, large), repeat=1)
    name = f"{reader.__name__}, {count:,} rows against a tenth"
    detail = f"{duration(large_seconds)} against {duration(small_seconds)}"
    return Result(name, large_seconds / small_seconds, 12, at_most=True, detail=detail)
