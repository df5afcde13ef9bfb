"""Settles where zero lies for a budget's temperatures.

20 °C may be a temperature or a difference, and an equation does not say which. While every temperature is on
one scale it is taken as written, which is right for sums, differences and polynomials in t. Where scales mix,
each must be declared with `difference`, and the budget works in kelvins from absolute zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from metrology.errors import InputError
from metrology.uncertainty.inputs import Estimate
from metrology.units import Quantity, convert, is_temperature

_SCALES = ("°C", "°F", "K", "°R")


@dataclass(frozen=True)
class TemperatureScale:
    zero: Fraction | None
    """In kelvins. None if no input is a temperature."""

    def input_shift(self, estimate: Estimate) -> Fraction:
        """Kelvins to add to an input."""
        absolute = estimate.difference is False and is_temperature(estimate.unit)
        return _zero_of(estimate.unit) if absolute else Fraction(0)

    def constant_shift(self, constant: Quantity) -> Fraction:
        """Kelvins to add to a constant.

        A constant in °C or °F is a temperature. One in K is taken as written.
        """
        if self.zero is None or constant.unit not in ("°C", "°F"):
            return Fraction(0)
        return _zero_of(constant.unit) - self.zero

    def output_shift(self, unit: str, difference: bool | None) -> Fraction:
        """Kelvins to take from a result before it is written in `unit`."""
        if self.zero is None or not is_temperature(unit) or _is_difference(unit, difference):
            return Fraction(0)
        shift = _zero_of(unit) - self.zero
        if shift and difference is None:
            raise _undeclared(f"the result in {unit}", "difference")
        return shift


def temperature_scale(estimates: Sequence[Estimate]) -> TemperatureScale:
    temperatures = [
        estimate
        for estimate in estimates
        if is_temperature(estimate.unit) and not _is_difference(estimate.unit, estimate.difference)
    ]
    undeclared = [estimate for estimate in temperatures if estimate.difference is None]
    # 0 K can only be a correction, but 0 °C may be the ice point.
    zeros = {_zero_of(each.unit) for each in undeclared if each.value or _zero_of(each.unit)}
    if len(undeclared) < len(temperatures):
        zeros.add(Fraction(0))
    if len(zeros) > 1:
        name = max(undeclared, key=lambda estimate: _zero_of(estimate.unit)).name
        raise _undeclared(name, f"inputs.{name}.difference")
    return TemperatureScale(zeros.pop() if zeros else None)


def _zero_of(unit: str) -> Fraction:
    return convert(0, unit, "K")


def _is_difference(unit: str, declared: bool | None) -> bool:
    return unit not in _SCALES if declared is None else declared


def _undeclared(what: str, field: str) -> InputError:
    return InputError(
        f"Temperature scales are mixed. Set 'difference' to say whether {what} is a difference (true) "
        "or a temperature (false).",
        code="ambiguous_unit",
        field=field,
    )
