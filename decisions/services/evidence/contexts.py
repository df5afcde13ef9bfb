"""What a decision keeps of how each point was understood. `DecidedPoint` reads it back."""

from typing import Any

from calibration.models import Instrument
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.methods import Reduced
from decisions.services.evidence.outputs import ReadOutput
from decisions.services.evidence.standards import (
    MemberUse,
    StandardContribution,
    band_line,
    stability_band,
    supplied,
)
from metrology.diagrams.outputs import tolerance_in_words
from metrology.numbers import decimal_text, optional_text
from metrology.points import Point
from metrology.ranges import describe


def _as_read(device: DevicePoint, reduced: Reduced) -> dict[str, Any]:
    """What was read, where that is not the point's reading."""
    found: dict[str, Any] = {}
    if device.conversion and device.indications:
        values = [decimal_text(value) for value in device.indications]
        found["indications"] = {"unit": device.conversion.reading_unit, "values": values}
    if reduced.quantities:
        found["quantities"] = [
            {
                "name": one.name,
                "unit": one.unit,
                "values": [decimal_text(value) for value in one.values],
                "standard": one.contribution and _standard_context(one.contribution, "quantity"),
            }
            for one in reduced.quantities
        ]
    if reduced.weighings:
        found["weighings"] = reduced.weighings.to_mapping()
    return found


def context_of(
    device: DevicePoint, instrument: Instrument, reduced: Reduced, contribution: StandardContribution | None
) -> dict[str, Any]:
    """All that is kept beside the plain point."""
    standard = contribution and _standard_context(contribution, supplied(device, instrument.model))
    context = _device_context(device, instrument) | {"standard": standard} | _as_read(device, reduced)
    if contribution and contribution.members is not None:
        context["members"] = [_member_context(use, device.unit) for use in contribution.members]
    return context


def output_context(read: ReadOutput, point: Point, unit: str) -> dict[str, Any]:
    """The output as read, the ideal one, and the error and limits, all in the output's unit."""
    output = read.output
    ideal = output.ideal(point.nominal, unit)
    error = None if point.overload else read.shown + read.correction - ideal
    ends = [None if end is None else output.ideal(end, unit) for end in (point.lower, point.upper)]
    lower, upper = ends if output.rises else reversed(ends)
    return {
        "unit": output.unit,
        "reading": decimal_text(read.shown) if point.readings else None,
        "correction": decimal_text(read.correction),
        "ideal": decimal_text(ideal),
        "error": optional_text(error),
        "error_of_span": None if error is None or not output.span else float(100 * error / output.span),
        "lower": optional_text(lower),
        "upper": optional_text(upper),
        "standard": read.contribution and _standard_context(read.contribution, "output"),
    }


def _member_context(use: MemberUse, unit: str) -> dict[str, Any]:
    key = use.member.key
    own = {"member": key.member, "name": use.member.name, "nominal": decimal_text(key.nominal_in(unit))}
    return _standard_context(use.contribution, "member") | own


def _device_context(device: DevicePoint, instrument: Instrument) -> dict[str, Any]:
    entry, row = device.entry, device.row
    stability = None
    if row and device.correction is not None:
        stability = row.half_width(device.nominal, device.unit, band=stability_band(row, instrument.model))
    return {
        "label": entry.get("label", ""),
        "member": device.key.member,
        "function": device.function,
        "range": optional_text(device.size("range")),
        "unit": device.unit,
        "marked": decimal_text(device.nominal),
        "direction": entry.get("direction"),
        "conditions": {name: describe(value) for name, value in device.conditions.items()},
        "tolerance": tolerance_in_words(device.tolerance) if device.tolerance else None,
        "within": str(row.within) if row and row.within else None,
        "correction": optional_text(device.correction),
        "stability": optional_text(stability),
        **(
            {"band_uncertainty": band_line("", row, device.nominal, device.unit).u}
            if row and instrument.model.is_material_measure
            else {}
        ),
    }


def _standard_context(contribution: StandardContribution, supplies: str) -> dict[str, Any]:
    row, state = contribution.choice.row, contribution.state
    return {
        "id": state.instrument.pk,
        "tag": state.tag,
        **({"member": row.member} if row.member else {}),
        "supplies": supplies,
        "function": row.function,
        "range": optional_text(row.range),
        "unit": row.unit,
        "within": str(row.within) if row.within else None,
        "correction": optional_text(contribution.applied.correction if contribution.applied else None),
        "standard_uncertainty": contribution.u,
    }
