"""How the whole lab's checks have come out, counted from indexes alone."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from django.db.models import Count, QuerySet

from decisions.models import Check, Decision


class MonthFound(NamedTuple):
    month: date
    checks: int
    in_tolerance: int


def found_by_month(since: date) -> list[MonthFound]:
    """The as-found checks of each month that has any, without those that were corrected."""
    recent = Decision.objects.filter(as_found_on__gte=since)
    corrections = Check.objects.filter(supersedes__isnull=False, decision__isnull=False)
    counts = _by_month(recent) - _by_month(
        recent.filter(calibration_check__in=corrections.values("supersedes"))
    )
    return [
        MonthFound(month, counts[month, True] + counts[month, False], counts[month, True])
        for month in sorted({month for month, _ in counts})
    ]


def _by_month(decisions: QuerySet[Decision]) -> Counter[tuple[date, bool]]:
    counts = Counter[tuple[date, bool]]()
    for day, good, count in decisions.values_list("as_found_on", "in_tolerance").annotate(count=Count("*")):
        counts[day.replace(day=1), bool(good)] += count
    return counts
