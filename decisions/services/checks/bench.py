"""What the bench page suggests before a check."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from calibration.models import DeviceModel, Instrument, Procedure, Status
from calibration.services.work_orders import open_orders
from decisions.models import Check, CheckStandard
from decisions.models.failed_points import FailedPoint
from decisions.services.consequences.failed_points import open_failures
from decisions.services.evidence.steps import blank_points
from decisions.services.points.decided import points_of
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.suggestions import suggested_points
from metrology.methods.pipettes import CHECK_CONDITIONS
from traceability.services.instrument_states import InstrumentState, states_at, with_diagrams

MAX_CANDIDATES, MAX_STANDARDS, MAX_FAULTS = 200, 12, 25
_USUAL_CONDITIONS = ("temperature", "humidity")
_OF_ONE_CHECK = (
    "readings",
    "standard_readings",
    "quantities",
    "quantity_standards",
    "expected",
    "step",
    "members",
)

Entries = list[dict[str, Any]]


@dataclass(frozen=True)
class Suggestion:
    """What the bench page offers for an instrument's next check.

    `values` are those of a new check, with no reading or condition carried over from another day.
    """

    values: dict[str, Any]
    source: str
    fit_standards: list[InstrumentState]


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
    elif last and last.points:
        points, source = _as_understood(last), f"its check of {timezone.localdate(last.performed_at)}"
    else:
        points, source = suggested_points(diagram, unset=measured), "its diagram"
    is_weighed = procedure is not None and procedure.method == Procedure.Method.PIPETTE
    measured += CHECK_CONDITIONS if is_weighed else ()
    fit = _fit_standards(instrument, diagram, is_weighed=is_weighed)
    used = set(last.standards.all()) if last else set()
    needs_as_left = any(order.needs_as_left for order in open_orders(instrument).values())
    repeated = procedure or last
    values = {
        "points": points,
        "inspections": _inspections(instrument, repeated.inspections if repeated else []),
        "criteria": last.criteria if last and not procedure else [],
        "procedure": procedure,
        "standards": [one.instrument for one in fit if one.instrument in used],
        "phase": Check.Phase.AS_LEFT if needs_as_left else Check.Phase.AS_FOUND,
        "conditions": dict.fromkeys(
            [*_USUAL_CONDITIONS, *measured, *(procedure.conditions if procedure else ())]
        ),
    }
    return Suggestion(values, source, fit)


def _inspections(instrument: Instrument, earlier: Entries) -> Entries:
    """These inspections and any that the instrument has yet to pass again, all without a result."""
    failed = [one.label for one in open_failures(instrument) if one.kind == FailedPoint.Kind.INSPECTION]
    labels = {label.casefold(): label for label in (*failed, *(one["label"] for one in earlier))}
    return [{"label": label} for label in labels.values()]


def _as_understood(check: Check) -> Entries:
    """The check's points unread, with the function and unit that were left for the diagram to say."""
    return [
        {"function": point.key.function, "unit": point.unit}
        | {name: value for name, value in point.typed.items() if name not in _OF_ONE_CHECK}
        for point in points_of(check.decision)
    ]


def _fit_standards(instrument: Instrument, diagram: Diagram, *, is_weighed: bool) -> list[InstrumentState]:
    """The standards that are fit now and of the right quantity, which may be a transducer's output.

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
    units = {row.unit for row in diagram.rows} | {row.output.unit for row in diagram.rows if row.output}
    if is_weighed:
        units, candidates = {"mg"}, candidates.filter(model__kind=DeviceModel.Kind.INSTRUMENT)
    return [
        state
        for state in states_at(list(candidates[:MAX_CANDIDATES]), timezone.now())
        if (not units or any(map(state.diagram.functions_in, units))) and not state.reasons()
    ][:MAX_STANDARDS]
