"""Reading the numbers that describe a rule or a population, each refused by its own name."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

from metrology.calculators import fields
from metrology.errors import InputError, in_field
from metrology.numbers import parse_number

MIN_PROBABILITY = Fraction(1, 10**15)


def stated_keys(mapping: object, allowed: Collection[str]) -> dict[str, Any]:
    """The entries that have a value. A key that is not allowed is refused, since it would be ignored."""
    stated = {key: value for key, value in fields.mapping(mapping).items() if value not in (None, "")}
    fields.Fields(stated, known=sorted(allowed))
    return stated


def number(mapping: Mapping[str, Any], key: str) -> Fraction:
    if key not in mapping:
        raise InputError(f"{key} is required.", code="required", field=key)
    with in_field(key):
        return parse_number(mapping[key])


def optional_number(mapping: Mapping[str, Any], key: str) -> Fraction | None:
    return None if mapping.get(key) in (None, "") else number(mapping, key)


def positive(mapping: Mapping[str, Any], key: str) -> Fraction:
    value = number(mapping, key)
    if value <= 0:
        raise InputError(f"{key} must be above zero, not {mapping[key]}.", field=key)
    return value


def probability(mapping: Mapping[str, Any], key: str) -> float:
    value = number(mapping, key)
    if not MIN_PROBABILITY <= value <= 1 - MIN_PROBABILITY:
        raise InputError(
            f"{key} is a probability strictly between 0 and 1 (and at least 1e-15 from both), "
            f"not {mapping[key]}. Write 2 % as 0.02.",
            field=key,
        )
    return float(value)
