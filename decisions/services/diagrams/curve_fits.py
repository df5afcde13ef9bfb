"""Fitting a curve to a check's points. Nothing here writes."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean
from typing import Any

from core.errors import Refusal
from decisions.models import Check
from decisions.services.diagrams.platinum_fits import PlatinumScaleFit, fit_platinum_scales
from decisions.services.diagrams.scales import Scale, scales_of
from metrology.curves import Fit, fit_polynomial
from metrology.curves.kinds import PolynomialCurve
from metrology.diagrams.curves import parse_diagram_curve
from metrology.entries import read_size
from metrology.errors import InputError
from metrology.numbers import decimal_text, optional_text
from metrology.point_keys import same_function

FIT_KINDS = ("polynomial", "platinum")


@dataclass(frozen=True)
class ScaleFit:
    """The reading as a polynomial of the nominal, on one function and range."""

    scale: Scale
    fit: Fit
    indicates: bool

    @property
    def residuals(self) -> tuple[float, ...]:
        return self.fit.residuals

    @property
    def residual_sd(self) -> float | None:
        return self.fit.residual_sd

    def error_at(self, nominal: float) -> float:
        return float(self.fit.polynomial.at(nominal).value - Fraction(nominal))

    @property
    def entry(self) -> dict[str, Any]:
        """The curve as a diagram keeps it. A source's nominal is what it shows, and its reading the value."""
        curve = PolynomialCurve(self.fit.polynomial, "reading" if self.indicates else "value")
        largest: dict[Fraction, Fraction] = {}
        for point in self.scale.points:
            largest[point.nominal] = max(point.u, largest.get(point.nominal, point.u))
        entry = {
            **self.scale.to_mapping(),
            **curve.to_mapping(),
            "residual_sd": optional_text(self.fit.residual_sd),
            "uncertainties": [
                {"at": decimal_text(at), "u": decimal_text(largest[at])} for at in sorted(largest)
            ],
        }
        return {key: value for key, value in entry.items() if value}

    @property
    def warnings(self) -> list[str]:
        if not self.fit.dof:
            return ["The curve passes through every point, so nothing shows how well it holds between them."]
        misses = sum(
            abs(residual) > 2 * point.u
            for point, residual in zip(self.scale.points, self.fit.residuals, strict=True)
        )
        if not misses:
            return []
        return [
            f"The curve misses {misses} of {len(self.scale.points)} points by more than twice their "
            "standard uncertainty. Try a higher degree, or adopt the corrections."
        ]

    def to_mapping(self) -> dict[str, Any]:
        fit = self.fit
        return self.scale.to_mapping() | {
            "kind": "polynomial",
            "degree": fit.polynomial.degree,
            "coefficients": [decimal_text(coefficient) for coefficient in fit.polynomial.coefficients],
            "residual_sd": optional_text(fit.residual_sd),
            "dof": fit.dof,
            "points": self.scale.points_with(fit.residuals),
            "warnings": self.warnings,
            "curve": self.entry,
        }


def fit_check(
    check: Check,
    *,
    kind: str = "polynomial",
    degree: int = 1,
    through_origin: bool = False,
    function: str = "",
    range: str = "",
) -> Sequence[ScaleFit | PlatinumScaleFit]:
    """A fit for each scale that has enough points, or for the one named.

    It is unweighted. The points share their standard's error, and weights would count that as noise.
    """
    model = check.instrument.model
    if model.is_material_measure:
        raise Refusal("A material measure has fixed values and no curve. Adopt its corrections.")
    scales = [scale for scale in scales_of(check) if _is_meant(scale, function, range)]
    if not scales:
        raise Refusal(f"{check} has no points on this function and range.", field="function")
    if kind == "platinum":
        if degree != 1 or through_origin:
            field = "through_origin" if through_origin else "degree"
            raise Refusal("This is for a polynomial. A platinum curve has its own form.", field=field)
        return fit_platinum_scales(check, scales)
    needed = degree + 1 - through_origin + (degree > 1)
    enough = [scale for scale in scales if len({point.nominal for point in scale.points}) >= max(needed, 2)]
    if not enough:
        message = (
            f"A curve of degree {degree} needs {max(needed, 2)} different values on one function and range."
        )
        raise Refusal(message, code="too_few_points", field="degree")
    return [_fitted(scale, degree, through_origin, model.indicates) for scale in enough]


def _is_meant(scale: Scale, function: str, on: str) -> bool:
    if function and not same_function(function, scale.key.function):
        return False
    if not on:
        return True
    return scale.key.range == read_size({"range": on}, "range", scale.unit)


def _fitted(scale: Scale, degree: int, through_origin: bool, indicates: bool) -> ScaleFit:
    nominals = [point.nominal for point in scale.points]
    readings = [mean(point.readings) for point in scale.points]
    try:
        fit = fit_polynomial(nominals, readings, degree=degree, through_origin=through_origin)
        found = ScaleFit(scale, fit, indicates)
        parse_diagram_curve(found.entry)
    except InputError as error:
        raise Refusal(f"{scale}: {error.message}", code=error.code, field="degree") from error
    return found
