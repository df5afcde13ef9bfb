"""The conditions that instruments were last known to be in."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import OuterRef, QuerySet, Subquery

from calibration.models import Instrument, Location
from calibration.models.exposures import Exposure
from calibration.services.placements import placements_at
from metrology.ranges import Conditions, stored_quantity
from metrology.units import Quantity
from traceability.services.instrument_states import InstrumentState


@dataclass(frozen=True)
class Met:
    """The latest value of one influence quantity."""

    at: datetime
    name: str
    value: Quantity
    state: str

    @property
    def conditions(self) -> Conditions:
        return {self.name: self.value}


def conditions_met(
    states: Sequence[InstrumentState], *, besides: Collection[str] = ()
) -> dict[int, list[Met]]:
    """By instrument id, the latest readings in use of each quantity that has a usage range.

    A reading holds until a later one, a move or a calibration. The standings are all of one moment.
    """
    names = {name for one in states for row in one.diagram.rows for name in row.usage} - set(besides)
    found: dict[int, list[Met]] = defaultdict(list)
    if not names:
        return found
    at, ids = states[0].at, [one.instrument.pk for one in states]
    placements = placements_at(ids, at)
    places = Location.objects.filter(pk__in={one.location_id for one in placements.values()})
    own = _latest(Instrument.objects.filter(pk__in=ids), "instrument", sorted(names), at)
    shared = _latest(places, "location", sorted(names), at)
    for state in states:
        pk = state.instrument.pk
        place = placements.get(pk)
        readings = own[pk] + (shared[place.location_id] if place and place.location_id else [])
        starts = [start for start in (state.entry.calibrated_at, place and place.since) if start]
        newest = {one.name: one.at for one in sorted(readings, key=lambda one: one.at)}
        usual = Exposure.State.STORED if place and place.stored else Exposure.State.IN_USE
        found[pk] = [
            one
            for one in readings
            if one.at == newest[one.name]
            and all(one.at >= start for start in starts)
            and (one.state or usual) == Exposure.State.IN_USE
        ]
    return found


def _latest(
    owners: QuerySet[Instrument] | QuerySet[Location], kind: str, names: Sequence[str], at: datetime
) -> dict[int, list[Met]]:
    """By owner id, every reading that shares the latest time of its quantity."""
    earlier = Exposure.objects.filter(**{kind: OuterRef("pk")}, at__lte=at).order_by("-at")
    columns = [Subquery(earlier.filter(conditions__has_key=name).values("at")[:1]) for name in names]
    times = {pk: dict(zip(names, row, strict=True)) for pk, *row in owners.values_list("pk", *columns)}
    moments = {moment for row in times.values() for moment in row.values() if moment}
    exposures = Exposure.objects.filter(**{f"{kind}__in": owners}, at__in=moments)
    found: dict[int, list[Met]] = defaultdict(list)
    for pk, moment, state, conditions in exposures.values_list(kind, "at", "state", "conditions"):
        found[pk] += [
            Met(moment, name, stored_quantity(text), state)
            for name, text in conditions.items()
            if times[pk].get(name) == moment
        ]
    return found
