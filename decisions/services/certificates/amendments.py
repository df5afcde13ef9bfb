"""Amending a certificate: a new one with the same results, which names the one it replaces."""

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import LabSettings
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked
from decisions.models.issued_certificates import IssuedCertificate
from decisions.services.certificates.facts import freeze_facts
from traceability.models import Certificate, Holding
from traceability.services.links import store_certificate, upstream_of

_KEPT = ("instrument", "calibrated_on", "calibrated_at", "due_on", "uncertainty", "points")


@transaction.atomic
def amend_certificate(
    *, certificate: Certificate, reason: str, remarks: str = "", by: User | None
) -> Certificate:
    """Issue it again with the lab, item and customer as they are now. Wrong results need a new check."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the certificate is amended.", code="required", field="reason")
    instrument = locked(certificate.instrument)
    decision = _amendable(certificate).decision
    decision.calibration_check.instrument = instrument
    numbers = list(decision.issues.order_by("pk").values_list("certificate__number", flat=True))
    amended = Certificate(
        **{name: getattr(certificate, name) for name in _KEPT},
        number=f"{numbers[0]}-A{len(numbers)}",
        replaces=certificate,
        remarks=reason.strip(),
        created_by=by,
    )
    store_certificate(amended, upstream_of(certificate))
    _take_over_holding(certificate, amended)
    freeze_facts(amended, decision, lab=LabSettings.current(), remarks=remarks)
    data = {"tag": instrument.tag, "number": amended.number, "check": decision.calibration_check_id}
    record_event("certificate.issued", amended, data | {"replaces": certificate.number})
    return amended


def _amendable(certificate: Certificate) -> IssuedCertificate:
    issue = IssuedCertificate.objects.filter(certificate=certificate).first()
    if issue is None:
        message = f"Certificate {certificate} was not issued here. Enter its issuer's amendment instead."
        raise Conflict(message, code="outside_certificate")
    if later := Certificate.objects.filter(replaces=certificate).first():
        raise Conflict(f"Certificate {certificate} was already replaced by {later}.", code="replaced")
    if Certificate.objects.filter(pk=certificate.pk, withdrawal__isnull=False).exists():
        raise Conflict(f"Certificate {certificate} was withdrawn.", code="withdrawn")
    if hasattr(issue.decision.calibration_check, "superseded_by"):
        raise Conflict(f"The check of certificate {certificate} was superseded.", code="superseded")
    return issue


def _take_over_holding(replaced: Certificate, amended: Certificate) -> None:
    """Make the amendment hold wherever the replaced one did. Links made to that one stay as they are."""
    of_that_moment = Holding.objects.filter(
        instrument=replaced.instrument_id, certificate__calibrated_at=replaced.calibrated_at
    )
    last = of_that_moment.order_by("pk").last()
    if last and last.certificate_id == replaced.pk:
        Holding.objects.create(instrument_id=last.instrument_id, certificate=amended, since=last.since)
