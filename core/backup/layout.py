"""What saving and restoring agree on: the archive's names, the tables in it, and how values are written."""

import base64
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.db import models
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string

FORMAT = "taratura-backup"
VERSION = 1
MANIFEST = "manifest.json"

Migration = tuple[str, str]

# A session is a credential, and is void without the secret key anyway.
LEFT_OUT = ("sessions.session",)


def member_name(label: str) -> str:
    return f"tables/{label}.jsonl"


def tables_after(migrations: Iterable[Migration]) -> dict[str, type[models.Model]]:
    """The models as those migrations left them, by label, with the tables of many-to-many fields."""
    state = MigrationLoader(None).project_state(list(migrations))
    return {
        model._meta.label_lower: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def columns_of(model: type[models.Model]) -> dict[str, Any]:
    return {field.attname: field for field in model._meta.local_fields if not field.generated}


def rows_at_once(model: type[models.Model]) -> int:
    """The batch size for a table: small where a row may hold a whole file, to save memory."""
    return 2 if any(isinstance(field, models.BinaryField) for field in model._meta.local_fields) else 200


def to_archive(field: Any, value: Any) -> Any:
    if value is None or isinstance(field, models.JSONField):
        return value
    if isinstance(field, models.BinaryField):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else value


def to_database(field: Any, value: Any, database: Any) -> Any:
    if isinstance(field, models.JSONField) and not field.null:
        return field.get_db_prep_value(value, database)  # Here None is JSON's null.
    return field.get_db_prep_save(None if value is None else field.to_python(value), database)
