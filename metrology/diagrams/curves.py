"""A diagram's curves. One with a `reading_unit` converts readings, and one without corrects them."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, exact, list_of, mapping, not_negative
from metrology.coverage import effective_degrees_of_freedom
from metrology.curves import Curve, CurvePoint, parse_curve
from metrology.curves.kinds import IdentityCurve, PolynomialCurve
from metrology.curves.sensor_curves import SensorCurve
from metrology.curves.square_root import SquareRootCurve
from metrology.diagrams.corrections import Applied
from metrology.diagrams.rows import Row
from metrology.entries import read_size, read_unit
from metrology.errors import InputError, in_field
from metrology.interpolation import interpolate
from metrology.point_keys import PointKey, Setting
from metrology.ranges import Conditions, parse_conditions
from metrology.units import converted, convertible, parse_quantity, unit_symbol

PLACE_FIELDS = ("function", "range", "unit", "reading_unit", "conditions", "residual_sd", "uncertainties")
_STEEPEST_CORRECTION = 0.1
_TRUSTED_DIGITS = 14


@dataclass(frozen=True, eq=False)
class DiagramCurve:
    function: str
    range: Fraction | None
    unit: str
    reading_unit: str
    """Empty for a curve that corrects."""
    conditions: Conditions
    curve: Curve
    residual_sd: float
    uncertainties: tuple[tuple[Fraction, Fraction], ...]
    """By value, the standard uncertainty of the check behind it, which no fit averages away."""
    entry: dict[str, Any]

    @property
    def key(self) -> PointKey:
        """The curve's function, range and setting. It has no one nominal."""
        return PointKey(self.function, self.unit, Fraction(0), self.range, Setting.of(self.conditions))

    @property
    def fitted(self) -> bool:
        return "fit" in self.entry

    @property
    def is_identity(self) -> bool:
        return isinstance(self.curve, IdentityCurve)

    def reading_in(self, text: object) -> Fraction | None:
        """Read text as a reading in the curve's reading unit, which a bare number is taken to be in.

        None for a quantity of another kind, which is a value already.
        """
        shown = parse_quantity(str(text), default_unit=self.reading_unit)
        return shown.to(self.reading_unit) if convertible(shown.unit, self.reading_unit) else None

    def value_of(self, reading: Fraction) -> CurvePoint:
        """The value that the curve gives for a reading.

        Past its ends the curve goes on, since a device that reads beyond them needs a verdict: a square
        root by its own law, and any other in a straight line.
        """
        if isinstance(self.curve, SquareRootCurve):
            return self.curve.value_of(reading)
        inside = _clamped(reading, [end.reading for end in self.curve.ends()])
        point = self._without_noise(self.curve.value_of(inside))
        return replace(point, value=point.value + (reading - inside) * _trusted(point.sensitivity))

    def reading_of(self, value: Fraction) -> Fraction:
        """The reading that `value_of` turns into this value, past the ends too."""
        inside = value if isinstance(self.curve, SquareRootCurve) else self._nearest_value(value)
        point = self.curve.reading_of(inside)
        return point.value + (value - inside) * _trusted(point.sensitivity)

    def size_at(self, size: Fraction, value: Fraction, unit: str) -> Fraction:
        """A width in the reading's unit, such as a resolution, as a width in `unit` around this value."""
        at = converted(value, unit, self.unit)
        if isinstance(self.curve, SquareRootCurve):
            width = self.curve.width_at(size, at)
        else:
            width = size / abs(_trusted(self.curve.reading_of(self._nearest_value(at)).sensitivity))
        return converted(width, self.unit, unit, difference=True)

    def uncertainty_at(self, value: Fraction, unit: str) -> Applied | None:
        """What a converting curve adds to a value. None if it is exact, as a standardised one is."""
        point = self.curve.reading_of(self._nearest_value(converted(value, unit, self.unit)))
        own = (point.u or 0.0) / abs(point.sensitivity)
        is_stated = own or (isinstance(self.curve, SensorCurve) and self.uncertainties)
        return self._applied(Fraction(0), own, point.dof, value, unit) if is_stated else None

    def correction(self, row: Row, at: Fraction, unit: str, *, at_true_value: bool) -> Applied | None:
        """True value less indicated value. None if `at` is further beyond the ends than readings scatter."""
        argument = converted(at, unit, self.unit)
        if at_true_value:
            inside = self._nearest_value(argument)
            point = self._without_noise(self.curve.reading_of(inside))
            correction = inside - point.value
        else:
            inside = _clamped(argument, [end.reading for end in self.curve.ends()])
            point = self._without_noise(self.curve.value_of(inside))
            correction = point.value - inside
        if argument != inside and abs(argument - inside) > abs(correction) + row.half_width(
            inside, self.unit
        ):
            return None
        return self._applied(correction, point.u or 0.0, point.dof, at, unit)

    def _applied(self, correction: Fraction, own: float, dof: float, at: Fraction, unit: str) -> Applied:
        within = _clamped(converted(at, unit, self.unit), [value for value, _ in self.uncertainties])
        checked = float(interpolate(self.uncertainties, within) or 0)
        parts = [(math.hypot(own, self.residual_sd), dof), (checked, math.inf)]
        u = math.hypot(*(part for part, _ in parts))
        scale = converted(Fraction(1), self.unit, unit, difference=True)
        dof = effective_degrees_of_freedom(parts) if u else math.inf
        return Applied(correction * scale, _trusted(u) * scale, dof)

    def _nearest_value(self, value: Fraction) -> Fraction:
        return _clamped(value, [end.value for end in self.curve.ends()])

    def _without_noise(self, point: CurvePoint) -> CurvePoint:
        """Round a polynomial's value to the digits that can be trusted.

        A polynomial is worked in floats, whose last digits must not move a value off a limit.
        """
        if not isinstance(self.curve, PolynomialCurve):
            return point
        size = max(abs(cell) for end in self.curve.ends() for cell in end[:2]) or 1
        return replace(point, value=round(point.value, _TRUSTED_DIGITS - 2 - math.floor(math.log10(size))))


def parse_diagram_curve(given: object) -> DiagramCurve:
    entry = {key: value for key, value in mapping(given).items() if value not in (None, "", [], {})}
    unit = read_unit(entry)
    if not unit:
        raise InputError("This field is required.", code="required", field="unit")
    fields = Fields({key: entry.get(key) for key in PLACE_FIELDS}, known=PLACE_FIELDS)
    reading_unit = fields.optional("reading_unit", lambda text: unit_symbol(str(text)), "")
    curve = parse_curve({key: value for key, value in entry.items() if key not in PLACE_FIELDS})
    found = DiagramCurve(
        function=str(entry.get("function", "")).strip(),
        range=read_size(entry, "range", unit),
        unit=unit,
        reading_unit=reading_unit,
        conditions=fields.optional("conditions", parse_conditions, {}),
        curve=curve.in_units(unit, reading_unit) if isinstance(curve, SensorCurve) else curve,
        residual_sd=fields.optional("residual_sd", not_negative, 0.0),
        uncertainties=tuple(sorted(fields.optional("uncertainties", list_of(_uncertainty), []))),
        entry=entry,
    )
    _check_slopes(found)
    return found


def check_covers(curve: DiagramCurve, row: Row) -> None:
    """Refuse a curve that does not give the row's whole measuring range.

    A row is of no use where its readings cannot be converted.
    """
    for end in (row.low, row.high):
        try:
            curve.curve.reading_of(converted(end, row.unit, curve.unit))
        except InputError as error:
            message = f"The curve does not give the whole measuring range ({row.measuring_range})."
            raise InputError(f"{message} {error.message}", code=error.code) from error


def _check_slopes(found: DiagramCurve) -> None:
    """Refuse a correcting curve whose slope is far from one.

    A correction leaves the tolerance as wide as it was, which holds only for a slope near one.
    """
    with in_field("kind"):
        readings = [end.reading for end in found.curve.ends()] or [Fraction(1)]
        slopes = [found.curve.value_of(reading).sensitivity for reading in readings]
    if not found.reading_unit and any(abs(slope - 1) > _STEEPEST_CORRECTION for slope in slopes):
        raise InputError(
            "The curve changes readings by over 10 %, too much for a correction. "
            "If it converts them, give the unit that they are in.",
            field="reading_unit",
        )


def _uncertainty(given: object) -> tuple[Fraction, Fraction]:
    fields = Fields(given, known=("at", "u"))
    return fields.required("at", exact), _trusted(fields.required("u", not_negative))


def _clamped(argument: Fraction, ends: list[Fraction]) -> Fraction:
    return min(max(argument, min(ends)), max(ends)) if ends else argument


def _trusted(number: float) -> Fraction:
    return Fraction(f"{number:.{_TRUSTED_DIGITS}g}")
