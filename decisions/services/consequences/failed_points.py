"""Recording and clearing the failed points of a locked instrument."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument
from core.services.records import store_many
from decisions.models import Check
from decisions.models.failed_points import FailedPoint, Recheck
from decisions.services.consequences.coverage import Coverage
from decisions.services.points.tracks import KeyedPoint
from metrology.numbers import decimal_text, optional_text


def open_failures(instrument: Instrument) -> QuerySet[FailedPoint]:
    return instrument.failures.filter(cleared_at=None).order_by("pk")


def still_failed(instrument: Instrument, covered: Coverage, at: datetime) -> list[FailedPoint]:
    """The open failures that a check of this coverage at this time does not answer."""
    return [one for one in open_failures(instrument) if not is_answered(one, covered, at)]


def clear_points(instrument: Instrument, covered: Coverage, *, check: Check, by: User | None) -> None:
    """Clear the failures that the check answers with this coverage."""
    answered = [one for one in open_failures(instrument) if is_answered(one, covered, check.performed_at)]
    clear(answered, check=check, by=by, reason=f"Checked again in check {check.pk}.")


def fail_points(
    instrument: Instrument, failed: Coverage, *, check: Check, source: str, by: User | None
) -> None:
    """Record what the check failed. Each stands for any earlier failure of the same thing."""
    clear_points(instrument, failed, check=check, by=by)
    store_many(failures_in(failed, check=check, source=source), by=by, reason=str(check))


def failures_in(failed: Coverage, *, check: Check, source: str) -> list[FailedPoint]:
    """A row for each point, inspection and criterion, not yet stored."""
    rows = [_row(point) for point in failed.points]
    rows += [FailedPoint(kind=kind, label=label) for kind, label in failed.labels()]
    for row in rows:
        row.instrument, row.failed_at, row.source = check.instrument, check.performed_at, source
    return rows


def is_answered(failure: FailedPoint, covered: Coverage, at: datetime) -> bool:
    fixed_values = failure.instrument.model.is_material_measure
    return at >= failure.failed_at and covered.answers(failure, fixed_values=fixed_values)


def clear(
    failures: Iterable[FailedPoint], *, reason: str, by: User | None, check: Check | None = None
) -> None:
    """Clear failures. Those that a `check` answered come back if it is superseded."""
    rows, now = list(failures), timezone.now()
    recheck = None
    if rows and check:
        recheck = Recheck.objects.create(calibration_check=check, points=list(map(_as_audited, rows)))
    for row in rows:
        row.cleared_at, row.recheck = now, recheck
    store_many(rows, fields=["cleared_at", "recheck"], by=by, reason=reason)


def reopen(failures: Iterable[FailedPoint], *, reason: str, by: User | None) -> None:
    rows = list(failures)
    for row in rows:
        row.cleared_at, row.recheck = None, None
    store_many(rows, fields=["cleared_at", "recheck"], by=by, reason=reason)


def _row(point: KeyedPoint) -> FailedPoint:
    key = point.key
    return FailedPoint(
        function=key.function,
        range=optional_text(key.range) or "",
        unit=key.unit,
        nominal=decimal_text(key.nominal),
        setting=key.setting.to_mapping(),
        direction=key.direction,
        member=key.member,
        width=decimal_text(point.point.tolerance_width),
    )


def _as_audited(failure: FailedPoint) -> dict[str, Any]:
    if failure.kind != FailedPoint.Kind.POINT:
        return {failure.kind: failure.label, "at": failure.failed_at.isoformat()}
    stated = {"conditions": {}, **failure.key.to_mapping()}
    return {
        "marked": stated.pop("nominal"),
        **stated,
        "width": failure.width,
        "at": failure.failed_at.isoformat(),
    }
