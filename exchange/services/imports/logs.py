"""Importing a logger's export, as the exposures of an instrument or a location."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby, zip_longest
from typing import Any

from calibration.models import Location
from calibration.models.exposures import Exposure
from core.errors import Refusal
from core.moments import refuse_unless_past
from core.roles import Permission
from exchange.services.imports.importer import BATCH, CHECKING, SAVING, Importer, Upload
from formats import logs
from formats.logs import Channel
from usage.services.exposures.recording import Reading, record_exposures

Conditions = dict[str, str]


class LogImporter(Importer):
    permission = Permission.SUBMIT
    fields = logs.LAYOUT.fields

    def __init__(self, upload: Upload) -> None:
        super().__init__(upload)
        self._log = logs.read_log(upload.data, self.options.for_tables())
        self._channels = list(self._log.channels.values())
        self._owner: dict[str, Any] = {}
        self.take_findings(self._log)

    def reading(self) -> dict[str, Any]:
        return self._log.to_mapping()

    def survey(self) -> None:
        """Count the log's new readings.

        Readings are told from those on record by their times here, and exactly when they are stored.
        """
        self._find_owner()
        if not (self._owner and self._channels):
            return
        first, last = min(one.at(0) for one in self._channels), max(one.at(-1) for one in self._channels)
        try:
            refuse_unless_past(first, field="")
            refuse_unless_past(last, field="")
        except Refusal as refusal:
            self.outcome.obstacles.append(f"{refusal.message} Check the options dates and timezone.")
        known = Exposure.objects.filter(**self._owner, at__range=(first, last)).values_list("at", flat=True)
        stored = Counter(at.timestamp() for at in known.iterator())
        for reading in self._readings(CHECKING):
            repeats = stored.get(reading.at.timestamp(), 0) > 0
            self.outcome.counts["unchanged" if repeats else "created"] += 1
            if repeats:
                stored[reading.at.timestamp()] -= 1
        if len({one.quantity for one in self._channels}) < len(self._channels):
            advice = "Map the columns of any that stood elsewhere to ignore."
            self.outcome.warnings.append(f"Several sensors measure one quantity, and all count. {advice}")

    def store(self) -> None:
        recorded = record_exposures(**self._owner, readings=self._readings(SAVING), by=self.upload.by)
        self.outcome.counts.clear()
        self.outcome.counts.update(created=recorded.created, unchanged=recorded.repeats)
        stopped = sorted({one.instrument.tag for one in recorded.excursions if one.work_order_id})
        self.outcome.warnings += [f"{tag} met conditions that take it out of service." for tag in stopped]

    def _find_owner(self) -> None:
        tag, place = self.options.instrument, self.options.location
        if bool(tag) == bool(place):
            self.outcome.obstacles.append(
                "Say what was logged, with either the option instrument or location."
            )
        elif tag and (instrument := self.find_instrument(tag)):
            self._owner = {"instrument": instrument}
        elif place and (location := Location.objects.filter(name=place).first()):
            self._owner = {"location": location}
        elif place:
            self.outcome.obstacles.append(f"No location is named “{place}”.")

    def _readings(self, stage: str) -> Iterator[Reading]:
        total, done = sum(len(one.values) for one in self._channels), 0
        for count, (at, conditions) in enumerate(_merged(self._channels)):
            if count % BATCH == 0:
                self.upload.progress(stage, done, total)
            done += len(conditions)
            yield Reading(at=at, conditions=conditions, state=self.options.state or None)
        self.upload.progress(stage, total, total)


def _merged(channels: Sequence[Channel]) -> Iterator[tuple[datetime, Conditions]]:
    """Merge the channels' readings into exposures.

    What was read at one time makes one exposure. A second value of a quantity makes another.
    """
    in_order = heapq.merge(*map(_values, channels), key=lambda value: value[0])
    for at, values in groupby(in_order, key=lambda value: value[0]):
        by_quantity: dict[str, list[tuple[str, str]]] = {}
        for _, quantity, text in values:
            by_quantity.setdefault(quantity, []).append((quantity, text))
        for together in zip_longest(*by_quantity.values()):
            yield at, dict(filter(None, together))


def _values(channel: Channel) -> Iterator[tuple[datetime, str, str]]:
    for at, value in channel.readings():
        yield at, channel.quantity, f"{value:.12g} {channel.unit}"
