"""Results that arrive after their certificate was entered by number alone.

Nothing is edited: a second entry with the same number and the results replaces the first. Links made to the
first stay as they are.
"""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db.models import QuerySet

from calibration.models import Status
from calibration.services.status import record_due_dates
from core.errors import Conflict, Refusal
from decisions.services.consequences.actions import Case, judge
from decisions.services.evidence.gathering import Evidence
from metrology.deciding import PointResult
from metrology.verdicts import FAILED
from traceability.models import Certificate, Withdrawal
from traceability.services.holdings import assign_certificate
from traceability.services.withdrawals import record_withdrawal


def by_number() -> QuerySet[Certificate]:
    """What a number stands for. Of a certificate's two entries, that is the one with the results."""
    return Certificate.objects.exclude(replaced_by__adds_results=True)


def join_first_entry(certificate: Certificate) -> Certificate | None:
    """If the unsaved certificate brings the results of one on record, make it that one's second entry."""
    same = {"laboratory": certificate.laboratory, "number": certificate.number}
    first = by_number().filter(**same, instrument=certificate.instrument).first()
    if first is None or first.points:
        return None
    _refuse_unless_same(certificate, first)
    certificate.replaces, certificate.adds_results = first, True
    certificate.uncertainty = certificate.uncertainty or first.uncertainty
    certificate.file = certificate.file or first.file
    if certificate.calibrated_on == first.calibrated_on:
        certificate.calibrated_at = first.calibrated_at
        certificate.due_on = certificate.due_on or first.due_on
    return first


def _refuse_unless_same(certificate: Certificate, first: Certificate) -> None:
    """Refuse results that cannot be a second entry of the certificate on record.

    A first entry with a wrong day must be withdrawn, since the work below it relied on that day.
    """
    if later := Certificate.objects.filter(replaces=first).first():
        raise Conflict(f"Certificate {first} was replaced by {later}.", code="replaced", field="number")
    if certificate.replaces not in (None, first, first.replaces):
        message = f"Certificate {first} is on record, and does not replace {certificate.replaces}."
        raise Refusal(message, field="replaces")
    withdrawn = Withdrawal.objects.filter(certificate=first).exists()
    if certificate.calibrated_on == first.calibrated_on:
        if withdrawn:
            raise Conflict(f"Certificate {first} was withdrawn.", code="withdrawn", field="number")
    elif not withdrawn:
        message = (
            f"Certificate {first} is on record for {first.calibrated_on}, but these results are of "
            f"{certificate.calibrated_on}. If the day on record is wrong, withdraw that entry first."
        )
        raise Refusal(message, field="calibrated_on")


def only_confirms(first: Certificate, evidence: Sequence[Evidence]) -> bool:
    """Whether these are a plain pass of an instrument that the first entry already keeps in service.

    Releasing it once more as of that day would undo what happened since, such as an extension.
    """
    final, *others = evidence
    return (
        not others
        and final.check.instrument.status == Status.IN_SERVICE
        and first.holdings.filter(certificate__withdrawal=None).exists()
        and judge(final).case is Case.PASS
        and all(point.device.correction is None for point in final.points)
    )


def take_over(first: Certificate, second: Certificate, *, by: User | None) -> None:
    """Hold the second entry, not the first. A newly stated due date counts, but not over an extension."""
    instrument = second.instrument
    assign_certificate(second, since=first.holdings.earliest("since").since)
    extended = instrument.extensions.filter(calibrated_at=first.calibrated_at).exists()
    if second.due_on not in (first.due_on, instrument.due_on) and not extended:
        instrument.due_on = second.due_on
        record_due_dates([instrument], reason=f"Certificate {second} states the due date.", by=by)


def withdraw_if_failed(
    first: Certificate, final: Sequence[PointResult], other_verdicts: Sequence[str], *, by: User | None
) -> None:
    """Withdraw the first entry if its late results do not pass.

    The first entry passed for a good calibration. Left so, it would end a recall on the day it began.
    """
    is_off = any(one.verdict in FAILED or not one.in_tolerance for one in final)
    if is_off or any(verdict in FAILED for verdict in other_verdicts):
        record_withdrawal(first, reason="Its results were added later, and do not pass.", by=by)
