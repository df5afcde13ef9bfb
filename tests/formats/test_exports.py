import csv
import io
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from formats.exports import csv_chunks, export_bytes
from formats.file_names import safe_file_name
from formats.registers import EXPORT_HEADINGS, RegisterRow, export_rows, read_register

TYPED = (
    *("=1+1", "+4/-2", "-x", "-5", "@A1", "'=1", "'quoted", '="7"', "004512", "1E5", "N/A", "#N/A", "Total:"),
    *('6" rule, steel; a|b', "two\nlines", "Ωμέγα Манометр", "_x0041_", "bell\x07", "sep=;", "Tag"),
)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_exported_register_imports_back_unchanged(kind):
    instruments = [RegisterRow(tag=text, serial=text, model=text, notes=text) for text in TYPED]
    instruments += [
        RegisterRow(tag="A-1", interval="none", status="in_service", notes="Scrapped", stored=False),
        RegisterRow(
            **{
                name: name.upper()
                for name in ("manufacturer", "description", "kind", "location", "owner", "rule")
            },
            **{name: name.upper() for name in ("owner_email", "external_id", "certificate", "laboratory")},
            **{"tag": "A-2", "firmware": "1.10", "interval": "12 months or 500 cycles", "stored": True},
            **{"calibrated_on": date(2025, 2, 1), "due_on": date(2025, 3, 4), "due_stated": True},
            **{
                "status": "out_of_service",
                "tolerance": "+4/-2 Ω",
                "range": "0-10",
                "resolution": "0.010",
                "unit": "Ω",
            },
        ),
    ]
    register = read_register(export_bytes(kind, EXPORT_HEADINGS, export_rows(instruments)))
    assert [replace(row, row=0, status_from="") for row in register.rows] == instruments


def test_no_csv_cell_is_a_formula():
    data = export_bytes("csv", ["=head"], [["=1+1"], ["\t=1"], ["-1+1"], ["-0.5"], [float("nan")], [None]])
    cells = [cell for row in csv.reader(io.StringIO(data.decode("utf-8-sig"))) for cell in row]
    assert cells == ["'=head", "'=1+1", "'\t=1", "'-1+1", "-0.5", "", ""]


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers():
    row = ["=1+1", "#N/A", "007", 3, 0.25, Decimal("1.00000000000000001"), date(2025, 2, 1), True]
    cells = load_workbook(io.BytesIO(export_bytes("xlsx", ["A"], [row], title="a/b"))).active[2]
    assert [cell.data_type for cell in cells] == list("sssnnsds")
    assert cells[5].value == "1.00000000000000001"


def test_csv_is_streamed():
    rows = iter([["x" * 100]] * 5000)
    assert next(csv_chunks(["A"], rows)).startswith(b"\xef\xbb\xbfA\r\n")
    assert next(rows, None)


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("../../etc", "etc.pdf"),
        ('a"\r\nb', "a-b.pdf"),
        ("C:\\x", "C-x.pdf"),
        ("", "file.pdf"),
        ("é" * 99, "é" * 60 + ".pdf"),
    ],
)
def test_file_names(stem, name):
    assert safe_file_name(stem, ".pdf") == name
