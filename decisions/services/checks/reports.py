"""A check's points as people and programs read them."""

from datetime import date
from typing import Any

from calibration.services.due_dates import local_day
from decisions.models import Check
from decisions.services.lookups import decision_of
from decisions.services.points.decided import points_of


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
    return [point.to_mapping() for point in points_of(decision)]
