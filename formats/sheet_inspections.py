"""A data sheet's inspections: a table of their own, above or below the points."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from formats.sheet_facts import facts_in
from formats.tables.header import Layout
from formats.tables.headings import Heading
from formats.tables.records import CellError, Column, Row, quoted
from formats.tables.table import Table
from formats.tables.words import is_blank, key_of
from formats.vocabulary.points import PHASES
from formats.vocabulary.results import INSPECTION_HEADINGS, INSPECTION_MARKS, INSPECTION_RESULTS
from metrology.inspections import Inspection

_RESULT_FIELDS = ("result", *PHASES)


@dataclass(frozen=True)
class SheetInspection:
    """An inspection with its place. With no `phase` it holds for every check of the sheet."""

    row: int
    phase: str
    inspection: Inspection

    def to_mapping(self) -> dict[str, Any]:
        return {"row": self.row, "phase": self.phase, **self.inspection.to_mapping()}


def _recognise(heading: Heading) -> tuple[str, tuple[str, ...]]:
    return heading.look_up(INSPECTION_HEADINGS)


def _lacks(fields: set[str]) -> str:
    return "" if "inspection" in fields and fields.intersection(_RESULT_FIELDS) else "inspections and results"


LAYOUT = Layout("data sheet", ("inspection", "note", *_RESULT_FIELDS), _recognise, _lacks)


class InspectionReader:
    """Reads the rows under a header such as `Inspection, Result, Note`."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._found: list[SheetInspection] = []
        self._by_section: set[int] = set()
        self._columns: list[Column] = []
        self._last_row = 0

    @property
    def is_open(self) -> bool:
        return bool(self._columns)

    def close(self) -> None:
        self._columns = []

    def open_at(self, row: Row) -> bool:
        """Start a table of inspections, if this row is its header."""
        if not any(INSPECTION_HEADINGS.get(key_of(cell)) == "inspection" for cell in row.filled):
            return False
        columns = [
            Column(index, cell, INSPECTION_HEADINGS.get(key_of(cell.partition("(")[0]), ""))
            for index, cell in enumerate(row.cells)
        ]
        if _lacks({column.field for column in columns}):
            return False
        self.open_with(columns, row)
        return True

    def open_with(self, columns: list[Column], header: Row) -> None:
        self._columns, self._last_row = columns, header.number

    def read(self, row: Row, *, phase: str) -> bool:
        """Take the row's inspection. False if the row is a note. `phase` is that of the sheet's section."""
        results = [column for column in self._columns if column.field in _RESULT_FIELDS]
        label = self._cell(row, "inspection")
        for column in self._columns:
            if not column.field and is_failure(row.cell(column)):
                raise CellError(
                    column, "A failure stands under a heading other than Result, As found or As left."
                )
        if self._is_note(row, label, [row.cell(column) for column in results]):
            return False
        self._last_row = row.number
        if not label:
            raise CellError(None, "The inspection has no name.")
        stated = [
            (column.field, result) for column in results if (result := _result(column, row.cell(column)))
        ]
        for field, result in stated or [("", "")]:
            own = field if field in PHASES else ""
            if not own:
                self._by_section.add(len(self._found))
            inspection = Inspection(label, result, self._cell(row, "note"))
            self._found.append(SheetInspection(row.number, own or phase, inspection))
        return True

    def inspections(self) -> tuple[SheetInspection, ...]:
        """All that were read. A section gives its phase only to an inspection that the sheet repeats."""
        counts = Counter(one.inspection.label.casefold() for one in self._found)
        return tuple(
            replace(one, phase="")
            if index in self._by_section and counts[one.inspection.label.casefold()] == 1
            else one
            for index, one in enumerate(self._found)
        )

    def _cell(self, row: Row, name: str) -> str:
        return next((str(row.cell(column)) for column in self._columns if column.field == name), "")

    def _is_note(self, row: Row, label: str, results: list[str]) -> bool:
        if any(map(_known_result, results)):
            return False
        is_next = row.number == self._last_row + 1
        if any(facts_in(row)) or (row.filled[0].endswith(":") and not is_next):
            return True
        if any(results) or (label and is_next):
            return False
        if label:
            self._table.warn_of(
                row, "It stands apart and has no result, so it was not read as an inspection."
            )
        return True


def is_failure(cell: str) -> bool:
    """Whether a cell says that something failed. A lone F may be a unit."""
    return cell.upper() != "F" and _known_result(cell) == "fail"


def _known_result(cell: str) -> str:
    return INSPECTION_MARKS.get(cell) or INSPECTION_RESULTS.get(key_of(cell), "")


def _result(column: Column, cell: str) -> str:
    """The result in a cell, or nothing if it is blank. "Yes" and "go" may mean either, and are rejected."""
    if (result := _known_result(cell)) or is_blank(cell):
        return result
    raise CellError(column, f"{quoted(cell)} is not pass, fail or n/a.")
