"""The lab's own settings, capabilities and locations."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import Capability, LabSettings, Location
from calibration.services.placements import record_placements
from core.errors import Refusal
from core.roles import Permission, require
from core.services.records import locked, store
from metrology.diagrams.rows import parse_row
from metrology.errors import InputError

_CAPABILITY_FIELDS = {"from": "lower", "to": "upper", "tolerance": "uncertainty"}


@transaction.atomic
def save_lab_settings(
    *, record: LabSettings | None = None, values: Mapping[str, Any], by: User | None
) -> LabSettings:
    """Change the lab's settings. Month-end rounding applies to due dates set from now on."""
    require(by, Permission.MANAGE)
    settings = record or LabSettings.current()
    return store(settings if settings._state.adding else locked(settings), values=values, by=by)


@transaction.atomic
def save_capability(
    *, record: Capability | None = None, values: Mapping[str, Any], by: User | None
) -> Capability:
    require(by, Permission.MANAGE)
    capability = store(locked(record) if record else Capability(), values=values, by=by)
    try:
        parse_row(capability.as_row())
    except InputError as error:
        raise Refusal(error.message, field=_CAPABILITY_FIELDS.get(error.field, error.field)) from error
    return capability


@transaction.atomic
def save_location(*, record: Location | None = None, values: Mapping[str, Any], by: User | None) -> Location:
    require(by, Permission.REGISTER)
    location = locked(record) if record else Location()
    was_storage = location.is_storage
    store(location, values=values, by=by)
    if record and location.is_storage != was_storage:
        record_placements(location.instruments.select_related("location"), moved=True)
    return location
