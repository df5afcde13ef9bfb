"""The control chart of one point: its drift line, prediction band, and when it will leave tolerance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import compress

import numpy as np

from metrology.intervals import guards
from metrology.intervals.guards import DAYS_A_YEAR, HORIZON
from metrology.intervals.regression import Trend, first_crossing, fit_trend, margin_to_limits
from metrology.intervals.reliability_models import Floats
from metrology.intervals.results import Result, measured
from metrology.intervals.wording import counted, percent

MIN_DATES = 3
_BAND_STEPS = 40
# Differences below this share of the values' spread are the rounding of a perfect fit.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class ChartReading(Result):
    """One reading on a control chart.

    `adjusted` marks the first reading after an adjustment or repair, which starts a new series.
    """

    on: date
    value: Fraction
    adjusted: bool = False


@dataclass(frozen=True)
class BandPoint(Result):
    on: date
    line: Fraction
    lower: Fraction
    upper: Fraction


@dataclass(frozen=True, kw_only=True)
class ChartSeries(Result):
    """Readings between two adjustments. With too few dates there is no line, and the rest stays empty."""

    readings: tuple[ChartReading, ...]
    slope_per_year: Fraction | None = None
    slope_uncertainty: Fraction | None = None
    residual_sd: Fraction | None = None
    drifting: bool = False
    band: tuple[BandPoint, ...] = ()
    outside_band: tuple[ChartReading, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ControlChart(Result):
    """The control chart of one point.

    `leaves_on` is predicted from the last of the `series`, and is never before its last reading.
    """

    series: tuple[ChartSeries, ...]
    lower: Fraction | None
    upper: Fraction | None
    confidence: float
    leaves_on: date | None
    statement: str

    def leaves_by(self, due_on: date) -> bool:
        """Whether the point is predicted to leave tolerance by this day.

        An instrument is valid through its due date, so leaving on that day counts.
        """
        return self.leaves_on is not None and self.leaves_on <= due_on


@dataclass(frozen=True)
class _Line:
    """A line in days since the first reading and offsets from it, so that large values keep their digits."""

    first: ChartReading
    span: float
    trend: Trend
    quantile: float

    def half_width(self, days: Floats) -> Floats:
        return self.quantile * self.trend.uncertainty(days)

    def date_at(self, days: float) -> date:
        return self.first.on + timedelta(days=math.floor(round(days, 6)))

    @property
    def horizon(self) -> float:
        return min(HORIZON * self.span, self.span + guards.LONGEST_DAYS, (date.max - self.first.on).days)


def control_chart(
    readings: Sequence[ChartReading],
    *,
    lower: Fraction | None = None,
    upper: Fraction | None = None,
    confidence: float = 0.95,
    until: date | None = None,
) -> ControlChart:
    """Chart readings given in any order. `until`, usually the due date, extends the last band."""
    guards.require_probability(confidence, "confidence")
    guards.require_ordered(lower, upper)
    guards.require_finite((reading.value for reading in readings), "readings")
    *earlier, latest = _split(readings)
    series = [_series(run, _fit(run, confidence), None) for run in earlier]
    line = _fit(latest, confidence)
    current = _series(latest, line, until)
    leaves_on, outlook = _outlook(current, line, (lower, upper), confidence)
    return ControlChart(
        series=(*series, current) if readings else (),
        lower=lower,
        upper=upper,
        confidence=confidence,
        leaves_on=leaves_on,
        statement=f"{_drift_sentence(current, adjusted=bool(earlier))} {outlook}".strip(),
    )


def _split(readings: Sequence[ChartReading]) -> list[list[ChartReading]]:
    """Split the readings into series at each adjustment.

    On the day of an adjustment, the readings not marked as adjusted are those taken before it.
    """
    runs: list[list[ChartReading]] = [[]]
    for reading in sorted(readings, key=lambda each: (each.on, each.adjusted)):
        if reading.adjusted and runs[-1]:
            runs.append([])
        runs[-1].append(reading)
    return runs


def _offsets(run: Sequence[ChartReading]) -> tuple[Floats, Floats]:
    days = np.array([(reading.on - run[0].on).days for reading in run], dtype=float)
    return days, np.array([float(reading.value - run[0].value) for reading in run])


def _fit(run: Sequence[ChartReading], confidence: float) -> _Line | None:
    if len({reading.on for reading in run}) < MIN_DATES:
        return None
    days, values = _offsets(run)
    trend = fit_trend(days, values, (0, 1))
    return _Line(run[0], float(days[-1]), trend, trend.quantile(confidence, two_sided=True))


def _series(run: Sequence[ChartReading], line: _Line | None, until: date | None) -> ChartSeries:
    series = ChartSeries(readings=tuple(run))
    if line is None:
        return series
    slope, uncertainty = line.trend.coefficient(1)
    days, values = _offsets(run)
    rounding = _ROUNDING * float(np.ptp(values))
    outside = np.abs(values - line.trend.value(days)) > line.half_width(days) + rounding
    return replace(
        series,
        slope_per_year=measured(slope * DAYS_A_YEAR),
        slope_uncertainty=measured(uncertainty * DAYS_A_YEAR),
        residual_sd=measured(line.trend.residual_sd),
        drifting=abs(slope) > line.quantile * uncertainty,
        band=_band(line, until),
        outside_band=tuple(compress(run, outside)),
    )


def _band(line: _Line, until: date | None) -> tuple[BandPoint, ...]:
    end = line.span if until is None else min(max(line.span, (until - line.first.on).days), line.horizon)
    days = np.unique(np.floor(np.linspace(0, end, _BAND_STEPS + 1)))
    origin = line.first.value
    return tuple(
        BandPoint(
            on=line.date_at(day),
            line=measured(centre, origin),
            lower=measured(centre - half_width, origin),
            upper=measured(centre + half_width, origin),
        )
        for day, centre, half_width in zip(days, line.trend.value(days), line.half_width(days), strict=True)
    )


def _outlook(
    series: ChartSeries,
    line: _Line | None,
    limits: tuple[Fraction | None, Fraction | None],
    confidence: float,
) -> tuple[date | None, str]:
    """Predict when the point leaves tolerance.

    The band decides once drift is shown. Until then it is mostly ignorance, and the line decides.
    """
    lower, upper = limits
    if not series.readings or limits == (None, None):
        return None, ""
    last = series.readings[-1]
    if (lower is not None and last.value < lower) or (upper is not None and last.value > upper):
        return last.on, f"The reading of {last.on} is outside tolerance."
    if line is None:
        return None, ""
    offsets = [None if limit is None else float(limit - line.first.value) for limit in limits]

    def margin(days: Floats) -> Floats:
        half_width = line.half_width(days) if series.drifting else np.zeros_like(days)
        return margin_to_limits(line.trend.value(days), half_width, *offsets)

    subject = f"The {percent(confidence)} prediction band" if series.drifting else "The line"
    crossing = first_crossing(margin, line.span, line.horizon)
    if crossing is None:
        return (
            None,
            f"{subject} stays in tolerance until {line.date_at(line.horizon)}, where prediction ends.",
        )
    return line.date_at(crossing), f"{subject} reaches a limit by {line.date_at(crossing)}."


def _drift_sentence(series: ChartSeries, *, adjusted: bool) -> str:
    basis = counted(len(series.readings), "reading") + (" since the last adjustment" if adjusted else "")
    if series.slope_per_year is None or series.slope_uncertainty is None:
        return f"Too little evidence for a drift line: {basis}, and {MIN_DATES} different dates are needed."
    slope = f"{float(series.slope_per_year):.3g} a year"
    uncertainty = f"standard uncertainty {float(series.slope_uncertainty):.2g}"
    finding = "a drift" if series.drifting else "no significant drift: a slope"
    return f"{basis} show {finding} of {slope}, with {uncertainty}."
