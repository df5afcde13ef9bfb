"""What a correction leads to for other instruments, which its own transaction must not lock."""

from core.models import Event
from core.services.events import on_event
from decisions.models.recalls import Recall
from decisions.services.supersession.recalled import undo_cancelled_recalls


@on_event("recall.cancelled", name="give_back_instruments")
@on_event("recall.computed", name="give_back_instruments")
def give_back_instruments(event: Event) -> None:
    undo_cancelled_recalls(Recall.objects.get(pk=event.subject_id).instrument_id)
