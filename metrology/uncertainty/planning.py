"""Tells, before measuring, whether a required uncertainty can be met."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from metrology.coverage import coverage_factor
from metrology.uncertainty.model import Model
from metrology.uncertainty.propagation import combine, signed_terms
from metrology.uncertainty.results import Output, Plan

MAX_PLANNED_READINGS = 1_000_000
_ROUNDING_ALLOWANCE = 1 + 1e-12


@dataclass(frozen=True)
class Requirement:
    """The uncertainty that a measurement must reach.

    Expanded uncertainties in the result's unit. `intrinsic` is what the measurand's definition leaves.
    """

    required: float
    intrinsic: float = 0.0


def plan(model: Model, output: Output, requirement: Requirement) -> Plan:
    """Find the least number of readings, the same for every Type A input, that meets the requirement."""
    required, expected = requirement.required, output.expanded
    if required <= requirement.intrinsic:
        message = "The measurand is not defined that closely: its intrinsic uncertainty is no smaller."
        return Plan(required, expected, False, False, message, limiting_term="intrinsic")
    allowed = required * _ROUNDING_ALLOWANCE
    met = expected <= allowed
    averaged = [line.estimate for line in output.lines if line.estimate.count and line.contribution]
    if met and not averaged:
        return Plan(required, expected, True, True, "The requirement is met.")
    counts = range(2 if any(estimate.series for estimate in averaged) else 1, MAX_PLANNED_READINGS + 1)
    position = bisect_left(counts, True, key=lambda count: _expanded_with(model, output, count) <= allowed)
    if position < len(counts):
        verdict = "The requirement is met" if met else "The requirement is not met yet"
        message = f"{verdict}: it takes a mean of {counts[position]:,}."
        return Plan(required, expected, met, True, message, readings_needed=counts[position])
    terms = _terms_with(output, MAX_PLANNED_READINGS)
    name = output.lines[max(range(len(terms)), key=lambda index: abs(terms[index]))].name
    message = f"More readings cannot meet the requirement. The largest term that remains is {name}."
    return Plan(required, expected, met, met, message, limiting_term=name)


def _terms_with(output: Output, count: int) -> list[float]:
    return [
        term * math.sqrt(line.estimate.count / count) if line.estimate.count else term
        for line, term in zip(output.lines, signed_terms(output), strict=True)
    ]


def _expanded_with(model: Model, output: Output, count: int) -> float:
    dofs = [max(count - 1, 1) if estimate.series else estimate.dof for estimate in model.estimates]
    u, dof = combine(model.clusters, _terms_with(output, count), dofs)
    return u * (coverage_factor(dof, output.coverage) if output.coverage else output.k or 0.0)
