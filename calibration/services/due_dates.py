"""Due dates, in the lab's local calendar."""

from datetime import date, datetime, time

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status
from calibration.models.schedule import Extension
from calibration.services.batches import id_batches, lock_instruments
from calibration.services.status import record_due_dates
from metrology.errors import in_field
from metrology.periods import parse_interval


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
    if interval is None:
        return None
    return interval.due_on(local_day(calibrated_at), to_month_end=lab.round_to_month_end)


def apply_intervals(instruments: QuerySet[Instrument], *, reason: str, by: User | None) -> None:
    """Count each due date again from the last calibration, after an interval has changed."""
    lab = LabSettings.current()
    for batch in id_batches(instruments.exclude(status=Status.RETIRED)):
        lock_instruments(batch)
        extensions = Extension.objects.filter(instrument__in=batch).order_by("pk")
        latest = {(one.instrument_id, one.calibrated_at): one for one in extensions}
        moved = []
        for instrument in Instrument.objects.filter(pk__in=batch).select_related("model"):
            if instrument.calibrated_at is None:
                continue
            counted = due_date(instrument, instrument.calibrated_at, lab)
            due_on = _extended(counted, latest.get((instrument.pk, instrument.calibrated_at)))
            if due_on != instrument.due_on:
                instrument.due_on = due_on
                moved.append(instrument)
        record_due_dates(moved, reason=reason, by=by)


def _extended(counted: date | None, extension: Extension | None) -> date | None:
    """The due date with any extension applied.

    An extension stands, unless the interval is now shorter than the one that it was approved on.
    """
    if counted and extension and counted >= extension.original_due_on:
        return max(counted, extension.due_on)
    return counted
