"""What the bench page suggests before a check, and what it says of the points while they are typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from calibration.models import DeviceModel, Instrument, Procedure, Status
from calibration.services.work_orders import open_orders
from decisions.models import Check, CheckStandard
from decisions.services.evidence.gathering import gather
from decisions.services.evidence.steps import blank_points
from decisions.services.points.decided import points_of
from metrology.deciding import PointResult, decide_points
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.suggestions import suggested_points
from metrology.errors import InputError
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams

MAX_CANDIDATES, MAX_STANDARDS, MAX_FAULTS = 200, 12, 25
_USUAL_CONDITIONS = ("temperature", "humidity")
_OF_ONE_CHECK = ("readings", "standard_readings", "quantities", "quantity_standards", "expected", "step")

Entries = list[dict[str, Any]]


@dataclass(frozen=True)
class Suggestion:
    """What the bench page offers for an instrument's next check.

    `values` are those of a new check, with no reading or condition carried over from another day.
    """

    values: dict[str, Any]
    source: str
    fit_standards: list[InstrumentState]


class Outlook(NamedTuple):
    """How one point would be decided.

    Until the point is `read`, only the result's limits and TUR mean anything.
    """

    unit: str
    read: bool
    result: PointResult


@dataclass
class Preview:
    """How a check would be decided. By the points' keys, it holds results or why there is none."""

    results: dict[int, Outlook] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def suggest(instrument: Instrument, procedure: Procedure | None) -> Suggestion:
    """Suggest a new check, with points from the procedure, else the last check, else the diagram."""
    version = instrument.effective_diagram
    diagram = version.parse(instrument.model) if version else Diagram()
    earlier = instrument.checks.filter(
        status=Check.Status.DECIDED, outside_certificate=None, intermediate=False
    )
    last = earlier.order_by("-performed_at", "-pk").first()
    measured = [name for row in diagram.rows for name in row.usage if name != "frequency"]
    if procedure:
        points, source = blank_points(procedure, instrument), f"the procedure {procedure}"
    elif last:
        points, source = _as_understood(last), f"its check of {timezone.localdate(last.performed_at)}"
    else:
        points, source = suggested_points(diagram, unset=measured), "its diagram"
    fit = _fit_standards(instrument, diagram)
    used = set(last.standards.all()) if last else set()
    needs_as_left = any(order.needs_as_left for order in open_orders(instrument).values())
    values = {
        "points": points,
        "procedure": procedure,
        "standards": [one.instrument for one in fit if one.instrument in used],
        "phase": Check.Phase.AS_LEFT if needs_as_left else Check.Phase.AS_FOUND,
        "conditions": dict.fromkeys(
            [*_USUAL_CONDITIONS, *measured, *(procedure.conditions if procedure else ())]
        ),
    }
    return Suggestion(values, source, fit)


def preview(check: Check, standards: Sequence[Instrument], points: Mapping[int, dict[str, Any]]) -> Preview:
    """Run the code that will decide the check. A point at fault is set aside, so the others still show."""
    found, left = Preview(), dict(points)
    while left and len(found.faults) < MAX_FAULTS:
        try:
            return _decide(check, standards, left, found)
        except InputError as error:
            name, _, rest = error.field.partition(".")
            index = rest.partition(".")[0]
            if name != "points" or not index.isdecimal():
                raise
            key = list(left)[int(index)]
            found.faults[key] = error.message
            del left[key]
    return found


def _decide(check: Check, standards: Sequence[Instrument], points: dict[int, Any], found: Preview) -> Preview:
    check.points = list(points.values())
    evidence = gather(check, [standard.pk for standard in standards])
    ready = [
        replace(one.point, readings=one.point.readings or (one.point.nominal,)) for one in evidence.points
    ]
    results = decide_points(ready, evidence.rule.as_rule())
    for key, one, result in zip(points, evidence.points, results, strict=True):
        found.results[key] = Outlook(one.device.unit, bool(one.point.readings), result)
    found.reasons = [one.message for one in evidence.reasons]
    found.warnings = [one.message for one in evidence.warnings]
    return found


def _as_understood(check: Check) -> Entries:
    """The check's points unread, with the function and unit that were left for the diagram to say."""
    return [
        {"function": point.key.function, "unit": point.unit}
        | {name: value for name, value in point.typed.items() if name not in _OF_ONE_CHECK}
        for point in points_of(check.decision)
    ]


def _fit_standards(instrument: Instrument, diagram: Diagram) -> list[InstrumentState]:
    """The standards that are fit now and of the right quantity.

    Those that have served this model before come first.
    """
    served = CheckStandard.objects.filter(standard=OuterRef("pk"))
    candidates = (
        with_diagrams(Instrument.objects.filter(status=Status.IN_SERVICE))
        .exclude(model=instrument.model)
        .exclude(due_on__lt=timezone.localdate())
        .annotate(
            usual=Exists(served.filter(calibration_check__instrument__model=instrument.model)),
            reference=Exists(served) | ~Q(model__kind=DeviceModel.Kind.INSTRUMENT),
        )
        .order_by("-usual", "-reference", "tag")
    )
    units = {row.unit for row in diagram.rows}
    return [
        state
        for state in states_at(list(candidates[:MAX_CANDIDATES]), timezone.now())
        if (not units or any(map(state.diagram.functions_in, units))) and not state.reasons()
    ][:MAX_STANDARDS]
