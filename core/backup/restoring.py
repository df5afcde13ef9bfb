"""Loads a backup into an empty database: all of it, or nothing."""

import json
import zlib
from collections.abc import Mapping
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import (
    DEFAULT_DB_ALIAS,
    DataError,
    IntegrityError,
    connection,
    connections,
    models,
    transaction,
)
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from core.backup import layout
from core.database import migration_lock
from core.errors import Conflict, Refusal

Tables = Mapping[str, type[models.Model]]

# What is found in a lab that has been started, but never used.
NOT_A_SIGN_OF_USE = (
    "auth.permission",
    "axes.accessattempt",
    "axes.accessattemptexpiration",
    "contenttypes.contenttype",
    "core.counter",
    "core.job",
    "core.periodicrun",
    "sessions.session",
)
DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, KeyError, TypeError, ValueError)


def restore_backup(path: Path) -> dict[str, int]:
    """Load a backup into an unused database, and return the number of rows by table."""
    try:
        with ZipFile(path) as archive:
            manifest = _read_manifest(archive)
            with migration_lock():
                _restore(archive, manifest)
    except (*DAMAGE, ValidationError, IntegrityError, DataError) as error:
        raise Refusal(f"{path} is not a Taratura backup, or is damaged: {error}", code="damaged") from error
    return {label: table["rows"] for label, table in manifest["tables"].items()}


def _read_manifest(archive: ZipFile) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(archive.read(layout.MANIFEST))
    if manifest["format"] != layout.FORMAT:
        raise ValueError("its manifest names another format.")
    manifest["migrations"] = {(app, name) for app, name in manifest["migrations"]}
    if manifest["version"] > layout.VERSION or manifest["migrations"] - set(
        MigrationLoader(None).graph.nodes
    ):
        raise Refusal("This backup was made by a later release of Taratura. Upgrade, and then restore it.")
    return manifest


def _restore(archive: ZipFile, manifest: Mapping[str, Any]) -> None:
    tables = layout.tables_after(manifest["migrations"])
    if differing := (tables.keys() ^ manifest["tables"]) - set(layout.LEFT_OUT):
        raise ValueError(f"its tables do not fit its migrations: {', '.join(sorted(differing))}.")
    _require_unused()
    _migrate_to(manifest["migrations"])
    with transaction.atomic():
        _empty(tables)
        for label, table in manifest["tables"].items():
            _load_table(archive, tables[label], table)
        connection.check_constraints()
        _execute(connection.ops.sequence_reset_sql(no_style(), list(tables.values())))
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    _execute(["ANALYZE"])


def _require_unused() -> None:
    loader = MigrationLoader(connection)
    applied = loader.applied_migrations.keys() & loader.graph.nodes.keys()
    ignored = {*NOT_A_SIGN_OF_USE, *settings.INSTALLED_RECORDS}
    for label, model in layout.tables_after(applied).items() if applied else ():
        if label.replace(".historical", ".") not in ignored and model._base_manager.exists():
            raise Conflict(
                f"This database already holds a lab (it has {model._meta.verbose_name_plural}), and restore "
                "never overwrites. Point TARATURA_DATA_DIR or TARATURA_DATABASE_URL at an empty one."
            )


def _migrate_to(wanted: set[layout.Migration]) -> None:
    """Give the unused database the shape that the backup was made in, whichever way that lies."""
    executor = MigrationExecutor(connection)
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    order = dict.fromkeys(step for leaf in graph.leaf_nodes() for step in graph.forwards_plan(leaf))
    undo = [(graph.nodes[step], True) for step in reversed(order) if step in applied and step not in wanted]
    do = [(graph.nodes[step], False) for step in order if step in wanted and step not in applied]
    for plan in (undo, do):
        if plan:
            MigrationExecutor(connection).migrate(None, plan=plan)


def _empty(tables: Tables) -> None:
    """Remove what migrating installed, since the backup has its own. Look again once writers are shut out."""
    names = [connection.ops.quote_name(model._meta.db_table) for model in tables.values()]
    if connection.vendor == "postgresql":
        _execute([f"LOCK TABLE {', '.join(names)} IN EXCLUSIVE MODE"])
    _require_unused()
    _execute([f"DELETE FROM {name}" for name in names])


def _load_table(archive: ZipFile, model: type[models.Model], table: Mapping[str, Any]) -> None:
    """Insert a table's rows in plain SQL, so that no default, clock or signal changes a value."""
    database, label = connections[DEFAULT_DB_ALIAS], model._meta.label_lower
    columns = layout.columns_of(model)
    if set(columns) != set(table["columns"]):
        raise ValueError(f"the columns of {label} do not fit its migrations.")
    fields = [columns[name] for name in table["columns"]]
    quote = database.ops.quote_name
    names, marks = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({marks})"
    with archive.open(layout.member_name(label)) as member, database.cursor() as cursor:
        while lines := list(islice(member, layout.rows_at_once(model))):
            rows = (zip(fields, json.loads(line), strict=True) for line in lines)
            cursor.executemany(
                insert, [[layout.to_database(*cell, database) for cell in row] for row in rows]
            )
    if model._base_manager.count() != table["rows"]:
        raise ValueError(f"{label} should have {table['rows']} rows.")


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
