"""What is due now, and the calibrations to expect in each month ahead."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Q, QuerySet

from calibration.models import DeviceModel, Instrument, Status
from calibration.services.due_dates import local_day
from calibration.services.usage import spent_intervals
from core.errors import Refusal
from metrology.periods import Duration, Interval, month_end, parse_interval
from scheduling.services.schedule.causes import Outlook

MAX_MONTHS = 60
_LONGEST_PROJECTION_DAYS = 36_500


@dataclass(frozen=True)
class ScheduleCounts:
    overdue: int
    due_soon: int


@dataclass(frozen=True)
class MonthLoad:
    """One month of the forecast.

    `due` are next calibrations, and `repeats` those that follow them within the forecast.
    """

    month: date
    overdue: int
    due: int
    repeats: int

    @property
    def calibrations(self) -> int:
        return self.overdue + self.due + self.repeats


def overdue_instruments() -> QuerySet[Instrument]:
    """The instruments that are overdue by calendar or by use, whether or not the schedule has run."""
    return _active().filter(_conditions(Outlook.now())[0])


def due_soon_instruments() -> QuerySet[Instrument]:
    """The instruments within the lead time or the lead share of use, and not yet overdue."""
    return _active().filter(_conditions(Outlook.now())[1])


def schedule_counts() -> ScheduleCounts:
    overdue, due_soon = _conditions(Outlook.now())
    return ScheduleCounts(_active().filter(overdue).count(), _active().filter(due_soon).count())


def forecast(months: int = 12, instruments: QuerySet[Instrument] | None = None) -> list[MonthLoad]:
    """The calibrations to expect in each month.

    This month and those after it. Each calibration is taken as made when due, and an overdue one today.
    """
    if not 1 <= months <= MAX_MONTHS:
        raise Refusal(f"Look from 1 to {MAX_MONTHS} months ahead.", field="months")
    outlook = Outlook.now()
    starts = [Duration(ahead, "months").after(outlook.today.replace(day=1)) for ahead in range(months)]
    end = month_end(starts[-1])
    overdue, due, repeats = Counter[date](), Counter[date](), Counter[date]()
    for (first, interval), count in _next_calibrations(instruments, end, outlook).items():
        day = max(first, outlook.today)
        if day <= end:
            (overdue if first < day else due)[day.replace(day=1)] += count
            for later in _repeats(day, interval, end, outlook):
                repeats[later.replace(day=1)] += count
    return [MonthLoad(start, overdue[start], due[start], repeats[start]) for start in starts]


def _active() -> QuerySet[Instrument]:
    return Instrument.objects.exclude(status=Status.RETIRED)


def _conditions(outlook: Outlook) -> tuple[Q, Q]:
    """What makes an instrument overdue, and what makes it due soon."""
    nearly = {one.pk: share for one, share in spent_intervals(_active()) if share >= outlook.lead_share}
    overdue = Q(due_on__lt=outlook.today) | Q(pk__in=[pk for pk, share in nearly.items() if share > 1])
    return overdue, (Q(due_on__lte=outlook.lead_end) | Q(pk__in=list(nearly))) & ~overdue


def _next_calibrations(
    instruments: QuerySet[Instrument] | None, end: date, outlook: Outlook
) -> Counter[tuple[date, Interval | None]]:
    """How many instruments are next due on each day, with each interval. Use goes on at its mean rate."""
    active = _active() if instruments is None else instruments.exclude(status=Status.RETIRED)
    due = active.filter(due_on__lte=end).order_by().values_list("due_on", "model", "interval")
    groups = list(due.annotate(count=Count("*")))
    of_models = dict(DeviceModel.objects.values_list("pk", "interval"))
    found = Counter[tuple[date, Interval | None]]()
    for due_on, model, own, count in groups:
        found[due_on, parse_interval(own or of_models[model])] += count
    for one, share in spent_intervals(active):
        calibrated_on = local_day(one.calibrated_at) if one.calibrated_at else outlook.today
        elapsed = max((outlook.today - calibrated_on).days, 1)
        lasts = min(int(elapsed / share), _LONGEST_PROJECTION_DAYS)
        first = Duration(lasts, "days").after(calibrated_on)
        if one.due_on is None or first < one.due_on:
            found[first, Interval(Duration(max(lasts, 1), "days"))] += 1
            if one.due_on and one.due_on <= end:
                found[one.due_on, one.effective_interval] -= 1
    return found


def _repeats(day: date, interval: Interval | None, end: date, outlook: Outlook) -> Iterator[date]:
    rounded = outlook.lab.round_to_month_end
    while interval and (following := interval.due_on(day, to_month_end=rounded)) and following <= end:
        yield following
        day = following
