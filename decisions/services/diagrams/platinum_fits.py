"""Fitting a platinum thermometer's own coefficients to a check's points. Nothing here writes."""

from dataclasses import dataclass
from fractions import Fraction
from statistics import mean
from typing import Any

from core.errors import Refusal
from decisions.models import Check
from decisions.services.diagrams.scales import Scale
from decisions.services.lookups import decided
from metrology.curves.platinum_fits import PlatinumFit, fit_platinum
from metrology.diagrams.curves import DiagramCurve
from metrology.diagrams.diagram import Diagram, curve_belongs_to
from metrology.errors import InputError
from metrology.numbers import decimal_text, optional_text
from metrology.units import converted, fits

# The curve keeps its uncertainty at the points, and at steps of so many kelvin over the sensor's range.
_STEP = 50
# A point's corrected nominal may lie this far inside the end of the range that it was meant for.
_NEAR_KELVIN = 2


@dataclass(frozen=True)
class PlatinumScaleFit:
    """A sensor's own law on one function and range, to take the place of the curve that converted it."""

    scale: Scale
    fit: PlatinumFit
    conversion: DiagramCurve
    """The curve that the check was read through."""
    measuring_range: tuple[Fraction, Fraction]
    """In °C, over all the rows that the curve converts."""

    @property
    def residuals(self) -> tuple[float, ...]:
        """In the scale's unit."""
        return tuple(residual * self._degrees(self.scale.unit) for residual in self.fit.residuals)

    @property
    def residual_sd(self) -> float | None:
        return self.fit.residual_sd and self.fit.residual_sd * self._degrees(self.scale.unit)

    @property
    def entry(self) -> dict[str, Any]:
        """The curve as a diagram keeps it."""
        old, fit = self.conversion, self.fit
        place = {
            key: old.entry.get(key) for key in ("function", "range", "unit", "reading_unit", "conditions")
        }
        entry = place | {
            **fit.sensor.to_mapping(),
            "fit": {"from": decimal_text(min(fit.temperatures)), "to": decimal_text(max(fit.temperatures))},
            "residual_sd": optional_text(fit.residual_sd and fit.residual_sd * self._degrees(old.unit)),
            "uncertainties": self._uncertainties(old.unit),
        }
        return {key: value for key, value in entry.items() if value}

    @property
    def warnings(self) -> list[str]:
        fit, (low, high) = self.fit, self.measuring_range
        found = []
        if not fit.dof:
            found.append(
                "The curve passes through every point, so nothing shows how well it holds between them."
            )
        pairs = zip(self.scale.points, self.residuals, strict=True)
        if misses := sum(abs(residual) > 2 * point.u for point, residual in pairs):
            found.append(
                f"The curve misses {misses} of {len(fit.residuals)} points by more than twice their "
                "standard uncertainty."
            )
        if low < min(fit.temperatures) - _NEAR_KELVIN or high > max(fit.temperatures) + _NEAR_KELVIN:
            found.append(
                "The measuring range reaches beyond the points, where the curve's uncertainty grows."
            )
        if low < 0 and not fit.fits_c:
            found.append("C is the standard one. Fitting it takes four temperatures, with one below −35 °C.")
        return found

    def error_at(self, nominal: float) -> float:
        """The error that the fitted sensor shows at a temperature, when it is read through the old curve."""
        value, old = Fraction(nominal), self.conversion
        low, high = self.fit.sensor.limits
        ohms = self.fit.sensor.output(min(max(converted(value, self.scale.unit, "°C"), low), high))
        shown = old.value_of(converted(ohms, "Ω", old.reading_unit)).value
        return float(converted(shown, old.unit, self.scale.unit) - value)

    def to_mapping(self) -> dict[str, Any]:
        sensor = self.fit.sensor
        return self.scale.to_mapping() | {
            "kind": "platinum",
            "degree": 4 if self.fit.fits_c else 2,
            "coefficients": [decimal_text(each) for each in (sensor.r0, sensor.a, sensor.b, sensor.c)],
            "residual_sd": optional_text(self.residual_sd),
            "dof": self.fit.dof,
            "points": self.scale.points_with(self.residuals),
            "warnings": self.warnings,
            "curve": self.entry,
        }

    def _uncertainties(self, unit: str) -> list[dict[str, str]]:
        low, high = map(int, self.fit.sensor.limits)
        of_points = [float(point.u) / self._degrees(self.scale.unit) for point in self.scale.points]
        return [
            {
                "at": decimal_text(converted(t, "°C", unit)),
                "u": decimal_text(self.fit.uncertainty_at(float(t), of_points) * self._degrees(unit)),
            }
            for t in sorted({*map(Fraction, range(low, high + 1, _STEP)), *self.fit.temperatures})
        ]

    @staticmethod
    def _degrees(unit: str) -> float:
        """One kelvin, in a unit of temperature."""
        return float(converted(Fraction(1), "K", unit, difference=True))


def fit_platinum_scales(check: Check, scales: list[Scale]) -> list[PlatinumScaleFit]:
    """A fit for each scale whose readings a curve turned from resistances into temperatures."""
    diagram = _judged_on(check)
    sensors = [(scale, curve) for scale in scales if (curve := _resistance_curve(diagram, scale))]
    if not sensors:
        message = f"{check} has no temperatures that a curve converted from resistances."
        raise Refusal(f"{message} Give the model a platinum curve, and check it in ohms.", field="kind")
    if len({curve for _, curve in sensors}) < len(sensors):
        message = "The points of one curve differ in range or setting, so they are no one sensor's law."
        raise Refusal(message, code="ambiguous", field="range")
    return [_fitted(diagram, scale, curve) for scale, curve in sensors]


def is_read_in_ohms(check: Check, scales: list[Scale]) -> bool:
    diagram = _judged_on(check)
    return any(_resistance_curve(diagram, scale) for scale in scales)


def _judged_on(check: Check) -> Diagram:
    version = decided(check).diagram
    return version.parse(check.instrument.model) if version else Diagram(())


def _resistance_curve(diagram: Diagram, scale: Scale) -> DiagramCurve | None:
    key = scale.key
    for row in diagram.covering(key.function, key.nominal, key.unit, key.range):
        curve = diagram.conversion(row)
        if curve and fits(curve.reading_unit, "Ω") and fits(curve.unit, "°C"):
            return curve
    return None


def _fitted(diagram: Diagram, scale: Scale, curve: DiagramCurve) -> PlatinumScaleFit:
    """Fit one scale. Its resistances are found back from its readings, which have every correction."""
    temperatures = [converted(point.nominal, scale.unit, "°C") for point in scale.points]
    try:
        resistances = [
            mean(curve.reading_of(converted(reading, scale.unit, curve.unit)) for reading in point.readings)
            for point in scale.points
        ]
        fit = fit_platinum(temperatures, [converted(one, curve.reading_unit, "Ω") for one in resistances])
    except InputError as error:
        raise Refusal(f"{scale}: {error.message}", code=error.code, field="kind") from error
    rows = [row for row in diagram.rows if curve_belongs_to(row, curve)]
    if any(diagram.conversion(row) is not curve for row in rows):
        message = f"{scale}: another range has a curve of its own, which this fit would override."
        raise Refusal(f"{message} Give each curve its range.", code="ambiguous", field="range")
    ends = [converted(end, row.unit, "°C") for row in rows for end in (row.low, row.high)]
    return PlatinumScaleFit(scale, fit, curve, (min(ends), max(ends)))
