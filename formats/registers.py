"""Instrument registers: a row for each instrument."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

from formats.options import ReadOptions
from formats.register_intervals import INTERVAL_FIELDS, NO_INTERVAL, IntervalReader
from formats.tables.dates import DateReader, possible_dates
from formats.tables.header import Layout
from formats.tables.headings import Heading
from formats.tables.naming import keep_best_named, recognise_by_name, resolve_instrument_column, tag_of
from formats.tables.records import CellError, Column, Report, Row, quoted
from formats.tables.table import Table, open_table
from formats.tables.words import is_blank, key_of
from formats.vocabulary.instruments import (
    INSTRUMENT_NAMES,
    INTERVAL_UNITS,
    INTERVAL_WORDS,
    NAMES,
    STATE_NAMES,
    YES_OR_NO,
    state_in_remark,
)
from metrology.errors import InputError
from metrology.periods import month_end, parse_interval
from metrology.tolerances import parse_tolerance

_TEXT_FIELDS = (
    *("serial", "model", "manufacturer", "description", "kind", "location", "owner", "owner_email"),
    *("external_id", "firmware", "rule", "range", "resolution", "unit", "certificate", "laboratory"),
)


@dataclass(frozen=True, kw_only=True, slots=True)
class RegisterRow:
    """One instrument. Empty text and None mean that the file does not say.

    `interval` is `none` if no calibration is needed. `due_on` is as stated, or else (`due_stated` is false)
    the date plus the interval. `status` is uncalibrated, in_service, out_of_service or retired, and
    `status_from` is the text that told it. `extra` holds the unmapped columns, by heading.
    """

    row: int = 0
    tag: str
    serial: str = ""
    model: str = ""
    manufacturer: str = ""
    description: str = ""
    kind: str = ""
    location: str = ""
    stored: bool | None = None
    owner: str = ""
    owner_email: str = ""
    external_id: str = ""
    firmware: str = ""
    interval: str = ""
    calibrated_on: date | None = None
    due_on: date | None = None
    due_stated: bool = False
    status: str = ""
    status_from: str = ""
    rule: str = ""
    tolerance: str = ""
    range: str = ""
    resolution: str = ""
    unit: str = ""
    certificate: str = ""
    laboratory: str = ""
    notes: str = ""
    extra: dict[str, str] = field(default_factory=dict)

    def to_mapping(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in _ROW_FIELDS}
        for name in ("calibrated_on", "due_on"):
            values[name] = values[name] and values[name].isoformat()
        understood = parse_tolerance(self.tolerance).understood_as if self.tolerance else ""
        return values | {"tolerance_understood_as": understood}


_ROW_FIELDS = tuple(entry.name for entry in fields(RegisterRow))
_EXPORTED = tuple(name for name in _ROW_FIELDS if name in NAMES)
EXPORT_HEADINGS = tuple(name.replace("_", " ").capitalize() for name in _EXPORTED)


@dataclass(frozen=True, kw_only=True)
class Register(Report):
    rows: tuple[RegisterRow, ...]

    @property
    def fields(self) -> frozenset[str]:
        """The fields that the file has a column for. An import leaves the others as they are."""
        named = {column.field for column in self.columns if column.field}
        return frozenset("interval" if name in INTERVAL_FIELDS else name for name in named)

    def to_mapping(self) -> dict[str, Any]:
        return {"rows": [row.to_mapping() for row in self.rows]} | super().to_mapping()


def _recognise(heading: Heading) -> tuple[str, tuple[str, ...]]:
    name, notes = recognise_by_name(heading, INSTRUMENT_NAMES)
    words = re.split(r"[\s_/]+", heading.name)
    if not name and key_of(words[-1]) in INTERVAL_UNITS:
        rest = "".join(word for word in words[:-1] if word.lower() not in ("in", "en"))
        name = "interval" if INSTRUMENT_NAMES.get(key_of(rest)) == "interval" else ""
    return name, notes


def _lacks(found: set[str]) -> str:
    return "" if found & {"tag", "instrument"} else "a column of tags, such as “Asset tag” or “Gage ID”"


LAYOUT = Layout("register", (*NAMES, *INTERVAL_FIELDS[1:]), _recognise, _lacks)


def read_register(data: bytes, options: ReadOptions | None = None) -> Register:
    """Read a register. Bad rows come back in `rejected`; what only the user can settle raises InputError."""
    table = open_table(data, LAYOUT, options)
    resolve_instrument_column(table)
    keep_best_named(table, INSTRUMENT_NAMES, repeatable=("notes",))
    rows = tuple(table.read(_RegisterReader(table).instrument_of))
    return Register(rows=rows, **table.report(found=len(rows)))


def export_rows(instruments: Iterable[RegisterRow]) -> Iterator[list[object]]:
    """Cells under EXPORT_HEADINGS, for `formats.exports`. `read_register` gives the same instruments back."""
    for instrument in instruments:
        yield [getattr(instrument, name) for name in _EXPORTED]


class _RegisterReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = {column.field: column for column in table.columns if column.field}
        self._texts = {name: self._columns[name] for name in _TEXT_FIELDS if name in self._columns}
        self._remarks = table.columns_for("notes")
        self._dates = DateReader(table, table.columns_for("calibrated_on", "due_on"))
        self._intervals = IntervalReader(table, self._stated_dates)
        self._row_of_tag: dict[str, int] = {}

    def instrument_of(self, row: Row) -> RegisterRow | None:
        tag = tag_of(row, self._columns["tag"])
        if tag is None:
            return None
        self._table.check_shape(row)
        if tag in self._row_of_tag:
            raise CellError(self._columns["tag"], f"{quoted(tag)} is already in row {self._row_of_tag[tag]}.")
        notes = [cell for column in self._remarks if (cell := row.cell(column))]
        values: dict[str, Any] = {name: str(row.cell(column)) for name, column in self._texts.items()}
        values |= self._schedule(row)
        values |= self._state(row, notes)
        values["tolerance"] = self._tolerance(row, notes)
        self._row_of_tag[tag] = row.number
        extra = self._table.unmapped(row)
        return RegisterRow(row=row.number, tag=tag, notes="\n".join(notes), extra=extra, **values)

    def _cell(self, row: Row, name: str) -> str:
        return row.cell(self._columns.get(name))

    def _stated_dates(self, row: Row) -> tuple[date | None, date | None]:
        return self._date(row, "calibrated_on"), self._date(row, "due_on")

    def _date(self, row: Row, name: str) -> date | None:
        cell = self._cell(row, name)
        if (
            is_blank(cell)
            or cell == "0"
            or _needs_none(cell)
            or STATE_NAMES.get(key_of(cell), "") not in ("", "in_service")
        ):
            return None
        column = self._columns[name]
        if name == "due_on" and (month := _month_alone(cell)):
            self._table.warn(f"In column “{column.name}”, a month without a day was read as its last day.")
            return month_end(month)
        return self._dates.day(row, column, cell)

    def _schedule(self, row: Row) -> dict[str, Any]:
        calibrated_on, stated = self._stated_dates(row)
        interval = self._intervals.read(row)
        if not interval and _needs_none(self._cell(row, "due_on")):
            interval = NO_INTERVAL
        due_on = stated
        if calibrated_on and not stated and (period := parse_interval(interval)):
            due_on = period.due_on(calibrated_on)
        if calibrated_on and stated and stated < calibrated_on:
            self._table.warn_of(row, "The due date lies before the calibration, and was kept.")
        return {
            "interval": interval,
            "calibrated_on": calibrated_on,
            "due_on": due_on,
            "due_stated": bool(stated),
        }

    def _state(self, row: Row, notes: list[str]) -> dict[str, Any]:
        """Read the instrument's status.

        The status column decides. Without it, the state may stand in a remark or in place of a date.
        """
        written = self._cell(row, "status")
        state, source = STATE_NAMES.get(key_of(written)) or state_in_remark(written), written
        hints = (*notes, self._cell(row, "due_on"), self._cell(row, "calibrated_on"))
        hinted = next(
            ((found, hint) for hint in hints if hint[3:] and (found := state_in_remark(hint))), None
        )
        if not state and not is_blank(written):
            notes.append(f"{self._columns['status'].name}: {written}")
            self._table.warn_of(row, "The status is not one that is known, and was kept as a note.")
        if hinted and not state:
            state, source = hinted
            self._table.warn_of(row, f"The state “{state.replace('_', ' ')}” was read from a remark.")
        elif hinted and state == "in_service" and hinted[0] != "stored":
            self._table.warn_of(row, "The status says in service, and was kept, but a remark says otherwise.")
        stored = self._stored(row, self._columns.get("stored"))
        if state == "stored":
            return {"stored": True, "status_from": source}
        return {"stored": stored, "status": state, "status_from": source if state else ""}

    def _stored(self, row: Row, column: Column | None) -> bool | None:
        cell = row.cell(column)
        if is_blank(cell):
            return None
        if key_of(cell) not in YES_OR_NO:
            raise CellError(column, f"{quoted(cell)} is not yes or no.")
        return YES_OR_NO[key_of(cell)] == "yes"

    def _tolerance(self, row: Row, notes: list[str]) -> str:
        cell = self._cell(row, "tolerance")
        if is_blank(cell):
            return ""
        column = self._columns["tolerance"]
        text = f"{cell} {column.unit}" if column.unit and re.fullmatch(r"±? ?[\d.,]+", cell) else str(cell)
        try:
            parse_tolerance(text)
        except InputError:
            notes.append(f"{column.name}: {cell}")
            return ""
        return text


def _needs_none(cell: str) -> bool:
    return INTERVAL_WORDS.get(key_of(cell)) == NO_INTERVAL


def _month_alone(cell: str) -> date | None:
    """Read a date with no day, such as `03/2026` or `March 2026`, as stickers give a due date."""
    if match := re.fullmatch(r"(\d\d?|[^\W\d]{3,10})[-./ ]+(\d{4})", cell):
        return possible_dates(f"{match[2]} {match[1]} 1").get("")
    return possible_dates(f"{cell}-1").get("") if re.fullmatch(r"\d{4}-\d\d", cell) else None
