"""A procedure's budget, as the lines that it adds to each test point's own."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, mapping
from metrology.coverage import effective_degrees_of_freedom
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.point_keys import same_function
from metrology.points import Contribution
from metrology.uncertainty.budget import Budget, parse_budget
from metrology.uncertainty.inputs import POINT_UNIT, BudgetPoint, Input
from metrology.uncertainty.results import Output

POINT_BUDGET_KEYS = ("equation", "inputs", "correlations")
ERROR = "error"
"""An equation with this name gives the error. Any other gives the reading."""

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class PointLines:
    lines: tuple[Contribution, ...]
    sensitivities: Mapping[str, float]
    warnings: tuple[str, ...]
    counts_repeatability: bool
    counts_resolution: bool


@dataclass(frozen=True)
class PointBudget:
    budget: Budget
    adds_to: str
    """`nominal` if the equation gives the error, `reading` if it gives a correction, else empty."""

    def value(self, point: BudgetPoint) -> Fraction:
        """What the equation makes of the point's mean reading and its other variables."""
        result = Fraction(decimal_text(self.budget.value(point)))
        return result + point.variable(self.adds_to).value if self.adds_to else result

    def lines(self, point: BudgetPoint) -> PointLines:
        """The budget's lines at a point.

        The scatter of several readings is the point's own line, and displaces the budget's.
        """
        result = self.budget.evaluate(point)
        output = result.output
        repeatability = {each.name for each in self.budget.inputs if _is_repeatability(each)}
        displaced = repeatability if len(point.readings) > 1 else set()
        return PointLines(
            lines=_contributions(output, displaced),
            sensitivities={line.name: line.sensitivity or 0.0 for line in output.lines},
            warnings=result.warnings,
            counts_repeatability=bool(repeatability),
            counts_resolution=any(map(_is_resolution, self.budget.inputs)),
        )


def parse_point_budget(
    definition: object,
    *,
    function: str = "",
    conditions: Collection[str] = (),
    quantities: Mapping[str, str] | None = None,
) -> PointBudget | None:
    """The budget of one function's points, if any. `quantities` are the units of what is read, by name.

    >>> budget = parse_point_budget({"inputs": {"leads": {"value": "-0.05 Ω", "u": "0.01 Ω"}}})
    >>> point = BudgetPoint(Fraction(100), "Ω", [Fraction("100.07")])
    >>> float(budget.value(point)), budget.lines(point).lines[0].u
    (100.02, 0.01)
    """
    fields, quantities = Fields(definition, known=POINT_BUDGET_KEYS), quantities or {}
    stated = dict(mapping(definition))
    equation = stated.get("equation")
    with in_field("inputs"):
        inputs = _inputs(stated.get("inputs") or {}, function, summed=not equation)
    if twice := sorted(inputs.keys() & quantities.keys()):
        raise InputError(f"{twice[0]} is a quantity that is read, so it is no input.", field="inputs")
    if not equation and not inputs:
        return None
    if not equation:
        takes_reading = any(_takes_reading(statement) for statement in inputs.values())
        equation = " + ".join(inputs if takes_reading else ["reading", *inputs])
    inputs |= {name: {"value": name, "unit": unit} for name, unit in quantities.items()}
    left_out = [name for name in stated.get("inputs") or {} if name not in inputs]
    correlations = [
        pair
        for pair in fields.optional("correlations", _pairs, [])
        if pair[0] not in left_out and pair[1] not in left_out
    ]
    request = {"equation": equation, "inputs": inputs or {"reading": "reading"}, "correlations": correlations}
    return _with_meaning(request, conditions, quantities)


def _with_meaning(request: dict[str, Any], conditions: Collection[str], read: Collection[str]) -> PointBudget:
    variables = [*conditions, *read]
    budget = parse_budget(request, at_points=True, variables=variables)
    used = [each for each in budget.inputs if each.name in budget.equations.inputs]
    if unused := [each.name for each in budget.inputs if each not in used and each.name != "reading"]:
        raise InputError(f"The equation does not use {unused[0]}.", field="equation")
    if list(budget.equations.outputs)[-1] == ERROR:
        adds_to = "nominal"
    elif read or any(each.value == "reading" for each in used):
        return PointBudget(budget, "")
    else:
        adds_to = "reading"
    difference = parse_budget(request | {"difference": True}, at_points=True, variables=variables)
    return PointBudget(difference, adds_to)


def _inputs(given: object, function: str, *, summed: bool) -> dict[str, Any]:
    inputs = {}
    for name, statement in mapping(given).items():
        if not isinstance(statement, Mapping):
            statement = {"value": statement}
        statement = dict(statement)
        only_for = str(statement.pop("function", ""))
        if only_for and not summed:
            message = "With an equation, every input holds for every point."
            raise InputError(message, field=f"{name}.function")
        if statement.get("readings") == "readings":
            del statement["readings"]
            statement["value"] = "reading"
        if summed and not _takes_reading(statement):
            statement = {"unit": POINT_UNIT, "difference": True, **statement}
        if not only_for or same_function(only_for, function):
            inputs[name] = statement
    return inputs


def _pairs(given: object) -> list[Any]:
    if not isinstance(given, list) or not all(isinstance(pair, list) and len(pair) == 3 for pair in given):
        raise InputError('Correlations are a list such as [["a", "b", 0.5]].')
    return given


def _takes_reading(statement: Mapping[str, Any]) -> bool:
    return bool(statement.get("value") == "reading")


def _is_repeatability(stated: Input) -> bool:
    pooled = stated.value == "reading" and stated.width_key == "pooled_sd"
    return pooled or stated.name.lower() == "repeatability"


def _is_resolution(stated: Input) -> bool:
    if stated.value == "reading" and stated.width_key == "resolution":
        return True
    return stated.name.lower() == "resolution" and bool(stated.width_key)


def _contributions(output: Output, displaced: Collection[str]) -> tuple[Contribution, ...]:
    """An output's lines as contributions to a point.

    A point's lines add in quadrature, so correlated inputs become one line.
    """
    lines = [
        Contribution(line.name, line.contribution, line.estimate.dof, line.estimate.shape.name)
        for line in output.lines
        if line.contribution and line.name not in displaced
    ]
    if abs(output.correlation_share) > _NEGLIGIBLE:
        variance = sum(line.u**2 for line in lines) + output.correlation_share * output.u**2
        dof = min(output.dof, effective_degrees_of_freedom((line.u, line.dof) for line in lines))
        lines = [Contribution("Procedure (correlated inputs)", math.sqrt(max(variance, 0.0)), dof)]
    elif not output.u:
        lines = []  # Fully correlated inputs may cancel.
    if output.first_order_valid is False and (output.second_order_u or 0) > output.u:
        higher = math.sqrt((output.second_order_u or 0) ** 2 - output.u**2)
        lines.append(Contribution("Second-order terms", higher))
    return tuple(lines)
