"""Telling the equal members of a set apart by the labels of a check's points."""

from collections.abc import Sequence
from functools import cache

from decisions.models import Check, Decision
from decisions.services.evidence.device import DevicePoint
from decisions.services.points.decided import points_of
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError
from metrology.point_keys import PointKey, grouped, labelled_members

_REMEMBERED_CHECKS = 20


def members_by_label(check: Check, diagram: Diagram, points: Sequence[DevicePoint]) -> list[str]:
    """The member of each of a material measure's points. Two that could be either member are refused."""

    @cache
    def named_before() -> list[PointKey]:
        earlier = Decision.objects.filter(
            instrument=check.instrument_id, calibration_check__superseded_by=None
        )
        earlier = earlier.exclude(calibration_check=check.supersedes_id or 0).only("inputs", "results")
        latest = earlier.order_by("-pk")[:_REMEMBERED_CHECKS]
        keys = (one.key for decision in latest for one in points_of(decision, check.instrument.model))
        return [key for key in keys if key.is_named]

    def is_shared(key: PointKey) -> bool:
        return _has_twins(diagram, key) or any(
            key.same_scale(one) and key.same_nominal(one) for one in named_before()
        )

    for same in grouped(range(len(points)), lambda index: points[index].key):
        unnamed = [index for index in same if not points[index].is_named]
        if len(unnamed) > 1 and _has_twins(diagram, points[same[0]].key):
            message = (
                f"{check.instrument} has several members of this value, so name the member of each point."
            )
            raise InputError(message, code="ambiguous", field=f"points.{unnamed[1]}.member")
    return labelled_members([one.key for one in points], [one.label for one in points], is_shared)


def _has_twins(diagram: Diagram, key: PointKey) -> bool:
    """Whether the diagram has several members at the point's value, or the very same row twice."""
    members = [one for one in diagram.members if one.key.same_scale(key) and one.key.same_nominal(key)]
    rows = [row.entry for member in members for row in member.rows]
    return len(members) > 1 or any(entry in rows[:index] for index, entry in enumerate(rows))
