"""The base of every result in this package."""

from dataclasses import dataclass, fields
from datetime import date
from fractions import Fraction
from typing import Any

from metrology.numbers import decimal_text


@dataclass(frozen=True)
class Result:
    def to_mapping(self) -> dict[str, Any]:
        """The result as JSON: measured values are decimal strings, and dates are ISO 8601."""
        return {field.name: _plain(getattr(self, field.name)) for field in fields(self)}


def _plain(value: object) -> object:
    if isinstance(value, Result):
        return value.to_mapping()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Fraction):
        return decimal_text(value)
    if isinstance(value, date):
        return value.isoformat()
    return value


def measured(value: float, origin: Fraction = Fraction(0)) -> Fraction:
    """Add a computed offset to an exact origin, keeping 12 digits of the offset and all of the origin."""
    return origin + Fraction(f"{value:.12g}")
