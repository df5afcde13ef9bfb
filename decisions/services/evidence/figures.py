"""What a built-in method makes of a check as a whole: a pipette's criteria, and either method's figures."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from calibration.models import Procedure
from calibration.services.methods.balances import BalanceTests, labels_of_tests
from calibration.services.methods.figures import method_figures
from calibration.services.methods.pipettes import PipetteParameters
from decisions.models import Check
from decisions.services.evidence.device import DevicePoint, resolution_of
from decisions.services.evidence.points import PreparedPoint
from metrology.criteria import Criterion, CriterionResult, Sample, evaluate
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.units import converted, fits

Method = Procedure.Method


def random_errors(
    procedure: Procedure, diagram: Diagram, points: Sequence[PreparedPoint], taken: Sequence[CriterionResult]
) -> list[CriterionResult]:
    """A criterion for the scatter at each of a pipette's settings. The one limit holds at all."""
    samples, found = [Sample(one.key, one.point) for one in points], []
    limit = random_limit(procedure, diagram, [one.device for one in points]) if points else 0
    labels = {one.label.casefold() for one in taken}
    for number, one in enumerate(points, start=1):
        names = ", ".join(filter(None, [one.device.label, *one.key.qualifiers()]))
        label = f"Random error at {decimal_text(one.key.nominal)} {one.key.unit}" + (names and f" ({names})")
        if label.casefold() in labels:
            message = f"The check already has “{label}”. Give this point a label of its own."
            raise InputError(message, code="duplicate", field=f"points.{number - 1}.label")
        labels.add(label.casefold())
        if one.point.readings:
            upper = f"{decimal_text(limit)} µL"
            found.append(evaluate(Criterion(label, "standard_deviation", (number,), upper=upper), samples))
    return found


def random_limit(procedure: Procedure, diagram: Diagram, devices: Sequence[DevicePoint]) -> Fraction:
    """The greatest standard deviation that a pipette may have, in µL."""
    with in_field("parameters", "random_limit"):
        nominal_volume = converted(_top(diagram, devices), devices[0].unit, "µL")
        return PipetteParameters.read(procedure.parameters).random_limit_for(nominal_volume)


def figures_of(
    check: Check, diagram: Diagram, points: Sequence[PreparedPoint], criteria: Sequence[CriterionResult]
) -> dict[str, Any] | None:
    """The method's figures. There are none until every point has a value, nor after an overload."""
    procedure, samples = check.procedure, [Sample(one.key, one.point) for one in points]
    if not (procedure and points) or any(one.point.overload or not one.point.readings for one in points):
        return None
    given: dict[str, Any] = {"parameters": procedure.parameters}
    if procedure.method == Method.PIPETTE:
        given["weighings"] = [one.context["weighings"] for one in points]
    elif procedure.method == Method.BALANCE:
        given["tests"] = labels_of_tests(procedure.criteria)
        if not BalanceTests.of(criteria, [one.key for one in points], given["tests"]).repeatability:
            message = "A balance's uncertainty needs its repeatability test, with at least 2 weighings."
            raise InputError(message, code="too_few_readings", field="points")
        devices = [one.device for one in points]
        given["capacity"] = decimal_text(_top(diagram, devices))
        given["resolution"] = decimal_text(max(resolution_of(one, check.instrument) or 0 for one in devices))
    else:
        return None
    return method_figures(procedure.method, given, samples, criteria)


def _top(diagram: Diagram, devices: Sequence[DevicePoint]) -> Fraction:
    """A balance's capacity or a pipette's nominal volume. Without a diagram, the greatest point stands in."""
    unit = devices[0].unit
    rows = [
        row for name in {one.function for one in devices} for row in diagram.rows_of(name) or diagram.rows
    ]
    tops = [converted(row.high, row.unit, unit) for row in rows if fits(row.unit, unit)]
    return max(tops or [one.nominal for one in devices])
