"""A manager's choices on an open work order."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status, WorkOrder
from calibration.services.diagrams import add_own_version
from calibration.services.instruments import retire_instrument
from calibration.services.status import set_status, take_out_of_service
from calibration.services.work_orders import close_order, locked_open_order, open_order, open_orders
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from decisions.models import Action, Decision
from decisions.models.decisions import RELEASING
from decisions.services.certificates.files import certificate_of
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.failed_points import clear_points, open_failures
from decisions.services.consequences.release_blockers import order_blockers, point_blockers
from decisions.services.consequences.releasing import release
from decisions.services.diagrams.adoption import adopt_errors
from decisions.services.evidence.gathering import gather
from decisions.services.orders.members import failed_members, withdraw_failed_members
from traceability.models import Certificate

Kind = WorkOrder.Kind

STEPS: dict[str, tuple[str, ...]] = {
    Kind.ADJUSTMENT: ("complete", "review", "retire"),
    Kind.VERIFICATION: ("adjust", "review", "retire"),
    Kind.REVIEW: ("accept", "adopt", "withdraw", "adjust", "repair", "derate", "retire"),
    Kind.RECALIBRATION: ("cancel", "retire"),
    Kind.INTERMEDIATE_CHECK: ("cancel",),
}


def next_steps(order: WorkOrder) -> list[str]:
    """The steps that this order allows now."""
    if not order.is_open:
        return []
    barred = set() if order.instrument.model.adjustable else {"adjust"}
    if order.kind == Kind.REVIEW and order.instrument.last_result_at is None:
        barred |= {"adopt", "derate"}
    if order.kind == Kind.REVIEW and not failed_members(order.instrument):
        barred.add("withdraw")
    return [step for step in STEPS[order.kind] if step not in barred]


@transaction.atomic
def take_step(
    *, order: WorkOrder, step: str, note: str, by: User | None, diagram: Sequence[dict[str, Any]] = ()
) -> WorkOrder:
    """Close an order by a manager's choice. `derate` takes the rows of the wider `diagram`."""
    require(by, Permission.MANAGE)
    order = locked_open_order(order)
    if step == "complete" or step not in next_steps(order):
        raise Conflict(f"{order} does not allow '{step}'. It allows: {', '.join(next_steps(order))}.")
    if not note.strip():
        raise Refusal("Say why, for the record.", code="required", field="note")
    if step == "retire":
        retire_instrument(instrument=order.instrument, reason=note, by=by)
        order.refresh_from_db()
    elif step == "cancel":
        close_order(order, outcome="cancelled", note=note, by=by, status=WorkOrder.Status.CANCELLED)
    elif step in ("adjust", "repair", "review"):
        _pass_on(order, step=step, note=note, by=by)
    else:
        _keep_in_use(order, step=step, note=note, by=by, rows=diagram)
    return order


def _pass_on(order: WorkOrder, *, step: str, note: str, by: User | None) -> None:
    instrument, cause = order.instrument, f"{step.capitalize()} ordered on {str(order).lower()}: {note}"
    close_order(order, outcome=step, note=note, by=by)
    if instrument.status != Status.OUT_OF_SERVICE:
        take_out_of_service(instrument, reason=cause, by=by)
    kind = Kind.REVIEW if step == "review" else Kind.ADJUSTMENT
    open_order(instrument, kind, cause=cause, by=by, not_before=order.not_before)


def _keep_in_use(
    order: WorkOrder, *, step: str, note: str, by: User | None, rows: Sequence[dict[str, Any]]
) -> None:
    """Accept the latest results, as they are or with another diagram, and release if nothing else holds."""
    instrument, reason = order.instrument, f"{order} ({step}): {note}"
    decision = _latest_decision(instrument)
    if decision is None and step != "accept":
        raise Conflict(f"{instrument} has no check whose results could be used.")
    if decision and step == "adopt":
        adopt_errors(decision, reason=reason, by=by)
    if decision and step == "derate":
        _derate(decision, rows, reason=reason, by=by)
    if decision and step == "withdraw":
        withdraw_failed_members(decision, reason=note, by=by)
    close_order(order, outcome=step, note=note, by=by)
    for reviewed in filter(None, (*order.decisions.filter(calibration_check__superseded_by=None), decision)):
        clear_points(
            instrument,
            replace(Coverage.of_decision(reviewed), is_accepted=True),
            check=reviewed.calibration_check,
            by=by,
        )
    if not _still_held(instrument, decision, by=by):
        _release(instrument, decision, reason=reason, by=by)


def _latest_decision(instrument: Instrument) -> Decision | None:
    """The latest full result, unless a certificate without results has come since."""
    if instrument.last_result_at is None:
        return None
    counted = instrument.decisions.exclude(action=Action.NONE).filter(
        performed_at=instrument.last_result_at, calibration_check__superseded_by=None
    )
    decision = counted.select_related("calibration_check", "grant__certificate").order_by("-pk").first()
    if decision is None:
        return None
    if not hasattr(decision, "grant"):
        raise Conflict(f"Check {decision.calibration_check_id} must be signed first.", code="not_signed")
    decision.calibration_check.instrument = instrument
    return decision


def _derate(decision: Decision, rows: Sequence[dict[str, Any]], *, reason: str, by: User | None) -> None:
    check = decision.calibration_check
    if not rows:
        raise Refusal("Give the rows of the wider diagram.", code="required", field="diagram")
    add_own_version(
        check.instrument, rows=rows, since=check.performed_at, source_check=check.pk, reason=reason, by=by
    )
    stated = ("tolerance", "lower", "upper")
    check.points = [{key: point[key] for key in point if key not in stated} for point in check.points]
    for one in gather(check, [standard["id"] for standard in decision.standards]).points:
        point = one.point
        if not point.is_within(point.lower, point.upper):
            message = f"The reading at {one.device.describe()} is outside this diagram too."
            raise Refusal(message, field="diagram")


def _still_held(instrument: Instrument, decision: Decision | None, *, by: User | None) -> bool:
    orders = open_orders(instrument)
    if Kind.ADJUSTMENT in orders:
        return True
    if blockers := point_blockers(open_failures(instrument)):
        open_order(instrument, Kind.VERIFICATION, cause=blockers[0].message, by=by)
        return True
    if decision and decision.action in RELEASING:
        return bool(order_blockers(orders, decision.calibration_check))
    return Kind.VERIFICATION in orders


def _rests_on(instrument: Instrument, certificate: Certificate) -> bool:
    """Whether the instrument holds the certificate and counts as calibrated from then or later.

    A pass entered late may be held for its own time, and yet never have set the due date.
    """
    counted = instrument.calibrated_at is not None and instrument.calibrated_at >= certificate.calibrated_at
    return counted and instrument.holdings.filter(certificate=certificate).exists()


def _release(instrument: Instrument, decision: Decision | None, *, reason: str, by: User | None) -> None:
    certificate = (
        certificate_of(decision.calibration_check) if decision and decision.grant.certificate else None
    )
    if certificate and not _rests_on(instrument, certificate):
        release(
            instrument, certificate, reason=reason, by=by, since=timezone.now(), lab=LabSettings.current()
        )
    else:
        status = Status.IN_SERVICE if instrument.calibrated_at else Status.UNCALIBRATED
        set_status(instrument, status, reason=reason, by=by)
