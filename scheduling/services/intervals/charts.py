"""A control chart for each point of an instrument, and orders for standards that drift out before due."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from calibration.models import DeviceModel, Instrument, Status, WorkOrder
from calibration.services.batches import id_batches, lock_instruments
from calibration.services.due_dates import local_day
from calibration.services.members import is_of, withdrawals_at
from calibration.services.scheduled_orders import Cause, Ground, order_changes
from decisions.models import Check, CheckStandard
from decisions.services.evidence.device import read_point
from decisions.services.evidence.limits import limits_of
from decisions.services.points.tracks import Reading, Track
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError
from metrology.intervals.charts import MIN_DATES, ChartReading, ControlChart, control_chart
from metrology.ranges import parse_conditions
from metrology.units import converted
from scheduling.services.intervals.history import HISTORY_BATCH, Visit, checked_at_least, histories
from scheduling.services.schedule.causes import Outlook, moment_mark
from traceability.services.instrument_states import with_diagrams

Run = list[tuple[Visit, Reading]]
Limits = tuple[Fraction | None, Fraction | None]


@dataclass(frozen=True)
class PointChart:
    """The control chart of one point. Values are errors: the reading less the nominal value."""

    track: Track
    chart: ControlChart
    current: bool
    """False if the instrument may have been adjusted since this point was last read."""
    withdrawn: bool = False
    """It is of a member that is out of use, so its drift calls for no order."""
    overloads: tuple[date, ...] = ()
    """The days on which it read OL, which cannot be plotted."""

    @property
    def point(self) -> str:
        return self.track.name

    @property
    def unit(self) -> str:
        return self.track.unit

    def leaves_by(self, day: date | None) -> bool:
        return self.current and not self.withdrawn and day is not None and self.chart.leaves_by(day)

    def to_mapping(self) -> dict[str, Any]:
        return {
            "point": self.point,
            "member": self.track.key.member,
            "unit": self.unit,
            "current": self.current,
            "withdrawn": self.withdrawn,
            "overloads": [day.isoformat() for day in self.overloads],
            **self.chart.to_mapping(),
        }


def charts_of(instrument: Instrument) -> list[PointChart]:
    return _charts([instrument])[instrument.pk]


def watch_drift() -> None:
    """Order a recalibration for each standard that is predicted to leave tolerance before it is due."""
    outlook = Outlook.now()
    served = Exists(CheckStandard.objects.filter(standard=OuterRef("pk")))
    sources = Q(model__in=DeviceModel.objects.exclude(kind=DeviceModel.Kind.INSTRUMENT))
    standards = Instrument.objects.filter(sources | served, checked_at_least(MIN_DATES))
    for batch in id_batches(standards.filter(status=Status.IN_SERVICE), HISTORY_BATCH):
        instruments = list(with_diagrams(Instrument.objects.filter(pk__in=batch)))
        charts = _charts(instruments)
        _order({one: _causes(one, charts[one.pk], outlook) for one in instruments})


@transaction.atomic
def _order(wanted: dict[Instrument, list[Cause]]) -> None:
    """Update the recalibration orders that drift calls for.

    Fitting is done without the lock, so an instrument that has changed since waits for the next run.
    """
    ids = [one.pk for one in wanted]
    lock_instruments(ids)
    revisions = dict(Instrument.objects.filter(pk__in=ids).values_list("pk", "revision"))
    unchanged = {one: causes for one, causes in wanted.items() if one.revision == revisions[one.pk]}
    order_changes(unchanged, kind=WorkOrder.Kind.RECALIBRATION, grounds=[Ground.DRIFT]).save()


def _causes(instrument: Instrument, charts: Sequence[PointChart], outlook: Outlook) -> list[Cause]:
    leaving = [one for one in charts if one.leaves_by(instrument.due_on or outlook.notice_end)]
    if not leaving or instrument.calibrated_at is None:
        return []
    first = min(leaving, key=lambda one: one.chart.leaves_on or date.max)
    before = f", and is not due until {instrument.due_on}" if instrument.due_on else ""
    text = f"It is predicted to leave tolerance at {first.point}{before}. {first.chart.statement}"
    return [Cause(Ground.DRIFT, moment_mark(instrument.calibrated_at), text, first.chart.leaves_on)]


def _charts(instruments: Sequence[Instrument]) -> dict[int, list[PointChart]]:
    visits = histories(instruments)
    runs = {pk: _runs(own) for pk, own in visits.items()}
    latest = {run[-1][0].check_id for own in runs.values() for run in own.values() if run}
    withdrawals = withdrawals_at(instruments, timezone.now())
    checks = Check.objects.only("points", "conditions").in_bulk(latest)
    found: dict[int, list[PointChart]] = {one.pk: [] for one in instruments}
    for one in instruments:
        diagram = one.effective_diagram.parse(one.model) if one.effective_diagram else Diagram()
        for track, run in runs[one.pk].items():
            chart, current = control_chart([]), True
            if run:
                visit, reading = run[-1]
                lower, upper = _present_limits(one, diagram, checks[visit.check_id], reading)
                chart = control_chart(_series(run), lower=lower, upper=upper, until=one.due_on)
                current = visit.adjustments == visits[one.pk][-1].adjustments
            withdrawn = any(is_of(withdrawal, track.key) for withdrawal in withdrawals[one.pk])
            overloads = tuple(local_day(visit.at) for visit in visits[one.pk] if track in visit.overloads)
            found[one.pk].append(PointChart(track, chart, current, withdrawn, overloads))
    return found


def _runs(visits: Sequence[Visit]) -> dict[Track, Run]:
    runs: dict[Track, Run] = {}
    for visit in visits:
        for reading in visit.readings:
            runs.setdefault(reading.track, []).append((visit, reading))
        for track in visit.overloads:
            runs.setdefault(track, [])
    return runs


def _series(run: Run) -> list[ChartReading]:
    """A point's readings for its chart.

    An as-left figure that only repeats the as-found one is not a second reading.
    """
    series: list[ChartReading] = []
    adjustments = run[0][0].adjustments
    for visit, reading in run:
        new = ChartReading(local_day(visit.at), reading.error, adjusted=visit.adjustments != adjustments)
        if not (visit.as_left and series and series[-1] == new):
            series.append(new)
        adjustments = visit.adjustments
    return series


def _present_limits(instrument: Instrument, diagram: Diagram, check: Check, reading: Reading) -> Limits:
    """The limits that the next check will have: new assigned values or a derating have moved them."""
    try:
        point = read_point(
            check.points[reading.index],
            instrument,
            diagram,
            parse_conditions(check.conditions),
            member=reading.track.key.member,
        )
        limits = limits_of(point, instrument, point.nominal)
    except InputError:
        return reading.lower, reading.upper  # The diagram no longer covers this point.
    scale = converted(Fraction(1), point.unit, reading.track.unit, difference=True)
    lower, upper = (
        None if one is None else (one - point.nominal) * scale for one in (limits.lower, limits.upper)
    )
    return lower, upper
