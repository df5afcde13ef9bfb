"""The shapes an input can have (JCGM 101, 6.4), each scaled to a half-width of one."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from metrology.calculators.fields import choice, text

Floats = NDArray[np.float64]

BOUNDED = ("rectangular", "triangular", "trapezoidal", "u_shaped")
DISTRIBUTIONS = ("normal", "student", *BOUNDED)
_SYNONYMS = {"gaussian": "normal", "t": "student", "uniform": "rectangular", "arcsine": "u_shaped"}
_TOP_WIDTHS = {"rectangular": 1.0, "triangular": 0.0}
_known: Callable[[object], str] = choice(DISTRIBUTIONS)


def distribution_name(value: object) -> str:
    name = text(value).strip().lower().replace("-", "_").replace(" ", "_")
    return _known(_SYNONYMS.get(name, name))


@dataclass(frozen=True)
class Shape:
    """The shape of an input's distribution. `beta` is a trapezoid's top over its base."""

    name: str = "normal"
    beta: float = 0.0

    @property
    def bounded(self) -> bool:
        return self.name in BOUNDED

    @property
    def top(self) -> float:
        return _TOP_WIDTHS.get(self.name, self.beta)

    @property
    def divisor(self) -> float:
        """A bounded shape's half-width over its standard deviation.

        >>> [round(Shape(name).divisor ** 2) for name in ("rectangular", "triangular", "u_shaped")]
        [3, 6, 2]
        """
        return math.sqrt(2 if self.name == "u_shaped" else 6 / (1 + self.top**2))

    def quantiles(self, probabilities: Floats) -> Floats:
        """A bounded shape's inverse distribution function, from −1 to 1."""
        centred = 2 * probabilities - 1
        if self.name == "u_shaped":
            return np.sin(centred * (math.pi / 2))
        if self.top == 1:
            return centred
        flat = np.abs(centred) * ((1 + self.top) / 2)
        sloping = 1 - np.sqrt((1 - np.abs(centred)) * (1 - self.top**2))
        return np.copysign(np.where(flat <= self.top, flat, sloping), centred)


NORMAL = Shape()
