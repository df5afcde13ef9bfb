"""Taking in many checks at once."""

from collections.abc import Sequence
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import REFUSALS, as_refusal, refusal_of_fields, refusals_in
from core.roles import Permission, require
from decisions.models import Check
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import save_draft, submit_check

MAX_CHECKS = 1000


class CheckEntry(NamedTuple):
    """A new check, and whether it is only to be kept as a draft."""

    statement: CheckStatement
    draft: bool = False


def enter_check(*, entry: CheckEntry, by: User | None) -> Check:
    """Submit a new check, or keep it as a draft."""
    if entry.draft:
        return save_draft(statement=entry.statement, by=by)
    return submit_check(statement=entry.statement, by=by)


@transaction.atomic
def enter_checks(*, entries: Sequence[CheckEntry], by: User | None) -> list[Check]:
    """Enter many checks, storing all or none.

    A refusal names every row at fault by its index, as in `3.points.0.unit`.
    """
    require(by, Permission.SUBMIT)
    checks = []
    faults: dict[str, list[str]] = {}
    for index, entry in enumerate(entries):
        try:
            with refusals_in(index):
                checks.append(enter_check(entry=entry, by=by))
        except REFUSALS as error:
            faults |= as_refusal(error).fields
    if faults:
        raise refusal_of_fields(faults)
    return checks
