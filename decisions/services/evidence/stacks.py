"""A set as a standard: one member, a stack of several, or none for zero."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.standards import MemberUse, Standard, StandardContribution, named_standards
from metrology.diagrams.choice import Choice
from metrology.diagrams.corrections import Applied
from metrology.diagrams.members import Member
from metrology.diagrams.rows import Row, size_if_fitting
from metrology.entries import read_entry
from metrology.errors import InputError, in_field
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.point_keys import same_function
from metrology.points import Contribution
from metrology.stacks import fewest_members
from metrology.units import fits

MAX_MEMBERS = 200

Chosen = tuple[Standard, Member]


def named_stack(point: DevicePoint, standards: Sequence[Standard]) -> StandardContribution:
    """The stack of the members that the point names. They must make its nominal exactly."""
    names, chosen = point.entry["members"], list[Chosen]()
    if not isinstance(names, list | tuple) or len(names) > MAX_MEMBERS:
        raise InputError(f"Expected a list of at most {MAX_MEMBERS} members.", field="members")
    for index, name in enumerate(names):
        with in_field("members", index):
            standard, member = _named(name, point, standards)
            if any(member is other and standard is owner for owner, other in chosen):
                raise InputError(f"{member.name} of {standard.state.tag} is used twice.", code="duplicate")
            if why := standard.state.why_withdrawn(member):
                raise InputError(why.message, code=why.code)
            chosen.append((standard, member))
    total = sum((member.key.nominal_in(point.unit) for _, member in chosen), Fraction(0))
    if total != point.nominal:
        made, wanted = (f"{decimal_text(value)} {point.unit}" for value in (total, point.nominal))
        raise InputError(f"These members make {made}, not {wanted}.", field="members")
    return _stack(point, chosen)


def member_at(point: DevicePoint, standard: Standard, rows: Sequence[Row]) -> StandardContribution | None:
    """The one member that has the point's value. Of equal ones, that which is called by its value."""
    usable = [one for one in _usable(point, standard) if one.rows[0] in rows]
    return _stack(point, [(standard, min(usable, key=lambda one: one.key.is_named))]) if usable else None


def assumed_stack(point: DevicePoint, standards: Sequence[Standard]) -> StandardContribution | None:
    """The fewest fit members that make the nominal exactly, and of one set if that takes no more."""
    sets = [
        [(standard, one) for one in usable] for standard in standards if (usable := _usable(point, standard))
    ]
    if sets and not point.nominal:
        standard, member = sets[0][0]
        return StandardContribution(standard.state, Choice(member.rows[0]), None, (), None, members=())
    found = []
    for pool in [*sets, [one for own in sets for one in own]] if len(sets) > 1 else sets:
        values = [member.key.nominal_in(point.unit) for _, member in pool]
        if indexes := fewest_members(values, point.nominal):
            found.append(_plainest(pool, values, indexes))
    return _stack(point, min(found, key=len)) if found else None


def _plainest(pool: Sequence[Chosen], values: Sequence[Fraction], indexes: Sequence[int]) -> list[Chosen]:
    """The members at these indexes, but of equal ones first those that are called by their value."""
    left = sorted(range(len(pool)), key=lambda index: pool[index][1].key.is_named)
    chosen = []
    for index in indexes:
        left.remove(equal := next(one for one in left if values[one] == values[index]))
        chosen.append(pool[equal])
    return chosen


def stack_warnings(point: DevicePoint, contribution: StandardContribution) -> list[Finding]:
    """Say which members were taken, unless a standard of one value left no choice."""
    uses = contribution.members or ()
    if not uses or (len(uses) == 1 and len(contribution.state.members) == 1):
        return []
    several = len({use.contribution.state.tag for use in uses}) > 1
    names = [
        f"{use.member.name} of {use.contribution.state.tag}" if several else use.member.name for use in uses
    ]
    wording = "members_assumed" if len(names) > 1 else "members_assumed.one"
    return [finding(wording, point=point.describe(), members=names)]


def why_no_stack(point: DevicePoint, standards: Sequence[Standard]) -> str:
    """What to tell of a value that the sets among these standards cannot make. Empty if there are none."""
    sets = [one.state for one in standards if _members(point, one)]
    if not sets:
        return ""
    withdrawn = [note.message for state in sets for note in state.limitations()]
    tags = ", ".join(state.tag for state in sets)
    return " ".join([f"No members of {tags} make {point.describe()}.", *withdrawn])


def _members(point: DevicePoint, standard: Standard) -> list[Member]:
    function = standard.function_for(point.standard_function, point.unit) if standard.state.members else None
    if function is None:
        return []
    members = standard.state.members
    return [
        one for one in members if same_function(one.key.function, function) and fits(one.key.unit, point.unit)
    ]


def _usable(point: DevicePoint, standard: Standard) -> list[Member]:
    return [one for one in _members(point, standard) if not standard.state.why_withdrawn(one)]


def _named(given: object, point: DevicePoint, standards: Sequence[Standard]) -> Chosen:
    if isinstance(given, Mapping):
        entry = read_entry(given, ("standard", "member"))
        owners, name = named_standards(replace(point, entry=entry), standards), str(entry.get("member", ""))
    else:
        owners, name = named_standards(point, standards), str(given)
    found = [
        (standard, member)
        for standard in owners
        for members in [_members(point, standard)]
        for member in members
        if member.is_called(name) or (len(members) == 1 and name in ("", standard.state.tag))
    ]
    if len(found) == 1:
        return found[0]
    tags = list(dict.fromkeys(standard.state.tag for standard, _ in found))
    if found:
        raise InputError(
            f"{' and '.join(tags)} could each supply '{name}'. Name the standard.", code="ambiguous"
        )
    searched = ", ".join(standard.state.tag for standard in owners) or "the check"
    raise InputError(f"No standard among {searched} has a member '{name}' in {point.unit}.")


def _stack(point: DevicePoint, chosen: Sequence[Chosen]) -> StandardContribution:
    """What the members give together. Those of one certificate share its errors, so they add linearly."""
    uses = []
    for standard, member in chosen:
        value = member.key.nominal_in(point.unit)
        own = standard.contribution(member.rows, value, point.unit, point.conditions, member.key.member)
        uses.append(MemberUse(member, own))
    parts = [use.contribution for use in uses]
    if len(parts) == 1:
        return replace(parts[0], members=tuple(uses))
    groups: dict[object, list[StandardContribution]] = defaultdict(list)
    for part in parts:
        held = part.state.certificate
        groups[(held.laboratory_id, held.number) if held else part.state.tag].append(part)
    lines = [_line(group) for group in groups.values()]
    certified = math.hypot(*(sum(float(part.certified or 0) for part in group) for group in groups.values()))
    correction = sum((part.correction for part in parts), Fraction(0))
    is_assigned = any(part.applied for part in parts)
    choice = Choice(
        parts[0].choice.row,
        tuple(reason for part in parts for reason in part.choice.reasons),
        tuple(warning for part in parts for warning in part.choice.warnings),
    )
    return StandardContribution(
        parts[0].state,
        choice,
        Applied(correction, Fraction(math.hypot(*(line.u for line in lines)))) if is_assigned else None,
        (*lines, *_wringing(parts, point.unit)),
        Fraction(certified) or None,
        members=tuple(uses),
    )


def _line(group: Sequence[StandardContribution]) -> Contribution:
    tags = " and ".join(dict.fromkeys(part.state.tag for part in group))
    count = f"{len(group)} members" if len(group) > 1 else "1 member"
    return Contribution(f"{tags}, {count}", sum(part.u for part in group))


def _wringing(parts: Sequence[StandardContribution], unit: str) -> list[Contribution]:
    """One half-width for each joint. The films are alike, so they add linearly."""
    widths = (size_if_fitting(part.state.instrument.model.wringing, unit) for part in parts)
    width = max(filter(None, widths), default=0)
    u = (len(parts) - 1) * float(width) / math.sqrt(3)
    return [Contribution("Wringing", u, distribution="rectangular")] if u else []
