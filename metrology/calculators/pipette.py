"""A piston pipette's systematic and random errors at one setting, from weighings of water."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import Fields, Reader, choice, exact, list_of
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.methods.pipettes import (
    PIPETTE_KINDS,
    USUAL_WEIGHINGS,
    PipetteLimits,
    PipetteResult,
    delivered_volumes,
    pipette_limits,
    z_factor,
)
from metrology.numbers import decimal_text, quoted
from metrology.verdicts import Verdict

_CONDITIONS = {"temperature": "°C", "pressure": "hPa", "humidity": "%RH"}
_OWN_LIMITS = ("systematic_limit", "random_limit")
_KEYS = (
    *("nominal_volume", "selected_volume", "kind", "weighings", "evaporation", "z"),
    *_CONDITIONS,
    *_OWN_LIMITS,
)
_MAX_WEIGHINGS = 1000


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=_KEYS)
    nominal = fields.required("nominal_volume", read_volume)
    selected = fields.optional("selected_volume", read_volume, nominal)
    if selected > nominal:
        raise InputError("The selected volume is above the pipette's nominal one.", field="selected_volume")
    limits, z = _limits(fields, nominal), _z(fields)
    result = delivered_volumes(
        selected,
        fields.required("weighings", list_of(_in("mg"), most=_MAX_WEIGHINGS)),
        z=z,
        evaporation=fields.optional("evaporation", _in("mg"), Fraction(0)),
    )
    count, failures = len(result.volumes), result.failures(limits)
    return {
        "unit": "µL",
        **pipette_figures(result, z),
        "systematic_limit": decimal_text(limits.systematic),
        "random_limit": decimal_text(limits.random),
        "verdict": (Verdict.FAIL if failures else Verdict.PASS).value,
        "failures": failures,
        "warnings": [f"There are {count} weighings. Ten are usual."] if count < USUAL_WEIGHINGS else [],
    }


def pipette_figures(result: PipetteResult, z: Fraction) -> dict[str, Any]:
    """What the weighings at one setting came to."""
    return {
        "z": decimal_text(z),
        "volumes": [decimal_text(volume) for volume in result.volumes],
        "mean": decimal_text(result.mean),
        "systematic_error": decimal_text(result.systematic_error),
        "relative_error": float(result.systematic_error / result.selected_volume),
        "standard_deviation": decimal_text(result.standard_deviation),
        "coefficient_of_variation": result.coefficient_of_variation,
    }


def _limits(fields: Fields, nominal: Fraction) -> PipetteLimits:
    """The limits that the request states, and the standard's for any that it does not."""
    kind = fields.optional("kind", choice(PIPETTE_KINDS), PIPETTE_KINDS[0])
    systematic, random = (fields.optional(key, read_volume, None) for key in _OWN_LIMITS)
    if systematic and random:
        return PipetteLimits(systematic, random)
    with in_field("nominal_volume"):
        standard = pipette_limits(nominal, kind)
    return PipetteLimits(systematic or standard.systematic, random or standard.random)


def _z(fields: Fields) -> Fraction:
    if "z" in fields:
        fields.refuse(*_CONDITIONS, because="beside z, which it would give")
        return fields.required("z", exact)
    if not any(name in fields for name in _CONDITIONS):
        raise InputError("Give z, or the temperature, pressure and humidity.", code="required", field="z")
    return z_factor(**{name: float(fields.required(name, _in(unit))) for name, unit in _CONDITIONS.items()})


def _in(unit: str) -> Reader[Fraction]:
    return lambda value: value_in(value, unit)


def read_volume(value: object) -> Fraction:
    volume = value_in(value, "µL")
    if volume <= 0:
        raise InputError(f"Expected a volume above zero, not {quoted(value)}.")
    return volume
