"""Records the rows that a piece of set-up writes, so that later tests insert them and skip the work."""

from dataclasses import dataclass

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone


@dataclass(frozen=True)
class Snapshot:
    """The rows that one user added, by model, and the day and settings under which they were written."""

    rows: dict
    circumstances: tuple

    @classmethod
    def of(cls, work):
        """Call `work`, which may only fill empty tables."""
        before = {model: _read(model) for model in apps.get_models(include_auto_created=True)}
        work()
        rows = {model: now for model, then in before.items() if (now := _read(model)) != then}
        assert not [model for model in rows if before[model]], "A snapshot cannot change existing rows."
        return cls(rows, _circumstances())

    def fits(self):
        """Whether doing the work now would write these rows again. Commit hooks would not be repeated."""
        if not connection.in_atomic_block or _circumstances() != self.circumstances:
            return False
        with connection.cursor() as cursor:
            cursor.execute(" UNION ALL ".join(f"SELECT 1 FROM {_table(model)}" for model in self.rows))
            return cursor.fetchone() is None

    def insert(self, *, by):
        """Insert the rows as the work of the user `by`."""
        with transaction.atomic(), connection.cursor() as cursor:
            for model, rows in self.rows.items():
                fields = model._meta.local_concrete_fields
                marks = ", ".join(["%s"] * len(fields))
                cursor.executemany(
                    f"INSERT INTO {_table(model)} ({_columns(model)}) VALUES ({marks})",
                    [
                        [_cell(field, value, by) for field, value in zip(fields, row, strict=True)]
                        for row in rows
                    ],
                )


def _circumstances():
    """A test that overrides a setting replaces the object that holds them."""
    return timezone.localdate(), settings._wrapped


def _cell(field, value, user):
    return user.pk if field.related_model is User and value is not None else value


def _read(model):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {_columns(model)} FROM {_table(model)}")
        return cursor.fetchall()


def _table(model):
    return connection.ops.quote_name(model._meta.db_table)


def _columns(model):
    return ", ".join(connection.ops.quote_name(field.column) for field in model._meta.local_concrete_fields)
