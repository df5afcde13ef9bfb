"""The instruments in service whose chain is not whole, found without walking every chain in the lab."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from calibration.models import Instrument, Status
from traceability.models import Certificate, CertificateLink, Holding, Laboratory, Withdrawal
from traceability.services.chains import chains_above
from traceability.services.holdings import certificates_at

BATCH_SIZE = 250
"""Certificates are read with their points, so a larger batch would swell the web process."""

Item = TypeVar("Item")


def with_broken_chains() -> list[int]:
    """Their ids. The database narrows down the candidates, and the chain itself has the last word."""
    in_service = Instrument.objects.filter(status=Status.IN_SERVICE).only("pk").order_by()
    candidates = set(in_service.filter(~Exists(Holding.objects.filter(instrument=OuterRef("pk")))))
    for doubted in _batches(_with_all_below(_doubtful())):
        candidates.update(in_service.filter(holdings__certificate__in=doubted))
    broken = []
    for batch in _batches(candidates):
        held = certificates_at(batch, timezone.now())
        chains = chains_above(held.values())
        broken += [one.pk for one in batch if one.pk not in held or chains.breaks(held[one.pk])]
    return sorted(broken)


def _doubtful() -> set[int]:
    """Every certificate at which a chain could break.

    Each cause has a query of its own. Joined by OR they take PostgreSQL quadratic time in a large lab.
    """
    links, day = CertificateLink.objects.all(), F("calibrated_on")
    unaccredited = (
        Q(laboratory__kind=Laboratory.Kind.OTHER)
        | Q(laboratory__withdrawn_on__lte=day)
        | Q(laboratory__valid_from__gt=day)
        | Q(laboratory__valid_until__lt=day)
    )
    unlinked = ~Exists(links.filter(certificate=OuterRef("pk")))
    causes: list[QuerySet[Any, Any]] = [
        Withdrawal.objects.values_list("certificate"),
        links.exclude(shrinks="").values_list("certificate"),
        links.filter(upstream_due_on__lt=F("certificate__calibrated_on")).values_list("certificate"),
        Certificate.objects.filter(unlinked, laboratory=None).values_list("pk"),
        Certificate.objects.filter(unaccredited, laboratory__isnull=False).values_list("pk"),
    ]
    return {pk for cause in causes for (pk,) in cause}


def _with_all_below(certificates: set[int]) -> set[int]:
    found, level = set(certificates), certificates
    while level:
        links = (CertificateLink.objects.filter(upstream__in=batch) for batch in _batches(level))
        level = {pk for some in links for pk in some.values_list("certificate", flat=True)} - found
        found |= level
    return found


def _batches(items: Iterable[Item]) -> list[list[Item]]:
    listed = list(items)
    return [listed[start : start + BATCH_SIZE] for start in range(0, len(listed), BATCH_SIZE)]
