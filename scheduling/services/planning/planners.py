"""A model's points, made ready to be tried against standards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from calibration.models import DecisionRule, DeviceModel, Instrument, LabSettings, Procedure
from calibration.services.rules import rule_for
from core.errors import Refusal
from decisions.services.consequences.actions import too_uncertain
from decisions.services.evidence.device import DevicePoint, read_point
from decisions.services.evidence.gathering import lab_scope
from decisions.services.evidence.methods import Reduction
from decisions.services.evidence.points import PreparedPoint, prepare_point
from decisions.services.evidence.standards import Standard, StandardContribution
from decisions.services.evidence.steps import steps_for
from decisions.services.lookups import procedures_for
from decisions.services.procedures import any_unit_of, diagram_of
from metrology.capabilities import ScopeLine
from metrology.deciding import PointResult, decide_points
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.suggestions import suggested_points, usual_conditions
from metrology.errors import InputError, in_field
from metrology.findings import Finding, finding
from metrology.ranges import Conditions, parse_conditions
from metrology.verdicts import Verdict
from traceability.services.instrument_states import InstrumentState

MAX_PLANNED_POINTS = 1000


@dataclass(frozen=True)
class PlannedPoint:
    """One point of a plan. With `reasons`, a check could not decide it."""

    device: DevicePoint
    reasons: Sequence[Finding]
    prepared: PreparedPoint | None = None
    result: PointResult | None = None

    @property
    def contribution(self) -> StandardContribution | None:
        return self.prepared.contribution if self.prepared else None

    @property
    def output_contribution(self) -> StandardContribution | None:
        return self.prepared.output.contribution if self.prepared and self.prepared.output else None

    def is_served_by(self, state: InstrumentState, role: str) -> bool:
        """Whether the standard serves in that role, or reads a quantity, as a pipette's balance does."""
        quantities = self.prepared.context.get("quantities", ()) if self.prepared else ()
        readers = {one["standard"]["tag"] for one in quantities if one["standard"]}
        return state.tag in readers or self.uncertainty_from(state, role) is not None

    def uncertainty_from(self, state: InstrumentState, role: str) -> float | None:
        """What a standard contributes on the `input` or the `output`. None if it does not serve there."""
        served = self.output_contribution if role == "output" else self.contribution
        return served.u if served and served.state is state else None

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

    @property
    def has_output(self) -> bool:
        """Whether some point is a transducer's, whose output a second standard must read."""
        is_read = self.reduction.method not in (Procedure.Method.INDIRECT, Procedure.Method.OPPOSITION)
        return is_read and any(one.output for one in self.devices)

    @property
    def demands(self) -> list[DevicePoint]:
        """The points as a standard meets them. A microlitre of water weighs about a milligram."""
        if self.reduction.method != Procedure.Method.PIPETTE:
            return self.devices
        return [
            DevicePoint({}, "", "mg", one.key.nominal_in("µL"), (), one.conditions, None, None)
            for one in self.devices
        ]

    def points(self, states: Sequence[InstrumentState]) -> list[PlannedPoint]:
        standards = [Standard(state) for state in states]
        planned = [self._prepared(device, standards) for device in self.devices]
        ready = [
            one.prepared.point for one in planned if one.prepared and not one.prepared.lacks_output_standard
        ]
        results = iter(decide_points(ready, self.rule.as_rule()))
        return [
            replace(one, result=next(results))
            if one.prepared and not one.prepared.lacks_output_standard
            else one
            for one in planned
        ]

    def reasons(self, state: InstrumentState) -> list[Finding]:
        return [*state.reasons(), *usage_reasons(state.diagram.rows, state.tag, self.conditions)]

    def _prepared(self, device: DevicePoint, standards: Sequence[Standard]) -> PlannedPoint:
        """The point with these standards. Where they lack the procedure's members, the fewest are taken."""
        judges = self.rule.as_rule().judges
        try:
            prepared = prepare_point(
                device, self.instrument, standards, self.scope, self.reduction, needs_limits=judges
            )
            point = replace(prepared.point, readings=(prepared.point.nominal,))
            point.checked_contributions(needs_limits=judges)
        except InputError as error:
            if "members" in device.entry:
                return self._prepared(replace(device, entry=_without(device.entry, "members")), standards)
            return PlannedPoint(device, [Finding.of_refusal(error)])
        reasons = list(prepared.reasons)
        if prepared.output and prepared.lacks_output_standard:
            reasons.append(finding("output_standard_missing", unit=prepared.output.output.unit))
        return PlannedPoint(device, reasons, replace(prepared, point=point))


def planner_for(
    model: DeviceModel, procedure: Procedure | None, rule: DecisionRule | None, stated: Mapping[str, str]
) -> Planner:
    if procedure and procedure.retired:
        raise Refusal(f"{procedure.name} is retired.", code="retired", field="procedure")
    procedure = procedure or _usual_procedure(model)
    if procedure and not procedure.serves(model):
        raise Refusal(f"{procedure} is not for a {model}.", field="procedure")
    instrument, diagram = any_unit_of(model), diagram_of(model)
    entries = steps_for(procedure, instrument) if procedure else suggested_points(diagram)
    if not (entries or procedure) or len(entries) > MAX_PLANNED_POINTS:
        message = f"A plan needs a diagram or a procedure, with at most {MAX_PLANNED_POINTS} points."
        raise Refusal(message, field="model")
    conditions = usual_conditions(diagram) | parse_conditions(procedure.conditions if procedure else {})
    with in_field("conditions"):
        conditions |= parse_conditions(stated)
    devices = []
    for index, entry in enumerate(entries):
        with in_field("points", index):
            # The question is what each standard would give, whichever the procedure names.
            unbound = _without(entry, "standard", "output_standard")
            devices.append(read_point(unbound, instrument, diagram, conditions))
    rule = rule_for(instrument, rule, LabSettings.current())
    return Planner(instrument, procedure, rule, conditions, devices, lab_scope(), Reduction(procedure))


def _usual_procedure(model: DeviceModel) -> Procedure | None:
    """The newest that has points, and of those a required one. Failing that, one with inspections alone."""
    procedures = procedures_for(model)
    return max(procedures, key=lambda one: (bool(one.points), one.required, one.pk), default=None)


def _without(entry: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in entry.items() if name not in names}
