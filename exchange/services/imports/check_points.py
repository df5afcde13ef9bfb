"""From the points of a table to checks, and what deciding those would give."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace

from django.db.models import QuerySet

from calibration.models import Instrument, Procedure
from decisions.models import Check
from decisions.services.checks.submitting import validate
from decisions.services.evidence.device import DevicePoint, read_point
from decisions.services.evidence.limits import limits_of
from decisions.services.evidence.steps import steps_for
from decisions.services.lookups import procedures_for
from formats.sheet_cells import InPointUnit
from formats.sheet_points import Point
from metrology.deciding import decide_points
from metrology.errors import InputError
from metrology.numbers import decimal_text, parse_number
from metrology.points import Contribution

SHARE = "reference_uncertainty"
COVERAGE = ("k", "dof", "level", "distribution")


def by_phase(points: Iterable[Point], *, default: str) -> dict[str, list[Point]]:
    """The points of each phase that has any, as found first."""
    phases: dict[str, list[Point]] = {phase: [] for phase in Check.Phase.values}
    for point in points:
        phases[point.get("phase", default)].append(without(point, "phase"))
    return {phase: own for phase, own in phases.items() if own}


def without(point: Point, *keys: str) -> Point:
    return {key: value for key, value in point.items() if key not in keys}


def sheet_procedures(instrument: Instrument) -> QuerySet[Procedure]:
    """The model's present procedures whose points are only a nominal and readings, as a sheet's are.

    The one to prefer comes last.
    """
    plain = (Procedure.Method.DIRECT_READING, Procedure.Method.NULL, Procedure.Method.BALANCE)
    return procedures_for(instrument.model).filter(method__in=plain).order_by("required", "pk")


def follows(points: Iterable[Point], procedure: Procedure, instrument: Instrument) -> bool:
    """Whether each point is at a nominal value of the procedure, as on its blank sheet."""
    try:
        planned = {(parse_number(step["nominal"]), step["unit"]) for step in steps_for(procedure, instrument)}
        return all((parse_number(point["nominal"]), point.get("unit")) in planned for point in points)
    except InputError:
        return False


def on_diagram(point: Point, instrument: Instrument) -> DevicePoint | None:
    """The point, unread and without its own limits, on its row. None if no diagram covers it."""
    version = instrument.effective_diagram
    if version is None:
        return None
    place = without(point, "readings", "lower", "upper", "uncertainty", SHARE, *COVERAGE)
    try:
        return read_point(place, instrument, version.parse(instrument.model), {})
    except InputError:
        return None


def with_reading_units(point: Point, instrument: Instrument) -> Point:
    """Keep the unit on a transducer's readings that are values, since a bare number would be its output."""
    device = on_diagram(point, instrument)
    if not (device and device.output) or device.output.unit == device.unit:
        return point
    readings = [f"{one} {device.unit}" if isinstance(one, InPointUnit) else one for one in point["readings"]]
    return point | {"readings": readings}


def standards_named(point: Point) -> list[str]:
    """The tags of the standards that a point says served it."""
    owners = [member["standard"] for member in point.get("members", ()) if isinstance(member, Mapping)]
    return [tag for tag in (point.get("standard"), point.get("output_standard"), *owners) if tag]


def diagram_limits(point: Point, instrument: Instrument) -> dict[str, str]:
    """The unit and the limits that the diagram gives a point. Empty if it does not cover the point."""
    device = on_diagram(point, instrument)
    if device is None:
        return {}
    try:
        limits = limits_of(device, instrument, device.nominal)
    except InputError:
        return {}
    ends = {"lower": limits.lower, "upper": limits.upper}
    return {"unit": device.unit} | {name: decimal_text(end) for name, end in ends.items() if end is not None}


def without_diagram_limits(point: Point, instrument: Instrument) -> Point:
    """Drop a point's limits where they only repeat the diagram's.

    A blank sheet has the diagram's limits. As stated ones they would not follow a corrected nominal.
    """
    stated = {name: point[name] for name in ("lower", "upper") if name in point}
    if not stated or "tolerance" in point:
        return point
    printed = without(diagram_limits(point, instrument), "unit")
    try:
        same = {name: decimal_text(parse_number(text)) for name, text in stated.items()} == printed
    except InputError:
        return point
    return without(point, *stated) if same else point


def with_whole_uncertainties(check: Check, points: Sequence[Point]) -> list[Point]:
    """Complete each point's uncertainty where it gives only the standard's share.

    Repeatability and resolution are added, as `evaluate` does.
    """
    partial = [index for index, point in enumerate(points) if SHARE in point and "uncertainty" not in point]
    whole = [without(point, SHARE) for point in points]
    if not partial:
        return whole
    for index in partial:
        whole[index]["uncertainty"] = points[index][SHARE]
    trial = copy(check)
    trial.points = whole
    evidence = validate(trial, [])
    built = []
    for point in (evidence.points[index].point for index in partial):
        assert point.stated is not None
        share = Contribution("Standard", point.stated.u, point.stated.dof or math.inf)
        built.append(replace(point, stated=None, standard=(share,)))
    for index, result in zip(partial, decide_points(built, evidence.rule.as_rule()), strict=True):
        figures = result.to_mapping()
        stated = {name: str(figures[name]) for name in ("uncertainty", "k", "dof") if figures[name]}
        whole[index] = without(whole[index], *COVERAGE) | stated
    return whole
