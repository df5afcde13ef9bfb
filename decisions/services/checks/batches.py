"""Taking in many checks at once."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import REFUSALS, as_refusal, refusal_of_fields, refusals_in
from core.roles import Permission, require
from decisions.models import Check
from decisions.services.checks.submitting import save_draft, submit_check

MAX_CHECKS = 1000


def enter_check(*, values: Mapping[str, Any], by: User | None) -> Check:
    """Submit a new check, or only keep it if `values` says `draft`."""
    values = dict(values)
    service = save_draft if values.pop("draft", False) else submit_check
    return service(values=values, by=by)


@transaction.atomic
def enter_checks(*, entries: Sequence[Mapping[str, Any]], by: User | None) -> list[Check]:
    """All are stored or none. A refusal names every row at fault by its index, as in `3.points.0.unit`."""
    require(by, Permission.SUBMIT)
    checks = []
    faults: dict[str, list[str]] = {}
    for index, values in enumerate(entries):
        try:
            with refusals_in(index):
                checks.append(enter_check(values=values, by=by))
        except REFUSALS as error:
            faults |= as_refusal(error).fields
    if faults:
        raise refusal_of_fields(faults)
    return checks
