"""Fitting a platinum thermometer's own R0, A, B and C to its resistances at known temperatures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from metrology.curves.polynomials import Floats
from metrology.curves.sensors import Platinum
from metrology.errors import InputError

# Above this the C term is under 0.01 K, so a fit of it would only follow noise. Mercury's point is below.
C_FITTED_BELOW = -35
# Points closer than this, in kelvin, repeat one temperature and show nothing of the curve's shape.
_LEAST_SEPARATION = 2
_DIGITS = 10
_SCALE = 100.0


@dataclass(frozen=True)
class PlatinumFit:
    sensor: Platinum
    fits_c: bool
    """Otherwise C is the standard one."""
    temperatures: tuple[Fraction, ...]
    residuals: tuple[float, ...]
    """In kelvin: what the fitted sensor makes of each resistance, less the temperature."""

    @property
    def dof(self) -> int:
        return len(self.residuals) - 3 - self.fits_c

    @property
    def residual_sd(self) -> float | None:
        return math.hypot(*self.residuals) / math.sqrt(self.dof) if self.dof else None

    def uncertainty_at(self, temperature: float, uncertainties: Sequence[float]) -> float:
        """The curve's standard uncertainty in kelvin, from those of the points.

        It is the larger of what errors common to the points give, which no fit averages away, and what
        independent errors give, which grows quickly beyond the points.
        """
        known = np.array(self.temperatures, dtype=float)
        order = np.argsort(known)
        common = float(np.interp(temperature, known[order], np.array(uncertainties)[order]))
        weights = _design(np.array([temperature]), self.fits_c) @ np.linalg.pinv(_design(known, self.fits_c))
        in_ohms = [u * self.sensor.sensitivity(t) for t, u in zip(known.tolist(), uncertainties, strict=True)]
        independent = float(np.linalg.norm(weights * in_ohms)) / self.sensor.sensitivity(temperature)
        return max(common, independent)


def fit_platinum(temperatures: Sequence[Fraction], resistances: Sequence[Fraction]) -> PlatinumFit:
    """Fit R0, A and B by least squares, in °C and Ω. With four temperatures and a cold one, C too.

    >>> ohms = [Fraction("100"), Fraction("138.5055"), Fraction("175.856")]
    >>> fit_platinum([Fraction(0), Fraction(100), Fraction(200)], ohms).sensor == Platinum()
    True
    """
    standard = Platinum()
    if len(temperatures) != len(resistances):
        raise InputError(f"There are {len(temperatures)} temperatures, but {len(resistances)} resistances.")
    for temperature in temperatures:
        standard.check_within(temperature, standard.limits)
    distinct = _count_distinct(temperatures)
    if distinct < 3:
        raise InputError(
            f"R0, A and B need at least 3 different temperatures, not {distinct}.", code="too_few_points"
        )
    fits_c = distinct > 3 and min(temperatures) < C_FITTED_BELOW
    design = _design(np.array(temperatures, dtype=float), fits_c)
    r0, *products = np.linalg.lstsq(design, np.array(resistances, dtype=float), rcond=None)[0].tolist()
    if not r0 > 0:
        raise InputError("These are not a platinum thermometer's resistances: R0 is not above zero.")
    coefficients = (each / r0 / _SCALE**power for each, power in zip(products, (1, 2, 4), strict=False))
    sensor = Platinum(*(Fraction(f"{each:.{_DIGITS}g}") for each in (r0, *coefficients)))
    try:
        sensor.validate()
    except InputError as error:
        raise InputError(f"These are not a platinum thermometer's resistances. {error.message}") from None
    residuals = tuple(
        float(resistance - sensor.output(t)) / sensor.sensitivity(float(t))
        for t, resistance in zip(temperatures, resistances, strict=True)
    )
    return PlatinumFit(sensor, fits_c, tuple(temperatures), residuals)


def _design(t: Floats, fits_c: bool) -> Floats:
    """The factors of R0, R0·A, R0·B and R0·C, in t/100. A standard C goes with R0."""
    x, cold = t / _SCALE, (t - 100) * np.minimum(t, 0) ** 3
    if fits_c:
        return np.column_stack([np.ones_like(x), x, x**2, cold / _SCALE**4])
    return np.column_stack([1 + float(Platinum().c) * cold, x, x**2])


def _count_distinct(temperatures: Sequence[Fraction]) -> int:
    kept: list[Fraction] = []
    for temperature in sorted(temperatures):
        if not kept or temperature - kept[-1] >= _LEAST_SEPARATION:
            kept.append(temperature)
    return len(kept)
