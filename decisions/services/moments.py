"""Moments as the lab's people name and read them."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from core.errors import Refusal

INSTANT = timedelta(microseconds=1)
"""Added to a moment, it makes `not_before` mean strictly after."""

_YEARS = range(1900, 3000)


def end_of(day: date) -> datetime:
    return plausible(datetime.combine(day, time.max, timezone.get_default_timezone()))


def plausible(moment: datetime) -> datetime:
    if moment.year not in _YEARS:
        raise Refusal(f"The year {moment.year} cannot be meant.", field="at")
    return moment


def moment_text(moment: datetime) -> str:
    return f"{timezone.localtime(moment, timezone.get_default_timezone()):%Y-%m-%d %H:%M %Z}"
