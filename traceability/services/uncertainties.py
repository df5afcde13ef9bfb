"""The uncertainty that a certificate gives at a value."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from metrology.diagrams.corrections import interpolate
from metrology.diagrams.diagram import belongs_to
from metrology.diagrams.rows import Row, converted
from metrology.errors import InputError
from traceability.models import Certificate

_exact: Callable[[str], Fraction] = lru_cache(maxsize=1024)(Fraction)
"""The certificates of one model repeat the same values."""


@dataclass
class CertifiedUncertainty:
    certificate: Certificate
    _tables: dict[Row, list[tuple[Fraction, Fraction]]] = field(default_factory=dict)

    def at(self, row: Row, value: Fraction, unit: str) -> Fraction | None:
        """The standard uncertainty in `unit`: between the row's certified points, else at the nearest."""
        if row not in self._tables:
            self._tables[row] = self._table(row)
        if table := self._tables[row]:
            within = min(max(converted(value, unit, row.unit), table[0][0]), table[-1][0])
            return row.size(interpolate(table, within), unit)
        if not self.certificate.uncertainty:
            return None
        try:
            return row.half_width(value, unit, band=self.certificate.uncertainty) / 2
        except InputError:
            return None  # It speaks of another of the instrument's functions.

    def _table(self, row: Row) -> list[tuple[Fraction, Fraction]]:
        table: dict[Fraction, Fraction] = {}
        for point in self.certificate.points:
            unit = point["unit"]
            at = _place_on(row, point["function"], point["nominal"], unit, point.get("range"))
            if at is not None:
                u = converted(_exact(point["standard_uncertainty"]), unit, row.unit, difference=True)
                table[at] = min(u, table[at]) if at in table else u
        return sorted(table.items())


@lru_cache(maxsize=2048)
def _place_on(row: Row, function: str, nominal: str, unit: str, on: str | None) -> Fraction | None:
    """A certified point's value in the row's unit, if the point is one of that row's."""
    value = Fraction(nominal)
    ours = belongs_to(row, function=function, value=value, unit=unit, on=Fraction(on) if on else None)
    return converted(value, unit, row.unit) if ours and row.measuring_range.contains(value, unit) else None
