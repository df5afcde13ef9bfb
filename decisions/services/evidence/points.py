"""One point made ready to decide, with the context that its decision keeps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from calibration.models import Instrument, Procedure
from calibration.services.methods.balances import BalanceParameters
from decisions.services.evidence.balances import as_load, as_weights
from decisions.services.evidence.contexts import context_of, output_context
from decisions.services.evidence.device import DevicePoint, model_size, resolution_of
from decisions.services.evidence.limits import (
    is_outside_diagram,
    limits_of,
    marked_limits,
    stated_uncertainty_of,
    stays_marked,
)
from decisions.services.evidence.methods import Reduced, Reduction
from decisions.services.evidence.outputs import ReadOutput, read_output
from decisions.services.evidence.serving import serve
from decisions.services.evidence.stacks import why_no_stack
from decisions.services.evidence.standards import (
    Standard,
    StandardContribution,
    named_standards,
    supplied,
)
from metrology.capabilities import ScopeLine, least_uncertainty
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.points import Contribution, Point
from metrology.risk.exact import within


@dataclass(frozen=True)
class PreparedPoint:
    point: Point
    device: DevicePoint
    contribution: StandardContribution | None
    context: dict[str, Any]
    reasons: list[Finding]
    warnings: list[Finding]
    output: ReadOutput | None = None

    @property
    def band_uncertainty(self) -> float | None:
        """The standard uncertainty that a material measure contributes here without an assigned value."""
        u: float | None = self.context.get("band_uncertainty")
        return u

    @property
    def is_outside_diagram(self) -> bool:
        return "outside_diagram" in self.context

    @property
    def lacks_output_standard(self) -> bool:
        """Whether the uncertainty leaves out whatever read a transducer's output."""
        return self.output is not None and self.output.contribution is None and self.point.stated is None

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
    scope: Sequence[ScopeLine],
    reduction: Reduction,
    *,
    needs_limits: bool = True,
) -> PreparedPoint:
    """Apply the standards' corrections and the procedure, and find the limits and the uncertainty's parts."""
    indirect = reduction.method in (Procedure.Method.INDIRECT, Procedure.Method.PIPETTE)
    contribution, warnings = (None, []) if indirect else serve(device, standards)
    if contribution and reduction.procedure and reduction.method == Procedure.Method.BALANCE:
        contribution = as_weights(
            contribution, device.unit, BalanceParameters.read(reduction.procedure.parameters)
        )
    is_read = not indirect and reduction.method != Procedure.Method.OPPOSITION
    output = read_output(device, standards, contribution) if is_read else None
    reduced = reduction.reduce(
        output.corrected(device) if output else device,
        standards,
        supplies=supplied(device, instrument.model),
        resolution=resolution_of(device, instrument),
        correction=contribution.correction if contribution else Fraction(0),
    )
    lines = (
        *(contribution.lines if contribution else reduced.standard),
        *(output.lines(device.unit) if output else ()),
    )
    point = _point(device, instrument, reduced, lines, needs_limits=needs_limits)
    if reduction.method == Procedure.Method.BALANCE:
        point = as_load(point, reduction.tests, resolution_of(device, instrument))
    context = context_of(device, instrument, reduced, contribution)
    if scope:
        model = instrument.model
        item = (model.kind, model.name, model.description)
        point = replace(point, capability=least_uncertainty(scope, device.key, device.conditions, item))
        context["in_scope"] = point.capability is not None
    if is_outside_diagram(point, device, instrument):
        context["outside_diagram"] = True
        warnings.append(finding("outside_diagram", point=device.describe()))
    if output:
        context["output"] = output_context(output, point, device.unit)
    stated, reasons = point.stated is not None, []
    if not contribution and not (indirect and (point.standard or point.extra or stated)):
        reasons = _without_standard(device, standards, warnings, stated=stated)
    readers = (output and output.contribution, *(quantity.contribution for quantity in reduced.quantities))
    for choice in filter(None, (device.choice, *(one.choice for one in (contribution, *readers) if one))):
        reasons += choice.reasons
        warnings += choice.warnings
    warnings += [
        *reduced.warnings,
        *(output.warnings if output else ()),
        *_cautions(point, device, instrument),
    ]
    return PreparedPoint(point, device, contribution, context, reasons, warnings, output)


def _cautions(point: Point, device: DevicePoint, instrument: Instrument) -> Iterator[Finding]:
    """What a verdict on the mean, or on limits that have moved, would hide."""
    if len(point.readings) > 1 and point.judge == "mean" and (outside := point.readings_outside):
        yield finding(
            "reading_outside_tolerance",
            point=device.describe(),
            outside=len(outside),
            count=len(point.readings),
            reading=decimal_text(outside[0]),
            unit=device.unit,
        )
    may_move = (
        instrument.model.is_material_measure and point.readings and not stays_marked(device, instrument)
    )
    if may_move and not within(point.mean_reading, *marked_limits(device, instrument, point.nominal)):
        error = decimal_text(point.mean_reading - point.nominal)
        yield finding("limits_moved", point=device.describe(), error=error, unit=device.unit)


def _point(
    device: DevicePoint,
    instrument: Instrument,
    reduced: Reduced,
    standard: tuple[Contribution, ...],
    *,
    needs_limits: bool,
) -> Point:
    stated, budget = stated_uncertainty_of(device), reduced.budget
    limits = limits_of(device, instrument, reduced.nominal, required=needs_limits)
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
        judge=device.judge,
        overload=device.overload,
    )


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
        raise InputError(
            f"{why_no_stack(device, standards) or outside.message} {hint}",
            code="outside_measuring_range",
            field="nominal",
        )
    function = str(device.entry.get("function") or device.function)
    able = [one.state for one in standards if one.function_for(function, device.unit) is not None]
    if able and not any(state.instrument.model.is_material_measure for state in able):
        return [outside]
    if standards:
        warnings.append(finding("standard_not_matched", tags=tags))
    return []
