"""A short list of the lab's instruments that could serve as the standard for some points."""

from collections.abc import Sequence

from django.db.models.functions import Coalesce

from calibration.models import DiagramVersion, Instrument, Status
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.standards import function_for
from metrology.diagrams.diagram import Diagram
from traceability.services.instrument_states import with_diagrams


def likely_standards(points: Sequence[DevicePoint], *, most: int) -> tuple[list[Instrument], bool]:
    """Those in service that cover the most points with the tightest bands, and whether there are more."""
    in_service = Instrument.objects.filter(status=Status.IN_SERVICE).annotate(
        version=Coalesce("diagram", "model__diagram")
    )
    versions = DiagramVersion.objects.filter(pk__in=in_service.values("version")).select_related("model")
    by_rows: dict[str, tuple[int, float]] = {}
    ranks = {}
    for version in versions.iterator():
        rows = f"{version.model_id} {version.rows}"
        if rows not in by_rows:
            by_rows[rows] = _rank(version.parse(version.model), points)
        ranks[version.pk] = by_rows[rows]
    ranked = sorted(
        (ranks[version], pk)
        for pk, version in in_service.values_list("pk", "version")
        if version in ranks and ranks[version][0]
    )
    chosen = Instrument.objects.filter(pk__in=[pk for _, pk in ranked[:most]]).order_by("tag")
    return list(with_diagrams(chosen)), len(ranked) > most


def _rank(diagram: Diagram, points: Sequence[DevicePoint]) -> tuple[int, float]:
    """A standard's rank as a candidate.

    Lower is better: minus the number of points covered, then the worst band over the device's.
    """
    shares = []
    for point in points:
        value, unit = point.nominal, point.unit
        function = function_for(diagram, str(point.entry.get("standard_function") or point.function), unit)
        if function is not None and (rows := diagram.covering(function, value, unit)):
            band = min(row.half_width(value, unit) for row in rows)
            shares.append(float(band / ((point.row and point.row.half_width(value, unit)) or 1)))
    return -len(shares), max(shares, default=0.0)
