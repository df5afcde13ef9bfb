"""Writes a backup from one snapshot of the database, without stopping anyone's work."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection, models, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from core.backup import layout
from core.encoding import JSONEncoder
from core.errors import Refusal


def save_backup(path: Path, *, overwrite: bool = False) -> dict[str, int]:
    """Write a backup, and return the number of rows by table. The file appears only when it is whole."""
    if path.is_dir() or not path.parent.is_dir():
        raise Refusal(f"{path} must name a file in a folder that exists.")
    if path.exists() and not path.is_file():
        raise Refusal(f"{path} is not an ordinary file.")
    if path.exists() and path.stat().st_size and not overwrite:
        raise Refusal(f"{path} exists. Choose another name, or add --overwrite.", code="exists")
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.", suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as file:
            counts = _write_archive(file)
            file.flush()
            os.fsync(descriptor)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
    return counts


def _write_archive(file: IO[bytes]) -> dict[str, int]:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive, _snapshot():
        migrations = _applied_migrations()
        tables = {
            label: _write_table(archive, label, model)
            for label, model in sorted(layout.tables_after(migrations).items())
            if label not in layout.LEFT_OUT
        }
        manifest = {
            "format": layout.FORMAT,
            "version": layout.VERSION,
            "created_at": timezone.now().isoformat(),
            "migrations": migrations,
            "tables": tables,
        }
        archive.writestr(layout.MANIFEST, json.dumps(manifest))
    return {label: table["rows"] for label, table in tables.items()}


def _applied_migrations() -> list[layout.Migration]:
    loader = MigrationLoader(connection)
    applied = set(loader.applied_migrations)
    if not applied:
        raise Refusal(f"There is no lab in {connection.settings_dict['NAME']} to back up.")
    if applied - set(loader.graph.nodes):
        raise Refusal("This database belongs to a later release of Taratura. Back it up with that one.")
    return sorted(applied)


def _write_table(archive: ZipFile, label: str, model: type[models.Model]) -> dict[str, Any]:
    columns = layout.columns_of(model)
    rows = model._base_manager.order_by("pk").values_list(*columns)
    encoder, count = JSONEncoder(separators=(",", ":")), 0
    with archive.open(layout.member_name(label), "w", force_zip64=True) as member:
        for row in rows.iterator(chunk_size=layout.rows_at_once(model)):
            member.write(encoder.encode(list(map(layout.to_archive, columns.values(), row))).encode() + b"\n")
            count += 1
    return {"columns": list(columns), "rows": count}


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees one moment throughout, and takes no write lock."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.rollback()
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
