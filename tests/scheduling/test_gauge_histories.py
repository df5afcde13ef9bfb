"""What interval reviews and control charts make of sets, overloads, inspections and checks without limits."""

import pytest

from calibration.models import Instrument
from scheduling.services.intervals.history import histories, observations
from tests.support.gauge_sets import PINS, check_pins
from tests.support.pages import Visitor
from tests.support.schedules import add_certified, gauge, read, run_schedule

BURRS = {"label": "No burrs", "result": "pass"}
SPREAD = {"label": "Spread", "statistic": "range", "upper": "0.5"}
UNJUDGED = {"rule": "values-only"}


def point(*readings, **more):
    return {
        "function": "DCV",
        "unit": "V",
        "nominal": "10",
        "readings": readings,
        "uncertainty": "0.1",
        **more,
    }


def charts(lab, id):
    return {one["point"]: one for one in lab.get(f"instruments/{id}/control-charts/")["results"]}


@pytest.mark.parametrize(
    ("has_diagram", "body", "expected"),
    [
        (True, {"points": [point("10")], "inspections": [BURRS]}, [True]),
        (True, {"points": [point("10")], "inspections": [BURRS | {"result": "fail"}]}, [False]),
        (True, {"points": [point("9.7", "10.3")], "criteria": [SPREAD]}, [False]),
        (True, {"points": [point("10", "10", "11.2", judge="each")]}, [False]),
        (True, {"points": [point("OL")]}, [False]),
        (True, {"points": [point("10.2")], **UNJUDGED}, [True]),
        (True, {"points": [point("12")], **UNJUDGED}, [False]),
        (False, {"points": [point("12")], **UNJUDGED}, []),
        (False, {"points": [point("12")], "inspections": [BURRS], **UNJUDGED}, []),
        (False, {"points": [point("OL")], **UNJUDGED}, [False]),
        (False, {"inspections": [BURRS]}, [True]),
        (False, {"inspections": [BURRS | {"result": "fail"}]}, [False]),
    ],
)
def test_what_a_review_counts_as_in_tolerance(lab, manager, has_diagram, body, expected):
    added = add_certified(lab, "G", "2024-09-01", gauge() if has_diagram else gauge(diagram=[]))
    assert lab.check(tag="G", standards=[], **body)["verdict"] != "invalid"
    visits = histories([Instrument.objects.get(tag="G")])[added["id"]]
    assert [one.in_tolerance for _, one in observations(visits)] == expected
    review = lab.post("interval-reviews/", {"instrument": "G"})
    assert (review["calibrations"], review["passes"]) == (len(expected), sum(expected))
    assert Visitor(manager).open(f"control-charts/{added['id']}/").status == 200
    run_schedule()


def test_limits_that_a_point_set_aside_still_count(lab):
    add_certified(lab, "G", "2024-09-01")
    lab.post("procedures/", {"name": "P", "model": gauge()["name"], "points": [{"nominal": "10"}]})
    assert lab.check(point("12", tolerance="5"), tag="G", standards=[], procedure="P")["verdict"] == "pass"
    review = lab.post("interval-reviews/", {"instrument": "G"})
    assert (review["calibrations"], review["passes"]) == (1, 0)


def test_an_inspection_does_not_break_a_chart_and_an_overload_is_shown(lab, manager):
    added = add_certified(lab, "G", "2024-01-01")
    read(lab, "G", "2024-03-01", "10.1")
    lab.check(tag="G", on="2024-06-01", standards=[], inspections=[BURRS])
    read(lab, "G", "2024-09-01", "10.2")
    lab.check(point("OL"), point("OL", nominal="20"), tag="G", on="2025-01-01", standards=[])
    found = charts(lab, added["id"])
    [series] = found["10 V DCV"]["series"]
    assert [one["value"] for one in series["readings"]] == ["0.1", "0.2"]
    assert [one["overloads"] for one in found.values()] == [["2025-01-01"]] * 2
    assert "It read OL on 2025-01-01" in Visitor(manager).find("G").text
    basis = lab.get("what-if/", model=gauge()["name"], rule="simple")["notes"][0]
    assert f"check {lab.get('checks/', ordering='performed_at')['results'][2]['id']}" in basis


def test_each_member_has_a_chart_and_a_withdrawn_one_calls_for_no_order(lab, clock):
    # B loses 0.5 µm a year, so it passes −2 µm before the due date in January 2026.
    clock("2025-02-01")
    added = lab.add("PINS-1", PINS)
    for year, b in ((2022, "1.9998"), (2023, "1.9993"), (2024, "1.9988"), (2025, "1.9983")):
        check_pins(lab, f"{year}-01-10", b=b)
    found = charts(lab, added["id"])
    leaves = {one["member"]: one["leaves_on"] and one["leaves_on"][:7] for one in found.values()}
    assert leaves == {"": None, "A": None, "B": "2025-08"}
    run_schedule()
    assert list(lab.orders("PINS-1")) == ["recalibration"]
    lab.post(f"instruments/{added['id']}/members/withdraw/", {"member": "B", "reason": "Worn"})
    run_schedule()
    assert lab.orders("PINS-1") == {}
    assert [one["withdrawn"] for one in charts(lab, added["id"]).values()] == [False, False, True]
