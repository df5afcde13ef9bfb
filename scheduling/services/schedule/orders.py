"""The run that opens, re-dates and withdraws scheduled orders, and announces what is due."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from calibration.models import DeviceModel, Instrument, Status, WorkOrder
from calibration.services.batches import id_batches, lock_instruments
from calibration.services.scheduled_orders import Cause, Ground, OrderChanges, order_changes
from calibration.services.usage import has_usage
from core.services.events import Happening, record_events
from scheduling.models.reminders import Announcement
from scheduling.services.schedule.causes import Causes, Outlook, calibration_causes, intermediate_causes

_GROUNDS = (Ground.DATE, Ground.USE)


@dataclass(frozen=True)
class _Plan:
    orders: tuple[OrderChanges, ...]
    news: list[tuple[Instrument, Cause]]

    @property
    def instrument_ids(self) -> set[int]:
        ordered = (changes.instrument_ids for changes in self.orders)
        return {instrument.pk for instrument, _ in self.news}.union(*ordered)


def schedule_orders() -> None:
    """Bring all scheduled work orders up to date.

    Looks without locks first, so that a run with nothing to do keeps nobody waiting.
    """
    outlook = Outlook.now()
    for batch in id_batches(worth_a_look(outlook)):
        if ids := _plan(batch, outlook).instrument_ids:
            schedule_instruments(ids, outlook)


@transaction.atomic
def schedule_instruments(ids: Iterable[int], outlook: Outlook) -> None:
    """Bring these instruments' scheduled orders up to date now."""
    ids = list(ids)
    lock_instruments(ids)
    plan = _plan(ids, outlook)
    for changes in plan.orders:
        changes.save()
    Announcement.objects.bulk_create(
        Announcement(instrument=instrument, event=_event_kind(cause), occasion=cause.occasion)
        for instrument, cause in plan.news
    )
    record_events(_event(instrument, cause) for instrument, cause in plan.news)


def worth_a_look(outlook: Outlook) -> QuerySet[Instrument]:
    """Every instrument that may be due for something, or has an open order."""
    ordered = Exists(WorkOrder.objects.filter(instrument=OuterRef("pk"), closed_at=None))
    checked_between = Q(model__in=DeviceModel.objects.exclude(intermediate_interval=""))
    due = Q(due_on__lte=outlook.lead_end)
    return Instrument.objects.exclude(status=Status.RETIRED).filter(
        due | checked_between | ordered | has_usage()
    )


def _plan(ids: list[int], outlook: Outlook) -> _Plan:
    instruments = list(Instrument.objects.filter(pk__in=ids).prefetch_related("model").order_by("pk"))
    calibrations = calibration_causes(instruments, outlook)
    checks = intermediate_causes(instruments, outlook)
    orders = (
        order_changes(calibrations, kind=WorkOrder.Kind.RECALIBRATION, grounds=_GROUNDS),
        order_changes(checks, kind=WorkOrder.Kind.INTERMEDIATE_CHECK, grounds=_GROUNDS),
    )
    return _Plan(orders, _unannounced(calibrations))


def _unannounced(due: Causes) -> list[tuple[Instrument, Cause]]:
    announcements = Announcement.objects.filter(instrument__in=[one for one in due if due[one]])
    announced = set(announcements.values_list("instrument", "event", "occasion"))
    return [
        (instrument, cause)
        for instrument, causes in due.items()
        for cause in causes
        if (instrument.pk, _event_kind(cause), cause.occasion) not in announced
    ]


def _event_kind(cause: Cause) -> str:
    return "instrument.overdue" if cause.overdue else "instrument.due_soon"


def _event(instrument: Instrument, cause: Cause) -> Happening:
    data = {"tag": instrument.tag, "due_on": cause.due_on, "by": str(cause.ground), "reason": cause.text}
    return _event_kind(cause), instrument, data
