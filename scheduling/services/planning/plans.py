"""Before any reading: what a standard would give at a model's points, and which standards would do."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils import timezone

from calibration.models import DecisionRule, DeviceModel, Instrument, LabSettings, Procedure
from calibration.services.rules import rule_for
from core.errors import Refusal
from decisions.services.consequences.actions import too_uncertain
from decisions.services.evidence.device import DevicePoint, read_point
from decisions.services.evidence.gathering import lab_scope
from decisions.services.evidence.methods import Reduction
from decisions.services.evidence.points import PreparedPoint, prepare_point
from decisions.services.evidence.standards import Standard
from decisions.services.evidence.steps import steps_for
from decisions.services.lookups import procedures_for
from decisions.services.procedures import any_unit_of, diagram_of
from metrology.capabilities import ScopeLine
from metrology.deciding import PointResult, decide_points
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.suggestions import suggested_points, usual_conditions
from metrology.errors import InputError, in_field
from metrology.findings import Finding
from metrology.numbers import decimal_text, optional_text
from metrology.points import Point
from metrology.ranges import Conditions, describe, parse_conditions
from metrology.stated_points import stated_uncertainty
from metrology.uncertainty.point_plans import plan_readings
from metrology.verdicts import Verdict
from scheduling.services.planning.candidates import likely_standards
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams

MAX_PLANNED_POINTS = 1000
MAX_TRIALS = 5000
"""Points times candidates: it bounds the time that a plan takes."""

_KNOWN_BEFOREHAND = (
    *("lower", "upper", "acceptance_lower", "acceptance_upper", "acceptance_empty", "guard_band"),
    *("uncertainty", "standard_uncertainty", "k", "tur", "tur_standard", "tur_adequate"),
    *("pfa", "pfr", "conditional_pfa", "itp", "budget", "notes"),
)


@dataclass(frozen=True)
class PlannedPoint:
    """One point of a plan. With `reasons`, a check could not decide it."""

    device: DevicePoint
    reasons: Sequence[Finding]
    prepared: PreparedPoint | None = None
    result: PointResult | None = None

    @property
    def adequate(self) -> bool:
        return self.result is not None and self.result.tur_adequate and not self.reasons

    @property
    def usable(self) -> bool:
        """Whether a pass would count, as it does below the least TUR within narrowed acceptance limits."""
        if self.result is None or self.reasons or self.result.acceptance_empty:
            return False
        return not too_uncertain(self.result._replace(verdict=Verdict.PASS))


@dataclass(frozen=True)
class Planner:
    """A model's points, ready to be tried against standards without further queries."""

    instrument: Instrument
    procedure: Procedure | None
    rule: DecisionRule
    conditions: Conditions
    devices: list[DevicePoint]
    scope: list[ScopeLine]
    reduction: Reduction

    def points(self, states: Sequence[InstrumentState]) -> list[PlannedPoint]:
        standards = [Standard(state) for state in states]
        planned = [self._prepared(device, standards) for device in self.devices]
        ready = [one.prepared.point for one in planned if one.prepared]
        results = iter(decide_points(ready, self.rule.as_rule()))
        return [replace(one, result=next(results)) if one.prepared else one for one in planned]

    def reasons(self, state: InstrumentState) -> list[Finding]:
        return [*state.reasons(), *usage_reasons(state.diagram.rows, state.tag, self.conditions)]

    def _prepared(self, device: DevicePoint, standards: Sequence[Standard]) -> PlannedPoint:
        try:
            prepared = prepare_point(device, self.instrument, standards, self.scope, self.reduction)
            point = replace(prepared.point, readings=(prepared.point.nominal,))
            point.validate()
        except InputError as error:
            return PlannedPoint(device, [Finding.of_refusal(error)])
        return PlannedPoint(device, prepared.reasons, replace(prepared, point=point))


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
    planner, now = _planner(model, procedure, rule, conditions or {}), timezone.now()
    named = with_diagrams(Instrument.objects.filter(pk__in=[one.pk for one in standards]).order_by("tag"))
    states = states_at(list(named), now)
    points = planner.points(states)
    reasons = [reason for state in states for reason in planner.reasons(state)]
    alone = [] if planner.reduction.method == Procedure.Method.INDIRECT else planner.devices
    likely, more = likely_standards(alone, most=min(50, max(5, MAX_TRIALS // len(points))))
    candidates = [_candidate(planner, state) for state in states_at(likely, now)]
    candidates.sort(
        key=lambda one: (
            not one["adequate"],
            not one["usable"],
            -one["points_adequate"],
            -(one["least_tur"] or 0),
        )
    )
    return {
        "model": model.name,
        "procedure": planner.procedure and planner.procedure.name,
        "rule": planner.rule.name,
        "conditions": {name: describe(value) for name, value in planner.conditions.items()},
        "standards": [state.tag for state in states],
        "adequate": not reasons and all(point.adequate for point in points),
        "reasons": [reason.to_mapping() for reason in reasons],
        "points": [_point_mapping(point, required, intrinsic) for point in points],
        "candidates": candidates,
        "more_candidates": more,
    }


def _planner(
    model: DeviceModel, procedure: Procedure | None, rule: DecisionRule | None, stated: Mapping[str, str]
) -> Planner:
    procedure = procedure or procedures_for(model).order_by("-pk").first()
    if procedure and not procedure.serves(model):
        raise Refusal(f"{procedure} is not for a {model}.", field="procedure")
    instrument, diagram = any_unit_of(model), diagram_of(model)
    entries = steps_for(procedure, instrument) if procedure else suggested_points(diagram)
    if not 0 < len(entries) <= MAX_PLANNED_POINTS:
        message = f"A plan needs a diagram or a procedure, with at most {MAX_PLANNED_POINTS} points."
        raise Refusal(message, field="model")
    conditions = usual_conditions(diagram) | parse_conditions(procedure.conditions if procedure else {})
    with in_field("conditions"):
        conditions |= parse_conditions(stated)
    devices = []
    for index, entry in enumerate(entries):
        with in_field("points", index):
            # The question is what each standard would give, whichever the procedure names.
            unbound = {key: value for key, value in entry.items() if key != "standard"}
            devices.append(read_point(unbound, instrument, diagram, conditions))
    rule = rule_for(instrument, rule, LabSettings.current())
    return Planner(instrument, procedure, rule, conditions, devices, lab_scope(), Reduction(procedure))


def _candidate(planner: Planner, state: InstrumentState) -> dict[str, Any]:
    points, reasons = planner.points([state]), planner.reasons(state)
    served = [one for one in points if one.prepared and one.prepared.contribution]
    results = [one.result for one in served if one.result]
    turs = (getattr(result, planner.rule.tur_definition) for result in results)
    adequate = sum(one.adequate for one in served)
    return {
        "instrument": state.tag,
        "id": state.instrument.pk,
        "model": state.instrument.model.name,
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
    return {
        "function": device.function,
        "range": optional_text(device.size("range")),
        "unit": device.unit,
        "nominal": decimal_text(device.nominal),
        "conditions": device.entry.get("conditions", {}),
        "standard": prepared and prepared.contribution and prepared.contribution.state.tag,
        "adequate": planned.adequate,
        "usable": planned.usable,
        "reasons": [reason.to_mapping() for reason in planned.reasons],
        **{name: getattr(result, name) if result else None for name in _KNOWN_BEFOREHAND},
        "plan": _requirement(device, prepared.point, required, intrinsic) if prepared and required else None,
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
