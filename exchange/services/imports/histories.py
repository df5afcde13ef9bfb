"""Importing past calibrations. They feed interval analyses, and set off no order or recall."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from calibration.models import Instrument, Status
from calibration.services.batches import lock_instruments
from calibration.services.bulk_instruments import Change, store_changes
from calibration.services.due_dates import local_day
from core.errors import REFUSALS, Refusal
from decisions.models import Check
from exchange.services.imports.importer import CHECKING, SAVING, Importer, Outcome, Upload, changed_meanwhile
from exchange.services.imports.past_results import PastResult, past_results, store_results
from exchange.services.imports.stated_states import Effect, Stated, StatedStates, moment_of
from formats import histories
from formats.histories import PastCalibration
from formats.tables.records import Report
from metrology.verdicts import Verdict
from traceability.models import Certificate
from traceability.services.instrument_states import with_diagrams

_NO_RESULT = "There is no result and no certificate to keep, so only a last calibration's date counts."
_UNSETTLED = "The last calibration failed and nothing follows it, so the instrument is not put in service."


@dataclass(frozen=True)
class _Entry:
    """A calibration, with what of it is not yet on record."""

    calibration: PastCalibration
    results: list[PastResult]
    certificate: Certificate | None
    effect: Effect | None = None

    @property
    def is_new(self) -> bool:
        return bool(self.results or (self.certificate and self.certificate.pk is None))

    @property
    def does_anything(self) -> bool:
        return self.is_new or bool(self.effect and self.effect.does_anything)


class HistoryImporter(Importer):
    fields = histories.LAYOUT.fields

    def __init__(self, upload: Upload) -> None:
        super().__init__(upload)
        self._history = histories.read_history(upload.data, self.options.for_tables())
        self._changing: list[list[PastCalibration]] = []
        self.take_findings(self._history)

    def reading(self) -> dict[str, Any]:
        calibrations = (one.to_mapping() for one in self._history.calibrations)
        return {"calibrations": calibrations, **Report.to_mapping(self._history)}

    def survey(self) -> None:
        ordered = sorted(self._history.calibrations, key=lambda one: (one.tag, one.calibrated_on))
        by_instrument = [list(own) for _, own in groupby(ordered, key=lambda one: one.tag)]
        run = _Run(self.upload, self.outcome)
        for batch in self.upload.batches(CHECKING, by_instrument):
            for entries in run.plan(batch):
                for entry in entries:
                    self._count(entry)
                if any(entry.does_anything for entry in entries):
                    self._changing.append([entry.calibration for entry in entries])

    def store(self) -> None:
        outcome = Outcome()
        run = _Run(self.upload, outcome)
        for batch in self.upload.batches(SAVING, self._changing):
            named = Instrument.objects.filter(tag__in=[own[0].tag for own in batch])
            lock_instruments(named.values_list("pk", flat=True))
            entries = [entry for own in run.plan(batch) for entry in own]
            if outcome.rejected:
                raise changed_meanwhile(outcome.rejected[0])
            run.store(entries)

    def _count(self, entry: _Entry) -> None:
        calibration = entry.calibration
        details = [result.describe() for result in entry.results]
        if entry.effect and entry.effect.does_anything:
            details.append(entry.effect.describe())
        action = "created" if entry.is_new else "updated" if entry.does_anything else "unchanged"
        subject = f"{calibration.tag} on {calibration.calibrated_on}"
        self.outcome.add(action, subject, lambda: "; ".join(details), row=calibration.rows[0])


class _Run:
    """One pass over the instruments, each with its calibrations from the oldest on."""

    def __init__(self, upload: Upload, outcome: Outcome) -> None:
        self._upload, self._outcome = upload, outcome
        self._states = StatedStates(upload, outcome)

    def plan(self, batch: Sequence[list[PastCalibration]]) -> list[list[_Entry]]:
        query = with_diagrams(Instrument.objects.select_related("rule", "model__rule"))
        instruments = {one.tag: one for one in query.filter(tag__in=[own[0].tag for own in batch])}
        self._states.load(list(instruments.values()))
        self._states.links.load(one.certificate for own in batch for one in own)
        checks = Check.objects.filter(instrument__in=instruments.values(), intermediate=False)
        times = checks.exclude(status=Check.Status.DRAFT).values_list("instrument", "performed_at")
        checked = {(pk, local_day(at)) for pk, at in times}
        return [self._entries(instruments.get(own[0].tag), own, checked) for own in batch]

    def store(self, entries: Sequence[_Entry]) -> None:
        effects = [entry.effect for entry in entries if entry.effect]
        store_changes([one.change for one in effects], reason=self._upload.reason, by=self._upload.by)
        self._states.links.store(entry.certificate for entry in entries)
        self._states.store(effects)
        store_results([result for entry in entries for result in entry.results], upload=self._upload)

    def _entries(
        self, instrument: Instrument | None, own: list[PastCalibration], checked: set[tuple[int, date]]
    ) -> list[_Entry]:
        entries = []
        for calibration in own:
            try:
                if instrument is None:
                    raise Refusal(f"No instrument has the tag “{calibration.tag}”.", field="tag")
                known = (instrument.pk, calibration.calibrated_on) in checked
                entries.append(self._entry(instrument, calibration, known=known, last=calibration is own[-1]))
            except REFUSALS as error:
                for row in calibration.rows:
                    self._outcome.reject(row, error)
        return entries

    def _entry(self, instrument: Instrument, past: PastCalibration, *, known: bool, last: bool) -> _Entry:
        row, at = past.rows[0], moment_of(past.calibrated_on, field="calibrated_on")
        results = past_results(instrument, past, at=at, outcome=self._outcome)
        named = {"number": past.certificate, "laboratory": past.laboratory}
        certificate = self._states.links.find(instrument, row=row, at=at, due_on=past.due_on, **named)
        if not results and not certificate:
            self._outcome.warn_of(row, _NO_RESULT)
        newer = last and not known and not (instrument.last_result_at and instrument.last_result_at >= at)
        effect = self._effect(instrument, past, results) if newer else None
        return _Entry(past, [] if known else results, certificate, effect)

    def _effect(
        self, instrument: Instrument, past: PastCalibration, results: list[PastResult]
    ) -> Effect | None:
        """What the newest calibration in the file does to the instrument's status.

        The newest calibration on record is not settled history: it says how the instrument stands.
        """
        row, change = past.rows[0], Change(instrument, interval_was=instrument.effective_interval)
        failed = (results and results[-1].verdict != Verdict.PASS) or (
            past.as_left or past.as_found
        ) == "fail"
        if not failed:
            named = {"certificate": past.certificate, "laboratory": past.laboratory}
            stated = Stated(row=row, calibrated_on=past.calibrated_on, due_on=past.due_on, **named)
            return self._states.plan(change, stated)
        if instrument.status != Status.IN_SERVICE:
            self._outcome.warn_of(row, _UNSETTLED)
            return None
        remark = f"it did not pass its last calibration, on {past.calibrated_on}."
        stated = Stated(
            row=row, status=Status.OUT_OF_SERVICE, remark=remark, calibrated_on=past.calibrated_on
        )
        return self._states.plan(change, stated)
