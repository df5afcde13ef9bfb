"""Following each test point through the checks of a model."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from calibration.models import DeviceModel
from decisions.services.points.decided import DecidedPoint
from metrology.numbers import decimal_text
from metrology.point_keys import ByPoint, PointKey, Series
from metrology.points import Point


class KeyedPoint(Protocol):
    """A point of a check, decided or about to be."""

    @property
    def key(self) -> PointKey: ...

    @property
    def point(self) -> Point: ...

    @property
    def is_outside_diagram(self) -> bool: ...


@dataclass(frozen=True, eq=False)
class Track:
    """A point as it was first met. All its results are in its unit."""

    key: PointKey

    @property
    def unit(self) -> str:
        return self.key.unit

    @property
    def name(self) -> str:
        key = self.key
        on = [f"{decimal_text(key.range)} {key.unit} range"] if key.range else []
        return ", ".join([str(key), *on, *key.qualifiers()])


@dataclass(frozen=True, slots=True)
class Reading:
    """An error with its limits and standard uncertainty. `expected` is what an assigned value foretold."""

    track: Track
    index: int
    error: Fraction
    u: float
    lower: Fraction | None
    upper: Fraction | None
    expected: Fraction


class Tracks:
    """The points met so far on one model.

    Nearby values count as the same point, unless one check holds both or the model has fixed values.
    """

    def __init__(self, model: DeviceModel) -> None:
        self.model = model
        self._known = ByPoint[Track]()
        self._layouts: dict[tuple[int, ...], tuple[list[PointKey], list[Track]]] = {}

    def read(self, points: Sequence[DecidedPoint]) -> tuple[Reading, ...]:
        """A decision's readings. Of a point that it holds twice, the first counts."""
        readings: dict[Track, Reading] = {}
        for track, point in zip(self.identify(points), points, strict=True):
            if track not in readings:
                readings[track] = _reading(track, point)
        return tuple(readings.values())

    def identify(self, points: Sequence[KeyedPoint]) -> list[Track]:
        """The track of each point of one check."""
        keys = [point.key for point in points]
        # Most checks of a model have the same points, and stored keys that are written alike are one object.
        layout = tuple(map(id, keys))
        if layout in self._layouts:
            return self._layouts[layout][1]
        located = [(series := self._known.series_of(key), key.nominal_in(series.first.unit)) for key in keys]
        taken = {track for series, nominal in located if (track := series.by_nominal.get(nominal))}
        chosen, found = ByPoint[list[Track]](), []
        for point, (series, nominal) in zip(points, located, strict=True):
            own = chosen.setdefault(point.key, [])
            if not own:
                track = series.by_nominal.get(nominal) or self._nearby(point, series, taken)
                own.append(track or series.by_nominal.setdefault(nominal, Track(point.key)))
                taken.update(own)
            found.append(own[0])
        # A merely nearby track may yet give way to a nearer one.
        if all(track.key.same_nominal(key) for track, key in zip(found, keys, strict=True)):
            self._layouts[layout] = keys, found
        return found

    def _nearby(self, point: KeyedPoint, series: Series[Track], taken: set[Track]) -> Track | None:
        if self.model.is_material_measure or not series.by_nominal:
            return None
        key, nominals = point.key, sorted(series.by_nominal)
        index = bisect_left(nominals, key.nominal_in(series.first.unit))
        neighbours = (series.by_nominal[nominal] for nominal in nominals[max(index - 1, 0) : index + 1])
        free = {track: track.key.nominal_in(key.unit) for track in neighbours if track not in taken}
        near = [track for track, at in free.items() if key.is_nearby(at, width=point.point.tolerance_width)]
        return min(near, key=lambda track: abs(free[track] - key.nominal), default=None)


def expected_error(point: Point, correction: Fraction | None) -> Fraction:
    """Where an assigned value has centred the limits, as an error in the point's unit."""
    if correction is None or point.lower is None or point.upper is None:
        return Fraction(0)
    return (point.lower + point.upper) / 2 - point.nominal


def _reading(track: Track, decided: DecidedPoint) -> Reading:
    point, scale = decided.point, track.key.size(Fraction(1), decided.unit)
    lower, upper = (
        None if end is None else (end - point.nominal) * scale for end in (point.lower, point.upper)
    )
    error, u = Fraction(decided.error) * scale, float(decided.standard_uncertainty) * float(scale)
    expected = expected_error(point, decided.correction) * scale
    return Reading(track, decided.index, error, u, lower, upper, expected)
