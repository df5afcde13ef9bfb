"""Deciding checks: a meter's against release 0.1.0, and the search for stacks against a whole decision."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from benchmarks._checked_lab import BLOCKS, STACKS
from benchmarks.harness import ROOT, Result, best_time, duration
from metrology import stacks

FIRST_RELEASE = "0fc7889"
_METER = "A 50-point check against 0.1.0's time"
_TURNS = 3


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as release:
        archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True)
        if archive.returncode:
            yield Result(_METER, None, 1.2, at_most=True, detail="it needs the project's git history")
        else:
            subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
            turns = [(_decide(ROOT, "meter"), _decide(Path(release), "meter")) for _ in range(_TURNS)]
            yield _ratio(_METER, *map(min, zip(*turns, strict=True)), target=1.2)
    name = f"Finding {len(STACKS)} stacks in {len(BLOCKS)} blocks, against the check"
    yield _ratio(name, best_time(_search), _decide(ROOT, "stacks"), target=1)


def _ratio(name: str, ours: float, yardstick: float, *, target: float) -> Result:
    detail = f"{duration(ours)} against {duration(yardstick)}"
    return Result(name, ours / yardstick, target, at_most=True, detail=detail)


def _search() -> None:
    stacks._search_of.cache_clear()
    sizes = [Fraction(size) for size in BLOCKS]
    if not all(stacks.fewest_members(sizes, Fraction(nominal)) for nominal in STACKS):
        raise RuntimeError("A stack was not found.")


def _decide(source: Path, work: str) -> float:
    """The least CPU time that the code in `source` took for one check's job."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {
            **os.environ,
            "PYTHONPATH": str(source),
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "TARATURA_DATA_DIR": folder,
            "TARATURA_DATABASE_URL": "",
            "TARATURA_BROKER_URL": "",
        }
        command = [sys.executable, "-P", str(ROOT / "benchmarks" / "_checked_lab.py"), work]
        finished = subprocess.run(command, cwd=source, env=environment, stdout=subprocess.PIPE, check=True)
    return float(json.loads(finished.stdout.splitlines()[-1]))
