"""Taking in hours and cycles of use."""

from datetime import datetime, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument
from calibration.models.schedule import MICROSECONDS_AN_HOUR, UsageReport
from core.errors import Conflict, Refusal
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.records import locked, store
from metrology.errors import in_field
from metrology.numbers import parse_number
from scheduling.services.schedule.causes import Outlook
from scheduling.services.schedule.orders import schedule_instruments

_MOST = {"hours": 100_000, "cycles": 10**12}


@transaction.atomic
def report_usage(
    *,
    instrument: Instrument,
    by: User | None,
    hours: str | float | None = None,
    cycles: int | None = None,
    at: datetime | None = None,
    reference: str = "",
) -> UsageReport:
    """Add `hours` or `cycles` to an instrument's use. A report identical to one on record is that one."""
    require(by, Permission.SUBMIT)
    at = at or timezone.now()
    refuse_unless_past(at, field="at")
    facts = {
        "instrument": locked(instrument),
        "at": at,
        "reference": reference,
        **_amounts(hours=hours, cycles=cycles),
    }
    if repeated := UsageReport.objects.filter(**facts, void_reason="").first():
        return repeated
    report = store(UsageReport(**facts, reported_by=by), by=by)
    schedule_instruments([report.instrument_id], Outlook.now())
    return report


@transaction.atomic
def void_usage(*, report: UsageReport, reason: str, by: User | None) -> UsageReport:
    """Stop counting a wrong report. It stays on record."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the report is wrong.", code="required", field="reason")
    locked(report.instrument)
    report = locked(report)
    if report.void_reason:
        raise Conflict(f"{report} is already void.")
    report.void_reason = reason
    store(report, by=by, reason=reason)
    schedule_instruments([report.instrument_id], Outlook.now())
    return report


def _amounts(**stated: str | float | None) -> dict[str, Any]:
    given = {name: value for name, value in stated.items() if value not in (None, "")}
    if not given:
        raise Refusal("Give the hours or the cycles of use.", code="required", field="hours")
    amounts = {}
    for name, value in given.items():
        with in_field(name):
            amounts[name] = parse_number(value)
        if amounts[name] < 0:
            raise Refusal("Use cannot be negative. To correct a report, void it.", field=name)
        if amounts[name] > _MOST[name]:
            raise Refusal(f"One report holds at most {_MOST[name]:,} {name}.", field=name)
    if amounts.get("cycles", 0) % 1:
        raise Refusal("Cycles are a whole number.", field="cycles")
    duration = timedelta(microseconds=round(amounts.get("hours", 0) * MICROSECONDS_AN_HOUR))
    return {"duration": duration, "cycles": int(amounts.get("cycles", 0))}
