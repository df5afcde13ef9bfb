"""Single readings, criteria, inspections, overloads, and values with no verdict."""

import math
import statistics

import pytest

from tests.support.gauges import TORQUE_TESTER, WRENCH, add_standard, at, model, row, warning
from tests.support.labs import METER, codes, volts

approx = pytest.approx
CLICKS = ("104.6", "102.6", "102.4", "102.3", "102.1")
GOOD = volts("10", "10.00001")


@pytest.fixture
def wrench(lab):
    add_standard(lab, "TT", TORQUE_TESTER)

    def check(row_says=None, **point):
        lab.add("W", WRENCH | {"diagram": [WRENCH["diagram"][0] | (row_says or {})]})
        return lab.check(at("100", *CLICKS, **point), tag="W", standards=["TT"], rule="simple")

    return check


@pytest.mark.parametrize("said", [{"judge": "each"}, {"row_says": {"judge": "each"}}])
def test_one_click_outside_fails_a_wrench_that_is_judged_on_each(lab, wrench, said):
    check = wrench(**said)
    [point] = check["points"]
    assert (check["verdict"], point["reading"], lab.standing("W")[0]) == ("fail", "104.6", "out_of_service")
    # The tester's band alone, at the mean or the worst reading: the scatter is what is being judged.
    assert float(point["uncertainty"]) == approx(2 * 0.0025 * 102.8 / math.sqrt(3), rel=0.03)


def test_a_wrench_that_is_judged_on_its_mean_warns_of_that_click(wrench):
    check = wrench()
    assert (check["verdict"], check["points"][0]["reading"]) == ("pass", "102.8")
    assert "104.6" in warning(check, "reading_outside_tolerance")


def stated(lab, unit, tolerance, *points, criteria, **more):
    if not lab.get("instruments/", tag="X")["results"]:
        lab.add("X", model("X", row("Main", unit, "0", "1000", tolerance=tolerance)))
    points = [point | {"uncertainty": "0.01"} for point in points]
    return lab.check(*points, tag="X", standards=[], criteria=criteria, rule="simple", **more)


def test_a_pipette_that_scatters_fails_though_its_mean_is_right(lab):
    volumes = ["997", "1003"]
    criterion = {"label": "Random error", "statistic": "standard_deviation", "points": [1], "upper": "3"}
    check = stated(lab, "µL", "8", at("1000", *volumes), criteria=[criterion])
    [found] = check["criteria"]
    assert (float(found["value"]), found["unit"], found["verdict"]) == (approx(18**0.5), "µL", "fail")
    assert (check["points"][0]["verdict"], check["verdict"], check["released"]) == ("pass", "fail", False)


def test_an_oven_that_swings_fails_and_is_held_until_that_criterion_passes(lab):
    criterion = {"label": "Stability", "statistic": "range", "points": [1], "upper": "6"}
    check = stated(lab, "°C", "3", at("105", "101.3", "105", "108.7"), criteria=[criterion])
    assert (check["criteria"][0]["value"], check["verdict"]) == ("7.4", "fail")
    lab.step("adjustment", "complete", tag="X")
    steady = at("105", "104.8", "105.2")
    without = stated(lab, "°C", "3", steady, criteria=[], on="2025-09-02", phase="as_left")
    assert (without["released"], codes(without["reasons"])) == (False, ["points_not_rechecked"])
    assert stated(lab, "°C", "3", steady, criteria=[criterion], on="2025-09-03", phase="as_left")["released"]


UP, DOWN = at("50", "50.1", direction="rising"), at("50", "50.4", direction="falling")


@pytest.mark.parametrize(
    ("statistic", "points", "value"),
    [
        (
            "coefficient_of_variation",
            [at("50", "49", "50", "52")],
            100 * statistics.stdev([49, 50, 52]) / (151 / 3),
        ),
        ("hysteresis", [UP, DOWN], 0.3),
        ("greatest_deviation", [at("50", "50.1"), at("50", "50.3"), at("50", "49.7")], 0.4),
        ("difference", [UP, DOWN], -0.3),
    ],
)
def test_a_criterion_with_no_limit_is_only_reported(lab, statistic, points, value):
    check = stated(lab, "kPa", "5", *points, criteria=[{"label": "C", "statistic": statistic}])
    assert (float(check["criteria"][0]["value"]), check["criteria"][0]["verdict"]) == (approx(value), None)
    assert check["released"]


def test_a_criterion_that_cannot_be_worked_out_is_refused_with_the_cause(lab):
    lab.add(
        "X", model("X", row("P", "kPa", "0", "9", tolerance="1"), row("T", "°C", "0", "9", tolerance="1"))
    )
    points = [at("5", "5", function=name, uncertainty="0.1") for name in "PT"]
    for numbers, cause in [
        ([1, 2], "different units: kPa and °C"),
        ([3], "no point 3"),
        ([1], "two readings"),
    ]:
        criteria = [{"label": "C", "statistic": "range", "points": numbers}]
        error = lab.refused("checks/", lab.check_body(*points, tag="X", standards=[], criteria=criteria))
        assert cause in error["fields"]["criteria.0.points"][0]
    assert not lab.get("checks/", instrument="X")["results"]


def burrs(result):
    return [{"label": "Jaws free of burrs", "result": result}]


def test_a_check_may_hold_only_inspections(lab):
    check = lab.check(inspections=burrs("pass"), standards=[])
    assert (check["verdict"], check["points"], check["released"]) == ("pass", [], True)


def test_a_failed_inspection_fails_the_check_and_must_pass_again(lab):
    check = lab.check(GOOD, inspections=burrs("fail"))
    assert (check["verdict"], check["action"]) == ("fail", "adjust")
    assert "Jaws free of burrs" in check["explanation"]
    lab.step("adjustment", "complete")
    for day, result, released in [(2, "not_applicable", False), (3, "pass", True)]:
        again = lab.check(GOOD, inspections=burrs(result), on=f"2025-09-0{day}", phase="as_left")
        assert again["released"] == released


@pytest.mark.parametrize("inspections", [[], burrs("not_applicable"), [{"label": "Jaws"}]])
def test_a_check_with_no_result_at_all_is_refused(lab, inspections):
    assert lab.refused("checks/", lab.check_body(inspections=inspections))["fields"]


@pytest.mark.parametrize("readings", [["OL"], ["10.00001", "OL"]])
def test_an_overload_fails_its_point(lab, readings):
    check = lab.check(volts("10", *readings), volts("1", "1"))
    found = [(point["reading"], point["error"], point["verdict"]) for point in check["points"]]
    assert found == [("OL", None, "fail"), ("1", "0", "pass")]
    assert (check["action"], lab.standing()[0]) == ("adjust", "out_of_service")


def test_values_only_needs_no_tolerance_and_releases(lab):
    lab.add("X", model("X"))
    check = lab.check(volts("10", "10.3", unit="V"), tag="X", rule="values-only")
    assert (check["verdict"], check["points"][0]["error"], check["released"]) == ("not_judged", "0.3", True)


def test_values_only_goes_to_review_outside_the_diagrams_limits(lab):
    check = lab.check(volts("10", "10.3"), rule="values-only")
    assert (check["verdict"], check["action"], check["released"]) == ("not_judged", "review", False)


@pytest.mark.parametrize(
    ("changes", "readings", "remedy"),
    [
        ({"resolution": "0.001"}, ["10.000", "10.001"], "more readings"),
        ({"resolution": "0.01"}, ["10.00"], "resolution"),
        ({"tolerance": "0.0001"}, ["10"], "with a better standard"),
    ],
)
def test_a_low_tur_names_what_keeps_it_down(lab, changes, readings, remedy):
    lab.add("X", model("X", row("DCV", "V", "0", "20", **{"tolerance": "0.004"} | changes)))
    check = lab.check(volts("10", *readings), tag="X")
    assert check["action"] == "repeat_check"
    assert [
        one
        for one in ("more readings", "resolution", "with a better standard")
        if one in check["explanation"]
    ] == [remedy]


@pytest.mark.parametrize(("falling", "width"), [("10.0001", 0.0001), ("10", 0)])
def test_a_budget_takes_a_criterion_as_a_full_width_even_if_it_is_zero(lab, falling, width):
    steps = [{"nominal": "10", "direction": way} for way in ("rising", "falling")]
    criteria = [{"label": "Hysteresis", "statistic": "hysteresis"}]
    budget = {"inputs": {"h": {"criterion": "Hysteresis"}}}
    lab.post(
        "procedures/",
        {"name": "P", "model": METER["name"], "points": steps, "criteria": criteria, "budget": budget},
    )
    [point, _] = lab.check({"readings": ["10"]}, {"readings": [falling]}, procedure="P")["points"]
    source = 0.00014 / 2.5758  # 12 ppm + 20 µV at 99 %
    expected = math.hypot(source, 0.00001 / math.sqrt(12), width / math.sqrt(12))
    assert float(point["standard_uncertainty"]) == approx(expected, rel=1e-4)


SCATTER = {"label": "Scatter", "statistic": "range", "upper": "0.0002"}


@pytest.mark.parametrize(("point", "check"), [({"judge": "each"}, {}), ({}, {"criteria": [SCATTER]})])
def test_a_standard_that_scatters_about_a_good_mean_leaves_its_work_unknown(lab, point, check):
    lab.check(GOOD)
    found = volts("10", "9.999", "10.001", uncertainty="0.00001", **point)
    assert lab.check(found, tag="CAL-1", standards=[], on="2025-12-01", **check)["verdict"] == "fail"
    [recall] = lab.get("recalls/", instrument="CAL-1")["results"]
    assert (recall["counts"]["unknown"], recall["counts"]["unchanged"]) == (1, 0)


def test_an_outside_certificates_failed_inspection_holds_the_instrument(lab):
    lab.certify("DMM-1", points=[GOOD | {"uncertainty": "0.00001"}], inspections=burrs("fail"))
    assert lab.standing()[0] == "out_of_service"


def test_the_certificate_of_a_check_that_must_be_repeated_says_so(lab):
    check = lab.check(volts("10", "10", uncertainty="0.0005"), rule="simple")
    assert (check["verdict"], check["action"]) == ("pass", "repeat_check")
    assert b"must be repeated" in lab.api.get(f"/api/v1/checks/{check['id']}/certificate.xml").content
