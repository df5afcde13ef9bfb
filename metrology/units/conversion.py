"""Exact conversion between units."""

from fractions import Fraction
from functools import lru_cache

from metrology.errors import InputError
from metrology.numbers import parse_number
from metrology.units.dimensions import ANGLE, is_level, size_and_dimension, zero_offset
from metrology.units.reading import Unit, read_unit
from metrology.units.spellings import PI, PRESSURE_QUALIFIERS


def unit_symbol(text: str, *, temperature: bool = False) -> str:
    """Give the standard symbol. With `temperature`, C and F are degrees and not coulomb and farad.

    >>> unit_symbol("kohm"), unit_symbol("in-lb"), unit_symbol("C", temperature=True)
    ('kΩ', 'lbf·in', '°C')
    """
    return read_unit(text, temperature=temperature).symbol


def symbols_of_pair(source: str, target: str) -> tuple[str, str]:
    """Give the symbols that `convert` takes two units for.

    >>> symbols_of_pair("C", "K"), symbols_of_pair("C", "mC")
    (('°C', 'K'), ('C', 'mC'))
    """
    first, second = _read_pair(source, target)
    return first.symbol, second.symbol


def is_temperature(unit: str) -> bool:
    atom = read_unit(unit).atom
    return atom is not None and atom.definition == "kelvin"


def convert(value: object, source: str, target: str, *, difference: bool = False) -> Fraction:
    """Convert a value. An error, tolerance or uncertainty is a `difference`, which ignores the zero.

    >>> convert(100, "°C", "°F"), convert(100, "°C", "°F", difference=True)
    (Fraction(212, 1), Fraction(180, 1))
    """
    number = value if isinstance(value, Fraction) else parse_number(value)
    if source == target:
        read_unit(source)
        return number
    factor, shift = _conversion(source, target, difference)
    return number * factor + shift if shift else number * factor


@lru_cache(maxsize=4096)
def convertible(source: str, target: str, *, difference: bool = False) -> bool:
    """Tell whether `convert` would work. An unknown unit converts to nothing."""
    try:
        convert(Fraction(1), source, target, difference=difference)
    except InputError:
        return False
    return True


@lru_cache(maxsize=4096)
def _conversion(source_text: str, target_text: str, difference: bool) -> tuple[Fraction, Fraction]:
    source, target = _read_pair(source_text, target_text)
    factor = _factor(source, target, difference)
    if factor is None:
        raise InputError(
            f"{_named(source)} cannot be converted to {_named(target)}: they measure different quantities.",
            code="incompatible_units",
        )
    _check_qualifiers(source, target, difference)
    if difference:
        return factor, Fraction(0)
    return factor, zero_offset(source) * factor - zero_offset(target)


def _read_pair(source: str, target: str) -> tuple[Unit, Unit]:
    """Read a bare C or F as degrees when the other unit is a temperature too."""
    pair = read_unit(source, temperature=True), read_unit(target, temperature=True)
    if all(unit.atom and unit.atom.definition == "kelvin" for unit in pair):
        return pair
    return read_unit(source), read_unit(target)


def _factor(source: Unit, target: Unit, difference: bool) -> Fraction | None:
    if source.atom and target.atom and source.atom.definition == target.atom.definition:
        return source.atom.scale / target.atom.scale
    symbols = {source.symbol, target.symbol}
    if symbols == {"%", "%RH"}:
        return Fraction(1)
    if difference and "dB" in symbols and is_level(source) and is_level(target):
        return Fraction(1)
    source_size, source_dimension = size_and_dimension(source)
    target_size, target_dimension = size_and_dimension(target)
    factor = source_size / target_size
    if source_dimension == target_dimension:
        return factor
    # Revolutions are counted against hertz, and are 2π against an angle.
    if source.symbol in ("rpm", "rps") and source_dimension * ANGLE == target_dimension:
        return factor * 2 * PI
    if target.symbol in ("rpm", "rps") and target_dimension * ANGLE == source_dimension:
        return factor / (2 * PI)
    return None


def _check_qualifiers(source: Unit, target: Unit, difference: bool) -> None:
    if not source.qualifier or not target.qualifier or source.qualifier == target.qualifier:
        return
    pressure = source.qualifier in PRESSURE_QUALIFIERS
    if pressure and difference:
        return
    cause = "that needs the ambient pressure" if pressure else "that depends on the waveform"
    raise InputError(
        f"{source.symbol} cannot be converted to {target.symbol}: {cause}.", code="incompatible_units"
    )


def _named(unit: Unit) -> str:
    return unit.symbol or "'no unit'"


def fits(unit: str, other: str) -> bool:
    """Tell whether two symbols are the same or convert to each other."""
    return unit == other or convertible(unit, other)


def converted(value: Fraction, source: str, target: str, *, difference: bool = False) -> Fraction:
    """Convert an exact value between symbols that are known to be valid."""
    return value if source == target else convert(value, source, target, difference=difference)
