"""The job that lets a room's readings reach an instrument whose move was entered late."""

from datetime import datetime

from calibration.models import Instrument
from core.models import Event
from core.services.events import on_event
from usage.services.exposures.recording import replay_locations


@on_event("instrument.moved_earlier", name="replay_readings")
def replay_readings(event: Event) -> None:
    instrument = Instrument.objects.get(pk=event.subject_id)
    replay_locations(instrument, since=datetime.fromisoformat(event.data["at"]))
