"""What an instrument's values should have been corrected by, as far as one check shows it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from metrology.diagrams.diagram import Diagram
from metrology.interpolation import segment_of
from metrology.point_keys import ByPoint, PointKey, function_key, of_member, of_setting


class Known(NamedTuple):
    """The true correction at a point. None marks one that is unknown."""

    key: PointKey
    correction: Fraction | None


class Curve:
    """True corrections at some points, with rising and falling ones pooled."""

    def __init__(self, known: Iterable[Known], diagram: Diagram, *, fixed: bool) -> None:
        """Make a curve of the known corrections.

        With `fixed`, as for a set of weights, nothing is assumed between values without a row for it.
        """
        self._known, self._diagram, self._fixed = list(known), diagram, fixed
        self._answers = ByPoint[list[Fraction | None]]()

    def at(self, key: PointKey) -> Fraction | None:
        """The correction, interpolated within one function and range but not beyond the outermost points."""
        series = self._answers.series_of(key)
        if series.first.unit != key.unit or series.first.member != key.member:
            return self._interpolated(key)
        answer = series.by_nominal.setdefault(key.nominal, [])
        if not answer:
            answer.append(self._interpolated(key))
        return answer[0]

    def near(self, key: PointKey) -> Fraction | None:
        """The correction at a value that a meter showed, which its own error may put past the last point."""
        if (correction := self.at(key)) is not None:
            return correction
        nominals = sorted(self._table(key))
        rows = self._diagram.covering(key.function, key.nominal, key.unit, key.range)
        if not (nominals and rows):
            return None
        inside = min(max(key.nominal, nominals[0]), nominals[-1])
        correction = self.at(replace(key, nominal=inside))
        band = max(row.half_width(inside, key.unit) for row in rows)
        return (
            correction
            if correction is not None and abs(key.nominal - inside) <= abs(correction) + band
            else None
        )

    def _interpolated(self, key: PointKey) -> Fraction | None:
        table = self._table(key)
        if key.nominal in table:
            return _mean(_of_one_member(table[key.nominal], key), key)
        nominals = sorted(table)
        segment = segment_of(nominals, key.nominal)
        if segment is None:
            return None
        left, right = nominals[segment.left], nominals[segment.right]
        below, above = _mean(table[left], key), _mean(table[right], key)
        if below is None or above is None or not self._one_range(key, left, right):
            return None
        return segment.between(below, above)

    def _table(self, key: PointKey) -> dict[Fraction, list[Known]]:
        """What is known, by nominal. Empty if the point could be on either of two functions or ranges."""
        near = of_setting([one for one in self._known if one.key.speaks_of(key)], _key_of, key.setting)
        table: dict[Fraction, list[Known]] = defaultdict(list)
        for one in near:
            table[one.key.nominal_in(key.unit)].append(one)
        if len({function_key(one.key.function) for one in near}) > 1:
            return {}
        if len({one.key.range_in(key.unit) for one in near if one.key.range}) > 1:
            return {at: known for at, known in table.items() if len(known) == 1 and at == key.nominal}
        return table

    def _one_range(self, key: PointKey, left: Fraction, right: Fraction) -> bool:
        if not self._diagram.rows:
            return not self._fixed
        rows = self._diagram.covering(key.function, key.nominal, key.unit, key.range)
        ranges = [row.measuring_range for row in rows]
        return any(one.contains(left, key.unit) and one.contains(right, key.unit) for one in ranges)


def _key_of(known: Known) -> PointKey:
    return known.key


def _of_one_member(known: list[Known], key: PointKey) -> list[Known]:
    """The known corrections of the member that the point used.

    Empty where a set has several members of this value, and it is not on record which one was used.
    """
    if key.member:
        return of_member(known, _key_of, key)
    return known if all(one.key.same_member(known[0].key) for one in known) else []


def _mean(known: Sequence[Known], key: PointKey) -> Fraction | None:
    sizes = [key.size(one.correction, one.key.unit) for one in known if one.correction is not None]
    return sum(sizes, Fraction(0)) / len(sizes) if sizes and len(sizes) == len(known) else None
