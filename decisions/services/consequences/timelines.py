"""An instrument's status over time, restated as a correction shows it to have been."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date, datetime
from itertools import pairwise
from typing import Self

from django.contrib.auth.models import User
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status, StatusEntry
from calibration.services.due_dates import due_date
from calibration.services.status import Calibration, set_status, statuses_at
from traceability.models import Certificate, Holding
from traceability.services.holdings import assign_certificate, counted_holdings


@dataclass(frozen=True)
class State:
    status: str
    calibrated_at: datetime | None
    due_on: date | None
    reason: str = field(compare=False)
    source: str = ""

    @classmethod
    def of(cls, entry: StatusEntry) -> Self:
        return cls(entry.status, entry.calibrated_at, entry.due_on, entry.reason, entry.origin)


Revision = Callable[[datetime, list[StatusEntry]], State | None]
"""From a moment and the entries that span it, last written first, to the state then. None leaves it."""


def strike_out(instrument: Instrument, *, failures: Sequence[str], note: str, by: User | None) -> None:
    """Restate the past and present without annulled calibrations, and without the `failures`, by source."""
    entries = list(instrument.status_entries.order_by("pk"))
    annulled = _annulled_moments(instrument)
    struck = {entry.pk for entry in entries if _is_struck(entry, annulled, failures)}
    struck |= {entry.pk for before, entry in pairwise(entries) if _only_moves_due_date(before, entry)}
    calibrations = [one for one in entries if one.calibrated_at and one.calibrated_at not in annulled]
    redated = len({one.due_on for one in entries if one.calibrated_at in annulled}) > 1

    def revise(at: datetime, spanning: list[StatusEntry]) -> State | None:
        if not spanning or (spanning[0].pk not in struck and spanning[0].calibrated_at not in annulled):
            return None
        kept = next((one for one in spanning if one.pk not in struck), None)
        status, reason, source = (
            (kept.status, kept.reason, kept.origin) if kept else (Status.UNCALIBRATED, "", "")
        )
        calibrated_at, due_on = _calibration_at(at, calibrations)
        if calibrated_at and redated:
            # The interval may have been shortened while the annulled calibration counted.
            counted = due_date(instrument, calibrated_at, LabSettings.current())
            due_on = min(filter(None, (due_on, counted)), default=None)
        if status == Status.UNCALIBRATED and calibrated_at:
            status = Status.IN_SERVICE
        if status == Status.RETIRED:
            due_on = None
        state = State(status, calibrated_at, due_on, reason, source)
        return None if state == State.of(spanning[0]) else replace(state, reason=f"{reason} {note}".strip())

    _restate(instrument, entries, revise, by=by)


def credit(
    instrument: Instrument, certificate: Certificate, *, due_on: date | None, releases: bool, by: User | None
) -> None:
    """Count a good calibration until the next one, though something later decides today's status.

    With `releases` it also ends the time out of service that it fell in, up to what happened next.
    """
    entries, start = list(instrument.status_entries.order_by("pk")), certificate.calibrated_at
    at_start = _spanning(entries, start)
    stopped_by = at_start[0].origin if at_start and at_start[0].status == Status.OUT_OF_SERVICE else None
    if stopped_by is not None and not releases:
        return
    last_change = max(_boundaries(entries, start))

    def revise(at: datetime, spanning: list[StatusEntry]) -> State | None:
        state = State.of(spanning[0]) if spanning else State(Status.UNCALIBRATED, None, None, "")
        if at < start or state.status == Status.RETIRED or (state.calibrated_at or start) > start:
            return None
        is_answered = state.source == stopped_by and at < last_change
        if state.status == Status.OUT_OF_SERVICE and not is_answered:
            return replace(state, calibrated_at=start, due_on=due_on)
        return State(Status.IN_SERVICE, start, due_on, f"Certificate {certificate}.")

    _restate(instrument, entries, revise, by=by, start=start)
    assign_certificate(certificate, since=start)


def _restate(
    instrument: Instrument,
    entries: list[StatusEntry],
    revise: Revision,
    *,
    by: User | None,
    start: datetime | None = None,
) -> None:
    starts = _boundaries(entries, start)
    for since, until in zip(starts, [*starts[1:], None], strict=False):
        state = revise(since, _spanning(entries, since))
        if state is None:
            continue
        if until is None:
            calibration = Calibration(state.calibrated_at, state.due_on)
            set_status(
                instrument,
                state.status,
                reason=state.reason,
                by=by,
                since=since,
                source=state.source,
                calibration=calibration,
            )
        else:
            StatusEntry.objects.create(
                instrument=instrument, since=since, until=until, created_by=by, **asdict(state)
            )


def _boundaries(entries: list[StatusEntry], start: datetime | None) -> list[datetime]:
    moments = {at for entry in entries for at in (entry.since, entry.until) if at}
    return sorted(moments | {min(start, timezone.now())} if start else moments)


def _spanning(entries: list[StatusEntry], at: datetime) -> list[StatusEntry]:
    return [one for one in reversed(entries) if one.since <= at and (one.until is None or at < one.until)]


def _annulled_moments(instrument: Instrument) -> set[datetime]:
    """The moments of the calibrations that no longer count.

    One that another certificate still vouches for, as a correction of the same time does, is left out.
    """
    held, counted = (
        set(holdings.filter(instrument=instrument).values_list("certificate__calibrated_at", flat=True))
        for holdings in (Holding.objects.all(), counted_holdings())
    )
    return held - counted


def _is_struck(entry: StatusEntry, annulled: set[datetime], failures: Sequence[str]) -> bool:
    if entry.status == Status.IN_SERVICE:
        return entry.calibrated_at in annulled
    return entry.status == Status.OUT_OF_SERVICE and entry.source in failures


def _only_moves_due_date(before: StatusEntry, entry: StatusEntry) -> bool:
    """Whether the entry changes nothing but the due date.

    Such an entry repeats that the instrument is out of service, and is no cause of its own.
    """
    return (
        before.status == entry.status == Status.OUT_OF_SERVICE
        and before.until is entry.until is None
        and before.calibrated_at == entry.calibrated_at
        and before.due_on != entry.due_on
    )


def _calibration_at(at: datetime, entries: list[StatusEntry]) -> tuple[datetime | None, date | None]:
    begun = [(one.calibrated_at, one.pk, one.due_on) for one in entries if one.since <= at]
    calibrated_at, _, due_on = max(begun, default=(None, 0, None))
    return calibrated_at, due_on


def mark_past(
    instrument: Instrument,
    *,
    since: datetime,
    until: datetime,
    reason: str,
    by: User | None,
    source: str = "",
) -> None:
    """Record that the instrument should have been out of service for a time in the past.

    Due dates stay as they were, and today is untouched.
    """
    changes = instrument.status_entries.values_list("since", "until")
    starts = sorted({since, *(at for ends in changes for at in ends if at and since < at < until)})
    for start, end in zip(starts, [*starts[1:], until], strict=True):
        entry = statuses_at([instrument], start)[instrument.pk]
        if entry.status == Status.IN_SERVICE:
            piece = StatusEntry.objects.create(
                instrument=instrument,
                status=Status.OUT_OF_SERVICE,
                calibrated_at=entry.calibrated_at,
                due_on=entry.due_on,
                since=start,
                until=end,
                reason=reason,
                source=source,
                created_by=by,
            )
            source = piece.origin
