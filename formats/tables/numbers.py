"""Numbers as they are written in cells, with the decimal mark settled by the whole file."""

import re
from collections.abc import Sequence
from functools import cached_property

from formats.tables.headings import narrow
from formats.tables.records import CellError, Column, Row, StoredNumber, question, quoted
from formats.tables.table import Table

_PLAIN = re.compile(r"-?(?:\d{1,40}|0\.\d{1,40}|\d{1,40}\.(?:\d{1,2}|\d{4,40}))", re.ASCII)
_NUMBER = re.compile(
    r"([-+]?) ?([.,]?\d(?:[\d.,]|[ '](?=\d))*)([eE][-+]?\d{1,3}(?!\d))? ?(.*)", re.ASCII | re.DOTALL
)
_POINTED = re.compile(r"-?\d{1,40}(?:\.\d{1,40})?", re.ASCII)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPELLINGS = str.maketrans(
    dict.fromkeys("−–‐‑", "-") | dict.fromkeys("\u00a0\u202f\u2009\u2007", " ") | {"’": "'"}
)
_FORMS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:[ '{group}]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}(?=\.))"
        rf"(?:[{mark}](\d*|(?:\d{{3}} )+\d{{1,4}}))?"
    )
    for mark, group in ((".", ","), (",", "."))
}
_MAX_NUMBER_LENGTH = 100


def split_number(cell: str) -> re.Match[str] | None:
    """Sign, digits, exponent and whatever follows, if the cell starts with a number."""
    if len(cell) > _MAX_NUMBER_LENGTH:
        return None
    return _NUMBER.fullmatch(cell if cell.isascii() else narrow(cell).translate(_SPELLINGS))


def is_number(cell: str) -> bool:
    if _POINTED.fullmatch(cell):
        return True
    match = split_number(cell)
    return match is not None and not match[4] and bool(_marks_fitting(match[2]))


def _marks_fitting(digits: str) -> list[str]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]


class NumberReader:
    """Reads cells as decimal text with every digit kept. Only `1,234` and `1.234` need the file's help."""

    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        self._table = table
        self._columns = columns
        self._columns_with_points: set[int] = set()

    def read(self, row: Row, column: Column, cell: str) -> tuple[str, str]:
        """The number in a cell, and the text after it."""
        if isinstance(cell, StoredNumber) and cell[-1].isdigit():
            return str(cell), ""
        plain = _POINTED if column.index in self._columns_with_points else _PLAIN
        if self._table.options.decimal != "," and plain.fullmatch(cell):
            return cell, ""
        match = split_number(cell)
        form = match and _FORMS[self._mark(row, column, match)].fullmatch(match[2])
        if not match or not form:
            raise CellError(column, f"{quoted(cell)} is not a number." if cell else "It is empty.")
        whole = re.sub(r"\D", "", form[1]) or "0"
        fraction = f".{form[2].replace(' ', '')}" if form[2] else ""
        return f"{match[1].strip('+')}{whole}{fraction}{match[3] or ''}", match[4]

    def _mark(self, row: Row, column: Column, match: re.Match[str]) -> str:
        digits = match[2]
        if self._table.options.decimal:
            return self._table.options.decimal
        if not _EITHER.fullmatch(digits):
            return next(iter(_marks_fitting(digits)), ".")
        written = digits[-4]
        if match[3]:
            return written
        mark = self._decimal_mark(column, written)
        if not mark:
            cause = (
                f"In {quoted(digits)}, “{written}” may mark decimals or thousands. Set the option decimal."
            )
            raise question(row, column, cause, option="decimal")
        if mark == written == ".":
            self._columns_with_points.add(column.index)
        elif mark != written:
            self._table.warn(f"In column “{column.name}”, “{written}” was read as a thousands separator.")
        return mark

    def _decimal_mark(self, column: Column, written: str) -> str:
        """Find the decimal mark: by the column's other numbers, else the file's, else the separator."""
        marks = self._marks_seen.get(column.index) or set().union(*self._marks_seen.values())
        if marks:
            return next(iter(marks)) if len(marks) == 1 else ""
        if written == "," and self._table.grid.separator != ";":
            return ""
        if written == "." and self._table.grid.separator == ";":
            self._table.warn(
                "“.” was read as the decimal mark. If it marks thousands, set the option decimal."
            )
        return written

    @cached_property
    def _marks_seen(self) -> dict[int, set[str]]:
        seen: dict[int, set[str]] = {}
        for row in self._table.rows():
            for column in self._columns:
                cell = row.cell(column)
                if "," not in cell and "." in seen.get(column.index, ()) and cell.count(".") < 2:
                    continue
                if isinstance(cell, StoredNumber) or ("." not in cell and "," not in cell):
                    continue
                match = split_number(cell.lstrip("±+/-<>≤≥ "))
                if match and len(marks := _marks_fitting(match[2])) == 1:
                    seen.setdefault(column.index, set()).update(marks)
        return seen
