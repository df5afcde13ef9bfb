"""A set's members as people and programs read them."""

from typing import NamedTuple

from calibration.models import Instrument
from calibration.models.members import MemberWithdrawal
from calibration.services.current_diagrams import current_diagram
from calibration.services.members import members_in, open_withdrawals, withdrawal_of
from metrology.diagrams.corrections import Applied
from metrology.point_keys import PointKey


class ListedMember(NamedTuple):
    key: PointKey
    name: str
    assigned: Applied | None
    withdrawal: MemberWithdrawal | None


def listed_members(instrument: Instrument) -> list[ListedMember]:
    """The members in the order of the diagram, then any withdrawn one that only a label had named."""
    diagram, withdrawals = current_diagram(instrument), open_withdrawals(instrument)
    listed = []
    for member in members_in(instrument):
        key = member.key
        assigned = diagram.correction(member.rows[0], key.nominal, key.unit, member=key.member)
        listed.append(ListedMember(key, member.name, assigned, withdrawal_of(member, withdrawals)))
    shown = [one.withdrawal for one in listed]
    return listed + [ListedMember(one.key, one.member, None, one) for one in withdrawals if one not in shown]
