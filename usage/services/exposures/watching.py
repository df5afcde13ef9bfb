"""Finding, in a stream of exposures, what each instrument should not have met."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.contrib.auth.models import User

from calibration.models import Instrument
from calibration.models.exposures import Excursion, Exposure
from calibration.services.current_diagrams import current_diagram
from calibration.services.placements import Stay
from calibration.services.specifications import measurand_safety
from core.services.records import for_update
from metrology.diagrams.choice import usage_reasons
from metrology.ranges import Range, outside, parse_ranges, stored_quantity
from traceability.services.instrument_states import with_diagrams
from usage.services.exposures.excursions import Harm, clearances_of, flag_use_outside_range, record_harm

_UNUSABLE = ""
"""Stands in for the cause of a reading that did no harm, but allowed no measurement."""


class _Hit(NamedTuple):
    at: datetime
    description: str


class _Limits:
    """What instruments of one model and diagram can bear."""

    def __init__(self, instrument: Instrument) -> None:
        self.model, self.diagram = instrument.model, current_diagram(instrument)
        self.storage = parse_ranges(self.model.storage)
        self.safety = self.storage | parse_ranges(self.model.safety)

    @cached_property
    def measurand(self) -> dict[str, Range]:
        return measurand_safety(self.model, self.diagram)

    def hits(self, exposures: Sequence[Exposure], *, stored: bool) -> dict[str, list[_Hit]]:
        """The exposures that pass a limit.

        By cause, in the exposures' order. A logger repeats its values, so each is judged once.
        """
        hits: dict[str, list[_Hit]] = defaultdict(list)
        judged: dict[str, list[tuple[str, str]]] = {}
        for exposure in exposures:
            if exposure.digest not in judged:
                put_away = exposure.state == Exposure.State.STORED if exposure.state else stored
                judged[exposure.digest] = list(self._causes(exposure, stored=put_away))
            for cause, description in judged[exposure.digest]:
                hits[cause].append(_Hit(exposure.at, description))
        return hits

    def _causes(self, exposure: Exposure, *, stored: bool) -> Iterator[tuple[str, str]]:
        if exposure.event:
            yield exposure.event, f"{exposure.get_event_display()}. {exposure.note}".strip()
        for function, text in exposure.measurand.items():
            applied, safe = stored_quantity(text), self.measurand.get(function)
            if safe and not safe.contains(applied.value, applied.unit):
                yield Exposure.Event.OVERLOAD, f"{text} {function} is outside its safety range ({safe})."
        conditions = {name: stored_quantity(text) for name, text in exposure.conditions.items()}
        kind, ranges = ("storage", self.storage) if stored else ("safety", self.safety)
        beyond = outside(ranges, conditions)
        for name in beyond:
            yield name, f"A {name} of {conditions[name]} is outside its {kind} range ({ranges[name]})."
        if not (beyond or stored) and usage_reasons(self.diagram.rows, "", conditions):
            yield _UNUSABLE, ""


class Watch:
    """Watches exposures for harm to instruments.

    Keeps only the first and last harm of each instrument, cause and time between calibrations.
    """

    def __init__(self, stays: Sequence[Stay]) -> None:
        ids = sorted({stay.instrument_id for stay in stays})
        self._clearances = clearances_of(ids)
        self._harms: dict[tuple[int, str, int], Harm] = {}
        self._groups: dict[tuple[_Limits, bool], list[Stay]] = defaultdict(list)
        instruments = with_diagrams(Instrument.objects.all()).in_bulk(ids)
        limits: dict[tuple[int, int | None], _Limits] = {}
        for stay in stays:
            instrument = instruments[stay.instrument_id]
            kind = (instrument.model_id, instrument.diagram_id)
            if kind not in limits:
                limits[kind] = _Limits(instrument)
            self._groups[limits[kind], stay.stored].append(stay)

    def see(self, exposures: Sequence[Exposure]) -> None:
        in_order = sorted(exposures, key=lambda exposure: exposure.at)
        for (limits, stored), stays in self._groups.items():
            for cause, hits in limits.hits(in_order, stored=stored).items():
                for stay in stays:
                    self._note(stay, cause, hits)

    def apply(self, *, by: User | None) -> list[Excursion]:
        """Draw the consequences of all that was seen."""
        ids = {instrument_id for instrument_id, _, _ in self._harms}
        instruments = {
            one.pk: one for one in for_update(Instrument.objects.filter(pk__in=ids).order_by("pk"))
        }
        excursions = []
        for (instrument_id, cause, _), harm in sorted(self._harms.items(), key=lambda pair: pair[1].first_at):
            if cause == _UNUSABLE:
                flag_use_outside_range(instruments[instrument_id], since=harm.first_at)
            else:
                excursions += record_harm(instruments[instrument_id], harm, by=by)
        return excursions

    def _note(self, stay: Stay, cause: str, hits: Sequence[_Hit]) -> None:
        start = _index(hits, stay.since) if stay.since else 0
        end = _index(hits, stay.until) if stay.until else len(hits)
        clearances = self._clearances[stay.instrument_id]
        while start < end:
            period = clearances.period_of(hits[start].at)
            cleared = clearances.ending(period)
            stop = min(end, _index(hits, cleared.calibrated_at)) if cleared else end
            harm = Harm(cause, hits[start].description, hits[start].at, hits[stop - 1].at)
            key = (stay.instrument_id, cause, 0 if cause == _UNUSABLE else period)
            self._harms[key] = harm.joined(self._harms.get(key, harm))
            start = stop


def _index(hits: Sequence[_Hit], at: datetime) -> int:
    return bisect_left(hits, at, key=lambda hit: hit.at)
