"""Whether an outside certificate claims less uncertainty than one that it rests on."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from calibration.services.current_diagrams import current_diagram
from metrology.diagrams.diagram import Diagram, currents_clash
from metrology.diagrams.rows import Row, parse_row
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.units import fits
from traceability.models import Certificate
from traceability.services.certified_points import certified_points
from traceability.services.uncertainties import CertifiedUncertainty

_ROUNDING = 1 - Fraction(1, 10**9)


def where_it_shrinks(certificate: Certificate, upstream: Sequence[Certificate]) -> dict[int, str]:
    """Find where a certificate claims less uncertainty than those that it rests on.

    By upstream id, the first such value. One upstream that is good enough there answers for it.
    """
    above = [(one, CertifiedUncertainty(one), current_diagram(one.instrument)) for one in upstream]
    found: dict[int, str] = {}
    for key, claimed in _claims(certificate):
        function, value, unit = key.function, key.nominal, key.unit
        offers = [
            (u, one.pk, one.instrument.tag)
            for one, certified, diagram in above
            for row in _rows(diagram, function, value, unit)
            if (u := certified.at(row, value, unit, key.setting))
        ]
        least, pk, instrument = min(offers, default=(Fraction(0), 0, ""))
        if claimed < least * _ROUNDING:
            found.setdefault(
                pk,
                f"At {key} the standard uncertainty is {float(claimed):.3g} {unit}, "
                f"but that of {instrument} is {float(least):.3g} {unit}.",
            )
    return found


def _claims(certificate: Certificate) -> Iterator[tuple[PointKey, Fraction]]:
    """The standard uncertainty at each point, or without points at the top of each measuring range."""
    for point in certified_points(certificate):
        yield point.key, Fraction(point.standard_uncertainty)
    if certificate.points:
        return
    stated = CertifiedUncertainty(certificate)
    for row in current_diagram(certificate.instrument).rows:
        if u := stated.at(row, row.high, row.unit):
            yield PointKey(row.function, row.unit, row.high), u


def _rows(diagram: Diagram, function: str, value: Fraction, unit: str) -> list[Row]:
    """Where the upstream instrument could have served. Without a diagram, only at this very value."""
    if diagram.rows:
        rows = diagram.rows_of(function) or [
            row for row in diagram.rows if not currents_clash(row.function, function)
        ]
        return [row for row in rows if fits(row.unit, unit) and row.measuring_range.contains(value, unit)]
    at = decimal_text(value)
    return [parse_row({"function": function, "unit": unit, "from": at, "to": at, "tolerance": "1"})]
