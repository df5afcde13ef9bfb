"""Separated text to rows: its encoding, separator and quoting."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from functools import partial

from formats import limits
from formats.tables.records import Grid, Row
from metrology.errors import InputError

SEPARATORS = (",", ";", "\t", "|")
# What makes a spreadsheet run a cell. Exports put an apostrophe before it, and reading takes that off.
FORMULA_START = re.compile(r"'*[=+\-@\t\r]")

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00\x1a\ufeff\u200b\u200e\u200f]")
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0e-\x19]")
_WESTERN_UTF8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]|\xce[\xa9\xbc]")
_OTHER_SCRIPT = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")


def text_grids(data: bytes, encoding: str, warnings: list[str]) -> list[Grid]:
    """One grid for each separator that the text may use; the headings decide between them."""
    data = _as_utf8(data, encoding, warnings)
    start = data[:65536].decode(errors="ignore")
    if start.lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise InputError("The file is XML or a web page. Save it as xlsx or CSV.", code="unreadable")
    if start.startswith("%PDF") or len(_CONTROL_BYTES.findall(data[:4096])) > 16:
        raise InputError("The file is no table. Give CSV, TSV, xlsx, xls or ods.", code="unreadable")
    if data.count(b"\n") > limits.MAX_ROWS or data.count(b"\r") > limits.MAX_ROWS:
        raise limits.too_large("The file", limits.MAX_ROWS, "rows")
    declared = _SEPARATOR_LINE.fullmatch(re.split(r"[\r\n]", start, maxsplit=1)[0])
    if declared and declared[1] != '"':
        separators = [declared[1]]
    else:
        separators = [separator for separator in SEPARATORS if separator in start] or [","]
    return [Grid(partial(_rows, data, separator), separator=separator) for separator in separators]


def clean_cell(cell: str) -> str:
    """Take off what nobody sees, and compose accents, so that equal-looking text is equal."""
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).strip()


def _as_utf8(data: bytes, named: str, warnings: list[str]) -> bytes:
    if marked := _marked_encoding(data):
        return _recode(data, marked)
    if data.isascii():
        return data
    try:
        data.decode()
    except UnicodeDecodeError:
        return _recode(data, named) if named else _from_windows(data, warnings)
    return data


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for first, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[first::2].count(0) > len(start) * 0.4:
            return encoding
    return ""


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"Row {row} is not valid {encoding}. Save the file as UTF-8, or set the option encoding."
        raise InputError(message, code="unreadable", field="encoding") from error


def _from_windows(data: bytes, warnings: list[str]) -> bytes:
    """Read as cp1252, unless the text is plainly in another script. Parts that are UTF-8 stay so."""
    foreign = _OTHER_SCRIPT.search(_WESTERN_UTF8.sub(b" ", data))
    if foreign and not _CONTROL_BYTES.search(data[:4096]):
        row = foreign.string.count(b"\n", 0, foreign.start()) + 1
        message = f"Row {row} is neither UTF-8 nor Western text. Set the option encoding, such as cp1251."
        raise InputError(message, code="ambiguous", field="encoding")
    warnings.append("The file is not UTF-8 and was read as cp1252. If letters look wrong, set the encoding.")
    if not _WESTERN_UTF8.search(data):
        return data.decode("cp1252", errors="replace").encode()
    mixed = data.decode(errors="surrogateescape")
    return re.sub("[\udc80-\udcff]", _stray_byte, mixed).encode()


def _stray_byte(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


class _Lines:
    """The lines of a text, bounded in length, remembering the last for a second reading."""

    def __init__(self, data: bytes) -> None:
        self._stream = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
        self.last = ""

    def __iter__(self) -> Iterator[str]:
        while line := self._stream.readline(limits.MAX_LINE_CHARACTERS + 1):
            if len(line) > limits.MAX_LINE_CHARACTERS:
                raise limits.too_large("A line", limits.MAX_LINE_CHARACTERS, "characters")
            self.last = line
            yield line


def _rows(data: bytes, separator: str) -> Iterator[Row]:
    lines = _Lines(data)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    while True:
        number += 1
        lines_before = reader.line_num
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            cells = _loosely(lines.last, separator, number, error, reader.line_num - lines_before)
        cells = [_unguarded(clean_cell(cell)) for cell in cells]
        if any(cells):
            yield Row(number, cells)


def _loosely(line: str, separator: str, number: int, error: csv.Error, lines_taken: int) -> list[str]:
    """Split a line, forgiving a stray quote within it. Across lines that would swallow rows."""
    if lines_taken > 1 or "end of data" in str(error):
        raise InputError(f"Row {number} opens a quotation mark that is not closed.", code="unreadable")
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise limits.too_large(f"A cell in row {number}", limits.MAX_CELL_CHARACTERS, "characters") from error


def _unguarded(cell: str) -> str:
    """Undo the two ways of keeping a CSV cell as text: `'=A1` and `="004512"`."""
    first = cell[:1]
    if first == "'" and FORMULA_START.match(cell):
        return cell[1:]
    if first == "=" and (match := _TEXT_FORMULA.fullmatch(cell)):
        return match[1]
    return cell
