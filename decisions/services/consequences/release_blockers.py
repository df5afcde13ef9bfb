"""What keeps an instrument from release: open orders, and failed points not yet checked again."""

from collections.abc import Iterable, Mapping

from calibration.models import WorkOrder
from calibration.services.due_dates import local_day
from calibration.services.work_orders import open_orders
from decisions.models import Check
from decisions.models.failed_points import FailedPoint
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.failed_points import still_failed
from metrology.findings import Finding, finding

_MAX_NAMED = 10


def release_blockers(check: Check, covered: Coverage) -> list[Finding]:
    """What would keep the instrument from release even though this check passed all that it covers."""
    unchecked = still_failed(check.instrument, covered, check.performed_at)
    return order_blockers(open_orders(check.instrument), check) + point_blockers(unchecked)


def order_blockers(orders: Mapping[str, WorkOrder], check: Check) -> list[Finding]:
    """The open orders that a passing check does not answer."""
    blockers = [
        finding(f"{kind}_open", order=orders[kind].pk)
        for kind in (WorkOrder.Kind.ADJUSTMENT, WorkOrder.Kind.REVIEW)
        if kind in orders
    ]
    if order := orders.get(WorkOrder.Kind.VERIFICATION):
        if order.not_before and check.performed_at < order.not_before:
            day = local_day(order.not_before)
            blockers.append(finding("verification_open.too_early", order=order.pk, day=day))
        elif order.needs_as_left and check.phase != Check.Phase.AS_LEFT:
            blockers.append(finding("verification_open.as_left", order=order.pk))
    return blockers


def point_blockers(failures: Iterable[FailedPoint]) -> list[Finding]:
    names = list(dict.fromkeys(map(str, failures)))
    if len(names) > _MAX_NAMED:
        return [finding("points_not_rechecked.many", points=names[:_MAX_NAMED], more=len(names) - _MAX_NAMED)]
    return [finding("points_not_rechecked", points=names)] if names else []
