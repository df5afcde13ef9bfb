"""The lab's own settings, capabilities and locations."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import Capability, DecisionRule, LabSettings, Location
from calibration.services.placements import record_placements
from core.errors import Refusal
from core.models import StoredFile
from core.roles import Permission, require
from core.services.records import locked, store
from metrology.diagrams.rows import parse_row
from metrology.errors import InputError

_CAPABILITY_FIELDS = {"from": "lower", "to": "upper", "tolerance": "uncertainty", "usage": "settings"}


class LabSettingsFields(TypedDict, total=False):
    """What can be set on the lab's settings."""

    name: str
    address: str
    accreditation: str
    logo: StoredFile | None
    certificate_prefix: str
    show_due_date: bool
    default_rule: DecisionRule | None
    require_approval: bool
    round_to_month_end: bool
    lead_days: int
    lead_share_of_use: float
    notice_days: int
    reliability_target: float
    interval_confidence: float
    shortest_interval_days: int
    longest_interval_days: int


@transaction.atomic
def save_lab_settings(
    *, record: LabSettings | None = None, by: User | None, **values: Unpack[LabSettingsFields]
) -> LabSettings:
    """Change the lab's settings. Month-end rounding applies to due dates set from now on."""
    require(by, Permission.MANAGE)
    settings = record or LabSettings.current()
    return store(settings if settings._state.adding else locked(settings), values=values, by=by)


class CapabilityFields(TypedDict, total=False):
    """What can be set on a capability."""

    function: str
    unit: str
    lower: str
    upper: str
    uncertainty: str
    settings: Mapping[str, Any]
    kinds: Sequence[str]


@transaction.atomic
def save_capability(
    *, record: Capability | None = None, by: User | None, **values: Unpack[CapabilityFields]
) -> Capability:
    require(by, Permission.MANAGE)
    capability = store(locked(record) if record else Capability(), values=values, by=by)
    try:
        parse_row(capability.as_row())
    except InputError as error:
        raise Refusal(
            error.message, field=_CAPABILITY_FIELDS.get(error.field.partition(".")[0], error.field)
        ) from error
    return capability


class LocationFields(TypedDict, total=False):
    """What can be set on a location."""

    name: str
    description: str
    is_storage: bool


@transaction.atomic
def save_location(
    *, record: Location | None = None, by: User | None, **values: Unpack[LocationFields]
) -> Location:
    require(by, Permission.REGISTER)
    location = locked(record) if record else Location()
    was_storage = location.is_storage
    store(location, values=values, by=by)
    if record and location.is_storage != was_storage:
        record_placements(location.instruments.select_related("location"), moved=True)
    return location
