"""The forms a tolerance takes, and the limits each sets on a reading."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from metrology.errors import InputError
from metrology.tolerances.terms import Quadrature, Setting, Sum
from metrology.units import Quantity
from metrology.units.reading import read_unit


class Limits(NamedTuple):
    """Limits on the reading. None is an open side."""

    lower: Fraction | None
    upper: Fraction | None


class Tolerance(ABC):
    """A tolerance that was understood. Values passed to it are in `unit`, and so are its answers."""

    @property
    @abstractmethod
    def understood_as(self) -> str:
        """The tolerance in full words, to show beside what was typed."""

    @abstractmethod
    def limits_at(self, setting: Setting) -> Limits: ...

    def limits(
        self,
        *,
        nominal: Fraction,
        unit: str,
        range: Fraction | None = None,
        span: Fraction | None = None,
        resolution: Fraction | None = None,
    ) -> Limits:
        read_unit(unit)
        return self.limits_at(Setting(nominal, unit, range, span, resolution))

    def half_width(
        self,
        *,
        nominal: Fraction,
        unit: str,
        range: Fraction | None = None,
        span: Fraction | None = None,
        resolution: Fraction | None = None,
    ) -> Fraction:
        """The distance from the nominal value to the farther limit."""
        limits = self.limits(nominal=nominal, unit=unit, range=range, span=span, resolution=resolution)
        return max(abs(limit - nominal) for limit in limits if limit is not None)


@dataclass(frozen=True)
class Symmetric(Tolerance):
    """A tolerance that is the same either side: one sum, or the greater or less of several."""

    alternatives: tuple[Sum | Quadrature, ...]
    greater: bool = True

    @cached_property
    def understood_as(self) -> str:
        text = " or ".join(f"±{alternative}" for alternative in self.alternatives)
        if len(self.alternatives) == 1:
            return text
        return f"{text}, whichever is {'greater' if self.greater else 'less'}"

    def limits_at(self, setting: Setting) -> Limits:
        choose = max if self.greater else min
        width = choose(alternative.at(setting) for alternative in self.alternatives)
        return Limits(setting.nominal - width, setting.nominal + width)


@dataclass(frozen=True)
class Deviations(Tolerance):
    """Two signed distances from the nominal value. Both may lie on one side, as with a shaft's fit."""

    sides: tuple[tuple[int, Sum], ...]

    @property
    def understood_as(self) -> str:
        return " / ".join(f"{'-' if sign < 0 else '+'}{amount}" for sign, amount in self.sides)

    def limits_at(self, setting: Setting) -> Limits:
        return Limits(*sorted(setting.nominal + sign * amount.at(setting) for sign, amount in self.sides))


@dataclass(frozen=True)
class Bounds(Tolerance):
    """Limits on the reading itself, whatever the nominal value."""

    lower: Quantity | None
    upper: Quantity | None

    @property
    def understood_as(self) -> str:
        if self.lower and self.upper:
            return f"reading from {self.lower} to {self.upper}"
        return f"reading ≥ {self.lower}" if self.lower else f"reading ≤ {self.upper}"

    def limits_at(self, setting: Setting) -> Limits:
        lower, upper = (_in_unit(bound, setting.unit) for bound in (self.lower, self.upper))
        if lower is None or upper is None:
            return Limits(lower, upper)
        if lower >= upper:
            raise InputError(f"The limits are crossed: {self.understood_as}.", code="crossed_limits")
        if lower <= 0 <= upper and not lower <= setting.nominal <= upper:
            raise InputError(
                f"The limits {self.lower} to {self.upper} leave out the nominal value. "
                "If they are deviations from it, write them as +a/-b.",
                code="ambiguous_tolerance",
            )
        return Limits(lower, upper)


def _in_unit(bound: Quantity | None, unit: str) -> Fraction | None:
    if bound is None:
        return None
    return bound.to(unit) if bound.unit else bound.value
