"""Due dates, in the lab's local calendar."""

from datetime import date, datetime, time
from itertools import islice

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status
from calibration.services.status import record_standings
from core.services.records import for_update
from metrology.errors import in_field
from metrology.periods import parse_interval

_BATCH = 1000


def local_day(moment: datetime) -> date:
    return timezone.localdate(moment, timezone.get_default_timezone())


def start_of(day: date) -> datetime:
    return datetime.combine(day, time.min, timezone.get_default_timezone())


def interval_text(text: object, *, field: str, none: str = "none") -> str:
    """An interval in its one spelling. Empty stays empty, and `none` stands for a stated lack of one."""
    if text is None or not str(text).strip():
        return ""
    with in_field(field):
        return str(parse_interval(str(text)) or none)


def due_date(instrument: Instrument, calibrated_at: datetime, lab: LabSettings) -> date | None:
    """The last day on which a calibration made at this moment is valid."""
    interval = instrument.effective_interval
    return interval and interval.due_on(local_day(calibrated_at), to_month_end=lab.round_to_month_end)


def apply_intervals(instruments: QuerySet[Instrument], *, reason: str, by: User | None) -> None:
    """Count each due date again from the last calibration, after an interval has changed."""
    lab = LabSettings.current()
    ids = iter(list(instruments.exclude(status=Status.RETIRED).order_by("pk").values_list("pk", flat=True)))
    while batch := list(islice(ids, _BATCH)):
        moved = []
        rows = Instrument.objects.filter(pk__in=batch).select_related("model").order_by("pk")
        for instrument in for_update(rows):
            due_on = instrument.calibrated_at and due_date(instrument, instrument.calibrated_at, lab)
            if instrument.calibrated_at and due_on != instrument.due_on:
                instrument.due_on = due_on
                moved.append(instrument)
        record_standings(moved, reason=reason, by=by)
