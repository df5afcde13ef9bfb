"""The limits that a written tolerance sets at one point."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, Reader, known_unit
from metrology.errors import in_field
from metrology.numbers import decimal_text, optional_text
from metrology.tolerances import Tolerance, parse_tolerance
from metrology.tolerances.classes import WeighingClass
from metrology.units import parse_quantity

_KEYS = ("tolerance", "nominal", "unit", "range", "span", "resolution", "verification_interval")


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=_KEYS)
    tolerance = _tolerance(fields)
    unit = fields.optional("unit", known_unit, "")
    nominal = fields.required("nominal", _in_unit(unit, difference=False))
    sizes = {
        key: fields.optional(key, _in_unit(unit, difference=True), None)
        for key in ("range", "span", "resolution")
    }
    with in_field("tolerance"):
        lower, upper = tolerance.limits(nominal=nominal, unit=unit, **sizes)
    return {
        "lower": optional_text(lower),
        "upper": optional_text(upper),
        "half_width": None if lower is None or upper is None else decimal_text((upper - lower) / 2),
        "unit": unit,
        "understood_as": tolerance.understood_as,
    }


def _tolerance(fields: Fields) -> Tolerance:
    tolerance = fields.required("tolerance", parse_tolerance)
    if isinstance(tolerance, WeighingClass) and tolerance.verification_interval is None:
        interval = fields.optional("verification_interval", parse_quantity, None)
        return replace(tolerance, verification_interval=interval)
    fields.refuse("verification_interval", because="unless the tolerance is a scale's class without its e")
    return tolerance


def _in_unit(unit: str, *, difference: bool) -> Reader[Fraction]:
    return lambda value: parse_quantity(value, default_unit=unit).to(unit, difference)
