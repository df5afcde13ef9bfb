"""Hours and cycles of use, and how much of an interval they have spent."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Sum, Value
from django.db.models.functions import Coalesce, NullIf
from django.utils import timezone

from calibration.models import DeviceModel, Instrument, Status, StatusEntry
from calibration.models.schedule import UsageReport, hours_in, hours_text
from core.queries import compiled_once
from metrology.periods import Interval, parse_interval


@dataclass(frozen=True)
class Usage:
    hours: Fraction = Fraction(0)
    cycles: int = 0

    def share_of(self, interval: Interval | None) -> Fraction:
        """How much of the interval is spent, by whichever ends first. Over 1 is overdue."""
        return max((used / limit for used, limit, _ in self._against(interval)), default=Fraction(0))

    def describe(self, interval: Interval | None) -> str:
        """The use so far against the interval, in words.

        >>> Usage(Fraction("90.5"), 7).describe(Interval(hours=100))
        '90.5 of its 100 hours'
        """
        terms = (f"{hours_text(used)} of its {limit} {unit}" for used, limit, unit in self._against(interval))
        return " and ".join(terms)

    def _against(self, interval: Interval | None) -> list[tuple[Fraction, int, str]]:
        if interval is None:
            return []
        terms = ((self.hours, interval.hours, "hours"), (Fraction(self.cycles), interval.cycles, "cycles"))
        return [(used, limit, unit) for used, limit, unit in terms if limit]


def usage_since(ids: Sequence[int], since: Any, *, until: datetime | None = None) -> dict[int, Usage]:
    """By instrument id, its use after `since`, an expression on the instrument. Unused ones are left out."""
    instruments = Instrument.objects.filter(pk__in=ids)
    rows = _with_usage(instruments, since, until).values_list("pk", "used_time", "used_cycles")
    return {pk: _usage(time, cycles) for pk, time, cycles in rows if time or cycles}


def usage_of(instrument: Instrument) -> Usage:
    """The instrument's use since it was last calibrated."""
    return usage_since([instrument.pk], F("calibrated_at")).get(instrument.pk, Usage())


def spent_intervals(instruments: QuerySet[Instrument]) -> Iterator[tuple[Instrument, Fraction]]:
    """Those that have spent some of an interval of use, each with the share spent."""
    counted = instruments.exclude(status=Status.RETIRED).annotate(governing=interval_in_force())
    counted = counted.filter(Q(governing__contains="hour") | Q(governing__contains="cycle"))
    for one in _with_usage(counted, F("calibrated_at"), None).select_related("model").order_by().iterator():
        if share := _usage(one.used_time, one.used_cycles).share_of(one.effective_interval):
            yield one, share


def overuse_at(entries: Mapping[int, StatusEntry], at: datetime) -> dict[int, str]:
    """By instrument id, by how much it was past its interval of use. `entries` are the statuses then."""
    calibrated = {pk: entry.pk for pk, entry in entries.items() if entry.calibrated_at}
    if not _any_report(list(calibrated)):
        return {}
    entry = StatusEntry.objects.filter(instrument=OuterRef("pk"), since__lte=at)
    entry = entry.filter(Q(until=None) | Q(until__gt=at)).order_by("-pk")
    used = usage_since(list(calibrated), Subquery(entry.values("calibrated_at")[:1]), until=at)
    if not used:
        return {}
    return {
        pk: used[pk].describe(interval)
        for pk, interval in _intervals_at(list(used), at)
        if used[pk].share_of(interval) > 1
    }


@compiled_once
def _any_report(instrument_ids: list[int]) -> QuerySet[UsageReport]:
    return UsageReport.objects.filter(instrument__in=instrument_ids).only("pk").order_by()[:1]


def interval_in_force() -> Coalesce:
    """The text of an instrument's effective interval, as an expression."""
    return Coalesce(NullIf("interval", Value("")), "model__interval")


def has_usage() -> Exists:
    return Exists(UsageReport.objects.filter(instrument=OuterRef("pk")))


def _usage(time: timedelta | None, cycles: int | None) -> Usage:
    return Usage(hours_in(time or timedelta()), int(cycles or 0))


def _with_usage(instruments: QuerySet[Any], since: Any, until: datetime | None) -> QuerySet[Any]:
    reports = UsageReport.objects.filter(
        instrument=OuterRef("pk"),
        at__gt=OuterRef("counted_from"),
        at__lte=until or timezone.now(),
        void_reason="",
    ).values("instrument")
    counted: QuerySet[Any] = instruments.filter(has_usage()).annotate(
        counted_from=since,
        used_time=Subquery(reports.annotate(total=Sum("duration")).values("total")),
        used_cycles=Subquery(reports.annotate(total=Sum("cycles")).values("total")),
    )
    return counted


def _intervals_at(ids: Sequence[int], at: datetime) -> list[tuple[int, Interval | None]]:
    """Each instrument's interval at a moment.

    A changed interval holds from the change on, as its due date does.
    """
    rows = Instrument.objects.filter(pk__in=ids).annotate(
        own=_interval_then(Instrument, "pk", "interval", at),
        shared=_interval_then(DeviceModel, "model", "model__interval", at),
    )
    return [
        (pk, parse_interval(own or shared)) for pk, own, shared in rows.values_list("pk", "own", "shared")
    ]


def _interval_then(kind: type[Instrument | DeviceModel], key: str, today: str, at: datetime) -> Coalesce:
    """An expression for a record's interval at a moment.

    The first interval on record holds for all time before it was entered.
    """
    history = kind.history.filter(id=OuterRef(key)).values("interval")
    then = history.filter(history_date__lte=at).order_by("-history_id")
    return Coalesce(Subquery(then[:1]), Subquery(history.order_by("history_id")[:1]), today)
