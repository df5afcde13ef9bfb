"""Compatibility and Eₙ of every pair among several results."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np

from metrology.calculators.fields import (
    Fields,
    coverage_k,
    exact,
    known_unit,
    list_of,
    mapping_of,
    not_negative,
    text,
    whole_number,
)
from metrology.compatibility import Comparison, Measurement, common_band, compare
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.uncertainty.correlations import check_possible
from metrology.units import convert

MAX_MEASUREMENTS = 200
_KEYS = ("name", "value", "unit", "U", "k", "u", "shared", "correction", "u_correction")

Pair = tuple[int, int]


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=("measurements", "unit", "correlations", "covariances"))
    read_entries = list_of(lambda entry: Fields(entry, known=_KEYS), least=2, most=MAX_MEASUREMENTS)
    entries = fields.required("measurements", read_entries)
    unit = fields.optional("unit", known_unit, "")
    names, measurements = [], []
    for index, entry in enumerate(entries):
        with in_field("measurements", index):
            if index == 0:
                unit = unit or entry.optional("unit", known_unit, "")
            names.append(entry.optional("name", text, str(index)))
            measurements.append(_measurement(entry, unit))
    comparisons = _comparisons(measurements, fields)
    band = common_band(measurements)
    return {
        "unit": unit,
        "all_compatible": band is not None,
        "common_band": {"low": decimal_text(band[0]), "high": decimal_text(band[1])} if band else None,
        "pairs": [_written(pair, names, comparison) for pair, comparison in comparisons.items()],
    }


def _measurement(entry: Fields, unit: str) -> Measurement:
    """Read one of the results to compare.

    A `correction` refers the result to the common state, and its uncertainty joins the result's.
    """
    own_unit = entry.optional("unit", known_unit, unit)
    with in_field("unit"):
        scale = convert(1, own_unit, unit, difference=True)
    k = exact(entry.optional("k", coverage_k, 2))
    expanded = entry.required("u", _size) * k if entry.one_of("U", "u") == "u" else entry.required("U", _size)
    if added := entry.optional("u_correction", _size, None):
        expanded = exact(math.hypot(expanded, k * added))
    value = entry.required("value", exact) + entry.optional("correction", exact, 0)
    shared = {name: part * scale for name, part in entry.optional("shared", mapping_of(exact), {}).items()}
    # The scale may have carried these beyond the numbers that can be worked with.
    return Measurement(exact(convert(value, own_unit, unit)), exact(expanded * scale), k, shared)


def _size(value: object) -> Fraction:
    not_negative(value)
    return exact(value)


def _comparisons(measurements: Sequence[Measurement], fields: Fields) -> dict[Pair, Comparison]:
    key = fields.one_of("correlations", "covariances") or "covariances"
    stated = fields.optional(key, lambda given: _by_pair(given, len(measurements)), {})
    matrix = np.eye(len(measurements))
    comparisons = {}
    with in_field(key):
        for (row, first), (column, second) in combinations(enumerate(measurements), 2):
            covariance = stated.get((row, column))
            if covariance is not None and key == "correlations":
                covariance *= first.u * second.u
            comparison = comparisons[row, column] = compare(first, second, covariance=covariance)
            if comparison.covariance:
                matrix[row, column] = matrix[column, row] = comparison.covariance / (first.u * second.u)
    check_possible(matrix, ["the measurements"])
    return comparisons


def _by_pair(given: object, count: int) -> dict[Pair, Fraction]:
    """Read entries [i, j, number], with i and j counted from zero."""
    position = whole_number(0, count - 1)
    found = {}
    for index, (first, second, stated) in enumerate(list_of(list_of(exact, least=3, most=3))(given)):
        with in_field(index):
            low, high = sorted((position(first), position(second)))
            if low == high or (low, high) in found:
                raise InputError("Name two different measurements, and each pair once.")
        found[low, high] = stated
    return found


def _written(pair: Pair, names: Sequence[str], comparison: Comparison) -> dict[str, Any]:
    return {
        "first": pair[0],
        "second": pair[1],
        "names": [names[index] for index in pair],
        "difference": decimal_text(comparison.difference),
        "u_difference": decimal_text(comparison.u_difference),
        "covariance": decimal_text(comparison.covariance),
        "compatible": comparison.compatible,
        "en": comparison.en,
        "en_satisfactory": comparison.en_satisfactory,
    }
