"""The output of a transducer at a point, and the standard that read it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import mean

from calibration.models import DeviceModel
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.standards import Standard, StandardContribution
from metrology.diagrams.diagram import currents_clash
from metrology.diagrams.outputs import Output
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.points import Contribution
from metrology.units import fits


@dataclass(frozen=True)
class ReadOutput:
    """What a transducer gave. Values are in the output's unit."""

    output: Output
    shown: Fraction
    """The mean as it was read. Before any reading, it is the ideal output."""
    contribution: StandardContribution | None
    """None if no standard of the check read it."""
    correction: Fraction = Fraction(0)
    """The standard's, where it was applied: not to readings that were typed as values already."""
    warnings: tuple[Finding, ...] = ()

    def corrected(self, point: DevicePoint) -> DevicePoint:
        """The point, with its readings converted again after the standard's correction."""
        if not self.correction:
            return point
        values = (self.output.value(one + self.correction, point.unit) for one in point.indications)
        return replace(point, readings=tuple(values))

    def lines(self, unit: str) -> tuple[Contribution, ...]:
        """The standard's lines in the value's unit. The slope is taken over ±2u, as a curve may be flat."""
        if self.contribution is None or not self.contribution.u:
            return ()
        reach = Fraction(2 * self.contribution.u)
        slope = float(self.output.size_in(reach, self.shown + self.correction, unit) / reach)
        lines = self.contribution.lines
        return tuple(replace(line, name=f"{line.name}, on the output", u=line.u * slope) for line in lines)


def read_output(
    point: DevicePoint, standards: Sequence[Standard], applying: StandardContribution | None
) -> ReadOutput | None:
    """The point's output with the standard that read it: the one named, else the one that fits by unit."""
    output = point.output
    if output is None:
        for name in point.entry.keys() & {"output_standard", "output_function"}:
            raise InputError("Only a function with a converting curve has an output.", field=name)
        return None
    shown = point.indications or [
        output.ideal(value, point.unit) for value in point.readings or [point.nominal]
    ]
    at = mean(shown)
    offers = [
        offer for one in _candidates(point, output, standards, applying) if (offer := _offer(point, one, at))
    ]
    named = point.entry.get("output_standard")
    if not offers and named:
        raise InputError(f"{named} does not read {float(at):g} {output.unit}.", field="output_standard")
    if not offers:
        return ReadOutput(output, at, None)
    offers = [one for one in offers if one.state.instrument.model.indicates] or offers
    tags = [one.state.tag for one in offers]
    if len(offers) > 1 and any(one.correction for one in offers):
        message = (
            f"{' and '.join(tags)} could each have read the output, with corrections. Name the one that did."
        )
        raise InputError(message, code="ambiguous", field="output_standard")
    reader = max(offers, key=lambda one: one.u)
    warnings = (finding("standard_assumed", tags=tags),) if len(offers) > 1 else ()
    return ReadOutput(output, at, reader, reader.correction if point.indications else Fraction(0), warnings)


def _candidates(
    point: DevicePoint, output: Output, standards: Sequence[Standard], applying: StandardContribution | None
) -> list[Standard]:
    if named := point.entry.get("output_standard"):
        if found := [one for one in standards if one.state.tag == named]:
            return found
        raise InputError(f"{named} is not one of the check's standards.", field="output_standard")
    # Where input and output are one quantity, as for a probe, the source would fit the output too.
    source = applying.state if applying and fits(output.unit, point.unit) else None
    measure = DeviceModel.Kind.MATERIAL_MEASURE
    return [
        one for one in standards if one.state is not source and one.state.instrument.model.kind != measure
    ]


def _offer(point: DevicePoint, standard: Standard, at: Fraction) -> StandardContribution | None:
    """What the standard gives at this output. Of several functions in its unit, the direct current counts."""
    assert point.output is not None
    diagram, unit = standard.state.diagram, point.output.unit
    functions = (
        [str(point.entry["output_function"])]
        if "output_function" in point.entry
        else diagram.functions_in(unit)
    )
    if len(functions) > 1:
        functions = [one for one in functions if not currents_clash(one, "DC")]
    offers = [
        standard.contribution(rows, at, unit, point.conditions)
        for function in functions
        if (rows := diagram.covering(function, at, unit))
    ]
    return max(offers, key=lambda one: one.u, default=None)
