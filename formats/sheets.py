"""Data sheets: the readings of one check, a row for each point."""

import re
from dataclasses import dataclass
from typing import Any

from formats.options import ReadOptions
from formats.sheet_columns import lacks_points, resolve_point_columns
from formats.sheet_facts import Fact, check_header, facts_in, point_defaults
from formats.sheet_points import Point, PointReader
from formats.tables.header import Layout
from formats.tables.headings import Heading, is_note, is_unit
from formats.tables.numbers import split_number
from formats.tables.records import Column, Report, Row, quoted
from formats.tables.table import Table, open_table
from formats.tables.words import key_of
from formats.vocabulary.points import (
    FACT_NAMES,
    FACTS,
    FIELDS,
    PHASE_NAMES,
    qualify_point,
    recognise_point,
)

_SUMMARY = re.compile(
    r"(?i).*:|total|sum|mean|average|m(?:ax|in)(?:imum|\W+\w+)\b.*|std\.? ?dev\w*|mittelwert|summe"
)


@dataclass(frozen=True, kw_only=True)
class Sheet(Report):
    """A data sheet as read.

    `points` are in the API's shape, and `rows[i]` is the file's row of `points[i]`.

    A value is decimal text, followed by its unit only if that is not the point's. Beyond the API's keys, a
    point has `phase` if the file tells it, and `reference_uncertainty` for the standard's share alone.
    `header` holds what the file says of the whole check. `instruments` are all the tags it names.
    """

    points: tuple[Point, ...]
    rows: tuple[int, ...]
    header: dict[str, Any]
    instruments: tuple[str, ...]

    def to_mapping(self) -> dict[str, Any]:
        own = {"header": self.header, "points": list(self.points), "rows": list(self.rows)}
        return own | super().to_mapping()


def _recognise(heading: Heading) -> tuple[str, tuple[str, ...]]:
    field, notes = recognise_point(heading)
    return (field, notes) if field or key_of(heading.name) == "id" else heading.look_up(FACT_NAMES)


LAYOUT = Layout("data sheet", (*FIELDS, *FACTS), _recognise, lacks_points, qualify_point)


def read_sheet(data: bytes, options: ReadOptions | None = None) -> Sheet:
    """Read a data sheet. Bad rows come back in `rejected`: call `refuse_if_rejected()` before deciding."""
    table = open_table(data, LAYOUT, options)
    reader = _SheetReader(table)
    located = [(number, point) for number, points in table.read(reader.points_of) for point in points]
    header = check_header(reader.facts, table)
    instruments = tuple(reader.instruments) or tuple(filter(None, [header.get("instrument", "")]))
    if len(instruments) > 1:
        header.pop("instrument", None)
        table.warn(f"The sheet holds readings of {len(instruments)} instruments, and so is not one check.")
    if unread := [quoted(column.heading) for column in table.columns if _is_unread(column)]:
        table.warn(f"These columns were not read: {', '.join(unread)}.")
    phases = {point.get("phase") for _, point in located}
    if len(phases) == 1 and None not in phases:
        header["phase"] = phases.pop()
    return Sheet(
        points=tuple(point for _, point in located),
        rows=tuple(number for number, _ in located),
        header=header,
        instruments=instruments,
        **table.report(found=len(located)),
    )


def _is_unread(column: Column) -> bool:
    return bool(column.heading) and not column.field and not column.mapped_by_user


class _SheetReader:
    """Follows a sheet down through its sections, each of which may have its own phase and header."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.facts = [fact for row in table.preamble for fact in facts_in(row)]
        self.instruments: dict[str, None] = {}
        self._phase = PHASE_NAMES.get(key_of(table.grid.name), "")
        for row in table.preamble:
            self._phase = _phase_of(row) or self._phase
        self._defaults = point_defaults(self.facts, table)
        self._last_header: Row | None = None
        self._facts_seen: set[str] = set()
        self._start_section()

    def points_of(self, row: Row) -> tuple[int, list[Point]] | None:
        if not self._is_data(row):
            return None
        points = self._points.points(row)
        for column in self._fact_columns:
            if (cell := row.cell(column)) and column.field == "instrument":
                self.instruments[str(cell)] = None
            if cell and column.field not in self._facts_seen:
                self._facts_seen.add(column.field)
                self.facts.append(Fact(row, column.field, cell))
        if self._phase:
            points = [{"phase": self._phase} | point for point in points]
        return row.number, points

    def _start_section(self) -> None:
        resolve_point_columns(self._table)
        self._points = PointReader(self._table, self._defaults)
        self._fact_columns = self._table.columns_for(*FACTS)

    def _is_data(self, row: Row) -> bool:
        """Tell a point, however badly typed, from a note. A note may start a section or state a fact."""
        values = self._points.values(row)
        numbers = sum(split_number(value) is not None for value in values)
        if numbers > 1 and numbers == len(values) and not _SUMMARY.fullmatch(row.filled[0]):
            return True
        if self._is_header(row):
            return False
        facts = list(facts_in(row))
        if not _is_note(row, values, labelled=bool(facts)):
            return True
        self._phase = _phase_of(row) or self._phase
        self.facts += facts
        if defaults := point_defaults(facts, self._table):
            self._defaults |= defaults
            self._start_section()
        return False

    def _is_header(self, row: Row) -> bool:
        """Whether a row is a further header or its units, which replace the columns from here on."""
        last = self._last_header
        continues = last and last.number == row.number - 1 and all(map(is_note, row.filled))
        header = self._table.finder.read([last, row] if last and continues else [row])
        if header.lacks:
            return False
        self._last_header = row
        self._table.columns = header.columns
        self._start_section()
        return True


def _is_note(row: Row, values: list[str], *, labelled: bool) -> bool:
    first, *others = row.filled
    if not others:
        number = split_number(first)
        if number and (not number[4] or is_unit(number[4])):
            return False
        return bool(re.search(r"[^\W\d]{3}", first)) or not re.search(r"\d", first)
    if _SUMMARY.fullmatch(first):
        return first in values or len(values) < 2
    if labelled:
        # "Temperature" may also be a point's function, and then it does not stand where the values do.
        return first in values or not values or ":" in first
    has_unit = len(others) > 1 and any(map(is_unit, others))
    return not has_unit and not any(split_number(cell) for cell in row.filled)


def _phase_of(row: Row) -> str:
    """The phase that a line such as "As left results" announces."""
    if len(row.filled) > 1 or len(row.filled[0]) > 40:
        return ""
    name = re.sub(r"(?i)\b(?:results?|data|readings|values)\b", "", row.filled[0])
    return PHASE_NAMES.get(key_of(name), "")
