import io

import pytest
from openpyxl import load_workbook

from formats.blank_sheets import blank_sheet
from formats.options import ReadOptions
from formats.sheets import read_sheet
from metrology.errors import InputError
from tests.support.table_forms import EXAMPLES, xlsx


def sheet_of(*lines, **options):
    return read_sheet("\n".join(lines).encode(), ReadOptions(**options))


def points_of(*lines, **options):
    sheet = sheet_of(*lines, **options)
    sheet.refuse_if_rejected()
    return list(sheet.points)


def test_a_german_spreadsheet():
    sheet = read_sheet((EXAMPLES / "thermometer-european.csv").read_bytes())
    assert sheet.rows == (5, 6, 7, 8, 9)
    assert sheet.points[0] == {
        **{"nominal": "33.098", "readings": ["33.17"], "unit": "°C"},
        **{"tolerance": "0.58", "uncertainty": "0.061", "k": "2"},
    }


def test_several_readings_and_the_uncertainty_of_the_reference_alone():
    point = read_sheet((EXAMPLES / "line-width.csv").read_bytes()).points[0]
    assert point["readings"] == ["2.21", "2.19", "2.22", "2.20"]
    assert (point["reference_uncertainty"], point["k"], "uncertainty" in point) == ("0.02", "2", False)


def test_a_letter_in_a_number():
    with pytest.raises(InputError, match=r"Row 3, column “reading”: “2O\.002” is not a number"):
        read_sheet((EXAMPLES / "sheet-with-a-typo.csv").read_bytes()).refuse_if_rejected()


@pytest.mark.parametrize(
    "header",
    [
        "Sollwert [V];Istwert [V];Toleranz [V];Messunsicherheit (k=2)",
        "Valeur de référence (V);Valeur lue (V);EMT (V);Incertitude (k = 2)",
        "Valore nominale / V;Lettura / V;Tolleranza / V;Incertezza estesa k=2",
        "Patrón (V);Indicación (V);Tolerancia (±V);Incertidumbre (V, k=2)",
        "APPLIED VOLTAGE (V);UUT READING (V);SPEC +/-;U95 (K=2)",
        "nominal_V;reading_1_V;tolerance_V;U (k=2)",
        "Actual in V;Indicated in V;MPE;Expanded uncertainty, k=2",
        "Nominal;Reading;Tolerance;U (k=2)\nV;V;-;-",
        "Nominal;Reading;Tolerance;U\nV;V;±V;k=2",
        "Reference;Device;;\nValue (V);Reading (V);Tolerance;U (k=2)",
    ],
)
def test_headings_as_labs_write_them(header):
    assert points_of(header, "10,0;10,1;0,2;0,05") == [
        {
            "nominal": "10.0",
            "readings": ["10.1"],
            "unit": "V",
            "tolerance": "0.2",
            "uncertainty": "0.05",
            "k": "2",
        }
    ]


def test_a_value_in_another_unit_carries_it():
    (point,) = points_of("Nominal (V),Reading (mV),Tolerance (% FS),U (µV),Range", "1,1000.2,0.1,30,10 V")
    assert (point["readings"], point["tolerance"]) == (["1000.2 mV"], "0.1 % FS")
    assert (point["unit"], point["uncertainty"], point["range"]) == ("V", "30 µV", "10")


@pytest.mark.parametrize(
    "header",
    ["Nominal,Unit,Reading,Unit,Tolerance,Unit", "Nominal,Unit,Reading,Reading unit,Tolerance,Tol units"],
)
def test_columns_of_units_for_single_columns(header):
    assert points_of(header, "1,V,1000.2,mV,50,µV") == [
        {"nominal": "1", "readings": ["1000.2 mV"], "unit": "V", "tolerance": "50 µV"}
    ]


@pytest.mark.parametrize(
    "header", ["Set point,Reading (reference),Reading (UUT)", ",Reference,UUT\nSet point,Run 1,Run 1"]
)
def test_readings_of_the_reference_are_not_averaged_with_the_instruments(header):
    assert points_of(header, "10,9.9,10.2") == [{"nominal": "9.9", "readings": ["10.2"], "label": "10"}]


def test_what_a_heading_says_is_used_or_warned_of():
    assert points_of("Nominal (in Hg),Reading,Tolerance (digits)", "1,1,2")[0] == {
        **{"nominal": "1", "readings": ["1"], "unit": "in Hg", "tolerance": "2 digits"}
    }
    assert len(sheet_of("Nominal,Reading,Tolerance (smidgens),Drift", "1,1,2,3").warnings) == 2


def test_a_unit_that_does_not_fit_is_rejected():
    assert sheet_of("nominal,reading,unit", "10,10l,V", "10,10 mA,V", "10,10 V,V").rows == (4,)


def test_units_in_cells():
    (point,) = points_of("nominal,reading,tolerance", "10 mV,10.1 mV,0.5 % + 2 µV")
    assert point == {"nominal": "10", "readings": ["10.1"], "unit": "mV", "tolerance": "0.5 % + 2 µV"}


def test_the_reference_is_the_nominal_beside_a_set_point_and_else_the_reading():
    assert points_of("Set point,Reference,Indication", "100,99.97,100.06") == [
        {"nominal": "99.97", "readings": ["100.06"], "label": "100"}
    ]
    assert points_of("Nominal,Reference reading", "100,99.97") == [{"nominal": "100", "readings": ["99.97"]}]
    assert points_of("Nominal,Reading,Standard", "1,1,1001")[0]["standard"] == "1001"


def test_errors_and_corrections_give_the_reading_exactly():
    assert points_of("Nominal (mm),Error (µm)", "10,-0.12")[0]["readings"] == ["9.99988"]
    assert points_of("Nominal,Correction", "0.3,0.1")[0]["readings"] == ["0.2"]
    assert points_of("Nominal,Run 1,Run 2,Mean,Error", "1,1.1,1.3,1.2,0.2")[0]["readings"] == ["1.1", "1.3"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Lower limit,Upper limit", "9.8,10.4"),
        ("Tol -,Tol +", "0.2,0.4"),
        ("-Tol,+Tol", "-0.2,+0.4"),
        ("Lower tolerance,Upper tolerance", "-0.2,0.4"),
        ("Lower tolerance,Upper tolerance", "9.8,10.4"),
    ],
)
def test_limits(headings, cells):
    (point,) = points_of(f"Nominal,Reading,{headings}", f"10,10,{cells}")
    assert (point["lower"], point["upper"]) == ("9.8", "10.4")


def test_limits_on_the_error_are_not_taken_for_limits_on_the_reading():
    (rejected,) = sheet_of("Nominal,Reading,Min,Max", "10,10,-0.2,0.2").rejected
    assert "lower_deviation" in rejected.cause


def test_a_lower_deviation_above_the_nominal_needs_its_sign():
    sheet = sheet_of("Nominal,Reading,Lower tolerance,Upper tolerance", "10,10,+0.1,+0.2", "10,10,0.1,0.2")
    assert (sheet.points[0]["lower"], sheet.rejected[0].row) == ("10.1", 3)


def test_a_range_with_two_ends():
    (point,) = points_of("Nominal (mA),Reading,Range", "12,12,4-20 mA")
    assert (point["range"], point["span"]) == ("20", "16")


def test_coverage():
    assert points_of("nominal,reading,U (95 %)", "1,1,0.1")[0]["level"] == "0.95"
    assert points_of("nominal,reading,U,confidence", "1,1,0.1,99")[0]["level"] == "0.99"
    assert points_of("nominal,reading,standard uncertainty,k", "1,1,0.1,2")[0]["k"] == "1"
    assert "standard_uncertainty" in sheet_of("nominal,reading,u", "1,1,0.1").warnings[0]


@pytest.mark.parametrize(
    "lines",
    [
        ("Nominal,As found,As left", "10,10.3,10.1"),
        ("Nominal,Reading (as found),Reading (as left)", "10,10.3,10.1"),
        ("Nominal,As Found,,As Left,", ",Reading,Error,Reading,Error", "10,10.3,0.3,10.1,0.1"),
        ("Nominal,Reading,Phase", "10,10.3,As Found", "10,10.1,as_left"),
        ("As found", "Nominal,Reading", "10,10.3", "", "As left results", "Nominal,Reading", "10,10.1"),
        ("Sollwert,Anzeige vor Justage,Anzeige nach Justage", "10,10.3,10.1"),
    ],
)
def test_phases(lines):
    assert [(point["phase"], *point["readings"]) for point in points_of(*lines)] == [
        ("as_found", "10.3"),
        ("as_left", "10.1"),
    ]


def test_directions():
    points = points_of("Applied,Rising,Falling", "5,4.9,5.1")
    assert [(point["direction"], *point["readings"]) for point in points] == [
        ("rising", "4.9"),
        ("falling", "5.1"),
    ]


def test_merged_cells():
    rows = [
        ["Function", "Nominal", "Readings", None],
        [None, None, 1, 2],
        ["DCV", 1, 1.1, 1.2],
        [None, 2, 2.1, 2.2],
    ]
    sheet = read_sheet(xlsx(rows, merge=["A1:A2", "B1:B2", "C1:D1", "A3:A4"]))
    assert sheet.points == (
        {"function": "DCV", "nominal": "1", "readings": ["1.1", "1.2"]},
        {"function": "DCV", "nominal": "2", "readings": ["2.1", "2.2"]},
    )


def test_a_first_point_is_not_taken_for_the_numbers_of_columns():
    assert len(points_of("Nominal,Reading", "1,2", "3,4")) == 2
    assert len(points_of("Nominal,Reading,", "1,2,", "3,4,")) == 2


def test_a_second_header_brings_its_own_units():
    points = points_of("Nominal (mV),Reading (mV)", "100,100.1", "Nominal (V),Reading (V)", "1,1.1")
    assert [point["unit"] for point in points] == ["mV", "V"]


def test_a_header_that_comes_back_brings_back_its_units():
    lines = ["Nominal (mV),Reading", "1,1", "Nominal,Reading", "V,V", "1,1", "Nominal (mV),Reading", "1,1"]
    assert [point["unit"] for point in points_of(*lines)] == ["mV", "V", "mV"]


def test_a_function_is_not_taken_for_the_label_of_a_fact():
    assert sheet_of("Function,Nominal,Reading", "Temperature,0,0.1", "Temperature,20,").rejected[0].row == 3


def test_facts_above_and_below_the_table():
    sheet = sheet_of(
        *("Instrument:,DMM-1,Date:,13/02/2025 09:30", "Standards: CAL-1; CAL-2", "Unit:,V"),
        *("Nominal,Reading", "10,10.1", "Temperature (°C),23.1", "Mean,10.1", "Checked by the manager"),
        timezone="Europe/Rome",
    )
    assert sheet.header == {
        "instrument": "DMM-1",
        "performed_at": "2025-02-13T09:30:00+01:00",
        "standards": ["CAL-1", "CAL-2"],
        "conditions": {"temperature": "23.1 °C"},
    }
    assert sheet.points == ({"nominal": "10", "readings": ["10.1"], "unit": "V"},)
    assert [row.row for row in sheet.skipped] == [1, 2, 3, 6, 7, 8]


def test_an_unclear_date_is_left_out_and_said_so():
    sheet = sheet_of("Date: 01/02/2025", "Nominal,Reading", "10,10.1")
    assert sheet.header == {}
    assert "dmy or mdy" in sheet.warnings[0]


@pytest.mark.parametrize(
    "line", ["20,,V", ",20.1,V", "ten,10.1,V", "20", "20,broken,V", "Max,20.1,V", "a,b,V", "20 mbar"]
)
def test_no_bad_point_passes_for_a_note(line):
    assert [row.row for row in sheet_of("nominal,reading,unit", "10,10,V", line).rejected] == [3]


def test_two_columns_for_one_field_are_asked_about():
    with pytest.raises(InputError, match="each look like tolerance"):
        sheet_of("nominal,reading,tolerance,accuracy", "1,1,0.1,0.2")


def test_several_instruments_are_not_one_check():
    sheet = sheet_of("Tag,Nominal,Reading", "A-1,1,1", "A-2,1,1")
    assert (sheet.header, sheet.instruments) == ({}, ("A-1", "A-2"))


def test_a_blank_sheet_reads_once_filled_in():
    points = [
        {
            "function": "=DCV",
            "nominal": "10",
            "unit": "V",
            "lower": "9.9996",
            "upper": "10.0004",
            "label": "007",
        },
        {
            "nominal": "1.0000000000000001",
            "unit": "V",
            "tolerance": "+4/-2 mV",
            "conditions": {"frequency": "50 Hz"},
        },
    ]
    blank = blank_sheet(instrument="Temp: 1", points=points, standards=["CAL-1"], readings=2)
    assert [row.cause for row in read_sheet(blank).rejected] == ["The point has no reading."] * 2
    workbook, filled = load_workbook(io.BytesIO(blank)), io.BytesIO()
    cells = workbook.active
    column = [cell.value for cell in cells[9]].index("As found 1") + 1
    cells["B3"], cells["B5"] = "2026-09-01", 23.125
    for row, offset, value in ((10, 0, 10.0001), (10, 1, 10.0002), (11, 0, 1.001)):
        cells.cell(row, column + offset, value)
    workbook.save(filled)
    sheet = read_sheet(filled.getvalue())
    assert sheet.points == (
        points[0] | {"readings": ["10.0001", "10.0002"], "phase": "as_found"},
        points[1] | {"readings": ["1.001"], "phase": "as_found"},
    )
    assert sheet.header == {
        **{"instrument": "Temp: 1", "performed_at": "2026-09-01", "phase": "as_found"},
        **{"standards": ["CAL-1"], "conditions": {"temperature": "23.125 °C"}},
    }
