"""How much of an instrument a certificate speaks for: what was left out, and which members were withdrawn."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from calibration.models import Capability
from calibration.services.members import is_of, withdrawals_at
from decisions.models import Decision
from decisions.models.decisions import RELEASING
from decisions.services.points.decided import points_of
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import Row
from metrology.numbers import decimal_text
from metrology.point_keys import ByPoint, PointKey, function_key


def extent_facts(decisions: Sequence[Decision]) -> dict[str, Any]:
    """The facts to freeze. The first decision is the certificate's own, and any other its as-found one."""
    decision, check = decisions[0], decisions[0].calibration_check
    instrument, model = check.instrument, check.instrument.model
    own, *others = ([point.key for point in points_of(one, model)] for one in decisions)
    keys = [key for some in (own, *others) for key in some]
    passed = own if decision.action in RELEASING else []
    withdrawals = withdrawals_at([instrument], check.performed_at)[instrument.pk]
    withdrawn = [one for one in withdrawals if not any(is_of(one, key) for key in passed)]
    diagram = decision.diagram.parse(model) if decision.diagram and not check.procedure else Diagram()
    return {
        "left_out": _left_out(diagram, keys + [one.key for one in withdrawn], model.is_material_measure),
        "withdrawn_members": [{"name": one.member, "reason": one.reason} for one in withdrawn],
        "has_capabilities": not keys and Capability.objects.exists(),
    }


def _left_out(diagram: Diagram, keys: Sequence[PointKey], is_measure: bool) -> list[dict[str, Any]]:
    """By function, the ranges and members that no point is on. A function with no point names none."""
    by_function, by_value = defaultdict(list), ByPoint[list[PointKey]]()
    for key in keys:
        by_function[function_key(key.function)].append(key)
        if is_measure:
            by_value.setdefault(key.as_value(), []).append(key)
    found: list[dict[str, Any]] = []
    for name, function in {function_key(one): one for one in diagram.functions}.items():
        on = by_function[name]
        rows = [row for row in diagram.rows_of(function) if not (is_measure and row.low == row.high)]
        ranges = dict.fromkeys(_range(row) for row in rows if not any(_is_on(row, key) for key in on))
        members = [
            one.name
            for one in (diagram.members if is_measure else ())
            if function_key(one.key.function) == name
            and not any(map(one.is_meant_by, by_value.setdefault(one.key.as_value(), [])))
        ]
        if function and not on:
            found.append({"function": function})
        elif ranges or members:
            found.append({"function": function, "ranges": list(ranges), "members": members})
    return found


def _is_on(row: Row, key: PointKey) -> bool:
    is_named = row.range and key.range
    return row.key.same_scale(key) and bool(is_named or row.measuring_range.contains(key.nominal, key.unit))


def _range(row: Row) -> str:
    ends = [row.range] if row.range else dict.fromkeys((row.low, row.high))
    return f"{' to '.join(map(decimal_text, ends))} {row.unit}".strip()
