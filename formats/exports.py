"""Any rows as CSV or xlsx. Text stays text: no spreadsheet runs it, and the table reader gives it back."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font

from formats import limits
from formats.tables.records import column_letter
from formats.tables.text import FORMULA_START
from metrology.errors import InputError

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
Rows = Iterable[Sequence[object]]
_NEGATIVE_NUMBER = re.compile(r"-\d+(?:\.\d+)?(?:[eE][-+]?\d+)?", re.ASCII)
# XML cannot hold these, so workbooks write them as _x0001_. Text that looks like that needs the same.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)")
_NOT_A_CHARACTER = re.compile("[\ud800-\udfff\ufffe\uffff]")
_CHUNK_CHARACTERS = 65536
_WORKSHEET_ROWS = 1_048_576


def csv_chunks(headings: Sequence[str], rows: Rows) -> Iterator[bytes]:
    """CSV in pieces, for a streaming response. The byte-order mark makes Excel read it as UTF-8."""
    buffer = io.StringIO("\ufeff")
    buffer.seek(1)
    writer = csv.writer(buffer)
    for row in chain([headings], rows):
        writer.writerow([_guarded(_as_text(value)) for value in row])
        if buffer.tell() >= _CHUNK_CHARACTERS:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def write_xlsx(target: IO[bytes], headings: Sequence[str], rows: Rows, *, title: str = "Export") -> None:
    """Write a workbook row by row, so that memory does not grow with the list."""
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(re.sub(r"[^\w -]", " ", title)[:31].strip() or "Export")
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(headings):
        sheet.column_dimensions[column_letter(index)].width = min(max(len(heading) + 4, 16), 40)
    try:
        sheet.append([workbook_cell(sheet, heading, bold=True) for heading in headings])
        for number, row in enumerate(rows, start=2):
            if number > _WORKSHEET_ROWS:
                raise InputError(
                    "The list has more rows than a worksheet. Export it as CSV.", code="too_large"
                )
            sheet.append([None if value in (None, "") else workbook_cell(sheet, value) for value in row])
    finally:
        # Only saving makes the library remove its temporary file.
        workbook.save(target)


def export_bytes(kind: str, headings: Sequence[str], rows: Rows, *, title: str = "Export") -> bytes:
    """The whole file at once. `kind` is a key of MEDIA_TYPES."""
    if kind not in MEDIA_TYPES:
        raise InputError(f"Unknown format “{kind}”. Choose {' or '.join(MEDIA_TYPES)}.", field="format")
    if kind == "csv":
        return b"".join(csv_chunks(headings, rows))
    target = io.BytesIO()
    write_xlsx(target, headings, rows, title=title)
    return target.getvalue()


def workbook_cell(sheet: Any, value: object, *, bold: bool = False) -> Cell:
    """A date as a date, a number that a workbook holds exactly as a number, and all else as text."""
    if type(value) is date:
        cell = WriteOnlyCell(sheet)
        cell.value = value
    elif isinstance(value, int | float | Decimal) and _fits_a_cell(value):
        cell = WriteOnlyCell(sheet, float(value))
    else:
        text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", _as_text(value))
        if len(text) > limits.MAX_CELL_CHARACTERS:
            raise InputError("A text is too long for a worksheet's cell. Export as CSV.", code="too_large")
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        cell.number_format = "@"
    if bold:
        cell.font = Font(bold=True)
    return cell


def _fits_a_cell(number: int | float | Decimal) -> bool:
    if isinstance(number, float):
        return math.isfinite(number)
    exact = Decimal(number)
    return not isinstance(number, bool) and exact.is_finite() and Decimal(f"{float(exact):.15g}") == exact


def _as_text(value: object) -> str:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date | datetime):
        return value.isoformat()
    return _NOT_A_CHARACTER.sub("\ufffd", str(value))


def _guarded(text: str) -> str:
    return f"'{text}" if FORMULA_START.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text
