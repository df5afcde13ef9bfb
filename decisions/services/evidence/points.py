"""One point made ready to decide, with the context that its decision keeps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from calibration.models import Instrument, Procedure
from decisions.services.evidence.device import DevicePoint, limits_of, model_size, resolution_of
from decisions.services.evidence.methods import Reduced, Reduction
from decisions.services.evidence.standards import (
    Standard,
    StandardContribution,
    named_standards,
    serve,
    stability_band,
    supplied,
)
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.points import Contribution, Point
from metrology.ranges import describe
from metrology.stated_points import stated_uncertainty
from metrology.tolerances import parse_tolerance


@dataclass(frozen=True)
class PreparedPoint:
    point: Point
    device: DevicePoint
    contribution: StandardContribution | None
    context: dict[str, Any]
    reasons: list[Finding]
    warnings: list[Finding]

    @property
    def key(self) -> PointKey:
        return self.device.key

    def to_mapping(self) -> dict[str, Any]:
        """What a decision stores as this point's input."""
        return {**self.context, "point": self.point.to_mapping()}

    def shrinks(self) -> Finding | None:
        """A finding, if the stated uncertainty is below that of the standard's own certificate."""
        stated, certified = self.point.stated, self.contribution and self.contribution.certified
        if not (stated and self.contribution and certified):
            return None
        claimed = max(stated.u, float(self.point.capability or 0) / 2)
        if claimed >= float(certified) * (1 - 1e-9):
            return None
        sizes = {"claimed": claimed, "certified": float(certified)}
        tag = self.contribution.state.tag
        return finding(
            "uncertainty_shrinks", point=self.device.describe(), unit=self.device.unit, tag=tag, **sizes
        )


def prepare_point(
    device: DevicePoint,
    instrument: Instrument,
    standards: Sequence[Standard],
    capabilities: Diagram,
    reduction: Reduction,
) -> PreparedPoint:
    """Apply the standard's correction and the procedure, and find the limits and the uncertainty's parts."""
    indirect = reduction.method == Procedure.Method.INDIRECT
    contribution, warnings = (None, []) if indirect else serve(device, standards)
    supplies, resolution = supplied(device, instrument.model), resolution_of(device, instrument)
    correction = contribution.correction if contribution else Fraction(0)
    reduced = reduction.reduce(
        device, standards, supplies=supplies, resolution=resolution, correction=correction
    )
    point = _point(device, instrument, reduced, contribution.lines if contribution else reduced.standard)
    if capabilities.rows:
        point = replace(point, capability=_capability(device, capabilities))
    stated, reasons = point.stated is not None, []
    if not contribution and not (indirect and (point.standard or point.extra or stated)):
        reasons = _without_standard(device, standards, warnings, stated=stated)
    serving = [
        one for one in (contribution, *(quantity.contribution for quantity in reduced.quantities)) if one
    ]
    for choice in filter(None, (device.choice, *(one.choice for one in serving))):
        reasons += choice.reasons
        warnings += choice.warnings
    warnings += reduced.warnings
    context = _context(device, instrument) | {
        "standard": contribution and _standard_context(contribution, supplies)
    }
    return PreparedPoint(point, device, contribution, context | _as_read(device, reduced), reasons, warnings)


def _point(
    device: DevicePoint, instrument: Instrument, reduced: Reduced, standard: tuple[Contribution, ...]
) -> Point:
    stated, budget = stated_uncertainty(device.entry, unit=device.unit), reduced.budget
    limits = limits_of(device, instrument, reduced.nominal)
    repeatability = model_size(device, instrument.model.repeatability)
    own_limits = device.entry.keys() & {"tolerance", "lower", "upper"}
    return Point(
        nominal=reduced.nominal,
        readings=reduced.readings,
        lower=limits.lower,
        upper=limits.upper,
        stated=stated,
        standard=() if stated else standard,
        extra=() if stated else budget.lines,
        resolution=None if budget.counts_resolution else resolution_of(device, instrument),
        repeatability=float(repeatability) if repeatability and not budget.counts_repeatability else None,
        tolerance_k=device.row.k if device.row and not own_limits else None,
    )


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
    return found


def _without_standard(
    device: DevicePoint, standards: Sequence[Standard], warnings: list[Finding], *, stated: bool
) -> list[Finding]:
    """The reasons against a point that no standard covers.

    Material measures may have been combined, so they only add a warning.
    """
    standards = named_standards(device, standards)
    tags = [standard.state.tag for standard in standards]
    outside = finding("outside_measuring_range", point=device.describe(), tags=tags)
    if not stated and not standards:
        raise InputError("State the uncertainty, or name a standard.", code="required", field="uncertainty")
    if not stated:
        hint = "Name a standard that covers it, or state the uncertainty."
        raise InputError(f"{outside.message} {hint}", code="outside_measuring_range", field="nominal")
    function = str(device.entry.get("function") or device.function)
    able = [one.state for one in standards if one.function_for(function, device.unit) is not None]
    if able and not any(state.instrument.model.is_material_measure for state in able):
        return [outside]
    if standards:
        warnings.append(finding("standard_not_matched", tags=tags))
    return []


def _capability(device: DevicePoint, capabilities: Diagram) -> Fraction | None:
    value, unit = device.nominal, device.unit
    rows = capabilities.covering(device.function, value, unit) or capabilities.covering("", value, unit)
    return min((row.half_width(value, unit) for row in rows), default=None)


def _context(device: DevicePoint, instrument: Instrument) -> dict[str, Any]:
    entry, row = device.entry, device.row
    tolerance = entry.get("tolerance") or (
        row.tolerance if row and not entry.keys() & {"lower", "upper"} else ""
    )
    stability = None
    if row and device.correction is not None:
        stability = row.half_width(device.nominal, device.unit, band=stability_band(row, instrument.model))
    return {
        "label": entry.get("label", ""),
        "member": device.key.member,
        "function": device.function,
        "range": _text(device.size("range")),
        "unit": device.unit,
        "marked": decimal_text(device.nominal),
        "direction": entry.get("direction"),
        "conditions": {name: describe(value) for name, value in device.conditions.items()},
        "tolerance": parse_tolerance(str(tolerance)).understood_as if tolerance else None,
        "within": str(row.within) if row and row.within else None,
        "correction": _text(device.correction),
        "stability": _text(stability),
    }


def _standard_context(contribution: StandardContribution, supplies: str) -> dict[str, Any]:
    row, state = contribution.choice.row, contribution.state
    return {
        "id": state.instrument.pk,
        "tag": state.tag,
        **({"member": row.member} if row.member else {}),
        "supplies": supplies,
        "function": row.function,
        "range": _text(row.range),
        "unit": row.unit,
        "within": str(row.within) if row.within else None,
        "correction": _text(contribution.applied.correction if contribution.applied else None),
        "standard_uncertainty": contribution.u,
    }


def _text(value: Fraction | None) -> str | None:
    return None if value is None else decimal_text(value)
