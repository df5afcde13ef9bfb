"""The one way to write a record: validated, with its history, and never over someone else's change."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar, cast

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, models, transaction
from django.utils import timezone

from core.errors import Conflict, Refusal, StaleRecord, as_refusal
from core.models import Record
from core.queries import compiled_once

M = TypeVar("M", bound=models.Model)

BOOKKEEPING = ("updated_at", "revision")
BATCH_SIZE = 500


def for_update(queryset: models.QuerySet[M]) -> models.QuerySet[M]:
    """Lock the rows until commit, without blocking new rows that point at them."""
    if not connection.features.has_select_for_update:
        return queryset
    return queryset.select_for_update(of=("self",), no_key=True)


def locked(record: M) -> M:
    """The record as it is now, locked until the surrounding transaction ends."""
    for current in _locking(type(record))(record.pk):
        return cast(M, current)
    model: Any = type(record)
    raise model.DoesNotExist(f"{model.__name__} matching query does not exist.")


@cache
def _locking(model: type[models.Model]) -> Callable[[int], list[models.Model]]:
    return compiled_once(lambda pk: for_update(model._base_manager.filter(pk=pk).order_by()))


def store(
    record: M,
    *,
    by: User | None,
    reason: str = "",
    values: Mapping[str, Any] | None = None,
    touch: bool = False,
) -> M:
    """Set `values`, validate and save. An unchanged record is not written, and a stale one is refused.

    `touch` counts a revision even so, for a record whose parts in another table have changed.
    """
    many_to_many = {field.name for field in record._meta.many_to_many}
    values = values or {}
    for name in values.keys() - many_to_many:
        if not hasattr(type(record), name):
            raise Refusal("Unknown field.", field=name)
        setattr(record, name, values[name])
    try:
        with transaction.atomic():
            _write(record, by=by, reason=reason, touch=touch)
            for name in values.keys() & many_to_many:
                getattr(record, name).set(values[name])
    except IntegrityError as error:
        # Another transaction won a race, or a constraint spans changed and unchanged fields.
        # Validating the whole record can now name the field.
        _validate(record)
        raise Conflict(f"This {record._meta.verbose_name} conflicts with another record.") from error
    return record


def store_many(
    records: Iterable[M],
    *,
    by: User | None,
    fields: Sequence[str] | None = None,
    reason: str | Callable[[M], str] = "",
) -> list[M]:
    """Create the records, or update their `fields`, with history. The caller validates and locks them."""
    rows = list(records)
    if not rows:
        return rows
    model = type(rows[0])
    for row in rows:
        _attribute(row, by=by, reason=reason if isinstance(reason, str) else reason(row))
    with transaction.atomic(savepoint=False):
        if fields is None:
            model._base_manager.bulk_create(rows, batch_size=BATCH_SIZE)
        else:
            _update_many(rows, fields)
        if issubclass(model, Record):
            model.history.bulk_history_create(rows, batch_size=BATCH_SIZE, update=fields is not None)
    return rows


def _update_many(rows: list[M], fields: Sequence[str]) -> None:
    for row in rows:
        if not isinstance(row, Record):
            raise TypeError(f"{type(row).__name__} is not an editable record.")
        _count_revision(row)
    manager, names = type(rows[0])._base_manager, list(dict.fromkeys([*fields, *BOOKKEEPING]))
    if len(rows) == 1:
        [row] = rows
        as_read = manager.filter(pk=row.pk, revision=cast(Record, row).revision - 1)
        if not as_read.update(**{name: getattr(row, name) for name in names}):
            raise _stale(row)
        return
    # An upsert, because `bulk_update` builds a CASE for every field and row and is far slower.
    manager.bulk_create(rows, BATCH_SIZE, update_conflicts=True, unique_fields=["pk"], update_fields=names)


def _write(record: models.Model, *, by: User | None, reason: str, touch: bool) -> None:
    if isinstance(record, Record) and not record._state.adding:
        current = locked(record)
        if current.revision != record.revision:
            raise _stale(record)
        stored = _contents(current)
        _validate(record, unchanged=stored.keys() - _changed(record, stored))
        changed = _changed(record, stored)
        if not (changed or touch):
            return
        _count_revision(record)
        fields = [*changed, *BOOKKEEPING]
    else:
        _validate(record)
        fields = None
    _attribute(record, by=by, reason=reason)
    record.save(update_fields=fields)


def _attribute(record: models.Model, *, by: User | None, reason: str) -> None:
    """Say who and why, for the history."""
    vars(record).update(_history_user=by, _change_reason=reason)


def _stale(record: models.Model) -> StaleRecord:
    return StaleRecord(f"{record} was changed by someone else meanwhile. Reload it and try again.")


def _changed(record: models.Model, stored: Mapping[str, Any]) -> list[str]:
    return [name for name, now in _contents(record).items() if now != stored[name]]


def _count_revision(record: Record) -> None:
    record.revision += 1
    record.updated_at = timezone.now()


def _contents(record: models.Model) -> dict[str, Any]:
    fields = (field for field in record._meta.concrete_fields if field.name not in BOOKKEEPING)
    return {field.name: field.value_from_object(record) for field in fields}


def _validate(record: models.Model, *, unchanged: Collection[str] = ()) -> None:
    """Validate a record before it is saved.

    Each relation and constraint costs a query, so fields that are stored already are not asked again.
    """
    for name, value in _contents(record).items():
        if isinstance(value, str) and "\0" in value:
            raise Refusal("Text may not contain NUL characters.", field=name)
    try:
        record.full_clean(exclude=unchanged)
    except ValidationError as error:
        raise as_refusal(error) from error
