"""Writes a result with its uncertainty, as JCGM 100 section 7 asks."""

import math
from dataclasses import dataclass
from fractions import Fraction

from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, fixed_text, parse_number, quoted
from metrology.units.quantities import with_unit

ROUNDINGS = ("up", "nearest")

# A computed 0.30000000000000004 is 0.3, and must not be rounded up to 0.31.
_TRUSTED_FLOAT_DIGITS = 12


@dataclass(frozen=True)
class Rounded:
    """A value and its uncertainty, written to the same decimal place."""

    value: str
    uncertainty: str
    unit: str = ""

    @property
    def concise(self) -> str:
        """The form 100.02147(35) g, with the uncertainty in the value's last digits."""
        return with_unit(f"{self.value}({self.uncertainty.replace('.', '').lstrip('0')})", self.unit)

    @property
    def parenthetical(self) -> str:
        """The form 100.02147(0.00035) g, with the uncertainty in the value's unit."""
        return with_unit(f"{self.value}({self.uncertainty})", self.unit)

    @property
    def separate(self) -> str:
        """The form 100.02147 g, u = 0.00035 g."""
        return f"{with_unit(self.value, self.unit)}, u = {with_unit(self.uncertainty, self.unit)}"

    @property
    def plus_minus(self) -> str:
        """The form (100.02147 ± 0.00070) g, for an expanded uncertainty."""
        text = f"{self.value} ± {self.uncertainty}"
        return with_unit(f"({text})", self.unit) if self.unit else text

    def statement(self, *, k: float, coverage: float | None = None) -> str:
        """The ± form with what it covers.

        >>> round_result("100.02147", "0.00079", unit="g").statement(k=2.262, coverage=0.95)
        '(100.02147 ± 0.00079) g, k = 2.26, coverage probability 95 %'
        """
        text = f"{self.plus_minus}, k = {k:.3g}"
        if coverage is None:
            return text
        return f"{text}, coverage probability {decimal_text(parse_number(coverage) * 100)} %"


def round_result(
    value: object, uncertainty: object, *, rounding: str = "up", digits: int = 2, unit: str = ""
) -> Rounded:
    """Round the uncertainty to two significant digits, and the value to that place, halves away from zero.

    >>> round_result("7.543624", "0.00254").concise
    '7.5436(26)'
    """
    with in_field("uncertainty"):
        count, places = _significant(uncertainty, rounding, digits)
    with in_field("value"):
        scaled = parse_number(value) * Fraction(10) ** places
    return Rounded(fixed_text(_nearest(scaled), places), fixed_text(count, places), unit)


def round_uncertainty(uncertainty: object, *, rounding: str = "up", digits: int = 2) -> str:
    """Round an uncertainty that stands alone.

    >>> round_uncertainty(0.1 + 0.2), round_uncertainty("1234")
    ('0.30', '1300')
    """
    return fixed_text(*_significant(uncertainty, rounding, digits))


def _significant(uncertainty: object, rounding: str, digits: int) -> tuple[int, int]:
    """Give the leading digits as a whole number, and the decimal place of the last."""
    if rounding not in ROUNDINGS:
        raise InputError(f"Rounding is 'up' or 'nearest', not {quoted(rounding)}.")
    if isinstance(uncertainty, float):
        uncertainty = f"{uncertainty:.{_TRUSTED_FLOAT_DIGITS}g}"
    size = parse_number(uncertainty)
    if size <= 0:
        raise InputError("The uncertainty must be above zero.")
    places = digits - 1 - _leading_place(size)
    scaled = size * Fraction(10) ** places
    count = math.ceil(scaled) if rounding == "up" else _nearest(scaled)
    if count == 10**digits:
        return count // 10, places - 1
    return count, places


def _leading_place(size: Fraction) -> int:
    place = len(str(size.numerator)) - len(str(size.denominator))
    return place if size >= Fraction(10) ** place else place - 1


def _nearest(number: Fraction) -> int:
    count = math.floor(abs(number) + Fraction(1, 2))
    return -count if number < 0 else count
