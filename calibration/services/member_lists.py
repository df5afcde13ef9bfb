"""A set's members as people and programs read them."""

from typing import NamedTuple

from calibration.models import Instrument
from calibration.models.members import MemberWithdrawal
from calibration.services.current_diagrams import current_diagram
from calibration.services.members import members_in, open_withdrawals, withdrawal_of
from core.errors import Refusal
from metrology.diagrams.corrections import Applied
from metrology.diagrams.members import Member


class ListedMember(NamedTuple):
    member: Member
    assigned: Applied | None
    withdrawal: MemberWithdrawal | None


def listed_members(instrument: Instrument) -> list[ListedMember]:
    """The members in the order of the diagram, then any withdrawn one that only a label had named."""
    diagram, withdrawals = current_diagram(instrument), open_withdrawals(instrument)
    listed = []
    for member in members_in(instrument):
        key = member.key
        assigned = diagram.correction(member.rows[0], key.nominal, key.unit, member=key.member)
        listed.append(ListedMember(member, assigned, withdrawal_of(member, withdrawals)))
    shown = [one.withdrawal for one in listed]
    return listed + [ListedMember(Member(one.key, ()), None, one) for one in withdrawals if one not in shown]


def listed_member(instrument: Instrument, name: str) -> ListedMember:
    """The member of this name. Of several, one that is withdrawn."""
    found = [one for one in listed_members(instrument) if one.member.is_called(name)]
    if not found:
        raise Refusal(f"{instrument} has no member “{name}”.", field="member")
    return max(found, key=lambda one: one.withdrawal is not None)
