"""Everything that deciding a check needs, read in a fixed number of queries."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from calibration.models import Capability, DecisionRule, DiagramVersion, Instrument, LabSettings, Procedure
from calibration.services.diagrams import diagrams_at
from calibration.services.rules import rule_for
from core.queries import compiled_once
from decisions.models import Check
from decisions.services.evidence.conversions import with_converted_values
from decisions.services.evidence.device import DevicePoint, read_point
from decisions.services.evidence.methods import Reduction
from decisions.services.evidence.points import PreparedPoint, prepare_point
from decisions.services.evidence.priors import with_priors
from decisions.services.evidence.standards import Standard
from decisions.services.evidence.steps import step_warnings, with_steps
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.diagram import Diagram, parse_diagram
from metrology.errors import InputError, in_field
from metrology.findings import Finding, finding
from metrology.point_keys import labelled_members
from metrology.ranges import Conditions, parse_conditions
from traceability.services.chains import chains_above
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams

MAX_POINTS = 10_000


@dataclass(frozen=True)
class Evidence:
    """All that deciding a check needs, as it stood on the day. Any reason makes the check invalid."""

    check: Check
    lab: LabSettings
    rule: DecisionRule
    version: DiagramVersion | None
    standards: list[InstrumentState]
    points: list[PreparedPoint]
    reasons: list[Finding]
    warnings: list[Finding]
    traceable: bool

    def standards_mapping(self) -> list[dict[str, Any]]:
        """Each standard as it stood that day, for the decision to keep."""
        return [
            {
                "id": one.instrument.pk,
                "tag": one.tag,
                "model": one.instrument.model.name,
                "serial": one.instrument.serial,
                "diagram_version": one.version and one.version.version,
                "certificate_id": one.certificate and one.certificate.pk,
                "certificate": one.certificate and one.certificate.number,
                "due_on": one.entry.due_on and one.entry.due_on.isoformat(),
                "shrinks": shrinks.message if (shrinks := _shrinks(one, self.points)) else "",
            }
            for one in self.standards
        ]


def gather(check: Check, standard_ids: Iterable[int] | None = None) -> Evidence:
    """Read a check against the register as it stood when it was performed. Bad input raises `InputError`.

    With `standard_ids` the check need not be stored. A point may still lack readings, for a look ahead at its
    limits and TUR.
    """
    instrument, at, lab = check.instrument, check.performed_at, LabSettings.current()
    with in_field("conditions"):
        conditions = parse_conditions(check.conditions)
    version = diagrams_at([instrument], at)[instrument.pk]
    used = _standards_of(check.pk) if standard_ids is None else _standards(list(standard_ids))
    states = states_at(used, at)
    points = _points(check, version.parse(instrument.model) if version else Diagram(), states, conditions)
    reasons = [reason for point in points for reason in point.reasons]
    for state in states:
        reasons += _standard_reasons(state, check, conditions)
    rule = rule_for(instrument, check.rule, lab)
    untraceable = _untraceable(check, states, points)
    warnings = [warning for point in points for warning in point.warnings]
    if check.procedure:
        warnings += step_warnings([point.device.entry for point in points], check.procedure)
    return Evidence(
        check=check,
        lab=lab,
        rule=rule,
        version=version,
        standards=states,
        points=with_priors(points, check, rule),
        reasons=list(dict.fromkeys(reasons)),
        warnings=list(dict.fromkeys(warnings + untraceable)),
        traceable=not untraceable and all(reason.code != "untraceable" for reason in reasons),
    )


def _points(
    check: Check, diagram: Diagram, states: Sequence[InstrumentState], conditions: Conditions
) -> list[PreparedPoint]:
    if not isinstance(check.points, list) or not 0 < len(check.points) <= MAX_POINTS:
        raise InputError(f"A check has from 1 to {MAX_POINTS} points.", field="points")
    standards = [Standard(state) for state in states]
    capabilities = Diagram() if check.outside_certificate else lab_capabilities()
    instrument, reduction, entries = check.instrument, Reduction(check.procedure), check.points
    if check.procedure and check.status == Check.Status.DRAFT:
        entries = with_steps(entries, check.procedure)
    differences = reduction.method == Procedure.Method.OPPOSITION

    def read(index: int, member: str = "") -> DevicePoint:
        with in_field("points", index):
            indicates = instrument.model.indicates
            entry = with_converted_values(entries[index], diagram, standards, indicates=indicates)
            return read_point(entry, instrument, diagram, conditions, differences=differences, member=member)

    devices = [read(index) for index in range(len(entries))]
    if instrument.model.is_material_measure:
        members = labelled_members([one.key for one in devices], [one.label for one in devices])
        devices = [
            device if member == device.key.member else read(index, member)
            for index, (device, member) in enumerate(zip(devices, members, strict=True))
        ]
    points = []
    for index, device in enumerate(devices):
        with in_field("points", index):
            points.append(prepare_point(device, instrument, standards, capabilities, reduction))
    return points


def lab_capabilities() -> Diagram:
    return parse_diagram([one.as_row() for one in _capabilities()])


@compiled_once
def _capabilities() -> QuerySet[Capability]:
    return Capability.objects.all()


@compiled_once
def _standards(ids: list[int]) -> QuerySet[Instrument]:
    return with_diagrams(Instrument.objects.filter(pk__in=ids).order_by("tag"))


@compiled_once
def _standards_of(check_id: int) -> QuerySet[Instrument]:
    return with_diagrams(Instrument.objects.filter(served_checks=check_id).order_by("tag"))


def _standard_reasons(state: InstrumentState, check: Check, conditions: Conditions) -> list[Finding]:
    reasons = [*state.reasons(), *usage_reasons(state.diagram.rows, state.tag, conditions)]
    above = state.chains.above(state.certificate) if state.certificate else []
    if not check.intermediate and any(one.instrument_id == check.instrument_id for one in above):
        reasons.append(finding("cycle", standard=state.tag, tag=check.instrument.tag))
    return reasons


def _untraceable(
    check: Check, states: Sequence[InstrumentState], points: Sequence[PreparedPoint]
) -> list[Finding]:
    if certificate := check.outside_certificate:
        breaks = chains_above([certificate]).breaks(certificate) if certificate.pk else []
        return [finding("untraceable.check", cause=one.message) for one in breaks]
    if not states:
        return [finding("untraceable.no_standard")]
    return [
        finding("untraceable.shrinks", cause=cause) for state in states if (cause := _shrinks(state, points))
    ]


def _shrinks(state: InstrumentState, points: Sequence[PreparedPoint]) -> Finding | None:
    served = (point for point in points if point.contribution and point.contribution.state is state)
    return next(filter(None, (point.shrinks() for point in served)), None)
