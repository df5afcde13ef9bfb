"""A chain as people and programs read it: link by link, with the uncertainty and any break at each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from django.db.models import QuerySet

from metrology.rounding import round_uncertainty
from traceability.models import Certificate
from traceability.services.certified_points import CertifiedPoint
from traceability.services.chains import Break, chains_above
from traceability.services.dependents import levels_below

MAX_LINKS_BELOW = 1000


@dataclass(frozen=True)
class Link:
    certificate: Certificate
    depth: int
    rests_on: list[Certificate]
    uncertainty: str
    breaks: list[Break]
    """Those at this certificate itself."""

    @property
    def reaches_si(self) -> bool:
        laboratory = self.certificate.laboratory
        return laboratory is not None and laboratory.anchors_on(self.certificate.calibrated_on)

    def to_mapping(self) -> dict[str, Any]:
        certificate, laboratory = self.certificate, self.certificate.laboratory
        return {
            "depth": self.depth,
            "instrument": certificate.instrument.tag,
            "certificate": certificate.number,
            "certificate_id": certificate.pk,
            "laboratory": laboratory and laboratory.name,
            "laboratory_kind": laboratory and laboratory.kind,
            "accreditation_number": laboratory and laboratory.accreditation_number,
            "calibrated_on": certificate.calibrated_on,
            "due_on": certificate.due_on,
            "uncertainty": self.uncertainty,
            "reaches_si": self.reaches_si,
            "rests_on": [one.pk for one in self.rests_on],
            "breaks": [_break_mapping(one) for one in self.breaks],
        }


@dataclass(frozen=True)
class ChainReport:
    """The links of a traceability chain, with its breaks.

    Nearest first. `gaps` are breaks before the first link, such as having no certificate at all.
    """

    links: list[Link]
    breaks: list[Break]
    gaps: list[tuple[str, str]] = field(default_factory=list)
    truncated: bool = False

    @property
    def traceable(self) -> bool:
        return not (self.breaks or self.gaps)

    def to_mapping(self) -> dict[str, Any]:
        nowhere = {"instrument": None, "certificate": None}
        gaps = [{"code": code, "message": message, **nowhere} for code, message in self.gaps]
        return {
            "traceable": self.traceable,
            "breaks": gaps + [_break_mapping(one) for one in self.breaks],
            "links": [link.to_mapping() for link in self.links],
            "truncated": self.truncated,
        }


def report_above(ids: Sequence[int], *, gaps: Sequence[tuple[str, str]] = ()) -> ChainReport:
    """Report the chain above some certificates.

    From these certificates up to the SI. Each link is one deeper than the deepest that rests on it.
    """
    starts = list(_related(Certificate.objects.filter(pk__in=ids)))
    chains = chains_above(starts)
    breaks = list(dict.fromkeys(one for start in starts for one in chains.breaks(start)))
    depths = dict.fromkeys(chains.certificates, 0)
    for pk in sorted(depths, reverse=True):  # An upstream certificate always has the smaller id.
        for link in chains.links[pk]:
            depths[link.upstream_id] = max(depths[link.upstream_id], depths[pk] + 1)
    points = dict(Certificate.objects.filter(pk__in=depths).values_list("pk", "points"))
    links = [
        Link(
            one,
            depths[pk],
            [link.upstream for link in chains.links[pk]],
            uncertainty_text(one.uncertainty, points[pk]),
            [each for each in breaks if each.certificate.pk == pk],
        )
        for pk, one in chains.certificates.items()
    ]
    return ChainReport(sorted(links, key=lambda link: link.depth), breaks, list(gaps))


def report_below(ids: Sequence[int]) -> ChainReport:
    """What rests on these certificates, up to `MAX_LINKS_BELOW` of them, with the breaks at each."""
    found: dict[int, tuple[int, Certificate]] = {}
    for depth, level in enumerate(levels_below(Certificate.objects.filter(pk__in=ids)), start=1):
        room = MAX_LINKS_BELOW + 1 - len(found)
        found |= {one.pk: (depth, one) for one in _related(level).exclude(pk__in=found)[:room]}
    shown = list(found.values())[:MAX_LINKS_BELOW]
    chains = chains_above(one for _, one in shown)
    breaks = list(dict.fromkeys(each for _, one in shown for each in chains.breaks(one)))
    links = [
        Link(
            one,
            depth,
            [link.upstream for link in chains.links[one.pk]],
            uncertainty_text(one.uncertainty, one.points),
            [each for each in chains.breaks(one) if each.certificate.pk == one.pk],
        )
        for depth, one in shown
    ]
    return ChainReport(links, breaks, truncated=len(found) > MAX_LINKS_BELOW)


def uncertainty_text(stated: str, points: Sequence[Mapping[str, Any]]) -> str:
    """The expanded uncertainty in a line: the least and greatest of each function."""
    by_function: dict[tuple[str, str], list[Fraction]] = defaultdict(list)
    for point in map(CertifiedPoint.from_mapping, points):
        if point.uncertainty:
            by_function[point.key.function, point.key.unit].append(Fraction(point.uncertainty))
    parts = []
    for (function, unit), sizes in by_function.items():
        ends = dict.fromkeys(str(round_uncertainty(size)) for size in (min(sizes), max(sizes)))
        parts.append(f"{' to '.join(ends)} {unit} {function}".strip())
    return "; ".join(parts) or stated


def _related(certificates: QuerySet[Certificate]) -> QuerySet[Certificate]:
    return certificates.select_related("instrument", "laboratory", "withdrawal").order_by("pk")


def _break_mapping(one: Break) -> dict[str, str]:
    where = {"instrument": one.certificate.instrument.tag, "certificate": one.certificate.number}
    return {"code": one.code, "message": one.message, **where}
