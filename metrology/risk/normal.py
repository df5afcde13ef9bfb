"""Global risks for a normal population measured with a normal error, for many points at once.

The integral runs over the reading. Given a reading, the chance that the item lies beyond a limit is a
smoothed step. Each risk is therefore the mass under a sharp step, which has a closed form, corrected by
the thin tails on both sides of it. Only those tails are integrated, each over the window that holds it.
Nothing is a difference of numbers near one, so tiny risks keep their digits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

Floats = NDArray[np.float64]

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(28)
_NODES = (_ROOTS + 1) / 2
_DENSITY_WEIGHTS = _WEIGHTS / (2 * np.sqrt(2 * np.pi))
_WINDOW = 48.0  # A window ends where the integrand has fallen to exp(-48 / 2) of its peak.
_NEGLIGIBLE = 180.0  # A piece whose peak is under exp(-180 / 2), about 1e-39, is left out.
_FAR = 1e150  # Stands for an open side: it can be squared, and subtracted from itself.
_BLOCK = 1024  # Points at a time: small enough for the processor's cache.


class GlobalRisks(NamedTuple):
    """Probabilities over the whole population."""

    pfa: Floats
    pfr: Floats
    accepted: Floats


def normal_mass(low: Floats, high: Floats) -> Floats:
    """The standard normal probability between two scores, taken from the nearer tail; 0 if crossed."""
    upper_tail = low > -high
    mass = ndtr(np.where(upper_tail, -low, high)) - ndtr(np.where(upper_tail, -high, low))
    return np.asarray(np.maximum(mass, 0.0))


def normal_risks(
    *, lower: Floats, upper: Floats, accept_lower: Floats, accept_upper: Floats, sd: Floats, u: Floats
) -> GlobalRisks:
    """Risks for a population with mean zero and an unbiased error. An open side is infinite.

    Limits at two standard deviations, measured four times better (Deaver 1993):

    >>> two, one = np.array([2.0]), np.array([1.0])
    >>> risks = normal_risks(lower=-two, upper=two, accept_lower=-two, accept_upper=two, sd=one, u=one / 4)
    >>> risks.pfa.round(4), risks.pfr.round(4)
    (array([0.008]), array([0.0149]))
    """
    spread = np.hypot(sd, u)
    stretch = spread / sd / sd
    scores = np.array([lower * stretch, accept_lower / spread, accept_upper / spread, upper * stretch])
    scores = np.minimum(np.maximum(scores, -_FAR), _FAR)
    blur = u / sd
    risks = np.empty((3, len(blur)))
    for start in range(0, len(blur), _BLOCK):
        block = slice(start, start + _BLOCK)
        risks[:, block] = _standard_risks(scores[:, block], blur[block])
    return GlobalRisks(*risks)


def _standard_risks(scores: Floats, blur: Floats) -> Floats:
    """The global risks, from standard scores.

    Scores are of the reading. The outer two are the readings that put the item's mean on a limit.
    """
    low_step, first, last, high_step = scores
    mirrored = -scores[::-1]
    tails = _tail_corrections(high_step, first, last, blur)
    if (mirrored == scores).all():
        tails *= 2
    else:
        tails += _tail_corrections(mirrored[3], mirrored[1], mirrored[2], blur)
    starts = np.array([first, np.maximum(first, high_step), low_step, np.maximum(last, low_step), first])
    ends = np.array([np.minimum(last, low_step), last, np.minimum(first, high_step), high_step, last])
    sharp = normal_mass(starts, ends)
    pfa = sharp[0] + sharp[1] + tails[1]
    pfr = sharp[2] + sharp[3] - tails[0] - tails[2]
    return np.array([pfa, pfr, sharp[4]]).clip(min=0.0)


def _tail_corrections(step: Floats, first: Floats, last: Floats, blur: Floats) -> Floats:
    """What blurring an upper step adds to the chance of lying beyond it.

    The three rows are for readings below, inside and above the acceptance zone.
    """
    far = np.full_like(step, _FAR)
    edges = np.array([-far, first, last, far]) - step
    below, above = np.maximum(-edges, 0.0), np.maximum(edges, 0.0)
    starts = np.concatenate([below[1:], above[:-1]])
    ends = np.concatenate([below[:-1], above[1:]])
    pieces = _tail_integrals(starts, ends, np.array([-step, -step, -step, step, step, step]), blur)
    return np.asarray(pieces[:3] - pieces[3:])


def _tail_integrals(starts: Floats, ends: Floats, step: Floats, blur: Floats) -> Floats:
    """Integrate φ(step + d)·Φ(−d / blur) over distances d ≥ 0 from the step.

    The integrand is a bell times a slowly varying factor, so the bell says where to put the nodes.
    """
    shrink = 1 / np.hypot(1.0, blur)
    width = blur * shrink
    peak = -step * width**2
    nearest = (np.minimum(np.maximum(peak, starts), ends) - peak) / width
    with np.errstate(over="ignore"):
        depth = nearest**2
    live = np.nonzero((ends > starts) & (depth + (step * shrink) ** 2 < _NEGLIGIBLE))
    points = live[1]
    reach = np.sqrt(depth[live] + _WINDOW) * width[points]
    centre = peak[live]
    start = np.maximum(starts[live], centre - reach)
    length = np.minimum(ends[live], centre + reach) - start
    distance = start[:, None] + length[:, None] * _NODES
    density = np.exp(-0.5 * (distance + step[live][:, None]) ** 2)
    density *= ndtr(distance / -blur[points, None])
    integrals = np.zeros(starts.shape)
    integrals[live] = np.einsum("ij,j->i", density, _DENSITY_WEIGHTS) * length
    return integrals
