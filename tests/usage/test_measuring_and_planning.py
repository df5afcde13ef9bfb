"""Measure, and planning before any reading. Figures are derived, or those of the main journey."""

import math

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from scipy import stats

from tests.support.labs import CALIBRATOR, METER, METER_ROW, codes, volts
from tests.support.procedure_models import METER_PROCEDURE, REFERENCE_METER, lines

approx = pytest.approx


def measured(lab, **more):
    body = {"instrument": "DMM-1", "at": "2025-07-01T09:00:00Z", "conditions": {"temperature": "23"}}
    return lab.post("measure/", body | more)


def certify_today(lab, tag, model=None):
    if model:
        lab.add(tag, model)
    lab.certify(tag, on=timezone.localdate().isoformat())


def test_the_row_follows_the_time_since_calibration(lab):
    rows = [METER_ROW | {"tolerance": "0.0003", "within": "90 days"}, METER_ROW | {"tolerance": "0.0006"}]
    lab.add("DMM-2", METER | {"name": "Two rows", "diagram": rows})
    lab.certify("DMM-2")
    early = measured(lab, instrument="DMM-2", reading="5000.12 mV")
    assert early["written"]["statement"] == "(5000.12 ± 0.35) mV, k = 2, coverage probability 95.45 %"
    late = measured(lab, instrument="DMM-2", readings=["5.0001", "5.0003"], at="2026-01-01T00:00:00Z")
    assert (late["value"], late["band"]) == ("5.0002", "0.0006")
    assert lines(late) == approx({"DMM-2 specification": 0.0006 / math.sqrt(3), "Repeatability": 0.0001})


def test_every_reason_is_given_and_no_value(lab):
    assert codes(measured(lab, reading="5")["reasons"]) == ["uncalibrated"]
    lab.certify("DMM-1")
    found = measured(
        lab, reading="50", at="2026-08-01T00:00:00Z", conditions={"temperature": "35"}, upper="60"
    )
    assert codes(found["reasons"]) == [
        "overdue",
        "diagram_expired",
        "outside_measuring_range",
        "outside_usage_range",
    ]
    assert (found["assigned"], found["value"], found["conformity"]) == (False, None, None)


def test_an_item_is_judged_under_the_rule(lab):
    lab.certify("DMM-1")
    item = {"reading": "10.0018", "nominal": "10", "tolerance": "0.002"}
    assert measured(lab, **item, rule="simple")["conformity"]["verdict"] == "pass"
    found = measured(lab, **item, rule="ilac-g8")["conformity"]
    u = (0.000035 * 10.0018 + 0.00005) / math.sqrt(3)
    assert found["verdict"] == "conditional_pass"
    assert found["conformance_probability"] == approx(stats.norm.cdf(0.0002 / u))
    assert measured(lab, reading="10", upper="9.9")["conformity"]["verdict"] == "fail"
    base = {"instrument": "DMM-1", "at": "2025-07-01T09:00:00Z"}
    for body, field in [
        ({}, "reading"),
        ({"reading": "abc"}, "reading"),
        ({"reading": "5 Ω"}, "unit"),
        ({"reading": "5", "tolerance": "1"}, "nominal"),
        ({"reading": "5", "rule": "simple"}, "tolerance"),
        ({"reading": "5", "lower": "6", "upper": "4"}, "lower"),
    ]:
        assert list(lab.refused("measure/", base | body)["fields"]) == [field]


def test_a_plan_foretells_the_check(lab):
    [checked] = lab.check(volts("10", "10.00061"))["points"]
    certify_today(lab, "CAL-1")
    plan = lab.post("plan/", {"model": METER["name"], "standards": ["CAL-1"]})
    assert [point["nominal"] for point in plan["points"]] == ["-10", "1", "5", "10"]
    point = plan["points"][-1]
    assert (point["tur"], point["tur_standard"]) == approx((3.675, 4.249), abs=1e-3)
    assert all(point[key] == checked[key] for key in ("acceptance_upper", "pfa", "pfr"))
    assert "verdict" not in point
    assert (plan["adequate"], point["usable"]) == (False, True)
    unguarded = lab.post("plan/", {"model": METER["name"], "standards": ["CAL-1"], "rule": "simple"})
    assert not unguarded["points"][-1]["usable"]


def test_candidates_are_ranked_in_bounded_queries(lab):
    fine = CALIBRATOR | {
        "name": "Fine",
        "diagram": [CALIBRATOR["diagram"][0] | {"tolerance": "2 ppm + 2 µV"}],
    }
    certify_today(lab, "FINE", fine)
    certify_today(lab, "REF", REFERENCE_METER)
    with CaptureQueriesContext(connection) as few:
        found = lab.post("plan/", {"model": METER["name"]})["candidates"]
    count = len(few)
    summary = [(one["instrument"], one["adequate"], one["points_covered"]) for one in found]
    assert summary[0] == ("FINE", True, 4)
    assert sorted(summary[1:]) == [("CAL-1", False, 4), ("REF", False, 3)]
    for number in range(4):
        certify_today(lab, f"FINE-{number}", fine | {"name": f"Fine {number}"})
    with CaptureQueriesContext(connection) as many:
        assert len(lab.post("plan/", {"model": METER["name"]})["candidates"]) == 7
    assert len(many) <= count


def test_the_readings_that_a_required_uncertainty_takes(lab):
    certify_today(lab, "CAL-1")
    budget = {"inputs": {"repeatability": {"u": "200 µV"}}}
    lab.post("procedures/", METER_PROCEDURE | {"points": [{"nominal": "10"}], "budget": budget})

    def plan(**more):
        return lab.post("plan/", {"model": METER["name"], "standards": ["CAL-1"], **more})["points"][0][
            "plan"
        ]

    def expanded(count):
        scatter = 200 / math.sqrt(count)
        u = math.hypot(140 / 2.5758293, 10 / math.sqrt(12), scatter)
        return u * stats.t.ppf(0.97725, math.floor((count - 1) * (u / scatter) ** 4))

    assert plan(required="15 ppm")["readings_needed"] == next(n for n in range(2, 99) if expanded(n) <= 150)
    assert plan(required="1 mV")["readings_needed"] == 1
    assert plan(required="0.0001")["limiting_term"] == "CAL-1 specification"
    assert plan(required="1 mV", intrinsic="2 mV")["limiting_term"] == "intrinsic"
