"""The instruments in service whose chain is not whole, found without walking every chain in the lab."""

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from calibration.models import Instrument, Status
from traceability.models import Certificate, CertificateLink, Laboratory
from traceability.services.chains import chains_above
from traceability.services.dependents import certificates_below
from traceability.services.holdings import certificates_at

BATCH_SIZE = 5000


def with_broken_chains() -> list[int]:
    """Their ids. The database narrows down the candidates, and the chain itself has the last word."""
    origins = _doubtful()
    doubted = Q(holdings__certificate__in=origins) | Q(holdings__certificate__in=certificates_below(origins))
    in_service = Instrument.objects.filter(status=Status.IN_SERVICE).only("pk")
    candidates, broken = list(in_service.filter(doubted | Q(holdings=None)).distinct().order_by("pk")), []
    for start in range(0, len(candidates), BATCH_SIZE):
        batch = candidates[start : start + BATCH_SIZE]
        held = certificates_at(batch, timezone.now())
        chains = chains_above(held.values())
        broken += [one.pk for one in batch if one.pk not in held or chains.breaks(held[one.pk])]
    return broken


def _doubtful() -> QuerySet[Certificate]:
    """Every certificate at which a chain could break."""
    weak = CertificateLink.objects.filter(
        Q(upstream_due_on__lt=F("certificate__calibrated_on")) | ~Q(shrinks="")
    )
    day = F("calibrated_on")
    return Certificate.objects.filter(
        Q(withdrawal__isnull=False)
        | Q(pk__in=weak.values("certificate"))
        | (Q(laboratory=None) & ~Q(pk__in=CertificateLink.objects.values("certificate")))
        | Q(laboratory__kind=Laboratory.Kind.OTHER)
        | Q(laboratory__withdrawn_on__lte=day)
        | Q(laboratory__valid_from__gt=day)
        | Q(laboratory__valid_until__lt=day)
    )
