"""Importing an instrument register, with the models and locations that it names."""

from collections.abc import Sequence
from typing import Any

from calibration.models import DecisionRule, DeviceModel, Instrument, Location
from calibration.services.bulk_instruments import Planner, store_changes
from core.errors import REFUSALS, Refusal
from exchange.services.imports.importer import CHECKING, SAVING, Importer, Outcome, Upload, changed_meanwhile
from exchange.services.imports.names import Names, store_new, unsaved
from exchange.services.imports.stated_states import Effect, Stated, StatedStates
from formats import registers
from formats.registers import RegisterRow
from formats.tables.records import Report

UNNAMED_MODEL = "Unspecified model"
_COPIED = ("tag", "serial", "external_id", "description", "firmware", "owner", "owner_email")
_NOTED = ("tolerance", "range", "resolution", "unit")
_KINDS = {text.lower(): kind.value for kind in DeviceModel.Kind for text in (kind.value, kind.label)}


class RegisterImporter(Importer):
    fields = registers.LAYOUT.fields

    def __init__(self, upload: Upload) -> None:
        super().__init__(upload)
        self._register = registers.read_register(upload.data, self.options.for_tables())
        self._changing: list[RegisterRow] = []
        self.take_findings(self._register)

    def reading(self) -> dict[str, Any]:
        return {
            "rows": (row.to_mapping() for row in self._register.rows),
            **Report.to_mapping(self._register),
        }

    def survey(self) -> None:
        run = _Run(self.upload, self.outcome, lock=False)
        new_names: dict[tuple[str, str], None] = {}
        for rows in self.upload.batches(CHECKING, self._register.rows):
            planned = run.plan(rows)
            for row, effect in planned:
                self._count(row, effect)
            instruments = [effect.change.instrument for _, effect in planned]
            for name in ("model", "location"):
                new_names |= {
                    (name, str(new)): None for new in unsaved(getattr(one, name) for one in instruments)
                }
        for kind in ("model", "location"):
            self.outcome.also_add(kind, [name for of, name in new_names if of == kind])

    def store(self) -> None:
        outcome = Outcome()
        run = _Run(self.upload, outcome, lock=True)
        for rows in self.upload.batches(SAVING, self._changing):
            effects = [effect for _, effect in run.plan(rows)]
            if outcome.rejected:
                raise changed_meanwhile(outcome.rejected[0])
            run.store(effects)

    def _count(self, row: RegisterRow, effect: Effect) -> None:
        if not effect.does_anything:
            self.outcome.add("unchanged", row.tag)
            return
        self._changing.append(row)
        self.outcome.add(
            "created" if effect.change.is_new else "updated", row.tag, effect.describe, row=row.row
        )


class _Run:
    """One pass over the rows: the survey, or the one under lock that stores them."""

    def __init__(self, upload: Upload, outcome: Outcome, *, lock: bool) -> None:
        self._upload, self._outcome = upload, outcome
        self._planner = Planner(lock=lock)
        self._states = StatedStates(upload, outcome)
        self._models, self._locations, self._rules = Names(DeviceModel), Names(Location), Names(DecisionRule)

    def plan(self, rows: Sequence[RegisterRow]) -> list[tuple[RegisterRow, Effect]]:
        self._states.load(self._planner.load([_keys(row) for row in rows]))
        self._states.links.load(row.certificate for row in rows)
        planned = []
        for row in rows:
            try:
                change = self._planner.plan(self._values(row), name=f"row {row.row}")
                planned.append((row, self._states.plan(change, _stated(row))))
            except REFUSALS as error:
                self._outcome.reject(row.row, error)
        return planned

    def store(self, effects: Sequence[Effect]) -> None:
        reason, by = self._upload.reason, self._upload.by
        changes = [effect.change for effect in effects]
        store_new([change.instrument.model for change in changes], reason=reason, by=by)
        store_new([change.instrument.location for change in changes], reason=reason, by=by)
        store_changes(changes, reason=reason, by=by)
        self._states.store(effects)

    def _values(self, row: RegisterRow) -> dict[str, Any]:
        """The values that a row sets.

        An empty cell leaves what is on record, so that a partial list never erases anything.
        """
        found = self._planner.match(_keys(row))
        values: dict[str, Any] = {name: text for name in _COPIED if (text := getattr(row, name))}
        model = values["model"] = self._model(row, found)
        if row.interval and row.interval != ((found and found.interval) or model.interval):
            values["interval"] = row.interval
        if row.location:
            values["location"] = self._locations.get_or_make(row.location)
        if row.stored is not None:
            values["stored"] = row.stored
        if row.rule:
            values["rule"] = self._rules.get(row.rule)
            if values["rule"] is None:
                raise Refusal(f"No decision rule is named “{row.rule}”.", field="rule")
        return values | {"notes": _notes(row, found.notes if found else "")}

    def _model(self, row: RegisterRow, found: Instrument | None) -> DeviceModel:
        """The model of this name. Where another maker's has it, the maker's name goes in front."""
        if found and row.model in ("", found.model.name):
            return found.model
        name = row.model or UNNAMED_MODEL
        full_name = f"{row.manufacturer} {name}".strip()
        if known := self._models.get(full_name):
            return known
        known = self._models.get(name)
        taken = known and known.manufacturer.casefold() not in ("", row.manufacturer.casefold())
        kind = _KINDS.get(row.kind.lower(), DeviceModel.Kind.INSTRUMENT)
        return self._models.get_or_make(
            full_name if taken or not row.model else name,
            manufacturer=row.manufacturer,
            kind=kind,
            adjustable=kind != DeviceModel.Kind.MATERIAL_MEASURE,
        )


def _keys(row: RegisterRow) -> dict[str, str]:
    return {"tag": row.tag, "external_id": row.external_id}


def _stated(row: RegisterRow) -> Stated:
    return Stated(
        row=row.row,
        status=row.status,
        remark=row.status_from,
        calibrated_on=row.calibrated_on,
        due_on=row.due_on if row.due_stated else None,
        certificate=row.certificate,
        laboratory=row.laboratory,
    )


def _notes(row: RegisterRow, known: str) -> str:
    """The notes on record, and after them whatever else the row says that has no field of its own."""
    facts = {name.capitalize(): getattr(row, name) for name in _NOTED}
    if row.kind.lower() not in _KINDS:
        facts["Kind"] = row.kind
    if not (row.certificate and row.laboratory and row.calibrated_on):
        facts |= {"Certificate": row.certificate, "Laboratory": row.laboratory}
    stated = [row.notes, *(f"{name}: {text}" for name, text in (facts | row.extra).items() if text)]
    lines = {line.strip() for line in known.splitlines()} | {""}
    new = [text for text in stated if not lines.issuperset(line.strip() for line in text.splitlines())]
    return "\n".join(filter(None, [known, *new]))
