"""A number with its unit, as typed."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from metrology.errors import InputError
from metrology.numbers import (
    MAX_NUMBER_LENGTH,
    WRITTEN_NUMBER,
    decimal_text,
    parse_number,
    parse_written_number,
    quoted,
)
from metrology.units.conversion import convert, unit_symbol
from metrology.units.reading import plain_text

_QUANTITY = re.compile(rf"([+-]?) ?({WRITTEN_NUMBER}) ?((?:1/|(?![\d.,+-])).*)", re.ASCII)


@dataclass(frozen=True)
class Quantity:
    value: Fraction
    unit: str = ""

    def to(self, unit: str, difference: bool = False) -> Fraction:
        return convert(self.value, self.unit, unit, difference=difference)

    def __str__(self) -> str:
        return with_unit(decimal_text(self.value), self.unit)


def with_unit(number: str, symbol: str) -> str:
    """Join by the SI rule: a space before every symbol but the degree of angle."""
    return number + symbol if symbol in ("", "°") else f"{number} {symbol}"


def parse_quantity(text: object, *, default_unit: str = "", temperature: bool = False) -> Quantity:
    """Read a number and an optional unit. A bare number is in `default_unit`.

    >>> str(parse_quantity("1,5 kOhm")), str(parse_quantity(23, default_unit="°C"))
    ('1.5 kΩ', '23 °C')
    """
    value, unit = _split(text) if isinstance(text, str) else (parse_number(text), "")
    return Quantity(value, unit_symbol(unit or default_unit, temperature=temperature))


@lru_cache(maxsize=4096)
def _split(text: str) -> tuple[Fraction, str]:
    match = _QUANTITY.fullmatch(plain_text(text)) if len(text) <= MAX_NUMBER_LENGTH else None
    if match is None:
        raise InputError(f"{quoted(text)} is not a number with an optional unit.", code="invalid_number")
    return parse_written_number(match[1] + match[2]), match[3].strip()
