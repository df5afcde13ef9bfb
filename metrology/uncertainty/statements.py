"""Reads what a request states about one input, and turns each Type B statement into a divisor."""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from metrology.calculators.fields import (
    Fields,
    coverage_k,
    coverage_probability,
    degrees_of_freedom,
    exact,
    flag,
    list_of,
    not_negative,
    text,
    whole_number,
)
from metrology.coverage import coverage_factor
from metrology.errors import InputError
from metrology.tolerances import AccuracyClass, Tolerance, parse_tolerance
from metrology.tolerances.forms import Symmetric
from metrology.uncertainty.distributions import Shape, distribution_name
from metrology.uncertainty.inputs import POINT_UNIT, Input
from metrology.units import Quantity, parse_quantity, unit_symbol

MAX_READINGS = 100_000

_WIDTHS = ("u", "U", "half_width", "resolution", "pooled_sd")
_TYPE_B = ("distribution", "beta", "k", "level", "reliability")
_KEYS = (
    "value",
    "unit",
    "readings",
    *_WIDTHS,
    *_TYPE_B,
    "dof",
    "count",
    "group",
    "difference",
    "description",
)
_POINT_READINGS = "readings"
_PLAIN_NUMBER = re.compile(r"[\d.eE+-]+")


def read_input(name: str, given: object, variables: Collection[str]) -> Input:
    """Read an input. A bare number or quantity is a constant."""
    fields = Fields({"value": given} if isinstance(given, str | int | float) else given, known=_KEYS)
    fields.one_of("value", "readings")
    fields.optional("description", text, "")
    width_key = fields.one_of(*_WIDTHS) or ""
    is_correction = "value" not in fields and "readings" not in fields
    if is_correction and not width_key:
        raise InputError("Give a value, readings or an uncertainty.", code="required", field="value")
    value = fields.optional("value", lambda stated: _value(stated, variables), None)
    stated = Input(
        name=name,
        value=value,
        unit=fields.optional("unit", read_unit_or_point, value.unit if isinstance(value, Quantity) else ""),
        readings=fields.optional("readings", _readings, None),
        width_key=width_key,
        width=fields.optional(width_key, _width, None),
        difference=fields.optional("difference", flag, True if is_correction else None),
    )
    if "readings" in fields or width_key == "pooled_sd":
        return _type_a(stated, fields)
    fields.refuse("count", "group", because="without readings")
    if width_key:
        return _type_b(stated, fields)
    fields.refuse(*_TYPE_B, "dof", because="without u, U, half_width or resolution")
    return stated


def read_unit_or_point(value: object) -> str:
    return POINT_UNIT if value == POINT_UNIT else unit_symbol(text(value))


def _value(stated: object, variables: Collection[str]) -> Quantity | str:
    if isinstance(stated, str) and stated in variables:
        return stated
    return parse_quantity(stated)


def _readings(stated: object) -> tuple[Fraction, ...]:
    return () if stated == _POINT_READINGS else tuple(list_of(exact, least=1, most=MAX_READINGS)(stated))


def _width(stated: object) -> Fraction | Tolerance:
    if not isinstance(stated, str) or _PLAIN_NUMBER.fullmatch(stated):
        not_negative(stated)
        return exact(stated)
    tolerance = parse_tolerance(stated)
    if not isinstance(tolerance, Symmetric | AccuracyClass):
        raise InputError("A width is the same on both sides. Centre the value between unequal limits.")
    return tolerance


def _type_a(stated: Input, fields: Fields) -> Input:
    fields.refuse("u", "U", "half_width", "resolution", *_TYPE_B, because="to readings; add an input for it")
    if "readings" in fields:
        fields.refuse("count", because="beside the readings themselves")
    if "pooled_sd" not in fields:
        fields.refuse("dof", because="to readings, which have n − 1")
        return replace(stated, shape=Shape("student"), group=fields.optional("group", text, ""))
    fields.refuse("group", because="with a pooled_sd")
    dof = fields.optional("dof", degrees_of_freedom, math.inf)
    return replace(
        stated,
        dof=dof,
        shape=Shape("normal" if dof == math.inf else "student"),
        count=fields.optional("count", whole_number(1, 10**9), 1),
    )


def _type_b(stated: Input, fields: Fields) -> Input:
    dof = fields.optional("dof", degrees_of_freedom, math.inf)
    shape = _shape(fields, stated.width_key, dof)
    divisor = _divisor(fields, stated.width_key, shape, dof)
    if fields.one_of("dof", "reliability") == "reliability":
        dof = fields.required("reliability", _reliability)
    return replace(stated, dof=dof, shape=shape, divisor=divisor)


def _reliability(value: object) -> float:
    """The degrees of freedom for a stated reliability of u.

    JCGM 100, G.3. A fraction is exact here, so that 0.1 gives 50 and not 49.99.
    """
    fraction = parse_quantity(value).to("")
    if not Fraction(1, 10**6) <= fraction <= Fraction(7, 10):
        raise InputError("Reliability is the relative uncertainty of u: above 0, and at most 0.7.")
    return float(1 / (2 * fraction**2))


def _shape(fields: Fields, width_key: str, dof: float) -> Shape:
    covered = "k" in fields or "level" in fields
    is_limit = width_key == "resolution" or (width_key == "half_width" and not covered)
    unbounded = "normal" if dof == math.inf else "student"
    name = fields.optional("distribution", distribution_name, "rectangular" if is_limit else unbounded)
    if name == "student" and dof == math.inf:
        raise InputError("A Student distribution needs its dof.", code="required", field="dof")
    if name != "trapezoidal":
        fields.refuse("beta", because="unless the distribution is trapezoidal")
        return Shape(name)
    beta = fields.required("beta", not_negative)
    if beta > 1:
        raise InputError("beta is the top of the trapezoid over its base, from 0 to 1.", field="beta")
    return Shape(name, beta)


def _divisor(fields: Fields, width_key: str, shape: Shape, dof: float) -> float:
    if width_key == "u":
        fields.refuse("k", "level", because="to a standard uncertainty")
        return 1.0
    if shape.bounded and width_key != "U":
        fields.refuse("k", "level", because=f"to the limits of a {shape.name} distribution")
        return shape.divisor * (2 if width_key == "resolution" else 1)
    if width_key == "resolution":
        raise InputError("A resolution has a bounded distribution.", field="distribution")
    level = fields.optional("level", coverage_probability, None)
    if "k" in fields or shape.bounded or (level is None and width_key == "half_width"):
        return fields.required("k", coverage_k)
    return coverage_factor(dof) if level is None else coverage_factor(dof, level)
