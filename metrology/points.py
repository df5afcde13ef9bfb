"""A test point as plain data: everything that deciding it needs, and nothing that has to be looked up."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.risk.cases import check_limits
from metrology.risk.exact import within
from metrology.risk.prior_reading import read_prior
from metrology.stated_uncertainty import StatedUncertainty

JUDGED = ("mean", "each")

__all__ = ["JUDGED", "Contribution", "Point", "StatedUncertainty"]


@dataclass(frozen=True, slots=True)
class Contribution:
    """One line of a point's budget, as a standard uncertainty in the point's unit."""

    name: str
    u: float
    dof: float = math.inf
    distribution: str = "normal"

    def to_mapping(self) -> dict[str, Any]:
        dof = None if self.dof == math.inf else self.dof
        return {"name": self.name, "u": self.u, "dof": dof, "distribution": self.distribution}

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any]) -> Self:
        dof = math.inf if mapping.get("dof") is None else mapping["dof"]
        return cls(mapping["name"], mapping["u"], dof, mapping.get("distribution", "normal"))


@dataclass(frozen=True, slots=True)
class Point:
    """A test point, with all that deciding it needs.

    Limits are on the reading. `stated` is the whole uncertainty, and wins over its parts.
    """

    nominal: Fraction
    readings: tuple[Fraction, ...]
    lower: Fraction | None
    upper: Fraction | None
    stated: StatedUncertainty | None = None
    standard: tuple[Contribution, ...] = ()
    extra: tuple[Contribution, ...] = ()
    resolution: Fraction | None = None
    repeatability: float | None = None
    """A pooled standard deviation, used when there is only one reading."""
    tolerance_k: float | None = None
    """The coverage factor of the device's band, if it is not a guaranteed limit."""
    capability: Fraction | None = None
    """The least expanded uncertainty that the lab may claim (CMC)."""
    prior: Mapping[str, Any] | None = None
    """The population as the risk calculator takes it, and its `source`."""
    judge: str = "mean"
    """`mean`, or `each` if every reading must conform."""
    overload: bool = False
    """The device showed an overload in place of a reading, which fails the point."""

    @property
    def mean_reading(self) -> Fraction:
        first, *others = self.readings
        return sum(others, first) / len(self.readings) if others else first

    @property
    def tolerance_width(self) -> Fraction:
        """From the lower limit to the upper. A one-sided point has none."""
        return Fraction(0) if self.lower is None or self.upper is None else self.upper - self.lower

    @property
    def readings_outside(self) -> list[Fraction]:
        return [reading for reading in self.readings if not within(reading, self.lower, self.upper)]

    def is_within(self, lower: Fraction | None, upper: Fraction | None, *, judge: str = "mean") -> bool:
        """Whether what is judged lies within these limits: each reading, if the point or `judge` says so."""
        if self.overload:
            return False
        judged = self.readings if "each" in (judge, self.judge) else (self.mean_reading,)
        return all(within(reading, lower, upper) for reading in judged)

    def contributions(self) -> list[Contribution]:
        """The lines of the budget."""
        if (stated := self.stated) is not None:
            dof = math.inf if stated.dof is None else stated.dof
            return [Contribution("Stated uncertainty", stated.u, dof, stated.distribution or "normal")]
        lines = list(self.standard)
        if self.judge == "each":
            pass  # The scatter is what is being judged, so it is no part of the uncertainty.
        elif (count := len(self.readings)) > 1:
            mean = self.mean_reading
            spread = math.hypot(*(float(reading - mean) for reading in self.readings))
            lines.append(Contribution("Repeatability", spread / math.sqrt(count * (count - 1)), count - 1))
        elif self.repeatability:
            lines.append(Contribution("Repeatability", self.repeatability))
        if self.resolution:
            u = float(self.resolution) / math.sqrt(12)
            lines.append(Contribution("Resolution", u, distribution="rectangular"))
        return [*lines, *self.extra]

    def checked_contributions(self, *, needs_limits: bool = True) -> list[Contribution]:
        """The lines of the budget, once readings, uncertainty and limits are known to be usable."""
        if not (self.readings or self.overload):
            raise InputError("A point needs at least one reading.", code="required", field="readings")
        self._validate_parts()
        lines = self.contributions()
        expanded = 2 * self._combined(lines)
        if needs_limits or (self.lower, self.upper) != (None, None):
            check_limits(self.lower, self.upper, expanded)
        return lines

    def validate(self) -> None:
        """Refuse a point that cannot be decided, naming the field."""
        lines = self.checked_contributions()
        if self.prior is not None:
            with in_field("prior"):
                read_prior(self.prior, lower=self.lower, upper=self.upper, u=self._combined(lines))

    def _combined(self, lines: list[Contribution]) -> float:
        u = max(math.hypot(*[line.u for line in lines]), float(self.capability or 0) / 2)
        if u == 0:
            raise InputError(
                "The point has no uncertainty. State one, or name a standard that covers the point.",
                field="uncertainty",
            )
        return u

    def _validate_parts(self) -> None:
        if self.stated is not None:
            self.stated.validate()
        for line in (*self.standard, *self.extra):
            if not (0 <= line.u < math.inf and line.dof > 0):
                raise InputError(
                    f"{line.name} needs an uncertainty of zero or more, and degrees of freedom above zero.",
                    field="uncertainty",
                )
        for name in ("resolution", "repeatability", "capability"):
            value = getattr(self, name)
            if value is not None and not 0 <= value < math.inf:
                raise InputError(f"The {name} cannot be negative.", field=name)
        if self.tolerance_k is not None and not 0 < self.tolerance_k < math.inf:
            raise InputError("A coverage factor must be above zero.", field="tolerance_k")

    def to_mapping(self) -> dict[str, Any]:
        """JSON from which `from_mapping` makes an equal point."""
        return {
            "nominal": _lossless(self.nominal),
            "readings": [_lossless(reading) for reading in self.readings],
            "lower": _lossless(self.lower),
            "upper": _lossless(self.upper),
            "stated": None if self.stated is None else _stated_mapping(self.stated),
            "standard": [line.to_mapping() for line in self.standard],
            "extra": [line.to_mapping() for line in self.extra],
            "resolution": _lossless(self.resolution),
            "repeatability": self.repeatability,
            "tolerance_k": self.tolerance_k,
            "capability": _lossless(self.capability),
            "prior": None if self.prior is None else _prior_mapping(self.prior),
            **({} if self.judge == "mean" else {"judge": self.judge}),
            **({"overload": True} if self.overload else {}),
        }

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any]) -> Self:
        stated = mapping.get("stated")
        return cls(
            nominal=Fraction(mapping["nominal"]),
            readings=tuple(map(Fraction, mapping["readings"])),
            lower=_optional(mapping.get("lower")),
            upper=_optional(mapping.get("upper")),
            stated=stated and StatedUncertainty(**{**stated, "expanded": Fraction(stated["expanded"])}),
            standard=tuple(map(Contribution.from_mapping, mapping.get("standard", ()))),
            extra=tuple(map(Contribution.from_mapping, mapping.get("extra", ()))),
            resolution=_optional(mapping.get("resolution")),
            repeatability=mapping.get("repeatability"),
            tolerance_k=mapping.get("tolerance_k"),
            capability=_optional(mapping.get("capability")),
            prior=mapping.get("prior"),
            judge=mapping.get("judge", "mean"),
            overload=mapping.get("overload", False),
        )


def _lossless(value: Fraction | None) -> str | None:
    """A decimal where that is exact, else a ratio: 70 °F is 190/9 °C."""
    if value is None:
        return None
    terminates = 10 ** value.denominator.bit_length() % value.denominator == 0
    return decimal_text(value) if terminates else str(value)


def _optional(text: str | None) -> Fraction | None:
    return None if text is None else Fraction(text)


def _stated_mapping(stated: StatedUncertainty) -> dict[str, Any]:
    return {
        "expanded": _lossless(stated.expanded),
        "k": None if stated.k is None else float(stated.k),
        "dof": None if stated.dof in (None, math.inf) else stated.dof,
        "level": stated.level,
        "distribution": stated.distribution,
    }


def _prior_mapping(prior: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: decimal_text(value) if isinstance(value, Fraction) else value for key, value in prior.items()
    }
