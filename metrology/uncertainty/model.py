"""A measurement model: equations joined to the estimates of their inputs, in consistent units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from metrology.uncertainty.correlations import Cluster
from metrology.uncertainty.equations import Equations
from metrology.uncertainty.evaluation import derivatives, step_values
from metrology.uncertainty.inputs import Estimate
from metrology.uncertainty.operations import Number
from metrology.uncertainty.scaling import check_levels, result_unit, si_size, step_dimensions
from metrology.uncertainty.temperatures import temperature_scale
from metrology.units import Quantity


@dataclass(frozen=True)
class Measurand:
    """An output. The step's value, less `shift` and over `size`, is in `unit`."""

    name: str
    step: int
    unit: str
    size: Fraction = Fraction(1)
    shift: Fraction = Fraction(0)


@dataclass(frozen=True)
class Model:
    equations: Equations
    estimates: Sequence[Estimate]
    clusters: Sequence[Cluster]
    measurands: Sequence[Measurand]
    sizes: Sequence[float]
    """Of each estimate's unit, in the units that the steps work in."""
    leaves: Mapping[int, Number]
    values: Sequence[Number]

    def value(self, measurand: Measurand) -> Number:
        return (self.values[measurand.step] - measurand.shift) / measurand.size

    def sensitivities(self, measurand: Measurand, values: Sequence[float] | None = None) -> list[float]:
        """The sensitivity coefficients.

        In the measurand's unit for each unit of the input. NaN where there is no derivative.
        """
        values = values or [float(value) for value in self.values]
        slopes = derivatives(self.equations.steps, values, measurand.step)
        steps, result_size = self.equations.inputs, float(measurand.size)
        return [
            slopes[steps[estimate.name]] * size / result_size if estimate.name in steps else 0.0
            for estimate, size in zip(self.estimates, self.sizes, strict=True)
        ]


def model_of_numbers(
    equations: Equations, estimates: Sequence[Estimate], clusters: Sequence[Cluster], units: Mapping[str, str]
) -> Model:
    """The model of a budget without units.

    Where no input states a unit, numbers are taken as they stand, and a result's unit is a label.
    """
    by_name = {estimate.name: estimate.value for estimate in estimates}
    leaves = {step: by_name[name] for name, step in equations.inputs.items()}
    leaves |= {step: constant.value for step, constant in constants_of(equations).items()}
    measurands = [Measurand(name, step, units.get(name, "")) for name, step in equations.outputs.items()]
    values = step_values(equations.steps, leaves)
    return Model(equations, estimates, clusters, measurands, [1.0] * len(estimates), leaves, values)


def model_of_quantities(
    equations: Equations,
    estimates: Sequence[Estimate],
    clusters: Sequence[Cluster],
    units: Mapping[str, str],
    difference: bool | None,
) -> Model:
    used = {equations.inputs[each.name]: each for each in estimates if each.name in equations.inputs}
    constants = constants_of(equations)
    scale = temperature_scale(list(used.values()))
    leaves = {step: _in_si(each) + scale.input_shift(each) for step, each in used.items()}
    leaves |= {step: _in_si(each) + scale.constant_shift(each) for step, each in constants.items()}
    leaf_units = {step: each.unit for step, each in used.items()}
    leaf_units |= {step: each.unit for step, each in constants.items()}
    check_levels([*leaf_units.values(), *units.values()])
    values = step_values(equations.steps, leaves)
    dimensions = step_dimensions(equations.steps, leaf_units, values)
    measurands = []
    for name, step in equations.outputs.items():
        unit, size = result_unit(dimensions[step], units.get(name, ""), list(leaf_units.values()))
        is_known = name in units or unit in leaf_units.values()
        shift = scale.output_shift(unit, difference) if is_known else Fraction(0)
        measurands.append(Measurand(name, step, unit, size, shift))
    sizes = [float(si_size(estimate.unit)[0]) for estimate in estimates]
    return Model(equations, estimates, clusters, measurands, sizes, leaves, values)


def constants_of(equations: Equations) -> dict[int, Quantity]:
    return {index: step for index, step in enumerate(equations.steps) if isinstance(step, Quantity)}


def _in_si(quantity: Estimate | Quantity) -> Fraction:
    return quantity.value * si_size(quantity.unit)[0]
