"""Recording and clearing the failed points of a locked instrument."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument
from core.services.records import store_many
from decisions.models import Check
from decisions.models.failed_points import FailedPoint, Recheck
from decisions.services.points.tracks import KeyedPoint
from metrology.numbers import decimal_text, optional_text
from metrology.point_keys import PointKey


def open_failures(instrument: Instrument) -> QuerySet[FailedPoint]:
    return FailedPoint.objects.filter(instrument=instrument.pk, cleared_at=None).order_by("pk")


def still_failed(instrument: Instrument, keys: Sequence[PointKey], at: datetime) -> list[FailedPoint]:
    """The open failures that a check of these points at this time does not answer."""
    return [one for one in open_failures(instrument) if not _is_answered(one, instrument, keys, at)]


def clear_points(instrument: Instrument, keys: Sequence[PointKey], *, check: Check, by: User | None) -> None:
    """Clear the failures that the check answers at these points."""
    at = check.performed_at
    answered = [one for one in open_failures(instrument) if _is_answered(one, instrument, keys, at)]
    clear(answered, check=check, by=by, reason=f"Checked again in check {check.pk}.")


def fail_points(
    instrument: Instrument, points: Sequence[KeyedPoint], *, check: Check, source: str, by: User | None
) -> None:
    """Record that these points of the check failed. They stand for any earlier failure at them."""
    clear_points(instrument, [point.key for point in points], check=check, by=by)
    add_failures(instrument, points, check=check, source=source, by=by)


def add_failures(
    instrument: Instrument, points: Sequence[KeyedPoint], *, check: Check, source: str, by: User | None
) -> None:
    """Record failed points beside those that the instrument has."""
    rows = (_row(point, instrument, at=check.performed_at, source=source) for point in points)
    store_many(rows, by=by, reason=str(check))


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


def _is_answered(
    failure: FailedPoint, instrument: Instrument, keys: Sequence[PointKey], at: datetime
) -> bool:
    """Whether a check of these points at this time answers the failure.

    A material measure's values are fixed, so only on other devices does a nearby value count.
    """
    failed, width = failure.key, None if instrument.model.is_material_measure else Fraction(failure.width)
    return at >= failure.failed_at and any(key.checks_again(failed, width=width) for key in keys)


def _row(point: KeyedPoint, instrument: Instrument, *, at: datetime, source: str) -> FailedPoint:
    key = point.key
    return FailedPoint(
        instrument=instrument,
        failed_at=at,
        source=source,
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
    stated = {"conditions": {}, **failure.key.to_mapping()}
    return {
        "marked": stated.pop("nominal"),
        **stated,
        "width": failure.width,
        "at": failure.failed_at.isoformat(),
    }
