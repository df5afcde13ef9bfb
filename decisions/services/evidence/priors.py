"""Priors taken from a model's as-found history."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from calibration.models import DecisionRule
from decisions.models import Check
from decisions.services.evidence.points import PreparedPoint
from decisions.services.lookups import as_found_decisions
from decisions.services.points.decided import DecidedPoint, points_of
from decisions.services.points.tracks import Track, Tracks, expected_error
from metrology.intervals.learned_priors import HISTORY_LIMIT, AsFound, learn_prior
from metrology.units import convert


def with_priors(points: list[PreparedPoint], check: Check, rule: DecisionRule) -> list[PreparedPoint]:
    """The points, each with the prior that the rule asks for. The decision keeps it with the point."""
    if rule.prior_source != DecisionRule.PriorSource.HISTORY:
        return points
    return with_learned_priors(points, check, itp=rule.itp)


def with_learned_priors(points: list[PreparedPoint], check: Check, *, itp: float) -> list[PreparedPoint]:
    """The points, each with a prior learned from the model's history.

    A point without history keeps the assumed in-tolerance probability.
    """
    tracks = Tracks(check.instrument.model)
    wanted = tracks.identify(points)
    history = _earlier_errors(check, tracks, set(wanted))
    return [
        _with_prior(point, track, history[track], itp) if track in history else point
        for point, track in zip(points, wanted, strict=True)
    ]


def _earlier_errors(check: Check, tracks: Tracks, wanted: set[Track]) -> dict[Track, list[AsFound]]:
    """The model's as-found errors before the check: newest first, in each track's unit.

    The check that this one corrects is no evidence.
    """
    earlier = as_found_decisions().filter(
        instrument__model=check.instrument.model_id, performed_at__lt=check.performed_at
    )
    if check.supersedes_id:
        earlier = earlier.exclude(calibration_check=check.supersedes_id)
    latest = earlier.order_by("-performed_at", "-pk").only("inputs", "results")[:HISTORY_LIMIT]
    history = defaultdict(list)
    for decision in latest.iterator(chunk_size=50):
        points, seen = points_of(decision, tracks.model), set()
        for track, point in zip(tracks.identify(points), points, strict=True):
            if track in wanted and track not in seen and not point.is_overload:
                seen.add(track)
                history[track].append(_as_found(point, track.unit))
    return history


def _as_found(point: DecidedPoint, unit: str) -> AsFound:
    """The point's error, counted from its own assigned value since its limits were centred on that."""
    error, scale = float(point.error), _scale(point.unit, unit)
    if point.correction is not None:
        error = float(Fraction(point.error) - expected_error(point.point, point.correction))
    return AsFound(error * scale, float(point.standard_uncertainty) * scale)


def _scale(source: str, target: str) -> float:
    return 1.0 if source == target else float(convert(1, source, target, difference=True))


def _with_prior(prepared: PreparedPoint, track: Track, history: list[AsFound], itp: float) -> PreparedPoint:
    point = prepared.point
    if point.prior is not None or (point.lower, point.upper) == (None, None):
        return prepared
    expected = float(expected_error(point, prepared.device.correction))
    scale = _scale(track.unit, prepared.device.unit)
    errors = [AsFound(one.error * scale + expected, one.u * scale) for one in reversed(history)]
    prior = learn_prior(errors, nominal=point.nominal, lower=point.lower, upper=point.upper, itp=itp)
    return replace(prepared, point=replace(point, prior=prior))
