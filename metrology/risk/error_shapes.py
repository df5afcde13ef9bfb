"""Distributions of the measurement error. Each is symmetric, and is written in units of u."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from metrology.errors import InputError
from metrology.risk.normal import Floats

_SPELLINGS = {"gaussian": "normal", "uniform": "rectangular", "t": "student", "student_t": "student"}


class ErrorShape(ABC):
    reach = math.inf
    """No error is larger than this."""

    @abstractmethod
    def below(self, error: Floats) -> Floats:
        """The distribution function, accurate in its lower tail."""

    @abstractmethod
    def log_density(self, error: Floats) -> Floats:
        """The logarithm of the density, up to a constant."""

    @abstractmethod
    def exceeded(self, probability: float) -> float:
        """The error that is exceeded with this probability."""

    def between(self, low: Floats, high: Floats) -> Floats:
        """The probability of an error between two values, taken from the nearer tail."""
        upper_tail = low > -high
        mass = self.below(np.where(upper_tail, -low, high)) - self.below(np.where(upper_tail, -high, low))
        return np.asarray(np.maximum(mass, 0.0))

    def outside(self, low: Floats, high: Floats) -> Floats:
        return np.minimum(self.below(low) + self.below(-high), 1.0)


@dataclass(frozen=True)
class NormalError(ErrorShape):
    def below(self, error: Floats) -> Floats:
        return np.asarray(special.ndtr(error))

    def log_density(self, error: Floats) -> Floats:
        return -0.5 * error**2

    def exceeded(self, probability: float) -> float:
        return -float(special.ndtri(probability))


@dataclass(frozen=True)
class StudentError(ErrorShape):
    """Student's t with u as its scale, as in JCGM 106, 8.3.3."""

    dof: float

    def below(self, error: Floats) -> Floats:
        return np.asarray(special.stdtr(self.dof, error))

    def log_density(self, error: Floats) -> Floats:
        return -(self.dof + 1) / 2 * np.log1p(error**2 / self.dof)

    def exceeded(self, probability: float) -> float:
        return -float(special.stdtrit(self.dof, probability))


@dataclass(frozen=True)
class RectangularError(ErrorShape):
    reach = math.sqrt(3)

    def below(self, error: Floats) -> Floats:
        return np.clip((error + self.reach) / (2 * self.reach), 0.0, 1.0)

    def log_density(self, error: Floats) -> Floats:
        return np.where(np.abs(error) <= self.reach, 0.0, -np.inf)

    def exceeded(self, probability: float) -> float:
        return self.reach * (1 - 2 * probability)


@dataclass(frozen=True)
class TriangularError(ErrorShape):
    reach = math.sqrt(6)

    def below(self, error: Floats) -> Floats:
        tail = self._height(error) ** 2 / 2
        return np.where(error < 0, tail, 1 - tail)

    def log_density(self, error: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(self._height(error))

    def exceeded(self, probability: float) -> float:
        size = self.reach * (1 - math.sqrt(2 * min(probability, 1 - probability)))
        return size if probability < 0.5 else -size

    def _height(self, error: Floats) -> Floats:
        return np.asarray(np.maximum(1 - np.abs(error) / self.reach, 0.0))


NORMAL = NormalError()
_FIXED_SHAPES = {"normal": NORMAL, "rectangular": RectangularError(), "triangular": TriangularError()}


def distribution_name(text: object) -> str:
    """The usual name of a distribution, whatever its case or synonym."""
    name = str(text).strip().lower().replace("-", "_").replace(" ", "_")
    return _SPELLINGS.get(name, name)


def error_shape(distribution: str | None, dof: float | None = None) -> ErrorShape:
    """The named shape. A normal error whose u has finite degrees of freedom follows Student's t."""
    name = distribution_name(distribution or "normal")
    if name in ("normal", "student") and dof is not None and dof != math.inf:
        return StudentError(dof)
    if name == "student":
        raise InputError("A Student distribution needs its degrees of freedom.", field="dof")
    if name not in _FIXED_SHAPES:
        raise InputError(
            f"Unknown distribution {distribution!r}. Use normal, student, rectangular or triangular.",
            field="distribution",
        )
    return _FIXED_SHAPES[name]
