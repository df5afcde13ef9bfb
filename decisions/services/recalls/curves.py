"""What an instrument's values should have been corrected by, as far as one check shows it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from metrology.diagrams.diagram import Diagram, fits, same_function
from metrology.diagrams.places import range_in, setting_of
from metrology.diagrams.rows import converted

Mapped = Mapping[str, Any]


@dataclass(frozen=True)
class Spot:
    """A value on one function and range. `setting` holds conditions such as a frequency."""

    function: str
    range: Fraction | None
    unit: str
    value: Fraction
    setting: frozenset[tuple[str, str]] = frozenset()

    @classmethod
    def of(cls, place: Mapped) -> "Spot":
        """From a point as a decision's inputs describe it."""
        on = range_in(place, place["unit"])
        setting = frozenset(setting_of(place["conditions"]).items())
        return cls(place["function"], on, place["unit"], Fraction(place["marked"]), setting)

    def speaks_of(self, other: "Spot") -> bool:
        """Whether the two are of one function, range and setting."""
        named = self.function and other.function
        if (named and not same_function(self.function, other.function)) or not fits(self.unit, other.unit):
            return False
        if self.range and other.range and other.size(self.range, self.unit) != other.range:
            return False
        return self.setting <= other.setting

    def size(self, width: Fraction, unit: str) -> Fraction:
        return converted(width, unit, self.unit, difference=True)


def error_sign(place: Mapped, *, indicates: bool) -> int:
    """The true value is the device's own plus this times the error: −1 where its value is the reading."""
    supplies = place["standard"]["supplies"] if place["standard"] else "nominal" if indicates else "reading"
    return -1 if supplies == "nominal" else 1


class Curve:
    """True corrections at some spots. None marks one that is unknown."""

    def __init__(
        self, known: Iterable[tuple[Spot, Fraction | None]], diagram: Diagram, *, fixed: bool
    ) -> None:
        """With `fixed`, as for a set of weights, nothing is assumed between values without a row for it."""
        self._known, self._diagram, self._fixed = list(known), diagram, fixed
        self._answers: dict[Spot, Fraction | None] = {}

    def at(self, spot: Spot) -> Fraction | None:
        """Interpolated within the same function and range, and never beyond the outermost points."""
        if spot not in self._answers:
            self._answers[spot] = self._interpolated(spot)
        return self._answers[spot]

    def _interpolated(self, spot: Spot) -> Fraction | None:
        table = self._table(spot)
        values = sorted(table)
        if spot.value in table:
            return _mean(table[spot.value])
        index = bisect_left(values, spot.value)
        if index in (0, len(values)):
            return None
        left, right = values[index - 1], values[index]
        below, above = _mean(table[left]), _mean(table[right])
        if below is None or above is None or not self._one_range(spot, left, right):
            return None
        return below + (above - below) * (spot.value - left) / (right - left)

    def _table(self, spot: Spot) -> dict[Fraction, list[Fraction | None]]:
        """Empty if the spot could be on either of two functions or ranges."""
        near = [pair for pair in self._known if pair[0].speaks_of(spot)]
        closest = max((len(one.setting) for one, _ in near), default=0)
        near = [pair for pair in near if len(pair[0].setting) == closest]
        ranges = {spot.size(one.range, one.unit) for one, _ in near if one.range}
        table: dict[Fraction, list[Fraction | None]] = defaultdict(list)
        for one, correction in near:
            size = None if correction is None else spot.size(correction, one.unit)
            table[converted(one.value, one.unit, spot.unit)].append(size)
        if len({one.function for one, _ in near}) > 1:
            return {}
        if len(ranges) > 1:
            return {value: sizes for value, sizes in table.items() if len(sizes) == 1 and value == spot.value}
        return table

    def _one_range(self, spot: Spot, left: Fraction, right: Fraction) -> bool:
        if not self._diagram.rows:
            return not self._fixed
        rows = self._diagram.covering(spot.function, spot.value, spot.unit, spot.range)
        ranges = [row.measuring_range for row in rows]
        return any(one.contains(left, spot.unit) and one.contains(right, spot.unit) for one in ranges)


def _mean(corrections: Sequence[Fraction | None]) -> Fraction | None:
    known = [one for one in corrections if one is not None]
    return sum(known, Fraction(0)) / len(known) if len(known) == len(corrections) else None
