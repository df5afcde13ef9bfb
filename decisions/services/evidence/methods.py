"""What a procedure's method and budget make of the values that were read at a point."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from statistics import mean
from typing import Any

from calibration.models import Procedure
from calibration.services.methods.balances import BalanceTests
from calibration.services.methods.pipettes import PipetteParameters, Weighings
from decisions.services.evidence.criteria import with_criteria
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.pipettes import weigh
from decisions.services.evidence.quantities import ReadQuantity, read_quantities, standard_lines
from decisions.services.evidence.standards import Standard
from metrology.criteria import CriterionResult
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.points import Contribution
from metrology.stated_points import stated_readings
from metrology.uncertainty import BudgetPoint
from metrology.uncertainty.point_budgets import PointBudget, PointLines, parse_point_budget
from metrology.uncertainty.series import Series
from metrology.units import Quantity

Method = Procedure.Method
USUAL_CONDITIONS = ("temperature", "humidity", "pressure", "frequency")
_NO_LINES = PointLines((), {}, (), counts_repeatability=False, counts_resolution=False)


@dataclass(frozen=True)
class Reduced:
    """A point as a direct comparison would have shown it."""

    nominal: Fraction
    readings: tuple[Fraction, ...]
    budget: PointLines = _NO_LINES
    quantities: tuple[ReadQuantity, ...] = ()
    standard: tuple[Contribution, ...] = ()
    """The lines of the standards that read the quantities."""
    weighings: Weighings | None = None

    @property
    def warnings(self) -> list[Finding]:
        found = [warning for quantity in self.quantities for warning in quantity.warnings]
        return found + [finding("budget", text=warning) for warning in self.budget.warnings]


@dataclass(frozen=True)
class Reduction:
    """A procedure at work. Without one, readings are direct and there is no further budget."""

    procedure: Procedure | None = None
    criteria: Sequence[CriterionResult] = ()
    """What the check's criteria came to, for the budget's inputs that take one."""
    tests: BalanceTests = field(default_factory=BalanceTests)
    _budgets: dict[str, PointBudget | None] = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.procedure.method if self.procedure else Method.DIRECT_READING

    def reduce(
        self,
        device: DevicePoint,
        standards: Sequence[Standard],
        *,
        supplies: str,
        resolution: Fraction | None,
        correction: Fraction = Fraction(0),
    ) -> Reduced:
        """Apply the procedure's method and budget to a point.

        `correction` is the standard's, and goes to what it `supplies`: the nominal or the reading.
        """
        self._refuse_what_is_unused(device.entry, supplies)
        if self.procedure and self.method == Method.PIPETTE:
            return self._weighed(
                device, standards, PipetteParameters.read(self.procedure.parameters), resolution
            )
        nominal, readings = self._compared(device, supplies)
        if supplies == "nominal":
            nominal += correction
        else:
            readings = tuple(reading + correction for reading in readings)
        budget = self._budget(device.function)
        if budget is None or self.procedure is None:
            return Reduced(nominal, readings)
        point = replace(_budget_point(device, resolution), nominal=nominal, readings=readings)
        if self.method == Method.INDIRECT:
            quantities = read_quantities(device, self.procedure.quantities, standards)
            return _indirect(budget, point, quantities, supplies)
        corrected = tuple(budget.value(replace(point, readings=(reading,))) for reading in readings)
        return Reduced(nominal, corrected, budget.lines(point))

    def perfect_result(self, device: DevicePoint, resolution: Fraction | None) -> Fraction:
        """What the equation gives for a device without error, from the quantities that are expected."""
        budget, point = self._budget(device.function), _budget_point(device, resolution)
        if budget is None or self.procedure is None:
            return device.nominal
        if self.method != Method.INDIRECT:
            return budget.value(point)
        return _indirect(
            budget, point, read_quantities(device, self.procedure.quantities, ()), "nominal"
        ).nominal

    def _weighed(
        self,
        device: DevicePoint,
        standards: Sequence[Standard],
        parameters: PipetteParameters,
        resolution: Fraction | None,
    ) -> Reduced:
        found, budget = weigh(device, standards, parameters), self._budget(device.function)
        point = replace(_budget_point(device, resolution), readings=found.volumes)
        further = budget.lines(point) if budget else _NO_LINES
        lines = replace(further, lines=(*found.lines, *further.lines))
        return Reduced(device.nominal, found.volumes, lines, (found.mass,), found.balance, found.weighings)

    def _budget(self, function: str) -> PointBudget | None:
        procedure = self.procedure
        if procedure is None:
            return None
        if function not in self._budgets:
            stated = [procedure.conditions, *(point.get("conditions", {}) for point in procedure.points)]
            self._budgets[function] = parse_point_budget(
                with_criteria(procedure.budget, self.criteria),
                function=function,
                conditions={*USUAL_CONDITIONS, *(_variable(name) for names in stated for name in names)},
                quantities={quantity["name"]: quantity["unit"] for quantity in procedure.quantities},
            )
        return self._budgets[function]

    def _compared(self, device: DevicePoint, supplies: str) -> tuple[Fraction, tuple[Fraction, ...]]:
        nominal, readings = device.nominal, device.readings
        if not readings:
            return nominal, ()
        if self.method == Method.OPPOSITION:
            return nominal, tuple(nominal + difference for difference in readings)
        if self.method == Method.SUBSTITUTION:
            return nominal, tuple(nominal + difference for difference in _substituted(device))
        if self.method == Method.NULL and supplies == "nominal":
            # The device stood at the mark, and the readings are what the standard had to apply for that.
            applied = mean(readings)
            return applied, tuple(nominal + applied - setting for setting in readings)
        return nominal, readings

    def _refuse_what_is_unused(self, entry: dict[str, Any], supplies: str) -> None:
        for name, method in (("standard_readings", Method.SUBSTITUTION), ("quantities", Method.INDIRECT)):
            if name in entry and self.method != method:
                raise InputError(f"This needs a procedure with the {method.value} method.", field=name)
        if self.method == Method.BALANCE and supplies != "nominal":
            raise InputError("Weights supply the nominal of a balance.", field="standard_supplies")
        if self.method == Method.PIPETTE and supplies != "reading":
            raise InputError("The balance supplies the reading of a pipette.", field="standard_supplies")
        if self.method == Method.INDIRECT and supplies == "reading" and "readings" in entry:
            raise InputError("The equation gives the reading, so give only the quantities.", field="readings")


def _budget_point(device: DevicePoint, resolution: Fraction | None) -> BudgetPoint:
    variables = {_variable(name): value for name, value in device.conditions.items()}
    return BudgetPoint(
        device.nominal, device.unit, (), device.size("range"), device.span, resolution, variables
    )


def _variable(condition: str) -> str:
    return "_".join(condition.lower().split())


def _substituted(device: DevicePoint) -> list[Fraction]:
    """The differences between the device's readings and the standard's.

    Equal numbers of readings are taken as pairs, so the comparator's drift is not scatter.
    """
    references = stated_readings(device.entry, "standard_readings", unit=device.unit)
    if not references:
        message = "Substitution needs the readings of the standard too."
        raise InputError(message, code="required", field="standard_readings")
    if len(references) != len(device.readings):
        references = (mean(references),) * len(device.readings)
    return [reading - reference for reading, reference in zip(device.readings, references, strict=True)]


def _indirect(
    budget: PointBudget, point: BudgetPoint, quantities: tuple[ReadQuantity, ...], supplies: str
) -> Reduced:
    """Reduce an indirect measurement by its equation.

    Each set of readings gives one result, so their scatter holds any covariance (GUM H.2.4).
    """

    def with_values(values: Sequence[Fraction]) -> BudgetPoint:
        read = {one.name: Quantity(value, one.unit) for one, value in zip(quantities, values, strict=True)}
        return replace(point, variables={**point.variables, **read})

    count = max(len(one.values) for one in quantities)
    sets = zip(*(one.values * (count // len(one.values)) for one in quantities), strict=True)
    results = tuple(budget.value(with_values(values)) for values in sets)
    at_means = with_values([mean(one.values) for one in quantities])
    was_read = all(one.was_read for one in quantities)
    if supplies == "reading":
        lines = budget.lines(replace(at_means, readings=results))
        nominal, readings = point.nominal, results if was_read else ()
    else:
        lines = budget.lines(at_means)
        nominal, readings = mean(results), tuple(point.readings)
        if count > 1:
            u = Series(results).standard_deviation / math.sqrt(count)
            scatter = Contribution("Repeatability of the applied value", u, count - 1)
            lines = replace(lines, lines=(*lines.lines, scatter))
    return Reduced(nominal, readings, lines, quantities, standard_lines(quantities, lines.sensitivities))
