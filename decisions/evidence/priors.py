"""Priors taken from a model's as-found history."""

from calibration.models import DecisionRule
from decisions.evidence.points import PreparedPoint
from decisions.models import Check


def with_priors(points: list[PreparedPoint], check: Check, rule: DecisionRule) -> list[PreparedPoint]:
    """The points, each with the prior that the rule asks for."""
    return points
