"""Limits that must not move, assigned values, and the lab's scope."""

import math

import pytest

from tests.support.gauges import (
    BLOCKS,
    CALIPER,
    LENGTH_MACHINE,
    add_standard,
    at,
    measure,
    model,
    row,
)  # fmt: skip
from tests.support.labs import codes

approx = pytest.approx
PLUG = measure("Plug gauge", row("Length", "mm", "9.038", tolerance="+0.0055/-0.0175"))


@pytest.fixture
def gauge(lab):
    add_standard(lab, "ULM", LENGTH_MACHINE)

    def check(reading, month, nominal="9.038"):
        return lab.check(at(nominal, reading), tag="G", standards=["ULM"], on=f"2025-{month:02}-01")

    return check


def test_a_plug_gauges_limits_do_not_follow_its_wear(lab, gauge):
    lab.add("G", PLUG)
    checks = [gauge(size, month) for month, size in enumerate(("9.036", "9.024", "9.012", "9.000"), start=7)]
    assert [(one["verdict"], one["released"]) for one in checks] == [("pass", True)] * 2 + [
        ("fail", False)
    ] * 2
    assert {(one["points"][0]["lower"], one["points"][0]["upper"]) for one in checks} == {
        ("9.0205", "9.0435")
    }
    assert lab.standing("G")[0] == "out_of_service"


def test_a_plug_gauge_that_fails_its_first_check_is_not_released(lab, gauge):
    lab.add("G", PLUG)
    check = gauge("9.015", 7)
    assert (check["verdict"], check["action"], lab.standing("G")) == (
        "fail",
        "review",
        ("out_of_service", None),
    )


@pytest.mark.parametrize(
    ("more", "lower", "verdict"),
    [
        ({}, "9.996", "pass"),
        ({"limits_on": "assigned"}, "9.996", "pass"),
        ({"limits_on": "marked"}, "9.998", "fail"),
        ({"accuracy_class": "ZZ"}, "9.998", "fail"),
    ],
)
def test_the_model_says_whether_limits_are_about_the_marked_or_the_assigned_value(
    lab, gauge, more, lower, verdict
):
    lab.add("G", measure("Master", row("Length", "mm", "10", tolerance="0.002"), **more))
    lab.check(
        at("10", "9.998", uncertainty="0.0004"), tag="G", standards=["ULM"], on="2025-07-01", rule="simple"
    )
    check = gauge("9.997", 8, nominal="10")
    assert (check["points"][0]["lower"], check["verdict"], check["released"]) == (
        lower,
        verdict,
        verdict == "pass",
    )
    assert ("limits_moved" in codes(check["warnings"])) == (verdict == "pass")


def certified_weight(lab, uncertainty):
    weight = measure("E2 weight", row("Mass", "g", "200", tolerance="0.3 mg"), accuracy_class="E2")
    result = {"nominal": "200", "readings": ["200.00018"], "uncertainty": uncertainty}
    add_standard(lab, "W", weight, points=[result])
    lab.add("BAL", model("Balance", row("Mass", "g", "0", "220", tolerance="0.002")))
    [recorded] = lab.get("checks/", instrument="W")["results"]
    return lab.get(f"checks/{recorded['id']}/")


def test_a_certificates_value_is_assigned_though_its_tur_is_3(lab):
    assert certified_weight(lab, "0.10 mg")["points"][0]["tur"] == approx(3)
    [point] = lab.check(at("200", "200.0002"), tag="BAL", standards=["W"])["points"]
    assert (point["nominal"], point["error"]) == ("200.00018", "0.00002")
    assert lab.standing("W")[0] == "in_service"


def test_a_value_that_is_known_worse_than_the_tolerance_gives_it_is_not_assigned_and_says_so(lab):
    # Without it the weight contributes 0.3 mg/√3 = 0.173 mg. With it, 0.40 mg/2 = 0.2 mg.
    assert "values_not_assigned" in codes(certified_weight(lab, "0.40 mg")["warnings"])
    assert not any(one["corrections"] for one in lab.get("diagrams/", instrument="W")["results"])


@pytest.fixture
def caliper(lab):
    add_standard(lab, "GB", BLOCKS)
    lab.add("C", CALIPER)
    return lambda **more: lab.check(at("50", "50.00", **more), tag="C", standards=["GB"])["points"][0]


def capability(lab, uncertainty, **more):
    lab.post(
        "capabilities/",
        {"function": "Length", "unit": "mm", "lower": "0", "upper": "300", "uncertainty": uncertainty} | more,
    )


def test_a_capability_is_matched_by_the_units_dimension(lab, caliper):
    free = caliper()
    assert float(free["uncertainty"]) == approx(2 * math.hypot(0.01 / 12**0.5, 0.0006 / 3**0.5), rel=1e-3)
    assert free["in_scope"] is None
    capability(lab, "21.7 µm")
    point = caliper()
    assert (float(point["uncertainty"]), point["in_scope"]) == (approx(0.0217), True)


def test_the_most_specific_capability_counts_and_of_equals_the_larger(lab, caliper):
    capability(lab, "21.7 µm")
    capability(lab, "25 µm", upper="100")
    capability(lab, "40 µm", kinds=["micrometer"])
    capability(lab, "50 µm", settings={"frequency": ["40 Hz", "60 Hz"]})
    assert float(caliper()["uncertainty"]) == approx(0.025)
    capability(lab, "Q[6 µm, 1.6e-4·L]", kinds=["caliper"])
    assert float(caliper()["uncertainty"]) == approx(0.010)  # √(6² + 8²) µm


def test_a_result_that_no_capability_covers_is_outside_the_scope(lab, caliper):
    capability(lab, "21.7 µm", upper="25")
    assert caliper()["in_scope"] is False


@pytest.mark.parametrize(
    ("error", "uncertainty", "verdict"),
    [("0.20", "0.10", "pass"), ("0.21", "0.10", "fail"), ("-0.25", "0.05", "pass"), ("0", "0.11", "fail")],
)
def test_a_weight_conforms_within_its_class_less_u_if_u_is_a_third_at_most(lab, error, uncertainty, verdict):
    lab.add("W", measure("E2 weight", row("Mass", "mg", "200000", tolerance="OIML E2")))  # ±0.3 mg
    point = at("200000", f"{200000 + float(error):.2f}", uncertainty=uncertainty)
    check = lab.check(point, tag="W", standards=[], rule="oiml-weights")
    assert check["verdict"] == verdict
    assert (lab.standing("W")[0] == "out_of_service") == (verdict == "fail")


def test_a_budget_that_the_resolution_dominates_offers_the_rectangular_factor(caliper):
    point = caliper()
    assert (point["dominant"]["inputs"], point["dominant"]["k"]) == (["Resolution"], approx(0.95 * 3**0.5))
    assert point["k"] == approx(2)
