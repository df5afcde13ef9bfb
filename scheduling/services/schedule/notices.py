"""Keeping the list of notices true."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import Instrument
from calibration.services.batches import id_batches, lock_instruments
from core.errors import Conflict
from core.roles import Permission, require
from core.services.events import record_events
from core.services.records import locked, store, store_many
from scheduling.models.reminders import Notice
from scheduling.services.schedule.causes import Outlook
from scheduling.services.schedule.lapses import foresee


@dataclass(frozen=True)
class _Changes:
    raised: list[Notice]
    changed: list[Notice]


def raise_notices() -> None:
    """Raise the notices that are called for, and resolve those that no longer are."""
    outlook = Outlook.now()
    for batch in id_batches(Instrument.objects.all()):
        changes = _changes(batch, outlook)
        if ids := {notice.instrument_id for notice in (*changes.raised, *changes.changed)}:
            _apply(list(ids), outlook)


@transaction.atomic
def acknowledge_notice(*, notice: Notice, by: User | None) -> Notice:
    """Take a notice off the open list and out of the mail."""
    require(by, Permission.SUBMIT)
    locked(notice.instrument)
    notice = locked(notice)
    if notice.status != Notice.Status.OPEN:
        raise Conflict(f"{notice} is already {notice.status}.")
    notice.status, notice.acknowledged_by = Notice.Status.ACKNOWLEDGED, by
    return store(notice, by=by)


@transaction.atomic
def _apply(ids: list[int], outlook: Outlook) -> None:
    lock_instruments(ids)
    changes = _changes(ids, outlook)
    store_many(changes.changed, fields=["status", "message"], by=None, reason="Scheduled.")
    store_many(changes.raised, by=None, reason="Scheduled.")
    record_events(
        ("notice.raised", one, {"tag": one.instrument.tag, "kind": str(one.kind), "message": one.message})
        for one in changes.raised
    )


def _changes(ids: list[int], outlook: Outlook) -> _Changes:
    instruments = Instrument.objects.filter(pk__in=ids).prefetch_related("model__diagram", "diagram")
    wanted = {_key(notice): notice for notice in foresee(list(instruments.order_by("pk")), outlook)}
    changed = []
    for notice in Notice.objects.filter(instrument__in=ids).exclude(status=Notice.Status.RESOLVED):
        still = wanted.pop(_key(notice), None)
        if still is None:
            notice.status = Notice.Status.RESOLVED
        elif still.message != notice.message:
            notice.message = still.message
        else:
            continue
        changed.append(notice)
    return _Changes(list(wanted.values()), changed)


def _key(notice: Notice) -> tuple[object, ...]:
    return notice.instrument_id, str(notice.kind), notice.last_day
