"""A balance calibrated against a registered weight set, as in EURAMET cg-18, example H1."""

import math
from copy import deepcopy

import pytest
from pytest import approx

from decisions.models import Decision
from decisions.services.seals.recomputing import differences
from decisions.services.seals.sealing import seal_of
from metrology.calculators import balance as calculator
from tests.support import weighing
from tests.support.labs import codes
from tests.support.weighing import BALANCE_PROCEDURE, LOADS, ON_WEIGHTS, PARAMETERS, balance_points


@pytest.fixture(autouse=True)
def _balance(lab, once):
    once(lambda: weighing.add_balance(lab))


def column(points, name):
    return [float(point[name]) for point in points]


def test_the_cg_18_example_gives_its_errors_uncertainties_and_minimum_weight(lab):
    check = lab.check(*balance_points(), **ON_WEIGHTS)
    loads, figures = check["points"][:5], check["figures"]
    assert (check["verdict"], check["released"], check["traceable"]) == ("pass", True, True)
    assert [point["error"] for point in loads] == ["0", "0.0004", "0.0007", "0.001", "0.0013"]
    # Worked out from the guide's formulas, apart from this code.
    u = [0.1176151918e-3, 0.163875511e-3, 0.2454008624e-3, 0.3457012765e-3, 0.4911859141e-3]
    assert column(loads, "standard_uncertainty") == approx(u, rel=1e-6)
    assert column(loads, "uncertainty") == approx(
        [0.3375e-3, 0.3537e-3, 0.4981e-3, 0.694e-3, 0.9833e-3], rel=4e-3
    )
    assert float(figures["minimum_weight"]) == approx(0.0729, abs=5e-5)
    assert (figures["eccentricity"], figures["eccentric_load"], figures["weighings"]) == ("0.0002", "100", 5)
    assert [one["member"] for one in loads[4]["members"]] == ["200 g", "20 g"]


def test_a_check_and_the_calculator_agree(lab):
    check = lab.check(*balance_points(), **ON_WEIGHTS)
    stacks = [[], ["50 g"], ["100 g"], ["100 g", "50 g"], ["200 g", "20 g"]]
    names = ("nominal", "correction", "U", "mpe")
    answer = calculator.calculate(
        {
            "capacity": 220,
            "resolution": "0.0001",
            "repeatability": weighing.REPEATABILITY,
            "eccentricity": {"load": 100, "readings": weighing.ECCENTRICITY},
            "weights": {name: dict(zip(names, one, strict=True)) for name, one in weighing.WEIGHTS.items()},
            "points": [{"weights": a, "indication": b} for a, b in zip(stacks, LOADS.values(), strict=True)],
            **PARAMETERS,
        }
    )
    assert column(check["points"][:5], "uncertainty") == approx(column(answer["points"], "U"), rel=1e-9)
    for name, value in answer["in_use"].items():
        assert float(check["figures"]["in_use"][name]) == approx(float(value), rel=1e-9)
    assert float(check["figures"]["minimum_weight"]) == approx(float(answer["minimum_weight"]), rel=1e-9)


def test_the_figures_are_sealed_and_recomputed(lab):
    decision = Decision.objects.get(calibration_check=lab.check(*balance_points(), **ON_WEIGHTS)["id"])
    assert (list(differences(decision)), seal_of(decision)) == ([], decision.seal)
    decision.figures["minimum_weight"] = "0.05"
    assert list(differences(decision)) == ["the balance's figure minimum_weight recomputes otherwise"]
    assert seal_of(decision) != decision.seal


def test_one_corner_outside_the_tolerance_fails_the_balance(lab):
    corners = ["100.0006", "100.0004", "100.0062", "100.0007", "100.0005"]
    check = lab.check(*balance_points(eccentricity=corners), **ON_WEIGHTS)
    assert (check["points"][6]["verdict"], check["released"]) == ("fail", False)
    assert check["figures"]["eccentricity"] == "0.0056"


def test_ten_weighings_give_the_minimum_weight_of_usp_41(lab):
    check = lab.check(*balance_points(repeatability=["100.0004", "100.0006"] * 5), **ON_WEIGHTS)
    assert float(check["figures"]["usp_minimum_weight"]) == approx(2000 * 1e-4 * math.sqrt(10 / 9))


def test_a_weight_without_an_assigned_value_is_as_uncertain_as_its_class(lab):
    lab.add("W-2", weighing.WEIGHT_SET)
    lab.certify("W-2")
    check = lab.check(*balance_points(), **ON_WEIGHTS | {"standards": ["W-2"]})
    budget = {line["name"]: line["u"] for line in check["points"][2]["budget"]}
    assert (budget["Weights"], check["points"][2]["error"]) == (approx(0.00016 / math.sqrt(3)), "0.0006")


def test_a_short_or_missing_test_goes_to_review(lab):
    check = lab.check(
        *balance_points(repeatability=weighing.REPEATABILITY[:3], eccentricity=[]), **ON_WEIGHTS
    )
    assert (check["action"], codes(check["deviations"])) == ("review", ["steps_left_out", "too_few_readings"])
    assert any("no eccentricity test" in one["message"] for one in check["warnings"])


def test_a_stuck_balance_fails_and_has_no_uncertainty_in_use(lab):
    check = lab.check(*balance_points(loads=LOADS | {"220": "150.0009"}), **ON_WEIGHTS)
    assert (check["verdict"], check["figures"]["in_use"]) == ("fail", None)
    assert any("do not rise" in one["message"] for one in check["warnings"])


def test_an_overload_fails_and_gives_no_figures(lab):
    check = lab.check(*balance_points(loads=LOADS | {"220": "OL"}), **ON_WEIGHTS)
    assert (check["verdict"], check["figures"]) == ("fail", None)


@pytest.mark.parametrize(
    ("points", "more", "cause"),
    [
        (balance_points(repeatability=["100.0006"]), {}, "at least 2 weighings"),
        (balance_points(repeatability=[]), {}, "needs its repeatability test"),
        ([*balance_points(), {"nominal": "10", "readings": ["10"]}], {}, "No members of W-1 make 10 g"),
        ([*balance_points(), {"nominal": "20000", "unit": "mg", "readings": ["20000"]}], {}, "one unit"),
        (balance_points(), {"standards": []}, "name a standard"),
    ],
)
def test_a_bad_check_is_refused_with_the_cause(lab, points, more, cause):
    assert cause in str(lab.refused("checks/", lab.check_body(*points, **ON_WEIGHTS | more)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"criteria": []}, "needs a repeatability test"),
        ({"criteria": [{"label": "s", "statistic": "standard_deviation"}]}, "one load above zero"),
        ({"parameters": {"buoyancy": "room"}}, "temperature_range"),
        ({"parameters": {"kind": "multichannel"}}, "Unknown field"),
        ({"method": "direct_reading"}, "Only the balance and pipette methods"),
        ({"budget": {"equation": "reading"}}, "its own equation"),
    ],
)
def test_a_bad_procedure_is_refused_with_the_cause(lab, change, cause):
    assert cause in str(lab.refused("procedures/", deepcopy(BALANCE_PROCEDURE) | {"name": "Other"} | change))


def test_a_recall_of_one_weight_reaches_the_loads_that_it_was_in(lab):
    check = lab.check(*balance_points(), **ON_WEIGHTS)
    lab.certify("W-1", on="2025-11-01", points=weighing.weights_certificate(g20="19.99"))
    [recall] = lab.get("recalls/")["results"]
    [item] = lab.get("recall-items/", recall=recall["id"])["results"]
    assert (item["check"], item["verdict_now"]) == (check["id"], "fail")
    assert [point["delta"] for point in item["points"]] == ["0", "0", "0", "0", "-0.01", "0", "0"]
