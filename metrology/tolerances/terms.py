"""The terms that a tolerance adds up, and what each is worth at a point."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from metrology.errors import InputError
from metrology.numbers import decimal_text, parse_number, square_root
from metrology.units import Quantity, convert, convertible
from metrology.units.dimensions import POWER, is_level, size_and_dimension
from metrology.units.reading import read_unit

Basis = Literal["reading", "range", "span"]

MAX_DECIBELS = 200


@dataclass(frozen=True)
class Setting:
    """Where a tolerance is evaluated. Every value is in `unit`."""

    nominal: Fraction
    unit: str
    range: Fraction | None = None
    span: Fraction | None = None
    resolution: Fraction | None = None

    def needed(self, name: str, term: object) -> Fraction:
        value: Fraction | None = getattr(self, name)
        if value is None:
            raise InputError(f"The tolerance has {term}, but no {name} is given.", code=f"{name}_required")
        if value <= 0:
            raise InputError(f"The tolerance has {term}, so the {name} must be above zero.")
        return value


@dataclass(frozen=True)
class Amount:
    """A fixed amount. With no unit it is in the point's."""

    quantity: Quantity

    def at(self, setting: Setting) -> Fraction:
        value, unit = self.quantity.value, self.quantity.unit
        if not unit or (unit == "°" and read_unit(setting.unit).symbol in ("°C", "°F")):
            return value
        if unit == "dB" and not is_level(read_unit(setting.unit)):
            return _decibel_fraction(value, setting.unit) * abs(setting.nominal)
        return convert(value, unit, setting.unit, difference=True)

    def __str__(self) -> str:
        return str(self.quantity)


@dataclass(frozen=True)
class Share:
    """Per cent, or parts per million, of the reading, range or span."""

    quantity: Quantity
    basis: Basis
    fraction: Fraction

    def at(self, setting: Setting) -> Fraction:
        if self.basis == "reading":
            return self.fraction * abs(setting.nominal)
        return self.fraction * setting.needed(self.basis, self)

    def __str__(self) -> str:
        return f"{self.quantity} of {self.basis}"


@dataclass(frozen=True)
class Rate:
    """A term in proportion to the reading.

    So much for each unit of the reading, as in µV/V. On a point that is a ratio, a fixed amount.
    """

    quantity: Quantity
    above: str
    below: str

    def at(self, setting: Setting) -> Fraction:
        if not convertible(setting.unit, self.below, difference=True):
            return Amount(self.quantity).at(setting)
        count = abs(convert(setting.nominal, setting.unit, self.below, difference=True))
        return convert(self.quantity.value * count, self.above, setting.unit, difference=True)

    def __str__(self) -> str:
        return str(self.quantity)


@dataclass(frozen=True)
class Digits:
    count: Fraction

    def at(self, setting: Setting) -> Fraction:
        return self.count * setting.needed("resolution", self)

    def __str__(self) -> str:
        return f"{decimal_text(self.count)} {'digit' if self.count == 1 else 'digits'}"


@dataclass(frozen=True)
class Formula:
    """A multiple of the nominal value in a stated unit, as in 0.002·|t| °C or L/300 µm."""

    text: str
    coefficient: Fraction
    unit: str
    variable_unit: str

    def at(self, setting: Setting) -> Fraction:
        variable = abs(convert(setting.nominal, setting.unit, self.variable_unit))
        return convert(self.coefficient * variable, self.unit, setting.unit, difference=True)

    def __str__(self) -> str:
        return self.text


Term = Amount | Share | Rate | Digits | Formula


@dataclass(frozen=True)
class Sum:
    terms: tuple[Term, ...]

    def at(self, setting: Setting) -> Fraction:
        first, *others = self.terms
        if others and setting.resolution not in (None, 1) and self._may_count_digits:
            raise InputError(
                f"In {self}, the whole number may be digits or {setting.unit or 'units'}. Say which.",
                code="ambiguous_tolerance",
            )
        return sum((term.at(setting) for term in others), first.at(setting))

    def __str__(self) -> str:
        text = " + ".join(map(str, self.terms))
        return f"({text})" if len(self.terms) > 1 else text

    @property
    def _may_count_digits(self) -> bool:
        """Whether a bare number in the sum may mean digits.

        Meter makers write "0.5 % + 2" for two digits. Read as two volts, it would pass a broken meter.
        """
        last = self.terms[-1]
        is_whole = (
            isinstance(last, Amount) and not last.quantity.unit and last.quantity.value.denominator == 1
        )
        return is_whole and isinstance(self.terms[0], Share)


@dataclass(frozen=True)
class Quadrature:
    """The root of a sum of squares, which a scope of accreditation writes as Q[a, b·L]."""

    terms: tuple[Term, ...]

    def at(self, setting: Setting) -> Fraction:
        return square_root(sum((term.at(setting) ** 2 for term in self.terms), Fraction(0)))

    def __str__(self) -> str:
        return f"√({' + '.join(f'({term})²' for term in self.terms)})"


def _decibel_fraction(decibels: Fraction, unit: str) -> Fraction:
    """A band in decibels as a fraction.

    A band of b dB is 10^(b/20) − 1 of an amplitude, and 10^(b/10) − 1 of a power.
    """
    if decibels > MAX_DECIBELS:
        raise InputError(f"A band may be at most {MAX_DECIBELS} dB.")
    per_decade = 10 if size_and_dimension(read_unit(unit))[1] == POWER else 20
    decades = decibels / per_decade
    if decades.denominator == 1:
        return Fraction(10**decades.numerator - 1)
    return parse_number(math.expm1(float(decades) * math.log(10)))
