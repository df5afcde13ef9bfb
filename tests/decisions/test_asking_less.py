"""No gauge gets into service because a check asks less of it."""

import pytest

from core.services.jobs import run_pending
from tests.support.gauges import (
    LENGTH_MACHINE,
    TORQUE_TESTER,
    WRENCH,
    add_standard,
    at,
    measure,
    row,
    warning,
)
from tests.support.labs import codes, volts

CLICKS = ("104.6", "102.6", "102.4", "102.3", "102.1")


def scatter(upper, statistic="range"):
    return {"criteria": [{"label": "Scatter", "statistic": statistic, "upper": upper}]}


@pytest.fixture
def wrench(lab):
    add_standard(lab, "TT", TORQUE_TESTER)
    lab.add("W", WRENCH)

    def check(point, **more):
        return lab.check(
            point | {"uncertainty": "0.3"}, **{"tag": "W", "standards": ["TT"], "rule": "simple"} | more
        )

    return check


@pytest.mark.parametrize(
    ("found", "first", "left", "second"),
    [
        (at("100", "109"), {}, at("100", "109", tolerance="10 %"), {}),
        (at("100", "109"), {}, at("100", "109", lower="96"), {}),
        (at("100", "103", tolerance="2 %"), {}, at("100", "103"), {}),
        (at("100", *CLICKS, judge="each"), {}, at("100", *CLICKS), {}),
        (at("100", "OL"), {}, at("100", "120", tolerance="30 %"), {"rule": "values-only"}),
        (at("100", "99", "101"), scatter("1"), at("100", "99", "101"), scatter("5")),
        (
            at("100", "99", "101"),
            scatter("1.5"),
            at("100", "99", "101"),
            scatter("1.5", "standard_deviation"),
        ),
    ],
)
def test_a_failure_is_not_answered_by_asking_less(lab, wrench, found, first, left, second):
    assert wrench(found, **first)["action"] == "adjust"
    lab.step("adjustment", "complete", tag="W")
    again = wrench(left, phase="as_left", on="2025-09-02", **second)
    assert (again["released"], codes(again["reasons"])) == (False, ["points_not_rechecked"])
    good = left | {"readings": ["100", "100.1"]}
    assert wrench(good, phase="as_left", on="2025-09-03", **first)["released"]


def test_a_manager_may_accept_a_recheck_on_wider_limits(lab, wrench):
    wrench(at("100", "109"))
    lab.step("adjustment", "complete", tag="W")
    wrench(at("100", "109", tolerance="10 %"), phase="as_left", on="2025-09-02")
    lab.step("verification", "review", tag="W")
    lab.step("review", "accept", tag="W")
    assert lab.standing("W")[0] == "in_service"


def test_a_pass_by_the_points_own_limits_alone_says_so(wrench):
    assert "outside_diagram" in codes(wrench(at("100", "109", tolerance="10 %"))["warnings"])
    assert "outside_diagram" not in codes(wrench(at("100", "103", tolerance="10 %"))["warnings"])


def test_no_point_sets_aside_the_limits_of_a_plug_gauge(lab):
    add_standard(lab, "ULM", LENGTH_MACHINE)
    lab.add("G", measure("Plug gauge", row("Length", "mm", "9.038", tolerance="+0.0055/-0.0175")))
    check = lab.check(at("9.038", "9.015", tolerance="0.05"), tag="G", standards=["ULM"])
    assert (check["action"], codes(check["deviations"])) == ("review", ["outside_diagram"])
    assert lab.standing("G")[0] == "out_of_service"
    lab.step("review", "accept", tag="G")
    assert lab.standing("G")[0] == "in_service"


def test_a_failed_inspection_counts_though_the_check_is_invalid(lab):
    good = volts("10", "10")
    lab.check(good)
    cracked = [{"label": "Housing", "result": "fail"}]
    check = lab.check(good, on="2025-09-02", conditions={"temperature": "40"}, inspections=cracked)
    assert (check["verdict"], lab.standing()[0], list(lab.orders())) == (
        "invalid",
        "out_of_service",
        ["verification"],
    )
    assert not lab.check(good, on="2025-09-03")["released"]


def test_voiding_that_invalid_check_puts_the_instrument_back(lab):
    lab.check(volts("10", "10"))
    cracked = [{"label": "Housing", "result": "fail"}]
    check = lab.check(
        volts("10", "10"), on="2025-09-02", conditions={"temperature": "40"}, inspections=cracked
    )
    lab.post(f"checks/{check['id']}/void/", {"reason": "Another meter."})
    run_pending()
    assert (lab.standing()[0], lab.orders()) == ("in_service", {})


def test_a_release_that_measured_nothing_and_is_untraceable_says_both(lab):
    check = lab.check(inspections=[{"label": "Clean", "result": "pass"}], standards=[])
    assert "nothing_measured" in codes(check["warnings"])
    assert "not fit for work that must be traceable" in check["explanation"]


def test_a_point_cannot_name_a_member_of_another_value(lab):
    lab.add("PINS", measure("Pins", *(row("Length", "mm", size, tolerance="2 µm") for size in ("1", "1.01"))))
    body = lab.check_body(at("1", "1", member="1.01 mm", uncertainty="0.0003"), tag="PINS", standards=[])
    assert "another value" in lab.refused("checks/", body)["fields"]["points.0.member"][0]


def test_a_check_of_some_members_says_that_it_left_others_out(lab):
    sizes = ("1", "1.01", "1.02")
    lab.add("PINS", measure("Pins", *(row("Length", "mm", size, tolerance="2 µm") for size in sizes)))
    points = [at(size, size, uncertainty="0.0003") for size in sizes]
    some = lab.check(points[0], tag="PINS", standards=[])
    assert "2 of its members, such as 1.01 mm" in warning(some, "members_left_out")
    assert "members_left_out" not in codes(lab.check(*points, tag="PINS", standards=[])["warnings"])
