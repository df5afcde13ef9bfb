"""Finding the fewest members of a set that add up to a value, as when gauge blocks are wrung."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from metrology.errors import InputError

MAX_STEPS = 200_000
"""It bounds the search. The usual sets need a few thousand steps at most."""


def fewest_members(values: Sequence[Fraction], target: Fraction) -> list[int] | None:
    """The indexes of the fewest values that make the target exactly, largest first. None if none do.

    >>> blocks = [Fraction(text) for text in ("1.1", "1.2", "1.3", "10", "20", "30", "40")]
    >>> [float(blocks[index]) for index in fewest_members(blocks, Fraction("41.3"))]
    [40.0, 1.3]
    """
    scale = math.lcm(*(value.denominator for value in values))
    if target < 0 or (target * scale).denominator != 1:
        return None
    sizes = tuple(value.numerator * (scale // value.denominator) for value in values)
    found = _search_of(sizes).fewest(int(target * scale))
    return None if found is None else sorted(found, key=lambda index: -sizes[index])


@lru_cache(maxsize=32)
def _search_of(sizes: tuple[int, ...]) -> "_Set":
    return _Set(sizes)


class _Set:
    """A set's sizes in whole numbers, in the order that a person tries them: the finest last digit first.

    What is left of the target must then be a multiple of all later sizes' common divisor, which rules out
    nearly every choice at once.
    """

    def __init__(self, sizes: tuple[int, ...]) -> None:
        usable = [index for index, size in enumerate(sizes) if size > 0]
        self.order = sorted(usable, key=lambda index: (math.gcd(sizes[index], 10**30), -sizes[index]))
        self.sizes = [sizes[index] for index in self.order]
        self.divisors = list(accumulate(reversed(self.sizes), math.gcd))[::-1]
        self.last_place = {size: place for place, size in enumerate(self.sizes)}
        self.reach = [
            [0, *accumulate(sorted(self.sizes[place:], reverse=True))] for place in range(len(self.sizes))
        ]

    def fewest(self, target: int) -> list[int] | None:
        if not target:
            return []
        search = _Search(self)
        for count in range(1, len(self.sizes) + 1):
            if places := search.making(target, count, 0):
                return [self.order[place] for place in places]
        return None


class _Search:
    def __init__(self, members: _Set) -> None:
        self.members, self.steps = members, 0
        self.hopeless: dict[tuple[int, int], int] = {}

    def making(self, target: int, count: int, start: int) -> list[int] | None:
        """The places, from `start` on, of exactly `count` sizes that make the target."""
        members = self.members
        if count == 1:
            place = members.last_place.get(target, -1)
            return [place] if place >= start else None
        if self.hopeless.get((target, count), math.inf) <= start:
            return None
        for place in range(start, len(members.sizes) - count + 1):
            if target % members.divisors[place] or members.reach[place][count] < target:
                break
            self._step()
            size = members.sizes[place]
            if size < target and (rest := self.making(target - size, count - 1, place + 1)):
                return [place, *rest]
        self.hopeless[target, count] = start
        return None

    def _step(self) -> None:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise InputError("No stack was found in a reasonable time. Name the members.", field="members")
