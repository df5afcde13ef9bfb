"""Keeping a set in limited service without the members that failed."""

from django.contrib.auth.models import User

from calibration.models import Instrument
from calibration.services.members import members_in, record_withdrawals
from decisions.models import Decision
from decisions.models.failed_points import FailedPoint
from decisions.services.consequences.failed_points import clear, open_failures
from decisions.services.diagrams.adoption import adopt_errors
from decisions.services.points.decided import measured_points
from metrology.verdicts import PASSED


def failed_members(instrument: Instrument) -> list[FailedPoint]:
    """The open failures of a set, if they are all of single members. Otherwise withdrawing would not do."""
    if not instrument.model.is_material_measure:
        return []
    failures, members = list(open_failures(instrument)), members_in(instrument)
    keys = [one.key for one in failures if one.kind == FailedPoint.Kind.POINT]
    of_members = all(
        any(one.key.same_scale(key) and one.key.same_nominal(key) for one in members) for key in keys
    )
    is_set = len(members) > 1 or any(key.is_named for key in keys)
    return failures if is_set and of_members and len(keys) == len(failures) else []


def withdraw_failed_members(decision: Decision, *, reason: str, by: User | None) -> None:
    """Withdraw the locked set's failed members. The others take their measured values."""
    instrument = decision.calibration_check.instrument
    failures = failed_members(instrument)
    good = [one for one in measured_points(decision) if one.verdict in PASSED and one.result.in_tolerance]
    if decision.traceable and (assigned := [one for one in good if one.result.tur_adequate]):
        adopt_errors(
            decision,
            reason=f"Values measured in check {decision.calibration_check_id}.",
            by=by,
            only=assigned,
        )
    since = min(one.failed_at for one in failures)
    record_withdrawals(instrument, [one.key for one in failures], reason=reason, since=since, by=by)
    clear(failures, reason=f"The member was withdrawn: {reason}", by=by)
