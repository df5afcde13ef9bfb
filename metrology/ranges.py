"""Influence quantities: the conditions an instrument meets, and the ranges that hold for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache

from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.risk.exact import within
from metrology.units import Quantity, convert, convertible, parse_quantity

DEFAULT_UNITS = {"temperature": "°C", "humidity": "%RH", "frequency": "Hz"}
_SYNONYMS = {
    **dict.fromkeys(("temp", "temp.", "ambient temperature", "room temperature"), "temperature"),
    **dict.fromkeys(("relative humidity", "rh", "%rh", "hum"), "humidity"),
    "freq": "frequency",
}
_LEAST = {"temperature": Fraction("-273.15"), "humidity": Fraction(0), "frequency": Fraction(0)}

Conditions = Mapping[str, Quantity]


@dataclass(frozen=True)
class Range:
    """The values from `low` to `high`, ends included. None leaves a side open."""

    low: Fraction | None
    high: Fraction | None
    unit: str = ""

    def __str__(self) -> str:
        if self.low is None:
            ends = f"up to {decimal_text(self.high or 0)}"
        elif self.high is None:
            ends = f"from {decimal_text(self.low)}"
        elif self.low == self.high:
            ends = decimal_text(self.low)
        else:
            ends = f"{decimal_text(self.low)} to {decimal_text(self.high)}"
        return f"{ends} {self.unit}".strip()

    def contains(self, value: Fraction, unit: str = "") -> bool:
        """Whether the value is inside. If either has no unit, it is taken to be in the other's."""
        if unit and self.unit and unit != self.unit:
            value = convert(value, unit, self.unit)
        return within(value, self.low, self.high)

    def covers(self, other: "Range") -> bool:
        ends = ((self.low, other.low), (self.high, other.high))
        return all(own is None if end is None else self.contains(end, other.unit) for own, end in ends)


Ranges = Mapping[str, Range]


def quantity_name(text: object) -> str:
    """The one spelling of an influence quantity's name, so that `Temperature` meets `temperature`."""
    name = " ".join(str(text).lower().replace("_", " ").split())
    if not name:
        raise InputError("An influence quantity needs a name.")
    if name in DEFAULT_UNITS or name in _SYNONYMS:
        return _SYNONYMS.get(name, name)
    # A misspelt name would meet no range, and so pass unjudged.
    if name.isalpha() and (near := get_close_matches(name, DEFAULT_UNITS, n=1, cutoff=0.85)):
        raise InputError(f"Did you mean {near[0]}?", field=str(text))
    return name


def parse_condition(name: str, value: object, *, unit: str = "") -> Quantity:
    """Read one value of an influence quantity, in its usual unit unless it carries another."""
    usual = DEFAULT_UNITS.get(name, "")
    quantity = parse_quantity(str(value), default_unit=unit or usual, temperature="temperature" in name)
    if name == "humidity" and quantity.unit == "%":
        return Quantity(quantity.value, usual)
    if not usual:
        return quantity
    if not convertible(quantity.unit, usual):
        raise InputError(f"'{value}' is not a {name}: {quantity.unit} does not convert to {usual}.")
    return Quantity(quantity.to(usual), usual)


def parse_conditions(conditions: object) -> dict[str, Quantity]:
    """Read conditions such as `{"temperature": "73.4 °F"}`."""
    found = {}
    for key, name, value in _named(conditions, example='{"temperature": "23"}'):
        with in_field(key):
            found[name] = parse_condition(name, value)
            if name in _LEAST and found[name].value < _LEAST[name]:
                raise InputError(f"A {name} of {describe(found[name])} is impossible.")
    return found


def parse_range(ends: object, *, name: str = "", unit: str = "") -> Range:
    """Read `[low, high]`. A unit on one end holds for both, and a null end is open.

    >>> str(parse_range(["50", "86 °F"], name="temperature"))
    '10 to 30 °C'
    """
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError('A range is a list of its two ends, such as ["18", "28"].')
    given = [end for end in ends if end not in (None, "")]
    if not given:
        raise InputError("A range needs at least one end.")
    written = (parse_quantity(str(end), temperature="temperature" in name).unit for end in given)
    unit = next(filter(None, written), unit)
    low, high = (None if end in (None, "") else parse_condition(name, end, unit=unit) for end in ends)
    unit = next(end.unit for end in (low, high) if end)
    result = Range(_in_unit(low, unit), _in_unit(high, unit), unit)
    if result.low is not None and result.high is not None and result.low > result.high:
        raise InputError(f"The range's ends are crossed: {ends[0]} is above {ends[1]}.")
    return result


def parse_ranges(ranges: object) -> dict[str, Range]:
    """Read ranges such as `{"temperature": ["18", "28"]}`."""
    found = {}
    for key, name, ends in _named(ranges, example='{"temperature": ["18", "28"]}'):
        with in_field(key):
            found[name] = parse_range(ends, name=name)
    return found


def outside(ranges: Ranges, conditions: Conditions) -> list[str]:
    """The influence quantities whose stated value is outside their range."""
    names = []
    for name, allowed in ranges.items():
        with in_field("conditions", name):
            if name in conditions and not allowed.contains(conditions[name].value, conditions[name].unit):
                names.append(name)
    return names


def require_nested(inner: Ranges, outer: Ranges, *, inner_name: str, outer_name: str) -> None:
    """Refuse unless each of the inner ranges lies within the outer one for the same quantity."""
    for name in sorted(inner.keys() & outer.keys()):
        with in_field(name):
            if not outer[name].covers(inner[name]):
                raise InputError(
                    f"The {inner_name} range of {name} ({inner[name]}) is not inside "
                    f"the {outer_name} range ({outer[name]}).",
                    code="ranges_not_nested",
                )


def describe(quantity: Quantity) -> str:
    return f"{decimal_text(quantity.value)} {quantity.unit}".strip()


def _in_unit(quantity: Quantity | None, unit: str) -> Fraction | None:
    if quantity is None:
        return None
    return quantity.value if quantity.unit == unit else quantity.to(unit)


def _named(given: object, *, example: str) -> list[tuple[str, str, object]]:
    if not isinstance(given, Mapping):
        raise InputError(f"Expected values by name, such as {example}.")
    entries = [(str(key), quantity_name(key), value) for key, value in given.items()]
    names = [name for _, name, _ in entries]
    for key, name, _ in entries:
        if names.count(name) > 1:
            raise InputError(f"The {name} is given twice.", field=key)
    return entries


@lru_cache(maxsize=8192)
def stored_quantity(text: str) -> Quantity:
    """Read back what `describe` wrote: a plain decimal, then its unit."""
    number, _, unit = text.partition(" ")
    return Quantity(Fraction(number), unit)
