"""What keeps an instrument from release: open orders, and failed points not yet checked again."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any

from calibration.models import Instrument, WorkOrder
from calibration.services.due_dates import local_day
from decisions.models import Check
from metrology.diagrams.choice import Finding
from metrology.diagrams.diagram import fits, same_function
from metrology.diagrams.places import is_nearby, range_in, setting_of, tolerance_width
from metrology.diagrams.rows import converted
from metrology.numbers import decimal_text

Place = Mapping[str, Any]
"""A point as a decision's inputs describe it: function, range, unit, marked value and conditions."""


def failed_point(place: Place, performed_at: datetime) -> dict[str, Any]:
    """What an instrument remembers of a failed point, until it has been checked again."""
    kept = {key: place[key] for key in ("function", "range", "unit", "marked")}
    return kept | {
        "conditions": setting_of(place["conditions"]),
        "width": decimal_text(tolerance_width(place["point"])),
        "at": performed_at.isoformat(),
    }


def still_failed(
    instrument: Instrument, places: Sequence[Place], performed_at: datetime
) -> list[dict[str, Any]]:
    """The instrument's failed points that a check at these places and this time does not cover."""
    exact = instrument.model.is_material_measure
    return [
        failed
        for failed in instrument.failed_points
        if performed_at < datetime.fromisoformat(failed["at"])
        or not any(_covers(place, failed, exact=exact) for place in places)
    ]


def order_blockers(orders: Mapping[str, WorkOrder], check: Check) -> list[Finding]:
    """The open orders that a passing check does not answer."""
    blockers = [
        Finding(f"{kind}_open", f"The {kind} order {orders[kind].pk} is still open.")
        for kind in (WorkOrder.Kind.ADJUSTMENT, WorkOrder.Kind.REVIEW)
        if kind in orders
    ]
    if verification := orders.get(WorkOrder.Kind.VERIFICATION):
        if verification.not_before and check.performed_at < verification.not_before:
            day = local_day(verification.not_before)
            message = (
                f"The check was performed before the cause of verification order {verification.pk} ({day})."
            )
            blockers.append(Finding("verification_open", message))
        elif verification.needs_as_left and check.phase != Check.Phase.AS_LEFT:
            message = f"The verification order {verification.pk} needs an as-left check."
            blockers.append(Finding("verification_open", message))
    return blockers


def point_blockers(failed_points: Iterable[Mapping[str, Any]]) -> list[Finding]:
    names = [f"{one['marked']} {one['unit']} {one['function']}".strip() for one in failed_points]
    if not names:
        return []
    listed = ", ".join(names[:10]) + (f" and {len(names) - 10} more" if len(names) > 10 else "")
    return [Finding("points_not_rechecked", f"The earlier failure at {listed} has not been checked again.")]


def _covers(place: Place, failed: Place, *, exact: bool) -> bool:
    """A point that names no range, or a further setting, still counts."""
    unit = failed["unit"]
    if not (same_function(place["function"], failed["function"]) and fits(place["unit"], unit)):
        return False
    if any(place["conditions"].get(name) != value for name, value in failed["conditions"].items()):
        return False
    if place["range"] and failed["range"] and range_in(place, unit) != range_in(failed, unit):
        return False
    marked, value = converted(Fraction(place["marked"]), place["unit"], unit), Fraction(failed["marked"])
    return marked == value if exact else is_nearby(marked, value=value, width=Fraction(failed["width"]))
