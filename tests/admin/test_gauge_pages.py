"""Stacks, single readings, outputs, inspections and criteria, on the bench and on a check's pages."""

import pytest
from lxml import html

from calibration.models import Instrument
from core.services.jobs import run_pending
from decisions.models import Check
from tests.support.bench_gauges import add_gauges
from tests.support.pages import Page

JAWS = {"label": "Jaws free of burrs"}
CLICKS = ["104.6", "102.6", "102.4", "102.3", "102.1"]


@pytest.fixture(autouse=True)
def gauges(lab):
    add_gauges(lab.post)
    run_pending()


def ids(*tags):
    return list(Instrument.objects.filter(tag__in=tags).values_list("pk", flat=True))


def text_of(markup):
    return " ".join(" ".join(html.fromstring(f"<div>{markup}</div>").itertext()).split())


@pytest.fixture
def hints(as_technician):
    def ask(tag, standards, *points, criteria=(), **more):
        typed = {"standards": ids(*standards), "phase": "as_found", **more}
        for name, rows in (("points", points), ("criteria", criteria)):
            keys = {key for row in rows for key in row}
            typed |= {f"{name}-{key}": [row.get(key, "") for row in rows] for key in keys}
        answer = as_technician.client.post(f"/admin/bench/{ids(tag)[0]}/preview/", typed).json()
        return [text_of(row) for row in answer["rows"]], answer["stacks"], text_of(answer["notes"])

    return ask


@pytest.fixture
def page_of(as_manager):
    return lambda check: as_manager.open(f"decisions/check/{check['id']}/change/")


def at(nominal, *readings, **more):
    return {"nominal": nominal, "readings": list(readings), **more}


def typed(nominal, readings="", **more):
    return {"nominal": nominal, "readings": readings, **more}


def decided(page):
    run_pending()
    return Page(page.client, page.client.get(page.path))


def test_the_stack_is_known_before_any_reading(hints):
    points = [
        typed("0"),
        typed("41.3"),
        typed("40", members="10 mm + 30 mm"),
        typed("7"),
        typed("40", members="[40]"),
    ]
    rows, stacks, notes = hints("CALIPER", ["BLOCKS"], *points)
    assert [set(stack.split(" + ")) for stack in stacks[:3]] == [
        {"none"},
        {"40 mm", "1.3 mm"},
        {"10 mm", "30 mm"},
    ]
    assert rows[1].startswith("Limits 41.27 to 41.33 mm")
    assert "No members of BLOCKS make 7 mm" in rows[3]
    assert "Write the members' names" in rows[4]
    assert "1.3 mm" not in notes


def test_with_two_sets_each_member_names_its_own(hints):
    _, [stack], _ = hints("CALIPER", ["BLOCKS", "PINS"], typed("42"))
    assert set(stack.split(" + ")) == {"40 mm of BLOCKS", "P2 of PINS"}


def test_each_reading_is_marked_and_a_mean_does_not_hide_one(hints):
    # 100 N·m ± 4 % ends at 104, so only the first click is out. The mean is 102.8.
    clicks = "; ".join(CLICKS)
    points = [typed("100", clicks), typed("100", clicks, judge="mean"), typed("100", "ol")]
    rows, _, _ = hints("WRENCH", ["TESTER"], *points, typed("100", "101; 102", repeats="5"))
    assert rows[0].startswith("✕ Out Worst error 4.6 104.6 ✕ Out 102.6 ✓ In 102.4 ✓ In")
    assert rows[1].startswith("! 1 of 5 readings out, though the mean is judged Error 2.8")
    assert rows[2].startswith("✕ Out: overload Limits 96 to 104")
    assert rows[3].startswith("○ 2 of 5 readings")


def test_a_transducer_is_judged_on_its_output(hints, as_technician):
    assert "LOOP ·" in as_technician.open("bench/?instrument=PT").text
    rows, _, _ = hints("PT", ["PRESS", "LOOP"], typed("10", "20.06"), typed("5", "12.09"))
    assert rows[0].startswith("✓ In Output error 0.06 mA Output limits 19.92 to 20.08 mA")
    assert rows[1].startswith("✕ Out")


@pytest.mark.parametrize(
    ("tag", "standards", "point", "more", "said"),
    [
        ("PT", ["PRESS"], typed("10", "20"), {}, "! Cannot tell: no output standard"),
        ("WRENCH", ["TESTER"], typed("100", "100", uncertainty="3.9"), {}, "! Cannot tell: too uncertain"),
        (
            "DMM-1",
            ["CAL-1"],
            typed("10", "10"),
            {"performed_at": "2020-01-01T09:00"},
            "! Cannot tell: invalid",
        ),
        ("WRENCH", ["TESTER"], typed("100", "100"), {"rule": "values-only"}, "○ Not judged"),
    ],
)
def test_the_hint_never_says_in_where_it_cannot_tell(hints, tag, standards, point, more, said):
    [row], _, _ = hints(tag, standards, point, **more)
    assert row.startswith(said)


def test_a_criterion_keeps_to_its_rows_while_another_is_at_fault(hints):
    points = [typed("20", "twenty"), typed("60", "60; 61"), typed("100", "100; 103")]
    criteria = [
        {"label": "Middle", "statistic": "range", "points": "2", "upper": "2"},
        {"label": "Low", "statistic": "range", "points": "1", "upper": "2"},
        {"label": "Odd", "statistic": "range", "points": "two"},
        {"label": "Lonely", "statistic": "difference", "points": "3"},
    ]
    rows, _, notes = hints("WRENCH", ["TESTER"], *points, criteria=criteria)
    assert "Middle Range 60 N·m Torque 1 N·m up to 2 N·m ✓ Pass" in notes
    assert "Low" not in notes
    assert "Criteria, row 3" in notes
    assert "Criteria, row 4: A difference is of two points" in notes
    assert rows[2].startswith("✓ In")


def fill_caliper(visitor, **more):
    cells = {
        "points-readings": ["0", "41.31", "140.02"],
        "points-members": ["none", "10 mm + 30 mm + 1.3 mm", ""],
    }
    return visitor.open("bench/?instrument=CALIPER").send(standards=ids("BLOCKS"), **cells | more)


def test_the_procedures_inspection_waits_for_its_result(as_technician):
    bench = as_technician.open("bench/?instrument=CALIPER")
    assert (bench.values["inspections-label"], bench.values["inspections-result"]) == ([JAWS["label"]], [""])
    assert "Criteria of the procedure Criterion Statistic At most Spread Range 0.03" in bench.text
    text = decided(fill_caliper(as_technician)).text
    assert "Deviations from the procedure" in text
    assert Check.objects.get().decision.action == "review"


def test_a_calipers_page_shows_its_members_inspections_and_criteria(as_technician):
    inspections = [JAWS | {"result": "pass"}, {"label": "Lock", "result": "fail", "note": "It slips"}]
    text = decided(fill_caliper(as_technician, inspections=inspections)).text
    assert [point.get("members") for point in Check.objects.get().points] == [
        [],
        ["10 mm", "30 mm", "1.3 mm"],
        None,
    ]
    assert "Jaws free of burrs ✓ Pass — Lock ✕ Fail It slips" in text
    assert "0.02 mm up to 0.03 mm ✓ Pass" in text
    assert "30 mm of BLOCKS 30 mm Marked 0.00017 mm" in text  # 0.0003 / √3
    assert "Deviations" not in text
    again = as_technician.open("bench/?instrument=CALIPER").values
    assert set(again["inspections-label"]) == {"Lock", JAWS["label"]}
    assert again["inspections-result"] == ["", ""]


def test_a_refusal_names_the_cell_and_keeps_every_table(as_technician):
    more = {"criteria": [{"label": "Zero", "statistic": "range", "points": "1, 2"}]}
    more |= {"inspections": [JAWS | {"result": "pass"}], "points-members": ["", "40 mm + 40 mm", ""]}
    page = fill_caliper(as_technician, **more)
    assert page.errors == {"points": "Row 2, Stack: 40 mm of BLOCKS is used twice."}
    kept = [page.values[name] for name in ("points-members", "inspections-result", "criteria-points")]
    assert kept == [["", "40 mm + 40 mm", ""], ["pass"], ["1, 2"]]


def test_inspections_alone_make_a_check_and_sending_twice_makes_one(as_technician):
    bench = as_technician.open("bench/?instrument=THREAD")
    assert "Row 1, Result" in bench.send(inspections=[{"label": "Go"}]).errors["inspections"]
    first, second = (bench.send(inspections=[{"label": "Go", "result": "pass"}]) for _ in range(2))
    assert first.path == second.path
    assert Check.objects.count() == 1
    text = decided(first).text
    assert "Go ✓ Pass" in text
    assert "TUR" not in text.partition("What it was decided on")[0]
    assert as_technician.open("bench/?instrument=THREAD").values["inspections-label"] == ["Go"]


def test_a_draft_keeps_its_inspections_and_criteria(as_technician):
    criteria = [{"label": "Zero", "statistic": "range", "points": "1 2"}]
    draft = fill_caliper(as_technician, inspections=[JAWS | {"result": "fail"}], criteria=criteria, keep="")
    assert "Jaws free of burrs Fail" in draft.text
    values = draft.follow("Continue").values
    assert (values["inspections-result"], values["criteria-points"]) == (["fail"], ["1, 2"])
    assert values["points-members"] == ["none", "10 mm + 30 mm + 1.3 mm", ""]


def test_a_wrenchs_page_shows_the_worst_click_and_an_overload(lab, page_of):
    text = page_of(lab.check(at("100", *CLICKS), at("60", "OL"), tag="WRENCH", standards=["TESTER"])).text
    assert "✕ Fail 104.6 (worst of 5) 4.6" in text
    assert "Each reading 104.6 ✕ Out ; 102.6; 102.4" in text
    assert "60 N·m Torque ✕ Fail OL —" in text
    assert "% — PFA and PFR" in text  # An overload gives no chance of conforming to work out.


@pytest.mark.parametrize("conditions", [{"temperature": "23"}, {"temperature": "35"}])
def test_a_check_of_one_overload_has_a_page(lab, page_of, conditions):
    assert " OL " in page_of(lab.check(at("10", "OL"), conditions=conditions)).text


def test_values_that_were_not_judged_show_no_risk(lab, page_of):
    points = [at("100", "101"), at("60", "70")]
    text = page_of(lab.check(*points, tag="WRENCH", standards=["TESTER"], rule="values-only")).text
    assert "○ Not judged 101" in text
    assert "○ Not judged ✕ Outside its limits 70" in text
    assert "PFA" not in text


def test_outputs_and_points_outside_the_accreditation_are_shown(lab, page_of):
    lab.post(
        "capabilities/",
        {"function": "Pressure", "unit": "bar", "lower": "0", "upper": "6", "uncertainty": "0.001"},
    )
    text = page_of(lab.check(at("5", "12"), at("10", "20.06"), tag="PT", standards=["PRESS", "LOOP"])).text
    assert "mA 20.06 0 20 0.06 0.375 % 19.92 to 20.08 LOOP" in text  # 0.06 of 16 mA
    assert "10 bar Pressure ○ Outside the accreditation" in text
    assert "5 bar Pressure ✓ Pass" in text


def test_the_signer_sees_what_is_signed(lab, as_manager, as_technician):
    as_manager.open("calibration/labsettings/").follow("Edit").send(require_approval="on")
    path = decided(fill_caliper(as_technician, inspections=[JAWS | {"result": "pass"}])).path
    text = as_manager.open(path).follow("Sign").text
    assert all(part in text for part in ("Jaws free of burrs ✓ Pass", "Spread Range", "1.3 mm of BLOCKS"))


def test_a_correction_carries_everything_over(lab, page_of):
    stack = [{"standard": "BLOCKS", "member": "10 mm"}, "30 mm"]
    check = lab.check(
        at("0", "0", members=[]),
        at("40", "40.01", "40.02", members=stack, judge="each"),
        tag="CALIPER",
        standards=["BLOCKS"],
        inspections=[JAWS | {"result": "fail", "note": "A nick"}],
        criteria=[{"label": "Spread", "statistic": "range", "points": [2], "lower": "0", "upper": "0.02"}],
    )
    page_of(check).follow("Correct").send(reason="The note was missing", note="Cold")
    old, new = Check.objects.order_by("pk").values_list("points", "inspections", "criteria")
    assert new == old


def test_a_check_of_inspections_alone_is_corrected_and_compared(lab, page_of, as_manager):
    check = lab.check(tag="THREAD", standards=[], inspections=[{"label": "Go", "result": "fail"}])
    page_of(check).follow("Correct").send(reason="Wrong line", **{"inspections-result": "pass"})
    text = as_manager.open(f"comparison/?first={check['id']}&second={Check.objects.latest('pk').pk}").text
    assert "Inspection: Go ✕ Fail ✓ Pass" in text


def test_a_shared_output_standard_cancels_in_a_comparison(lab, as_manager):
    made = [lab.check(at("10", one), tag="PT", standards=["PRESS", "LOOP"]) for one in ("20.01", "20.02")]
    text = as_manager.open(f"comparison/?first={made[0]['id']}&second={made[1]['id']}").text
    # The two standards are the whole budget, so the results are fully correlated.
    assert "LOOP, PRESS 1.00" in text
    assert "Output at 10 bar Pressure 20.01 mA 20.02 mA" in text


def test_a_worn_pin_is_withdrawn_by_name(lab, as_manager):
    bench = as_manager.open("bench/?instrument=PINS")
    assert bench.content.xpath(".//th[not(@data-rare)]/text()")[3:5] == ["Nominal", "Member"]
    assert bench.values["points-member"] == ["P1", "P2", "P3"]
    check = decided(bench.send(standards=ids("ULM"), **{"points-readings": ["1", "1.995", "3"]}))
    step = check.follow("Review order").follow("Withdraw the failed members")
    assert "Failed members P2 The rest" in step.text
    order = step.send(note="Worn")
    assert "Withdrawn from PINS: P2." in order.source
    assert "Members withdrawn P2 " in order.text
    assert lab.standing("PINS")[0] == "in_service"
