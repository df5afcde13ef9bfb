"""Crossing between exact numbers and floats.

Fractions reduce themselves at every step. Comparisons and one-off differences have no use for that, so here
they work on the integers, which is several times faster and just as exact.
"""

from decimal import Decimal
from fractions import Fraction


def exact(value: float, digits: int = 15) -> Fraction:
    """A computed value without its binary noise, so that 2 × 0.3 compares equal to 0.6.

    >>> exact(0.1 + 0.2)
    Fraction(3, 10)
    """
    return Fraction(*Decimal(f"{value:.{digits}g}").as_integer_ratio())


def computed_text(value: float) -> str:
    """A computed value as a plain decimal, without its binary noise.

    >>> computed_text(3e-7 / 3), computed_text(1200.0)
    ('0.0000001', '1200')
    """
    return format(Decimal(f"{value:.15g}"), "f")


def as_float(value: Fraction | int) -> float:
    numerator, denominator = value.as_integer_ratio()
    return numerator / denominator


def difference(first: Fraction | int, second: Fraction | int) -> tuple[int, int]:
    """The numerator and the positive denominator of `first - second`, not reduced."""
    top, bottom = first.as_integer_ratio()
    other_top, other_bottom = second.as_integer_ratio()
    return top * other_bottom - other_top * bottom, bottom * other_bottom


def distance(start: Fraction | int, end: Fraction | int) -> float:
    """`end - start`, rounded only once, however far from zero both lie."""
    numerator, denominator = difference(end, start)
    return numerator / denominator


def within(value: Fraction, lower: Fraction | None, upper: Fraction | None) -> bool:
    """Whether a value lies between two limits. Ends are included, and None is an open side.

    >>> within(Fraction("5.2"), Fraction("4.8"), Fraction("5.2")), within(Fraction(1), Fraction(2), None)
    (True, False)
    """
    if lower is not None and difference(value, lower)[0] < 0:
        return False
    return upper is None or difference(upper, value)[0] >= 0
