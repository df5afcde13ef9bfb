"""Linear interpolation in a sorted table, exactly, and never beyond its ends."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

Table = Sequence[tuple[Fraction, Fraction]]


class Segment(NamedTuple):
    """Where an argument lies: between the entries `left` and `right`, this share of the way `along`."""

    left: int
    right: int
    along: Fraction

    def between(self, below: Fraction, above: Fraction) -> Fraction:
        return below + (above - below) * self.along


def segment_of(arguments: Sequence[Fraction], at: Fraction) -> Segment | None:
    """The segment that holds an argument. An entry itself ends the segment before it, unless it is first."""
    if not arguments or not arguments[0] <= at <= arguments[-1]:
        return None
    if len(arguments) == 1:
        return Segment(0, 0, Fraction(0))
    right = max(1, bisect_left(arguments, at))
    return Segment(right - 1, right, (at - arguments[right - 1]) / (arguments[right] - arguments[right - 1]))


def interpolate(table: Table, at: Fraction) -> Fraction | None:
    """The straight line between the neighbours in a sorted table. None beyond its ends.

    >>> interpolate([(Fraction(0), Fraction(1)), (Fraction(10), Fraction(2))], Fraction(5))
    Fraction(3, 2)
    """
    index = bisect_left(table, at, key=lambda pair: pair[0])
    if index < len(table) and table[index][0] == at:
        return table[index][1]
    near = table[max(index - 1, 0) : index + 1]
    segment = segment_of([argument for argument, _ in near], at)
    return segment and segment.between(near[segment.left][1], near[segment.right][1])
