"""Save rows of text again in the forms that labs' files come in."""

import csv
import io
import re
import struct
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

from openpyxl import Workbook

EXAMPLES = Path(__file__).parents[2] / "examples"
NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?")


def text(rows, separator=",", encoding="utf-8", ending="\r\n", quoting=csv.QUOTE_MINIMAL):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    return buffer.getvalue().encode(encoding)


def respelt(rows, change):
    return [
        [change(cell) if NUMBER.fullmatch(cell) and "." in cell else cell for cell in row] for row in rows
    ]


def typed(rows):
    return [[float(cell) if NUMBER.fullmatch(cell) else cell or None for cell in row] for row in rows]


def xlsx(rows=None, *, merge=(), formats=None, **worksheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, content in (worksheets or {"Sheet1": rows}).items():
        sheet = workbook.create_sheet(name)
        for row in content:
            sheet.append(row)
    for cells in merge:
        sheet.merge_cells(cells)
    for address, number_format in (formats or {}).items():
        sheet[address].number_format = number_format
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def ods(rows):
    """A tuple of one number is a percentage."""

    def cell(value):
        if isinstance(value, tuple):
            return f'<table:table-cell office:value-type="percentage" office:value="{value[0]}"/>'
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if value is None:
            return "<table:table-cell/>"
        opening = '<table:table-cell office:value-type="string">'
        return f"{opening}<text:p>{escape(value)}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


def xls(rows, number_format=0):
    """The least of a BIFF8 workbook: labels and numbers in one worksheet."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def start(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 0, 0, 0))

    def opening(offset):
        style = record(0xE0, struct.pack("<HHH", 0, number_format, 1).ljust(20, b"\0"))
        return start(5) + style + record(0x85, struct.pack("<IHBB", offset, 0, 1, 0) + b"S") + record(0xA)

    stream = opening(len(opening(0))) + start(0x10)
    for number, row in enumerate(rows):
        for index, value in enumerate(row):
            place = struct.pack("<HHH", number, index, 0)
            if isinstance(value, float):
                stream += record(0x203, place + struct.pack("<d", value))
            elif value:
                stream += record(0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
    return _compound_file(stream + record(0xA))


def _compound_file(stream):
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    sectors = max(9, -(-len(stream) // 512))

    def entry(name, kind, child, first, size):
        fields = struct.pack("<HBBIII", 2 * len(name) + 2, kind, 1, free, free, child)
        return (
            name.encode("utf-16-le").ljust(64, b"\0") + fields + bytes(36) + struct.pack("<IQ", first, size)
        )

    header = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16) + struct.pack("<5H6x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<10I", 0, 1, 1, 0, 4096, end, 0, end, 0, 0)
    chain = [0xFFFFFFFD, end, *range(3, sectors + 2), end]
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, sectors * 512)
    return (
        header.ljust(512, b"\xff")
        + struct.pack(f"<{len(chain)}I", *chain).ljust(512, b"\xff")
        + directory.ljust(512, b"\0")
        + stream.ljust(sectors * 512, b"\0")
    )


def _padded(rows):
    return [["", *row[:1], "", *row[1:], ""] for row in rows]


FORMS = {
    "semicolons": lambda rows: text(rows, ";"),
    "tabs": lambda rows: text(rows, "\t"),
    "bars": lambda rows: text(rows, "|"),
    "sep line": lambda rows: b"sep=;\r\n" + text(rows, ";"),
    "utf-8 mark": lambda rows: text(rows, encoding="utf-8-sig"),
    "utf-16": lambda rows: text(rows, "\t", "utf-16"),
    "utf-16 unmarked": lambda rows: text(rows, "\t", "utf-16-le"),
    "cp1252": lambda rows: text(rows, encoding="cp1252"),
    "old Mac lines": lambda rows: text(rows, ending="\r"),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "decimal commas": lambda rows: text(respelt(rows, lambda cell: cell.replace(".", ",")), ";"),
    "quoted decimal commas": lambda rows: text(respelt(rows, lambda cell: cell.replace(".", ","))),
    "unicode minus": lambda rows: text([[re.sub(r"^-", "−", cell) for cell in row] for row in rows]),
    "non-breaking spaces": lambda rows: text(respelt(rows, lambda cell: f"\u00a0{cell}\u00a0")),
    "exponents": lambda rows: text(respelt(rows, lambda cell: f"{float(cell):.8E}")),
    "title and notes": lambda rows: text([["Records"], ["Printed by", "QA"], [], *rows, [], ["Signed: QA"]]),
    "empty rows and columns": lambda rows: text([line for row in _padded(rows) for line in (row, [""])]),
    "reversed columns": lambda rows: text([(row + [""] * 12)[:12][::-1] for row in rows]),
    "xlsx": lambda rows: xlsx(typed(rows)),
    "xlsx of text": xlsx,
    "xlsx after a cover": lambda rows: xlsx(
        Cover=[["Read me"], ["Version", 2]], Data=[[], *typed(_padded(rows))]
    ),
    "ods": lambda rows: ods(typed(rows)),
    "xls": lambda rows: xls(typed(rows)),
}


def example_rows(name):
    data = (EXAMPLES / name).read_bytes()
    try:
        content = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        content = data.decode("cp1252")
    separator = max(",;\t", key=content.count)
    return list(csv.reader(io.StringIO(content, newline=""), delimiter=separator))
