"""Following certificates downward, with one query a level however many rest on them."""

from django.db.models import Q, QuerySet

from traceability.models import Certificate, CertificateLink


def levels_below(certificates: QuerySet[Certificate]) -> list[QuerySet[Certificate]]:
    """What rests on the certificates directly, then what rests on that, and so on."""
    levels: list[QuerySet[Certificate]] = []
    while (links := CertificateLink.objects.filter(upstream__in=certificates)).exists():
        certificates = Certificate.objects.filter(pk__in=links.values("certificate"))
        levels.append(certificates)
    return levels


def certificates_below(certificates: QuerySet[Certificate]) -> QuerySet[Certificate]:
    """All that rests on the certificates, at any depth."""
    anywhere = Q(pk__in=[])
    for level in levels_below(certificates):
        anywhere |= Q(pk__in=level)
    return Certificate.objects.filter(anywhere)
