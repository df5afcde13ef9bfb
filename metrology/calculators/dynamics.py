"""Settling time, overshoot and usable bandwidth of a first- or second-order instrument."""

import math
from collections.abc import Mapping
from typing import Any

from metrology.calculators.fields import Fields, Reader, not_negative, positive, probability, whole_number
from metrology.dynamics import FirstOrder, Response, SecondOrder
from metrology.errors import InputError
from metrology.numbers import optional_text
from metrology.units import parse_quantity

DEFAULT_BAND = 0.02
DAMPINGS = (1e-9, 1e9)

_SECOND_ORDER_KEYS = ("natural_angular_frequency", "natural_frequency", "damping")
RESPONSE_KEYS = ("order", "time_constant", *_SECOND_ORDER_KEYS)


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=(*RESPONSE_KEYS, "band", "gain_limit", "phase_limit", "at"))
    response = read_response(fields)
    band = fields.optional("band", _in_unit("", probability), DEFAULT_BAND)
    gain_limit = fields.optional("gain_limit", _in_unit("", probability), band)
    phase_limit = fields.optional("phase_limit", _in_unit("°", positive), None)
    time = fields.optional("at", _in_unit("s", not_negative), None)
    by_gain = response.gain_bandwidth(gain_limit)
    by_phase = None if phase_limit is None else response.phase_bandwidth(phase_limit)
    return {
        "band": band,
        "settling_time": optional_text(response.settling_time(band)),
        "overshoot": response.overshoot,
        "cutoff_frequency": optional_text(response.cutoff_frequency),
        "gain_limit": gain_limit,
        "gain_bandwidth": optional_text(by_gain),
        "phase_limit": phase_limit,
        "phase_bandwidth": optional_text(by_phase),
        "usable_bandwidth": optional_text(by_gain if by_phase is None else min(by_gain, by_phase)),
        "step_response": None if time is None else response.step(time),
    }


def read_response(fields: Fields) -> Response:
    if fields.required("order", whole_number(1, 2)) == 1:
        fields.refuse(*_SECOND_ORDER_KEYS, because="to the first order")
        return FirstOrder(fields.required("time_constant", _in_unit("s", positive)))
    fields.refuse("time_constant", because="to the second order")
    if fields.one_of("natural_angular_frequency", "natural_frequency") == "natural_frequency":
        angular = math.tau * fields.required("natural_frequency", _in_unit("Hz", positive))
    else:
        angular = fields.required("natural_angular_frequency", _in_unit("rad/s", positive))
    return SecondOrder(angular, fields.required("damping", _damping))


def _damping(value: object) -> float:
    damping = not_negative(value)
    if damping and not DAMPINGS[0] <= damping <= DAMPINGS[1]:
        raise InputError("A damping ratio is zero, or from {:g} to {:g}.".format(*DAMPINGS))
    return damping


def _in_unit(unit: str, check: Reader[float]) -> Reader[float]:
    return lambda value: check(parse_quantity(value, default_unit=unit).to(unit))
