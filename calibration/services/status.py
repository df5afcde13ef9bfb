"""An instrument's status and due date: changing them, and asking what they were."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Max, Min, Q, QuerySet
from django.utils import timezone

from calibration.models import Instrument, Status, StatusEntry
from core.queries import compiled_once
from core.services.events import record_event
from core.services.records import store, store_many


class Calibration(NamedTuple):
    """What an instrument's status rests on. It is `certified` if a certificate gives it."""

    calibrated_at: datetime | None
    due_on: date | None
    certified: bool = False


_OUTCOME = ("status", "calibrated_at", "due_on", "certified", "last_result_at")
"""A check sets `last_result_at` beforehand, and it is stored with the status that follows."""


def set_status(
    instrument: Instrument,
    status: str,
    *,
    reason: str,
    by: User | None,
    since: datetime | None = None,
    source: str = "",
    calibration: Calibration | None = None,
) -> None:
    """Change a locked instrument's status as of `since`, and with it any new `calibration`."""
    was = instrument.status
    before = [getattr(instrument, name) for name in _OUTCOME]
    instrument.status = status
    if calibration:
        instrument.calibrated_at, instrument.due_on = calibration.calibrated_at, calibration.due_on
        instrument.certified = instrument.certified or calibration.certified
    if before == [getattr(instrument, name) for name in _OUTCOME]:
        store(instrument, by=by, reason=reason)
    else:
        # Services worked these values out, so a change needs no second reading and no validation.
        store_many([instrument], fields=_OUTCOME, by=by, reason=reason)
    _entry(instrument, since=since, reason=reason, by=by, source=source).save()
    if status != was:
        data = {"tag": instrument.tag, "status": str(status), "was": str(was), "reason": reason}
        record_event("instrument.status_changed", instrument, data)


def take_out_of_service(
    instrument: Instrument, *, reason: str, by: User | None, since: datetime | None = None, source: str = ""
) -> None:
    """Take an instrument out of service. A retired one stays retired."""
    if instrument.status != Status.RETIRED:
        set_status(instrument, Status.OUT_OF_SERVICE, reason=reason, by=by, since=since, source=source)


def record_due_dates(instruments: Sequence[Instrument], *, reason: str, by: User | None) -> None:
    """Store new due dates of many locked instruments at once."""
    if instruments:
        store_many(instruments, fields=["due_on"], by=by, reason=reason)
        StatusEntry.objects.bulk_create(_entry(one, since=None, reason=reason, by=by) for one in instruments)


def record_past_status(instrument: Instrument, entry: StatusEntry) -> None:
    """Fill in history: the entry holds from its start until the next one known, and changes nothing today."""
    later = instrument.status_entries.filter(since__gt=entry.since).aggregate(first=Min("since"))["first"]
    entry.instrument, entry.until = instrument, later or timezone.now()
    entry.save()


def statuses_at(instruments: Sequence[Instrument], at: datetime) -> dict[int, StatusEntry]:
    """By instrument id, its status at a moment. One with no entry then was uncalibrated."""
    found = {entry.instrument_id: entry for entry in _holding_at([one.pk for one in instruments], at)}
    uncalibrated = StatusEntry(status=Status.UNCALIBRATED)
    return {one.pk: found.get(one.pk, uncalibrated) for one in instruments}


@compiled_once
def _holding_at(instrument_ids: list[int], at: datetime) -> QuerySet[StatusEntry]:
    spanning = StatusEntry.objects.filter(Q(until=None) | Q(until__gt=at), since__lte=at)
    last = spanning.filter(instrument__in=instrument_ids).values("instrument")
    entries = StatusEntry.objects.filter(pk__in=last.annotate(last=Max("pk")).values("last"))
    return entries.defer("since", "until", "created_at")


def _entry(
    instrument: Instrument, *, since: datetime | None, reason: str, by: User | None, source: str = ""
) -> StatusEntry:
    now = timezone.now()
    return StatusEntry(
        instrument=instrument,
        status=instrument.status,
        calibrated_at=instrument.calibrated_at,
        due_on=instrument.due_on,
        since=min(since or now, now),
        reason=reason,
        source=source,
        created_by=by,
    )
