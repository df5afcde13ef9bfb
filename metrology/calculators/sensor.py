"""A platinum thermometer's or a thermocouple's output and temperature, either from the other."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, choice, list_of
from metrology.curves.fitting import MAX_POINTS
from metrology.curves.platinum_fits import fit_platinum
from metrology.curves.sensors import (
    PLATINUM_FIELDS,
    THERMOCOUPLE_FIELDS,
    Sensor,
    celsius,
    read_platinum,
    read_thermocouple,
)
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, optional_text

_KEYS = ("kind", "temperature", "output", "points", *PLATINUM_FIELDS, *THERMOCOUPLE_FIELDS)


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(_with_lower_case_coefficients(request), known=_KEYS)
    sensor: Sensor
    answer: dict[str, Any] = {}
    if fields.required("kind", choice(("platinum", "thermocouple"))) == "thermocouple":
        fields.refuse("points", *PLATINUM_FIELDS, because="to a thermocouple")
        sensor = read_thermocouple(fields)
    else:
        fields.refuse(*THERMOCOUPLE_FIELDS, because="to a platinum thermometer")
        sensor, answer = _fitted(fields) if "points" in fields else (read_platinum(fields), {})
    if "points" not in fields or fields.one_of("temperature", "output"):
        answer |= _converted(sensor, fields)
    return answer | {"unit": sensor.output_unit, "curve": sensor.to_mapping()}


def _with_lower_case_coefficients(request: Mapping[str, Any]) -> dict[str, Any]:
    """Take R0, A, B and C as certificates print them, too."""
    printed = {key.upper(): key for key in PLATINUM_FIELDS if key not in request}
    return {printed.get(key, key): value for key, value in request.items()}


def _converted(sensor: Sensor, fields: Fields) -> dict[str, Any]:
    given = fields.one_of("temperature", "output")
    if given is None:
        raise InputError("Give a temperature or an output.", code="required", field="temperature")
    if given == "output":
        output = fields.required("output", lambda value: value_in(value, sensor.output_unit))
        with in_field("output"):
            temperature = sensor.temperature(output)
    else:
        temperature = fields.required("temperature", celsius)
        with in_field("temperature"):
            output = sensor.output(temperature)
    return {
        "temperature": decimal_text(temperature),
        "output": decimal_text(output),
        "sensitivity": sensor.sensitivity(float(temperature)),
    }


def _fitted(fields: Fields) -> tuple[Sensor, dict[str, Any]]:
    fields.refuse(*PLATINUM_FIELDS, because="beside points, to which it is fitted")
    points = fields.required("points", list_of(_point, most=MAX_POINTS))
    with in_field("points"):
        fit = fit_platinum([temperature for temperature, _ in points], [output for _, output in points])
    return fit.sensor, {
        "c_fitted": fit.fits_c,
        "residuals": [decimal_text(residual) for residual in fit.residuals],
        "residual_sd": optional_text(fit.residual_sd),
        "dof": fit.dof,
    }


def _point(given: object) -> tuple[Fraction, Fraction]:
    fields = Fields(given, known=("temperature", "output"))
    resistance = fields.required("output", lambda value: value_in(value, "Ω"))
    return fields.required("temperature", celsius), resistance
