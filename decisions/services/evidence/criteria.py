"""A check's criteria, its own and its procedure's, and the budget inputs that take one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from decisions.models import Check
from metrology.calculators.fields import choice
from metrology.criteria import Criterion, CriterionResult, Sample, evaluate, limits_of, parse_criteria
from metrology.errors import InputError, in_field
from metrology.risk.cases import is_wider

WIDTHS = ("u", "half_width", "full_width")
"""What a criterion's value can be to a budget."""


@dataclass
class Criteria:
    results: list[CriterionResult] = field(default_factory=list)
    left_out: list[Criterion] = field(default_factory=list)
    """The procedure's, where the check lacks the points or readings."""
    relaxed: list[Criterion] = field(default_factory=list)
    """The procedure's, where the check's own of that label asks less."""


def criteria_of(check: Check, samples: Sequence[Sample], steps: Sequence[int | None]) -> Criteria:
    """Judge the criteria on the check's points, whose `steps` are given. One still without readings waits."""
    with in_field("criteria"):
        own = {one.label.casefold(): (index, one) for index, one in enumerate(parse_criteria(check.criteria))}
    found = Criteria()
    for planned in parse_criteria(check.procedure.criteria) if check.procedure else ():
        on_points = _on_points(planned, steps, len(check.procedure.points) if check.procedure else 0)
        if stated := own.get(planned.label.casefold()):
            with in_field("criteria", stated[0]):
                if on_points is None or _asks_less(stated[1], on_points, samples):
                    found.relaxed.append(planned)
            continue
        try:
            result = on_points and _result(on_points, samples)
        except InputError:
            result = None
        if result:
            found.results.append(result)
        else:
            found.left_out.append(planned)
    for index, criterion in own.values():
        with in_field("criteria", index):
            found.results += filter(None, [_result(criterion, samples)])
    return found


def budget_criteria(budget: Mapping[str, Any]) -> dict[str, str]:
    """By the name of each input that takes a criterion, that criterion's label."""
    inputs = budget.get("inputs")
    statements = inputs.items() if isinstance(inputs, Mapping) else ()
    return {
        name: str(one["criterion"])
        for name, one in statements
        if isinstance(one, Mapping) and "criterion" in one
    }


def with_criteria(budget: Mapping[str, Any], results: Sequence[CriterionResult]) -> Mapping[str, Any]:
    """The budget, with each criterion's value put in. Until a criterion has one, it adds nothing."""
    if not (labels := budget_criteria(budget)):
        return budget
    known = {one.label.casefold(): one for one in results}
    inputs = dict(budget["inputs"])
    for name, label in labels.items():
        with in_field("inputs", name):
            inputs[name] = _as_input(inputs[name], known.get(label.casefold()))
    return {**budget, "inputs": inputs}


def _as_input(statement: Mapping[str, Any], result: CriterionResult | None) -> dict[str, Any]:
    """The input as the budget takes it. By default a deviation gives u, and any other a full width."""
    kept = {key: value for key, value in statement.items() if key not in ("criterion", "gives")}
    with in_field("gives"):
        gives = choice(WIDTHS)(statement.get("gives", "u" if result and result.dof else "full_width"))
    if result is None or not float(result.value or 0):
        return {**kept, "u": "0"}
    size = abs(float(result.value or 0)) / (2 if gives == "full_width" else 1)
    freedom = {"dof": result.dof} if result.dof and gives == "u" else {}
    return {**freedom, **kept, "u" if gives == "u" else "half_width": f"{size!r} {result.unit}".strip()}


def _result(criterion: Criterion, samples: Sequence[Sample]) -> CriterionResult | None:
    limits_of(criterion, [sample.key for sample in samples])
    own = [samples[number - 1].point for number in criterion.points or range(1, len(samples) + 1)]
    return evaluate(criterion, samples) if all(point.readings or point.overload for point in own) else None


def _on_points(planned: Criterion, steps: Sequence[int | None], count: int) -> Criterion | None:
    """A procedure's criterion with its steps counted as the check's points. None if one is missing."""
    numbers = [
        [number for number, step in enumerate(steps, start=1) if step == wanted]
        for wanted in planned.points or range(1, count + 1)
    ]
    return replace(planned, points=tuple(one for found in numbers for one in found)) if all(numbers) else None


def _asks_less(stated: Criterion, planned: Criterion, samples: Sequence[Sample]) -> bool:
    keys = [sample.key for sample in samples]
    if (stated.statistic, stated.points or tuple(range(1, len(keys) + 1))) != (
        planned.statistic,
        planned.points,
    ):
        return True
    return is_wider(limits_of(stated, keys)[:2], limits_of(planned, keys)[:2])
