"""Workbooks (xlsx, xls, ods) to rows."""

import io
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from formats import limits
from formats.tables import workbook_process
from formats.tables.records import Grid, Row, StoredNumber
from formats.tables.text import clean_cell
from metrology.errors import InputError

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
# An XF record of a cell, not of a style, with the built-in number format 0% or 0.00%.
_XLS_PERCENT_FORMAT = re.compile(rb"\xe0\x00\x14\x00..[\x09\x0a]\x00[\x00-\x03]", re.DOTALL)
_WORKSHEET_LINE = re.compile(rb"^\{.*\n", re.MULTILINE)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def workbook_grids(data: bytes, warnings: list[str]) -> list[Grid]:
    """One grid for each worksheet that holds anything."""
    if data.startswith(_ZIP):
        limits.check_unpacked_size(data)
    elif _XLS_PERCENT_FORMAT.search(data):
        warnings.append("Cells formatted as percent are read as fractions from xls. Save the file as xlsx.")
    lines = _converted(data)
    grids = []
    for match in _WORKSHEET_LINE.finditer(lines):
        entry = json.loads(match[0])
        grids.append(Grid(partial(_rows, lines, match.end()), name=entry["name"], hidden=entry["hidden"]))
    return grids


def _converted(data: bytes) -> bytes:
    bounds = (str(limits.MAX_WORKBOOK_CELLS), str(limits.MAX_WORKBOOK_MEMORY_BYTES))
    command = [sys.executable, "-P", workbook_process.__file__, *bounds]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=limits.MAX_WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise InputError("The workbook takes too long to open. Save it as CSV.", code="too_large") from error
    if done.returncode == 0:
        return done.stdout
    if done.returncode == workbook_process.TOO_LARGE:
        raise limits.too_large("The workbook", limits.MAX_WORKBOOK_CELLS, "cells, counting empty ones")
    if done.returncode == workbook_process.PROTECTED:
        raise InputError("The workbook has a password. Save a copy without it.", code="unreadable")
    message = "The file is damaged, too large, or no xlsx, xls or ods workbook. Save it again, or as CSV."
    raise InputError(message, code="unreadable")


def _rows(lines: bytes, start: int) -> Iterator[Row]:
    stream = io.BytesIO(lines)
    stream.seek(start)
    for number, line in enumerate(stream, start=1):
        if line.startswith(b"{"):
            return
        cells = [
            clean_cell(cell) if isinstance(cell, str) else StoredNumber(cell[0]) for cell in json.loads(line)
        ]
        if any(cells):
            yield Row(number, cells)
