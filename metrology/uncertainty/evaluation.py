"""Runs the steps of an equation forward for values, and backward for exact derivatives."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from metrology.errors import InputError
from metrology.uncertainty.equations import Apply, Step
from metrology.uncertainty.operations import Number, Operation

# Fractions keep 100.1 − 100 at exactly 0.1, until they grow too long to be quick.
_MAX_EXACT_BITS = 1000
_MAX_VALUE = 1e300


def step_values(steps: Sequence[Step], leaves: Mapping[int, Number]) -> list[Number]:
    """The value of every step, given those of the inputs and constants."""
    values: list[Number] = []
    for index, step in enumerate(steps):
        if isinstance(step, Apply):
            values.append(_applied(step.operation, [values[argument] for argument in step.arguments]))
        else:
            values.append(leaves[index])
    return values


def step_arrays(steps: Sequence[Step], leaves: Mapping[int, Any]) -> list[Any]:
    """The value of every step, for arrays of trials. What is undefined comes out as NaN or infinity."""
    values: list[Any] = []
    for index, step in enumerate(steps):
        if isinstance(step, Apply):
            values.append(step.operation.on_arrays(*(values[argument] for argument in step.arguments)))
        else:
            values.append(leaves[index])
    return values


def derivatives(steps: Sequence[Step], values: Sequence[float], output: int) -> list[float]:
    """The derivative of one step by every step. NaN marks one that does not exist, as for √x at 0."""
    slopes = [0.0] * len(steps)
    slopes[output] = 1.0
    for index in range(output, -1, -1):
        step = steps[index]
        if not slopes[index] or not isinstance(step, Apply):
            continue
        operands = [values[argument] for argument in step.arguments]
        for argument, partial in zip(step.arguments, step.operation.partials, strict=True):
            try:
                slopes[argument] += slopes[index] * partial(*operands)
            except (ArithmeticError, ValueError):
                slopes[argument] = math.nan
    return slopes


def _applied(operation: Operation, operands: list[Number]) -> Number:
    try:
        result = operation.on_numbers(*operands)
        if not isinstance(result, float):
            bits = max(result.numerator.bit_length(), result.denominator.bit_length())
            if bits < _MAX_EXACT_BITS:
                return result
            result = float(result)
    except ZeroDivisionError:
        raise _undefined("The equation divides by zero.") from None
    except OverflowError:
        result = math.inf
    except ValueError:
        at = " and ".join(f"{float(operand):g}" for operand in operands)
        raise _undefined(f"In the equation, {operation.name} is not defined for {at}.") from None
    if not abs(result) < _MAX_VALUE:
        raise _undefined(f"In the equation, {operation.name} gives a number too large to work with.")
    return result


def _undefined(message: str) -> InputError:
    return InputError(message, code="undefined", field="equation")
