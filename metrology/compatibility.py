"""Whether results for the same quantity agree: by their bands, and by the normalised error Eₙ."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from metrology.errors import InputError

# Shared terms come from floating-point budgets, and may exceed their total by rounding.
_ROUNDING_ALLOWANCE = 1 + Fraction(1, 10**9)


@dataclass(frozen=True)
class Measurement:
    """A value with its expanded uncertainty. `shared` holds, by standard, the part of u that it brought."""

    value: Fraction
    expanded: Fraction
    k: Fraction = Fraction(2)
    shared: Mapping[str, Fraction] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if sum(part**2 for part in self.shared.values()) > self.u**2 * _ROUNDING_ALLOWANCE:
            raise InputError("The shared parts exceed the whole standard uncertainty.", field="shared")

    @property
    def u(self) -> Fraction:
        return self.expanded / self.k


@dataclass(frozen=True)
class Comparison:
    difference: Fraction
    """The first value less the second."""
    covariance: Fraction
    u_difference: float
    en: float | None
    """None if the difference has no uncertainty."""
    en_satisfactory: bool
    compatible: bool


def compare(first: Measurement, second: Measurement, *, covariance: Fraction | None = None) -> Comparison:
    """Compare two results exactly. Their covariance comes from the standards both rest on, unless given.

    >>> found = compare(*(Measurement(Fraction(value), Fraction("0.1")) for value in ("10", "10.2")))
    >>> found.compatible, round(found.en, 3)
    (True, 1.414)
    """
    if covariance is None:
        covariance = sum(
            (part * second.shared.get(name, 0) for name, part in first.shared.items()), Fraction(0)
        )
    if abs(covariance) > first.u * second.u * _ROUNDING_ALLOWANCE:
        raise InputError("A covariance cannot exceed the product of the two standard uncertainties.")
    difference = first.value - second.value
    variance = max(first.u**2 + second.u**2 - 2 * covariance, Fraction(0))
    u_difference = math.sqrt(variance)
    en = abs(float(difference)) / (2 * u_difference) if u_difference else math.inf
    return Comparison(
        difference=difference,
        covariance=covariance,
        u_difference=u_difference,
        en=en if math.isfinite(en) else None,
        en_satisfactory=difference**2 <= 4 * variance,
        compatible=abs(difference) <= first.expanded + second.expanded,
    )


def common_band(measurements: Sequence[Measurement]) -> tuple[Fraction, Fraction] | None:
    """The values that lie in every band, ends included. None if there are none."""
    low = max(each.value - each.expanded for each in measurements)
    high = min(each.value + each.expanded for each in measurements)
    return (low, high) if low <= high else None
