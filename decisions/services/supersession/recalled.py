"""Giving back the instruments that a cancelled recall took out of service."""

from calibration.models import Instrument, LabSettings, Status
from calibration.services.status import set_status
from core.services.records import locked
from decisions.models.recalls import Recall, RecallItem
from decisions.services.consequences.failed_points import clear, open_failures
from decisions.services.sources import recall_source
from decisions.services.supersession.orders import drop_causes, is_held_by_order


def undo_cancelled_recalls(standard_id: int) -> None:
    """Give back the instruments that the standard's cancelled recalls took out of service.

    It waits for the correction's own recall, if any, which may keep some of them out.

    Where the lab requires approval nothing is given back: each needs a signed check, or a review.
    """
    recalls = Recall.objects.filter(instrument=standard_id)
    computing = recalls.filter(computed_at=None).exclude(status=Recall.Status.CANCELLED)
    if computing.exists() or LabSettings.current().require_approval:
        return
    cancelled = recalls.filter(status=Recall.Status.CANCELLED)
    items = RecallItem.objects.filter(recall__in=cancelled, taken_out_of_service=True)
    for item in items.defer("points").order_by("instrument_id"):
        _give_back(locked(Instrument(pk=item.instrument_id)), item)


def _give_back(instrument: Instrument, item: RecallItem) -> None:
    note = f"Recall {item.recall_id} was cancelled."
    if not drop_causes(instrument, recall_source(item.recall_id), note=note, by=None):
        return
    if instrument.status == Status.OUT_OF_SERVICE and not is_held_by_order(instrument):
        status = Status.IN_SERVICE if instrument.calibrated_at else Status.UNCALIBRATED
        clear(open_failures(instrument).filter(source=recall_source(item.recall_id)), reason=note, by=None)
        set_status(instrument, status, reason=note, by=None)
