"""Where instruments were, and whether they were in use or stored."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from calibration.models import Instrument, Placement
from core.services.events import record_events


@dataclass(frozen=True)
class Stay:
    """An instrument's time in one place, from `since` up to but without `until`. None is open."""

    instrument_id: int
    location_id: int | None
    stored: bool
    since: datetime | None
    until: datetime | None


def record_placements(instruments: Iterable[Instrument], *, moved: bool, at: datetime | None = None) -> None:
    """Note each instrument's present place. Unless it `moved` there, it has always been there.

    A move dated `at` is announced, since readings taken there meanwhile now concern the instrument.
    """
    since = at or (timezone.now() if moved else None)
    placements = Placement.objects.bulk_create(
        Placement(
            instrument=instrument,
            location=instrument.location,
            stored=instrument.stored or bool(instrument.location and instrument.location.is_storage),
            since=since,
        )
        for instrument in instruments
    )
    if at:
        record_events(
            ("instrument.moved_earlier", one.instrument, {"tag": one.instrument.tag, "at": at.isoformat()})
            for one in placements
        )


def stays_of(instruments: QuerySet[Instrument] | Sequence[int]) -> list[Stay]:
    """Every stay of these instruments."""
    placements = _in_order(Placement.objects.filter(instrument__in=instruments))
    stays = []
    for placement, following in zip(placements, [*placements[1:], None], strict=False):
        left = following.since if following and following.instrument_id == placement.instrument_id else None
        stays.append(
            Stay(placement.instrument_id, placement.location_id, placement.stored, placement.since, left)
        )
    return stays


def placements_at(instrument_ids: Sequence[int], at: datetime) -> dict[int, Placement]:
    """By instrument id, where it was at a moment."""
    begun = Placement.objects.filter(Q(since=None) | Q(since__lte=at), instrument__in=instrument_ids)
    return {placement.instrument_id: placement for placement in _in_order(begun)}


def _in_order(placements: QuerySet[Placement]) -> list[Placement]:
    return list(placements.order_by("instrument_id", F("since").asc(nulls_first=True), "pk"))
