from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from traceability.models import Laboratory

_STANDING = ("kind", "valid_from", "valid_until", "withdrawn_on")


@transaction.atomic
def save_laboratory(
    *, record: Laboratory | None = None, values: Mapping[str, Any], by: User | None
) -> Laboratory:
    """Add or change a laboratory. A change to its accreditation is announced, as chains may rest on it."""
    require(by, Permission.REGISTER)
    laboratory = locked(record) if record else Laboratory()
    was = [getattr(laboratory, name) for name in _STANDING]
    store(laboratory, values=values, by=by)
    if laboratory.valid_from and laboratory.valid_until and laboratory.valid_until < laboratory.valid_from:
        raise Refusal("The accreditation ends before it starts.", field="valid_until")
    if record and was != [getattr(laboratory, name) for name in _STANDING]:
        record_event("laboratory.accreditation_changed", laboratory, {"name": laboratory.name})
    return laboratory
