"""A polynomial fitted to points, used both ways, with the characteristics that the points show."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, Reader, exact, flag, list_of, not_negative, whole_number
from metrology.characteristics import Observation, characterise, direction_name
from metrology.curves import CurvePoint, Fit, fit_polynomial
from metrology.curves.fitting import MAX_POINTS
from metrology.curves.kinds import PolynomialCurve
from metrology.curves.polynomials import HIGHEST_DEGREE
from metrology.numbers import decimal_text, optional_text

_KEYS = ("x", "y", "u_x", "u_y", "directions", "degree", "through_origin", "at", "inverse")


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=_KEYS)
    x, y = (fields.required(key, list_of(exact, least=1, most=MAX_POINTS)) for key in ("x", "y"))
    fit = fit_polynomial(
        x,
        y,
        degree=fields.optional("degree", whole_number(0, HIGHEST_DEGREE), 1),
        u_x=fields.optional("u_x", _for_each_point(len(x)), None),
        u_y=fields.optional("u_y", _for_each_point(len(x)), None),
        through_origin=fields.optional("through_origin", flag, False),
    )
    directions = fields.optional(
        "directions", list_of(direction_name, least=len(x), most=len(x)), [""] * len(x)
    )
    uses = {
        "at": fields.optional("at", _use("x", fit.polynomial.at), None),
        "inverse": fields.optional("inverse", _use("y", fit.polynomial.inverse), None),
    }
    return {
        **fit_summary(fit),
        **characterise([Observation(*row) for row in zip(x, y, directions, strict=True)]).to_mapping(),
        **{key: point.to_mapping() if point else None for key, point in uses.items()},
        "warnings": list(_warnings(fit, [point for point in uses.values() if point])),
    }


def fit_summary(fit: Fit) -> dict[str, Any]:
    """A fit as JSON.

    `curve` is the fit in the form that a diagram stores, with x the value and y the reading.
    """
    covariance = fit.polynomial.covariance
    spreads = [math.sqrt(max(row[index], 0.0)) for index, row in enumerate(covariance or [])]
    return {
        "method": fit.method,
        "coefficients": [decimal_text(each) for each in fit.polynomial.coefficients],
        "u_coefficients": [decimal_text(each) for each in spreads] if spreads else None,
        "covariance": covariance,
        "residuals": [decimal_text(each) for each in fit.residuals],
        "residual_sd": optional_text(fit.residual_sd),
        "dof": fit.dof,
        "chi_squared": fit.chi_squared,
        "consistent": fit.consistent,
        "curve": PolynomialCurve(fit.polynomial).to_mapping(),
    }


def _for_each_point(count: int) -> Reader[list[float]]:
    def read(value: object) -> list[float]:
        if isinstance(value, list | tuple):
            return list_of(not_negative, most=MAX_POINTS)(value)
        return [not_negative(value)] * count

    return read


def _use(key: str, evaluate: Callable[[Fraction, float], CurvePoint]) -> Reader[CurvePoint]:
    def read(value: object) -> CurvePoint:
        if not isinstance(value, Mapping):
            return evaluate(exact(value), 0.0)
        fields = Fields(value, known=(key, "u"))
        return evaluate(fields.required(key, exact), fields.optional("u", not_negative, 0.0))

    return read


def _warnings(fit: Fit, points: Sequence[CurvePoint]) -> Iterator[str]:
    if fit.polynomial.centred_covariance is None:
        yield "The curve passes through every point, so its uncertainty is unknown. Add points, or give u_y."
    if fit.consistent is False:
        yield "The points scatter more than their uncertainties explain (chi-squared test at 95 %)."
    if any(point.extrapolated for point in points):
        yield "The curve is used outside the range of its points."
