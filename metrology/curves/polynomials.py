"""A polynomial with the covariance of its coefficients."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.polynomial import polynomial as series
from numpy.typing import NDArray

from metrology.calculators.fields import Fields, degrees_of_freedom, list_of, positive
from metrology.coverage import effective_degrees_of_freedom
from metrology.errors import InputError
from metrology.numbers import decimal_text, optional_text, parse_number

Floats = NDArray[np.float64]

HIGHEST_DEGREE = 10
_ROUNDING_ALLOWANCE = 1e-9
_NEGLIGIBLE = 1e-14
_NEWTON_STEPS = 3


@dataclass(frozen=True)
class CurvePoint:
    """What a curve gives for one argument. `sensitivity` is the result's derivative by that argument."""

    value: Fraction
    u: float | None
    """None if the curve's own uncertainty is not known."""
    sensitivity: float
    dof: float = math.inf
    extrapolated: bool = False

    def to_mapping(self) -> dict[str, Any]:
        return {
            "value": decimal_text(self.value),
            "u": optional_text(self.u),
            "dof": None if self.dof == math.inf else self.dof,
            "sensitivity": self.sensitivity,
            "extrapolated": self.extrapolated,
        }


@dataclass(frozen=True)
class Polynomial:
    """y as a polynomial in t = (x − centre) / scale, valid for x from `low` to `high`.

    Powers of x itself cancel each other when the range lies far from zero; powers of t do not.
    """

    centred_coefficients: tuple[float, ...]
    centred_covariance: tuple[tuple[float, ...], ...] | None
    centre: float
    scale: float
    low: float
    high: float
    dof: float = math.inf

    @property
    def degree(self) -> int:
        return len(self.centred_coefficients) - 1

    @property
    def coefficients(self) -> list[float]:
        """The coefficients of the powers of x, the constant first."""
        with np.errstate(all="ignore"):
            return [float(each) for each in finite(self._to_powers_of_x() @ self.centred_coefficients)]

    @property
    def covariance(self) -> list[list[float]] | None:
        """The covariance matrix of `coefficients`."""
        if self.centred_covariance is None:
            return None
        with np.errstate(all="ignore"):
            change = self._to_powers_of_x()
            matrix = finite(change @ np.array(self.centred_covariance) @ change.T)
        return [[float(each) for each in row] for row in matrix / 2 + matrix.T / 2]

    def at(self, x: float | Fraction, u: float = 0.0) -> CurvePoint:
        """y at an x that has the standard uncertainty `u`."""
        t = (float(x) - self.centre) / self.scale
        y, slope, own = self._evaluated(t)
        return self._point(y, own, abs(slope) * u, slope, t)

    def inverse(self, y: float | Fraction, u: float = 0.0) -> CurvePoint:
        """The x that gives y. Refused where the curve turns back, so that there are two."""
        t = self._root(float(y))
        _, slope, own = self._evaluated(t)
        if not slope:
            raise InputError("The curve is flat there, so it cannot be used in reverse.", code="undefined")
        own = None if own is None else own / abs(slope)
        return self._point(self.centre + t * self.scale, own, u / abs(slope), 1 / slope, t)

    def to_mapping(self) -> dict[str, Any]:
        covariance = self.centred_covariance
        return vars(self) | {
            "centred_coefficients": list(self.centred_coefficients),
            "centred_covariance": None if covariance is None else [list(row) for row in covariance],
            "dof": None if self.dof == math.inf else self.dof,
        }

    @classmethod
    def from_mapping(cls, stored: object) -> "Polynomial":
        fields = Fields(stored, known=list(cls.__dataclass_fields__))
        coefficients = fields.required(
            "centred_coefficients", list_of(_float, least=1, most=HIGHEST_DEGREE + 1)
        )
        low, high = fields.required("low", _float), fields.required("high", _float)
        if low > high:
            raise InputError("The curve's range is crossed.", field="low")
        return cls(
            tuple(coefficients),
            fields.optional(
                "centred_covariance", lambda rows: read_covariance(rows, len(coefficients)), None
            ),
            fields.required("centre", _float),
            fields.required("scale", positive),
            low,
            high,
            fields.optional("dof", degrees_of_freedom, math.inf),
        )

    def _to_powers_of_x(self) -> Floats:
        change = np.zeros((self.degree + 1, self.degree + 1))
        for power in range(self.degree + 1):
            column = series.polypow([-self.centre / self.scale, 1 / self.scale], power)
            change[: len(column), power] = column
        return change

    def _evaluated(self, t: float) -> tuple[float, float, float | None]:
        """The value, its slope by x, and its uncertainty from the coefficients."""
        with np.errstate(all="ignore"):
            powers = t ** np.arange(self.degree + 1)
            y = float(series.polyval(t, self.centred_coefficients))
            slope = float(series.polyval(t, series.polyder(self.centred_coefficients))) / self.scale
            if self.centred_covariance is None:
                return y, slope, None
            return y, slope, math.sqrt(max(powers @ np.array(self.centred_covariance) @ powers, 0.0))

    def _point(self, value: float, own: float | None, passed_on: float, slope: float, t: float) -> CurvePoint:
        finite(np.array([value, own or 0.0, passed_on, slope]))
        result, beyond = Fraction(repr(value)), self._distance_outside(t) > _ROUNDING_ALLOWANCE
        if own is None:
            return CurvePoint(result, None, slope, extrapolated=beyond)
        dof = effective_degrees_of_freedom([(own, self.dof), (passed_on, math.inf)])
        return CurvePoint(result, math.hypot(own, passed_on), slope, dof, beyond)

    def _distance_outside(self, t: float) -> float:
        low, high = ((end - self.centre) / self.scale for end in (self.low, self.high))
        return max(low - t, t - high, 0.0)

    def _root(self, y: float) -> float:
        shifted = np.array(self.centred_coefficients)
        # Terms that are only rounding noise would give distant roots, and spoil the near ones.
        noise = _NEGLIGIBLE * np.abs(shifted).max()
        degree = max((power for power in range(1, len(shifted)) if abs(shifted[power]) > noise), default=0)
        shifted[0] -= y
        with np.errstate(all="ignore"):
            roots = series.polyroots(finite(shifted[: degree + 1] / (shifted[degree] or 1.0)))
        real = sorted((float(root.real) for root in roots if root.imag == 0), key=self._distance_outside)
        if not real:
            raise InputError(f"The curve does not pass through {y:g}.", code="undefined")
        if (
            len(real) > 1
            and self._distance_outside(real[1]) <= self._distance_outside(real[0]) + _ROUNDING_ALLOWANCE
        ):
            raise InputError(
                f"The curve turns back, and gives {y:g} at more than one value.", code="undefined"
            )
        return _polished(real[0], shifted)


def _polished(root: float, coefficients: Floats) -> float:
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            if slope := series.polyval(root, series.polyder(coefficients)):
                root -= float(series.polyval(root, coefficients) / slope)
    return root


def finite(numbers: Floats) -> Floats:
    if not np.isfinite(numbers).all():
        raise InputError("The curve's numbers are too large or small to work with.", code="undefined")
    return numbers


def read_covariance(rows: object, size: int) -> tuple[tuple[float, ...], ...]:
    matrix = np.array(list_of(list_of(_float, least=size, most=size), least=size, most=size)(rows))
    spreads = np.sqrt(np.abs(np.diag(matrix)))
    products = np.outer(spreads, spreads)
    possible = (np.abs(matrix) <= products * (1 + _ROUNDING_ALLOWANCE)).all()
    scaled = np.divide(matrix, products, out=np.zeros_like(matrix), where=possible & (products > 0))
    if not (
        possible and np.allclose(scaled, scaled.T) and np.linalg.eigvalsh(scaled)[0] > -_ROUNDING_ALLOWANCE
    ):
        raise InputError("A covariance matrix is symmetric and positive semi-definite.")
    return tuple(map(tuple, matrix.tolist()))


def _float(value: object) -> float:
    """Read a stored number. A variance may be a float far smaller than any that can be typed."""
    return value if isinstance(value, float) and math.isfinite(value) else float(parse_number(value))
