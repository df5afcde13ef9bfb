"""Records the rows that a piece of set-up writes, so that later tests insert them and skip the work."""

from dataclasses import dataclass

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone

AUTHOR = object()
"""Stands for the id of the user who did the work, which differs from test to test."""


@dataclass(frozen=True)
class Snapshot:
    """The tables that some work changed, by model, what it returned, and the day and settings it met."""

    before: dict
    after: dict
    result: object
    circumstances: tuple

    @classmethod
    def of(cls, work, *, by):
        """Call `work`, in which the user `by` changes nothing but the database."""
        before = {model: _read(model, by) for model in apps.get_models(include_auto_created=True)}
        result = work()
        after = {model: now for model, then in before.items() if (now := _read(model, by)) != then}
        return cls({model: before[model] for model in after}, after, result, _circumstances())

    def fits(self, *, by):
        """Whether the work would start from the same rows now. Commit hooks would not be repeated."""
        if not connection.in_atomic_block or _circumstances() != self.circumstances:
            return False
        return all(_read(model, by) == rows for model, rows in self.before.items())

    def restore(self, *, by):
        """Leave the tables as if the user `by` had done the work."""
        with transaction.atomic(), connection.cursor() as cursor:
            for model, rows in self.after.items():
                marks = ", ".join(["%s"] * len(model._meta.local_concrete_fields))
                cursor.execute(f"DELETE FROM {_table(model)}")
                cursor.executemany(
                    f"INSERT INTO {_table(model)} ({_columns(model)}) VALUES ({marks})",
                    [[by.pk if value is AUTHOR else value for value in row] for row in rows],
                )


def _circumstances():
    """A test that overrides a setting replaces the object that holds them."""
    return timezone.localdate(), settings._wrapped


def _read(model, author):
    to_user = [field.related_model is User for field in model._meta.local_concrete_fields]
    key = connection.ops.quote_name(model._meta.pk.column)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {_columns(model)} FROM {_table(model)} ORDER BY {key}")
        rows = [zip(to_user, row, strict=True) for row in cursor.fetchall()]
    return [[AUTHOR if user and value == author.pk else value for user, value in row] for row in rows]


def _table(model):
    return connection.ops.quote_name(model._meta.db_table)


def _columns(model):
    return ", ".join(connection.ops.quote_name(field.column) for field in model._meta.local_concrete_fields)
