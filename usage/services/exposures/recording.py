"""Recording what instruments met, as one reading or a logger's million."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from itertools import islice

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument, Location
from calibration.models.exposures import Excursion, Exposure
from calibration.services.current_diagrams import current_diagram
from calibration.services.placements import Stay, stays_of
from core.errors import REFUSALS, Refusal, refusals_in
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.records import locked
from metrology.diagrams.locating import locate
from metrology.errors import in_field
from metrology.numbers import decimal_text
from metrology.ranges import DEFAULT_UNITS, describe, parse_conditions
from traceability.services.instrument_states import with_diagrams
from usage.services.exposures.watching import Watch
from usage.services.fingerprints import digest_of

_BATCH = 2000
_LONGEST_NOTE = 500


@dataclass(frozen=True, slots=True)
class Reading:
    """One exposure. Without a `state`, the register says whether each instrument was in use or stored."""

    at: datetime
    conditions: Mapping[str, object] = field(default_factory=dict)
    state: str | None = None
    measurand: Mapping[str, object] = field(default_factory=dict)
    """What was applied to one instrument, by function."""
    event: str = ""
    note: str = ""


@dataclass(frozen=True)
class Recorded:
    created: int
    repeats: int
    excursions: list[Excursion]
    """Those that the readings began or extended."""

    @property
    def out_of_service(self) -> list[str]:
        """The tags of the instruments that now await a check."""
        return sorted({one.instrument.tag for one in self.excursions if one.work_order_id})

    def to_mapping(self) -> dict[str, object]:
        return {
            "created": self.created,
            "repeats": self.repeats,
            "excursions": [one.pk for one in self.excursions],
            "out_of_service": self.out_of_service,
        }


@transaction.atomic
def record_exposures(
    *,
    instrument: Instrument | None = None,
    location: Location | None = None,
    readings: Iterable[Reading],
    by: User | None,
    paths: Sequence[str] | None = None,
) -> Recorded:
    """Store the readings of one instrument or location, in any order, and apply their consequences.

    They are read a batch at a time, and stored all or not at all. A refusal names the reading as
    `readings.INDEX`, or by its entry in `paths`.
    """
    require(by, Permission.SUBMIT)
    require_one_owner(instrument, location)
    if instrument:
        instrument = with_diagrams(Instrument.objects.all()).get(pk=locked(instrument).pk)
        watch = Watch(_own_stays(instrument))
    else:
        assert location is not None
        visitors = Instrument.objects.filter(placements__location=locked(location))
        watch = Watch([stay for stay in stays_of(visitors) if stay.location_id == location.pk])
    created = given = 0
    for batch in _batches(_exposures(readings, instrument, location, by=by, paths=paths)):
        new = _unknown(batch)
        watch.see(new)
        Exposure.objects.bulk_create(new)
        created, given = created + len(new), given + len(batch)
    return Recorded(created, given - created, watch.apply(by=by))


def require_one_owner(instrument: Instrument | None, location: Location | None) -> None:
    if bool(instrument) == bool(location):
        raise Refusal("Name either an instrument or a location.", field="instrument")


@transaction.atomic
def replay_locations(instrument: Instrument, *, since: datetime) -> None:
    """After a move that was entered late, let the readings of its new place reach the instrument."""
    for stay in stays_of([instrument.pk]):
        if stay.location_id and (stay.until is None or stay.until > since):
            watch = Watch([stay])
            for batch in _batches(
                Exposure.objects.filter(location=stay.location_id, at__gte=since).iterator()
            ):
                watch.see(batch)
            watch.apply(by=None)


def _own_stays(instrument: Instrument) -> list[Stay]:
    """An instrument's stays, reaching back without limit.

    Its own readings count at any time, even before its first known place.
    """
    stays = stays_of([instrument.pk])
    if stays and stays[0].since is None:
        return stays
    return [Stay(instrument.pk, None, instrument.stored, None, stays[0].since if stays else None), *stays]


def _batches(exposures: Iterator[Exposure]) -> Iterator[list[Exposure]]:
    while batch := list(islice(exposures, _BATCH)):
        yield batch


def _exposures(
    readings: Iterable[Reading],
    instrument: Instrument | None,
    location: Location | None,
    *,
    by: User | None,
    paths: Sequence[str] | None,
) -> Iterator[Exposure]:
    common = {
        "instrument_id": instrument and instrument.pk,
        "location_id": location and location.pk,
        "created_by_id": by and by.pk,
        "created_at": timezone.now(),
    }
    for index, reading in enumerate(readings):
        try:
            content = _content(reading, instrument)
        except REFUSALS:
            path = f"readings.{index}" if paths is None else paths[index]
            with refusals_in(path) if path else nullcontext():
                raise
        yield Exposure(**common, **content, at=reading.at, digest=digest_of(content))


def _content(reading: Reading, instrument: Instrument | None) -> dict[str, object]:
    """The reading in its one spelling, so that 140 °F repeats 60 °C."""
    if timezone.is_naive(reading.at):
        raise Refusal("The time needs a time zone.", field="at")
    refuse_unless_past(reading.at, field="at")
    if reading.state and reading.state not in Exposure.State:
        raise Refusal("The state is in_use or stored.", field="state")
    if reading.event and reading.event not in Exposure.Event:
        raise Refusal(f"An event is one of {', '.join(Exposure.Event.values)}.", field="event")
    if len(reading.note) > _LONGEST_NOTE:
        raise Refusal(f"A note has at most {_LONGEST_NOTE} characters.", field="note")
    if not (reading.conditions or reading.measurand or reading.event):
        raise Refusal("State conditions, a measurand or an event.", code="required", field="conditions")
    conditions, measurand = dict(reading.conditions), dict(reading.measurand)
    if instrument and conditions.keys() - DEFAULT_UNITS.keys():
        # An overload listed among the conditions would otherwise meet no range.
        for name in filter(current_diagram(instrument).names_measurand, reading.conditions):
            measurand.setdefault(name, conditions.pop(name))
    return {
        "state": reading.state or "",
        "conditions": _conditions(tuple((name, str(value)) for name, value in conditions.items())),
        "measurand": _measurand(measurand, instrument) if measurand else {},
        "event": reading.event,
        "note": reading.note,
    }


@lru_cache(maxsize=8192)
def _conditions(given: tuple[tuple[str, str], ...]) -> dict[str, str]:
    with in_field("conditions"):
        return {name: describe(value) for name, value in parse_conditions(dict(given)).items()}


def _measurand(given: Mapping[str, object], instrument: Instrument | None) -> dict[str, str]:
    if instrument is None:
        raise Refusal("A measurand is applied to one instrument, not to a location.", field="measurand")
    diagram = current_diagram(instrument)
    applied = {}
    for function, value in given.items():
        with in_field("measurand", function):
            place = locate(diagram, instrument.tag, function=function, value=value)
        applied[place.function] = f"{decimal_text(place.value)} {place.unit}".strip()
    return applied


def _unknown(batch: list[Exposure]) -> list[Exposure]:
    """The batch without its repeats."""
    distinct = {(one.at, one.digest): one for one in batch}
    owner = (
        {"instrument": batch[0].instrument_id}
        if batch[0].instrument_id
        else {"location": batch[0].location_id}
    )
    stored = Exposure.objects.filter(**owner, at__in={one.at for one in batch})
    known = set(stored.values_list("at", "digest"))
    return [one for key, one in distinct.items() if key not in known]
