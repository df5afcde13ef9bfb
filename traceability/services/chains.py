"""Following certificates up to the SI, with one query a level however many chains are asked for."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, QuerySet

from core.queries import compiled_once
from traceability.models import Certificate, CertificateLink, Holding

_RELATED = ("laboratory", "withdrawal", "instrument")


@dataclass(frozen=True)
class Break:
    """Where a chain is not whole, and why."""

    certificate: Certificate
    code: str
    message: str


@dataclass
class Chains:
    """Some certificates, and all that they rest on."""

    certificates: dict[int, Certificate]
    links: dict[int, list[CertificateLink]] = field(default_factory=lambda: defaultdict(list))
    reissued: set[int] = field(default_factory=set)
    """Withdrawn certificates whose calibration is still vouched for by their replacement."""
    _breaks: dict[int, list[Break]] = field(default_factory=dict)

    def above(self, certificate: Certificate) -> list[Certificate]:
        """The certificate and all above it, nearest first, each once."""
        found = [certificate]
        seen = {certificate.pk}
        for one in found:
            for link in self.links[one.pk]:
                if link.upstream_id not in seen:
                    seen.add(link.upstream_id)
                    found.append(self.certificates[link.upstream_id])
        return found

    def breaks(self, certificate: Certificate) -> list[Break]:
        """The breaks in a certificate's chain. Empty if it is whole."""
        if certificate.pk in self._breaks:
            return self._breaks[certificate.pk]
        if all(link.upstream_id in self._breaks for link in self.links[certificate.pk]):
            self._breaks[certificate.pk] = self._breaks_at(certificate)
        else:
            # A link is made with its lower certificate, so upstream ones always have the smaller id.
            for one in sorted(self.above(certificate), key=lambda one: one.pk):
                if one.pk not in self._breaks:
                    self._breaks[one.pk] = self._breaks_at(one)
        return self._breaks[certificate.pk]

    def _breaks_at(self, certificate: Certificate) -> list[Break]:
        links, laboratory = self.links[certificate.pk], certificate.laboratory
        anchored = laboratory is not None and laboratory.anchors_on(certificate.calibrated_on)
        found = []
        withdrawal = getattr(certificate, "withdrawal", None)
        if withdrawal and certificate.pk not in self.reissued:
            found.append(_break(certificate, "withdrawn", f"was withdrawn: {withdrawal.reason}"))
        if not anchored and not links:
            why = (
                f"is from {laboratory}, which was not accredited on {certificate.calibrated_on}."
                if laboratory
                else "names no standard."
            )
            found.append(_break(certificate, "not_anchored", why))
        for link in links:
            found += _link_breaks(certificate, link)
            inherited = self._breaks[link.upstream_id]
            found += [one for one in inherited if not (anchored and one.code == "not_anchored")]
        return list(dict.fromkeys(found))


def chains_above(certificates: Iterable[Certificate]) -> Chains:
    chains = Chains({certificate.pk: certificate for certificate in certificates})
    level = list(chains.certificates.values())
    while linked := [one.pk for one in level if one.linked]:
        links = _links_of(linked)
        # Read apart, since many certificates rest on the same few.
        above = {one.pk: one for one in _without_points(list({link.upstream_id for link in links}))}
        level = []
        for link in links:
            link.upstream = above[link.upstream_id]
            chains.links[link.certificate_id].append(link)
            if link.upstream_id not in chains.certificates:
                chains.certificates[link.upstream_id] = link.upstream
                level.append(link.upstream)
    chains.reissued = reissued([one for one in chains.certificates.values() if hasattr(one, "withdrawal")])
    return chains


@compiled_once
def _links_of(certificate_ids: list[int]) -> QuerySet[CertificateLink]:
    return CertificateLink.objects.filter(certificate__in=certificate_ids).defer("created_at").order_by("pk")


@compiled_once
def _without_points(certificate_ids: list[int]) -> QuerySet[Certificate]:
    return Certificate.objects.filter(pk__in=certificate_ids).select_related(*_RELATED).defer("points")


def reissued(withdrawn: list[Certificate]) -> set[int]:
    """The ids of withdrawn certificates that were only issued again.

    Those whose last replacement stands, and is of the same laboratory and day.

    This lab's own replacement is a corrected check, which vouches for nothing unless it was held too.
    """
    found = set()
    originals = {one.pk: [one] for one in withdrawn}
    while originals:
        replacements = Certificate.objects.filter(replaces__in=list(originals)).select_related("withdrawal")
        replaced, originals = originals, {}
        held = Exists(Holding.objects.filter(certificate=OuterRef("pk")))
        for new in replacements.defer("points").annotate(held=held):
            line = replaced[new.replaces_id or 0]
            if hasattr(new, "withdrawal"):
                originals[new.pk] = [*line, new]
            elif new.laboratory_id or new.held:
                issue = (new.laboratory_id, new.calibrated_on)
                found |= {old.pk for old in line if (old.laboratory_id, old.calibrated_on) == issue}
    return found


def _link_breaks(certificate: Certificate, link: CertificateLink) -> list[Break]:
    found = []
    if link.lapsed:
        why = f"rests on {link.upstream}, which had lapsed on {link.upstream_due_on}."
        found.append(_break(certificate, "out_of_date", why))
    if link.shrinks:
        found.append(
            _break(certificate, "uncertainty_shrinks", f"claims too little uncertainty. {link.shrinks}")
        )
    return found


def _break(certificate: Certificate, code: str, why: str) -> Break:
    return Break(certificate, code, f"Certificate {certificate} of {certificate.instrument} {why}")
