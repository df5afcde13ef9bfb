"""A whole budget: read once from its JSON definition, then evaluated as often as needed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from metrology.calculators.fields import (
    Fields,
    choice,
    coverage_k,
    coverage_probability,
    flag,
    list_of,
    mapping,
    not_negative,
    positive,
    text,
    whole_number,
)
from metrology.coverage import DEFAULT_LEVEL
from metrology.errors import InputError, in_field
from metrology.numbers import quoted
from metrology.uncertainty.cautions import cautions
from metrology.uncertainty.correlations import Correlation, find_clusters, read_correlation
from metrology.uncertainty.dominance import with_dominant_factor
from metrology.uncertainty.equations import NAME, Equations, parse_equations
from metrology.uncertainty.inputs import POINT_UNIT, POINT_VARIABLES, BudgetPoint, Estimate, Input
from metrology.uncertainty.model import Model, constants_of, model_of_numbers, model_of_quantities
from metrology.uncertainty.monte_carlo import DEFAULT_TRIALS, MAX_TRIALS, MIN_TRIALS, simulate
from metrology.uncertainty.operations import Number
from metrology.uncertainty.planning import Requirement, plan
from metrology.uncertainty.propagation import first_order, output_correlation, with_curvature, worst_case
from metrology.uncertainty.results import BudgetResult
from metrology.uncertainty.statements import read_input, read_unit_or_point

METHODS = ("gum", "worst_case", "monte_carlo")
MAX_INPUTS = 100
DOMINANT = "dominant"
BUDGET_KEYS = (
    *("equation", "inputs", "correlations", "unit", "difference"),
    *("method", "coverage", "k", "trials", "seed", "plan"),
)


@dataclass(frozen=True)
class Budget:
    equations: Equations
    inputs: tuple[Input, ...]
    correlations: tuple[Correlation, ...]
    units: Mapping[str, str]
    difference: bool | None
    method: str
    coverage: float
    k: float | None
    trials: int
    seed: int
    requirement: Requirement | None
    dominant_factor: bool = False
    """Whether rectangular terms that dominate a result give it their own coverage factor."""

    @property
    def has_units(self) -> bool:
        """Whether any input or constant states a unit. If none does, dimensions are not checked."""
        constants = constants_of(self.equations).values()
        return any(each.unit for each in self.inputs) or any(each.unit for each in constants)

    def evaluate(self, point: BudgetPoint | None = None) -> BudgetResult:
        """Evaluate the budget. At a point, the last result is in the point's unit unless it states one.

        >>> inputs = {"V": {"value": "10 V", "u": "3 mV"}, "I": {"value": "2 mA", "u": "0.04 %"}}
        >>> budget = parse_budget({"equation": "V/I", "unit": "kΩ", "inputs": inputs})
        >>> budget.evaluate().output.written()["concise"]
        '5.0000(25) kΩ'
        """
        model = self._model(point)
        simulated = self.method == "monte_carlo"
        if simulated:
            outputs, matrix = simulate(model, coverage=self.coverage, trials=self.trials, seed=self.seed)
            correlation = matrix.tolist()
        else:
            linear = [first_order(model, each, coverage=self.coverage, k=self.k) for each in model.measurands]
            correlation = [[output_correlation(model, row, column) for column in linear] for row in linear]
            outputs = with_curvature(model, linear)
        if self.method == "worst_case":
            outputs = [worst_case(output) for output in outputs]
        if self.dominant_factor:
            outputs = [with_dominant_factor(output, self.coverage) for output in outputs]
        if self.requirement:
            outputs[-1] = replace(outputs[-1], plan=plan(model, outputs[-1], self.requirement))
        warnings = cautions(model, outputs, simulated=simulated)
        return BudgetResult(self.method, tuple(outputs), tuple(map(tuple, correlation)), warnings)

    def value(self, point: BudgetPoint | None = None) -> Number:
        """The last result alone, which is far quicker than its uncertainty."""
        model = self._model(point)
        return model.value(model.measurands[-1])

    def _model(self, point: BudgetPoint | None) -> Model:
        point_unit = point.unit if point else ""
        stated = {list(self.equations.outputs)[-1]: POINT_UNIT, **self.units}
        units = {name: point_unit if unit == POINT_UNIT else unit for name, unit in stated.items()}
        units = {name: unit for name, unit in units.items() if unit}
        has_units = self.has_units
        estimates = self._estimates(point, "" if has_units else point_unit)
        clusters = find_clusters(estimates, self.correlations)
        if has_units:
            return model_of_quantities(self.equations, estimates, clusters, units, self.difference)
        return model_of_numbers(self.equations, estimates, clusters, units)

    def _estimates(self, point: BudgetPoint | None, default_unit: str) -> list[Estimate]:
        estimates = []
        for each in self.inputs:
            with in_field("inputs", each.name):
                estimates.append(each.estimate(point, default_unit=default_unit))
        return estimates


def parse_budget(definition: object, *, at_points: bool = False, variables: Collection[str] = ()) -> Budget:
    """Read a budget. With `at_points` it may use `nominal`, `reading` and so on, and any `variables`."""
    fields = Fields(definition, known=BUDGET_KEYS)
    known = {*POINT_VARIABLES, *variables} if at_points else set(variables)
    inputs = fields.required("inputs", lambda given: _inputs(given, known))
    names = {each.name for each in inputs}
    equations = fields.required("equation", lambda given: parse_equations(_texts(given), names | known))
    inputs += [Input(name, value=name) for name in equations.inputs if name not in names]
    method = fields.optional("method", choice(METHODS), "gum")
    dominant_factor = mapping(definition).get("k") == DOMINANT
    if dominant_factor:
        fields.refuse("plan", because="with the factor of dominant terms, which more readings would change")
    else:
        fields.one_of("coverage", "k")
    if method != "gum":
        fields.refuse("k", "plan", because=f"to the {method} method")
    return Budget(
        equations=equations,
        inputs=tuple(inputs),
        correlations=fields.optional("correlations", lambda given: _correlations(given, names), ()),
        units=fields.optional("unit", lambda given: _units(given, list(equations.outputs)), {}),
        difference=fields.optional("difference", flag, None),
        method=method,
        coverage=fields.optional("coverage", coverage_probability, DEFAULT_LEVEL),
        k=None if dominant_factor else fields.optional("k", coverage_k, None),
        trials=fields.optional("trials", whole_number(MIN_TRIALS, MAX_TRIALS), DEFAULT_TRIALS),
        seed=fields.optional("seed", whole_number(0, 2**64 - 1), 0),
        requirement=fields.optional("plan", _requirement, None),
        dominant_factor=dominant_factor,
    )


def _inputs(given: object, variables: Collection[str]) -> list[Input]:
    stated = mapping(given)
    if not 1 <= len(stated) <= MAX_INPUTS:
        raise InputError(f"Give from 1 to {MAX_INPUTS} inputs.")
    inputs = []
    for name, statement in stated.items():
        if not isinstance(name, str) or not NAME.fullmatch(name):
            raise InputError(
                f"{quoted(name)} is not a name: use letters, digits and _, and start with a letter."
            )
        with in_field(name):
            inputs.append(read_input(name, statement, variables))
    return inputs


def _texts(given: object) -> list[str]:
    if isinstance(given, Mapping):
        return [f"{name} = {text(equation)}" for name, equation in given.items()]
    return list_of(text)(given) if isinstance(given, list) else [text(given)]


def _correlations(given: object, names: Collection[str]) -> tuple[Correlation, ...]:
    correlations = list_of(read_correlation, most=MAX_INPUTS**2)(given)
    seen = set()
    for index, (first, second, _) in enumerate(correlations):
        for name in (first, second):
            if name not in names:
                raise InputError(f"{quoted(name)} is not an input.", code="unknown_name", field=str(index))
        if frozenset((first, second)) in seen:
            raise InputError(f"The correlation of {first} and {second} is given twice.", field=str(index))
        seen.add(frozenset((first, second)))
    return tuple(correlations)


def _units(given: object, outputs: Sequence[str]) -> dict[str, str]:
    """Read the results' units. A single unit is the last result's, and an object gives them by name."""
    if not isinstance(given, Mapping):
        return {outputs[-1]: read_unit_or_point(given)}
    fields = Fields(given, known=outputs)
    return {name: fields.required(name, read_unit_or_point) for name in outputs if name in fields}


def _requirement(given: object) -> Requirement:
    fields = Fields(given, known=("required", "intrinsic"))
    return Requirement(fields.required("required", positive), fields.optional("intrinsic", not_negative, 0.0))
