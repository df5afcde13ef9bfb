"""A model's year under another interval, rule or standard, worked out on its latest check's points."""

import math
from collections.abc import Sequence
from dataclasses import replace

from django.utils import timezone

from calibration.models import DecisionRule, DeviceModel, Instrument, LabSettings, Status
from calibration.services.rules import rule_for
from core.errors import Conflict, Refusal
from decisions.models import Check, Decision
from decisions.services.evidence.gathering import gather
from decisions.services.evidence.outputs import read_output
from decisions.services.evidence.points import PreparedPoint
from decisions.services.evidence.priors import with_learned_priors
from decisions.services.evidence.serving import serve
from decisions.services.evidence.standards import Standard
from decisions.services.lookups import as_found_decisions
from decisions.services.points.decided import measured_points
from metrology.errors import InputError, in_field
from metrology.intervals.scenarios import Scenario, WhatIf, what_if
from metrology.periods import parse_interval
from scheduling.services.intervals.history import model_observations
from traceability.services.instrument_states import states_at

_SEARCHED = 100
"""How many of the latest checks may hold only inspections or overloads."""


def model_what_if(
    *,
    model: DeviceModel,
    interval: str = "",
    rule: DecisionRule | None = None,
    standard: Instrument | None = None,
) -> WhatIf:
    """Compare a model's year with one under another interval, rule or standard.

    What is not given stays as it is. The population is learned from history, whatever the rule says.
    """
    current_days = _days(model.interval)
    if current_days is None:
        raise Conflict(f"{model} has no calendar interval to compare with.", code="no_interval")
    with in_field("interval"):
        proposed_days = _days(interval) if interval.strip() else current_days
    if proposed_days is None:
        raise Refusal("Give a calendar interval, such as '6 months'.", field="interval")
    present = rule_for(Instrument(model=model), None, LabSettings.current())
    decision = _typical_decision(model)
    points = _points(decision, itp=present.itp)
    uncertainties, notes = _standard_uncertainties(standard, points) if standard else (None, [])
    proposed = Scenario(
        interval_days=proposed_days, rule=(rule or present).as_rule(), standard_uncertainties=uncertainties
    )
    try:
        result = what_if(
            [one.point for one in points],
            instruments=model.instruments.exclude(status=Status.RETIRED).count(),
            current=Scenario(interval_days=current_days, rule=present.as_rule()),
            proposed=proposed,
            observations=model_observations(model) if proposed_days != current_days else (),
        )
    except InputError as error:
        field = "interval" if "interval" in error.field else "model"
        raise Refusal(error.message, code=error.code, field=field) from error
    basis = f"The points and uncertainties are those of check {decision.calibration_check_id}, the latest."
    return replace(result, notes=(basis, *notes, *result.notes))


def _days(text: str) -> float | None:
    interval = parse_interval(text)
    return float(interval.calendar.nominal_days) if interval and interval.calendar else None


def _typical_decision(model: DeviceModel) -> Decision:
    decisions = as_found_decisions().filter(instrument__model=model)
    recent = decisions.select_related("calibration_check").order_by("-performed_at", "-pk")[:_SEARCHED]
    latest = next((one for one in recent.iterator(chunk_size=5) if measured_points(one, model)), None)
    if latest is None:
        message = f"There is too little evidence: no {model} has a valid as-found check with readings yet."
        raise Conflict(message, code="too_little_evidence")
    return latest


def _points(decision: Decision, *, itp: float) -> list[PreparedPoint]:
    """The check's points with the standards as they stood then, and the population as it is known today."""
    check = decision.calibration_check
    gathered = gather(check, [standard["id"] for standard in decision.standards]).points
    points = [
        replace(one, point=replace(one.point, prior=None)) for one in gathered if not one.point.overload
    ]
    return with_learned_priors(
        points, Check(instrument=check.instrument, performed_at=timezone.now()), itp=itp
    )


def _standard_uncertainties(
    instrument: Instrument, points: Sequence[PreparedPoint]
) -> tuple[tuple[float | None, ...], list[str]]:
    [state] = states_at([instrument], timezone.now())
    standards = [Standard(state)]
    found = [_with_standard(one, standards) for one in points]
    uncovered = found.count(None)
    if uncovered == len(found):
        raise Refusal(
            f"{instrument} covers none of the points at which this model is checked.", field="standard"
        )
    notes = [reason.message for reason in state.reasons()]
    if uncovered:
        notes.append(f"{instrument} does not cover {uncovered} of the points, which keep their standard.")
    return tuple(found), notes


def _with_standard(point: PreparedPoint, standards: Sequence[Standard]) -> float | None:
    """What the standards' lines would come to. A transducer keeps whichever of its two is not replaced."""
    named = ("standard", "members", "output_standard", "output_function")
    entry = {name: value for name, value in point.device.entry.items() if name not in named}
    device = replace(point.device, entry=entry)
    applying, _ = serve(device, standards)
    output = read_output(device, standards, applying)
    reads = output is not None and output.contribution is not None
    if not (applying or reads):
        return None
    applying, output = applying or point.contribution, output if reads else point.output
    lines = (*(applying.lines if applying else ()), *(output.lines(device.unit) if output else ()))
    return math.hypot(*(line.u for line in lines))
