"""The instruments in service whose chain is not whole, found without walking every chain in the lab.

`chains` follows a chain upward, and says why it breaks. This starts from the few breaks and goes downward.
A test holds the two to the same answer.
"""

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from calibration.models import Instrument, Status
from traceability.models import Certificate, CertificateLink, Holding, Laboratory, Withdrawal
from traceability.models.certificates import BASELESS, BROKEN_LINK
from traceability.services.chains import reissued
from traceability.services.dependents import any_of, levels_below
from traceability.services.holdings import held_at

_DAY = F("calibrated_on")
_UNACCREDITED = (
    Q(laboratory__kind=Laboratory.Kind.OTHER)
    | Q(laboratory__withdrawn_on__lte=_DAY)
    | Q(
        Q(laboratory__valid_from__gt=_DAY) | Q(laboratory__valid_until__lt=_DAY),
        laboratory__kind=Laboratory.Kind.ACCREDITED,
    )
)


def with_broken_chains() -> list[int]:
    """The ids of the instruments in service whose traceability chain is broken."""
    in_service = Instrument.objects.filter(status=Status.IN_SERVICE).order_by()
    never_held = in_service.filter(
        ~Exists(Holding.objects.filter(instrument=OuterRef("pk"))), certified=False
    )
    found = list(never_held.values_list("pk", flat=True))
    withdrawn = Certificate.objects.filter(pk__in=Withdrawal.objects.values("certificate"))
    breaking = _breaking(withdrawn)
    broken = set(any_of(breaking).values_list("pk", flat=True))
    holders = Holding.objects.filter(certificate__in=any_of([withdrawn, *breaking])).values("instrument")
    doubted = in_service.filter(pk__in=holders).values_list("pk", held_at(timezone.now()))
    return sorted(found + [pk for pk, held in doubted if held is None or held in broken])


def _breaking(withdrawn: QuerySet[Certificate]) -> list[QuerySet[Certificate]]:
    """Sets of certificates, which between them hold all whose chain is not whole."""
    replaced = withdrawn.filter(replaced_by__isnull=False).defer("points")
    links = CertificateLink.objects.filter(BROKEN_LINK).values("certificate")
    faulty = any_of(
        [withdrawn.exclude(pk__in=reissued(list(replaced))), Certificate.objects.filter(pk__in=links)]
    )
    outside = Certificate.objects.filter(_UNACCREDITED, laboratory__isnull=False, linked=False)
    unanchored = any_of([Certificate.objects.filter(BASELESS), outside])
    # An accredited laboratory ends a chain itself, whatever it rests on. It does not mend a fault.
    not_anchoring = Q(laboratory=None) | _UNACCREDITED
    return [faulty, *levels_below(faulty), unanchored, *levels_below(unanchored, not_anchoring)]
