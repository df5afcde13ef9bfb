"""Moments as the lab's people name and read them."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from core.errors import Refusal

INSTANT = timedelta(microseconds=1)
"""Added to a moment, it makes `not_before` mean strictly after."""

CLOCK_SKEW = timedelta(minutes=5)
"""How far ahead of the server's clock a bench computer's may run."""
_YEARS = range(1900, 3000)


def end_of(day: date) -> datetime:
    return plausible(datetime.combine(day, time.max, timezone.get_default_timezone()))


def plausible(moment: datetime) -> datetime:
    if moment.year not in _YEARS:
        raise Refusal(f"The year {moment.year} cannot be meant.", field="at")
    return moment


def moment_text(moment: datetime) -> str:
    return f"{timezone.localtime(moment, timezone.get_default_timezone()):%Y-%m-%d %H:%M %Z}"


def refuse_unless_past(moment: datetime, *, field: str) -> None:
    if moment.year < _YEARS.start:
        raise Refusal(f"The year {moment.year} is too long ago to be meant.", field=field)
    if moment > timezone.now() + CLOCK_SKEW:
        raise Refusal(f"{moment:%Y-%m-%d %H:%M %Z} is in the future.", code="future", field=field)
