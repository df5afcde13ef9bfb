"""A balance calibrated against a registered weight set, as in EURAMET cg-18, example H1."""

import math
from copy import deepcopy

import pytest
from pytest import approx

from decisions.models import Decision
from decisions.services.seals.recomputing import differences
from decisions.services.seals.sealing import seal_of
from metrology.calculators import balance as calculator
from tests.decisions.test_gauge_certificates import Printed
from tests.exchange.test_gauge_sheets import Blank, today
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


def weigh(lab, reading, **more):
    return lab.post(
        "measure/", {"instrument": "BAL-1", "reading": reading, "at": "2025-10-01T09:00Z", **more}
    )


def test_measure_gives_the_uncertainty_in_use_and_warns_below_the_minimum_weight(lab):
    lab.check(*balance_points(), **ON_WEIGHTS)
    # With α = √(d²/6 + s²), the guide's minimum weight of 0.0729 g is 2α·3/(1 % − 3b).
    at_zero = 2 * math.sqrt(1e-8 / 6 + 1.3e-8)
    slope = (0.01 - 3 * at_zero / 0.07291527611) / 3
    large, small = weigh(lab, "120"), weigh(lab, "50 mg")
    assert (large["value"], large["warnings"]) == ("120", [])
    assert float(large["uncertainty"]) == approx(at_zero + slope * 120, rel=1e-3)
    assert float(small["uncertainty"]) == approx(1000 * at_zero + slope * 50, rel=1e-3)
    assert [one["message"] for one in small["warnings"]] == [
        "50 mg is below the minimum weight of BAL-1, 72.9 mg."
    ]


def test_measure_does_not_count_an_adopted_error_twice(lab):
    check = lab.check(*balance_points(), **ON_WEIGHTS)
    before = weigh(lab, "200")
    lab.post(f"checks/{check['id']}/adopt/", {"reason": "Used with corrections"})
    after = weigh(lab, "200")
    assert float(after["value"]) == approx(200 - 0.001 - 0.0003 * 50 / 70, abs=1e-8)
    assert [line["name"] for line in after["budget"]] == ["BAL-1 assigned value", "BAL-1 in use"]
    assert float(after["uncertainty"]) < float(before["uncertainty"])


def test_measure_falls_back_on_the_band_beyond_the_loads(lab):
    steps = [{"nominal": "0"}, {"nominal": "50"}, *BALANCE_PROCEDURE["points"][5:]]
    criteria = [one | {"points": [one["points"][0] - 3]} for one in BALANCE_PROCEDURE["criteria"]]
    lab.post("procedures/", BALANCE_PROCEDURE | {"name": "Short", "points": steps, "criteria": criteria})
    lab.check(*balance_points(loads={"0": "0", "50": "50.0004"}), **ON_WEIGHTS | {"procedure": "Short"})
    found = weigh(lab, "200")
    assert (codes(found["warnings"]), float(found["uncertainty"])) == (
        ["beyond_loads"],
        approx(0.01 / math.sqrt(3)),
    )


def test_the_certificate_prints_the_figures(lab):
    check = lab.check(*balance_points(), **ON_WEIGHTS)
    printed = Printed(lab, check)
    assert printed.lacks("Minimum weight", "0.0730 g", "0.000243 g", "safety factor of 3") == []
    assert float(printed.under("taratura_minimumWeight")[0]) == approx(0.072915, rel=1e-4)
    assert len(printed.dcc.points) == 7


def test_a_data_sheet_gives_the_same_figures(lab):
    lab.certify("W-1", on=today(), points=weighing.weights_certificate())
    sheet = Blank(lab, "BAL-1")
    sheet.cells["B4"] = "W-1"
    series = [point["readings"] for point in balance_points()]
    for index in range(5):
        sheet.fill(f"As found {index + 1}", *(float(one[index]) if one[index:] else None for one in series))
    [check] = sheet.checks()
    assert (check["released"], float(check["figures"]["minimum_weight"])) == (True, approx(0.0729, abs=5e-5))
