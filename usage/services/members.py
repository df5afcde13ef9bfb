"""Following one member of a set: its results, and taking back a withdrawal that was a mistake."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import Instrument
from calibration.models.members import MemberWithdrawal
from calibration.services.member_lists import listed_member
from calibration.services.members import is_of, strike_out
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.records import locked
from decisions.models.failed_points import FailedPoint
from decisions.services.lookups import counted_decisions
from decisions.services.points.decided import DecidedPoint, points_of
from decisions.services.sources import check_source
from metrology.diagrams.members import Member
from metrology.point_keys import ByPoint, PointKey

MAX_CHECKS = 50


def member_results(instrument: Instrument, members: Sequence[Member]) -> dict[Member, list[DecidedPoint]]:
    """Each member's points in the set's latest valid checks, newest first."""
    found: dict[Member, list[DecidedPoint]] = {member: [] for member in members}
    at_value = ByPoint[list[Member]]()
    for member in members:
        at_value.setdefault(_value(member.key), []).append(member)
    decisions = counted_decisions().filter(instrument=instrument).select_related("calibration_check")
    for decision in decisions.order_by("-performed_at", "-pk")[:MAX_CHECKS]:
        for point in points_of(decision, instrument.model):
            for member in at_value.setdefault(_value(point.key), []):
                if member.is_meant_by(point.key):
                    found[member].append(point)
    return found


@transaction.atomic
def take_back_withdrawal(*, instrument: Instrument, member: str, reason: str, by: User | None) -> None:
    """Undo a mistaken withdrawal, for past moments too. A member that failed must pass a check instead."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Give a reason.", code="required", field="reason")
    instrument = locked(instrument)
    listed = listed_member(instrument, member)
    name = f"{listed.member.name} of {instrument}"
    if listed.withdrawal is None:
        raise Conflict(f"{name} is not withdrawn.", code="not_withdrawn")
    if failure := _standing_failure(instrument, listed.withdrawal):
        message = (
            f"{name} failed in {failure.source.replace(':', ' ') or 'a check'}. It comes back when it passes "
            "a check. If that result was wrong, correct it first."
        )
        raise Conflict(message, code="member_failed")
    strike_out(listed.withdrawal, reason=reason, by=by)


def _standing_failure(instrument: Instrument, withdrawal: MemberWithdrawal) -> FailedPoint | None:
    """A failure of the member that only its withdrawal answers."""
    superseded = instrument.checks.filter(superseded_by__isnull=False).values_list("pk", flat=True)
    failures = instrument.failures.filter(
        kind=FailedPoint.Kind.POINT, failed_at__gte=withdrawal.since, recheck=None
    ).exclude(source__in=[check_source(pk) for pk in superseded])
    return next((one for one in failures.order_by("-pk") if is_of(withdrawal, one.key)), None)


def _value(key: PointKey) -> PointKey:
    return PointKey(key.function, key.unit, key.nominal)
