"""Keeping the register in step with another system's list of equipment."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypedDict

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction

from calibration.models import DecisionRule, DeviceModel, Location
from calibration.services.bulk_instruments import Change, Planner, Values, store_changes
from core.errors import REFUSALS, Refusal, as_refusal, refusal_of_fields, refusals_in
from core.models import Counter
from core.roles import Permission, require
from core.services.records import locked

MAX_ROWS = 10_000
_NAMED: dict[str, Any] = {"model": DeviceModel, "location": Location, "rule": DecisionRule}


class SyncRow(TypedDict, total=False):
    """One row of a sync: `InstrumentFields`, with names for the model, the location and the rule."""

    tag: str
    model: str
    serial: str
    external_id: str
    description: str
    firmware: str
    location: str | None
    stored: bool
    owner: str
    owner_email: str
    interval: str | None
    rule: str | None
    notes: str
    moved_at: datetime | None


@dataclass(frozen=True)
class SyncCounts:
    created: int
    updated: int
    unchanged: int


def sync_instruments(*, rows: Sequence[SyncRow], dry_run: bool = False, by: User | None) -> SyncCounts:
    """Create and update instruments, all or nothing."""
    require(by, Permission.REGISTER)
    if len(rows) > MAX_ROWS:
        raise Refusal(f"Send at most {MAX_ROWS:,} instruments at a time.", code="too_large")
    if dry_run:
        changes = _plan(rows, lock=False)
    else:
        try:
            changes = _store(rows, by=by)
        except IntegrityError:
            changes = _store(rows, by=by)  # A form or an import added one meanwhile. Now it is an update.
    created = sum(change.is_new for change in changes)
    unchanged = sum(not change.was for change in changes)
    return SyncCounts(created=created, updated=len(changes) - created - unchanged, unchanged=unchanged)


@transaction.atomic
def _store(rows: Sequence[Values], *, by: User | None) -> list[Change]:
    # A new instrument has no row to lock yet, so syncs take turns. Each then sees what the last one added.
    locked(Counter.objects.get_or_create(name="syncs")[0])
    changes = _plan(rows, lock=True)
    store_changes(sorted(changes, key=lambda change: change.instrument.tag), reason="Synced.", by=by)
    return changes


def _plan(rows: Sequence[Values], *, lock: bool) -> list[Change]:
    planner = Planner(lock=lock)
    planner.load(rows)
    records = {
        field: {one.name: one for one in model.objects.filter(name__in={row.get(field) for row in rows})}
        for field, model in _NAMED.items()
    }
    changes = []
    faults: dict[str, list[str]] = {}
    for index, row in enumerate(rows):
        try:
            with refusals_in(index):
                changes.append(planner.plan(_with_records(row, records), name=f"row {index}"))
        except REFUSALS as error:
            faults |= as_refusal(error).fields
    if faults:
        raise refusal_of_fields(faults)
    return changes


def _with_records(row: Values, records: dict[str, dict[str, Any]]) -> Values:
    values = dict(row)
    for field, by_name in records.items():
        if (name := row.get(field)) is not None:
            if name not in by_name:
                raise Refusal(f"No {_NAMED[field]._meta.verbose_name} has the name {name!r}.", field=field)
            values[field] = by_name[name]
    return values
