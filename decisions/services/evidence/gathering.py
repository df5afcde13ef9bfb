"""Everything that deciding a check needs, read in a fixed number of queries."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.db.models import QuerySet

from calibration.models import Capability, DecisionRule, DiagramVersion, Instrument, LabSettings
from calibration.services.diagrams import diagrams_at
from calibration.services.rules import rule_for
from core.queries import compiled_once
from decisions.models import Check
from decisions.services.evidence.deviations import Comparison, Departures
from decisions.services.evidence.figures import figures_of
from decisions.services.evidence.points import PreparedPoint
from decisions.services.evidence.priors import with_priors
from decisions.services.evidence.reading import PointReader
from decisions.services.evidence.standards import Standard
from metrology.capabilities import ScopeLine
from metrology.criteria import CriterionResult
from metrology.diagrams.choice import usage_reasons
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import parse_row
from metrology.errors import in_field
from metrology.findings import Finding, finding
from metrology.inspections import Inspection, parse_inspections
from metrology.point_keys import ByPoint, PointKey
from metrology.ranges import Conditions, parse_conditions
from traceability.services.chains import chains_above
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams

_MAX_NAMED = 20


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
    inspections: list[Inspection] = field(default_factory=list)
    criteria: list[CriterionResult] = field(default_factory=list)
    departures: Departures = field(default_factory=Departures)
    figures: dict[str, Any] | None = None

    @property
    def other_verdicts(self) -> list[str]:
        """Those of its inspections and criteria."""
        verdicts = [one.verdict for one in self.inspections] + [one.verdict for one in self.criteria]
        return [verdict for verdict in verdicts if verdict]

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


def gather(check: Check, standard_ids: Iterable[int] | None = None, *, is_whole: bool = True) -> Evidence:
    """Read a check against the register as it stood when it was performed. Bad input raises `InputError`.

    With `standard_ids` the check need not be stored. A point may still lack readings, for a look ahead at its
    limits and TUR. A check that is not whole has no method's figures.
    """
    instrument, at, lab = check.instrument, check.performed_at, LabSettings.current()
    with in_field("conditions"):
        conditions = parse_conditions(check.conditions)
    version = diagrams_at([instrument], at)[instrument.pk]
    used = _standards_of(check.pk) if standard_ids is None else _standards(list(standard_ids))
    states = states_at(used, at)
    rule = rule_for(instrument, check.rule, lab)
    with in_field("inspections"):
        inspections = [one for one in parse_inspections(check.inspections) if one.result]
    scope = [] if check.outside_certificate else lab_scope()
    diagram = version.parse(instrument.model) if version else Diagram()
    reader = PointReader(
        check, diagram, [Standard(one) for one in states], conditions, scope, rule.as_rule().judges
    )
    points, criteria = reader.points()
    departures = Comparison(
        check, points, inspections, criteria, partial(reader.prepare, criteria.results)
    ).departures()
    reasons = [reason for point in points for reason in point.reasons]
    for state in states:
        reasons += _standard_reasons(state, check, conditions)
    untraceable = _untraceable(check, states, points)
    warnings = [warning for point in points for warning in point.warnings]
    warnings += [*departures.left_out, *_scope_warnings(check, lab, scope, points)]
    warnings += _extent_warnings(check, diagram, points)
    figures = figures_of(check, diagram, points, criteria.results) if is_whole else None
    warnings += [finding("method", text=text) for text in (figures or {}).get("warnings", ())]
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
        inspections=inspections,
        criteria=criteria.results,
        departures=departures,
        figures=figures,
    )


def lab_scope() -> list[ScopeLine]:
    return [ScopeLine(parse_row(one.as_row()), tuple(one.kinds)) for one in _capabilities()]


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
    causes = dict.fromkeys(cause for state in states if (cause := _shrinks(state, points)))
    unread = [cause for cause in causes if cause.code == "output_standard_missing"]
    return [*unread, *(finding("untraceable.shrinks", cause=cause) for cause in causes)]


def _shrinks(state: InstrumentState, points: Sequence[PreparedPoint]) -> Finding | None:
    """Why the check claims less uncertainty than resting on this standard allows. It breaks that link."""
    for point in points:
        if point.output and point.lacks_output_standard:
            return finding("output_standard_missing", unit=point.output.output.unit)
        if point.contribution and point.contribution.state is state and (cause := point.shrinks()):
            return cause
    return None


def _extent_warnings(check: Check, diagram: Diagram, points: Sequence[PreparedPoint]) -> list[Finding]:
    """Say where a release would speak for more than was measured."""
    if check.intermediate or not diagram.rows:
        return []
    if not points:
        return [finding("nothing_measured", tag=check.instrument.tag)]
    if check.procedure or not check.instrument.model.is_material_measure or len(diagram.members) < 2:
        return []
    by_value = ByPoint[list[PointKey]]()
    for point in points:
        by_value.setdefault(point.key.as_value(), []).append(point.key)
    left = [
        one.name
        for one in diagram.members
        if not any(map(one.is_meant_by, by_value.setdefault(one.key.as_value(), [])))
    ]
    return [finding("members_left_out", count=len(left), member=left[0])] if left else []


def _scope_warnings(
    check: Check, lab: LabSettings, scope: Sequence[ScopeLine], points: Sequence[PreparedPoint]
) -> list[Finding]:
    if not scope:
        claims = lab.accreditation and points and not check.outside_certificate
        return [finding("no_capability")] if claims else []
    outside = [one.device.describe() for one in points if one.point.capability is None]
    return [finding("outside_scope", points=outside[:_MAX_NAMED])] if outside else []
