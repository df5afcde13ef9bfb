"""The law of propagation of uncertainty (JCGM 100, section 5), and the worst case beside it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from metrology.coverage import coverage_factor, effective_degrees_of_freedom
from metrology.errors import InputError
from metrology.uncertainty.correlations import Cluster
from metrology.uncertainty.evaluation import step_values
from metrology.uncertainty.inputs import Estimate
from metrology.uncertainty.model import Measurand, Model
from metrology.uncertainty.results import Interval, Line, Output

MAX_UNCERTAINTY = 1e150
# First order is doubted once second-order terms raise u by this fraction.
TOLERATED_CURVATURE = 0.05


def first_order(model: Model, measurand: Measurand, *, coverage: float, k: float | None = None) -> Output:
    sensitivities = model.sensitivities(measurand)
    terms = [_term(*pair) for pair in zip(model.estimates, sensitivities, strict=True)]
    u, dof = combine(model.clusters, terms, [estimate.dof for estimate in model.estimates])
    lines = tuple(
        Line(estimate, slope if math.isfinite(slope) else None, abs(term), (term / u) ** 2 if u else 0.0)
        for estimate, slope, term in zip(model.estimates, sensitivities, terms, strict=True)
    )
    correlated = u > 0 and len(model.clusters) < len(terms)
    value, factor = model.value(measurand), k or coverage_factor(dof, coverage)
    return Output(
        name=measurand.name,
        unit=measurand.unit,
        value=value,
        u=u,
        dof=dof,
        k=factor,
        expanded=factor * u,
        coverage=None if k else coverage,
        interval=Interval.around(value, factor * u),
        lines=lines,
        correlation_share=1 - sum(line.share for line in lines) if correlated else 0.0,
    )


def combine(
    clusters: Sequence[Cluster], terms: Sequence[float], dofs: Sequence[float]
) -> tuple[float, float]:
    """The combined uncertainty of signed terms c·u, and its effective degrees of freedom.

    Welch–Satterthwaite needs independent terms, so a cluster is one term, with its fewest degrees.
    """
    parts = []
    for cluster in clusters:
        active = [index for index in cluster.members if terms[index]]
        if len(active) == 1:
            parts.append((abs(terms[active[0]]), dofs[active[0]]))
        elif active:
            variance = max(cluster.covariance(terms, terms), 0.0)
            parts.append((math.sqrt(variance), min(dofs[index] for index in active)))
    return math.hypot(*(u for u, _ in parts)), effective_degrees_of_freedom(parts)


def signed_terms(output: Output) -> list[float]:
    return [(line.sensitivity or 0.0) * line.estimate.u for line in output.lines]


def output_correlation(model: Model, first: Output, second: Output) -> float:
    if first is second or not (first.u and second.u):
        return float(first is second)
    left, right = ([term / output.u for term in signed_terms(output)] for output in (first, second))
    return max(-1.0, min(1.0, sum(cluster.covariance(left, right) for cluster in model.clusters)))


def with_curvature(model: Model, outputs: Sequence[Output]) -> list[Output]:
    """Add u to second order (JCGM 100, note to 5.1.2), and mark first order invalid where that differs.

    Second derivatives come from the exact first ones, with each input in turn moved by its u. It moves
    toward zero, where roots, logarithms and quotients bend most.
    """
    bends: list[list[float]] = [[] for _ in outputs]
    try:
        for values in _with_each_input_moved(model):
            for measurand, output, terms in zip(model.measurands, outputs, bends, strict=True):
                terms += _bends(output, model.sensitivities(measurand, values))
    except InputError:
        return [replace(output, first_order_valid=False) for output in outputs]
    return [
        _judged(output, math.hypot(output.u, *terms)) for output, terms in zip(outputs, bends, strict=True)
    ]


def worst_case(output: Output) -> Output:
    """The worst-case error: every input at its limit, each in the direction that hurts."""
    widths = [abs(line.sensitivity or 0.0) * _limit(line) for line in output.lines]
    total = sum(widths)
    lines = tuple(
        replace(line, contribution=width, share=width / total if total else 0.0)
        for line, width in zip(output.lines, widths, strict=True)
    )
    interval = Interval.around(output.value, total)
    return replace(
        output, k=None, expanded=total, coverage=None, interval=interval, lines=lines, correlation_share=0.0
    )


def _term(estimate: Estimate, sensitivity: float) -> float:
    if not estimate.u:
        return 0.0
    if math.isnan(sensitivity):
        raise InputError(
            f"The equation has no derivative by {estimate.name} at its value. Use the monte_carlo method.",
            code="undefined",
            field="equation",
        )
    if not abs(sensitivity * estimate.u) < MAX_UNCERTAINTY:
        raise InputError(f"The contribution of {estimate.name} is too large to work with.", code="undefined")
    return sensitivity * estimate.u


def _with_each_input_moved(model: Model) -> Iterator[list[float]]:
    leaves = {step: float(value) for step, value in model.leaves.items()}
    for estimate, size in zip(model.estimates, model.sizes, strict=True):
        step = model.equations.inputs.get(estimate.name)
        if estimate.u and step is not None:
            moved = leaves[step] - math.copysign(estimate.u * size, leaves[step])
            yield [float(value) for value in step_values(model.equations.steps, leaves | {step: moved})]


def _bends(output: Output, moved: Sequence[float]) -> list[float]:
    """One row of ∂²f/∂xᵢ∂xⱼ · uᵢ·uⱼ/√2, whose squares add to u²."""
    return [
        (slope - (line.sensitivity or 0.0)) * line.estimate.u / math.sqrt(2)
        for line, slope in zip(output.lines, moved, strict=True)
        if line.estimate.u and slope != line.sensitivity
    ]


def _judged(output: Output, second_order_u: float) -> Output:
    """Mark first order invalid where the second-order u is too much larger.

    This screen can show first order to be invalid. Only a simulation shows it to be valid.
    """
    if not math.isfinite(second_order_u):
        return replace(output, first_order_valid=False)
    doubtful = second_order_u > output.u * (1 + TOLERATED_CURVATURE)
    return replace(output, second_order_u=second_order_u, first_order_valid=False if doubtful else None)


def _limit(line: Line) -> float:
    if line.estimate.limit is None and line.contribution:
        raise InputError(
            f"A worst case needs limits, and {line.name} has none. Give it a half_width.",
            field=f"inputs.{line.name}",
        )
    return line.estimate.limit or 0.0
