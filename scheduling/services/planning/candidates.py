"""A short list of the lab's instruments that could serve as the standard for some points."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from django.db.models.functions import Coalesce

from calibration.models import DeviceModel, DiagramVersion, Instrument, Status
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.standards import function_for
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import Row
from metrology.errors import InputError
from metrology.stacks import fewest_members
from metrology.units import converted, fits
from traceability.services.instrument_states import with_diagrams

Rank = tuple[int, float]
"""Lower is better: minus the number of points covered, then the worst band over the device's."""


def likely_standards(points: Sequence[DevicePoint], *, most: int) -> tuple[list[Instrument], bool]:
    """Those in service that cover the most points with the tightest bands, and whether there are more."""
    return _best(partial(_rank, points), most)


def likely_readers(points: Sequence[DevicePoint], *, most: int) -> tuple[list[Instrument], bool]:
    """The same, of those that could read a transducer's output."""
    return _best(partial(_rank_as_reader, points), most)


def _best(rank: Callable[[DeviceModel, Diagram], Rank], most: int) -> tuple[list[Instrument], bool]:
    in_service = Instrument.objects.filter(status=Status.IN_SERVICE).annotate(
        version=Coalesce("diagram", "model__diagram")
    )
    versions = DiagramVersion.objects.filter(pk__in=in_service.values("version")).select_related("model")
    by_rows: dict[str, Rank] = {}
    ranks = {}
    for version in versions.iterator():
        rows = f"{version.model_id} {version.rows}"
        if rows not in by_rows:
            by_rows[rows] = rank(version.model, version.parse(version.model))
        ranks[version.pk] = by_rows[rows]
    ranked = sorted(
        (ranks[version], pk)
        for pk, version in in_service.values_list("pk", "version")
        if version in ranks and ranks[version][0]
    )
    chosen = Instrument.objects.filter(pk__in=[pk for _, pk in ranked[:most]]).order_by("tag")
    return list(with_diagrams(chosen)), len(ranked) > most


def _rank(points: Sequence[DevicePoint], model: DeviceModel, diagram: Diagram) -> Rank:
    shares = []
    for point in points:
        value, unit = point.nominal, point.unit
        function = function_for(diagram, point.standard_function, unit)
        if function is None:
            continue
        band = _tightest(diagram.covering(function, value, unit), value, unit)
        if band is None and model.is_material_measure:
            band = _band_of_stack(diagram.rows_of(function), value, unit)
        if band is not None:
            shares.append(float(band / ((point.row and point.row.half_width(value, unit)) or 1)))
    return -len(shares), max(shares, default=0.0)


def _rank_as_reader(points: Sequence[DevicePoint], model: DeviceModel, diagram: Diagram) -> Rank:
    shares = []
    for point in () if model.is_material_measure else points:
        if output := point.output:
            at, unit = output.ideal(point.nominal, point.unit), output.unit
            rows = [row for one in diagram.functions_in(unit) for row in diagram.covering(one, at, unit)]
            if (band := _tightest(rows, at, unit)) is not None:
                shares.append(float(band / (output.span or 1)))
    return -len(shares), max(shares, default=0.0)


def _tightest(rows: Sequence[Row], value: Fraction, unit: str) -> Fraction | None:
    return min((row.half_width(value, unit) for row in rows), default=None)


def _band_of_stack(rows: Sequence[Row], value: Fraction, unit: str) -> Fraction | None:
    """The bands of the fewest fixed values that make this one, added up. None if none make it."""
    fixed = [row for row in rows if row.low == row.high and fits(row.unit, unit)]
    values = [converted(row.low, row.unit, unit) for row in fixed]
    try:
        chosen = fewest_members(values, value) if fixed else None
    except InputError:
        return None  # The search gave up, as it would in a check.
    return (
        None
        if chosen is None
        else sum((fixed[at].half_width(values[at], unit) for at in chosen), Fraction(0))
    )
