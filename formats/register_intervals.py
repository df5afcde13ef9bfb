"""A register's intervals, whose unit may stand in the cell, the heading, another column, or nowhere."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date
from functools import cached_property

from formats.tables.headings import parse_heading
from formats.tables.records import CellError, Column, ColumnsError, Row, quoted
from formats.tables.table import Table
from formats.tables.words import is_blank, key_of
from formats.vocabulary.instruments import INTERVAL_UNITS, INTERVAL_WORDS
from metrology.errors import InputError
from metrology.periods import parse_interval

NO_INTERVAL = "none"
INTERVAL_FIELDS = ("interval", "interval_days", "interval_weeks", "interval_months", "interval_years")
_BARE = re.compile(r"(\d{1,9})(?:[.,]0{1,2}|([.,]\d{1,2}))?", re.ASCII)
_DAYS_IN = {"days": 1, "weeks": 7, "months": 30.4, "years": 365}


class IntervalReader:
    """Reads the calibration intervals of a register.

    `dates_of` gives a row's stated calibration and due dates, which may show what a bare 12 means.
    """

    def __init__(self, table: Table, dates_of: Callable[[Row], tuple[date | None, date | None]]) -> None:
        self._table = table
        self._dates_of = dates_of
        self._column = next(iter(table.columns_for(*INTERVAL_FIELDS)), None)
        self._unit_column = table.column("interval_unit")

    def read(self, row: Row) -> str:
        """The interval in its one spelling, `none` if there is to be none, or empty if the row is silent."""
        cell = row.cell(self._column)
        if word := INTERVAL_WORDS.get(key_of(cell)):
            return word
        if self._column is None or is_blank(cell):
            return ""
        text = cell
        if bare := _BARE.fullmatch(cell):
            if int(bare[1]) == 0 and not bare[2]:
                return NO_INTERVAL
            text = f"{bare[1]}{bare[2] or ''} {self._unit(row, self._column)}"
        try:
            return str(parse_interval(text) or NO_INTERVAL)
        except InputError as error:
            raise CellError(self._column, error.message) from error

    def _unit(self, row: Row, column: Column) -> str:
        if beside := row.cell(self._unit_column):
            return INTERVAL_UNITS.get(key_of(beside), beside)
        if not self._unit_of_column:
            raise ColumnsError(
                f"Row {row.number}, column “{column.name}”: {quoted(row.cell(column))} has no unit. With the "
                f"option columns, map the column to one of {', '.join(INTERVAL_FIELDS[1:])}.",
                self._table.columns,
            )
        return self._unit_of_column

    @cached_property
    def _unit_of_column(self) -> str:
        assert self._column is not None
        heading = parse_heading(self._column.heading)
        words = [self._column.field.partition("_")[2], *heading.notes, *re.split(r"[\W_]+", heading.name)]
        named = next((INTERVAL_UNITS[key] for word in words if (key := key_of(word)) in INTERVAL_UNITS), "")
        return named or self._unit_shown_by_dates(self._column)

    def _unit_shown_by_dates(self, column: Column) -> str:
        """The unit under which most stated due dates lie about one interval after the calibration."""
        votes: Counter[str] = Counter()
        for row in self._table.rows():
            try:
                start, end = self._dates_of(row)
            except CellError:
                continue
            if start and end and (bare := _BARE.fullmatch(row.cell(column))) and int(bare[1]):
                days = (end - start).days / int(bare[1])
                votes[next((unit for unit, size in _DAYS_IN.items() if 0.8 < days / size < 1.2), "")] += 1
        del votes[""]
        unit, count = next(iter(votes.most_common(1)), ("", 0))
        if count <= 0.8 * votes.total():
            return ""
        self._table.warn(f"Column “{column.name}” was read as {unit}, as the due dates show.")
        return unit
