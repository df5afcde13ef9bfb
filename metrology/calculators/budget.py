"""An uncertainty budget from a measurement equation."""

from collections.abc import Mapping
from typing import Any

from metrology.calculators.fields import (
    Fields,
    choice,
    exact,
    known_unit,
    list_of,
    mapping_of,
    positive,
)
from metrology.numbers import decimal_text
from metrology.rounding import ROUNDINGS
from metrology.uncertainty import BudgetPoint, Output, parse_budget
from metrology.uncertainty.budget import BUDGET_KEYS, DOMINANT, Budget
from metrology.uncertainty.dominance import Dominance, dominance_in
from metrology.units import parse_quantity


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=(*BUDGET_KEYS, "rounding", "conventional_value", "point"))
    point = fields.optional("point", _point, None)
    rounding = fields.optional("rounding", choice(ROUNDINGS), "up")
    conventional_value = fields.optional("conventional_value", positive, None)
    budget = parse_budget(
        {key: request[key] for key in BUDGET_KEYS if key in request},
        at_points=point is not None,
        variables=point.variables if point else (),
    )
    result = budget.evaluate(point)
    outputs = {output.name: output.to_mapping(rounding) for output in result.outputs}
    if budget.method == "worst_case":
        for output in result.outputs:
            outputs[output.name] |= _half_widths(
                output, conventional_value if output is result.output else None
            )
    else:
        fields.refuse("conventional_value", because="unless the method is worst_case")
    answer = {"method": result.method, **outputs[result.output.name], "warnings": list(result.warnings)}
    if budget.method == "gum":
        found = dominance_in(result.output, budget.coverage)
        answer["dominant"] = found.to_mapping(result.output.u) if found else None
        answer["warnings"] = [*result.warnings, *_about_dominance(budget, found)]
    if budget.method == "monte_carlo":
        answer |= {"trials": budget.trials, "seed": budget.seed}
    if len(outputs) > 1:
        correlation = [list(row) for row in result.correlation]
        answer |= {"outputs": outputs, "covariance": result.covariance, "correlation": correlation}
    return answer


def _about_dominance(budget: Budget, found: Dominance | None) -> list[str]:
    if budget.dominant_factor:
        return [] if found else ["No rectangular terms dominate, so k is the usual one."]
    return [f'{found.message} To use it, set "k": "{DOMINANT}".'] if found and budget.k is None else []


def _half_widths(output: Output, conventional_value: float | None) -> dict[str, Any]:
    return {
        "half_width": decimal_text(output.expanded),
        "relative": output.relative(output.expanded),
        "reduced": output.expanded / conventional_value if conventional_value else None,
    }


def _point(given: object) -> BudgetPoint:
    fields = Fields(given, known=("nominal", "unit", "readings", "range", "span", "resolution", "variables"))
    return BudgetPoint(
        nominal=fields.required("nominal", exact),
        unit=fields.optional("unit", known_unit, ""),
        readings=fields.optional("readings", list_of(exact), ()),
        range=fields.optional("range", exact, None),
        span=fields.optional("span", exact, None),
        resolution=fields.optional("resolution", exact, None),
        variables=fields.optional("variables", mapping_of(parse_quantity), {}),
    )
