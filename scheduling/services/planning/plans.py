"""Before any reading: what a standard would give at a model's points, and which standards would do."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.utils import timezone

from calibration.models import DecisionRule, DeviceModel, Instrument, Procedure
from decisions.services.evidence.criteria import budget_criteria
from decisions.services.evidence.device import DevicePoint
from metrology.numbers import decimal_text, optional_text
from metrology.points import Point
from metrology.ranges import describe
from metrology.stated_points import stated_uncertainty
from metrology.uncertainty.point_plans import plan_readings
from scheduling.services.planning.candidates import likely_readers, likely_standards
from scheduling.services.planning.planners import PlannedPoint, Planner, planner_for
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams

MAX_TRIALS = 5000
"""Points times candidates: it bounds the time that a plan takes."""

_KNOWN_BEFOREHAND = (
    *("lower", "upper", "acceptance_lower", "acceptance_upper", "acceptance_empty", "guard_band"),
    *("uncertainty", "standard_uncertainty", "k", "tur", "tur_standard", "tur_adequate"),
    *("pfa", "pfr", "conditional_pfa", "itp", "budget", "notes"),
)


def plan_checks(
    *,
    model: DeviceModel,
    standards: Sequence[Instrument] = (),
    procedure: Procedure | None = None,
    rule: DecisionRule | None = None,
    conditions: Mapping[str, str] | None = None,
    required: str = "",
    intrinsic: str = "",
) -> dict[str, Any]:
    """Work out the TURs, acceptance limits and risks of a check before it is made.

    `required` and `intrinsic` are expanded uncertainties, as a value or a formula such as `20 ppm`.
    """
    planner, now = planner_for(model, procedure, rule, conditions or {}), timezone.now()
    procedure = planner.procedure
    named = with_diagrams(Instrument.objects.filter(pk__in=[one.pk for one in standards]).order_by("tag"))
    states = states_at(list(named), now)
    points = planner.points(states)
    reasons = [reason for state in states for reason in planner.reasons(state)]
    candidates, more = _candidates(planner, states, now)
    return {
        "model": model.name,
        "procedure": procedure and procedure.name,
        "rule": planner.rule.name,
        "conditions": {name: describe(value) for name, value in planner.conditions.items()},
        "standards": [state.tag for state in states],
        "adequate": not reasons and all(point.adequate for point in points),
        "reasons": [reason.to_mapping() for reason in reasons],
        "warnings": [one.to_mapping() for state in states for one in state.limitations()],
        "needs_output_standard": planner.has_output,
        "inspections": [one["label"] for one in procedure.inspections] if procedure else [],
        "uncounted_inputs": list(budget_criteria(procedure.budget)) if procedure else [],
        "points": [_point_mapping(point, required, intrinsic) for point in points],
        "candidates": candidates,
        "more_candidates": more,
    }


def _candidates(
    planner: Planner, named: Sequence[InstrumentState], now: datetime
) -> tuple[list[dict[str, Any]], bool]:
    """The lab's standards that serve some point, best first, and whether others were left out."""
    devices = planner.demands
    if not devices or planner.reduction.method == Procedure.Method.INDIRECT:
        return [], False
    has_output = planner.has_output
    # A transducer has two lists, and each candidate is tried alone and with a partner.
    most = min(50, max(5, MAX_TRIALS // len(devices) // (4 if has_output else 1)))
    likely, more = likely_standards(devices, most=most)
    sources = states_at(likely, now)
    if has_output:
        likely, more_readers = likely_readers(devices, most=most)
        found, more = _pairs(planner, sources, states_at(likely, now), named), more or more_readers
    else:
        found = [_candidate(planner, state) for state in sources]
    return sorted(found, key=_order), more


def _pairs(
    planner: Planner,
    sources: Sequence[InstrumentState],
    readers: Sequence[InstrumentState],
    named: Sequence[InstrumentState],
) -> list[dict[str, Any]]:
    """Each of a transducer's candidates with a partner in the other role: the one named, else the best."""
    source = _partner(planner, sources, named, "input")
    reader = _partner(planner, readers, named, "output", source)
    return [
        *(_with_partner(planner, state, "input", reader) for state in sources),
        *(_with_partner(planner, state, "output", source) for state in readers),
    ]


def _partner(
    planner: Planner,
    likely: Sequence[InstrumentState],
    named: Sequence[InstrumentState],
    role: str,
    other: InstrumentState | None = None,
) -> InstrumentState | None:
    """The standard that serves most points in a role, with the least uncertainty. A named one goes first."""
    ranked = []
    for state in [*named, *likely]:
        points = planner.points([state, other] if other and other.tag != state.tag else [state])
        sizes = [u for one in points if (u := one.uncertainty_from(state, role)) is not None]
        if sizes:
            is_named = any(state is one for one in named)
            ranked.append(((not is_named, bool(planner.reasons(state)), -len(sizes), max(sizes)), state))
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _with_partner(
    planner: Planner, state: InstrumentState, role: str, partner: InstrumentState | None
) -> dict[str, Any]:
    """One that can fill both roles is tried alone too, and the better answer counts."""
    tried = [_candidate(planner, state, role)]
    if partner and partner.tag != state.tag:
        tried.append(_candidate(planner, state, role, partner))
    return min(tried, key=_order)


def _order(candidate: Mapping[str, Any]) -> tuple[Any, ...]:
    adequacy = (not candidate["adequate"], not candidate["usable"], -candidate["points_adequate"])
    return candidate["role"], *adequacy, -(candidate["least_tur"] or 0)


def _candidate(
    planner: Planner, state: InstrumentState, role: str = "input", partner: InstrumentState | None = None
) -> dict[str, Any]:
    states = [state, partner] if partner else [state]
    points, reasons = planner.points(states), [reason for one in states for reason in planner.reasons(one)]
    served = [one for one in points if one.is_served_by(state, role)]
    results = [one.result for one in served if one.result]
    turs = (getattr(result, planner.rule.tur_definition) for result in results)
    adequate = sum(one.adequate for one in served)
    return {
        "instrument": state.tag,
        "id": state.instrument.pk,
        "model": state.instrument.model.name,
        "role": role,
        "partner": partner and partner.tag,
        "warnings": [one.to_mapping() for one in state.limitations()],
        "adequate": not reasons and adequate == len(points),
        "usable": not reasons and sum(one.usable for one in served) == len(points),
        "points_covered": len(served),
        "points_adequate": adequate,
        "least_tur": min((tur for tur in turs if tur is not None), default=None),
        "worst_pfa": max((result.pfa for result in results if result.pfa is not None), default=None),
        "reasons": [reason.to_mapping() for reason in reasons],
    }


def _point_mapping(planned: PlannedPoint, required: str, intrinsic: str) -> dict[str, Any]:
    device, prepared, result = planned.device, planned.prepared, planned.result
    applied, reader = planned.contribution, planned.output_contribution
    stack = applied.members if applied else None
    return {
        "function": device.function,
        "range": optional_text(device.size("range")),
        "unit": device.unit,
        "nominal": decimal_text(device.nominal),
        "conditions": device.entry.get("conditions", {}),
        "member": device.key.member,
        "direction": device.key.direction,
        "standard": applied and applied.state.tag,
        "members": None
        if stack is None
        else [{"standard": use.contribution.state.tag, "member": use.member.name} for use in stack],
        "output_standard": reader and reader.state.tag,
        "adequate": planned.adequate,
        "usable": planned.usable,
        "reasons": [reason.to_mapping() for reason in planned.reasons],
        **{name: getattr(result, name) if result else None for name in _KNOWN_BEFOREHAND},
        "plan": _requirement(device, prepared.point, required, intrinsic)
        if prepared and result and required
        else None,
    }


def _requirement(device: DevicePoint, point: Point, required: str, intrinsic: str) -> dict[str, Any]:
    sizes = {"range": device.size("range"), "span": device.span, "resolution": point.resolution}
    entry = {**sizes, "nominal": device.nominal, "required": required, "intrinsic": intrinsic}
    wanted, least = (
        stated_uncertainty(entry, unit=device.unit, key=key) for key in ("required", "intrinsic")
    )
    needed = float(wanted.expanded) if wanted else math.inf
    return plan_readings(
        point, required=needed, intrinsic=float(least.expanded) if least else 0.0
    ).to_mapping()
