"""Brings the database up to date, safely when several processes start together."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.core.management import call_command
from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor

MIGRATION_LOCK = 0x7461726174757261  # "taratura"
LOCK_WAIT_SECONDS = 600


def tune_connection(connection: BaseDatabaseWrapper, **_: object) -> None:
    """Make PostgreSQL compress with lz4, unless the operator chose otherwise.

    Decisions are large JSON, which lz4 packs several times faster.
    """
    if connection.vendor == "postgresql":
        connection.connection.execute(
            "SELECT set_config(name, 'lz4', false) FROM pg_settings "
            "WHERE name = 'default_toast_compression' AND source = 'default' AND 'lz4' = ANY(enumvals)"
        )


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def ensure_migrated() -> None:
    with migration_lock():
        if not is_migrated():
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


@contextmanager
def migration_lock() -> Iterator[None]:
    """Let one process migrate at a time. The lock ends with its process, so a crash leaves none."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        path = f"{connection.settings_dict['NAME']}.lock"
        with closing(sqlite3.connect(path, timeout=LOCK_WAIT_SECONDS, isolation_level=None)) as lock:
            lock.execute("BEGIN IMMEDIATE")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [MIGRATION_LOCK])
