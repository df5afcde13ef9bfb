"""Propagation of distributions by simulation (JCGM 101)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from metrology.errors import InputError
from metrology.uncertainty.correlations import Cluster
from metrology.uncertainty.distributions import Floats
from metrology.uncertainty.evaluation import step_arrays
from metrology.uncertainty.inputs import Estimate
from metrology.uncertainty.model import Measurand, Model
from metrology.uncertainty.propagation import MAX_UNCERTAINTY, first_order
from metrology.uncertainty.results import Interval, Output

DEFAULT_TRIALS = 1_000_000
MIN_TRIALS = 1000
MAX_TRIALS = 10_000_000
MAX_RESULTS = 20_000_000
MAX_OPERATIONS = 500_000_000
MIN_BEYOND_INTERVAL = 10

# Every intermediate array of a batch stays in the processor's cache. Changing this changes seeded results.
_BATCH = 16_384


def simulate(model: Model, *, coverage: float, trials: int, seed: int) -> tuple[list[Output], Floats]:
    """Propagate by Monte Carlo, and give each output and the matrix of their correlations."""
    _check_size(model, coverage, trials)
    results = _trials(model, trials, np.random.Generator(np.random.SFC64(seed)))
    correlation = _correlation(results)
    outputs = [
        _summarised(model, measurand, row, coverage)
        for measurand, row in zip(model.measurands, results, strict=True)
    ]
    return outputs, correlation


def _check_size(model: Model, coverage: float, trials: int) -> None:
    work = len(model.equations.steps) + len(model.estimates)
    most = min(MAX_OPERATIONS // work, MAX_RESULTS // len(model.measurands))
    if trials > most:
        raise InputError(
            f"A model of this size allows at most {most:,} trials.", code="too_large", field="trials"
        )
    if trials * min(coverage, 1 - coverage) < MIN_BEYOND_INTERVAL:
        raise InputError(f"{trials:,} trials are too few for a coverage of {coverage:g}.", field="trials")


def _trials(model: Model, trials: int, generator: np.random.Generator) -> Floats:
    centres = {step: np.float64(float(value)) for step, value in model.leaves.items()}
    mixings = [_mixing(cluster) for cluster in model.clusters]
    results = np.empty((len(model.measurands), trials))
    with np.errstate(all="ignore"):
        for start in range(0, trials, _BATCH):
            count = min(_BATCH, trials - start)
            drawn = {
                step: np.add(errors, centres[step], out=errors)
                for step, errors in _errors(model, mixings, count, generator)
            }
            values = step_arrays(model.equations.steps, centres | drawn)
            for row, measurand in zip(results, model.measurands, strict=True):
                row[start : start + count] = values[measurand.step]
    if not -MAX_UNCERTAINTY < results.min() <= results.max() < MAX_UNCERTAINTY:
        failed = np.count_nonzero(~(np.abs(results) < MAX_UNCERTAINTY).all(axis=0))
        raise InputError(
            f"The equation is undefined or overflows in {failed:,} of {trials:,} trials: "
            "an input's distribution reaches values that the equation cannot take.",
            code="undefined",
            field="equation",
        )
    return results


def _mixing(cluster: Cluster) -> Floats:
    """A square root of the correlation matrix. Unlike Cholesky's, it exists for full correlation."""
    eigenvalues, vectors = np.linalg.eigh(cluster.matrix)
    root: Floats = (vectors * np.sqrt(np.maximum(eigenvalues, 0))) @ vectors.T
    return root


def _errors(
    model: Model, mixings: Sequence[Floats], count: int, generator: np.random.Generator
) -> Iterator[tuple[int, Floats]]:
    for cluster, mixing in zip(model.clusters, mixings, strict=True):
        members = [model.estimates[index] for index in cluster.members]
        if not any(member.u for member in members):
            continue
        draws = _drawn_together(members, mixing, count, generator)
        for index, member, draw in zip(cluster.members, members, draws, strict=True):
            if member.name in model.equations.inputs:
                draw *= member.u * model.sizes[index] * (member.shape.divisor if member.shape.bounded else 1)
                yield model.equations.inputs[member.name], draw


def _drawn_together(
    members: Sequence[Estimate], mixing: Floats, count: int, generator: np.random.Generator
) -> list[Floats]:
    """Draw unscaled errors. Bounded shapes are joined by a Gaussian copula."""
    if len(members) == 1 and members[0].shape.bounded:
        return [members[0].shape.quantiles(generator.random(count))]
    normals = generator.standard_normal((len(members), count))
    if len(members) > 1:
        normals = mixing @ normals
    # Sharing the spread makes series read together a multivariate t (JCGM 102, 5.3.2).
    dofs = sorted({member.dof for member in members if member.shape.name == "student"})
    spreads = {dof: np.sqrt(dof / generator.chisquare(dof, count)) for dof in dofs}
    draws = []
    for member, normal in zip(members, normals, strict=True):
        if member.shape.bounded:
            draws.append(member.shape.quantiles(special.ndtr(normal)))
        else:
            draws.append(normal * spreads[member.dof] if member.shape.name == "student" else normal)
    return draws


def _correlation(results: Floats) -> Floats:
    matrix = np.eye(len(results))
    if len(results) == 1:
        return matrix
    varying = np.flatnonzero(np.ptp(results, axis=1))
    if len(varying) > 1:
        scaled = results[varying] - results[varying, :1]
        scaled /= np.ptp(scaled, axis=1, keepdims=True)
        matrix[np.ix_(varying, varying)] = np.corrcoef(scaled)
    return matrix


def _summarised(model: Model, measurand: Measurand, results: Floats, coverage: float) -> Output:
    """Summarise one output's trials, which are rescaled in place."""
    if measurand.shift or measurand.size != 1:
        results -= float(measurand.shift)
        results /= float(measurand.size)
    constant = results.min() == results.max()
    mean, u = (float(results[0]), 0.0) if constant else (float(results.mean()), float(results.std(ddof=1)))
    symmetric, shortest = _intervals(results, coverage)
    expanded = float(symmetric.high - symmetric.low) / 2
    linear = _first_order_if_any(model, measurand, coverage)
    simulated = Output(
        name=measurand.name,
        unit=measurand.unit,
        value=mean,
        u=u,
        dof=math.inf,
        k=expanded / u if u else None,
        expanded=expanded,
        coverage=coverage,
        interval=symmetric,
        lines=linear.lines if linear else (),
        correlation_share=linear.correlation_share if linear else 0.0,
        shortest=shortest,
        first_order=linear,
    )
    return replace(simulated, first_order_valid=linear is not None and _agrees(linear, simulated))


def _intervals(results: Floats, coverage: float) -> tuple[Interval, Interval]:
    """The probabilistically symmetric and the shortest coverage interval (JCGM 101, 7.7)."""
    outside = len(results) - int(coverage * len(results) + 0.5)
    lows, highs = _lowest(results, outside), -_lowest(-results, outside)[::-1]
    middle, narrowest = (outside + 1) // 2 - 1, int(np.argmin(highs - lows))
    return (
        Interval(float(lows[middle]), float(highs[middle])),
        Interval(float(lows[narrowest]), float(highs[narrowest])),
    )


def _lowest(results: Floats, count: int) -> Floats:
    """The least `count` results in order. Sorting only a tail, cut off by a sample, halves the whole run."""
    sample = np.sort(results[:_BATCH])
    expected = len(sample) * count / len(results)
    cut = sample[min(int(expected + 5 * math.sqrt(expected) + 5), len(sample) - 1)]
    tail = results[results <= cut]
    return np.sort(tail if len(tail) >= count else results)[:count]


def _first_order_if_any(model: Model, measurand: Measurand, coverage: float) -> Output | None:
    try:
        return first_order(model, measurand, coverage=coverage)
    except InputError:
        return None


def _agrees(linear: Output, simulated: Output) -> bool:
    """Whether the simulation validates the first-order coverage interval.

    Both ends lie within half a unit of the second digit of u (JCGM 101, 8.2).
    """
    if not linear.u:
        return not simulated.u
    exponent = int(f"{linear.u:.1e}".partition("e")[2])
    tolerance = 0.5 * 10.0 ** (exponent - 1)
    ours, theirs = linear.interval, simulated.interval
    return max(abs(float(ours.low - theirs.low)), abs(float(ours.high - theirs.high))) <= tolerance
