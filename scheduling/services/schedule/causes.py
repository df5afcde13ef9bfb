"""Why an instrument is due for calibration, or for an intermediate check. Nothing here writes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from typing import Any, Self

from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status
from calibration.services.due_dates import local_day
from calibration.services.scheduled_orders import Cause, Ground
from calibration.services.usage import Usage, usage_since
from decisions.services.lookups import counted_decisions
from metrology.periods import Interval, parse_interval

# With the whole lead time, a weekly check would be on order again on the day that it was made.
_INTERMEDIATE_LEAD = Fraction(1, 4)

Causes = dict[Instrument, list[Cause]]


@dataclass(frozen=True)
class Outlook:
    """One run's day and the lab's choices, read once so that a run across midnight stays consistent."""

    today: date
    lab: LabSettings

    @classmethod
    def now(cls) -> Self:
        return cls(local_day(timezone.now()), LabSettings.current())

    @property
    def lead_end(self) -> date:
        return self.today + timedelta(days=self.lab.lead_days)

    @property
    def notice_end(self) -> date:
        return self.today + timedelta(days=self.lab.notice_days)

    @property
    def lead_share(self) -> Fraction:
        return Fraction(str(self.lab.lead_share_of_use))


def moment_mark(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat()


def calibration_causes(instruments: Sequence[Instrument], outlook: Outlook) -> Causes:
    """Why each instrument is due for calibration. The instruments come with their models."""
    by_use = [one.pk for one in instruments if _counts_use(one.effective_interval)]
    used = usage_since(by_use, F("calibrated_at")) if by_use else {}
    found: Causes = {one: [] for one in instruments}
    for one, causes in found.items():
        if one.status == Status.RETIRED:
            continue
        if one.due_on and one.due_on <= outlook.lead_end:
            causes.append(_date_cause("Calibration", one.due_on, outlook))
        if one.calibrated_at and one.pk in used:
            causes += _use_cause(
                "Calibration", one.effective_interval, used[one.pk], one.calibrated_at, outlook
            )
    return found


def intermediate_causes(instruments: Sequence[Instrument], outlook: Outlook) -> Causes:
    """Why each instrument is due for an intermediate check.

    Counted from the last calibration or intermediate check. None is due once calibration is.
    """
    intervals = {one.pk: parse_interval(one.model.intermediate_interval) for one in instruments}
    ids = [one.pk for one in instruments if intervals[one.pk] and one.status == Status.IN_SERVICE]
    checked = Instrument.objects.filter(pk__in=ids).annotate(last=_last_checked())
    last_checked = dict(checked.values_list("pk", "last"))
    by_use = [pk for pk in ids if _counts_use(intervals[pk])]
    used = usage_since(by_use, _last_checked()) if by_use else {}
    found: Causes = {one: [] for one in instruments}
    for one, causes in found.items():
        interval, since = intervals[one.pk], last_checked.get(one.pk)
        if interval is None or since is None:
            continue
        causes += _intermediate_date_cause(one, interval, since, outlook)
        causes += _use_cause("An intermediate check", interval, used.get(one.pk, Usage()), since, outlook)
    return found


def _counts_use(interval: Interval | None) -> bool:
    return bool(interval and (interval.hours or interval.cycles))


def _last_checked() -> Any:
    checks = counted_decisions().filter(
        instrument=OuterRef("pk"),
        calibration_check__intermediate=True,
        performed_at__gt=OuterRef("calibrated_at"),
    )
    return Coalesce(Subquery(checks.order_by("-performed_at").values("performed_at")[:1]), "calibrated_at")


def _date_cause(work: str, due_on: date, outlook: Outlook) -> Cause:
    return Cause(Ground.DATE, str(due_on), f"{work} is due on {due_on}.", due_on, due_on < outlook.today)


def _intermediate_date_cause(
    instrument: Instrument, interval: Interval, since: datetime, outlook: Outlook
) -> list[Cause]:
    if interval.calendar is None:
        return []
    due_on = interval.calendar.after(local_day(since))
    lead_days = min(outlook.lab.lead_days, int(interval.calendar.nominal_days * _INTERMEDIATE_LEAD))
    if (due_on - outlook.today).days > lead_days or (instrument.due_on and instrument.due_on <= due_on):
        return []
    return [_date_cause("An intermediate check", due_on, outlook)]


def _use_cause(
    work: str, interval: Interval | None, usage: Usage, since: datetime, outlook: Outlook
) -> list[Cause]:
    """The cause for an interval of use that is spent, or nearly so.

    The text leaves out the count so far, or every report would rewrite the order.
    """
    share = usage.share_of(interval)
    if interval is None or share < outlook.lead_share:
        return []
    state = "are used up" if share > 1 else "are nearly used up"
    limits = Interval(hours=interval.hours, cycles=interval.cycles)
    text = f"{work} is due by use: the {limits} allowed since {local_day(since)} {state}."
    return [Cause(Ground.USE, moment_mark(since), text, overdue=share > 1)]
