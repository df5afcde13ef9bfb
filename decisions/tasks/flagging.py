"""What follows here from changes in traceability."""

from core.models import Event
from core.services.events import on_event
from decisions.services.chains.flags import flag_lost_accreditation, flag_withdrawal
from traceability.models import Certificate, Laboratory


@on_event("certificate.withdrawn", name="flag_below_certificate")
def flag_below_certificate(event: Event) -> None:
    flag_withdrawal(Certificate.objects.get(pk=event.subject_id))


@on_event("laboratory.accreditation_changed", name="flag_below_laboratory")
def flag_below_laboratory(event: Event) -> None:
    flag_lost_accreditation(Laboratory.objects.get(pk=event.subject_id))
