"""Lengths of time and calibration intervals, as labs write them."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property, lru_cache

from metrology.errors import InputError

_DAYS_IN = {
    "hours": Fraction(1, 24),
    "days": Fraction(1),
    "weeks": Fraction(7),
    "months": Fraction(365, 12),
    "years": Fraction(365),
}
_SPELLINGS = {
    "hours": "h hr hrs hour hours stunden ore heures horas",
    "days": "d day days tag tage giorno giorni jour jours día días dias",
    "weeks": "w wk wks week weeks woche wochen settimana settimane semaine semaines semana semanas",
    "months": "m mo mos mon mth mths month months monat monate mese mesi mois mes meses",
    "years": "a y yr yrs year years jahr jahre anno anni an ans año años",
    "cycles": "cycle cycles use uses zyklen cicli ciclos",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_WORDS = {
    "daily": "1 day",
    "weekly": "1 week",
    "monthly": "1 month",
    "quarterly": "3 months",
    "half-yearly": "6 months",
    "half yearly": "6 months",
    "semi-annual": "6 months",
    "semiannual": "6 months",
    "annual": "1 year",
    "annually": "1 year",
    "yearly": "1 year",
    "biennial": "2 years",
}
_NO_INTERVAL = {"", "0", "none"}
_SMALLER = {"years": ("months", 12), "weeks": ("days", 7)}
_TERM = re.compile(r"(\d{1,9}(?:[.,]\d{1,2})?)[ -]?([^\W\d]+)\.?(?: of use)?")
_MAX_DAYS = 100 * 365


@dataclass(frozen=True)
class Duration:
    """A whole number of hours, days, weeks, months or years."""

    count: int
    unit: str

    def __str__(self) -> str:
        return f"{self.count} {self.unit[:-1] if self.count == 1 else self.unit}"

    @cached_property
    def nominal_days(self) -> Fraction:
        """The length for comparing durations: 12 months, 1 year and 365 days are equal."""
        return self.count * _DAYS_IN[self.unit]

    def after(self, day: date) -> date:
        """The day that lies this long after `day`. A shorter month ends on its last day.

        >>> Duration(1, "months").after(date(2025, 1, 31))
        datetime.date(2025, 2, 28)
        """
        if self.unit not in ("months", "years"):
            return day + timedelta(days=int(self.nominal_days))
        months = self.count * (12 if self.unit == "years" else 1)
        year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
        last = month_end(date(year, month + 1, 1))
        return last.replace(day=min(day.day, last.day))


@dataclass(frozen=True)
class Interval:
    """Calendar time, hours of use or cycles of use, whichever ends first."""

    calendar: Duration | None = None
    hours: int | None = None
    cycles: int | None = None

    def __str__(self) -> str:
        uses = ((self.hours, "hours"), (self.cycles, "cycles"))
        terms = [self.calendar, *(Duration(count, unit) for count, unit in uses if count)]
        return " or ".join(str(term) for term in terms if term)

    def due_on(self, calibrated_on: date, *, to_month_end: bool = False) -> date | None:
        """The last valid day by the calendar, or None if only use counts."""
        if self.calendar is None:
            return None
        due = self.calendar.after(calibrated_on)
        return month_end(due) if to_month_end else due


def month_end(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


@lru_cache(maxsize=1024)
def parse_duration(text: str) -> Duration:
    """Read a time since calibration, such as `24 hours` or `1 year`."""
    duration = _term(_tidy(text))
    if duration.unit == "cycles" or duration.count == 0:
        raise InputError(f"'{text}' is not a length of time. Write it like '24 hours' or '90 days'.")
    return duration


@lru_cache(maxsize=1024)
def parse_interval(text: str) -> Interval | None:
    """Read an interval. Hours are hours of use. Empty text, `0` and `none` mean no interval.

    >>> str(parse_interval("1.5 yr or 2000 cycles"))
    '18 months or 2000 cycles'
    """
    tidy = _tidy(text)
    if tidy in _NO_INTERVAL:
        return None
    found: dict[str, Duration] = {}
    for part in re.split(r" or | ?/ ?|; ?|, ", re.sub(r",? whichever .*first$", "", tidy)):
        term = _term(part)
        kind = term.unit if term.unit in ("hours", "cycles") else "calendar"
        if kind in found:
            raise InputError(f"'{text}' gives both {found[kind]} and {term}. Keep one of them.")
        if term.count:
            found[kind] = term
    if not found:
        return None
    counts = {kind: term.count for kind, term in found.items()}
    return Interval(found.get("calendar"), counts.get("hours"), counts.get("cycles"))


def _tidy(text: str) -> str:
    tidy = " ".join(text.lower().split()).removeprefix("every ")
    return re.sub(r"(?<=\d)[, ](?=\d{3}\b)", "", tidy)


def _term(text: str) -> Duration:
    match = _TERM.fullmatch(_WORDS.get(text, text))
    if not match or match[2] not in _UNITS:
        raise InputError(
            f"'{text[:60]}' is not a number of days, weeks, months, years, hours or cycles. "
            "Write it like '12 months'."
        )
    count, unit = Fraction(match[1].replace(",", ".")), _UNITS[match[2]]
    if count.denominator != 1 and unit in _SMALLER:
        unit, factor = _SMALLER[unit]
        count *= factor
    if count.denominator != 1:
        raise InputError(f"'{text}' is not a whole number of {unit}.")
    if unit != "cycles" and count * _DAYS_IN[unit] > _MAX_DAYS:
        raise InputError(f"'{text}' is longer than 100 years.")
    return Duration(int(count), unit)
