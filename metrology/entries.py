"""Reading the typed entries of a diagram row or a check point, with refusals that name the field."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from metrology.errors import InputError, in_field
from metrology.numbers import parse_number
from metrology.units import is_temperature, parse_quantity, unit_symbol

Entry = Mapping[str, Any]


def read_entry(given: object, known: Collection[str]) -> dict[str, Any]:
    """The entry without its empty fields. An unknown field is refused, as it may be a misspelt limit."""
    if not isinstance(given, Mapping):
        raise InputError("Expected an object with named fields.")
    for key in given:
        if key not in known:
            raise InputError(f"Unknown field. Known: {', '.join(sorted(known))}.", field=str(key))
    return {key: value for key, value in given.items() if value not in (None, "", [], {})}


def read_unit(entry: Entry) -> str:
    """The entry's unit in its one spelling, or empty text. `C` and `F` need a temperature function."""
    if "unit" not in entry:
        return ""
    with in_field("unit"):
        return unit_symbol(str(entry["unit"]), temperature="temp" in str(entry.get("function", "")).lower())


def value_in(text: object, unit: str, *, difference: bool = False, bare_unit: str | None = None) -> Fraction:
    """A value in `unit`. It may carry a unit of its own, and a bare number is in `bare_unit`, else `unit`."""
    if bare_unit in (None, unit) and (plain := plain_number(text)) is not None:
        return plain
    written = text if isinstance(text, Fraction) else str(text)
    quantity = parse_quantity(written, default_unit=bare_unit or unit, temperature=is_temperature(unit))
    return quantity.value if quantity.unit == unit else quantity.to(unit, difference=difference)


def plain_number(value: object) -> Fraction | None:
    """The value, if it is a plain decimal. Most are, and those need no search for a unit."""
    return value if isinstance(value, Fraction) else _plain_number(str(value))


@lru_cache(maxsize=4096)
def _plain_number(text: str) -> Fraction | None:
    try:
        return parse_number(text)
    except InputError:
        return None


def read_value(entry: Entry, key: str, unit: str, *, difference: bool = False) -> Fraction:
    if key not in entry:
        raise InputError("This field is required.", code="required", field=key)
    with in_field(key):
        return value_in(entry[key], unit, difference=difference)


def read_size(entry: Entry, key: str, unit: str) -> Fraction | None:
    """An optional width, such as a resolution, which must be above zero."""
    if key not in entry:
        return None
    size = read_value(entry, key, unit, difference=True)
    if size <= 0:
        raise InputError(f"The {key} must be above zero.", field=key)
    return size
