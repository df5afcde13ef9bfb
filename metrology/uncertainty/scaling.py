"""Checks an equation's dimensions, and scales its inputs and results to and from coherent SI units."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from metrology.errors import InputError
from metrology.uncertainty.equations import Apply, Step
from metrology.uncertainty.operations import Number
from metrology.units.dimensions import NUMBER, Dimension, is_level, size_and_dimension
from metrology.units.reading import read_unit

_NAMED_UNITS = ("V", "Ω", "W", "N", "Pa", "N·m", "Hz", "F", "H", "S", "T", "Wb", "C")
_MAX_ROOT = 12


@lru_cache(maxsize=1024)
def si_size(unit: str) -> tuple[Fraction, Dimension]:
    """A unit's size in the SI, and its dimension.

    In an equation an angle is a number of radians, and a level a number of decibels.
    """
    if is_level(read_unit(unit)):
        return Fraction(1), NUMBER
    size, dimension = size_and_dimension(read_unit(unit))
    return size, Dimension.of(pair for pair in dimension.powers if pair[0] != "angle")


def step_dimensions(
    steps: Sequence[Step], units: Mapping[int, str], values: Sequence[Number]
) -> list[Dimension]:
    dimensions: list[Dimension] = []
    for index, step in enumerate(steps):
        if isinstance(step, Apply):
            operands = [dimensions[argument] for argument in step.arguments]
            dimensions.append(_result_dimension(step, operands, values[step.arguments[-1]]))
        else:
            dimensions.append(si_size(units[index])[1])
    return dimensions


def result_unit(dimension: Dimension, stated: str, input_units: Sequence[str]) -> tuple[str, Fraction]:
    """The unit of a result and its size: as stated, else an input's of that kind, else the SI unit."""
    if stated:
        size, stated_dimension = si_size(stated)
        if stated_dimension != dimension:
            raise _mismatch(f"The equation gives {_described(dimension)}, not {stated}.", field="unit")
        return stated, size
    if dimension == NUMBER:
        return "", Fraction(1)
    for unit in (*input_units, *_NAMED_UNITS):
        if si_size(unit)[1] == dimension:
            return unit, si_size(unit)[0]
    return str(dimension), Fraction(1)


def check_levels(units: Sequence[str]) -> None:
    """Refuse levels of one kind with different references, since decibels are taken as written."""
    references: dict[str, str] = {}
    for unit in units:
        parsed = read_unit(unit)
        if parsed.atom and is_level(parsed) and references.setdefault(parsed.atom.definition, unit) != unit:
            raise _mismatch(f"Use either {references[parsed.atom.definition]} or {unit}, not both.")


def _result_dimension(step: Apply, operands: list[Dimension], exponent: Number) -> Dimension:
    first, last, name = operands[0], operands[-1], step.operation.name
    match step.operation.unit_rule:
        case "product":
            return first * last
        case "quotient":
            return first / last
        case "root":
            return first ** Fraction(1, 2)
        case "same" | "alike" if first != last:
            raise _mismatch(
                f"The dimensions on the two sides of {name!r} differ: {_described(first)} and "
                f"{_described(last)}. A constant takes its unit in brackets, as in 20[°C]."
            )
        case "same":
            return first
        case "pure" | "power" if last != NUMBER:
            raise _mismatch(f"{name!r} needs a pure number, not {_described(last)}.")
        case "power" if first != NUMBER:
            return first ** _simple_fraction(exponent)
    return NUMBER


def _simple_fraction(exponent: Number) -> Fraction:
    simple = Fraction(exponent).limit_denominator(_MAX_ROOT)
    if simple != exponent or abs(simple) > _MAX_ROOT:
        raise _mismatch(f"A quantity with a unit cannot be raised to the power {float(exponent):g}.")
    return simple


def _described(dimension: Dimension) -> str:
    return result_unit(dimension, "", ())[0] or "a pure number"


def _mismatch(message: str, field: str = "equation") -> InputError:
    return InputError(message, code="incompatible_units", field=field)
