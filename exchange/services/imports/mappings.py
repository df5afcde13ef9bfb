"""Column mappings that are kept by name."""

from collections.abc import Mapping
from typing import TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import Refusal
from core.roles import Permission, require
from core.services.records import locked, store
from exchange.models import ColumnMapping
from exchange.services.imports.running import IMPORTERS
from formats.options import IGNORE


class MappingFields(TypedDict, total=False):
    """What can be set on a column mapping. `columns` gives the field for each heading."""

    name: str
    kind: str
    columns: dict[str, str]


@transaction.atomic
def save_mapping(
    *, record: ColumnMapping | None = None, by: User | None, **values: Unpack[MappingFields]
) -> ColumnMapping:
    require(by, Permission.SUBMIT)
    mapping = store(locked(record) if record else ColumnMapping(), values=values, by=by)
    known = (*IMPORTERS[mapping.kind].fields, IGNORE)
    for heading, field in mapping.columns.items():
        if field not in known:
            raise Refusal(f"“{heading}” cannot be mapped to “{field}”.", field="columns")
    return mapping


def keep_mapping(*, name: str, kind: str, columns: Mapping[str, str], by: User | None) -> ColumnMapping:
    """Keep the columns under this name, in place of what it stood for."""
    if not columns:
        raise Refusal("No column was mapped, so there is nothing to keep.", field="keep_mapping")
    known = ColumnMapping.objects.filter(name=name, kind=kind).first()
    return save_mapping(record=known, name=name, kind=kind, columns=dict(columns), by=by)


def kept_columns(name: str, *, kind: str) -> dict[str, str]:
    mapping = ColumnMapping.objects.filter(name=name, kind=kind).first()
    if mapping is None:
        raise Refusal(f"No mapping for a {kind} is kept under the name “{name}”.", field="mapping")
    return dict(mapping.columns)
