"""Changing a locked instrument's list of failed points. The caller stores the instrument."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from calibration.models import Instrument
from decisions.models.decisions import Recheck
from decisions.services.consequences.release_blockers import Place, failed_point, still_failed


def clear_points(instrument: Instrument, places: Sequence[Place], *, at: datetime, check_id: int) -> None:
    """Take off those that a check at these places covers, and remember them in case it is superseded."""
    remaining = still_failed(instrument, places, at)
    if cleared := [one for one in instrument.failed_points if one not in remaining]:
        Recheck.objects.create(calibration_check_id=check_id, points=cleared)
    instrument.failed_points = remaining


def fail_points(instrument: Instrument, places: Sequence[Place], *, at: datetime, check_id: int) -> None:
    """These places failed in the check, and stand for any earlier failure at them."""
    clear_points(instrument, places, at=at, check_id=check_id)
    instrument.failed_points += [failed_point(place, at) for place in places]


def points_cleared_by(check_id: int) -> list[dict[str, Any]]:
    rechecks = Recheck.objects.filter(calibration_check=check_id).order_by("pk")
    return [point for recheck in rechecks for point in recheck.points]
