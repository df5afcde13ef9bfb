"""Priors taken from a model's as-found history."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from calibration.models import DecisionRule
from decisions.models import Check
from decisions.services.evidence.points import PreparedPoint
from decisions.services.lookups import as_found_decisions
from decisions.services.points.tracks import Entry, Place, Places, expected_error
from metrology.intervals.learned_priors import HISTORY_LIMIT, AsFound, learn_prior
from metrology.units import convert


def with_priors(points: list[PreparedPoint], check: Check, rule: DecisionRule) -> list[PreparedPoint]:
    """The points, each with the prior that the rule asks for. The decision keeps it with the point."""
    if rule.prior_source != DecisionRule.PriorSource.HISTORY:
        return points
    return with_learned_priors(points, check, itp=rule.itp)


def with_learned_priors(points: list[PreparedPoint], check: Check, *, itp: float) -> list[PreparedPoint]:
    """A point without history keeps the assumed in-tolerance probability."""
    places = Places(check.instrument.model)
    wanted = places.identify([point.to_mapping() for point in points])
    history = _earlier_errors(check, places, set(wanted))
    return [
        _with_prior(point, place, history[place], itp) if place in history else point
        for point, place in zip(points, wanted, strict=True)
    ]


def _earlier_errors(check: Check, places: Places, wanted: set[Place]) -> dict[Place, list[AsFound]]:
    """Newest first, in each place's unit. The check that this one corrects is no evidence either."""
    earlier = as_found_decisions().filter(
        instrument__model=check.instrument.model_id, performed_at__lt=check.performed_at
    )
    if check.supersedes_id:
        earlier = earlier.exclude(calibration_check=check.supersedes_id)
    rows = earlier.order_by("-performed_at", "-pk").values_list("inputs", "results")[:HISTORY_LIMIT]
    history = defaultdict(list)
    for inputs, results in rows.iterator(chunk_size=50):
        seen = set()
        for place, entry, result in zip(places.identify(inputs), inputs, results, strict=True):
            if place in wanted and place not in seen:
                seen.add(place)
                history[place].append(_as_found(entry, result, place.unit))
    return history


def _as_found(entry: Entry, result: Entry, unit: str) -> AsFound:
    """Each unit's error counts from its own assigned value, since that is what its limits were centred on."""
    error, scale = float(result["error"]), _scale(entry["unit"], unit)
    if entry["correction"] is not None:
        error = float(Fraction(result["error"]) - expected_error(entry))
    return AsFound(error * scale, float(result["standard_uncertainty"]) * scale)


def _scale(source: str, target: str) -> float:
    return 1.0 if source == target else float(convert(1, source, target, difference=True))


def _with_prior(prepared: PreparedPoint, place: Place, history: list[AsFound], itp: float) -> PreparedPoint:
    point, expected = prepared.point, float(expected_error(prepared.to_mapping()))
    if point.prior is not None:
        return prepared
    scale = _scale(place.unit, prepared.device.unit)
    errors = [AsFound(one.error * scale + expected, one.u * scale) for one in reversed(history)]
    prior = learn_prior(errors, nominal=point.nominal, lower=point.lower, upper=point.upper, itp=itp)
    return replace(prepared, point=replace(point, prior=prior))
