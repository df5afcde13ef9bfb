"""A check's points as people and programs read them."""

from datetime import date
from typing import Any

from calibration.services.due_dates import local_day
from decisions.models import Check
from decisions.services.lookups import decision_of

_FROM_INPUTS = (
    "label",
    "function",
    "range",
    "unit",
    "marked",
    "direction",
    "conditions",
    "tolerance",
    "correction",
)
_AS_TYPED = ("step", "standard_readings", "quantities")


def as_found_day(check: Check) -> date | None:
    """The day of a check that shows how the instrument had kept since its calibration."""
    return (
        local_day(check.performed_at)
        if check.phase == Check.Phase.AS_FOUND and not check.intermediate
        else None
    )


def reported_points(check: Check) -> list[dict[str, Any]]:
    """Each point with how it was understood and its results, or as it was sent until it is decided."""
    decision = decision_of(check)
    if decision is None:
        return list(check.points)
    points = []
    for typed, place, result in zip(check.points, decision.inputs, decision.results, strict=True):
        standard = place["standard"] or {}
        points.append(
            {
                **{key: place[key] for key in _FROM_INPUTS},
                "readings": [str(reading) for reading in typed.get("readings", ())],
                **{key: typed[key] for key in _AS_TYPED if key in typed},
                "standard": standard.get("tag"),
                "standard_supplies": standard.get("supplies"),
                "standard_correction": standard.get("correction"),
                **result,
            }
        )
    return points
