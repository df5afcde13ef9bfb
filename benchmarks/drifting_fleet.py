"""A simulated fleet, calibrated for ten years as the product would do it.

Errors are in half-widths of the tolerance. An instrument is adjusted only when it fails, and is then
left off by the measurement's error. The product sees readings and never the true errors.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from metrology.deciding import PointResult, decide_points
from metrology.intervals.guards import DAYS_A_YEAR
from metrology.intervals.history import Observation, PointChange
from metrology.intervals.learned_priors import AsFound, learn_prior
from metrology.intervals.recommending import recommend_interval
from metrology.intervals.reliability_models import Floats
from metrology.points import Point, StatedUncertainty
from metrology.rules import DEFAULT_RULE, SHIPPED_RULES

YEARS = 10
FINAL_YEARS = 2
TARGET = 0.85
STANDARD_UNCERTAINTY = 0.125  # A TUR of 4.

Drift = Callable[[np.random.Generator, Floats, Floats], Floats]
"""From the years elapsed, and each instrument's own standard normal trait, to the change in its error."""

DRIFTS: dict[str, Drift] = {
    "slow random walk": lambda random, years, trait: random.normal(0, 0.35 * np.sqrt(years)),
    "fast random walk": lambda random, years, trait: random.normal(0, 0.75 * np.sqrt(years)),
    "own steady rate": lambda random, years, trait: 0.4 * trait * years,
    "shared trend": lambda random, years, trait: random.normal(0.25 * years, 0.15 * np.sqrt(years)),
    "rare shocks": lambda random, years, trait: random.normal(
        0, np.sqrt(0.15**2 * years + 1.5**2 * random.poisson(0.2 * years))
    ),
}


@dataclass
class Tally:
    calibrations: int = 0
    final_calibrations: int = 0
    final_in_tolerance: int = 0
    false_accepts: int = 0
    predicted_false_accepts: float = 0.0
    interval_days: float = 365

    @property
    def final_reliability(self) -> float:
        """The share truly in tolerance at the checks of the last years."""
        return self.final_in_tolerance / self.final_calibrations


@dataclass
class _Fleet:
    """`error` and `left_at` are the true and the measured error on the day of the last calibration."""

    random: np.random.Generator
    drift: Drift
    trait: Floats
    error: Floats
    left_at: Floats
    calibrated_on: Floats
    observations: list[Observation] = field(default_factory=list)
    as_found: list[AsFound] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)


def simulate(drift: Drift, *, instruments: int, seed: int, reviewed: bool) -> Tally:
    """Buy the fleet through the first year. With `reviewed`, each year's recommendation is accepted."""
    random = np.random.default_rng(seed)
    fleet = _Fleet(
        random,
        drift,
        trait=random.normal(size=instruments),
        error=random.normal(0, STANDARD_UNCERTAINTY, instruments),
        left_at=np.zeros(instruments),
        calibrated_on=np.floor(random.uniform(-DAYS_A_YEAR, 0, instruments)),
    )
    for month in range(12 * YEARS):
        if reviewed and month % 12 == 0:
            advice = recommend_interval(fleet.observations, fleet.tally.interval_days, TARGET)
            fleet.tally.interval_days = advice.interval_days or fleet.tally.interval_days
        _work_month(fleet, month)
    return fleet.tally


def _decide(readings: Floats, prior: dict[str, Any] | None) -> list[PointResult]:
    stated = StatedUncertainty(Fraction(2 * STANDARD_UNCERTAINTY), k=2)
    points = [
        Point(
            Fraction(0),
            (Fraction(round(reading * 10_000), 10_000),),
            Fraction(-1),
            Fraction(1),
            stated,
            prior=prior,
        )
        for reading in readings.tolist()
    ]
    return decide_points(points, SHIPPED_RULES[DEFAULT_RULE])


def _work_month(fleet: _Fleet, month: int) -> None:
    """Calibrate what is due, on a prior learned from earlier months."""
    first, last = (round(each * DAYS_A_YEAR / 12) for each in (month, month + 1))
    due_on = np.maximum(fleet.calibrated_on + fleet.tally.interval_days, first)
    due = np.flatnonzero(due_on < last)
    days = due_on[due] - fleet.calibrated_on[due]
    true = fleet.error[due] + fleet.drift(fleet.random, days / DAYS_A_YEAR, fleet.trait[due])
    readings = true + fleet.random.normal(0, STANDARD_UNCERTAINTY, due.size)
    prior = learn_prior(fleet.as_found, nominal=Fraction(0), lower=Fraction(-1), upper=Fraction(1))
    results = _decide(readings, prior)

    for elapsed, left, reading, result in zip(days, fleet.left_at[due], readings, results, strict=True):
        change = PointChange(
            point="1", as_left=left, as_found=reading, lower=-1, upper=1, u=STANDARD_UNCERTAINTY
        )
        fleet.observations.append(
            Observation(days=elapsed, in_tolerance=result.in_tolerance, changes=(change,))
        )
        fleet.as_found.append(AsFound(reading, STANDARD_UNCERTAINTY))
    accepted = np.array([result.verdict == "pass" for result in results], dtype=bool)
    fleet.error[due] = np.where(accepted, true, true - readings)
    fleet.left_at[due] = np.where(accepted, readings, 0)
    fleet.calibrated_on[due] = due_on[due]

    tally, good = fleet.tally, np.abs(true) <= 1
    tally.calibrations += due.size
    tally.false_accepts += int(np.sum(accepted & ~good))
    tally.predicted_false_accepts += sum(result.pfa or 0.0 for result in results)
    if month >= 12 * (YEARS - FINAL_YEARS):
        tally.final_calibrations += due.size
        tally.final_in_tolerance += int(good.sum())
