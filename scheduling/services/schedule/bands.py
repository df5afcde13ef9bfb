"""When a diagram's bands widen with time since calibration, and when its last row ends."""

from dataclasses import dataclass
from functools import lru_cache

from calibration.models import DeviceModel, DiagramVersion
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.rows import Row
from metrology.periods import Duration


@dataclass(frozen=True)
class Bands:
    widening_after: tuple[Duration, ...] = ()
    longest: Duration | None = None
    """None if some row holds for ever."""


def bands_of(version: DiagramVersion | None, model: DeviceModel) -> Bands:
    return _bands(version.parse(model).rows) if version else Bands()


@lru_cache(maxsize=256)
def _bands(rows: tuple[Row, ...]) -> Bands:
    if not rows:
        return Bands()
    diagram, longest = Diagram(rows), max(rows, key=lambda row: row.days)
    widening: list[Duration] = []
    for row in sorted(rows, key=lambda row: row.days):
        if row.within and row.days < longest.days and row.within not in widening and _widens(row, diagram):
            widening.append(row.within)
    return Bands(tuple(widening), longest.within)


def _widens(row: Row, diagram: Diagram) -> bool:
    value = max(row.low, row.high, key=abs)
    later = [
        other.half_width(value, row.unit)
        for other in diagram.covering(row.function, value, row.unit, row.range)
        if other.days > row.days
    ]
    return bool(later) and min(later) > row.half_width(value, row.unit)
