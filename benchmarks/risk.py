"""Risk arithmetic against suncal, and the memory that a million points take."""

import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np

from benchmarks.harness import Result, against_suncal, best_time, duration, measure_process, run_with_suncal
from metrology.deciding import decide_stream
from metrology.points import Point, StatedUncertainty
from metrology.risk.measurements import Measurements
from metrology.risk.prior_reading import centred_sd
from metrology.risk.searched_bands import target_band
from metrology.rules import DEFAULT_RULE, SHIPPED_RULES

POINTS = 10_000
SHEET_ROWS = 20_000
MANY_POINTS = 1_000_000
TURS = (1.0, 10.0)
TARGET_PFA = 0.002  # Low enough that every point needs a band.
SD = centred_sd(1.0, 0.95)

# suncal takes one point a call, so a sample over the same TURs gives its time for a point.
_SUNCAL = """
import numpy as np
from scipy import stats
from suncal import risk
from benchmarks.harness import best_time

population = stats.norm(0, {sd})
errors = [stats.norm(0, 0.5 / tur) for tur in np.linspace(*{turs}, {points})]
print(best_time(lambda: [{call} for error in errors], repeat={repeat}) / len(errors))
"""
_RISKS = "(risk.PFA(population, error, -1, 1), risk.PFR(population, error, -1, 1))"
_BANDS = f"risk.guardband.target(population, error, -1, 1, {TARGET_PFA})"


def run() -> Iterator[Result]:
    suncal_risks = _suncal_seconds(_RISKS, points=40, repeat=3)
    many, one = _measurements(POINTS), _measurements(1)
    yield against_suncal(
        f"PFA and PFR, {POINTS:,} normal points, a point",
        ours=best_time(lambda: many.global_risks(many.lower, many.upper), repeat=9) / POINTS,
        theirs=suncal_risks,
        target=1000,
    )
    yield against_suncal(
        "PFA and PFR, one point",
        ours=best_time(lambda: one.global_risks(one.lower, one.upper), number=200),
        theirs=suncal_risks,
        target=20,
    )
    yield against_suncal(
        f"Bands for a target PFA, {POINTS:,} points, a point",
        ours=best_time(lambda: target_band(many, TARGET_PFA), repeat=3) / POINTS,
        theirs=_suncal_seconds(_BANDS, points=10, repeat=3),
        target=300,
    )
    yield _evaluate()
    usage = measure_process(["-c", "from benchmarks.risk import decide_many; decide_many()"])
    detail = f"{duration(usage.cpu_seconds / MANY_POINTS)} a point, exact verdicts and budgets included"
    yield Result("Peak memory, a million points decided", usage.peak_megabytes, 500, True, "MB", detail)


def decide_many() -> None:
    """Decide a million different points, and keep every verdict."""
    points = (
        Point(
            nominal=Fraction(index),
            readings=(index + Fraction(index % 241 - 120, 100),),
            lower=Fraction(index - 1),
            upper=Fraction(index + 1),
            stated=StatedUncertainty(Fraction(100 + index % 900, 1000)),
        )
        for index in range(MANY_POINTS)
    )
    verdicts = [result.verdict for result in decide_stream(points, SHIPPED_RULES[DEFAULT_RULE])]
    print(verdicts.count("pass"), "of", len(verdicts), "pass")


def _measurements(count: int) -> Measurements:
    ones = np.ones(count)
    return Measurements(
        lower=-ones, upper=ones, u=0.5 / np.linspace(*TURS, count), mean=0 * ones, sd=SD * ones
    )


def sheet_text(rows: int) -> str:
    """A sheet in which no two rows share a nominal value, limits or TUR."""
    random = np.random.default_rng(1)
    nominals = 1 + np.arange(rows) / 1000
    tolerances = nominals * 1e-3 + 2e-3
    readings = nominals + random.normal(0, SD * tolerances)
    uncertainties = tolerances / random.uniform(*TURS, rows)
    lines = (
        f"{nominal:.3f},{reading:.6f},V,0.1 % + 2 mV,{uncertainty:.7f},2\n"
        for nominal, reading, uncertainty in zip(nominals, readings, uncertainties, strict=True)
    )
    return "nominal,reading,unit,tolerance,uncertainty,k\n" + "".join(lines)


def _suncal_seconds(call: str, *, points: int, repeat: int) -> float | None:
    script = _SUNCAL.format(sd=SD, turs=TURS, points=points, call=call, repeat=repeat)
    seconds: float | None = run_with_suncal(script)
    return seconds


def _evaluate() -> Result:
    """Both sides take turns, in runs of like length, so that a machine's changing speed falls on both."""
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "sheet.csv")
        sheet.write_text(sheet_text(SHEET_ROWS), encoding="utf-8")
        command = ["manage.py", "evaluate", str(sheet), "--json"]
        environment = {
            "TARATURA_DATA_DIR": folder,
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": folder,
        }
        measure_process(command, environment=environment)  # Compiles the modules, as installing does.
        for _ in range(3):
            ours.append(measure_process(command, environment=environment).cpu_seconds / SHEET_ROWS)
            theirs.append(_suncal_seconds(_RISKS, points=700, repeat=1))
    name = f"evaluate on {SHEET_ROWS:,} rows, whole process, a row"
    return against_suncal(name, ours=min(ours), theirs=min(filter(None, theirs), default=None), target=25)
