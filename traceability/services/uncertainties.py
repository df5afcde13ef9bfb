"""The uncertainty that a certificate gives at a value."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from metrology.diagrams.diagram import belongs_to
from metrology.diagrams.rows import Row
from metrology.errors import InputError
from metrology.interpolation import interpolate
from metrology.point_keys import NO_SETTING, PointKey, Setting, of_setting
from metrology.units import converted
from traceability.models import Certificate
from traceability.services.certified_points import certified_points

_exact: Callable[[str], Fraction] = lru_cache(maxsize=1024)(Fraction)
"""The certificates of one model repeat the same values."""


@dataclass
class CertifiedUncertainty:
    certificate: Certificate
    _tables: dict[tuple[Row, Setting], list[tuple[Fraction, Fraction]]] = field(default_factory=dict)

    def at(self, row: Row, value: Fraction, unit: str, setting: Setting = NO_SETTING) -> Fraction | None:
        """The standard uncertainty in `unit`: between the row's certified points, else at the nearest."""
        if (row, setting) not in self._tables:
            self._tables[row, setting] = self._table(row, setting)
        if table := self._tables[row, setting]:
            within = min(max(converted(value, unit, row.unit), table[0][0]), table[-1][0])
            return row.size(interpolate(table, within), unit)
        if not self.certificate.uncertainty:
            return None
        try:
            return row.half_width(value, unit, band=self.certificate.uncertainty) / 2
        except InputError:
            return None  # It speaks of another of the instrument's functions.

    def _table(self, row: Row, setting: Setting) -> list[tuple[Fraction, Fraction]]:
        points = [point for point in certified_points(self.certificate) if _is_on(row, point.key)]
        table: dict[Fraction, Fraction] = {}
        for point in of_setting(points, lambda point: point.key, setting) or points:
            at = point.key.nominal_in(row.unit)
            u = converted(_exact(point.standard_uncertainty), point.key.unit, row.unit, difference=True)
            table[at] = min(u, table[at]) if at in table else u
        return sorted(table.items())


def _is_on(row: Row, key: PointKey) -> bool:
    return belongs_to(row, key) and row.measuring_range.contains(key.nominal, key.unit)
