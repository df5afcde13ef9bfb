"""The order in which queued checks are decided.

Workers take jobs in any order. Following the order of performance makes the outcome always the same.
"""

from datetime import datetime

from django.db.models import Q, QuerySet

from calibration.models import Instrument
from core.queries import compiled_once
from decisions.models import Check, CheckStandard


def queued_check(pk: int) -> Check | None:
    """Enough of the check to place it in the line, if it is still waiting."""
    return next(iter(_queued_with_id(pk)), None)


def first_in_line(check: Check) -> Check:
    """The check to decide next: this one, or an earlier queued one of its instrument or its standards."""
    while earlier := _first_before(check.pk, check.instrument_id, check.performed_at):
        [check] = earlier
    return check


def _queued() -> QuerySet[Check]:
    return Check.objects.filter(status=Check.Status.QUEUED).only("instrument", "performed_at")


@compiled_once
def _queued_with_id(pk: int) -> QuerySet[Check]:
    return _queued().filter(pk=pk)


@compiled_once
def _first_before(pk: int, instrument_id: int, at: datetime) -> QuerySet[Check]:
    standards = CheckStandard.objects.filter(calibration_check=pk).values("standard")
    # With OR instead of a union, a long queue would make PostgreSQL walk all checks in order of time.
    involved = standards.union(Instrument.objects.filter(pk=instrument_id).order_by().values("pk"))
    earlier = _queued().filter(
        Q(performed_at__lt=at) | Q(performed_at=at, pk__lt=pk), instrument__in=involved
    )
    return earlier.order_by("performed_at", "pk")[:1]
