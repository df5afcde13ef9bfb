"""Withdrawing single members of a set, and asking which are withdrawn."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from calibration.models import Instrument, Status
from calibration.models.members import MemberWithdrawal
from calibration.services.current_diagrams import current_diagram
from core.errors import Conflict, Refusal
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from metrology.diagrams.members import Member
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey


@transaction.atomic
def withdraw_member(
    *, instrument: Instrument, member: str, reason: str, since: datetime | None = None, by: User | None
) -> MemberWithdrawal:
    """Take one member out of use, as when it is lost. A later check that passes it brings it back."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Give a reason.", code="required", field="reason")
    refuse_unless_past(since := since or timezone.now(), field="since")
    instrument = locked(instrument)
    if instrument.status == Status.RETIRED:
        raise Conflict(f"{instrument} is retired.")
    found = [one for one in members_in(instrument) if one.is_called(member)]
    if len(found) != 1:
        raise Refusal(
            f"{instrument} has {'several members' if found else 'no member'} “{member}”.", field="member"
        )
    if withdrawal_of(found[0], open_withdrawals(instrument)):
        raise Conflict(f"{found[0].name} of {instrument} is already withdrawn.", code="withdrawn")
    return record_withdrawals(instrument, [found[0].key], reason=reason, since=since, by=by)[0]


def members_in(instrument: Instrument) -> list[Member]:
    """The members that the instrument has today, withdrawn or not. Only a material measure has any."""
    return current_diagram(instrument).members if instrument.model.is_material_measure else []


def record_withdrawals(
    instrument: Instrument, keys: Iterable[PointKey], *, reason: str, since: datetime, by: User | None
) -> list[MemberWithdrawal]:
    """Withdraw the members at these points from a locked set. At least one member must be left."""
    known, made = open_withdrawals(instrument), []
    for key in keys:
        if not any(is_of(withdrawal, key) for withdrawal in known):
            nominal = decimal_text(key.nominal)
            withdrawal = MemberWithdrawal(
                instrument=instrument,
                member=key.member or f"{nominal} {key.unit}",
                function=key.function,
                unit=key.unit,
                nominal=nominal,
                since=since,
                reason=reason,
                created_by=by,
            )
            known.append(store(withdrawal, by=by, reason=reason))
            made.append(withdrawal)
            record_event("member.withdrawn", instrument, {"tag": instrument.tag, "member": withdrawal.member})
    if all(withdrawal_of(member, known) for member in members_in(instrument)):
        raise Conflict(
            f"That would leave {instrument} with no member. Retire it instead.", code="no_member_left"
        )
    store(instrument, by=by, reason=reason, touch=True)
    return made


def end_withdrawals(
    instrument: Instrument, keys: Sequence[PointKey], *, at: datetime, source: str, by: User | None
) -> None:
    """Bring back the members that a check has passed at these points, later than they were withdrawn."""
    for withdrawal in open_withdrawals(instrument) if keys else ():
        if withdrawal.since < at and any(is_of(withdrawal, key) for key in keys):
            withdrawal.until, withdrawal.ending_source = at, source
            store(withdrawal, by=by, reason="It passed a check.")
            record_event("member.returned", instrument, {"tag": instrument.tag, "member": withdrawal.member})


def resume_withdrawals(instrument: Instrument, *, source: str, reason: str, by: User | None) -> None:
    """Withdraw again the members that a check had brought back, now that it no longer counts."""
    for withdrawal in instrument.member_withdrawals.filter(ending_source=source):
        withdrawal.until, withdrawal.ending_source = None, ""
        store(withdrawal, by=by, reason=reason)


def strike_out(withdrawal: MemberWithdrawal, *, reason: str, by: User | None) -> None:
    """Make a withdrawal from a locked set count at no moment. The record of it stays."""
    instrument = withdrawal.instrument
    store(withdrawal, values={"until": withdrawal.since}, by=by, reason=reason)
    store(instrument, by=by, reason=reason, touch=True)
    record_event("member.returned", instrument, {"tag": instrument.tag, "member": withdrawal.member})


def in_limited_service() -> Q:
    """The condition that an instrument is in service without some of its members."""
    withdrawn = MemberWithdrawal.objects.filter(instrument=OuterRef("pk"), until=None)
    return Q(Exists(withdrawn), status=Status.IN_SERVICE)


def open_withdrawals(instrument: Instrument) -> list[MemberWithdrawal]:
    if not instrument.model.is_material_measure:
        return []
    return list(instrument.member_withdrawals.filter(until=None).order_by("pk"))


def withdrawals_at(instruments: Sequence[Instrument], at: datetime) -> dict[int, list[MemberWithdrawal]]:
    """By instrument id, the withdrawals in force at a moment."""
    found: dict[int, list[MemberWithdrawal]] = defaultdict(list)
    if ids := [one.pk for one in instruments if one.pk and one.model.is_material_measure]:
        in_force = MemberWithdrawal.objects.filter(Q(until=None) | Q(until__gt=at), since__lte=at)
        for withdrawal in in_force.filter(instrument__in=ids).order_by("pk"):
            found[withdrawal.instrument_id].append(withdrawal)
    return found


def withdrawal_of(member: Member, withdrawals: Iterable[MemberWithdrawal]) -> MemberWithdrawal | None:
    return next((one for one in withdrawals if member.is_meant_by(one.key)), None)


def is_of(withdrawal: MemberWithdrawal, key: PointKey) -> bool:
    """Whether a point, at any setting, is of the withdrawn member."""
    return key.checks_again(withdrawal.key, width=None)
