"""What a table says of an instrument's last calibration and state, and how far that is believed.

A table is weaker evidence than a check. It never clears a failure, never undoes a later result, and what it
once brought about is not brought about again after someone has changed it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status, StatusEntry, WorkOrder
from calibration.services.bulk_instruments import Change
from calibration.services.due_dates import due_date, local_day, start_of
from calibration.services.instruments import retire_instrument, suspend_instrument
from calibration.services.work_orders import close_order
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.events import record_events
from decisions.models import Check
from exchange.services.imports.importer import Outcome, Upload
from exchange.services.imports.links import Links
from traceability.models import Certificate, Holding

_STOPPED = (Status.OUT_OF_SERVICE, Status.RETIRED)
_STANDING = {"status", "calibrated_at", "due_on"}
_LATER = "A later result is on record, so status and dates stay as they are."
_CHANGED_SINCE = "This status or due date was changed here since, and stays as it is."
_HELD = "It is out of service, retired or waiting for a decision, which a table cannot change."
_NO_CERTIFICATE = (
    "It holds a certificate, so a newer calibration needs its certificate and laboratory too. The dates stay."
)
_UNDATED = "It is said to be in service but has no date, so it is uncalibrated."


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What a row says of an instrument's status and calibration.

    Empty means that the row does not say. `remark` is the text that told the status.
    """

    row: int
    status: str = ""
    remark: str = ""
    calibrated_on: date | None = None
    due_on: date | None = None
    certificate: str = ""
    laboratory: str = ""


@dataclass(slots=True)
class Effect:
    """A change, with the certificate to hold from now on and the status that a service must bring about."""

    change: Change
    stated: Stated
    certificate: Certificate | None = None
    stop: str = ""

    @property
    def does_anything(self) -> bool:
        return bool(self.change.was or self.certificate or self.stop)

    def describe(self) -> str:
        """What a new instrument is, or the old and new value of all that changes."""
        instrument = self.change.instrument
        if self.change.is_new:
            parts = [instrument.model.name, Status(instrument.status).label.lower()]
            parts += [f"due {instrument.due_on}"] if instrument.due_on else []
        else:
            parts = [
                f"{name.replace('_', ' ')}: {_shown(was)} → {_shown(getattr(instrument, name))}"
                for name, was in self.change.was.items()
                if name not in ("last_result_at", "certified")
            ]
        parts += [f"certificate {self.certificate}"] if self.certificate else []
        parts += [f"becomes {Status(self.stop).label.lower()}"] if self.stop else []
        return "; ".join(parts)


def _shown(value: object) -> str:
    if isinstance(value, datetime):
        return str(local_day(value))
    return "none" if value in (None, "") else str(value)[:200]


def moment_of(day: date, *, field: str) -> datetime:
    """The start of a day that is not in the future."""
    moment = start_of(day)
    refuse_unless_past(moment, field=field)
    return moment


class StatedStates:
    """Applies the statuses and dates that a file states.

    Works a batch at a time: `load`, `plan` for each row, and after the changes are stored, `store`.
    """

    def __init__(self, upload: Upload, outcome: Outcome) -> None:
        self._upload, self._outcome = upload, outcome
        self._lab = LabSettings.current()
        self.links = Links(upload, outcome)

    def load(self, instruments: Sequence[Instrument]) -> None:
        ours = {"instrument__in": [one.pk for one in instruments]}
        self._past: dict[int, list[tuple[str, date | None, date | None]]] = defaultdict(list)
        entries = StatusEntry.objects.filter(**ours)
        for pk, status, at, due_on in entries.values_list("instrument", "status", "calibrated_at", "due_on"):
            self._past[pk].append((status, at and local_day(at), due_on))
        self._holders = set(Holding.objects.filter(**ours).values_list("instrument", flat=True))
        kinds = (WorkOrder.Kind.ADJUSTMENT, WorkOrder.Kind.REVIEW)
        orders = WorkOrder.objects.filter(**ours, status=WorkOrder.Status.OPEN, kind__in=kinds)
        waiting = Check.objects.filter(**ours, status=Check.Status.QUEUED, historic=False)
        self._held = {pk for query in (orders, waiting) for pk in query.values_list("instrument", flat=True)}

    def plan(self, change: Change, stated: Stated) -> Effect:
        effect = Effect(change, stated)
        at = moment_of(stated.calibrated_on, field="calibrated_on") if stated.calibrated_on else None
        if change.is_new:
            warning = self._set(effect, at)
        elif stated.status in _STOPPED:
            warning = self._stop(effect)
        else:
            warning = self._renew(effect, at)
        if warning:
            self._outcome.warn_of(stated.row, warning)
        # A stated date outlives a new interval, and so does one that was just counted with it.
        change.keeps_due_date = "due_on" in change.was or (
            stated.due_on is not None and stated.due_on == change.instrument.due_on
        )
        return effect

    def _set(self, effect: Effect, at: datetime | None) -> str:
        change, stated = effect.change, effect.stated
        instrument = change.instrument
        status = stated.status or (Status.IN_SERVICE if at else instrument.status)
        dated = at or stated.due_on or instrument.calibrated_at
        if status == Status.IN_SERVICE and not dated and instrument.interval != "none":
            return _UNDATED
        due_on = stated.due_on or (at and due_date(instrument, at, self._lab))
        change.set(status=status, due_on=None if status == Status.RETIRED else due_on)
        if at:
            change.set(calibrated_at=at, last_result_at=max(at, instrument.last_result_at or at))
            effect.certificate = self._certificate(effect, at)
            if effect.certificate:
                change.set(certified=True)
        return ""

    def _stop(self, effect: Effect) -> str:
        instrument, stated = effect.change.instrument, effect.stated
        if instrument.status in (stated.status, Status.RETIRED):
            return ""
        if _has_later_result(instrument, stated.calibrated_on):
            return _LATER
        past = self._past[instrument.pk]
        if any(status == stated.status and stated.calibrated_on in (None, day) for status, day, _ in past):
            return _CHANGED_SINCE
        if stated.status == Status.RETIRED:
            require(self._upload.by, Permission.MANAGE)
        effect.stop = stated.status
        return ""

    def _renew(self, effect: Effect, at: datetime | None) -> str:
        instrument, stated = effect.change.instrument, effect.stated
        day = instrument.calibrated_at and local_day(instrument.calibrated_at)
        same_day = stated.calibrated_on in (None, day)
        if same_day and stated.due_on in (None, instrument.due_on):
            return self._confirm(effect, at)
        if instrument.status in _STOPPED or instrument.pk in self._held:
            return _HELD
        if stated.status == Status.UNCALIBRATED != instrument.status:
            return _LATER
        if _has_later_result(instrument, stated.calibrated_on or stated.due_on):
            return _LATER
        if not same_day:
            if at and instrument.pk in self._holders and not self._certificate(effect, at):
                return _NO_CERTIFICATE
            return self._set(effect, at)
        if any(stated.due_on == due_on for _, _, due_on in self._past[instrument.pk]):
            return _CHANGED_SINCE
        return self._set(effect, None)

    def _confirm(self, effect: Effect, at: datetime | None) -> str:
        """Plan a row whose dates are unchanged.

        The dates are those on record, but the row may add the certificate or say that it is in service.
        """
        instrument = effect.change.instrument
        if effect.stated.status == Status.IN_SERVICE != instrument.status:
            held = instrument.status in _STOPPED or instrument.pk in self._held
            return _HELD if held else self._set(effect, at)
        if at and instrument.status == Status.IN_SERVICE and instrument.pk not in self._holders:
            effect.certificate = self._certificate(effect, at)
        return ""

    def _certificate(self, effect: Effect, at: datetime) -> Certificate | None:
        stated = effect.stated
        named = {"number": stated.certificate, "laboratory": stated.laboratory}
        return self.links.find(effect.change.instrument, row=stated.row, at=at, due_on=stated.due_on, **named)

    def store(self, effects: Sequence[Effect]) -> None:
        self.links.store(one.certificate for one in effects)
        Holding.objects.bulk_create(
            Holding(instrument=held.instrument, certificate=held, since=held.calibrated_at)
            for one in effects
            if (held := one.certificate)
        )
        moved = [one for one in effects if one.change.was.keys() & _STANDING]
        StatusEntry.objects.bulk_create(self._entry(one) for one in moved)
        self._announce([one.change for one in moved if not one.change.is_new])
        for one in effects:
            if one.stop:
                service = retire_instrument if one.stop == Status.RETIRED else suspend_instrument
                service(instrument=one.change.instrument, reason=self._reason(one), by=self._upload.by)

    def _reason(self, effect: Effect) -> str:
        stated = effect.stated
        says = f" It says: {stated.remark}" if stated.remark and stated.status in _STOPPED else ""
        return self._upload.reason + says

    def _entry(self, effect: Effect) -> StatusEntry:
        instrument = effect.change.instrument
        from_calibration = "calibrated_at" in effect.change.was and instrument.status == Status.IN_SERVICE
        return StatusEntry(
            instrument=instrument,
            status=instrument.status,
            calibrated_at=instrument.calibrated_at,
            due_on=instrument.due_on,
            since=(from_calibration and instrument.calibrated_at) or timezone.now(),
            reason=self._reason(effect),
            created_by=self._upload.by,
        )

    def _announce(self, changes: Sequence[Change]) -> None:
        reason, by = self._upload.reason, self._upload.by
        record_events(
            (
                "instrument.status_changed",
                one.instrument,
                {"tag": one.instrument.tag, "status": one.instrument.status, "was": was, "reason": reason},
            )
            for one in changes
            if (was := one.was.get("status"))
        )
        answered = WorkOrder.objects.filter(
            instrument__in=[one.instrument.pk for one in changes if "calibrated_at" in one.was],
            status=WorkOrder.Status.OPEN,
            kind=WorkOrder.Kind.RECALIBRATION,
        )
        for order in answered.select_related("instrument"):
            close_order(order, outcome="released", note=reason, by=by)


def _has_later_result(instrument: Instrument, day: date | None) -> bool:
    return bool(day and instrument.last_result_at and local_day(instrument.last_result_at) > day)
