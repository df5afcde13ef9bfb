"""Copies the template instruments with every row that they caused, inside the database.

It knows no list of tables, so a record added to the product joins the fleet by itself. A copy's seals do
not verify, since they cover the template's ids.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, models, transaction

from benchmarks.fleet.equipment import TEMPLATES
from core.models import Counter, Event

_DAYS_APART = 4
"""Templates are about this far apart, and their copies fill the days between."""
_COPY_NUMBER = "lpad(copy::text, 5, '0')"

Table = type[models.Model]
Ids = dict[Table, tuple[int, int]]
"""By table, the id before the templates' first row, and their last."""


def mark_shared_rows() -> None:
    """What exists now, such as models and standards, is shared by all copies."""
    for table in _tables():
        Counter.objects.create(name=table._meta.db_table, value=_last_id(table))


@transaction.atomic
def grow(instruments: str) -> None:
    marks = Counter.objects.filter(name__in=[table._meta.db_table for table in _tables()])
    shared = dict(marks.values_list("name", "value"))
    marks.delete()
    marked = [table for table in _tables() if table._meta.db_table in shared]
    ids = {table: (shared[table._meta.db_table], _last_id(table)) for table in marked}
    ids = {table: span for table, span in ids.items() if span[0] < span[1] and _is_copied(table)}
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # Skips the checks of foreign keys.
        for table in ids:
            with _without_indexes(cursor, table):
                cursor.execute(_copying(table, ids, copies=int(instruments) // TEMPLATES - 1))
        for statement in connection.ops.sequence_reset_sql(no_style(), list(ids)):
            cursor.execute(statement)
    Counter.objects.filter(name="event_position").update(value=_last_id(Event))


def _tables() -> list[Table]:
    return [table for table in apps.get_models() if isinstance(table._meta.pk, models.AutoField)]


def _is_copied(table: Table) -> bool:
    """Digests and interval reviews speak of many instruments at once."""
    return not any(word in table._meta.db_table for word in ("digest", "intervalreview"))


def _last_id(table: Table) -> int:
    return table._base_manager.aggregate(last=models.Max("pk"))["last"] or 0


@contextmanager
def _without_indexes(cursor: Any, table: Table) -> Iterator[None]:
    """Building an index afterwards is several times quicker than keeping it up."""
    cursor.execute(
        "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = %s AND indexdef NOT LIKE %s",
        [table._meta.db_table, "CREATE UNIQUE%"],
    )
    indexes = cursor.fetchall()
    for name, _ in indexes:
        cursor.execute(f'DROP INDEX "{name}"')
    yield
    for _, definition in indexes:
        cursor.execute(definition)


def _copying(table: Table, ids: Ids, *, copies: int) -> str:
    fields, name, key = table._meta.concrete_fields, table._meta.db_table, table._meta.pk.column
    columns = ", ".join(f'"{field.column}"' for field in fields)
    values = ", ".join(_value(table, field, ids) for field in fields)
    return (
        f"WITH templates AS MATERIALIZED (SELECT * FROM {name} WHERE {key} > {ids[table][0]}) "
        f"INSERT INTO {name} ({columns}) SELECT {values} FROM generate_series(1, {copies}) AS copy, "
        "LATERAL (SELECT * FROM templates OFFSET 0 * copy) AS template"  # Keeps each copy's rows together.
    )


def _value(table: Table, field: Any, ids: Ids) -> str:
    column = f'"{field.column}"'
    if field.primary_key or (table, field.name) == (Event, "position"):
        return _moved(table._meta.pk.column, table, ids)
    if field.is_relation:
        return _moved(column, field.related_model, ids)
    if field.name == "id":  # That of the record whose history this is.
        return _moved(column, table.instance_type, ids)
    if (table, field.name) == (Event, "subject_id"):
        cases = (f"WHEN '{one._meta.model_name}' THEN {_moved(column, one, ids)}" for one in ids)
        return f"CASE subject_type {' '.join(cases)} ELSE {column} END"
    if field.name in ("tag", "serial"):
        return f"left({column}, -5) || {_COPY_NUMBER}"
    if field.name in ("number", "key"):
        return f"CASE {column} WHEN '' THEN '' ELSE {column} || '-' || {_COPY_NUMBER} END"
    if isinstance(field, models.DateField):
        return f"{column} - mod(copy, {_DAYS_APART}) * interval '1 day'"
    return column


def _moved(column: str, target: Table, ids: Ids) -> str:
    """The id of this copy's own row, or of the shared one."""
    if target not in ids:
        return column
    before, last = ids[target]
    return f"CASE WHEN {column} > {before} THEN {column} + copy * {last - before} ELSE {column} END"
