"""Guard bands that are defined by a risk, and so have to be searched for.

A band moves a limit inward, and a negative one outward. An infinite band leaves no acceptance zone.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from metrology.risk.error_shapes import NORMAL, ErrorShape
from metrology.risk.measurements import Measurements
from metrology.risk.normal import Floats
from metrology.risk.quadrature import Population

Indexes = NDArray[np.intp]
Excess = Callable[[Floats, Indexes], Floats]
"""By how much some points, at these positions, miss their target. The root is wanted."""

_TINY = 1e-300
_MAX_DOUBLINGS = 80
_SLIVER = 1e-7  # The narrowest zone that is tried, as a fraction of the tolerance.
_SCAN = np.array([0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0])
_FAR_SCAN = np.concatenate([_SCAN, 8.0 ** np.arange(2, 8)])


def target_band(
    measurements: Measurements,
    target: float,
    *,
    bias: Floats | float = 0.0,
    conditional: bool = False,
    allow_widening: bool = False,
) -> Floats:
    """The band, alike on both sides, that brings false accepts to the target.

    It is infinite where no zone is narrow enough, and minus infinity where none is wide enough.
    """
    u = measurements.u
    lower, upper = measurements.lower - bias, measurements.upper - bias

    def excess(band: Floats, points: Indexes) -> Floats:
        width = band * u[points]
        risks = measurements.take(points).global_risks(lower[points] + width, upper[points] - width)
        risk = risks.pfa / np.maximum(risks.accepted, _TINY) if conditional else risks.pfa
        if conditional:
            risk[risks.accepted == 0] = 1.0  # Accepting nothing does not meet a target for the accepted.
        return np.log(np.maximum(risk, _TINY) / target)

    band = np.zeros(len(u))
    at_limits = excess(band, np.arange(len(u)))
    narrow = np.flatnonzero(at_limits > 0)
    half_width = (upper - lower) / (2 * u)
    band[narrow] = _first_root(excess, narrow, 1.0, half_width[narrow] * (1 - _SLIVER * conditional))
    if allow_widening:
        widen = np.flatnonzero(at_limits < 0)
        band[widen] = _first_root(excess, widen, -1.0, np.full(len(widen), np.inf))
    return band * u


def specific_risk_band(half_width: Floats, target: float, error: ErrorShape) -> Floats:
    """The band at which one reading's risk, both tails counted, is the target. All in units of u."""

    def excess(band: Floats, points: Indexes) -> Floats:
        return error.outside(-band, 2 * half_width[points] - band) / target - 1

    band = np.full(len(half_width), error.exceeded(target))
    empty = error.outside(-half_width, half_width) > target
    far_tail_counts = error.below(band - 2 * half_width) > 1e-14 * target
    points = np.flatnonzero(far_tail_counts & ~empty)
    band[points] = _root(excess, points, band[points] - 1, half_width[points])
    band[empty] = np.inf
    return band


def posterior_risk_bands(measurements: Measurements, target: float) -> tuple[Floats, Floats]:
    """The lower and upper bands that admit the readings whose posterior risk is at most the target."""
    lower, upper, mean = measurements.lower, measurements.upper, measurements.mean
    weight, spread = measurements.normal_posterior()
    inset = spread * specific_risk_band((upper - lower) / (2 * spread), target, NORMAL)
    # The posterior mean must keep `inset` from each limit, and it follows the reading only by `weight`.
    pull = (measurements.u / measurements.sd) ** 2
    lower_band = inset / weight + pull * np.where(np.isinf(lower), 0.0, lower - mean)
    upper_band = inset / weight + pull * np.where(np.isinf(upper), 0.0, mean - upper)
    for index, population in measurements.populations():
        lower_band[index], upper_band[index] = _scanned_bands(population, target)
    if parts := measurements.parts():
        mixed = parts.points
        lower_band[mixed], upper_band[mixed] = _mixture_bands(measurements.take(mixed), target)
    return lower_band, upper_band


def _mixture_bands(measurements: Measurements, target: float) -> tuple[Floats, Floats]:
    """The guard bands for a posterior risk, where the prior is a mixture.

    With a normal error the safe readings form one unbroken zone, however many peaks the prior has.
    """
    u, points = measurements.u, np.arange(len(measurements.u))
    lower, upper = measurements.lower / u, measurements.upper / u

    def excess(readings: Floats, which: Indexes) -> Floats:
        risks = measurements.take(which).posterior_conformance(readings * u[which])[1]
        return np.asarray(np.nan_to_num(risks, nan=1.0) - target)

    low, high = np.where(np.isinf(lower), upper, lower), np.where(np.isinf(upper), lower, upper)
    steps = np.concatenate([-_FAR_SCAN, _FAR_SCAN[1:]])
    scan = np.sort(np.hstack([anchor[:, None] + steps for anchor in (low, (low + high) / 2, high)]))
    safe = excess(scan.ravel(), points.repeat(scan.shape[1])).reshape(scan.shape) <= 0

    def edge(inward: Floats, first_safe: Indexes) -> Floats:
        edges, found = inward[:, 0].copy(), np.flatnonzero(first_safe)
        after = first_safe[found]
        edges[found] = _root(excess, found, inward[found, after - 1], inward[found, after])
        return edges

    bands = np.array(
        [edge(scan, safe.argmax(axis=1)) - lower, upper - edge(scan[:, ::-1], safe[:, ::-1].argmax(axis=1))]
    )
    bands[np.isinf(bands)] = 0.0
    bands[:, ~safe.any(axis=1)] = np.inf
    return bands[0] * u, bands[1] * u


def _scanned_bands(population: Population, target: float) -> tuple[float, float]:
    """Find the unbroken zone around the safest reading.

    With a heavy-tailed error a wild reading says little, and so looks safe again. It is not accepted.
    """
    u = population.u

    def excess(readings: Floats, _: Indexes | None = None) -> Floats:
        risks = np.array([population.posterior(reading * u)[1] for reading in readings])
        return np.asarray(np.nan_to_num(risks, nan=1.0) - target)

    limits = np.array([population.lower, population.upper]) / u
    typical = np.concatenate([part.value(np.arange(-3.0, 3.1)) for _, part in population.prior.parts]) / u
    anchors = np.concatenate([limits, [limits.mean()]])
    around = np.add.outer(anchors[np.isfinite(anchors)], np.concatenate([-_SCAN, _SCAN]))
    readings = np.unique(np.concatenate([around.ravel(), typical]))
    excesses = excess(readings)
    inside = (readings >= limits[0]) & (readings <= limits[1])
    candidates = np.flatnonzero(inside if (excesses[inside] <= 0).any() else excesses <= 0)
    if not len(candidates):
        return np.inf, np.inf
    safest = candidates[np.argmin(excesses[candidates])]

    def edge(outward: Floats, unsafe: NDArray[np.bool_]) -> float:
        if not unsafe.any():
            return float(outward[-1])
        first = int(np.argmax(unsafe))
        return float(_root(excess, np.arange(1), outward[first - 1 : first], outward[first : first + 1])[0])

    bands = (
        edge(readings[safest::-1], excesses[safest::-1] > 0) - limits[0],
        limits[1] - edge(readings[safest:], excesses[safest:] > 0),
    )
    lower_band, upper_band = (band * u if np.isfinite(band) else 0.0 for band in bands)
    return lower_band, upper_band


def _first_root(excess: Excess, points: Indexes, direction: float, furthest: Floats) -> Floats:
    """Walk from zero in doubling steps until the excess changes sign, and find the root there."""
    near, far = np.zeros(len(points)), np.zeros(len(points))
    found = np.zeros(len(points), dtype=bool)
    walking = np.arange(len(points))
    for doubling in range(_MAX_DOUBLINGS):
        if not len(walking):
            break
        near[walking] = far[walking]
        far[walking] = np.minimum(2.0**doubling, furthest[walking])
        found[walking] = direction * excess(direction * far[walking], points[walking]) <= 0
        walking = walking[~found[walking] & (far[walking] < furthest[walking])]
    roots = np.full(len(points), direction * np.inf)
    roots[found] = _root(excess, points[found], direction * near[found], direction * far[found])
    return roots


def _root(excess: Excess, points: Indexes, one_end: Floats, other_end: Floats) -> Floats:
    if not len(points):
        return np.empty(0)
    from scipy.optimize.elementwise import find_root  # Slow to import, and most rules never need it.

    def function(position: Floats, which: Any) -> Floats:
        return excess(position, np.asarray(which, dtype=np.intp))

    bracket = np.minimum(one_end, other_end), np.maximum(one_end, other_end)
    tolerances = {"xatol": 1e-13, "xrtol": 1e-14, "fatol": 0.0}
    return np.asarray(find_root(function, bracket, args=(points,), tolerances=tolerances).x)
