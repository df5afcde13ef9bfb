"""Withdrawing a certificate. The app above hears the event, and flags what rests on it."""

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked
from traceability.models import Annulment, Certificate, Withdrawal


@transaction.atomic
def withdraw_certificate(*, certificate: Certificate, reason: str, by: User | None) -> Withdrawal:
    """Say that a certificate is not to be relied on. Every chain through it breaks, past ones too."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Give a reason.", code="required", field="reason")
    locked(certificate.instrument)
    if Withdrawal.objects.filter(certificate=certificate).exists():
        raise Conflict(f"Certificate {certificate} was already withdrawn.", code="withdrawn")
    if later := Certificate.objects.filter(replaces=certificate).first():
        raise Conflict(f"Certificate {certificate} was replaced, so withdraw {later}.", code="replaced")
    return record_withdrawal(certificate, reason=reason, by=by)


def record_withdrawal(certificate: Certificate, *, reason: str, by: User | None) -> Withdrawal:
    """Withdraw a certificate, with its earlier issues that chains may still point at."""
    for one in with_replaced(certificate):
        Withdrawal.objects.get_or_create(certificate=one, defaults={"reason": reason, "created_by": by})
    data = {"tag": certificate.instrument.tag, "number": certificate.number, "reason": reason}
    record_event("certificate.withdrawn", certificate, data)
    return Withdrawal.objects.get(certificate=certificate)


def annul_certificate(certificate: Certificate, *, reason: str, by: User | None) -> None:
    """Withdraw a certificate, and let its instrument fall back on the calibration before."""
    if not Withdrawal.objects.filter(certificate=certificate).exists():
        record_withdrawal(certificate, reason=reason, by=by)
    for one in with_replaced(certificate):
        Annulment.objects.get_or_create(certificate=one)


def with_replaced(certificate: Certificate) -> list[Certificate]:
    """The certificate, the one that it replaces, and so on."""
    line = [certificate]
    while earlier := line[-1].replaces:
        line.append(earlier)
    return line
