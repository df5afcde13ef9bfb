"""Adding and changing many instruments, by the rules of `save_instrument`, in a few queries a batch."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q

from calibration.models import Instrument
from calibration.services.due_dates import apply_intervals
from calibration.services.instruments import (
    bound_to_model,
    interval_change,
    model_change_refusal,
    settable_values,
)
from calibration.services.placements import record_placements
from core.errors import Refusal
from core.services.records import for_update, store_many
from metrology.periods import Interval

Values = Mapping[str, Any]
_KEYS = ("tag", "external_id")


@dataclass(slots=True)
class Change:
    """An instrument with new values, not yet stored. `was` holds the old value of each that differs."""

    instrument: Instrument
    is_new: bool = False
    was: dict[str, Any] = field(default_factory=dict)
    moved_at: datetime | None = None
    interval_was: Interval | None = None
    keeps_due_date: bool = False
    """Whether the due date was stated, so that a new interval does not move it."""

    def set(self, **values: Any) -> None:
        for name, value in values.items():
            old = getattr(self.instrument, name, None)
            if old != value:
                self.was.setdefault(name, old)
                setattr(self.instrument, name, value)


class Planner:
    """Matches rows with instruments and validates them. It remembers earlier batches, to refuse repeats."""

    def __init__(self, *, lock: bool) -> None:
        self._lock = lock
        self._claimed: dict[str, dict[str, str]] = {key: {} for key in _KEYS}
        self._known: dict[str, dict[str, Instrument]] = {}
        self._bound: set[int] = set()

    def load(self, rows: Sequence[Values]) -> list[Instrument]:
        """Fetch every instrument that the next rows name."""
        named = Q()
        for key in _KEYS:
            named |= Q(**{f"{key}__in": [row[key] for row in rows if row.get(key)]})
        query = Instrument.objects.filter(named).order_by("pk")
        # Related rows are read after the lock is held, when they are sure to be the present ones.
        found = list(
            (for_update(query) if self._lock else query).prefetch_related("model", "location", "rule")
        )
        self._known = {key: {getattr(one, key): one for one in found if getattr(one, key)} for key in _KEYS}
        self._bound = bound_to_model([one for one in found if one.last_result_at or one.diagram_id])
        return found

    def match(self, row: Values) -> Instrument | None:
        """The instrument with the row's external id, else with its tag."""
        by_tag, by_id = (self._known[key].get(row.get(key) or "") for key in _KEYS)
        if by_id and by_tag and by_id != by_tag:
            raise Refusal(f"{by_id} has this external id, and another instrument has this tag.", field="tag")
        if by_tag and not by_id and by_tag.external_id and row.get("external_id"):
            raise Refusal(f"{by_tag} has another external id, {by_tag.external_id}.", field="external_id")
        return by_id or by_tag

    def plan(self, row: Values, *, name: str) -> Change:
        """The row's change, or a refusal. `name` is what a later row that repeats this one is told."""
        values, moved_at = settable_values(row)
        found = self.match(values)
        self._claim(values, found, name)
        if found is None:
            for required in sorted({"tag", "model"} - {key for key in values if values[key]}):
                raise Refusal("A new instrument needs this field.", code="required", field=required)
            change = Change(Instrument(), is_new=True, moved_at=moved_at)
        else:
            if values.get("model", found.model) != found.model and found.pk in self._bound:
                raise model_change_refusal(found)
            change = Change(found, moved_at=moved_at, interval_was=found.effective_interval)
        change.set(**values)
        validate_fields(change.instrument, list(change.was))
        return change

    def _claim(self, values: Values, found: Instrument | None, name: str) -> None:
        keys = [(key, text) for key in _KEYS for text in (values.get(key), getattr(found, key, "")) if text]
        for key, text in keys:
            if earlier := self._claimed[key].get(text):
                raise Refusal(f"“{text}” is already in {earlier}.", code="duplicate", field=key)
        for key, text in keys:
            self._claimed[key][text] = name


def validate_fields(record: models.Model, names: Sequence[str]) -> None:
    """What `store` checks of these fields, short of anything that needs a query."""
    for name in names:
        definition: Any = record._meta.get_field(name)
        if definition.is_relation:
            if not definition.null and getattr(record, name, None) is None:
                raise Refusal("This field cannot be null.", field=name)
            continue
        value = getattr(record, name)
        if isinstance(value, str) and "\0" in value:
            raise Refusal("Text may not contain NUL characters.", field=name)
        try:
            definition.clean(value, record)
        except ValidationError as error:
            raise Refusal(" ".join(error.messages), field=name) from error


def store_changes(changes: Sequence[Change], *, reason: str, by: User | None) -> None:
    """Store what was planned under lock, with history, places and the due dates that follow."""
    updated = [change for change in changes if change.was and not change.is_new]
    store_many([change.instrument for change in changes if change.is_new], by=by, reason=reason)
    fields = sorted({name for change in updated for name in change.was})
    store_many([change.instrument for change in updated], fields=fields, by=by, reason=reason)
    places: dict[tuple[bool, datetime | None], list[Instrument]] = defaultdict(list)
    for change in changes:
        if change.is_new or change.was.keys() & {"location", "stored"}:
            places[not change.is_new, change.moved_at].append(change.instrument)
    for (moved, at), instruments in places.items():
        record_placements(instruments, moved=moved, at=at)
    _move_due_dates(updated, by=by)


def _move_due_dates(updated: Sequence[Change], *, by: User | None) -> None:
    ids_by_reason: dict[str, list[int]] = defaultdict(list)
    for change in updated:
        interval = change.instrument.effective_interval
        if interval != change.interval_was and not change.keeps_due_date:
            ids_by_reason[interval_change(change.interval_was, interval)].append(change.instrument.pk)
    for reason, ids in ids_by_reason.items():
        apply_intervals(Instrument.objects.filter(pk__in=ids), reason=reason, by=by)
