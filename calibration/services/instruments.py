"""Registering instruments, and a manager's direct say over their status."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from calibration.models import DecisionRule, DeviceModel, Instrument, Location, Status, WorkOrder
from calibration.services.due_dates import apply_intervals, interval_text
from calibration.services.placements import record_placements
from calibration.services.status import Calibration, set_status, take_out_of_service
from calibration.services.work_orders import close_order, open_order, open_orders
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.records import locked, store
from metrology.periods import Interval


class InstrumentFields(TypedDict, total=False):
    """What can be set on an instrument. `moved_at` dates a change of place that is entered late."""

    tag: str
    model: DeviceModel
    serial: str
    external_id: str
    description: str
    firmware: str
    location: Location | None
    stored: bool
    owner: str
    owner_email: str
    interval: str | None
    rule: DecisionRule | None
    notes: str
    moved_at: datetime | None


EDITABLE_FIELDS = tuple(name for name in InstrumentFields.__annotations__ if name != "moved_at")


@transaction.atomic
def save_instrument(
    *, record: Instrument | None = None, by: User | None, **values: Unpack[InstrumentFields]
) -> Instrument:
    """Add or change an instrument."""
    require(by, Permission.REGISTER)
    instrument = locked(record) if record else Instrument()
    settable, moved_at = settable_values(values)
    if record is None:
        store(instrument, values=settable, by=by)
        record_placements([instrument], moved=False, at=moved_at)
        return instrument
    if values.get("model", instrument.model) != instrument.model and bound_to_model([instrument]):
        raise model_change_refusal(instrument)
    place_was, interval_was = (instrument.location_id, instrument.stored), instrument.effective_interval
    store(instrument, values=settable, by=by)
    if (instrument.location_id, instrument.stored) != place_was:
        record_placements([instrument], moved=True, at=moved_at)
    if (interval := instrument.effective_interval) != interval_was:
        reason = interval_change(interval_was, interval)
        apply_intervals(Instrument.objects.filter(pk=instrument.pk), reason=reason, by=by)
        instrument.refresh_from_db()
    return instrument


def settable_values(values: Mapping[str, Any]) -> tuple[dict[str, Any], datetime | None]:
    """The values in the form they are stored in, and apart from them `moved_at`."""
    values = dict(values)
    moved_at = values.pop("moved_at", None)
    if moved_at and moved_at > timezone.now():
        raise Refusal("The move is dated in the future.", field="moved_at")
    for name in values.keys() - EDITABLE_FIELDS:
        raise Refusal("This follows from checks and certificates, and cannot be set.", field=name)
    if "interval" in values:
        values["interval"] = interval_text(values["interval"], field="interval")
    return values, moved_at


def bound_to_model(instruments: Sequence[Instrument]) -> set[int]:
    """The ids of those with a result or a diagram, which hold only for the model they were made on.

    A calibration date taken from a register binds nothing, so a mistyped model there can be put right.
    """
    ours = Instrument.objects.filter(pk__in=[one.pk for one in instruments])
    checked = Exists(Instrument.objects.filter(pk=OuterRef("pk"), checks__isnull=False))
    certified = Exists(Instrument.objects.filter(pk=OuterRef("pk"), certificates__isnull=False))
    bound = Q(diagram__isnull=False) | (Q(last_result_at__isnull=False) & Q(checked | certified))
    return set(ours.filter(bound).values_list("pk", flat=True))


def model_change_refusal(instrument: Instrument) -> Refusal:
    message = f"{instrument} was calibrated as a {instrument.model}, so its model cannot change."
    return Refusal(message, field="model")


def interval_change(was: Interval | None, now: Interval | None) -> str:
    return f"The interval changed from {was or 'none'} to {now or 'none'}."


@transaction.atomic
def suspend_instrument(*, instrument: Instrument, reason: str, by: User | None) -> WorkOrder:
    """Take an instrument out of service until a manager has reviewed it."""
    require(by, Permission.SUBMIT)
    instrument = _for_change(instrument, reason)
    take_out_of_service(instrument, reason=reason, by=by)
    return open_order(instrument, WorkOrder.Kind.REVIEW, cause=reason, by=by)


@transaction.atomic
def retire_instrument(*, instrument: Instrument, reason: str, by: User | None) -> Instrument:
    """End an instrument's working life. Its records stay, and its open orders are cancelled."""
    require(by, Permission.MANAGE)
    instrument = _for_change(instrument, reason)
    set_status(
        instrument,
        Status.RETIRED,
        reason=reason,
        by=by,
        calibration=Calibration(instrument.calibrated_at, None),
    )
    for order in open_orders(instrument).values():
        close_order(order, outcome="retired", note=reason, by=by, status=WorkOrder.Status.CANCELLED)
    return instrument


@transaction.atomic
def reinstate_instrument(*, instrument: Instrument, reason: str, by: User | None) -> Instrument:
    """Undo a retirement. The instrument stays out of service until a new check passes."""
    require(by, Permission.MANAGE)
    instrument = _for_change(instrument, reason, retired=True)
    set_status(instrument, Status.OUT_OF_SERVICE, reason=reason, by=by)
    cause = f"Reinstated: {reason}"
    open_order(instrument, WorkOrder.Kind.VERIFICATION, cause=cause, by=by, not_before=timezone.now())
    return instrument


def _for_change(instrument: Instrument, reason: str, *, retired: bool = False) -> Instrument:
    if not reason.strip():
        raise Refusal("Give a reason.", code="required", field="reason")
    instrument = locked(instrument)
    if (instrument.status == Status.RETIRED) != retired:
        raise Conflict(f"{instrument} is {'not ' if retired else ''}retired.")
    return instrument
