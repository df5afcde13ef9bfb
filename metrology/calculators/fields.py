"""Reads a calculator's request, so that every refusal names its field and a mistyped key is never ignored."""

import math
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from fractions import Fraction
from typing import Any, TypeVar

from metrology.errors import InputError, in_field
from metrology.numbers import parse_number, quoted
from metrology.units import unit_symbol

Value = TypeVar("Value")
Default = TypeVar("Default")
Reader = Callable[[Any], Value]


class Fields:
    """One JSON object with known keys. A null counts as absent.

    >>> fields = Fields({"k": "2"}, known=("k", "level"))
    >>> fields.required("k", positive), fields.optional("level", probability, 0.95)
    (2.0, 0.95)
    """

    def __init__(self, request: object, *, known: Collection[str]) -> None:
        self._values = mapping(request)
        for key in self._values:
            if key not in known:
                close = get_close_matches(str(key)[:60], list(known), n=1)
                hint = f"Did you mean {close[0]!r}?" if close else f"Known: {', '.join(known)}."
                raise InputError(f"Unknown field {quoted(key)}. {hint}", code="unknown_field", field=str(key))

    def __contains__(self, key: str) -> bool:
        return self._values.get(key) is not None

    def required(self, key: str, read: Reader[Value]) -> Value:
        value = self._values.get(key)
        if value is None:
            raise InputError(f"{key!r} is required.", code="required", field=key)
        with in_field(key):
            return read(value)

    def optional(self, key: str, read: Reader[Value], default: Default) -> Value | Default:
        return self.required(key, read) if key in self else default

    def one_of(self, *keys: str) -> str | None:
        """Tell which of several alternative keys was given, refusing more than one."""
        given = [key for key in keys if key in self]
        if len(given) > 1:
            raise InputError(f"Give only one of {' and '.join(given)}.", field=given[1])
        return given[0] if given else None

    def refuse(self, *keys: str, because: str) -> None:
        """Refuse keys that would have no effect here."""
        for key in keys:
            if key in self:
                raise InputError(f"{key!r} does not apply {because}.", field=key)


def mapping(value: object) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"Expected an object, not {quoted(value)}.")
    return value


def exact(value: object) -> Fraction:
    return parse_number(value)


def number(value: object) -> float:
    return float(parse_number(value))


def positive(value: object) -> float:
    result = number(value)
    if result <= 0:
        raise InputError(f"Expected a number above zero, not {result:g}.")
    return result


def not_negative(value: object) -> float:
    result = number(value)
    if result < 0:
        raise InputError(f"Expected zero or more, not {result:g}.")
    return result


def probability(value: object) -> float:
    result = number(value)
    if not 0 < result < 1:
        raise InputError(f"Expected a fraction between 0 and 1, such as 0.95, not {result:g}.")
    return result


def coverage_probability(value: object) -> float:
    result = probability(value)
    if result < 0.01:
        raise InputError("A coverage probability is at least 0.01.")
    return result


def coverage_k(value: object) -> float:
    result = number(value)
    if not 0.01 <= result <= 1000:
        raise InputError(f"A coverage factor lies from 0.01 to 1000, not {result:g}.")
    return result


def degrees_of_freedom(value: object) -> float:
    if value in ("inf", "infinite", "infinity", "∞", math.inf):
        return math.inf
    result = number(value)
    if result < 1:
        raise InputError(f"Degrees of freedom must be at least 1, not {result:g}.")
    return result


def known_unit(value: object) -> str:
    return unit_symbol(text(value))


def text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"Expected text, not {quoted(value)}.")
    return value


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"Expected true or false, not {quoted(value)}.")
    return value


def whole_number(least: int, most: int) -> Reader[int]:
    def read(value: object) -> int:
        result = parse_number(value)
        if result.denominator != 1 or not least <= result <= most:
            raise InputError(f"Expected a whole number from {least:,} to {most:,}, not {quoted(value)}.")
        return int(result)

    return read


def choice(options: Collection[str]) -> Reader[str]:
    def read(value: object) -> str:
        if not isinstance(value, str) or value not in options:
            raise InputError(f"{quoted(value)} is not one of: {', '.join(options)}.")
        return value

    return read


def list_of(read_item: Reader[Value], *, least: int = 0, most: int = 100_000) -> Reader[list[Value]]:
    def read(value: object) -> list[Value]:
        if not isinstance(value, list | tuple):
            raise InputError(f"Expected a list, not {quoted(value)}.")
        if not least <= len(value) <= most:
            raise InputError(f"Expected from {least:,} to {most:,} entries, not {len(value):,}.")
        items = []
        for index, item in enumerate(value):
            with in_field(index):
                items.append(read_item(item))
        return items

    return read


def mapping_of(read_item: Reader[Value]) -> Reader[dict[str, Value]]:
    def read(value: object) -> dict[str, Value]:
        items = {}
        for name, item in mapping(value).items():
            with in_field(name):
                items[name] = read_item(item)
        return items

    return read
