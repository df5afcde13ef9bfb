"""Interval reviews, control charts, learned priors and what-ifs, from checks made through the API."""

import random
from io import StringIO
from statistics import NormalDist

import pytest
from django.core.management import call_command

from calibration.models import Instrument
from core.services.jobs import run_pending
from decisions.models import Decision
from metrology.deciding import decide_points
from metrology.intervals import deconvolution
from metrology.points import Point
from metrology.rules import Rule
from scheduling.services.intervals.history import histories, observations
from tests.support.labs import CALIBRATOR, volts
from tests.support.schedules import add_certified, gauge, read, run_schedule

MODEL = "Gauge, 12 months"


@pytest.fixture
def failing_model(lab, clock):
    """Two of four units fail after 365 days."""
    clock("2025-03-02")
    for number, reading in enumerate(("10.1", "9.8", "11.5", "8.4")):
        add_certified(lab, f"G-{number}", "2024-03-01")
        read(lab, f"G-{number}", "2025-03-01", reading, at="00:00")


def proposals(lab):
    run_schedule()
    return lab.get("interval-reviews/", status="proposed")["results"]


def test_a_proposal_changes_nothing_until_it_is_accepted(lab, failing_model, api_as):
    # A3: P(X ≤ 2) = 0.01401875 for binomial(4, 0.95), and 10^(−0.45 Q) is below the floor of a half.
    [review] = proposals(lab)
    assert proposals(lab) == [review]
    assert (review["method"], review["passes"], review["calibrations"]) == ("a3", 2, 4)
    assert (review["proposed_interval"], review["confidence"]) == ("182 days", pytest.approx(0.9719625))
    assert lab.standing("G-0") == ("in_service", "2026-03-01")
    path = f"interval-reviews/{review['id']}/accept/"
    assert api_as("technician").post(f"/api/v1/{path}").status_code == 403
    assert lab.post(path)["decided_by"] == "manager"
    assert lab.standing("G-0") == ("in_service", "2025-08-30")
    assert proposals(lab) == []
    assert lab.refused(path, status=409)


def test_a_declined_proposal_is_not_made_again_but_the_labs_bounds_count(lab, failing_model):
    [review] = proposals(lab)
    lab.post(f"interval-reviews/{review['id']}/decline/", {"note": "A bad batch"})
    lab.patch("lab/", {"interval_confidence": 0.8})
    assert proposals(lab) == []
    lab.patch("lab/", {"shortest_interval_days": 270})
    [review] = proposals(lab)
    assert review["proposed_interval"] == "270 days"
    lab.patch(f"models/{lab.get('models/', name=MODEL)['results'][0]['id']}/", {"interval": "3 months"})
    assert lab.refused(f"interval-reviews/{review['id']}/accept/", status=409)["code"] == "stale"


@pytest.mark.parametrize("days", [[], ["2024-03-01"], ["2024-03-01"] * 4, ["2023-03-01", "2024-03-01"]])
def test_thin_history_gives_a_plain_statement(lab, days):
    lab.add("G", gauge())
    for day in days:
        read(lab, "G", day, "10.1")
    for subject in ({"instrument": "G"}, {"model": MODEL}):
        review = lab.post("interval-reviews/", subject)
        assert (review["outcome"], review["interval_days"]) == ("too_little_evidence", None)


def test_no_interval_is_not_reviewed(lab):
    lab.add("G", gauge(), interval="none")
    assert lab.refused("interval-reviews/", {"instrument": "G"}, status=409)["code"] == "no_interval"


def test_history_is_read_in_order_of_performance_and_a_failure_counts_once(lab):
    lab.add("G", gauge())
    read(lab, "G", "2022-01-01", "11.5")
    read(lab, "G", "2021-01-01", "10.2")
    read(lab, "G", "2022-01-03", "11.5")
    lab.step("adjustment", "complete", tag="G")
    read(lab, "G", "2022-01-05", "10.0", phase="as_left")
    read(lab, "G", "2022-06-01", "10.05", intermediate=True)
    read(lab, "G", "2023-01-05", "10.2", nominal="10.1")
    instrument = Instrument.objects.get(tag="G")
    found = [one for _, one in observations(histories([instrument])[instrument.pk])]
    assert [(one.days, one.in_tolerance) for one in found] == [(365, False), (365, True)]
    assert [(one.changes[0].as_left, one.changes[0].as_found) for one in found] == [(0.2, 1.5), (0, 0.1)]


@pytest.fixture
def drifting(lab, clock):
    """A source that gains 0.2 V in 100 days, so reaches its limit on day 500: 2025-05-15."""
    clock("2025-02-05")
    added = lab.add("S", gauge(kind="calibrator"))
    days = ("2024-01-01", "2024-04-10", "2024-07-19", "2024-10-27", "2025-02-04")
    for step, day in enumerate(days):
        read(lab, "S", day, f"10.{2 * step}")
    return f"instruments/{added['id']}/control-charts/"


def test_a_standard_predicted_to_leave_tolerance_gets_an_order(lab, drifting):
    [chart] = lab.get(drifting)["results"]
    assert float(chart["series"][0]["slope_per_year"]) == pytest.approx(0.7305)
    run_schedule()
    run_schedule()
    order = lab.orders("S")["recalibration"]
    assert (order["due_on"], order["revision"]) == (chart["leaves_on"], 1) == ("2025-05-15", 1)


def test_an_adjustment_breaks_the_series(lab, drifting):
    run_schedule()
    read(lab, "S", "2025-02-05", "10.0", phase="as_left")
    run_schedule()
    [chart] = lab.get(drifting)["results"]
    assert [len(series["readings"]) for series in chart["series"]] == [5, 1]
    assert (chart["leaves_on"], lab.orders("S")) == (None, {})


def test_a_chart_follows_limits_that_moved_with_the_assigned_value(lab):
    row = {"function": "DCV", "unit": "V", "from": "10", "to": "10", "tolerance": "0.01 V"}
    added = lab.add("CELL", {"name": "Cell", "kind": "material_measure", "diagram": [row]})
    assert lab.check(volts("10", "10.004"), tag="CELL")["action"] == "update_diagram"
    [chart] = lab.get(f"instruments/{added['id']}/control-charts/")["results"]
    assert (chart["lower"], chart["upper"]) == ("-0.006", "0.014")


def test_a_prior_is_learned_from_earlier_as_found_checks_only(lab):
    lab.post("rules/", {"name": "learned", "method": "simple", "prior_source": "history"})
    lab.add("G", gauge())
    first = read(lab, "G", "2025-07-01", "10.2", rule="learned")
    assert first["points"][0]["prior_source"] == "assumed"
    lab.check(volts("10000", "10400", unit="mV"), tag="G", on="2025-07-02")
    read(lab, "G", "2025-07-03", "10.9", phase="as_left")
    read(lab, "G", "2025-07-04", "20.9", nominal="20")
    assert read(lab, "G", "2025-07-05", "10.9", standards=["DMM-1"])["verdict"] == "invalid"
    read(lab, "G", "2025-09-01", "10.9")
    check = read(lab, "G", "2025-08-01", "10.1", rule="learned")
    decision = Decision.objects.get(calibration_check=check["id"])
    prior = decision.inputs[0]["point"]["prior"]
    assert prior["source"].startswith("learned from 2 as-found errors")
    assert 10 < float(prior["mean"]) < 10.3
    again = decide_points([Point.from_mapping(decision.inputs[0]["point"])], Rule.from_mapping(decision.rule))
    assert [result.to_mapping() for result in again] == decision.results


def test_a_learned_mixture_is_stored_verified_recalled_and_aged(lab, monkeypatch):
    monkeypatch.setattr(deconvolution, "_VALUES_PER_COMPONENT", 10)  # Or it takes 100 checks.
    lab.post("rules/", {"name": "learned", "method": "simple", "prior_source": "history"})
    lab.add("G", gauge())
    draw = random.Random(1)
    for index in range(24):
        reading = f"{draw.gauss(10.7 if index % 2 else 9.6, 0.1):.3f}"
        read(lab, "G", "2025-07-01", reading, at=f"10:{index:02}")
    check = lab.check(volts("10", "10.9999"), tag="G", on="2025-08-31", rule="learned")
    [point] = check["points"]
    assert "as a mixture of 2 normal populations" in point["prior_source"]
    prior = Decision.objects.get(calibration_check=check["id"]).inputs[0]["point"]["prior"]
    parts = [
        (float(one["weight"]), NormalDist(float(one["mean"]), float(one["sd"])))
        for one in prior["components"]
    ]
    assert [part.mean for _, part in parts] == pytest.approx([9.6, 10.7, 10], abs=0.1)
    assert point["itp"] == pytest.approx(sum(weight * (part.cdf(11) - part.cdf(9)) for weight, part in parts))
    call_command("verify", stdout=StringIO())  # It exits if a decision does not recompute.

    lab.certify(
        "CAL-1", on="2025-12-01", points=[volts("0", "0"), volts("10", "9.9997")], uncertainty="0.00001"
    )
    run_pending()
    [recall] = lab.get("recalls/", instrument="CAL-1")["results"]
    [item] = [item for item in recall["checks"] if item["instrument"] == "G"]
    assert (item["verdict_was"], item["verdict_now"]) == ("pass", "fail")
    doubled = lab.get("what-if/", model=MODEL, interval="24 months")
    assert doubled["proposed"]["reliability"] < 0.85 < doubled["current"]["reliability"]


def test_what_if(lab, failing_model):
    halved = lab.get("what-if/", model=MODEL, interval="6 months")
    assert halved["proposed"]["calibrations"] == pytest.approx(8, rel=1e-3)
    assert halved["proposed"]["failures"] < 2 * halved["current"]["failures"]
    guarded = lab.get("what-if/", model=MODEL, rule="ilac-g8")
    assert guarded["proposed"]["false_accepts"] < guarded["current"]["false_accepts"] / 10
    # Four errors weigh 4 to 10 against a default whose standard deviation is 1/1.96 V.
    sd = (0.282 * (4.85 / 3 - 0.0025) + 0.718 / 1.96**2) ** 0.5
    assert halved["current"]["reliability"] == pytest.approx(2 * NormalDist().cdf(1 / sd) - 1, abs=2e-3)
    add_certified(lab, "CAL-2", "2025-01-01", CALIBRATOR)
    better = lab.get("what-if/", model=MODEL, standard="CAL-2")
    assert better["proposed"]["false_accepts"] < better["current"]["false_accepts"] / 100


@pytest.mark.parametrize(
    ("query", "status"),
    [({"model": "Keysight 34401A"}, 409), ({"interval": "50 years"}, 400), ({"interval": "soon"}, 400)],
)
def test_a_what_if_without_grounds_is_refused(lab, api, query, status):
    lab.add("G", gauge())
    read(lab, "G", "2025-03-01", "10.1")
    assert api.get("/api/v1/what-if/", {"model": MODEL, **query}).status_code == status


def test_a_manager_accepts_a_proposal_in_the_admin(lab, failing_model, client, manager, monkeypatch):
    [review] = proposals(lab)
    monkeypatch.undo()
    client.force_login(manager, "django.contrib.auth.backends.ModelBackend")
    path = f"/admin/decisions/intervalreview/{review['id']}"
    assert "from 12 months to 182 days" in client.get(f"{path}/change/").text
    assert (
        "False accepts a year" in client.get("/admin/what-if/", {"model": MODEL, "interval": "182 days"}).text
    )
    assert "<svg" in client.get(f"/admin/control-charts/{lab.instrument('G-0')['id']}/").text
    assert "already overdue" in client.get("/admin/forecast/").text
    assert client.post(f"{path}/step/accept/").status_code == 302
    assert lab.standing("G-0") == ("in_service", "2025-08-30")
