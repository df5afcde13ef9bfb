"""A temperature sensor's law as the curve of a diagram."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from metrology.calculators.fields import Fields, mapping
from metrology.curves.base import Curve, TableEntry
from metrology.curves.polynomials import CurvePoint
from metrology.curves.sensors import (
    PLATINUM_FIELDS,
    THERMOCOUPLE_FIELDS,
    Sensor,
    read_platinum,
    read_thermocouple,
)
from metrology.errors import InputError
from metrology.units import converted, fits, is_temperature


@dataclass(frozen=True)
class SensorCurve(Curve):
    """The reading is the sensor's output, and the value its temperature."""

    sensor: Sensor
    unit: str
    reading_unit: str

    def in_units(self, unit: str, reading_unit: str) -> Self:
        """The same curve in a diagram's own units, such as °F and µV."""
        own = self.sensor.output_unit
        if not is_temperature(unit):
            raise InputError(f"The value of {self.sensor.name} is a temperature, not {unit}.", field="unit")
        if not (reading_unit and fits(reading_unit, own)):
            message = f"Give the unit in which {self.sensor.name} is read, such as {own}."
            raise InputError(message, field="reading_unit")
        return replace(self, unit=unit, reading_unit=reading_unit)

    def ends(self) -> tuple[TableEntry, ...]:
        return self._ends

    def value_of(self, reading: Fraction, u: float = 0.0) -> CurvePoint:
        temperature = self.sensor.temperature(converted(reading, self.reading_unit, self.sensor.output_unit))
        self.sensor.check_within(temperature, self.sensor.usable)
        slope = 1 / self._slope(temperature)
        return CurvePoint(converted(temperature, "°C", self.unit), u * slope, slope)

    def reading_of(self, value: Fraction, u: float = 0.0) -> CurvePoint:
        temperature = converted(value, self.unit, "°C")
        self.sensor.check_within(temperature, self.sensor.usable)
        reading = converted(self.sensor.output(temperature), self.sensor.output_unit, self.reading_unit)
        slope = self._slope(temperature)
        return CurvePoint(reading, u * slope, slope)

    def to_mapping(self) -> dict[str, Any]:
        return self.sensor.to_mapping()

    @cached_property
    def _ends(self) -> tuple[TableEntry, ...]:
        values = (converted(end, "°C", self.unit) for end in self.sensor.usable)
        return tuple(TableEntry(self.reading_of(value).value, value) for value in values)

    def _slope(self, temperature: Fraction) -> float:
        degree = converted(Fraction(1), self.unit, "°C", difference=True)
        scale = converted(degree, self.sensor.output_unit, self.reading_unit, difference=True)
        return self.sensor.sensitivity(float(temperature)) * float(scale)


def read_platinum_curve(stored: object) -> Curve:
    """Read a platinum curve. `fit` only records that a check gave the coefficients, and over what range."""
    fields = Fields(stored, known=("kind", "fit", *PLATINUM_FIELDS))
    fields.optional("fit", mapping, None)
    return _in_own_units(read_platinum(fields))


def read_thermocouple_curve(stored: object) -> Curve:
    return _in_own_units(read_thermocouple(Fields(stored, known=("kind", *THERMOCOUPLE_FIELDS))))


def _in_own_units(sensor: Sensor) -> SensorCurve:
    return SensorCurve(sensor, "°C", sensor.output_unit)
