"""Storing a certificate together with the links that it rests on."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from traceability.models import Certificate, CertificateLink

_LONGEST_TEXT = 500


class Upstream(NamedTuple):
    """A certificate that another rests on, as it stood that day."""

    certificate_id: int
    due_on: date | None = None
    shrinks: str = ""


def store_certificate(certificate: Certificate, upstream: Sequence[Upstream]) -> Certificate:
    certificate.linked = bool(upstream)
    certificate.save()
    CertificateLink.objects.bulk_create(
        CertificateLink(
            certificate=certificate,
            upstream_id=one.certificate_id,
            upstream_due_on=one.due_on,
            lapsed=one.due_on is not None and one.due_on < certificate.calibrated_on,
            shrinks=one.shrinks[:_LONGEST_TEXT],
        )
        for one in upstream
    )
    return certificate


def upstream_of(certificate: Certificate) -> list[Upstream]:
    links = certificate.links.order_by("pk").values_list("upstream", "upstream_due_on", "shrinks")
    return [Upstream(*link) for link in links]
