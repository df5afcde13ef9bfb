"""Exact numbers, read from and written as decimal text.

Measured values are fractions, so that 5.2 lies on the limit of 5.0 ± 0.2 and not a hair outside it.
"""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from metrology.errors import InputError

Exact: TypeAlias = Fraction

# The square of any accepted number is still a float.
MAX_EXPONENT = 150
MAX_NUMBER_LENGTH = 400
REPEATING_DIGITS = 20

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?\d{1,4}))?", re.ASCII)
_MAX_MAGNITUDE = 10**MAX_EXPONENT
_COMMA_OF_EITHER_KIND = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TIMES_TEN = re.compile(r" ?[x×*·] ?10\^")

# A pattern for an unsigned number as people type it: 1.5, 1,5, .5, 2e-6 or 2 × 10^-6.
WRITTEN_NUMBER = r"(?:\d+(?:[.,]\d+|\.(?!\.))?|\.\d+)(?:[eE][+-]?\d+| ?[x×*·] ?10\^[+-]?\d+)?"


def quoted(value: object) -> str:
    """Quote input in a message, without letting a huge one flood it."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def parse_number(value: object) -> Fraction:
    """Read a number exactly. A float means the digits it prints as.

    >>> parse_number(0.1), parse_number("-2.5e-3")
    (Fraction(1, 10), Fraction(-1, 400))
    """
    if isinstance(value, str):
        return _parse_decimal(value)
    if isinstance(value, float):
        return _parse_decimal(repr(float(value)))
    if isinstance(value, Decimal):
        return _parse_decimal(str(value))
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return _within_range(Fraction(value))
    raise InputError(f"Expected a number, not {quoted(value)}.", code="invalid_number")


def parse_written_number(text: str) -> Fraction:
    """Read a number out of typed text, where a decimal comma is allowed unless it may mark thousands.

    >>> parse_written_number("0,005"), parse_written_number("2 × 10^-3")
    (Fraction(1, 200), Fraction(1, 500))
    """
    if _COMMA_OF_EITHER_KIND.fullmatch(text):
        raise InputError(
            f"{quoted(text)} is ambiguous: write {text.replace(',', '.')} or {text.replace(',', '')}.",
            code="ambiguous_number",
        )
    return _parse_decimal(_TIMES_TEN.sub("e", text).replace(",", "."))


def decimal_text(value: Fraction | int | float) -> str:
    """Write a plain decimal: exact if it terminates, else to 20 significant digits.

    >>> decimal_text(Fraction(61, 100000)), decimal_text(1e-7), decimal_text(Fraction(2, 3))
    ('0.00061', '0.0000001', '0.66666666666666666667')
    """
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError("The result is not a finite number.", code="invalid_number")
        return _without_trailing_zeros(Decimal(repr(float(value)))) if value else "0"
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return str(numerator)
    places, scale = _decimal_places(denominator)
    if not scale:
        digits = REPEATING_DIGITS + len(str(abs(numerator) // denominator).lstrip("0"))
        return _without_trailing_zeros(Context(prec=digits).divide(numerator, denominator))
    return fixed_text(numerator * scale, places)


@lru_cache(maxsize=1024)
def _decimal_places(denominator: int) -> tuple[int, int]:
    """The places that this denominator needs, and what scales it to them; 0 if it never terminates."""
    most = denominator.bit_length()
    if 10**most % denominator:
        return 0, 0
    places = next(count for count in range(most + 1) if 10**count % denominator == 0)
    return places, 10**places // denominator


def square_root(value: Fraction) -> Fraction:
    """The root of a number that is not negative: exact if it is a fraction, else to 20 significant digits.

    >>> square_root(Fraction(4, 9)), decimal_text(square_root(Fraction(2)))
    (Fraction(2, 3), '1.4142135623730950488')
    """
    root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
    if root * root == value:
        return root
    square = Context(prec=2 * REPEATING_DIGITS).divide(value.numerator, value.denominator)
    return Fraction(Context(prec=REPEATING_DIGITS).sqrt(square))


def optional_text(value: Fraction | int | float | None) -> str | None:
    return None if value is None else decimal_text(value)


def fixed_text(count: int, places: int) -> str:
    """Write `count` units of the decimal place `places`, keeping trailing zeros.

    >>> fixed_text(-120, 4), fixed_text(12, -2)
    ('-0.0120', '1200')
    """
    if places <= 0:
        return str(count * 10**-places)
    digits = str(abs(count)).rjust(places + 1, "0")
    return f"{'-' if count < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def _without_trailing_zeros(number: Decimal) -> str:
    text = format(number, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def _parse_decimal(text: str) -> Fraction:
    if len(text) > MAX_NUMBER_LENGTH:
        raise InputError(f"A number may have at most {MAX_NUMBER_LENGTH} characters.", code="invalid_number")
    match = _DECIMAL.fullmatch(text.strip().replace("−", "-"))
    if match is None:
        hint = " Use a decimal point, and no thousands separator." if "," in text else ""
        raise InputError(f"{quoted(text)} is not a finite number.{hint}", code="invalid_number")
    sign, whole, decimals, exponent = match.groups()
    digits = int(sign + whole + decimals)
    power = int(exponent or 0) - len(decimals)
    number = Fraction(digits * 10**power) if power >= 0 else Fraction(digits, 10**-power)
    return _within_range(number) if exponent or len(text) > MAX_EXPONENT else number


def _within_range(number: Fraction) -> Fraction:
    size, denominator = abs(number.numerator), number.denominator
    if size > _MAX_MAGNITUDE * denominator or 0 < size * _MAX_MAGNITUDE < denominator:
        raise InputError(
            f"A number must be zero, or between 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT} in size.",
            code="invalid_number",
        )
    return number
