"""The table reader itself: encodings, numbers, dates, worksheets, mappings and limits."""

import io
import zipfile
from datetime import date, datetime

import pytest
from openpyxl import Workbook

from formats import limits
from formats.options import ReadOptions
from formats.registers import read_register
from formats.sheets import read_sheet
from formats.tables.records import ColumnsError
from metrology.errors import InputError
from tests.support.table_forms import ods, text, xls, xlsx


def readings(*cells, separator=";", **options):
    rows = [["nominal", "reading"], *(["1", cell] for cell in cells)]
    sheet = read_sheet(text(rows, separator), ReadOptions(**options))
    sheet.refuse_if_rejected()
    return [point["readings"][0] for point in sheet.points]


def dates(*cells, heading="Last cal", **options):
    rows = [["Tag", heading], *([f"A-{index}", cell] for index, cell in enumerate(cells))]
    register = read_register(text(rows), ReadOptions(**options))
    register.refuse_if_rejected()
    return [row.calibrated_on.isoformat() for row in register.rows]


def refusal(reader, *arguments, **options):
    with pytest.raises(InputError) as caught:
        reader(*arguments, **options)
    return caught.value


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("1.234,50", "1234.50"),
        ("1,234.50", "1234.50"),
        ("1\u00a0234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1,00,000.5", "100000.5"),
        ("10.000 012", "10.000012"),
        ("−0,061", "-0.061"),
        ("+.5", "0.5"),
        ("1,500E-03", "1.500E-03"),
        ("１２.５", "12.5"),
    ],
)
def test_numbers_keep_every_digit(cell, number):
    assert readings(cell) == [number]


@pytest.mark.parametrize(
    "cell", ["2O.002", "1,2.3", "1.2.3", "1 2", "NaN", "inf", "#DIV/0!", "<0.1", "5-", "1e"]
)
def test_what_is_no_number_is_rejected_where_it_stands(cell):
    assert refusal(readings, cell).message.startswith("Row 2, column “reading”")


def test_the_file_settles_a_mark_that_could_be_either():
    assert readings("1,234", "0,5") == ["1.234", "0.5"]
    assert readings("1,234", "0.5") == ["1234", "0.5"]
    assert readings("1.234", "0,5") == ["1234", "0.5"]
    assert refusal(readings, "1,234", separator="\t").field == "decimal"
    assert refusal(readings, "1,234", "0,5", "0.5").field == "decimal"
    assert readings("1,234", separator="\t", decimal=",") == ["1.234"]


def test_a_stored_number_is_not_read_by_the_marks_of_text_cells():
    data = xlsx([["nominal", "reading"], [1.234, "1,25"], [0.1 + 0.2, 4512.0]])
    points = read_sheet(data, ReadOptions(decimal=",")).points
    assert [(point["nominal"], *point["readings"]) for point in points] == [
        ("1.234", "1.25"),
        ("0.3", "4512"),
    ]


@pytest.mark.parametrize(
    "cell",
    [
        *("2025-03-14", "2025/3/14", "20250314", "14.03.2025", "3/14/25", "14-Mar-25", "14MAR2025", "45730"),
        *("March 14th, 2025", "Friday, March 14, 2025", "14. März 2025", "14 mars 2025", "14 marzo 2025"),
        *(
            "14 de marzo de 2025",
            "2025-03-14T23:30:00-05:00",
            "11:30 PM 3/14/2025",
            "45730.75",
            "2025年3月14日",
        ),
    ],
)
def test_dates_in_their_usual_forms(cell):
    assert dates(cell) == ["2025-03-14"]


def test_day_or_month_first_is_settled_by_the_whole_file():
    assert dates("01/02/2025", "13/02/2025")[0] == "2025-02-01"
    assert dates("01/02/2025", "02/13/2025")[0] == "2025-01-02"
    assert dates("01/02/2025", heading="Last cal (dd/mm/yyyy)") == ["2025-02-01"]
    assert dates("25/02/01", dates="ymd") == ["2025-02-01"]
    assert dates("05/05/2025") == ["2025-05-05"]
    assert refusal(dates, "01/02/2025").field == "dates"
    assert "both" in refusal(dates, "01/02/2025", "13/02/2025", "02/13/2025").message
    assert "order dmy" in refusal(dates, "02/13/2025", dates="dmy").message


def test_a_file_with_both_orders_is_refused_though_each_date_has_one_reading():
    refused = refusal(dates, "13/02/2025", "2025-01-05", "02/14/2025")
    assert refused.field == "dates"
    assert all(part in refused.message for part in ("Row 4", "“13/02/2025”", "“02/14/2025”"))
    across_columns = b"Tag,Last cal,Due\nA,13/02/2025,02/13/2026"
    assert refusal(read_register, across_columns).field == "dates"


@pytest.mark.parametrize(("converted", "warned"), [(date(2025, 1, 2), True), (date(2025, 1, 20), False)])
def test_dates_that_a_spreadsheet_may_have_swapped_are_warned_of(converted, warned):
    """Set to month first, it turns 01/02/2025 into 2 January and leaves 13/02/2025 as text."""
    register = read_register(xlsx([["Tag", "Last cal"], ["A", converted], ["B", "13/02/2025"]]))
    assert [row.calibrated_on for row in register.rows] == [converted, date(2025, 2, 13)]
    assert any("swapped" in warning for warning in register.warnings) == warned


def test_a_workbook_keeps_identifiers_and_dates():
    rows = [
        ["Tag", "Serial", "Last cal"],
        [4512.0, "004512", date(2025, 2, 1)],
        ["B", 1e15, datetime.fromisoformat("2025-02-03T09:00")],
    ]
    assert [(row.tag, row.serial, row.calibrated_on) for row in read_register(xlsx(rows)).rows] == [
        ("4512", "004512", date(2025, 2, 1)),
        ("B", "1000000000000000", date(2025, 2, 3)),
    ]


def test_a_percentage_cell_is_not_taken_for_a_bare_number():
    header = ["nominal", "reading", "tolerance"]
    for data in (
        xlsx([header, [10, 10, 0.005]], formats={"C2": "0.0%"}),
        ods([header, [10.0, 10.0, (0.005,)]]),
    ):
        assert read_sheet(data).points[0]["tolerance"] == "0.5%"
    assert not read_sheet(xls([header, [10.0, 10.0, 0.005]])).warnings
    assert "percent" in read_sheet(xls([header, [10.0, 10.0, 0.005]], number_format=10)).warnings[0]


def test_a_formula_error_among_readings_does_not_vanish():
    sheet = read_sheet(xlsx([["nominal", "reading 1", "reading 2"], [1, 1, "#DIV/0!"]]))
    assert [(row.row, row.column) for row in sheet.rejected] == [(2, "reading 2")]


def test_another_code_page_is_asked_for():
    data = "Tag,Description\nA-1,Манометр\n".encode("cp1251")
    assert refusal(read_register, data).field == "encoding"
    assert read_register(data, ReadOptions(encoding="cp1251")).rows[0].description == "Манометр"


def test_one_windows_byte_in_utf8_spoils_nothing():
    register = read_register("Tag,Description\nA-1,Waage groß\n".encode() + b"A-2,Me\xdfuhr\n")
    assert [row.description for row in register.rows] == ["Waage groß", "Meßuhr"]


def test_quotation_marks():
    register = read_register(b'Tag\tModel\nA-1\t"Big" wrench\nA-2\t6" rule\nA-3\t="007"\n')
    assert [row.model for row in register.rows] == ["Big wrench", '6" rule', "007"]
    assert "Row 2 opens" in refusal(read_register, b'Tag,Model\nA-1,"M1\nA-2,M2\n').message


def test_an_unquoted_decimal_comma_does_not_shift_the_row():
    sheet = read_sheet(b"nominal,reading,tolerance\n10,10,5,1\n20,20.5,1\n")
    assert ([row.row for row in sheet.rejected], sheet.rows) == ([2], (3,))


def test_rival_worksheets_are_asked_about():
    data = xlsx(North=[["Tag", "Model"], ["N-1", "M"]], South=[["Tag", "Model"], ["S-1", "M"]])
    assert refusal(read_register, data).field == "sheet"
    assert read_register(data, ReadOptions(sheet="south")).rows[0].tag == "S-1"
    assert "North" in refusal(read_register, data, ReadOptions(sheet="West")).message


def test_unknown_headings_can_be_mapped_and_the_mapping_kept():
    data = b"Our list\nThing,Sort,Where,Secret\nA-1,M1,Lab,x\n"
    error = refusal(read_register, data)
    assert isinstance(error, ColumnsError)
    assert [column.heading for column in error.columns] == ["Thing", "Sort", "Where", "Secret"]
    options = ReadOptions(columns={"thing": "tag", "B": "model", "Secret": "ignore"})
    (row,) = read_register(data, ReadOptions.from_mapping(options.to_mapping())).rows
    assert (row.tag, row.model, row.extra) == ("A-1", "M1", {"Where": "Lab"})
    assert refusal(read_register, data, ReadOptions(columns={"Thing": "tga"})).field == "columns"


@pytest.mark.parametrize(
    "options",
    [
        {"dates": "dym"},
        {"decimal": ";"},
        {"encoding": "rot13"},
        {"timezone": "../x"},
        {"sheet": 2},
        {"colour": ""},
    ],
)
def test_a_bad_option_is_named(options):
    assert refusal(ReadOptions.from_mapping, options).field == next(iter(options))


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b" \n,,\n",
        b"%PDF-1.7",
        b"<html><table>",
        bytes(range(256)) * 4,
        b"PK\x03\x04",
        b"nominal,reading\n",
    ],
)
def test_what_holds_no_table_is_refused(data):
    assert refusal(read_sheet, data).code in ("invalid", "unreadable")


@pytest.mark.parametrize(
    "limit", ["MAX_FILE_BYTES", "MAX_ROWS", "MAX_RECORDS", "MAX_COLUMNS", "MAX_LINE_CHARACTERS"]
)
def test_limits_on_text(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    assert refusal(read_sheet, b"nominal,reading,k\n" + b"1,1,2\n" * 3).code == "too_large"


def test_an_archive_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(2000))
    assert refusal(read_sheet, buffer.getvalue()).code == "too_large"


def test_a_stray_cell_in_the_far_corner_is_refused_and_the_process_lives():
    workbook, buffer = Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active["XFD1048576"] = "x"
    workbook.save(buffer)
    assert "too large" in refusal(read_sheet, buffer.getvalue()).message
