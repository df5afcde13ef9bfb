"""Ten years of a drifting fleet: fixed 12-month intervals against recommended ones."""

from collections.abc import Iterator, Sequence

from benchmarks.drifting_fleet import DRIFTS, TARGET, Tally, simulate
from benchmarks.harness import Result

INSTRUMENTS = 1500
SEEDS = (1, 2, 3)


def run() -> Iterator[Result]:
    for name, drift in DRIFTS.items():
        fixed, reviewed = (
            [simulate(drift, instruments=INSTRUMENTS, seed=seed, reviewed=reviewed) for seed in SEEDS]
            for reviewed in (False, True)
        )
        yield _reliability(name, fixed, reviewed)
        yield _calibrations(name, fixed, reviewed)
        yield _false_accepts(name, fixed, reviewed)


def _reliability(name: str, fixed: Sequence[Tally], reviewed: Sequence[Tally]) -> Result:
    """Every seed must reach the target, so the figure is the worst seed's."""
    miss = max(abs(tally.final_reliability - TARGET) for tally in reviewed)
    reached, at_12_months = (
        ", ".join(f"{tally.final_reliability:.1%}" for tally in tallies) for tallies in (reviewed, fixed)
    )
    return Result(
        f"Fleet, {name}: reliability off target",
        100 * miss,
        3,
        at_most=True,
        unit="points",
        detail=f"{reached} against {TARGET:.0%}; at 12 months {at_12_months}",
    )


def _calibrations(name: str, fixed: Sequence[Tally], reviewed: Sequence[Tally]) -> Result:
    spent, at_12_months = (sum(tally.calibrations for tally in tallies) for tallies in (reviewed, fixed))
    intervals = ", ".join(f"{tally.interval_days:.0f}" for tally in reviewed)
    return Result(
        f"Fleet, {name}: calibrations against 12 months",
        spent / at_12_months,
        detail=f"{spent:,} against {at_12_months:,}; last intervals {intervals} days",
    )


def _false_accepts(name: str, fixed: Sequence[Tally], reviewed: Sequence[Tally]) -> Result:
    """Seeds are pooled, since one fleet's count is itself uncertain by about 10 %."""
    (predicted, actual), (fixed_predicted, fixed_actual) = (
        (sum(each.predicted_false_accepts for each in tallies), sum(each.false_accepts for each in tallies))
        for tallies in (reviewed, fixed)
    )
    return Result(
        f"Fleet, {name}: predicted false accepts off actual",
        100 * abs(predicted / actual - 1),
        20,
        at_most=True,
        unit="%",
        detail=f"{predicted:.0f} against {actual}; at 12 months {fixed_predicted:.0f} against {fixed_actual}",
    )
