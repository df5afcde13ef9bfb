from datetime import date
from typing import TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from traceability.models import Laboratory

_STANDING = ("kind", "valid_from", "valid_until", "withdrawn_on")


class LaboratoryFields(TypedDict, total=False):
    """What can be set on a laboratory."""

    name: str
    kind: str
    address: str
    accreditation_body: str
    accreditation_number: str
    scope: str
    valid_from: date | None
    valid_until: date | None
    withdrawn_on: date | None


@transaction.atomic
def save_laboratory(
    *, record: Laboratory | None = None, by: User | None, **values: Unpack[LaboratoryFields]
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
