"""Tells, before measuring, how many readings a test point needs for a required uncertainty."""

import math
from bisect import bisect_left
from dataclasses import replace

from metrology.coverage import coverage_factor, effective_degrees_of_freedom
from metrology.points import Contribution, Point
from metrology.uncertainty.results import Plan

MAX_READINGS = 1000
_ROUNDING_ALLOWANCE = 1 + 1e-12


def plan_readings(point: Point, *, required: float, intrinsic: float = 0.0) -> Plan:
    """Find how many readings bring a point to the required uncertainty.

    The point has one reading. A mean of n counts s/√n with n − 1 degrees of freedom, as a check does.
    """
    expected, allowed = _expanded(point, 1), required * _ROUNDING_ALLOWANCE
    if required <= intrinsic:
        message = "The measurand is not defined that closely: its intrinsic uncertainty is no smaller."
        return Plan(required, expected, False, False, message, limiting_term="intrinsic")
    if expected <= allowed:
        return Plan(required, expected, True, True, "One reading meets the requirement.", readings_needed=1)
    counts = range(2, MAX_READINGS + 1)
    position = bisect_left(counts, True, key=lambda count: _expanded(point, count) <= allowed)
    if position < len(counts):
        message = f"The requirement takes a mean of {counts[position]:,} readings."
        return Plan(required, expected, False, True, message, readings_needed=counts[position])
    name = max(_lines(point, MAX_READINGS), key=lambda line: line.u, default=Contribution("", 0)).name
    if (point.capability or 0) > allowed:
        name = "the lab's capability (CMC)"
    message = f"More readings cannot meet the requirement. The largest term that remains is {name}."
    return Plan(required, expected, False, False, message, limiting_term=name)


def _lines(point: Point, count: int) -> list[Contribution]:
    return [
        replace(line, u=line.u / math.sqrt(count), dof=count - 1)
        if count > 1 and line.name.lower() == "repeatability"
        else line
        for line in point.contributions()
    ]


def _expanded(point: Point, count: int) -> float:
    if point.stated:
        expanded = float(point.stated.at_95()[0])
    else:
        lines = [(line.u, line.dof) for line in _lines(point, count)]
        expanded = math.hypot(*(u for u, _ in lines)) * coverage_factor(effective_degrees_of_freedom(lines))
    return max(expanded, float(point.capability or 0))
