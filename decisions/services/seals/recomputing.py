"""Deciding a stored decision again from its own inputs, rule and engine, to see if it comes out so."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from calibration.services.methods.figures import method_figures
from decisions.models import Decision
from decisions.services.points.decided import criteria_of, inspections_of, points_of
from metrology.criteria import CriterionResult, Sample, evaluate
from metrology.deciding import PointResult, summarise
from metrology.engines import engine_of
from metrology.entries import plain_number
from metrology.rules import Rule
from metrology.verdicts import Verdict

# Maths libraries differ in a float's last digits, and integrating and root finding carry that forward.
RELATIVE_TOLERANCE = 1e-9
_NEGLIGIBLE_PROBABILITY = 1e-15
_PROBABILITIES = (
    *("pfa", "pfr", "conditional_pfa", "itp", "specific_risk"),
    *("conformance_probability", "posterior_conformance_probability"),
)
# Decimal text that was computed in floats. It is compared on the scale of the point's uncertainty.
_COMPUTED_TEXT = ("acceptance_lower", "acceptance_upper", "guard_band", "uncertainty", "standard_uncertainty")
# A later release may word these differently.
_WORDING = ("notes", "name")


def is_recomputable(decision: Decision) -> bool:
    """Whether the decision can be recomputed.

    An invalid check has no results, and an imported pass or fail has no readings.
    """
    return decision.verdict != Verdict.INVALID and bool(points_of(decision) or decision.inspections)


def differences(decision: Decision) -> Iterator[str]:
    """Each stored result that this installation does not arrive at, in words."""
    rule = Rule.from_mapping(decision.rule)
    points = points_of(decision)
    results = engine_of(decision.engine_version)([point.point for point in points], rule)
    others = [one.verdict for one in inspections_of(decision)]
    samples = [Sample(point.key, point.point) for point in points]
    for stored in criteria_of(decision):
        fresh = evaluate(stored.as_criterion(), samples)
        others.append(fresh.verdict)
        values = [one.value and float(one.value) for one in (stored, fresh)]
        if stored.verdict != fresh.verdict or not _agree(*values):
            yield _in_words(
                stored.label, f"{stored.value}, {stored.verdict}", f"{fresh.value}, {fresh.verdict}"
            )
    if stored_figures := decision.figures:
        yield from _figure_differences(stored_figures, samples, criteria_of(decision))
    for name, value in summarise(results, rule, list(filter(None, others)))._asdict().items():
        if not _agree(getattr(decision, name), value):
            yield _in_words(name, getattr(decision, name), value)
    for point, result in zip(points, results, strict=True):
        for difference in point_differences(point.stored_result, result):
            yield f"at point {point.index + 1}, {difference}"


def _figure_differences(
    stored: Mapping[str, Any], samples: Sequence[Sample], criteria: Sequence[CriterionResult]
) -> Iterator[str]:
    fresh = method_figures(stored["method"], stored["given"], samples, criteria)
    for name in stored.keys() - {"given", "warnings"}:
        if not _agree(_as_numbers(stored[name]), _as_numbers(fresh.get(name))):
            yield f"the {stored['method']}'s figure {name} recomputes otherwise"


def _as_numbers(value: Any) -> Any:
    """The value with each decimal text as a float, so that its last digits may differ."""
    if isinstance(value, dict):
        return {name: _as_numbers(one) for name, one in value.items()}
    if isinstance(value, list):
        return list(map(_as_numbers, value))
    number = plain_number(value) if isinstance(value, str) else None
    return value if number is None else float(number)


def point_differences(stored: Mapping[str, Any], result: PointResult) -> Iterator[str]:
    """How a result differs from the stored one. What a later release adds is not compared."""
    fresh = result.to_mapping()
    margin = Fraction(result.uncertainty) * Fraction(RELATIVE_TOLERANCE)
    for name in dict.fromkeys(("verdict", *stored)):
        was, now = stored.get(name), fresh.get(name)
        if name in _WORDING or was == now:
            continue
        if name in _COMPUTED_TEXT and was is not None and now is not None:
            agree = abs(Fraction(was) - Fraction(now)) <= margin
        else:
            agree = _agree(was, now, floor=_NEGLIGIBLE_PROBABILITY if name in _PROBABILITIES else 0.0)
        if not agree:
            yield "the budget differs" if name == "budget" else _in_words(name, was, now)


def _agree(was: object, now: object, *, floor: float = 0.0) -> bool:
    if isinstance(now, float) and isinstance(was, int | float):
        return math.isclose(was, now, rel_tol=RELATIVE_TOLERANCE, abs_tol=floor)
    if isinstance(now, list) and isinstance(was, list):
        return len(was) == len(now) and all(map(_agree, was, now))
    if isinstance(now, dict) and isinstance(was, dict):
        return all(_agree(value, now.get(key)) for key, value in was.items() if key not in _WORDING)
    return was == now


def _in_words(name: str, was: object, now: object) -> str:
    return f"{name} is stored as {was} and recomputes as {now}"
