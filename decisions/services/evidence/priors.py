"""Priors taken from a model's as-found history."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from calibration.models import DecisionRule
from decisions.models import Check
from decisions.services.evidence.points import PreparedPoint
from decisions.services.learning.history import as_found_decisions
from decisions.services.learning.places import Place, Places, Reading, expected_error
from metrology.diagrams.rows import converted
from metrology.intervals.learned_priors import HISTORY_LIMIT, AsFound, learn_prior


def with_priors(points: list[PreparedPoint], check: Check, rule: DecisionRule) -> list[PreparedPoint]:
    """The points, each with the prior that the rule asks for. The decision keeps it with the point."""
    if rule.prior_source != DecisionRule.PriorSource.HISTORY:
        return points
    return with_learned_priors(points, check, itp=rule.itp)


def with_learned_priors(points: list[PreparedPoint], check: Check, *, itp: float) -> list[PreparedPoint]:
    """A point without history keeps the assumed in-tolerance probability."""
    places = Places(check.instrument.model)
    wanted = places.identify([point.to_mapping() for point in points])
    history = _earlier_readings(check, places, set(wanted))
    return [
        _with_prior(point, history[place], itp) if place in history else point
        for point, place in zip(points, wanted, strict=True)
    ]


def _earlier_readings(check: Check, places: Places, wanted: set[Place]) -> dict[Place, list[Reading]]:
    """Newest first. The check that this one corrects is no evidence either."""
    earlier = as_found_decisions().filter(
        instrument__model=check.instrument.model_id, performed_at__lt=check.performed_at
    )
    if check.supersedes_id:
        earlier = earlier.exclude(calibration_check=check.supersedes_id)
    rows = earlier.order_by("-performed_at", "-pk").values_list("inputs", "results")[:HISTORY_LIMIT]
    history = defaultdict(list)
    for inputs, results in rows.iterator(chunk_size=50):
        for reading in places.read(inputs, results):
            if reading.place in wanted:
                history[reading.place].append(reading)
    return history


def _with_prior(prepared: PreparedPoint, readings: list[Reading], itp: float) -> PreparedPoint:
    """Each unit's error counts from its own assigned value, since that is what its limits were centred on."""
    point, expected = prepared.point, expected_error(prepared.to_mapping())
    if point.prior is not None:
        return prepared
    unit = readings[0].place.unit
    scale = converted(Fraction(1), unit, prepared.device.unit, difference=True)
    errors = [
        AsFound(float((one.error - one.expected) * scale + expected), one.u * float(scale))
        for one in reversed(readings)
    ]
    prior = learn_prior(errors, nominal=point.nominal, lower=point.lower, upper=point.upper, itp=itp)
    return replace(prepared, point=replace(point, prior=prior))
