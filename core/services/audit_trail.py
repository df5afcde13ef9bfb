"""One trail over every history table and every immutable record, newest first, with old and new values."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, NamedTuple

from django.apps import apps
from django.contrib.auth.models import User
from django.db import models
from django.db.models import Exists, OuterRef, Q, Subquery
from django.utils import timezone
from django.utils.text import capfirst

from core.models import Immutable, Record
from core.roles import Permission, allowed

PAGE_SIZE = 50
EXPORT_BATCH = 500
EXPORT_HEADINGS = ("When", "Who", "Action", "Record", "Id", "Field", "Old value", "New value", "Reason")
SYSTEM = "System"
SECRET_FIELDS = ("secret", "digest")
# Bookkeeping says nothing, and the bulky parts of a file or a decision are read on their own pages.
_LEFT_OUT = (
    "id",
    "created_at",
    "updated_at",
    "revision",
    "content",
    "inputs",
    "results",
    "coded_explanation",
)
_AUTHORS = ("created_by", "signed_by")
_NAMES = ("tag", "name", "username", "number")
_ACTIONS = {"+": "Added", "~": "Changed", "-": "Discarded"}


class Position(NamedTuple):
    """An entry's place in the trail."""

    at: datetime
    kind: str
    row: int


class Change(NamedTuple):
    field: str
    old: Any
    new: Any


@dataclass(frozen=True)
class Entry:
    """One change in the audit trail. `by` is empty for what the system did by itself."""

    position: Position
    model: type[models.Model]
    record_id: int
    subject: str
    action: str
    by: str
    reason: str
    changes: list[Change]


@dataclass(frozen=True)
class Query:
    """A search of the audit trail.

    `kind` is a model's label, such as `calibration.instrument`, and `record` an id of that kind.
    """

    text: str = ""
    kind: str = ""
    record: int | None = None
    by: str = ""
    since: date | None = None
    until: date | None = None


@dataclass
class _Source:
    model: type[models.Model]
    fields: list[Any] = field(init=False)

    def __post_init__(self) -> None:
        self.fields = [one for one in self.model._meta.fields if one.name not in _LEFT_OUT]
        self.kind, self.changes = self.model._meta.label_lower, issubclass(self.model, Record)
        self.names = {one.name for one in self.fields}
        self.when = "history_date" if self.changes else "created_at"
        self.who = "history_user" if self.changes else next((n for n in _AUTHORS if n in self.names), "")

    def rows(self) -> Any:
        return self.model.history.all() if issubclass(self.model, Record) else self.model._base_manager.all()

    def positions(self, query: Query, before: Position | None, limit: int) -> list[Position]:
        if query.by and not self.who:
            return []
        wanted = {
            "id": query.record,
            f"{self.who}__username": query.by,
            f"{self.when}__date__gte": query.since,
            f"{self.when}__date__lte": query.until,
        }
        rows = self.rows().filter(**{lookup: value for lookup, value in wanted.items() if value})
        rows = rows.filter(self._mentioning(query.text), self._before(before))
        found = rows.order_by(f"-{self.when}", "-pk").values_list(self.when, "pk")[:limit]
        return [Position(at, self.kind, row) for at, row in found]

    def entries(self, rows: Sequence[int]) -> Iterator[Entry]:
        columns = [one.attname for one in self.fields]
        extra = [self.when, *([f"{self.who}__username"] if self.who else [])]
        chosen = self.rows().filter(pk__in=rows)
        if self.changes:
            earlier = self.rows().filter(id=OuterRef("id"), pk__lt=OuterRef("pk")).order_by("-pk")
            chosen = chosen.annotate(earlier=Subquery(earlier.values("pk")[:1]))
            extra += ["earlier", "history_type", "history_change_reason"]
        found = list(chosen.values("pk", "id", *columns, *extra))
        earlier_ids = [row["earlier"] for row in found if row.get("earlier")]
        before = {row["pk"]: row for row in self.rows().filter(pk__in=earlier_ids).values("pk", *columns)}
        self._name_related([*found, *before.values()])
        for row in found:
            yield self._entry(row, before.get(row.get("earlier"), {}))

    def _entry(self, row: dict[str, Any], before: dict[str, Any]) -> Entry:
        name = next((row[key] for key in _NAMES if row.get(key)), row["id"])
        owner = f" of {row['instrument_id']}" if row.get("instrument_id") else ""
        changes = []
        for one in self.fields:
            old, new = before.get(one.attname), row[one.attname]
            if old != new and (before or new not in ("", [], {})):
                changes.append(Change(str(capfirst(one.verbose_name)), _value(one, old), _value(one, new)))
        return Entry(
            position=Position(row[self.when], self.kind, row["pk"]),
            model=self.model,
            record_id=row["id"],
            subject=f"{capfirst(self.model._meta.verbose_name)} {name}{owner}",
            action=_ACTIONS[row.get("history_type", "+")],
            by=row.get(f"{self.who}__username") or "",
            reason=row.get("history_change_reason") or "",
            changes=changes,
        )

    def _name_related(self, rows: list[dict[str, Any]]) -> None:
        """Put the tag or name of each related record in place of its id."""
        for one in (one for one in self.fields if one.is_relation):
            known = {other.name for other in one.related_model._meta.fields}
            key = next((name for name in (*_NAMES, "version") if name in known), "pk")
            related = one.related_model._base_manager.filter(
                pk__in={row[one.attname] for row in rows} - {None}
            )
            names = dict(related.values_list("pk", key))
            for row in rows:
                row[one.attname] = names.get(row[one.attname], row[one.attname])

    def _mentioning(self, text: str) -> Q:
        """The condition that the text is in a new or old value, the reason or the instrument's tag."""
        if not text:
            return Q()
        written = (models.CharField, models.TextField, models.JSONField)
        names = [
            one.name for one in self.fields if isinstance(one, written) and one.name not in SECRET_FIELDS
        ]
        found = Q(pk__in=[])
        for name in names:
            found |= Q(**{f"{name}__icontains": text})
        if self.changes:
            before = self.rows().filter(found, id=OuterRef("id"), revision=OuterRef("revision") - 1)
            found |= Q(Exists(before))
            found |= Q(history_change_reason__icontains=text)
        return found | Q(instrument__tag__icontains=text) if "instrument" in self.names else found

    def _before(self, position: Position | None) -> Q:
        if position is None:
            return Q()
        earlier, same = Q(**{f"{self.when}__lt": position.at}), Q(**{self.when: position.at})
        if self.kind == position.kind:
            return earlier | (same & Q(pk__lt=position.row))
        return earlier | same if self.kind < position.kind else earlier


def audited_models(user: User | None) -> list[type[models.Model]]:
    """The models whose trail the user may read. Roles, tokens and webhooks are for managers only."""
    kept = [model for model in apps.get_models() if issubclass(model, Record | Immutable)]
    return [model for model in kept if model._meta.app_label != "core" or allowed(user, Permission.MANAGE)]


def trail_page(
    query: Query, *, by: User | None, before: Position | None = None, size: int = PAGE_SIZE
) -> tuple[list[Entry], Position | None]:
    """The newest entries before a position, and where the next page starts if there is one."""
    sources = {
        source.kind: source for source in map(_Source, audited_models(by)) if query.kind in ("", source.kind)
    }
    positions = [found for source in sources.values() for found in source.positions(query, before, size + 1)]
    positions.sort(reverse=True)
    rows: dict[str, list[int]] = defaultdict(list)
    for position in positions[:size]:
        rows[position.kind].append(position.row)
    entries = [entry for kind, ids in rows.items() for entry in sources[kind].entries(ids)]
    entries.sort(key=lambda entry: entry.position, reverse=True)
    return entries, positions[size - 1] if len(positions) > size else None


def whole_trail(query: Query, *, by: User | None) -> Iterator[Entry]:
    """Every entry, read a batch at a time."""
    entries, before = trail_page(query, by=by, size=EXPORT_BATCH)
    yield from entries
    while before:
        entries, before = trail_page(query, by=by, before=before, size=EXPORT_BATCH)
        yield from entries


def export_rows(query: Query, *, by: User | None) -> Iterator[list[Any]]:
    """One row for each field that changed, under `EXPORT_HEADINGS`."""
    for entry in whole_trail(query, by=by):
        head = [_cell(entry.position.at), entry.by or SYSTEM, entry.action, entry.subject, entry.record_id]
        for change in entry.changes or [Change("", None, None)]:
            yield [*head, change.field, _cell(change.old), _cell(change.new), entry.reason]


def _cell(value: Any) -> Any:
    """A value for the export. Nothing is rounded, so an old and a new value never look alike."""
    if isinstance(value, datetime):
        return timezone.localtime(value).isoformat()
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _value(of: Any, value: Any) -> Any:
    if of.name in SECRET_FIELDS:
        return value and "(secret)"
    return dict(of.flatchoices).get(value, value) if of.choices else value
