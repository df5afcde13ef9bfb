"""All that an equation can do: each operation on numbers, on arrays, and its exact partial derivatives."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np

Number = Fraction | float
# How the result's dimension follows: "same" as its operands, or a pure number from "alike" or "pure" ones.
UnitRule = Literal["same", "alike", "pure", "product", "quotient", "power", "root"]

_MAX_EXACT_POWER = 16


@dataclass(frozen=True)
class Operation:
    name: str
    on_numbers: Callable[..., Number]
    on_arrays: Callable[..., Any]
    partials: tuple[Callable[..., float], ...]
    unit_rule: UnitRule = "pure"


def _power(base: Number, exponent: Number) -> Number:
    if not base and exponent < 0:
        raise ZeroDivisionError
    if isinstance(base, Fraction) and math.fabs(exponent) <= _MAX_EXACT_POWER and exponent == int(exponent):
        return base ** int(exponent)
    return math.pow(base, exponent)


def _power_by_base(base: float, exponent: float) -> float:
    return exponent * math.pow(base, exponent - 1) if exponent else 0.0


def _power_by_exponent(base: float, exponent: float) -> float:
    return 0.0 if base == 0 and exponent > 0 else math.pow(base, exponent) * math.log(base)


def _function(name: str, slope: Callable[[float], float], *, known_as: str = "") -> Operation:
    standard = known_as or name
    array_name = f"arc{standard[1:]}" if standard.startswith("a") else standard
    return Operation(name, getattr(math, standard), getattr(np, array_name), (slope,))


NEGATE = Operation("-", operator.neg, operator.neg, (lambda x: -1.0,), "same")

OPERATORS = {
    "+": Operation("+", operator.add, operator.add, (lambda x, y: 1.0, lambda x, y: 1.0), "same"),
    "-": Operation("-", operator.sub, operator.sub, (lambda x, y: 1.0, lambda x, y: -1.0), "same"),
    "*": Operation("*", operator.mul, operator.mul, (lambda x, y: y, lambda x, y: x), "product"),
    "/": Operation(
        "/", operator.truediv, operator.truediv, (lambda x, y: 1 / y, lambda x, y: -x / y / y), "quotient"
    ),
    "^": Operation("^", _power, operator.pow, (_power_by_base, _power_by_exponent), "power"),
}

FUNCTIONS = {
    operation.name: operation
    for operation in (
        Operation("sqrt", math.sqrt, np.sqrt, (lambda x: 0.5 / math.sqrt(x),), "root"),
        Operation("abs", operator.abs, np.abs, (lambda x: x / abs(x),), "same"),
        _function("exp", math.exp),
        _function("ln", lambda x: 1 / x, known_as="log"),
        _function("log", lambda x: 1 / x),
        _function("log10", lambda x: 1 / (x * math.log(10))),
        _function("log2", lambda x: 1 / (x * math.log(2))),
        _function("sin", math.cos),
        _function("cos", lambda x: -math.sin(x)),
        _function("tan", lambda x: 1 / math.cos(x) ** 2),
        _function("asin", lambda x: 1 / math.sqrt(1 - x * x)),
        _function("acos", lambda x: -1 / math.sqrt(1 - x * x)),
        _function("atan", lambda x: 1 / (1 + x * x)),
        _function("sinh", math.cosh),
        _function("cosh", math.sinh),
        _function("tanh", lambda x: 1 - math.tanh(x) ** 2),
        Operation(
            "atan2",
            math.atan2,
            np.arctan2,
            (lambda y, x: x / (x * x + y * y), lambda y, x: -y / (x * x + y * y)),
            "alike",
        ),
        Operation(
            "hypot",
            math.hypot,
            np.hypot,
            (lambda x, y: x / math.hypot(x, y), lambda x, y: y / math.hypot(x, y)),
            "same",
        ),
    )
}
FUNCTIONS |= {f"arc{name[1:]}": FUNCTIONS[name] for name in ("asin", "acos", "atan", "atan2")}
