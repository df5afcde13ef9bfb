"""The error span, U + |error|, which is what a rule with a guard band of U holds against the tolerance."""

import math
from fractions import Fraction

from metrology.rounding import round_result, round_uncertainty


def is_guarded_by_u(
    nominal: Fraction,
    limits: tuple[Fraction | None, Fraction | None],
    acceptance_upper: Fraction | None,
    uncertainty: Fraction,
) -> bool:
    """Whether a ± tolerance was narrowed by U, so that a pass means an error span within it."""
    lower, upper = limits
    if lower is None or upper is None or acceptance_upper is None:
        return False
    return math.isclose(upper - nominal, nominal - lower) and math.isclose(
        upper - acceptance_upper, uncertainty, rel_tol=1e-6
    )


def error_span(error: Fraction, uncertainty: Fraction) -> str:
    """U + |error|, rounded up to the last digit that U is printed with.

    >>> error_span(Fraction("-0.14"), Fraction("0.0231")), error_span(Fraction(0), Fraction("0.02"))
    ('0.164', '0.020')
    """
    step = Fraction(10) ** (math.floor(math.log10(Fraction(round_uncertainty(uncertainty)))) - 1)
    return round_result(math.ceil((abs(error) + uncertainty) / step) * step, uncertainty).value
