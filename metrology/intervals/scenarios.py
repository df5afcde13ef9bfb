"""What a model's year would look like under another interval, rule or standard."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from scipy.special import ndtri

from metrology.deciding import PointResult, decide_points
from metrology.errors import InputError, in_field
from metrology.intervals import guards
from metrology.intervals.guards import DAYS_A_YEAR, HORIZON, EvidenceError
from metrology.intervals.history import Observation, still_valid, usable
from metrology.intervals.reliability import best_curve
from metrology.intervals.reliability_models import relative_spread
from metrology.intervals.results import Result, measured
from metrology.intervals.wording import counted, extrapolation_notes
from metrology.numbers import decimal_text, parse_number
from metrology.points import Contribution, Point
from metrology.risk.prior_reading import origin_of
from metrology.rules import Rule

# Beyond this hazard practically nothing is in tolerance, and the spread would be infinite.
_GREATEST_HAZARD = 10.0


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """An interval, rule and standard to compare.

    `standard_uncertainties` gives another standard's u at each point; None keeps a point as it is.
    """

    interval_days: float
    rule: Rule
    standard_uncertainties: tuple[float | None, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class YearlyOutlook(Result):
    """Expected numbers of checks a year. A failure is any verdict other than pass."""

    interval_days: float
    reliability: float
    calibrations: float
    failures: float
    false_accepts: float
    false_rejects: float


@dataclass(frozen=True, kw_only=True)
class WhatIf(Result):
    instruments: int
    current: YearlyOutlook
    proposed: YearlyOutlook
    statement: str
    notes: tuple[str, ...]


def what_if(
    points: Sequence[Point],
    *,
    instruments: int,
    current: Scenario,
    proposed: Scenario,
    observations: Sequence[Observation] = (),
) -> WhatIf:
    """Compare two scenarios for the points of one typical check, whose priors hold at the current interval.

    `observations` show how the population widens with time. Points are taken as independent.
    """
    if not 1 <= instruments <= guards.MAX_CALIBRATIONS:
        raise InputError("A what-if needs at least one instrument.", field="instruments")
    for name, scenario in (("current", current), ("proposed", proposed)):
        with in_field(name):
            _check(scenario, len(points))
    if not 1 / HORIZON <= proposed.interval_days / current.interval_days <= HORIZON:
        message = (
            f"Nothing can be said of an interval over {HORIZON} times longer or shorter than the present."
        )
        raise EvidenceError(message, field="proposed.interval_days")

    found = decide_points(points, current.rule)
    growth, notes = _growth(usable(observations), current.interval_days, proposed.interval_days)
    aged = [_aged(point, result, growth) for point, result in zip(points, found, strict=True)]
    before = _outlook(points, current, instruments)
    after = _outlook(aged, replace(proposed, rule=replace(proposed.rule, itp=current.rule.itp)), instruments)
    return WhatIf(
        instruments=instruments,
        current=before,
        proposed=after,
        statement=(
            f"In a year, {counted(instruments, 'instrument')} would have "
            f"{after.calibrations:,.1f} calibrations (now {before.calibrations:,.1f}), "
            f"{after.failures:,.1f} failures (now {before.failures:,.1f}) "
            f"and {after.false_accepts:,.2f} false accepts (now {before.false_accepts:,.2f})."
        ),
        notes=(*notes, *_point_notes(points, found, proposed)),
    )


def _check(scenario: Scenario, point_count: int) -> None:
    guards.require_days(scenario.interval_days, "interval_days")
    if scenario.standard_uncertainties is None:
        return
    if len(scenario.standard_uncertainties) != point_count:
        raise InputError("Give one standard uncertainty for each point.", field="standard_uncertainties")
    for u in scenario.standard_uncertainties:
        guards.require_uncertainty(u or 0.0, "standard_uncertainties")


def _growth(history: Sequence[Observation], current: float, proposed: float) -> tuple[float, tuple[str, ...]]:
    """By what factor errors at the proposed interval exceed those at the current one."""
    if proposed == current:
        return 1.0, ()
    history, curves = still_valid(history)
    if not curves or (curve := best_curve(curves)).flat:
        note = (
            "History does not show how errors grow, so they were assumed to grow as the square root of time."
        )
        return math.sqrt(proposed / current), (note,)
    now, then = (relative_spread(min(curve.hazard(days), _GREATEST_HAZARD)) for days in (current, proposed))
    model = curve.model.name.replace("_", " ")
    note = f"Errors grow as the {model} curve fitted to {counted(len(history), 'as-found check')}."
    return then / now, (note, *extrapolation_notes(proposed, curve.counts.days[0], curve.counts.days[-1]))


def _aged(point: Point, result: PointResult, growth: float) -> Point:
    """The point with its population stretched about the nominal value."""
    if growth == 1 or result.itp is None:
        return point
    prior = point.prior or {}
    if "components" in prior:
        origin = origin_of(point.lower, point.upper)
        components = [
            {**each, **_stretched({"mean": origin, **each}, point.nominal, growth)}
            for each in prior["components"]
        ]
        return replace(point, prior={**prior, "components": components})
    if {"mean", "sd"} <= prior.keys() and prior.get("distribution", "normal") == "normal":
        return replace(point, prior=_stretched(prior, point.nominal, growth))
    if point.lower is not None and point.upper is not None and 0 < result.itp < 1:
        mean = (point.lower + point.upper) / 2
        sd = float(point.upper - mean) / -float(ndtri((1 - result.itp) / 2))
        return replace(point, prior={"mean": decimal_text(mean), "sd": sd * growth})
    raise EvidenceError("Another interval needs a normal population with a mean and sd.", field="points")


def _stretched(normal: Mapping[str, Any], nominal: Fraction, growth: float) -> dict[str, Any]:
    mean = measured(float(parse_number(normal["mean"]) - nominal) * growth, nominal)
    return {"mean": decimal_text(mean), "sd": float(parse_number(normal["sd"])) * growth}


def _outlook(points: Sequence[Point], scenario: Scenario, instruments: int) -> YearlyOutlook:
    uncertainties = scenario.standard_uncertainties or (None,) * len(points)
    measured_points = [_with_standard(point, u) for point, u in zip(points, uncertainties, strict=True)]
    risks = [
        (result.itp, result.pfa, result.pfr)
        for result in decide_points(measured_points, scenario.rule)
        if result.itp is not None and result.pfa is not None and result.pfr is not None
    ]
    if not risks:
        raise EvidenceError("No point has two limits or a known population to predict from.", field="points")
    good = math.prod(itp for itp, _, _ in risks)
    good_and_accepted = math.prod(itp - pfr for itp, _, pfr in risks)
    accepted = math.prod(itp - pfr + pfa for itp, pfa, pfr in risks)
    calibrations = instruments * DAYS_A_YEAR / scenario.interval_days
    return YearlyOutlook(
        interval_days=scenario.interval_days,
        reliability=good,
        calibrations=calibrations,
        failures=calibrations * (1 - accepted),
        false_accepts=calibrations * (accepted - good_and_accepted),
        false_rejects=calibrations * (good - good_and_accepted),
    )


def _with_standard(point: Point, u: float | None) -> Point:
    if u is None:
        return point
    if point.stated is not None:
        point = Point(point.nominal, (point.nominal,), point.lower, point.upper, prior=point.prior)
    return replace(point, standard=(Contribution("Standard", u),))


def _point_notes(points: Sequence[Point], results: Sequence[PointResult], proposed: Scenario) -> list[str]:
    notes = []
    if unknown := sum(result.itp is None for result in results):
        notes.append(f"Left out {counted(unknown, 'point')} with one limit and no known population.")
    if assumed := sum(result.prior_source == "assumed" for result in results):
        notes.append(f"The population is assumed, not learned, at {counted(assumed, 'point')}.")
    changed = zip(points, proposed.standard_uncertainties or (), strict=False)
    if any(point.stated is not None and u is not None for point, u in changed):
        notes.append("Where only a whole uncertainty was stated, the other standard's replaces all of it.")
    return notes
