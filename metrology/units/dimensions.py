"""What kind of quantity a unit measures, and its size in coherent SI units."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from threading import Lock
from typing import Any

from metrology.units.reading import Unit, superscript

_BASE_SYMBOLS = {
    "kilogram": "kg",
    "meter": "m",
    "second": "s",
    "ampere": "A",
    "kelvin": "K",
    "mole": "mol",
    "candela": "cd",
    "steradian": "sr",
    "radian": "rad",
}
# pint's registry fills caches as it goes, and the server calls it from several threads.
_REGISTRY_LOCK = Lock()


@dataclass(frozen=True)
class Dimension:
    """Powers of base units. Empty for a pure number."""

    powers: tuple[tuple[str, Fraction], ...] = ()

    @classmethod
    def of(cls, powers: Iterable[tuple[str, Fraction | int]]) -> "Dimension":
        totals: dict[str, Fraction] = {}
        for name, power in powers:
            totals[name] = totals.get(name, Fraction(0)) + power
        return cls(tuple(sorted((name, power) for name, power in totals.items() if power)))

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension.of(self.powers + other.powers)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, exponent: Fraction | int) -> "Dimension":
        return Dimension.of((name, power * exponent) for name, power in self.powers)

    def __str__(self) -> str:
        return "·".join(
            name + (superscript(power) if power.denominator == 1 else f"^({power})")
            for name, power in self.powers
        )


NUMBER = Dimension()
ANGLE = Dimension.of([("angle", 1)])
TEMPERATURE = Dimension.of([("K", 1)])
POWER = Dimension.of([("kg", 1), ("m", 2), ("s", -3)])


@lru_cache(maxsize=4096)
def size_and_dimension(unit: Unit) -> tuple[Fraction, Dimension]:
    size, dimension = Fraction(1), NUMBER
    for atom, power in unit.factors:
        atom_size, atom_dimension = _defined(atom.definition)
        size *= (atom.scale * atom_size) ** power
        dimension *= atom_dimension**power
    return size, dimension


def zero_offset(unit: Unit) -> Fraction:
    """How far the unit's zero lies above the true zero. Within a compound, °C is a difference."""
    return unit.atom.offset if unit.atom else Fraction(0)


def is_level(unit: Unit) -> bool:
    """Whether a unit is decibels, with or without a reference."""
    return unit.atom is not None and unit.atom.definition.endswith("level]")


@lru_cache(maxsize=1024)
def _defined(definition: str) -> tuple[Fraction, Dimension]:
    if not definition:
        return Fraction(1), NUMBER
    if definition.startswith("["):
        return Fraction(1), Dimension.of([(definition[1:-1], 1)])
    if definition in _BASE_SYMBOLS:
        return Fraction(1), Dimension.of([(_BASE_SYMBOLS[definition], 1)])
    with _REGISTRY_LOCK:
        base = _registry().Quantity(definition).to_base_units()
    powers = ((_BASE_SYMBOLS[name], Fraction(power)) for name, power in base.unit_items())
    return Fraction(base.magnitude), Dimension.of(powers)


@cache
def _registry() -> Any:
    # Loading pint takes most of a second, and a change of prefix does not need it.
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)
