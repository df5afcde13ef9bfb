"""Data sheets: the readings of one check, a row for each point."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from formats import sheet_inspections
from formats.options import ReadOptions
from formats.sheet_cells import shows_overload
from formats.sheet_columns import lacks_points, resolve_point_columns
from formats.sheet_facts import Fact, check_header, facts_in, point_defaults
from formats.sheet_inspections import InspectionReader, SheetInspection, is_failure
from formats.sheet_points import Point, PointReader
from formats.tables.header import Layout
from formats.tables.headings import Heading, is_note, is_unit
from formats.tables.numbers import is_number, split_number
from formats.tables.records import CellError, Column, ColumnsError, Report, Row, quoted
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
from metrology.errors import InputError

_SUMMARY = re.compile(
    r"(?i).*:|total|sum|mean|average|m(?:ax|in)(?:imum|\W+\w+)\b.*|std\.? ?dev\w*|mittelwert|summe"
)
_TOTALS = ("total", "totals", "sum", "summe", "gesamt")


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
    inspections: tuple[SheetInspection, ...] = ()

    def to_mapping(self) -> dict[str, Any]:
        own: dict[str, Any] = {"header": self.header, "points": list(self.points), "rows": list(self.rows)}
        own["inspections"] = [one.to_mapping() for one in self.inspections]
        return own | super().to_mapping()


def _recognise(heading: Heading) -> tuple[str, tuple[str, ...]]:
    field, notes = recognise_point(heading)
    return (field, notes) if field or key_of(heading.name) == "id" else heading.look_up(FACT_NAMES)


LAYOUT = Layout("data sheet", (*FIELDS, *FACTS), _recognise, lacks_points, qualify_point)


def read_sheet(data: bytes, options: ReadOptions | None = None) -> Sheet:
    """Read a data sheet. Bad rows come back in `rejected`: call `refuse_if_rejected()` before deciding."""
    table = _open(data, options)
    reader = _SheetReader(table)
    located = [(number, point) for number, points in table.read(reader.points_of) for point in points]
    inspections = reader.inspections.inspections()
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
        inspections=inspections,
        **table.report(found=len(located) + len(inspections)),
    )


def _open(data: bytes, options: ReadOptions | None) -> Table:
    """The table of points. A go/no-go gauge's sheet may have only one of inspections."""
    try:
        return open_table(data, LAYOUT, options)
    except ColumnsError:
        with suppress(InputError):
            table = open_table(data, sheet_inspections.LAYOUT, options)
            # Readings above it, under headings that were not understood, must not pass as a title.
            if not any(_has_numbers(row) for row in table.preamble):
                return table
        raise


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row.filled)) and not any(facts_in(row))


def _is_unread(column: Column) -> bool:
    return bool(column.heading) and not column.field and not column.mapped_by_user


class _SheetReader:
    """Follows a sheet down through its sections, each of which may have its own phase and header."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.instruments: dict[str, None] = {}
        self._phase = PHASE_NAMES.get(key_of(table.grid.name), "")
        self._phase_read = ""
        self.inspections = InspectionReader(table)
        table.preamble = [row for row in table.preamble if not self._took_above_the_table(row)]
        self.facts = [fact for row in table.preamble for fact in facts_in(row)]
        self.inspections.close()
        self._has_points = not table.column("inspection")
        if not self._has_points:
            self.inspections.open_with(list(table.columns), table.header.rows[-1])
        self._defaults = point_defaults(self.facts, table)
        self._last_header: Row | None = None
        self._facts_seen: set[str] = set()
        self._start_section()

    def points_of(self, row: Row) -> tuple[int, list[Point]] | None:
        values = self._points.values(row)
        if _is_plainly_a_point(row, values):
            self.inspections.close()
        elif self._has_points and self._is_header(row):
            self.inspections.close()
            return None
        elif self.inspections.open_at(row) or self._is_inspection(row):
            return row.number, []
        elif self._took_note(row, values):
            return None
        points = self._points.points(row)
        if key_of(row.filled[0]) in _TOTALS:
            self._table.warn_of(row, "It was read as a point. If it only adds up the others, delete it.")
        for column in self._fact_columns:
            if (cell := row.cell(column)) and column.field == "instrument":
                self.instruments[str(cell)] = None
            if cell and column.field not in self._facts_seen:
                self._facts_seen.add(column.field)
                self.facts.append(Fact(row, column.field, cell))
        if self._phase:
            points = [{"phase": self._phase} | point for point in points]
        self._phase_read = points[0].get("phase", "") if len(points) == 1 else ""
        return row.number, points

    def _start_section(self) -> None:
        resolve_point_columns(self._table)
        self._points = PointReader(self._table, self._defaults)
        self._fact_columns = self._table.columns_for(*FACTS)

    def _took_above_the_table(self, row: Row) -> bool:
        """Read a row above the header, and say whether it was one of the inspections."""
        self._phase = _phase_of(row) or self._phase
        try:
            if not (self.inspections.open_at(row) or self._is_inspection(row)):
                self._mind_failure(row)
                return False
        except CellError as error:
            self._table.rejected.append(error.at(row))
        return True

    def _mind_failure(self, note: Row) -> None:
        if any(map(is_failure, note.filled)):
            message = (
                "It states a failure, which was not read. Put inspections under “Inspection” and “Result”."
            )
            self._table.warn_of(note, message)

    def _is_inspection(self, row: Row) -> bool:
        reader = self.inspections
        return (
            reader.is_open and not _phase_of(row) and reader.read(row, phase=self._phase or self._phase_read)
        )

    def _took_note(self, row: Row, values: list[str]) -> bool:
        """Tell a note from a point, however badly typed. A note may start a section or state a fact."""
        facts = list(facts_in(row))
        if not self.inspections.is_open and not _is_note(row, values, labelled=bool(facts)):
            return False
        self._phase = _phase_of(row) or self._phase
        self._mind_failure(row)
        self.facts += facts
        if defaults := point_defaults(facts, self._table):
            self._defaults |= defaults
            self._start_section()
        return True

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


def _is_plainly_a_point(row: Row, values: list[str]) -> bool:
    numbers = sum(split_number(value) is not None or shows_overload(value) for value in values)
    return numbers > 1 and numbers == len(values) and not _SUMMARY.fullmatch(row.filled[0])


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
