"""How a check would be decided while it is still being typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, NamedTuple

from calibration.models import Instrument
from decisions.models import Check
from decisions.services.evidence.gathering import Evidence, gather
from decisions.services.evidence.points import PreparedPoint
from metrology.deciding import PointResult, decide_points
from metrology.errors import InputError

MAX_FAULTS = 25

Named = str | dict[str, str]
"""A member's name, or its `member` and the tag of its `standard`."""

Rows = dict[str, dict[int, Any]]
"""The rows of `points`, `inspections` and `criteria`, each by its place in its table."""


class Outlook(NamedTuple):
    """How one point would be decided. Until it is read, only the result's limits and TUR mean anything."""

    prepared: PreparedPoint
    result: PointResult
    singles: list[PointResult]
    """Each of several readings by itself, where each is judged."""
    stack: list[Named] | None
    """The members to take, unless there is no set to choose from."""


@dataclass
class Preview:
    """By the place of each row, its outlook or why it has none. Without `evidence` no row could be read."""

    points: dict[int, Outlook] = field(default_factory=dict)
    faults: dict[tuple[str, int], str] = field(default_factory=dict)
    evidence: Evidence | None = None


def preview(check: Check, standards: Sequence[Instrument], rows: Rows) -> Preview:
    """Run the code that will decide the check. A row at fault is set aside, so the others still show.

    A point that could not even be parsed is None.
    """
    found, left = Preview(), {name: dict(own) for name, own in rows.items()}
    left["points"] = {place: one for place, one in rows["points"].items() if one is not None}
    while (left["points"] or left["inspections"]) and len(found.faults) < MAX_FAULTS:
        criteria = _renumbered(left["criteria"], list(left["points"]), len(rows["points"]))
        tried = left | {"criteria": criteria}
        for name, own in tried.items():
            setattr(check, name, list(own.values()))
        try:
            evidence = gather(
                check,
                [standard.pk for standard in standards],
                is_whole=len(left["points"]) == len(rows["points"]),
            )
            outlooks = _outlooks(evidence)
        except InputError as error:
            name, index, *_ = f"{error.field}.".split(".")
            if name not in left or not index.isdecimal():
                raise
            place = list(tried[name])[int(index)]
            found.faults[name, place] = error.message
            del left[name][place]
        else:
            return Preview(dict(zip(left["points"], outlooks, strict=True)), found.faults, evidence)
    return found


def _renumbered(criteria: Mapping[int, Any], kept: list[int], count: int) -> dict[int, Any]:
    """The criteria on the points that are `kept` of all that were typed. One that lacks a point waits."""
    if len(kept) == count:
        return dict(criteria)
    numbers = {place + 1: number for number, place in enumerate(kept, start=1)}
    return {
        place: one | {"points": [numbers[number] for number in one["points"]]}
        for place, one in criteria.items()
        if one.get("points") and all(number in numbers for number in one["points"])
    }


def _outlooks(evidence: Evidence) -> list[Outlook]:
    rule, points = evidence.rule.as_rule(), [one.point for one in evidence.points]
    results = decide_points([replace(one, readings=one.readings or (one.nominal,)) for one in points], rule)
    alone = [
        [replace(one, readings=(reading,), overload=False) for reading in one.readings]
        if one.judge == "each" and len(one.readings) > 1
        else []
        for one in points
    ]
    singles = iter(decide_points([one for own in alone for one in own], rule))
    sets = sum(bool(state.members) for state in evidence.standards)
    return [
        Outlook(one, result, list(islice(singles, len(own))), _stack(one, name_sets=sets > 1))
        for one, result, own in zip(evidence.points, results, alone, strict=True)
    ]


def _stack(point: PreparedPoint, *, name_sets: bool) -> list[Named] | None:
    served = point.contribution
    if not served or served.members is None or (len(served.members) < 2 and len(served.state.members) < 2):
        return None
    return [
        {"standard": use.contribution.state.tag, "member": use.member.name} if name_sets else use.member.name
        for use in served.members
    ]
