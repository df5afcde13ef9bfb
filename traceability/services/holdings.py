"""Which certificate an instrument's calibration rests on."""

from collections.abc import Sequence
from datetime import datetime

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone

from calibration.models import Instrument
from core.queries import compiled_once
from traceability.models import Certificate, Holding


def assign_certificate(certificate: Certificate, *, since: datetime) -> None:
    since = min(since, timezone.now())
    Holding.objects.create(instrument_id=certificate.instrument_id, certificate=certificate, since=since)


def counted_holdings() -> QuerySet[Holding]:
    return Holding.objects.filter(certificate__annulment=None)


def certificates_at(instruments: Sequence[Instrument], at: datetime) -> dict[int, Certificate]:
    """By instrument id, the certificate it held at a moment. One that held none is left out."""
    owners = {one.pk: one for one in instruments}
    held = {one.instrument_id: one for one in _held(list(owners), at)}
    for pk, certificate in held.items():
        certificate.instrument = owners[pk]
    return held


def held_at(at: datetime) -> Subquery:
    """For a query on instruments: the id of the certificate that each held at a moment, if any."""
    holdings = (
        counted_holdings()
        .filter(instrument=OuterRef("pk"), since__lte=at)
        .exclude(certificate__withdrawal__isnull=False, certificate__replaced_by__holdings__isnull=False)
    )
    return Subquery(holdings.order_by("-certificate__calibrated_at", "-pk").values("certificate")[:1])


@compiled_once
def _held(instrument_ids: list[int], at: datetime) -> QuerySet[Certificate]:
    ids = Instrument.objects.filter(pk__in=instrument_ids).annotate(held=held_at(at)).values("held")
    return (
        Certificate.objects.filter(pk__in=ids).defer("created_at").select_related("laboratory", "withdrawal")
    )
