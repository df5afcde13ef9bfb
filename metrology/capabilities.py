"""A lab's scope: the least uncertainty (CMC) that it may claim at a point."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from metrology.diagrams.diagram import currents_clash
from metrology.diagrams.rows import Row
from metrology.point_keys import PointKey, function_key, same_function
from metrology.ranges import Conditions, outside
from metrology.units import fits


@dataclass(frozen=True)
class ScopeLine:
    """One line of the scope. Its row's usage ranges are the settings that it holds for."""

    row: Row
    kinds: tuple[str, ...] = ()
    """The kinds of item that it is limited to, if any."""

    def covers(self, key: PointKey, conditions: Conditions, item: Sequence[str]) -> bool:
        """Whether it holds at a point. It is matched by the unit's dimension, but AC is never DC."""
        row = self.row
        if not fits(row.unit, key.unit) or currents_clash(row.function, key.function):
            return False
        if not row.measuring_range.contains(key.nominal, key.unit):
            return False
        if not row.usage.keys() <= conditions.keys() or outside(row.usage, conditions):
            return False
        names = [function_key(name.replace("_", " ")) for name in item]
        kinds = (function_key(kind.replace("_", " ")) for kind in self.kinds)
        return not self.kinds or any(kind in name for kind in kinds for name in names)

    def specificity(self, key: PointKey) -> tuple[bool, int, bool]:
        named = bool(self.row.function) and same_function(self.row.function, key.function)
        return bool(self.kinds), len(self.row.usage), named


def least_uncertainty(
    scope: Sequence[ScopeLine], key: PointKey, conditions: Conditions, item: Sequence[str]
) -> Fraction | None:
    """The expanded uncertainty of the most specific capability that fits, and of equals the larger.

    `item` holds the names that the item goes by. None means that the point is outside the scope.
    """
    fitting = [one for one in scope if one.covers(key, conditions, item)]
    ranked = [(one.specificity(key), one.row.half_width(key.nominal, key.unit)) for one in fitting]
    return max(ranked)[1] if ranked else None
