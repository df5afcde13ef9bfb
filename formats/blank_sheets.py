"""An empty data sheet for an instrument, which `read_sheet` reads once it is filled in."""

import io
from collections.abc import Mapping, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Border, PatternFill, Side

from formats.exports import workbook_cell
from formats.stack_cells import stack_text
from formats.tables.records import column_letter
from metrology.errors import InputError
from metrology.inspections import Inspection

_HEADINGS = {
    "label": "Point",
    "member": "Member",
    "function": "Function",
    "direction": "Direction",
    "standard": "Standard used",
    "standard_function": "Standard function",
    "standard_supplies": "Standard supplies",
    "output_standard": "Output standard",
    "output_function": "Output function",
    "range": "Range",
    "span": "Span",
    "resolution": "Resolution",
    "nominal": "Nominal",
    "unit": "Unit",
    "members": "Stack",
    "tolerance": "Tolerance",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "judge": "Judge",
    "ideal_output": "Ideal output",
    "output_unit": "Output unit",
}
_NUMERIC = ("range", "span", "resolution", "nominal", "lower", "upper", "ideal_output", "uncertainty", "k")
_CLOSING_HEADINGS = {"uncertainty": "Uncertainty", "k": "k"}
MAX_READINGS = 50
_INSPECTION_HEADINGS = ("Inspection", "As found (pass/fail)", "As left (pass/fail)", "Note")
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
    procedure: str = "",
    inspections: Sequence[Inspection] = (),
    standards: Sequence[str] = (),
    readings: int = 1,
    is_set: bool = False,
) -> bytes:
    """An xlsx with the `points` (in the API's shape) and room for so many `readings` as found and as left.

    A transducer's point also has its `output_unit` and `ideal_output`. The `inspections` follow the points.
    A set has a column for its members even where they have no names yet.
    """
    if not 1 <= readings <= MAX_READINGS:
        raise InputError(f"A sheet has room for 1 to {MAX_READINGS} readings a point.", field="readings")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Data sheet")
    rows = [_flattened(point) for point in points] or [{}] * (0 if inspections else _EMPTY_ROWS)
    columns = _columns(rows, readings, is_set=is_set)
    _lay_out(sheet, list(columns), has_inspections=bool(inspections))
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
        beside = _fact(sheet, "Procedure", procedure) if procedure and label == "Instrument" else []
        sheet.append([*_fact(sheet, label, text), *beside])
    sheet.append([])
    if rows:
        sheet.print_title_rows = f"{len(facts) + 3}:{len(facts) + 3}"
        sheet.append([_heading(sheet, heading) for heading in columns.values()])
        for row in rows:
            sheet.append([_box(sheet, _value(name, row.get(name))) for name in columns])
        sheet.append([])
    if inspections:
        sheet.append([_heading(sheet, heading) for heading in _INSPECTION_HEADINGS])
        for one in inspections:
            sheet.append([_box(sheet, text) for text in (one.label, "", "", one.note)])
    target = io.BytesIO()
    workbook.save(target)
    return target.getvalue()


def _flattened(point: Mapping[str, Any]) -> dict[str, Any]:
    conditions = {f"condition {name}": value for name, value in (point.get("conditions") or {}).items()}
    flat = {**point, **conditions, "members": stack_text(point.get("members") or ())}
    return {name: value for name, value in flat.items() if value not in (None, "")}


def _columns(rows: Sequence[Mapping[str, Any]], readings: int, *, is_set: bool) -> dict[str, str]:
    used = dict.fromkeys(name for row in rows for name in row)
    always: tuple[str, ...] = ("nominal", "unit") if used else ("function", "nominal", "unit", "tolerance")
    always += ("output_standard",) if "output_unit" in used else ()
    always += ("member",) if is_set else ()
    columns = {name: heading for name, heading in _HEADINGS.items() if name in used or name in always}
    columns |= {name: name.capitalize() for name in used if name.startswith("condition ")}
    for phase in ("As found", "As left"):
        headings = [f"{phase} {count}" for count in range(1, readings + 1)] if readings > 1 else [phase]
        columns |= {heading: heading for heading in headings}
    return columns | _CLOSING_HEADINGS


def _lay_out(sheet: Any, names: Sequence[str], *, has_inspections: bool) -> None:
    widths = [36 if name == "members" else 21 if index < 2 else 16 for index, name in enumerate(names)]
    if has_inspections:
        widths[:3] = 36, max(widths[1], 21), max(widths[2], 21)
    for index, width in enumerate(widths):
        sheet.column_dimensions[column_letter(index)].width = width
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


def _fact(sheet: Any, label: str, text: str) -> list[Cell]:
    return [workbook_cell(sheet, f"{label}:", bold=True), _box(sheet, text)]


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
