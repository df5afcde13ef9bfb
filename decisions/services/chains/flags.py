"""Flagging checks that something learned later puts in doubt."""

from django.db.models import QuerySet

from core.services.events import record_events
from core.services.records import BATCH_SIZE
from decisions.models import Check
from decisions.models.flags import Flag
from decisions.services.lookups import counted_checks
from traceability.models import Certificate, Laboratory
from traceability.services.chains import chains_above
from traceability.services.dependents import any_of, levels_below
from traceability.services.withdrawals import with_replaced


def flag_checks(checks: QuerySet[Check], *, code: str, source: int, message: str) -> None:
    """Flag each check once for this cause, and tell asset systems."""
    flagged = Flag.objects.filter(code=code, source=source).values("calibration_check")
    new = list(checks.exclude(pk__in=flagged).values_list("pk", "instrument__tag").distinct())
    for start in range(0, len(new), BATCH_SIZE):
        batch = new[start : start + BATCH_SIZE]
        flags = [Flag(calibration_check_id=pk, code=code, source=source, message=message) for pk, _ in batch]
        Flag.objects.bulk_create(flags, ignore_conflicts=True)
        record_events(
            ("check.flagged", Check(pk=pk), {"tag": tag, "code": str(code), "message": message})
            for pk, tag in batch
        )


def flag_withdrawal(certificate: Certificate) -> None:
    """Flag all that rests on a withdrawn certificate."""
    why = certificate.withdrawal.reason
    flag_checks(
        _resting_on(Certificate.objects.filter(pk__in=[one.pk for one in with_replaced(certificate)])),
        code=Flag.Code.CERTIFICATE_WITHDRAWN,
        source=certificate.pk,
        message=f"Certificate {certificate} of {certificate.instrument} was withdrawn: {why}",
    )


def flag_lost_accreditation(laboratory: Laboratory) -> None:
    """Flag all that rests on the laboratory's certificates that can no longer end a chain."""
    issued = laboratory.certificates.select_related("instrument", "withdrawal").defer("points")
    chains = chains_above(doubted := [one for one in issued if not laboratory.anchors_on(one.calibrated_on)])
    lost = [one.pk for one in doubted if any(each.code == "not_anchored" for each in chains.breaks(one))]
    flag_checks(
        _resting_on(Certificate.objects.filter(pk__in=lost)).filter(decision__traceable=True),
        code=Flag.Code.ACCREDITATION_WITHDRAWN,
        source=laboratory.pk,
        message=f"It rests on a calibration for which {laboratory} is no longer accredited.",
    )


def _resting_on(certificates: QuerySet[Certificate]) -> QuerySet[Check]:
    """The checks that rest on these certificates: their own, and those below.

    A check that issued no certificate is found by its standards.
    """
    resting = any_of([certificates, *levels_below(certificates)])
    ids = set(resting.values_list("pk", flat=True))
    uncertified = counted_checks().filter(decision__grant=None, standards__in=resting.values("instrument"))
    others = [
        pk
        for pk, standards in uncertified.values_list("pk", "decision__standards").iterator()
        if any(standard["certificate_id"] in ids for standard in standards)
    ]
    issued = Check.objects.filter(decision__grant__certificate__in=resting).values("pk")
    outside = Check.objects.filter(outside_certificate__in=resting).values("pk")
    return counted_checks().filter(
        pk__in=issued.union(outside, Check.objects.filter(pk__in=others).values("pk"))
    )
