"""What follows here from changes in the register and in traceability."""

from datetime import datetime

from calibration.models import Instrument
from core.models import Event
from core.services.events import on_event
from decisions.services.chains.flags import flag_lost_accreditation, flag_withdrawal
from decisions.services.exposures.recording import replay_locations
from traceability.models import Certificate, Laboratory


@on_event("certificate.withdrawn")
def flag_below_certificate(event: Event) -> None:
    flag_withdrawal(Certificate.objects.get(pk=event.subject_id))


@on_event("laboratory.accreditation_changed")
def flag_below_laboratory(event: Event) -> None:
    flag_lost_accreditation(Laboratory.objects.get(pk=event.subject_id))


@on_event("instrument.moved_earlier")
def replay_readings(event: Event) -> None:
    instrument = Instrument.objects.get(pk=event.subject_id)
    replay_locations(instrument, since=datetime.fromisoformat(event.data["at"]))
