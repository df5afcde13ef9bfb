"""Members, stacks, overloads and inspections in a data sheet."""

import pytest

from formats.sheets import read_sheet
from metrology.errors import InputError

POINTS = ("Nominal,Reading,Unit", "10,10.1,V")


def sheet_of(*lines):
    return read_sheet("\n".join(lines).encode())


def inspected(*lines):
    sheet = sheet_of(*lines)
    sheet.refuse_if_rejected()
    return [(one.inspection.label, one.phase, one.inspection.result) for one in sheet.inspections]


def test_a_point_has_its_member_its_stack_and_what_is_judged():
    [point] = sheet_of("Member,Nominal,Stack,Judge,Reading", "007,150,100 g + 50 g of B,Each,150.1").points
    assert point == {
        **{"member": "007", "nominal": "150", "readings": ["150.1"], "judge": "each"},
        "members": ["100 g", {"standard": "B", "member": "50 g"}],
    }


def test_judge_may_be_said_once_and_is_never_guessed():
    assert sheet_of("Judge: each", *POINTS).points[0]["judge"] == "each"
    assert "not mean or each" in sheet_of("Nominal,Reading,Judge", "1,1,eahc").rejected[0].cause
    assert sheet_of("Nominal,Reading,Judge", "1,1,OK").points == ({"nominal": "1", "readings": ["1"]},)


@pytest.mark.parametrize("cell", ["OL", "ol", "O.L", "-OL", "OL MΩ", "OVLD", "Over range", "OVER", "OFL"])
@pytest.mark.parametrize("heading", ["Reading", "Mean", "Error"])
def test_an_overload_is_a_reading(heading, cell):
    sheet = sheet_of(f"Nominal,{heading},Unit", f"20,{cell},MΩ", "10,10,MΩ")
    assert (sheet.rows, sheet.points[0]["readings"]) == ((2, 3), ["OL"])


def test_an_overload_keeps_its_place_among_readings():
    assert sheet_of("Nominal,Reading 1,Reading 2", "1,1.1; OL,1.2").points[0]["readings"] == [
        "1.1",
        "OL",
        "1.2",
    ]


TABLE = ("Inspection,Result,Note", "Jaws,OK,", "Lock,n.i.O.,Loose", "Depth rod,n/a,", "Scale,,")
FOUND = [("Jaws", "", "pass"), ("Lock", "", "fail"), ("Depth rod", "", "not_applicable"), ("Scale", "", "")]


@pytest.mark.parametrize(
    "lines",
    [
        (*POINTS, *TABLE),
        (*POINTS, "", *TABLE, "", "Technician:,Ann", "Signature"),
        ("Instrument: C-1", *TABLE, "", *POINTS),
        (*TABLE, *POINTS),
        (*POINTS, *TABLE, *POINTS),
        ("Instrument: C-1", "Temperature,23", *TABLE),
    ],
)
def test_inspections_stand_above_or_below_the_points_or_alone(lines):
    assert inspected(*lines) == FOUND
    assert len(sheet_of(*lines).points) == lines.count(POINTS[1])


def test_inspections_take_their_phase_from_a_column_or_a_repeated_section():
    both = [("Jaws", "as_found", "fail"), ("Jaws", "as_left", "pass")]
    assert inspected(*POINTS, "Inspection,As found,As left", "Jaws,✗,✓") == both
    found, left = ("As found", *POINTS, TABLE[0], "Jaws,fail"), ("As left", *POINTS, TABLE[0], "Jaws,pass")
    assert inspected(*found, *left) == both
    assert inspected("As found", *POINTS, *left) == [("Jaws", "", "pass")]


@pytest.mark.parametrize("line", ["Damage,yes", "No-go side,go", "Jaws,x", "Jaws,fial", ",fail", "Jaws,1"])
@pytest.mark.parametrize("above", [True, False])
def test_a_result_that_may_mean_either_is_rejected(line, above):
    sheet = sheet_of(TABLE[0], line, "", *POINTS) if above else sheet_of(*POINTS, TABLE[0], line)
    assert ([one.row for one in sheet.rejected], sheet.inspections) == ([2 if above else 4], ())


@pytest.mark.parametrize("above", [True, False])
def test_readings_under_unknown_headings_do_not_vanish_beside_inspections(above):
    unknown, passed = ("Blorp,Blip", "10,19"), (TABLE[0], "Jaws,pass")
    with pytest.raises(InputError, match=r"needs a column|not pass, fail"):
        inspected(*unknown, *passed) if above else inspected(*passed, *unknown)


def test_a_stack_may_have_non_breaking_spaces():
    [point] = sheet_of("Nominal,Reading,Stack", "3,3,1\xa0g\xa0+\xa02\xa0g\xa0of\xa0B").points
    assert point["members"] == ["1 g", {"standard": "B", "member": "2 g"}]


def test_a_total_that_looks_like_a_point_is_warned_of():
    sheet = sheet_of("Member,Nominal,Reading", "A,1,1", "B,2,2", "Total,3,3")
    assert sheet.warnings[0].startswith("Row 4: It was read as a point.")


def test_a_failure_under_a_heading_that_is_not_understood_does_not_vanish():
    [rejected] = sheet_of(*POINTS, "Inspection,Eingang,As left", "Jaws,fail,pass").rejected
    assert (rejected.row, rejected.column) == (4, "Eingang")
    for lines, row in (((*POINTS, "Jaws,fail"), 3), (("Jaws,NOK", "", *POINTS), 1)):
        assert sheet_of(*lines).warnings[0].startswith(f"Row {row}: It states a failure")
