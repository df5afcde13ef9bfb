"""A pipette calibrated by weighing on a registered balance. Tables give Z = 1.0032 µL/mg at 21.5 °C."""

import math
import statistics
from fractions import Fraction

import pytest
from pytest import approx

from calibration.services.methods.pipettes import Weighings
from decisions.models import Decision
from decisions.services.seals.recomputing import differences
from metrology.calculators import pipette as calculator
from metrology.errors import InputError
from metrology.ranges import parse_conditions
from tests.decisions.test_gauge_certificates import Printed
from tests.support import weighing
from tests.support.labs import codes
from tests.support.pages import Visitor
from tests.support.weighing import ON_BALANCE, PIPETTE, PIPETTE_PROCEDURE, SCATTERED, SMALL, STEADY, WATER

Z = 1.003170901


@pytest.fixture(autouse=True)
def _pipette(lab, once):
    def build():
        weighing.add_balance(lab)
        lab.check(*weighing.balance_points(), **weighing.ON_WEIGHTS)
        lab.add("PIP-1", PIPETTE)
        lab.post("procedures/", PIPETTE_PROCEDURE)

    once(build)


def weighed(lab, large=STEADY, small=SMALL, conditions=WATER, **more):
    return lab.check({"readings": large}, {"readings": small}, conditions=conditions, **ON_BALANCE | more)


def test_a_good_mean_with_too_much_scatter_fails_as_in_the_calculator(lab):
    check = weighed(lab, SCATTERED)
    found = check["figures"]["settings"][0]
    assert (float(found["z"]), float(found["mean"])) == approx((Z, 1000.061071))
    request = {"nominal_volume": 1000, "weighings": SCATTERED, "temperature": 21.5, "pressure": 1013}
    assert found.items() <= calculator.calculate(request | {"humidity": 50}).items()
    random = check["criteria"][0]
    assert (random["label"], random["upper"], random["verdict"]) == ("Random error at 1000 µL", "3", "fail")
    assert float(random["value"]) == approx(3.977698772)
    assert (check["points"][0]["in_tolerance"], check["verdict"], check["released"]) == (True, "fail", False)
    assert list(differences(Decision.objects.get(calibration_check=check["id"]))) == []


def test_the_limits_of_the_nominal_volume_hold_at_every_setting(lab):
    check = weighed(lab)
    small = check["points"][1]
    assert (small["lower"], small["upper"], check["criteria"][1]["upper"]) == ("92", "108", "3")
    assert float(small["error"]) == approx(101.3 * Z - 100)
    assert (check["verdict"], check["released"], check["traceable"]) == ("pass", True, True)


def test_the_budget_has_the_scatter_the_water_and_the_uncertainty_in_use_of_the_balance(lab):
    point = weighed(lab)["points"][0]
    scatter = statistics.stdev(map(float, STEADY)) * Z / math.sqrt(10)
    # cg-18 gives this balance 0.2422 mg + 1.15e-5 R. Water expands by 2.23e-4 for each kelvin here.
    balance, water = Z * (0.2422 + 1.15e-5 * 996.9) / 2, 1000 * 2.23e-4 * 0.2 / math.sqrt(3)
    assert float(point["standard_uncertainty"]) == approx(math.hypot(scatter, balance, water), rel=1e-3)


def test_evaporation_is_added_and_weighings_may_be_in_grams(lab):
    grams = [f"{float(one) / 1000:.4f} g" for one in STEADY]
    check = weighed(lab, grams, conditions=WATER | {"evaporation": "0.2", "pressure": "101.3 kPa"})
    assert float(check["points"][0]["reading"]) == approx((996.9 + 0.2) * Z)


@pytest.mark.parametrize(("volume", "most", "over"), [("2", "200 µg", "0.21"), ("0.1", "50 µg", "0.06")])
def test_a_small_delivery_allows_less_evaporation(volume, most, over):
    def under(evaporation):
        return Weighings.under(parse_conditions(WATER | {"evaporation": evaporation}), Fraction(volume), ())

    assert under(most).conditions["evaporation"] == Fraction(most.split()[0]) / 1000
    with pytest.raises(InputError, match=f"not {over} mg"):
        under(over)


def test_the_pages_give_the_unit_of_each_bare_condition(lab, manager):
    check, visitor = weighed(lab, conditions=WATER | {"evaporation": "0.02"}), Visitor(manager)
    assert "pressure in hPa, evaporation in mg" in visitor.open("bench/?instrument=PIP-1").text
    text = visitor.open(f"decisions/check/{check['id']}/change/").text
    assert all(one in text for one in ("temperature 21.5 °C", "pressure 1013 hPa", "evaporation 0.02 mg"))


def test_a_failure_is_answered_in_water_of_another_temperature(lab):
    assert weighed(lab, [str(float(one) + 12) for one in STEADY])["action"] == "adjust"
    lab.step("adjustment", "complete", tag="PIP-1")
    again = weighed(lab, conditions=WATER | {"water temperature": "22.1"}, phase="as_left", on="2025-09-11")
    assert (again["released"], again["reasons"]) == (True, [])


def test_fewer_weighings_than_the_procedure_asks_go_to_review(lab):
    check = weighed(lab, STEADY[:4])
    assert (check["action"], codes(check["deviations"])) == ("review", ["too_few_readings"])


@pytest.mark.parametrize(
    ("readings", "more", "cause"),
    [
        (["996.1"], {}, "at least 2 weighings"),
        (["0.9961", "0.9973"], {}, "Weighings are in mg"),
        (["996.1", "-3"], {}, "above zero"),
        (["996.1 µL", "997 µL"], {}, "mg"),
        (["996.1", "OL"], {}, "overload of the balance"),
        (STEADY, {"conditions": {"pressure": "1013", "humidity": "50"}}, "water temperature"),
        (
            STEADY,
            {"conditions": WATER | {"water temperature": "70"}},
            "water temperature must be from 0 to 40",
        ),
        (STEADY, {"conditions": WATER | {"pressure": "101.3"}}, "from 500 to 1200 hPa"),
        (STEADY, {"conditions": WATER | {"evaporation": "-1"}}, "not negative"),
        (STEADY, {"conditions": WATER | {"evaporation": "20"}}, "at most 1 mg, not 20 mg"),
        (STEADY, {"standards": ["W-1"]}, "No balance among"),
        (STEADY, {"standards": []}, "No balance among"),
    ],
)
def test_a_bad_check_is_refused_with_the_cause(lab, readings, more, cause):
    body = lab.check_body(
        {"readings": readings}, {"readings": SMALL}, **ON_BALANCE | {"conditions": WATER} | more
    )
    assert cause in str(lab.refused("checks/", body))


def test_a_model_that_indicates_cannot_have_the_method(lab):
    lab.post("models/", PIPETTE | {"name": "Other", "kind": "instrument"})
    refusal = lab.refused("procedures/", PIPETTE_PROCEDURE | {"name": "Other", "model": "Other"})
    assert "must be calibrator" in str(refusal)


def recalled(lab, **found):
    """The pipette's check as a recall decides it, once the balance is found so."""
    check = weighed(lab)
    lab.check(*weighing.balance_points(**found), **weighing.ON_WEIGHTS, on="2025-11-01")
    [recall] = lab.get("recalls/")["results"]
    [item] = lab.get("recall-items/", recall=recall["id"])["results"]
    assert item["check"] == check["id"]
    return item


def test_a_balance_that_reads_low_shifts_the_volumes(lab):
    low = {load: f"{float(load) * 0.99:.4f}" for load in weighing.LOADS}
    series = ["99.0000", "99.0001"] * 3
    item = recalled(lab, loads=low, repeatability=series, eccentricity=series)
    assert [float(point["delta"]) for point in item["points"]] == approx([9.969 * Z, 1.013 * Z])
    assert (item["verdict_now"], item["points"][0]["standard"]) == ("fail", "BAL-1")


def test_a_balance_that_fails_in_one_corner_leaves_the_volumes_unknown(lab):
    item = recalled(lab, eccentricity=["100.0006", "100.0004", "100.0062", "100.0007", "100.0005"])
    assert item["verdict_now"] == "unknown"


def test_the_certificate_prints_the_errors_and_the_conditions_with_their_units(lab):
    printed = Printed(lab, weighed(lab))
    assert (
        printed.lacks("Systematic error", "Random error", "1000.06", "1.00317", "1013 hPa", "21.5 °C") == []
    )
    assert list(map(float, printed.under("taratura_systematicError")[-1:])) == approx([101.3 * Z - 100])
    assert len(printed.dcc.points) == 2
