"""Following certificates downward, with one query a level however many rest on them."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from traceability.models import Certificate, CertificateLink


def levels_below(
    certificates: QuerySet[Certificate], through: Q | None = None
) -> list[QuerySet[Certificate]]:
    """What rests on the certificates directly, then what rests on that, and so on.

    A certificate that does not meet the condition `through` is left out, and not followed.
    """
    levels: list[QuerySet[Certificate]] = []
    has_dependents = Exists(CertificateLink.objects.filter(upstream=OuterRef("pk")))
    # Those that others rest on are few, and go by id. A subquery a level would nest too deep for SQLite.
    followed: set[int] = set()
    while relied_on := set(certificates.filter(has_dependents).values_list("pk", flat=True)) - followed:
        followed |= relied_on
        links = CertificateLink.objects.filter(upstream__in=relied_on)
        certificates = Certificate.objects.filter(through or Q(), pk__in=links.values("certificate"))
        levels.append(certificates)
    return levels


def certificates_below(certificates: QuerySet[Certificate]) -> QuerySet[Certificate]:
    """All that rests on the certificates, at any depth."""
    return any_of(levels_below(certificates))


def any_of(sets: list[QuerySet[Certificate]]) -> QuerySet[Certificate]:
    """The certificates in any of these sets.

    By a union, since subqueries joined by OR can take PostgreSQL quadratic time.
    """
    if not sets:
        return Certificate.objects.none()
    first, *others = (one.values("pk") for one in sets)
    return Certificate.objects.filter(pk__in=first.union(*others) if others else first)
