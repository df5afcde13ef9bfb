"""One thing to decide, in exact numbers, and the bands that a method gives it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from metrology.errors import InputError
from metrology.numbers import decimal_text
from metrology.risk.exact import difference, distance
from metrology.risk.priors import Prior

TUR_RANGE = (1e-9, 1e12)


def check_order(lower: Fraction | None, upper: Fraction | None, *, field: str = "lower") -> None:
    if lower is not None and upper is not None and difference(upper, lower)[0] <= 0:
        raise InputError(
            f"The lower limit {decimal_text(lower)} must be below the upper limit {decimal_text(upper)}.",
            field=field,
        )


def check_limits(lower: Fraction | None, upper: Fraction | None, expanded: float) -> None:
    """Refuse limits that leave nothing to decide, or that are out of all proportion to the uncertainty."""
    if lower is None and upper is None:
        raise InputError("There is no limit to decide against. Give a tolerance or limits.", field="lower")
    if lower is None or upper is None:
        return
    check_order(lower, upper)
    tur = distance(lower, upper) / 2 / expanded
    if not TUR_RANGE[0] <= tur <= TUR_RANGE[1]:
        raise InputError(
            f"The tolerance is {tur:.1e} times the uncertainty. Check their units.", field="uncertainty"
        )


@dataclass(slots=True)
class Case:
    """One point to assess: limits, an uncertainty, and perhaps a reading and a population.

    Floats are counted from an origin: the middle of the tolerance, or its only limit.
    """

    lower: Fraction | None
    upper: Fraction | None
    expanded: Fraction
    u: float
    """The scale of the error's distribution."""
    reading: Fraction | None = None
    bias: float = 0.0
    prior: Prior | None = None
    reach: float = field(init=False, default=0.0)
    """The distance from the origin to a limit."""
    tur: Fraction | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        if self.lower is not None and self.upper is not None:
            width, denominator = difference(self.upper, self.lower)
            top, bottom = self.expanded.as_integer_ratio()
            self.reach = width / (2 * denominator)
            self.tur = Fraction(width * bottom, 2 * denominator * top)

    @property
    def half_width(self) -> Fraction | None:
        return None if self.tur is None else self.tur * self.expanded

    @property
    def unbiased_reading(self) -> float:
        """The reading less its bias, counted from the origin. NaN if there is none."""
        if self.reading is None:
            return math.nan
        distances = [distance(limit, self.reading) for limit in (self.lower, self.upper) if limit is not None]
        return sum(distances) / len(distances) - self.bias


def standard_tur(case: Case, standard_u: float, tolerance_k: float | None) -> float | None:
    """The device's standard uncertainty over the standard's. A band with no k is a guaranteed limit."""
    if case.tur is None:
        return None
    return case.reach / (tolerance_k or math.sqrt(3)) / standard_u


class Bands(NamedTuple):
    """Guard bands: how far each limit moves inward. A negative band moves it outward."""

    lower: Fraction
    upper: Fraction
    empty: bool = False
    """Nothing is accepted, even if the bands do not cross."""
    note: str = ""
    refused: bool = False
    """The rule does not allow a decision at this TUR."""
    out_of_reach: bool = False
    """No band meets the method's target; `note` says what was done instead."""


def is_wider(limits: Sequence[Fraction | None], other: Sequence[Fraction | None]) -> bool:
    """Whether a lower and an upper limit let a value through that the other two would not."""
    (lower, upper), (least, most) = limits, other
    lower_side = least is not None and (lower is None or lower < least)
    return lower_side or (most is not None and (upper is None or upper > most))
