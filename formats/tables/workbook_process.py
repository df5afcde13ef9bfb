"""A program that turns a workbook on standard input into JSON lines.

The native reader allocates whatever a file's cell addresses ask for, and ends its process if it cannot.
So it runs apart from the server, and imports nothing of the project. It prints an object for each
worksheet and a list for each row, in which a stored number is a list of its text.
"""

import contextlib
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE = 3
PROTECTED = 4
_BUILT_IN_PERCENT_FORMATS = {b"9", b"10"}
_ODS_PERCENTAGE = re.compile(rb'office:value-type="percentage"\s+office:value="([-+.\deE]+)"')


def main(max_cells: int, max_memory: int) -> int:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (max_memory, max_memory))
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(_as_displayed(sys.stdin.buffer.read())))
    except PasswordError:
        return PROTECTED
    cells = 0
    for entry in workbook.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(entry.name)
        if sheet.end is None:
            continue
        cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells > max_cells:
            return TOO_LARGE
        print(json.dumps({"name": entry.name, "hidden": entry.visible != SheetVisibleEnum.Visible}))
        for row in _rows(sheet):
            print(json.dumps(row))
    return 0


def _rows(sheet: CalamineSheet) -> Iterator[list[object]]:
    """Every row from the first, with a cell that is merged downward repeated in each of its rows."""
    first_column = sheet.start[1] if sheet.start else 0
    merged: dict[int, list[tuple[int, int]]] = {}
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        merged.setdefault(top, []).append((left, bottom))
    carried: list[tuple[int, int, object]] = []
    for index, values in enumerate(sheet.iter_rows()):
        row: list[object] = [""] * first_column
        row.extend(_cell(value) for value in values)
        carried = [entry for entry in carried if entry[1] >= index]
        for column, _, value in carried:
            row[column] = value
        carried += [(left, bottom, row[left]) for left, bottom in merged.get(index, ()) if left < len(row)]
        yield row


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return [_as_typed(value)]
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _as_typed(number: float) -> str:
    """A number with the 15 digits that spreadsheets show. What lies beyond is binary noise."""
    if abs(number) < 2**53 and number == int(number):
        return str(int(number))
    return format(Decimal(f"{number:.15g}"), "f")


def _as_displayed(data: bytes) -> bytes:
    """Turn percentages and formula errors into text. The reader would give 0.005 for 0.5 %, and nothing."""
    if not data.startswith(b"PK"):
        return data
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as target:
        styles = _percent_styles(source.read("xl/styles.xml")) if "xl/styles.xml" in source.namelist() else []
        for name in source.namelist():
            content = source.read(name)
            if name == "content.xml":
                content = _ODS_PERCENTAGE.sub(_ods_percentage, content)
            elif name.startswith("xl/worksheets/"):
                content = _xlsx_as_displayed(content, styles)
            target.writestr(name, content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return result.getvalue()


def _percent_styles(styles: bytes) -> list[int]:
    formats = set(_BUILT_IN_PERCENT_FORMATS)
    for element in re.findall(rb"<(?:\w+:)?numFmt\s[^<]*", styles):
        if b"%" in re.sub(rb"&quot;.*?&quot;|\\.", b"", element):
            formats.update(re.findall(rb'numFmtId="(\d+)"', element))
    cell_formats = styles.partition(b"cellXfs")[2].partition(b"cellXfs")[0]
    return [
        index
        for index, element in enumerate(re.findall(rb"<(?:\w+:)?xf\b[^>]*", cell_formats))
        if formats.intersection(re.findall(rb'numFmtId="(\d+)"', element))
    ]


def _xlsx_as_displayed(content: bytes, percent_styles: list[int]) -> bytes:
    if b' t="e"' in content:
        content = re.sub(rb'(<(?:\w+:)?c\b[^<>]*) t="e"', rb'\1 t="str"', content)
    if not percent_styles:
        return content
    styles = b"|".join(b"%d" % style for style in percent_styles)
    cell = rb'<c ([^<>]*\bs="(?:%b)"[^<>]*)>(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?<v>([-+.\deE]+)</v>' % styles
    return re.sub(cell, _xlsx_percentage, content)


def _xlsx_percentage(match: re.Match[bytes]) -> bytes:
    attributes = match[1].replace(b't="n"', b"")
    if re.search(rb'\bt="', attributes):
        return match[0]
    return b'<c %b t="str"><v>%b</v>' % (attributes, _percent(match[2]))


def _ods_percentage(match: re.Match[bytes]) -> bytes:
    return b'office:value-type="string" office:string-value="%b"' % _percent(match[1])


def _percent(fraction: bytes) -> bytes:
    return f"{_as_typed(float(fraction) * 100)}%".encode()


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
