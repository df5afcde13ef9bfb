"""The sizes of a set, as they are pasted from its case, its certificate or a spreadsheet."""

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from metrology.calculators.fields import list_of
from metrology.entries import value_in
from metrology.errors import InputError
from metrology.numbers import decimal_text, quoted
from metrology.units import Quantity, parse_quantity

MAX_SIZES = 500

_SEPARATOR = re.compile(r"[\r\n\t;]|,(?!\d)")
_BEFORE_A_NUMBER = re.compile(r" (?=[-+−]?\.?\d)")
_RUN = re.compile(r"(.+) to (.+) by (.+)")


def listed_values(given: object, unit: str) -> list[str]:
    """Values in `unit`, in the order given. A run is written `from to last by step`.

    >>> listed_values("0.5, 2 cm; 1 to 2 by 0.5", "mm")
    ['0.5', '20', '1', '1.5', '2']
    """
    return [decimal_text(value_in(one, unit)) for one in _each(given, unit)]


def set_members(given: object, unit: str) -> list[dict[str, str]]:
    """Each member's value in `unit`, and its name. Stars tell equal members apart.

    >>> [(one["value"], one["name"]) for one in set_members("500 mg 2 2", "g")]
    [('0.5', '500 mg'), ('2', '2 g'), ('2', '2 g*')]
    """
    members, seen = [], Counter[Fraction]()
    for written in _each(given, unit):
        size = parse_quantity(written.rstrip("* "), default_unit=unit)
        value = size.to(unit)
        if value <= 0:
            raise InputError(f"A size is above zero, and {quoted(written)} is not.")
        members.append({"value": decimal_text(value), "name": str(size) + "*" * seen[value]})
        seen[value] += 1
    return members


def _each(given: object, unit: str) -> list[str]:
    text = "\n".join(list_of(str, most=MAX_SIZES)(given)) if isinstance(given, list) else str(given)
    found: list[str] = []
    for piece in (" ".join(piece.split()) for piece in _SEPARATOR.split(text)):
        run = _RUN.fullmatch(piece) if len(piece) < 200 else None
        found += _run(*run.groups(), unit=unit) if run else filter(None, _BEFORE_A_NUMBER.split(piece))
        if len(found) > MAX_SIZES:
            raise InputError(f"Give at most {MAX_SIZES} values.", code="too_large")
    if not found:
        raise InputError("Give at least one value.", code="required")
    return found


def _run(first: str, last: str, step: str, *, unit: str) -> Iterator[str]:
    own = parse_quantity(first, default_unit=unit).unit
    start, end, stride = value_in(first, own), value_in(last, own), value_in(step, own, difference=True)
    if stride <= 0 or end < start or (end - start) % stride:
        raise InputError(f"Steps of {step} do not lead from {first} up to {last}.")
    for index in range(min((end - start) // stride, MAX_SIZES) + 1):
        yield str(Quantity(start + index * stride, own))
