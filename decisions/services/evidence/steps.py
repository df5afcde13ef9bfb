"""Filling a check's points from the steps of its procedure."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from calibration.models import Procedure
from metrology.calculators.fields import mapping, whole_number
from metrology.diagrams.choice import Finding
from metrology.diagrams.diagram import function_key
from metrology.entries import value_in
from metrology.errors import InputError, in_field

Entry = dict[str, Any]

# What a point states of one of these replaces all that its step says of it.
_GROUPS = (("tolerance", "lower", "upper"), ("uncertainty", "k", "dof", "level", "distribution"))


def blank_points(procedure: Procedure) -> list[Entry]:
    """The procedure's points, numbered and waiting for their readings."""
    return [{**point, "step": step, "readings": []} for step, point in enumerate(procedure.points, 1)]


def with_steps(points: object, procedure: Procedure) -> list[Entry]:
    """Each point with what its step says and it does not. Doing this twice changes nothing."""
    if not isinstance(points, list):
        raise InputError("Expected a list.", field="points")
    steps, filled = blank_points(procedure), []
    taken: set[int] = set()
    for index, given in enumerate(points):
        with in_field("points", index):
            typed = {key: value for key, value in mapping(given).items() if value not in (None, "")}
            in_place = steps[index] if len(points) == len(steps) else None
            step = _step_of(typed, steps, in_place, taken)
            filled.append(_merged(step, typed) if step else {"readings": [], **typed})
        if step:
            taken.add(step["step"])
    return filled


def step_warnings(points: Sequence[Mapping[str, Any]], procedure: Procedure) -> list[Finding]:
    """How a check departs from its procedure."""
    done = {point.get("step") for point in points}
    missing = [str(step) for step in range(1, len(procedure.points) + 1) if step not in done]
    short = [
        str(point.get("step", "?"))
        for point in points
        if 0 < len(point.get("readings") or ()) < int(point.get("repeats") or 0)
    ]
    findings = (
        ("steps_left_out", f"These steps of {procedure} were left out", missing),
        ("too_few_readings", f"These steps have fewer readings than {procedure} asks for", short),
    )
    return [Finding(code, f"{text}: {', '.join(steps[:50])}.") for code, text, steps in findings if steps]


def _step_of(typed: Entry, steps: list[Entry], in_place: Entry | None, taken: set[int]) -> Entry | None:
    """By its number, else by its nominal, else by its place in a whole list. None for an added point."""
    if "step" in typed:
        with in_field("step"):
            return steps[whole_number(1, len(steps))(typed["step"]) - 1]
    if in_place and _is_alike(typed, in_place) and _distance(typed, in_place) == 0:
        return in_place
    alike = [step for step in steps if _is_alike(typed, step)]
    if "nominal" in typed and (equal := [step for step in alike if _distance(typed, step) == 0]):
        return next((step for step in equal if step["step"] not in taken), equal[0])
    if in_place is None and "nominal" in typed:
        return None
    if in_place is None:
        message = f"The procedure has {len(steps)} points. Send them all in order, or number each."
        raise InputError(message, code="required", field="step")
    own = _distance(typed, in_place)
    others = [distance for step in alike if (distance := _distance(typed, step)) is not None]
    if in_place not in alike or (own is not None and own > min(others)):
        raise InputError(f"This point is not like step {in_place['step']}. Number it.", field="step")
    return in_place


def _is_alike(typed: Entry, step: Entry) -> bool:
    names = [name for name in ("function", "direction", "range", "label") if name in typed and name in step]
    conditions = step.get("conditions", {})
    stated = mapping(typed.get("conditions", {}))
    pairs = [(typed[name], step[name]) for name in names]
    pairs += [(stated[name], conditions[name]) for name in stated.keys() & conditions.keys()]
    return all(function_key(str(one)) == function_key(str(other)) for one, other in pairs)


def _distance(typed: Entry, step: Entry) -> Fraction | None:
    """Between the two nominals. None if the point's is of another kind, as a standard's reading may be."""
    if "nominal" not in typed:
        return Fraction(0)
    with suppress(InputError):
        unit = str(typed.get("unit", step["unit"]))
        return abs(value_in(typed["nominal"], unit) - value_in(_with_unit(step), unit))
    return None


def _with_unit(step: Entry) -> str:
    return f"{step['nominal']} {step['unit']}"


def _merged(step: Entry, typed: Entry) -> Entry:
    if typed.get("unit", step["unit"]) != step["unit"]:
        message = f"Step {step['step']} is in {step['unit']}. Write another unit after each value."
        raise InputError(message, field="unit")
    replaced = {name for group in _GROUPS if typed.keys() & set(group) for name in group}
    merged = {key: value for key, value in step.items() if key not in replaced} | typed
    if "conditions" in step:
        merged["conditions"] = {**step["conditions"], **mapping(typed.get("conditions", {}))}
    return merged | {"step": step["step"]}
