"""The guard band of each method. Bands that are plain arithmetic are exact."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from metrology.errors import InputError
from metrology.risk.cases import Bands, Case
from metrology.risk.exact import as_float, exact
from metrology.risk.measurements import Measurements
from metrology.risk.methods import Method, percent_text
from metrology.risk.normal import Floats
from metrology.risk.searched_bands import posterior_risk_bands, specific_risk_band, target_band

NEEDS_PRIOR = ("target_pfa", "target_conditional_pfa", "min_cost")
_SEARCHED = (*NEEDS_PRIOR, "specific_risk", "guarded_rejection")
_BAND_DIGITS = 13
_NONE = Bands(Fraction(0), Fraction(0))


def guard_bands(method: Method, cases: Sequence[Case], measurements: Measurements) -> list[Bands]:
    """The bands of cases that share a method. `measurements` holds the same cases as arrays."""
    if method.name not in _SEARCHED:
        return [_plain_bands(method, case) for case in cases]
    solvable = [method.name not in NEEDS_PRIOR or case.prior is not None for case in cases]
    chosen = np.flatnonzero(solvable)
    bias = np.array([cases[index].bias for index in chosen.tolist()])
    lower, upper = _searched_bands(method, measurements.take(chosen), bias)
    found = zip(lower.tolist(), upper.tolist(), strict=True)
    return [
        _exact_bands(method, case, *next(found)) if can else fallback_bands(case, "a known population")
        for case, can in zip(cases, solvable, strict=True)
    ]


def fallback_bands(case: Case, lacking: str) -> Bands:
    note = f"The rule needs {lacking}, which this one-sided point lacks, so the guard band is U."
    return Bands(case.expanded, case.expanded, note=note)


def managed_guard_band(tur: float, expanded_uncertainty: float) -> float:
    """Keep false accepts near or below 2 % for any population (Dobbert 2008, eq. 4).

    >>> round(managed_guard_band(2.0, 0.5), 4)
    0.1408
    """
    return max(0.0, 1.04 - math.exp(0.38 * math.log(tur) - 0.54)) * expanded_uncertainty


def _alike(band: Fraction) -> Bands:
    return Bands(band, band)


def _nothing_accepted(case: Case, note: str = "") -> Bands:
    band = case.half_width or case.expanded
    return Bands(band, band, empty=True, note=note)


def _dobbert(tur: Fraction, expanded: Fraction) -> Bands:
    band = managed_guard_band(as_float(tur), as_float(expanded))
    return _alike(exact(band, _BAND_DIGITS)) if band else _NONE


def _root_sum_square(half_width: Fraction, expanded: Fraction) -> Bands:
    if expanded >= half_width:
        return Bands(half_width, half_width, empty=expanded > half_width)
    ratio = expanded / half_width
    return _alike(exact(float(expanded * ratio) / (1 + math.sqrt(1 - ratio**2)), _BAND_DIGITS))


def _rp10(half_width: Fraction, expanded: Fraction) -> Bands:
    """The guard band of NCSLI RP-10. T·(1.25 − 1/TUR) is T less a band of U − T/4."""
    return _alike(max(expanded - half_width / 4, Fraction(0)))


def _plain_bands(method: Method, case: Case) -> Bands:
    match method.name:
        case "simple":
            return _NONE
        case "multiple":
            return _alike(method.factor * case.expanded)
        case "limits":
            return _stated_bands(method, case)
        case "refuse":
            return _nothing_accepted(case, "The rule accepts nothing at this TUR.")._replace(refused=True)
    if case.tur is None:
        return fallback_bands(case, "a TUR")
    if method.name == "dobbert":
        return _dobbert(case.tur, case.expanded)
    half_width = case.tur * case.expanded
    if method.name == "fraction":
        return _alike(method.fraction * half_width)
    return (_root_sum_square if method.name == "rss" else _rp10)(half_width, case.expanded)


def _stated_bands(method: Method, case: Case) -> Bands:
    """The guard bands that a rule states. A side that it leaves out stays at the tolerance limit."""
    lower = upper = Fraction(0)
    if method.lower is not None and case.lower is not None:
        lower = method.lower - case.lower
    if method.upper is not None and case.upper is not None:
        upper = case.upper - method.upper
    if (method.lower is not None and case.lower is None) or (method.upper is not None and case.upper is None):
        raise InputError(
            "The rule states an acceptance limit on a side with no tolerance limit.", field="rule"
        )
    if case.half_width is not None and max(lower, upper) > 2 * case.half_width:
        raise InputError("The rule's acceptance limits lie wholly outside the tolerance.", field="rule")
    return Bands(lower, upper)


def _searched_bands(method: Method, measurements: Measurements, bias: Floats) -> tuple[Floats, Floats]:
    if method.name in ("target_pfa", "target_conditional_pfa"):
        conditional = method.name == "target_conditional_pfa"
        band = target_band(
            measurements,
            method.target,
            bias=bias,
            conditional=conditional,
            allow_widening=method.allow_widening,
        )
        return band, band
    if method.name == "min_cost":
        lower, upper = posterior_risk_bands(measurements, 1 / (1 + method.cost_ratio))
    elif method.name == "specific_risk":
        half_width = (measurements.upper - measurements.lower) / (2 * measurements.u)
        lower = upper = measurements.u * specific_risk_band(half_width, method.target, measurements.error)
    else:
        lower = upper = measurements.u * measurements.error.exceeded(method.probability)
    return lower + bias, upper - bias


def _exact_bands(method: Method, case: Case, lower: float, upper: float) -> Bands:
    if math.isfinite(lower) and math.isfinite(upper):
        return Bands(exact(lower, _BAND_DIGITS), exact(upper, _BAND_DIGITS))
    if method.name in ("specific_risk", "min_cost"):
        return _nothing_accepted(case)
    unmet = f"The target of {percent_text(method.target)} is out of reach"
    if lower < 0:
        note = f"{unmet}: false accepts stay below it even if every item is accepted."
        return _NONE._replace(note=note, out_of_reach=True)
    note = f"{unmet}: even the narrowest acceptance zone has a higher risk."
    return _nothing_accepted(case, note)._replace(out_of_reach=True)
