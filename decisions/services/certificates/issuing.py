"""The certificate that this lab issues for a check."""

from datetime import date

from django.contrib.auth.models import User

from calibration.models import LabSettings
from calibration.services.due_dates import due_date, local_day
from core.services.events import record_event
from decisions.models import Check, Decision
from decisions.models.decisions import RELEASING
from decisions.services.certificates.facts import freeze_facts
from decisions.services.points.decided import points_of
from traceability.models import Certificate
from traceability.services.links import Upstream, store_certificate


def issue_certificate(decision: Decision, *, lab: LabSettings, by: User | None) -> Certificate:
    """Record the certificate, resting on those that the standards held on the day of the check."""
    check = decision.calibration_check
    day = local_day(check.performed_at)
    certificate = Certificate(
        instrument=check.instrument,
        number=f"{lab.certificate_prefix}-{day.year}-{check.pk:06d}",
        calibrated_on=day,
        calibrated_at=check.performed_at,
        due_on=due_date(check.instrument, check.performed_at, lab) if decision.action in RELEASING else None,
        points=[point.certified().to_mapping() for point in points_of(decision)],
        replaces=_replaced_certificate(check),
        remarks=check.supersede_reason,
        created_by=by,
    )
    upstream = [
        Upstream(one["certificate_id"], one["due_on"] and date.fromisoformat(one["due_on"]), one["shrinks"])
        for one in decision.standards
    ]
    store_certificate(certificate, upstream)
    freeze_facts(certificate, decision, lab=lab)
    data = {"tag": check.instrument.tag, "number": certificate.number, "check": check.pk}
    record_event("certificate.issued", certificate, data)
    return certificate


def last_issued(check: Check) -> Certificate | None:
    """This lab's certificate for the check, as last amended."""
    return Certificate.objects.filter(issue__decision__calibration_check=check).order_by("pk").last()


def _replaced_certificate(check: Check) -> Certificate | None:
    """The last one issued for a check that this one corrects. An invalid correction between them has none."""
    while check.supersedes:
        check = check.supersedes
        if issued := last_issued(check):
            return issued
    return None
