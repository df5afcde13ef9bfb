"""A point's figures, shortened for reading. The decision itself keeps every digit."""

import math
from fractions import Fraction

from core.admin.components import NOTHING
from metrology.numbers import decimal_text

SMALLEST_SHARE = 1e-6


def short(value: str | None, uncertainty: str | None) -> str:
    """Round a value for reading, to three digits finer than the uncertainty's first.

    >>> short("10.000369348612", "0.00011"), short("10.00061", None)
    ('10.0003693', '10.00061')
    """
    if value is None or not uncertainty:
        return value or NOTHING
    return decimal_text(round(Fraction(value), 3 - math.floor(math.log10(float(uncertainty)))))


def figure(value: str | None) -> str | None:
    """A value with no uncertainty to round by, such as a transducer's output, to seven significant digits.

    >>> figure("15.31370849898476"), figure("20.01")
    ('15.31371', '20.01')
    """
    return value and decimal_text(Fraction(f"{float(value):.7g}"))


def limits_text(lower: str | None, upper: str | None, uncertainty: str | None) -> str:
    if lower is None:
        return NOTHING if upper is None else f"up to {short(upper, uncertainty)}"
    low = short(lower, uncertainty)
    return f"from {low}" if upper is None else f"{low} to {short(upper, uncertainty)}"


def ratio(value: float | None) -> str:
    """A TUR as text. It is rounded down, so that one just below the least never looks as if it met it.

    >>> ratio(3.999), ratio(4.0), ratio(2.3)
    ('3.99', '4.00', '2.30')
    """
    return NOTHING if value is None else f"{math.floor(round(value * 100, 9)) / 100:.2f}"


def per_cent(share: float | None) -> str:
    """A share as a percentage, or as a bound where it is very near 0 or 1.

    >>> per_cent(0.01234), per_cent(1e-9), per_cent(0.99999)
    ('1.23 %', '< 0.0001 %', '> 99.9 %')
    """
    if share is None:
        return NOTHING
    if share < SMALLEST_SHARE:
        return "< 0.0001 %"
    return "> 99.9 %" if share > 0.999 else f"{share * 100:.3g} %"
