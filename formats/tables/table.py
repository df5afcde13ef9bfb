"""A file opened as a table of one kind: its columns, its rows, and what became of each."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, TypeVar

from formats import limits
from formats.options import IGNORE, ReadOptions
from formats.tables.header import Header, HeaderFinder, Layout
from formats.tables.records import CellError, Column, ColumnsError, Grid, Rejected, Row, Skipped, quoted
from formats.tables.text import text_grids
from formats.tables.words import key_of
from formats.tables.workbooks import is_workbook, workbook_grids
from metrology.errors import InputError

Record = TypeVar("Record")
_ROWS_SEARCHED = 200


@dataclass
class Table:
    """One reading of one file. It gathers rejected and skipped rows as its reader goes."""

    grid: Grid
    header: Header
    finder: HeaderFinder
    options: ReadOptions
    preamble: list[Row]
    columns: tuple[Column, ...]
    warnings: list[str]
    rejected: list[Rejected] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    _rows_warned_of: dict[str, list[int]] = field(default_factory=dict)

    def rows(self) -> Iterator[Row]:
        """The rows below the header, afresh."""
        last = self.header.rows[-1].number
        return (row for row in self.grid.rows() if row.number > last)

    def sample(self, column: Column) -> list[str]:
        """The first cells of a column, for telling what it holds."""
        return [cell for row in islice(self.rows(), 50) if (cell := row.cell(column))]

    def columns_for(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def column(self, name: str) -> Column | None:
        return next(iter(self.columns_for(name)), None)

    def assign(self, column: Column, name: str) -> None:
        """Understand a column otherwise than its heading alone suggested."""
        self.columns = tuple(
            replace(other, field=name) if other.index == column.index else other for other in self.columns
        )

    def keep_one(self, name: str, rank: Callable[[Column], int]) -> None:
        """Of several columns for one field, use the user's or else the best named, and say so."""
        ranked = sorted(self.columns_for(name), key=lambda column: (not column.mapped_by_user, rank(column)))
        for column in ranked[1:]:
            self.assign(column, "")
            self.warn(f"Column “{ranked[0].name}” was read as {name}, and “{column.name}” was not.")

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def warn_of(self, row: Row, message: str) -> None:
        """Warn about a row. Rows with the same warning are listed together."""
        self._rows_warned_of.setdefault(message, []).append(row.number)

    def read(self, record_of: Callable[[Row], Record | None], *, most: int = 0) -> Iterator[Record]:
        """Each row's record. A row that gives None is skipped, and one that raises CellError is rejected."""
        most = most or limits.MAX_RECORDS
        for count, row in enumerate(self.rows()):
            if count >= most:
                raise limits.too_large("The table", most, "rows")
            try:
                record = None if self._repeats_header(row) else record_of(row)
            except CellError as error:
                self.rejected.append(error.at(row))
            else:
                if record is None:
                    self.skipped.append(Skipped.of(row))
                else:
                    yield record
            if len(self.rejected) + len(self.skipped) > limits.MAX_RECORDS:
                raise limits.too_large("The table", limits.MAX_RECORDS, "rows that cannot be read")

    def check_shape(self, row: Row) -> None:
        """Reject a row with cells beyond the header, which an unquoted separator has shifted."""
        if len(row.cells) > len(self.columns) and any(row.cells[len(self.columns) :]):
            cause = f"It has {len(row.cells)} cells, but the header has {len(self.columns)}."
            raise CellError(None, f"{cause} Put quotation marks round any cell that holds the separator.")
        if max(map(len, row.cells)) > limits.MAX_CELL_CHARACTERS:
            raise CellError(None, f"A cell has more than {limits.MAX_CELL_CHARACTERS:,} characters.")

    def unmapped(self, row: Row) -> dict[str, str]:
        """The row's cells that no field took and the user did not ask to ignore, by heading."""
        cells: dict[str, str] = {}
        for column in self.columns:
            if not column.field and not column.mapped_by_user and (cell := row.cell(column)):
                name = f"{column.name} ({column.letter})" if column.name in cells else column.name
                cells[name] = str(cell)
        return cells

    def report(self, *, found: int) -> dict[str, Any]:
        """The fields of a `Report`. A table without a single record, good or bad, is refused."""
        if not found and not self.rejected:
            raise InputError(f"There are no data below the header in row {self.header.rows[-1].number}.")
        return {
            "columns": tuple(column for column in self.columns if column.heading or column.field),
            "rejected": tuple(sorted(self.rejected, key=lambda rejected: rejected.row)),
            "skipped": (*map(Skipped.of, self.preamble), *self.skipped),
            "warnings": (
                *self.warnings,
                *(_about(rows, text) for text, rows in self._rows_warned_of.items()),
            ),
            "worksheet": self.grid.name,
        }

    def _repeats_header(self, row: Row) -> bool:
        return row.cells[0] == self.columns[0].heading and row.cells == [c.heading for c in self.columns]


def open_table(data: bytes, layout: Layout, options: ReadOptions | None = None) -> Table:
    """Tell the kind of file by its content, choose the worksheet or separator, and find the header."""
    options = options or ReadOptions()
    limits.check_file_size(len(data))
    _check_mapping(layout, options)
    warnings: list[str] = []
    if is_workbook(data):
        grids = _worksheets(workbook_grids(data, warnings), options.sheet)
    else:
        grids = text_grids(data, options.encoding, warnings)
    finder = HeaderFinder(layout, options.columns)
    tables = _candidates(grids, finder, options, warnings)
    table = max(tables, key=lambda table: (not table.header.lacks, _evenness(table), table.header.score))
    if table.header.lacks:
        raise _columns_needed(layout, table)
    if table.grid.name:
        _mind_other_worksheets(table, tables)
    _mind_unused_mapping(table)
    return table


def refuse_doubles(columns: Sequence[Column], repeatable: Callable[[str], bool]) -> None:
    """Refuse two columns for one field, since choosing between them could change a verdict."""
    for name, count in Counter(column.field for column in columns).items():
        if name and count > 1 and not repeatable(name):
            both = " and ".join(f"“{c.name}” ({c.letter})" for c in columns if c.field == name)
            message = f"Columns {both} each look like {name}. With the option columns, map one to {IGNORE}."
            raise ColumnsError(message, columns)


def _about(rows: list[int], message: str) -> str:
    more = f" and {len(rows) - 10:,} more" if len(rows) > 10 else ""
    return f"{'Row' if len(rows) == 1 else 'Rows'} {', '.join(map(str, rows[:10]))}{more}: {message}"


def _check_mapping(layout: Layout, options: ReadOptions) -> None:
    for heading, name in options.columns.items():
        if name not in ("", IGNORE, *layout.fields):
            known = ", ".join((*layout.fields, IGNORE))
            raise InputError(
                f"“{heading}” cannot be mapped to “{name}”. Choose from: {known}.", field="columns"
            )


def _worksheets(grids: list[Grid], wanted: str) -> list[Grid]:
    if not wanted:
        return [grid for grid in grids if not grid.hidden] or grids
    named = [grid for grid in grids if grid.name == wanted]
    named = named or [grid for grid in grids if key_of(grid.name) == key_of(wanted)]
    if not named:
        names = ", ".join(quoted(grid.name) for grid in grids)
        raise InputError(f"No worksheet “{wanted}” holds data. These do: {names}.", field="sheet")
    return named


def _candidates(
    grids: list[Grid], finder: HeaderFinder, options: ReadOptions, warnings: list[str]
) -> list[Table]:
    tables = []
    refusal = InputError("The file is empty.")
    for grid in grids:
        rows: list[Row] = []
        try:
            for row in islice(grid.rows(), _ROWS_SEARCHED):
                if len(row.cells) > limits.MAX_COLUMNS and any(row.cells[limits.MAX_COLUMNS :]):
                    raise limits.too_large(f"Row {row.number}", limits.MAX_COLUMNS, "columns")
                rows.append(Row(row.number, row.cells[: limits.MAX_COLUMNS]))
        except InputError as error:
            # It may only be the wrong separator. If it is the right one, reading meets this again.
            refusal = error
        if rows:
            header = finder.find(rows)
            preamble = [row for row in rows if row.number < header.rows[0].number]
            tables.append(Table(grid, header, finder, options, preamble, header.columns, warnings))
    if not tables or (refusal.code == "too_large" and all(table.header.lacks for table in tables)):
        raise refusal
    return tables


def _evenness(table: Table) -> float:
    """How well a separator gives rows as wide as the header. A comma may split headings and little else."""
    width = len(table.columns)
    if table.grid.name or width == 1:
        return 0
    widths = []
    with suppress(InputError):
        for row in islice(table.rows(), 20):
            widths.append(len(row.cells))
    return round(sum(min(other, width) / max(other, width) for other in widths) / max(len(widths), 1), 1)


def _columns_needed(layout: Layout, table: Table) -> ColumnsError:
    headings = ", ".join(quoted(column.heading) for column in table.columns[:30] if column.heading)
    return ColumnsError(
        f"A {layout.name} needs {table.header.lacks}. Row {table.header.rows[-1].number} has {headings}. "
        "Rename a column, or map it with the option columns.",
        table.columns,
    )


def _mind_other_worksheets(chosen: Table, tables: list[Table]) -> None:
    others = [table for table in tables if table is not chosen and next(table.rows(), None)]
    rivals = [table for table in others if not table.header.lacks]
    if any(2 * table.header.score[1] > chosen.header.score[1] for table in rivals):
        names = ", ".join(quoted(table.grid.name) for table in (chosen, *rivals))
        message = f"Several worksheets hold such a table: {names}. Name one with the option sheet."
        raise InputError(message, code="ambiguous", field="sheet")
    for table in others:
        chosen.warn(f"Worksheet “{chosen.grid.name}” was read, and “{table.grid.name}” was not.")


def _mind_unused_mapping(table: Table) -> None:
    names = {key_of(name) for column in table.columns for name in (column.heading, column.letter)}
    for heading in table.options.columns:
        if key_of(heading) not in names:
            table.warn(f"The mapping names “{heading}”, which is no column of this file.")
