"""An instrument's blank data sheet, with the points that the bench page would suggest and their limits."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from calibration.models import Instrument, Procedure
from core.documents import Document
from decisions.models import Check
from decisions.services.checks.bench import suggest
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.serving import serve
from decisions.services.evidence.standards import Standard
from exchange.services.imports.check_points import diagram_limits, on_diagram, sheet_procedures, without
from formats.blank_sheets import MAX_READINGS, blank_sheet
from formats.exports import MEDIA_TYPES
from formats.file_names import safe_file_name
from formats.sheet_points import Point
from formats.stack_cells import StackMember
from metrology.errors import InputError
from metrology.inspections import Inspection, parse_inspections
from metrology.numbers import decimal_text


def data_sheet_for(instrument: Instrument, *, readings: int = 1) -> Document:
    """A blank data sheet for the instrument.

    There is room for so many `readings` at each point, as found and as left, or for more if a point needs it.
    """
    procedure = sheet_procedures(instrument).last()
    suggestion = suggest(instrument, procedure)
    points = [without(point, "uncertainty", "k") for point in suggestion.values["points"]]
    if procedure is None:
        # The stack of another day may hold a member that has been withdrawn since.
        points = [without(point, "members") for point in points]
    devices = [on_diagram(point, instrument) for point in points]
    fit = [Standard(state) for state in suggestion.fit_standards]
    standards = [one for one in fit if one.state.instrument in suggestion.values["standards"]]
    standards = standards or _only_set(devices, fit)
    repeats = max((int(point.get("repeats") or 0) for point in points), default=0)
    content = blank_sheet(
        instrument=instrument.tag,
        description=", ".join(filter(None, [instrument.model.name, instrument.serial])),
        procedure=procedure.name if procedure else "",
        points=[_spelt_out(*pair, instrument, standards) for pair in zip(points, devices, strict=True)],
        inspections=_inspections(instrument, procedure),
        standards=[standard.state.tag for standard in standards],
        readings=max(readings, min(repeats, MAX_READINGS)),
        is_set=instrument.model.is_material_measure and len(points) > 1,
    )
    name = safe_file_name(f"data sheet {instrument.tag}", "xlsx")
    return Document(name=name, media_type=MEDIA_TYPES["xlsx"], content=content)


def _spelt_out(
    point: Point, device: DevicePoint | None, instrument: Instrument, standards: Sequence[Standard]
) -> Point:
    """The point with all that the diagrams would supply unseen, and the person at the bench must know."""
    if device is None:
        return point
    told: dict[str, Any] = {"member": device.key.member, "members": _stack(device, standards)}
    if device.judge != "mean":
        told["judge"] = device.judge
    if output := device.output:
        with suppress(InputError):
            told["ideal_output"] = decimal_text(output.ideal(device.nominal, device.unit))
        told["output_unit"] = output.unit
    if not point.keys() & {"tolerance", "lower", "upper"}:
        told |= diagram_limits(point, instrument)
    return point | {name: value for name, value in told.items() if value}


def _stack(device: DevicePoint, standards: Sequence[Standard]) -> list[StackMember]:
    """The members that would be taken for the point. Empty where the standards leave no choice."""
    if "members" in device.entry:
        return []
    try:
        served, _ = serve(device, standards)
    except InputError:
        return []
    uses = (served and served.members) or ()
    if len(uses) == 1 and len(uses[0].contribution.state.members) == 1:
        return []
    several = sum(bool(one.state.members) for one in standards) > 1
    return [
        {"standard": use.contribution.state.tag, "member": use.member.name}
        if several or " of " in use.member.name
        else use.member.name
        for use in uses
    ]


def _only_set(devices: Sequence[DevicePoint | None], fit: Sequence[Standard]) -> list[Standard]:
    """For a first check, the set whose members make the points, if the lab has just one."""
    wanted = [device for device in devices if device and device.nominal]
    sets = [one for one in fit if len(one.state.members) > 1]
    able = [one for one in sets if wanted and all(_serves(one, device) for device in wanted)]
    return able if len(able) == 1 else []


def _serves(standard: Standard, device: DevicePoint) -> bool:
    try:
        return serve(device, [standard])[0] is not None
    except InputError:
        return False


def _inspections(instrument: Instrument, procedure: Procedure | None) -> list[Inspection]:
    """The procedure's inspections, else those of the last check, without their results."""
    if procedure:
        return parse_inspections(procedure.inspections)
    earlier = instrument.checks.filter(
        status=Check.Status.DECIDED, outside_certificate=None, intermediate=False
    )
    last = earlier.order_by("-performed_at", "-pk").first()
    return [Inspection(one.label) for one in parse_inspections(last.inspections if last else [])]
