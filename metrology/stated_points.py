"""Reading what a submitted point states about itself: its values, limits and uncertainty.

A point is a mapping in the API's shape. A bare number is in the point's own `unit` if it has one, and a
value may carry another. Everything comes back in the `unit` that the caller asks for.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from metrology.entries import plain_number, value_in
from metrology.errors import InputError, in_field
from metrology.risk.cases import check_order
from metrology.stated_uncertainty import StatedUncertainty, read_coverage
from metrology.tolerances import Limits, parse_tolerance
from metrology.units import convert, is_temperature, parse_quantity, unit_symbol

MAX_READINGS = 1000
_OVERLOAD = re.compile(r"[+-]?(?:O\.?L\.?|OVL?D|over[ -]?(?:load|range))", re.IGNORECASE)
_SHARES = ("%", "‰", "ppm", "ppb")


def stated_value(
    point: Mapping[str, Any], key: str, *, unit: str, difference: bool = False
) -> Fraction | None:
    """One of the point's values, or None if it is absent."""
    value = point.get(key)
    if value is None or value == "":
        return None
    return _quantity(value, _own_unit(point, unit), unit, difference, key)


def stated_readings(
    point: Mapping[str, Any], key: str = "readings", *, unit: str, difference: bool = False
) -> tuple[Fraction, ...]:
    """The readings under `key`, of which there may be none yet. An overload is no value, and is left out."""
    own, readings = _own_unit(point, unit), enumerate(listed_readings(point, key))
    return tuple(
        _quantity(reading, own, unit, difference, key, index)
        for index, reading in readings
        if not (key == "readings" and is_overload(reading))
    )


def is_overload(reading: object) -> bool:
    """Whether a reading is what a display shows past its range.

    >>> [is_overload(text) for text in ("OL", "-O.L.", "over range", "0", "10 L")]
    [True, True, True, False, False]
    """
    return isinstance(reading, str) and _OVERLOAD.fullmatch(reading.strip()) is not None


def listed_readings(point: Mapping[str, Any], key: str = "readings") -> Sequence[Any]:
    """The readings under `key`, as they were typed."""
    given = point.get(key) or ()
    if not isinstance(given, list | tuple) or len(given) > MAX_READINGS:
        raise InputError(f"Expected a list of at most {MAX_READINGS} readings.", field=key)
    return given


def stated_limits(
    point: Mapping[str, Any],
    *,
    unit: str,
    range: Fraction | None = None,
    span: Fraction | None = None,
    resolution: Fraction | None = None,
) -> Limits | None:
    """The limits on the reading, or None if the point states none. `lower` and `upper` win over `tolerance`.

    >>> limits = stated_limits({"nominal": "10", "tolerance": "0.1 % + 2 mV"}, unit="V")
    >>> float(limits.lower), float(limits.upper)
    (9.988, 10.012)
    """
    lower, upper = stated_value(point, "lower", unit=unit), stated_value(point, "upper", unit=unit)
    if _has(point, "tolerance") and (lower is None or upper is None):
        scales = {"range": range, "span": span, "resolution": resolution}
        formula = _tolerance_limits(point, "tolerance", unit, scales)
        lower = formula.lower if lower is None else lower
        upper = formula.upper if upper is None else upper
    if lower is None and upper is None:
        return None
    check_order(lower, upper, field="lower" if _has(point, "lower") or _has(point, "upper") else "tolerance")
    return Limits(lower, upper)


def stated_uncertainty(
    point: Mapping[str, Any], *, unit: str, key: str = "uncertainty"
) -> StatedUncertainty | None:
    """The expanded uncertainty under `key` with its coverage, or None. It may be a formula, as `12 ppm`.

    >>> stated_uncertainty({"uncertainty": "30 µV", "k": "3"}, unit="mV").u
    0.01
    """
    if not _has(point, key):
        return None
    expanded = _expanded(point, key, unit)
    if expanded.numerator <= 0:
        raise InputError("An uncertainty must be above zero.", field=key)
    return read_coverage(expanded, point)


def _has(point: Mapping[str, Any], key: str) -> bool:
    value = point.get(key)
    return value is not None and value != ""


def _own_unit(point: Mapping[str, Any], unit: str) -> str:
    own = point.get("unit")
    if not own or own == unit:
        return unit
    with in_field("unit"):
        return unit_symbol(str(own), temperature=is_temperature(unit))


def _quantity(value: object, own_unit: str, unit: str, difference: bool, *path: str | int) -> Fraction:
    try:
        return value_in(value, unit, difference=difference, bare_unit=own_unit)
    except InputError:
        with in_field(*path):
            raise


def _tolerance_limits(
    point: Mapping[str, Any], key: str, unit: str, scales: Mapping[str, Fraction | None]
) -> Limits:
    """The limits that a point's tolerance gives.

    Worked out in the point's own unit, since a bare number or per cent refers to that.
    """
    own = _own_unit(point, unit)
    nominal = stated_value(point, "nominal", unit=own)
    if nominal is None:
        raise InputError("A point needs a nominal value.", code="required", field="nominal")
    with in_field(key):
        return _limits_of_formula(str(point[key]), nominal, own, unit, scales)


def _limits_of_formula(
    text: str, nominal: Fraction, own: str, unit: str, scales: Mapping[str, Fraction | None]
) -> Limits:
    if own == unit:
        return parse_tolerance(text).limits(nominal=nominal, unit=unit, **scales)
    scales = {name: size and convert(size, unit, own, difference=True) for name, size in scales.items()}
    ends = parse_tolerance(text).limits(nominal=nominal, unit=own, **scales)
    return Limits(*(None if end is None else convert(end, own, unit) for end in ends))


def _expanded(point: Mapping[str, Any], key: str, unit: str) -> Fraction:
    """The point's expanded uncertainty in `unit`.

    A per cent is of the reading, unless the point itself is in per cent, as a humidity is.
    """
    own = _own_unit(point, unit)
    if own == unit and (plain := plain_number(point[key])) is not None:
        return plain
    with suppress(InputError):  # What is no plain quantity is read as a formula, which explains any refusal.
        quantity = parse_quantity(point[key], default_unit=own, temperature=is_temperature(unit))
        if quantity.unit not in _SHARES or own.startswith(quantity.unit):
            return quantity.to(unit, difference=True)
    names = ("range", "span", "resolution")
    scales = {name: stated_value(point, name, unit=unit, difference=True) for name in names}
    limits = _tolerance_limits(point, key, unit, scales)
    nominal = stated_value(point, "nominal", unit=unit)
    if limits.lower is None or limits.upper is None or limits.lower + limits.upper != 2 * (nominal or 0):
        raise InputError(f"An uncertainty is the same on both sides, unlike {point[key]!r}.", field=key)
    return (limits.upper - limits.lower) / 2
