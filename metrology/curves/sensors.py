"""Platinum thermometers and thermocouples: the output at a temperature, and the temperature of an output."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from metrology.calculators.fields import Fields, choice, exact, text
from metrology.curves.thermocouple_tables import REFERENCE_FUNCTIONS, Segment
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text

PLATINUM_FIELDS = ("r0", "a", "b", "c")
THERMOCOUPLE_FIELDS = ("type", "reference_junction")

_HALVINGS = 52
_TEMPERATURE_PLACES = 9
_EMF_PLACES = 12
# An output that was rounded at the very end of the range still lies within it.
_END_ALLOWANCE = 1e-7
# Type B's emf dips below zero and is back at 42 °C. From here it is steep enough to convert a reading.
_TYPE_B_USABLE_FROM = Fraction(50)
_PLAUSIBLE_A = (Fraction("0.003"), Fraction("0.0045"))


class Sensor(ABC):
    """A temperature sensor's law. Temperatures are in °C, and outputs in `output_unit`."""

    output_unit: ClassVar[str]

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def limits(self) -> tuple[Fraction, Fraction]:
        """The temperatures between which the law is defined."""

    @property
    def usable(self) -> tuple[Fraction, Fraction]:
        """The temperatures between which it can convert readings."""
        return self.limits

    @abstractmethod
    def output(self, temperature: Fraction) -> Fraction: ...

    @abstractmethod
    def sensitivity(self, temperature: float) -> float:
        """The output's slope, for each kelvin."""

    @abstractmethod
    def to_mapping(self) -> dict[str, Any]: ...

    @abstractmethod
    def _rough_output(self, temperature: float) -> float:
        """The output in floats, with no check of the range."""

    def temperature(self, output: Fraction) -> Fraction:
        """Solve the law for the temperature, to 1 nK, so that 138.5055 Ω is exactly 100 °C."""
        low, high = map(float, self.limits)
        least, most, wanted = self._rough_output(low), self._rough_output(high), float(output)
        if not least - _END_ALLOWANCE <= wanted <= most + _END_ALLOWANCE:
            raise InputError(
                f"{wanted:.10g} {self.output_unit} is outside what {self.name} gives: "
                f"{least:.7g} to {most:.7g} {self.output_unit}, from {low:g} to {high:g} °C.",
                code="outside_curve",
            )
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self._rough_output(middle) < wanted else (low, middle)
        return round(Fraction(high), _TEMPERATURE_PLACES)

    def check_within(self, temperature: Fraction, limits: tuple[Fraction, Fraction]) -> None:
        low, high = limits
        if not low <= temperature <= high:
            raise InputError(
                f"{float(temperature):.10g} °C is outside the range of {self.name}: "
                f"{decimal_text(low)} to {decimal_text(high)} °C.",
                code="outside_curve",
            )


@dataclass(frozen=True)
class Platinum(Sensor):
    """R = R0·[1 + A·t + B·t² + C·(t − 100)·t³], with C below 0 °C only.

    The defaults are a Pt100's, after IEC 60751, whose text was not read.

    >>> decimal_text(Platinum().output(Fraction(100)))
    '138.5055'
    """

    r0: Fraction = Fraction(100)
    a: Fraction = Fraction("3.9083e-3")
    b: Fraction = Fraction("-5.775e-7")
    c: Fraction = Fraction("-4.183e-12")

    output_unit: ClassVar[str] = "Ω"

    @property
    def name(self) -> str:
        return "a platinum thermometer"

    @property
    def limits(self) -> tuple[Fraction, Fraction]:
        return Fraction(-200), Fraction(850)

    def output(self, temperature: Fraction) -> Fraction:
        self.check_within(temperature, self.limits)
        t = temperature
        return self.r0 * (1 + self.a * t + self.b * t**2 + self.c * (t - 100) * min(t, Fraction(0)) ** 3)

    def sensitivity(self, temperature: float) -> float:
        t, (r0, a, b, c) = temperature, self._floats
        return r0 * (a + 2 * b * t + c * (4 * t - 300) * min(t, 0) ** 2)

    def validate(self) -> None:
        """Refuse coefficients that are not platinum's, as with a slip in an exponent."""
        if self.r0 <= 0:
            raise InputError("R0 must be above zero.", field="r0")
        if not _PLAUSIBLE_A[0] <= self.a <= _PLAUSIBLE_A[1]:
            raise InputError(f"A is about 0.0039 for platinum, not {float(self.a):.5g}.", field="a")
        low, high = map(int, self.limits)
        for t in range(high, low - 1, -10):
            if self.sensitivity(t) <= 0:
                raise InputError(
                    f"With these coefficients the resistance does not rise at {t} °C, "
                    "so one output would have two temperatures.",
                    field="b" if t >= 0 else "c",
                )

    def to_mapping(self) -> dict[str, Any]:
        return {"kind": "platinum"} | {key: decimal_text(getattr(self, key)) for key in PLATINUM_FIELDS}

    @cached_property
    def _floats(self) -> tuple[float, float, float, float]:
        return float(self.r0), float(self.a), float(self.b), float(self.c)

    def _rough_output(self, temperature: float) -> float:
        t, (r0, a, b, c) = temperature, self._floats
        return r0 * (1 + a * t + b * t**2 + c * (t - 100) * min(t, 0) ** 3)


@dataclass(frozen=True)
class Thermocouple(Sensor):
    """The emf of a letter type, less that of its reference junction.

    >>> round(float(Thermocouple("K").output(Fraction(127))), 3)
    5.206
    """

    type: str
    reference_junction: Fraction = Fraction(0)

    output_unit: ClassVar[str] = "mV"

    @property
    def name(self) -> str:
        return f"a type {self.type} thermocouple"

    @cached_property
    def limits(self) -> tuple[Fraction, Fraction]:
        segments = REFERENCE_FUNCTIONS[self.type]
        return exact(segments[0].low), exact(segments[-1].high)

    @property
    def usable(self) -> tuple[Fraction, Fraction]:
        return (_TYPE_B_USABLE_FROM, self.limits[1]) if self.type == "B" else self.limits

    def output(self, temperature: Fraction) -> Fraction:
        self.check_within(temperature, self.limits)
        return round(Fraction(self._rough_output(float(temperature))), _EMF_PLACES)

    def temperature(self, output: Fraction) -> Fraction:
        if self.type == "B" and float(output) + self._junction_emf <= _END_ALLOWANCE:
            raise InputError(
                f"A type B thermocouple gives {float(output):.10g} mV at two temperatures below 43 °C, "
                "or at none.",
                code="ambiguous_output",
            )
        return super().temperature(output)

    def sensitivity(self, temperature: float) -> float:
        t, segment = temperature, self._segment(temperature)
        slope = sum(power * c * t ** (power - 1) for power, c in enumerate(segment.coefficients) if power)
        if segment.bump:
            height, width, centre = segment.bump
            slope += 2 * width * (t - centre) * height * math.exp(width * (t - centre) ** 2)
        return slope

    def to_mapping(self) -> dict[str, Any]:
        junction = decimal_text(self.reference_junction)
        return {"kind": "thermocouple", "type": self.type, "reference_junction": junction}

    @cached_property
    def _junction_emf(self) -> float:
        return self._emf(float(self.reference_junction))

    def _rough_output(self, temperature: float) -> float:
        return self._emf(temperature) - self._junction_emf

    def _emf(self, t: float) -> float:
        segment, emf = self._segment(t), 0.0
        for coefficient in reversed(segment.coefficients):
            emf = emf * t + coefficient
        if segment.bump:
            height, width, centre = segment.bump
            emf += height * math.exp(width * (t - centre) ** 2)
        return emf

    def _segment(self, t: float) -> Segment:
        segments = REFERENCE_FUNCTIONS[self.type]
        return next((segment for segment in segments if t <= segment.high), segments[-1])


def celsius(value: object) -> Fraction:
    """Read a temperature. A bare number is in °C."""
    return value_in(value, "°C")


def read_platinum(fields: Fields) -> Platinum:
    standard = Platinum()
    sensor = Platinum(
        fields.optional("r0", lambda value: value_in(value, "Ω"), standard.r0),
        fields.optional("a", exact, standard.a),
        fields.optional("b", exact, standard.b),
        fields.optional("c", exact, standard.c),
    )
    sensor.validate()
    return sensor


def read_thermocouple(fields: Fields) -> Thermocouple:
    letter = fields.required("type", lambda value: choice(REFERENCE_FUNCTIONS)(text(value).strip().upper()))
    sensor = Thermocouple(letter, fields.optional("reference_junction", celsius, Fraction(0)))
    with in_field("reference_junction"):
        sensor.check_within(sensor.reference_junction, sensor.limits)
    return sensor
