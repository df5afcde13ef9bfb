"""An empty data sheet for an instrument, which `read_sheet` reads once it is filled in."""

import io
from collections.abc import Mapping, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Border, PatternFill, Side

from formats.exports import workbook_cell
from formats.tables.records import column_letter
from metrology.errors import InputError

_HEADINGS = {
    "label": "Point",
    "function": "Function",
    "direction": "Direction",
    "standard": "Standard used",
    "range": "Range",
    "span": "Span",
    "resolution": "Resolution",
    "nominal": "Nominal",
    "unit": "Unit",
    "tolerance": "Tolerance",
    "lower": "Lower limit",
    "upper": "Upper limit",
}
_NUMERIC = ("range", "span", "resolution", "nominal", "lower", "upper", "uncertainty", "k")
_CLOSING_HEADINGS = {"uncertainty": "Uncertainty", "k": "k"}
_MAX_READINGS = 50
_EMPTY_ROWS = 10
_TO_FILL = PatternFill("solid", fgColor="FFF9DB")
_HEADING_FILL = PatternFill("solid", fgColor="E3E8EF")
_LINE = Side(style="thin", color="B8C0CC")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)


def blank_sheet(
    *,
    instrument: str,
    points: Sequence[Mapping[str, Any]],
    description: str = "",
    standards: Sequence[str] = (),
    readings: int = 1,
) -> bytes:
    """An xlsx with the `points` (in the API's shape) and room for so many `readings` as found and as left."""
    if not 1 <= readings <= _MAX_READINGS:
        raise InputError(f"A sheet has room for 1 to {_MAX_READINGS} readings a point.", field="readings")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Data sheet")
    rows = [_flattened(point) for point in points] or [{}] * _EMPTY_ROWS
    columns = _columns(rows, readings)
    _lay_out(sheet, len(columns))
    sheet.append([workbook_cell(sheet, f"Data sheet – {description}".strip(" –"), bold=True)])
    facts = {
        "Instrument": instrument,
        "Date (YYYY-MM-DD)": "",
        "Standards": ", ".join(standards),
        "Temperature (°C)": "",
        "Humidity (%RH)": "",
        "Technician": "",
    }
    for label, text in facts.items():
        sheet.append([workbook_cell(sheet, f"{label}:", bold=True), _box(sheet, text)])
    sheet.append([])
    sheet.print_title_rows = f"{len(facts) + 3}:{len(facts) + 3}"
    sheet.append([_heading(sheet, heading) for heading in columns.values()])
    for row in rows:
        sheet.append([_box(sheet, _value(name, row.get(name))) for name in columns])
    target = io.BytesIO()
    workbook.save(target)
    return target.getvalue()


def _flattened(point: Mapping[str, Any]) -> dict[str, Any]:
    conditions = {f"condition {name}": value for name, value in (point.get("conditions") or {}).items()}
    return {name: value for name, value in (dict(point) | conditions).items() if value not in (None, "")}


def _columns(rows: Sequence[Mapping[str, Any]], readings: int) -> dict[str, str]:
    used = dict.fromkeys(name for row in rows for name in row)
    always = ("nominal", "unit") if used else ("function", "nominal", "unit", "tolerance")
    columns = {name: heading for name, heading in _HEADINGS.items() if name in used or name in always}
    columns |= {name: name.capitalize() for name in used if name.startswith("condition ")}
    for phase in ("As found", "As left"):
        headings = [f"{phase} {count}" for count in range(1, readings + 1)] if readings > 1 else [phase]
        columns |= {heading: heading for heading in headings}
    return columns | _CLOSING_HEADINGS


def _lay_out(sheet: Any, width: int) -> None:
    for index in range(width):
        sheet.column_dimensions[column_letter(index)].width = 21 if index < 2 else 14
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _value(name: str, value: object) -> object:
    if value is None or name not in _NUMERIC:
        return value
    try:
        return Decimal(str(value))
    except InvalidOperation:
        return value


def _heading(sheet: Any, text: str) -> Cell:
    cell = workbook_cell(sheet, text, bold=True)
    cell.fill, cell.border = _HEADING_FILL, _BOX
    return cell


def _box(sheet: Any, value: object) -> Cell:
    """A bordered cell.

    An empty box is tinted, and takes numbers and dates as such, in the user's own notation.
    """
    cell = workbook_cell(sheet, value)
    cell.border = _BOX
    if value in (None, ""):
        cell.value, cell.number_format, cell.fill = None, "General", _TO_FILL
    return cell
