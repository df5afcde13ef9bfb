"""Acceptance limits, risks and verdicts of many cases in one pass.

Probabilities are computed in floating point, for all cases together. Verdicts never are: they compare the
exact reading with exact limits.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from metrology.risk.cases import Bands, Case
from metrology.risk.error_shapes import NORMAL, ErrorShape
from metrology.risk.exact import as_float, within
from metrology.risk.guard_bands import fallback_bands, guard_bands
from metrology.risk.measurements import Measurements
from metrology.risk.methods import Method
from metrology.risk.normal import Floats


class Zone(NamedTuple):
    """The acceptance zone.

    The readings that pass, ends included. An open side, and both sides of an empty zone, are None.
    """

    lower: Fraction | None
    upper: Fraction | None
    empty: bool
    bands: Bands

    @property
    def guard_band(self) -> Fraction | None:
        """The larger band of the sides that have a limit."""
        if self.bands.empty:
            return None
        if self.bands.lower is self.bands.upper or self.upper is None:
            return self.bands.lower
        return self.bands.upper if self.lower is None else max(self.bands.lower, self.bands.upper)

    @property
    def note(self) -> str:
        if self.empty and not self.bands.note:
            return "The uncertainty is too large for this rule to accept any reading."
        return self.bands.note

    @property
    def narrowed(self) -> bool:
        """Whether the zone lies inside the tolerance and is smaller than it."""
        lower = 0 if self.lower is None else self.bands.lower.numerator
        upper = 0 if self.upper is None else self.bands.upper.numerator
        return self.empty or (lower >= 0 and upper >= 0 and lower + upper > 0)


class Risks(NamedTuple):
    """The risks of one decision.

    None stands where a reading or a population is lacking, or where nothing is ever accepted.
    """

    itp: float | None
    pfa: float | None
    pfr: float | None
    conditional_pfa: float | None
    conformance_probability: float | None
    specific_risk: float | None
    posterior_conformance_probability: float | None


def assess(
    cases: Sequence[Case], methods: Sequence[Method | None], error: ErrorShape = NORMAL
) -> list[tuple[Zone, Risks]]:
    """Apply to each case its method. None stands for a rule that would need a TUR to choose one."""
    with np.errstate(all="ignore"):
        measurements = _as_arrays(cases, error)
        zones = list(map(_zone, cases, _bands(cases, methods, measurements)))
        return list(zip(zones, _risks(cases, zones, measurements), strict=True))


def verdict_of(reading: Fraction, case: Case, zone: Zone, statement: str) -> str:
    """The verdict on a reading. A value on a limit belongs to the better side."""
    if not zone.empty and within(reading, zone.lower, zone.upper):
        return "pass"
    if statement == "binary" or zone.bands.refused:
        return "fail"
    if within(reading, case.lower, case.upper):
        return "conditional_pass"
    lowest = None if case.lower is None else case.lower - max(zone.bands.lower, Fraction(0))
    highest = None if case.upper is None else case.upper + max(zone.bands.upper, Fraction(0))
    return "conditional_fail" if within(reading, lowest, highest) else "fail"


def _as_arrays(cases: Sequence[Case], error: ErrorShape) -> Measurements:
    reach = np.array([case.reach for case in cases])
    return Measurements.of(
        lower=np.where([case.lower is None for case in cases], -np.inf, -reach),
        upper=np.where([case.upper is None for case in cases], np.inf, reach),
        u=np.array([case.u for case in cases]),
        priors=[case.prior for case in cases],
        error=error,
    )


def _bands(
    cases: Sequence[Case], methods: Sequence[Method | None], measurements: Measurements
) -> list[Bands]:
    sharing = defaultdict(list)
    for index, method in enumerate(methods):
        sharing[id(method)].append(index)
    bands: dict[int, Bands] = {}
    for indexes in sharing.values():
        method, group = methods[indexes[0]], [cases[index] for index in indexes]
        if method is None:
            found = [fallback_bands(case, "a TUR") for case in group]
        else:
            found = guard_bands(method, group, measurements.take(np.array(indexes)))
        bands.update(zip(indexes, found, strict=True))
    return [bands[index] for index in range(len(cases))]


def _zone(case: Case, bands: Bands) -> Zone:
    lower, upper = case.lower, case.upper
    if bands.lower or bands.upper:
        lower = None if lower is None else lower + bands.lower
        upper = None if upper is None else upper - bands.upper
    if bands.empty or (lower is not None and not within(lower, None, upper)):
        return Zone(None, None, True, bands)
    return Zone(lower, upper, False, bands)


def _risks(cases: Sequence[Case], zones: Sequence[Zone], measurements: Measurements) -> list[Risks]:
    itp = measurements.in_tolerance_probability()
    accept_lower, accept_upper = _unbiased_zones(cases, zones, measurements)
    pfa, pfr, accepted = measurements.global_risks(accept_lower, accept_upper)
    closed = accept_lower >= accept_upper
    pfa, pfr = np.where(closed, 0.0, pfa), np.where(closed, itp, np.minimum(pfr, itp))
    pfa[np.isnan(itp)] = np.nan
    conditional = np.where(closed | (accepted == 0), np.nan, pfa / accepted)

    readings = np.array([case.unbiased_reading for case in cases])
    conforming, other = measurements.conformance(readings)
    posterior = np.full(len(cases), np.nan)
    read = ~np.isnan(readings)
    posterior[read] = measurements.take(read).posterior_conformance(readings[read])[0]

    table = np.clip(np.column_stack([itp, pfa, pfr, conditional, conforming, other, posterior]), 0.0, 1.0)
    cells = table.astype(object)
    cells[np.isnan(table)] = None
    return [Risks(*row) for row in cells.tolist()]


def _unbiased_zones(
    cases: Sequence[Case], zones: Sequence[Zone], measurements: Measurements
) -> tuple[Floats, Floats]:
    """Each zone counted from its case's origin, less the bias. An empty one closes to a point."""
    bias = np.array([case.bias for case in cases])
    lower = measurements.lower + np.array([as_float(zone.bands.lower) for zone in zones]) - bias
    upper = measurements.upper - np.array([as_float(zone.bands.upper) for zone in zones]) - bias
    closed = np.array([zone.empty for zone in zones], dtype=bool) | (lower > upper)
    return np.where(closed, 0.0, lower), np.where(closed, 0.0, upper)
