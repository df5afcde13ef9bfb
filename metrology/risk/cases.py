"""One thing to decide, in exact numbers, and the acceptance zone that a method gives it."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from metrology.errors import InputError
from metrology.numbers import decimal_text
from metrology.risk.prior_reading import origin_of
from metrology.risk.priors import Prior

TUR_RANGE = (1e-9, 1e12)


def exact(value: float, digits: int = 15) -> Fraction:
    """A computed value without its binary noise, so that 2 × 0.3 compares equal to 0.6.

    >>> exact(0.1 + 0.2)
    Fraction(3, 10)
    """
    return Fraction(*Decimal(f"{value:.{digits}g}").as_integer_ratio())


def optional_text(value: Fraction | None) -> str | None:
    return None if value is None else decimal_text(value)


def check_limits(lower: Fraction | None, upper: Fraction | None, expanded: float) -> None:
    """Refuse limits that leave nothing to decide, or that are out of all proportion to the uncertainty."""
    if lower is None and upper is None:
        raise InputError("There is no limit to decide against. Give a tolerance or limits.", field="lower")
    if lower is None or upper is None:
        return
    if lower >= upper:
        raise InputError(
            f"The lower limit {decimal_text(lower)} must be below the upper limit {decimal_text(upper)}.",
            field="lower",
        )
    tur = float(upper - lower) / 2 / expanded
    if not TUR_RANGE[0] <= tur <= TUR_RANGE[1]:
        raise InputError(
            f"The tolerance is {tur:.1e} times the uncertainty. Check their units.", field="uncertainty"
        )


@dataclass(slots=True)
class Case:
    """Limits, an uncertainty, and perhaps a reading and a population."""

    lower: Fraction | None
    upper: Fraction | None
    expanded: Fraction
    u: float
    """The scale of the error's distribution."""
    reading: Fraction | None = None
    bias: Fraction | int = 0
    prior: Prior | None = None
    """With values counted from `origin`."""
    origin: Fraction = field(init=False)
    half_width: Fraction | None = field(init=False)
    tur: Fraction | None = field(init=False)

    def __post_init__(self) -> None:
        self.origin = origin_of(self.lower, self.upper)
        self.half_width = None if self.lower is None or self.upper is None else self.upper - self.origin
        self.tur = None if self.half_width is None else self.half_width / self.expanded


def standard_tur(case: Case, standard_u: float, tolerance_k: float | None) -> float | None:
    """The device's standard uncertainty over the standard's. A band with no k is a guaranteed limit."""
    if case.half_width is None:
        return None
    return float(case.half_width) / (tolerance_k or math.sqrt(3)) / standard_u


@dataclass(frozen=True, slots=True)
class Bands:
    """How far each limit moves inward. A negative band moves it outward."""

    lower: Fraction
    upper: Fraction
    empty: bool = False
    """Nothing is accepted, even if the bands do not cross."""
    note: str = ""
    refused: bool = False
    """The rule does not allow a decision at this TUR."""
    out_of_reach: bool = False
    """No band meets the method's target; `note` says what was done instead."""
