"""What a balance's certificate says of weighing with it, read back from its figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from metrology.findings import Finding, finding
from metrology.methods.weighing import UncertaintyInUse
from metrology.units import converted


@dataclass(frozen=True)
class CertifiedUse:
    """All masses are in `unit`."""

    unit: str
    uncertainty: UncertaintyInUse | None
    greatest_load: Fraction
    minimum_weight: Fraction | None
    """For the procedure's requirement, else by USP <41>."""
    requirement_unmet: bool

    @classmethod
    def of(cls, figures: Mapping[str, Any], unit: str) -> Self:
        def mass(text: str) -> Fraction:
            return converted(Fraction(text), figures["unit"], unit)

        found, use = None, figures["in_use"]
        if use:
            capacity, alpha = float(mass(figures["given"]["capacity"])), float(mass(use["alpha"]))
            found = UncertaintyInUse(capacity, use["slope"], use["u_slope"], alpha, use["beta"])
        is_required = bool(use and use["requirement"])
        least = figures["minimum_weight" if is_required else "usp_minimum_weight"]
        return cls(
            unit, found, mass(figures["greatest_load"]), least and mass(least), is_required and not least
        )

    def covers(self, value: Fraction) -> bool:
        """Whether the calibration reached this load. Weights seldom make the last tenth of a capacity."""
        return abs(value) <= self.greatest_load * Fraction(11, 10)

    def warnings(self, tag: str, value: Fraction) -> Iterator[Finding]:
        if self.requirement_unmet:
            yield finding("below_minimum_weight.none", tag=tag)
        elif self.minimum_weight and abs(value) < self.minimum_weight:
            sizes = {"value": float(value), "least": float(self.minimum_weight)}
            yield finding("below_minimum_weight", tag=tag, unit=self.unit, **sizes)
        if self.uncertainty and not self.covers(value):
            yield finding("beyond_loads", tag=tag, load=float(self.greatest_load), unit=self.unit)
