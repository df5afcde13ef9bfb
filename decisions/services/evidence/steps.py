"""Filling a check's points from the steps of its procedure."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from calibration.models import Instrument, Procedure
from calibration.services.current_diagrams import current_diagram
from metrology.calculators.fields import mapping, whole_number
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.locating import function_and_unit
from metrology.entries import read_size, value_in
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, parse_number
from metrology.point_keys import Setting, function_key
from metrology.ranges import parse_conditions
from metrology.units import converted, fits

Entry = dict[str, Any]

_RELATIVE = re.compile(r"\s*(?P<share>[-+]?[\d.,]+) ?% ?(?:of )?(?P<of>span|range|rng)\s*", re.IGNORECASE)
# What a point states of one of these replaces all that its step says of it.
_GROUPS = (("tolerance", "lower", "upper"), ("uncertainty", "k", "dof", "level", "distribution"))


def steps_for(procedure: Procedure, instrument: Instrument) -> list[Entry]:
    """The procedure's points for an instrument, with each nominal such as `25 % span` worked out."""
    if not any(map(is_relative, procedure.points)):
        return list(procedure.points)
    diagram, steps = current_diagram(instrument), []
    for index, step in enumerate(procedure.points):
        with in_field("points", index):
            steps.append(_absolute(step, diagram, instrument.tag) if is_relative(step) else step)
    return steps


def is_relative(step: object) -> bool:
    return isinstance(step, Mapping) and _RELATIVE.fullmatch(str(step.get("nominal", ""))) is not None


def blank_points(procedure: Procedure, instrument: Instrument) -> list[Entry]:
    """The procedure's points, numbered and waiting for their readings."""
    steps = steps_for(procedure, instrument)
    return [{**point, "step": step, "readings": []} for step, point in enumerate(steps, 1)]


def _absolute(step: Entry, diagram: Diagram, tag: str) -> Entry:
    """The step with its nominal as a value. A span is that of all the function's rows on the step's range."""
    if not diagram.rows:
        raise InputError(f"{tag} has no diagram, so it has no span.", field="nominal")
    function, unit = function_and_unit(
        diagram, tag, function=step.get("function", ""), unit=step.get("unit", "")
    )
    on = read_size(step, "range", unit)
    rows = [
        row
        for row in diagram.rows_of(function)
        if fits(row.unit, unit) and on in (None, row.key.range_in(unit))
    ]
    if not rows:
        raise InputError(f"{tag} has no range {step['range']}.", field="range")
    ends = [converted(end, row.unit, unit) for row in rows for end in (row.low, row.high)]
    found = _RELATIVE.fullmatch(str(step["nominal"]))
    assert found is not None
    share = parse_number(found["share"]) / 100
    if found["of"].lower() == "span":
        nominal = min(ends) + share * (max(ends) - min(ends))
    else:
        nominal = share * max(row.key.range_in(unit) or max(ends) for row in rows)
    return {
        **step,
        **({"function": function} if function else {}),
        "unit": unit,
        "nominal": decimal_text(nominal),
    }


def with_steps(points: object, procedure: Procedure, instrument: Instrument) -> list[Entry]:
    """Each point with what its step says and it does not. Doing this twice changes nothing."""
    if not isinstance(points, list):
        raise InputError("Expected a list.", field="points")
    steps, filled = blank_points(procedure, instrument), []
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


def _step_of(typed: Entry, steps: list[Entry], in_place: Entry | None, taken: set[int]) -> Entry | None:
    """The procedure's step for a typed point. None for an added point.

    It is found by its number, else by its nominal, else by its place in a whole list.
    """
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
    """Whether the point agrees with the step in every part of its identity that both state."""
    names = [name for name in ("function", "direction", "label", "member") if name in typed and name in step]
    if any(function_key(str(typed[name])) != function_key(str(step[name])) for name in names):
        return False
    if "range" in typed and "range" in step:
        try:
            if read_size(typed, "range", step["unit"]) != read_size(step, "range", step["unit"]):
                return False
        except InputError:
            return False  # The range is of another function's quantity.
    with in_field("conditions"):
        stated, planned = (parse_conditions(one.get("conditions", {})) for one in (typed, step))
    shared = stated.keys() & planned.keys()
    own, other = (Setting({name: one[name] for name in shared}) for one in (stated, planned))
    return own == other


def _distance(typed: Entry, step: Entry) -> Fraction | None:
    """The distance between the nominals of a point and a step.

    None if the point's is of another kind, as a standard's reading may be.
    """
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
