"""An input quantity as it is stated, and its estimate at a point."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from metrology.errors import InputError, in_field
from metrology.tolerances import Tolerance
from metrology.uncertainty.distributions import NORMAL, Shape
from metrology.uncertainty.series import Series
from metrology.units import Quantity, convert, convertible

POINT_UNIT = "point"
POINT_VARIABLES = ("nominal", "reading", "range", "span", "resolution")


@dataclass(frozen=True)
class BudgetPoint:
    """A test point. Values are in `unit`; `variables` holds further ones, such as conditions."""

    nominal: Fraction
    unit: str = ""
    readings: Sequence[Fraction] = ()
    range: Fraction | None = None
    span: Fraction | None = None
    resolution: Fraction | None = None
    variables: Mapping[str, Quantity] = field(default_factory=dict)

    def variable(self, name: str) -> Quantity:
        """One of the point's variables, by name.

        `reading` is the mean of the readings, and the nominal value before any is taken.
        """
        if name in self.variables:
            return self.variables[name]
        if name == "reading":
            return Quantity(Series(self.readings).mean if self.readings else self.nominal, self.unit)
        value = getattr(self, name) if name in POINT_VARIABLES else None
        if value is None:
            raise InputError(f"The budget needs {name!r}, which this point does not give.", code="required")
        return Quantity(value, self.unit)


@dataclass(frozen=True)
class Estimate:
    """An input's value and standard uncertainty, in its own unit."""

    name: str
    value: Fraction
    unit: str = ""
    u: float = 0.0
    dof: float = math.inf
    shape: Shape = NORMAL
    limit: float | None = 0.0
    """The half-width that a worst case takes, if one was stated."""
    count: int = 0
    """The number of readings averaged. Zero for Type B."""
    series: Series | None = None
    """The readings, where their own scatter gave `u`."""
    group: str = ""
    difference: bool | None = None


@dataclass(frozen=True)
class Input:
    """An input quantity of a budget.

    `width` over `divisor` is the standard uncertainty; `width_key` is the field that stated it.
    """

    name: str
    value: Quantity | str | None = None
    unit: str = ""
    readings: tuple[Fraction, ...] | None = None
    """Empty for the readings of the point."""
    width_key: str = ""
    width: Fraction | Tolerance | None = None
    divisor: float = 1.0
    dof: float = math.inf
    shape: Shape = NORMAL
    count: int = 1
    group: str = ""
    difference: bool | None = None

    def estimate(self, point: BudgetPoint | None, *, default_unit: str = "") -> Estimate:
        unit = self._unit(point) or default_unit
        series = self._series(point, unit)
        with in_field("value"):
            value = series.mean if series else self._value(point, unit)
        with in_field(self.width_key):
            width = float(self._width(point, value, unit))
        count = len(series.readings) if series else self.count
        u, dof = width / self.divisor, self.dof
        if self.width_key == "pooled_sd":
            u, series = width / math.sqrt(count), None
        elif series is None:
            count = 0
        elif count < 2:
            raise InputError("Give at least two readings, or a pooled_sd.", field="readings")
        else:
            u, dof = series.standard_deviation / math.sqrt(count), count - 1
        return Estimate(
            name=self.name,
            value=value,
            unit=unit,
            u=u,
            dof=dof,
            shape=self.shape,
            limit=self._limit(u, width),
            count=count,
            series=series,
            group=self.group,
            difference=self.difference,
        )

    def _limit(self, u: float, width: float) -> float | None:
        if self.width_key == "half_width" or not u:
            return width
        if self.shape.bounded:
            return u * self.shape.divisor
        return width if self.width_key == "U" else None

    def _unit(self, point: BudgetPoint | None) -> str:
        if self.unit and self.unit != POINT_UNIT:
            return self.unit
        if isinstance(self.value, str):
            return _needed(point).variable(self.value).unit
        return _needed(point).unit if self.unit or self.readings == () else ""

    def _series(self, point: BudgetPoint | None, unit: str) -> Series | None:
        if self.readings is None:
            return None
        if self.readings:
            return Series(self.readings)
        point = _needed(point)
        if not point.readings:
            raise InputError("The budget needs this point's readings.", code="required", field="readings")
        return Series([convert(reading, point.unit, unit) for reading in point.readings])

    def _value(self, point: BudgetPoint | None, unit: str) -> Fraction:
        value = _needed(point).variable(self.value) if isinstance(self.value, str) else self.value
        if value is None:
            return Fraction(0)
        return value.to(unit, bool(self.difference)) if value.unit else value.value

    def _width(self, point: BudgetPoint | None, value: Fraction, unit: str) -> Fraction:
        """The input's width in `unit`.

        A share is of the input's own value. For a correction of zero it is of the point's nominal.
        """
        if not isinstance(self.width, Tolerance):
            return self.width or Fraction(0)
        if point is None or not convertible(point.unit, unit, difference=True):
            width = self.width.half_width(nominal=value, unit=unit)
            if not width and point is None:
                raise InputError("A share of a value of zero is zero. Give the width as a number.")
            return width
        if value or isinstance(self.value, str) or self.readings is not None:
            return self.width.half_width(nominal=value, unit=unit, **_sizes(point, unit))
        width = self.width.half_width(nominal=point.nominal, unit=point.unit, **_sizes(point, point.unit))
        return convert(width, point.unit, unit, difference=True)


def _sizes(point: BudgetPoint, unit: str) -> dict[str, Fraction]:
    sizes = {"range": point.range, "span": point.span, "resolution": point.resolution}
    return {
        name: convert(size, point.unit, unit, difference=True)
        for name, size in sizes.items()
        if size is not None
    }


def _needed(point: BudgetPoint | None) -> BudgetPoint:
    if point is None:
        raise InputError("This budget refers to a test point, and none is given.", code="required")
    return point
