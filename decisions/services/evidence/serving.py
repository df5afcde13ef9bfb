"""Choosing the standard that served a point."""

from collections.abc import Sequence

from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.stacks import assumed_stack, member_at, named_stack, stack_warnings
from decisions.services.evidence.standards import Standard, StandardContribution, named_standards
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.units import fits


def serve(
    point: DevicePoint, standards: Sequence[Standard], *, stacks: bool = True
) -> tuple[StandardContribution | None, list[Finding]]:
    """The standard that served a point, if any covers it, and warnings about how it was chosen.

    With `stacks`, members of material measures are added up where no standard covers the value by itself.
    """
    function = point.standard_function
    if "members" in point.entry:
        return named_stack(point, standards), []
    by_name: list[StandardContribution] = []
    by_unit: list[StandardContribution] = []
    for standard in named_standards(point, standards):
        own, diagram = standard.function_for(function, point.unit), standard.state.diagram
        if own is not None and (rows := diagram.covering(own, point.nominal, point.unit)):
            is_fixed = standard.state.members and all(row.low == row.high for row in rows)
            if is_fixed:
                offer = member_at(point, standard, rows)
            else:
                offer = standard.contribution(rows, point.nominal, point.unit, point.conditions)
            if offer:
                (by_name if diagram.rows_of(function) else by_unit).append(offer)
    offered = by_name or by_unit
    if not offered:
        stack = assumed_stack(point, named_standards(point, standards)) if stacks else None
        return stack, stack_warnings(point, stack) if stack else []
    contribution = max(offered, key=lambda one: one.u)
    warnings = stack_warnings(point, contribution)
    if len(offered) > 1:
        tags = [one.state.tag for one in offered]
        if any(one.correction for one in offered):
            both = " and ".join(tags)
            message = f"{both} both cover this point, with corrections. Name the standard that served it."
            raise InputError(message, code="ambiguous", field="standard")
        warnings.append(finding("standard_assumed", tags=tags))
    if not by_name and function and contribution.choice.row.function:
        used = contribution.choice.row.function
        warnings.append(finding("function_assumed", tag=contribution.state.tag, function=function, used=used))
    curve = contribution.state.diagram.conversion(contribution.choice.row)
    if curve and fits(curve.reading_unit, point.unit):
        warnings.append(finding("conversion_assumed", tag=contribution.state.tag))
    return contribution, warnings
