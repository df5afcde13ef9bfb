"""Variations on EURAMET cg-18's example H1, and pipettes, with the formulas worked out here."""

import math

import pytest

from decisions.services.validation.worked_examples import examples_of
from metrology.calculators import calculate
from metrology.errors import InputError

H1 = examples_of("balance")[0].request
PIPETTE = {"nominal_volume": 100, "weighings": [99.7, 99.8, 99.9], "z": 1}
ROOM = {"z": None, "temperature": 20, "pressure": 1013, "humidity": 50}


def balance(**changes):
    return calculate("balance", H1 | changes)


def pipette(**changes):
    return calculate("pipette", PIPETTE | changes)


@pytest.mark.parametrize(("method", "air"), [("adjusted", 0), ("not_adjusted", 1.5e-5 * 150)])
def test_the_budget_of_two_weights_by_each_way_of_buoyancy(method, air):
    variances = [
        2e-8 / 12,
        1.3e-8,
        (150.0009 * 2e-6) ** 2 / 12,
        4e-5**2,
        1e-4**2 / 3,
        (2.6e-4 / 4 + air) ** 2 / 3,
    ]
    point = balance(buoyancy={"method": method})["points"][3]
    assert (point["error"], float(point["u"])) == ("0.001", pytest.approx(math.sqrt(sum(variances))))


def test_a_weight_may_give_its_class_and_its_own_units():
    weights = H1["weights"] | {"50 g": {"nominal": "0.05 kg", "U": "0.03 mg", "mpe": "OIML E2"}}
    assert balance(weights=weights) == balance()


def test_the_order_of_the_loads_and_a_repeated_one_do_not_upset_the_minimum_weight():
    assert float(balance(points=H1["points"][::-1])["minimum_weight"]) == pytest.approx(0.072915, abs=1e-6)
    repeated = [*H1["points"], {"weights": ["100 g"], "indication": 100.0007}]
    assert float(balance(points=repeated)["minimum_weight"]) == pytest.approx(0.0729, abs=1e-4)


@pytest.mark.parametrize("requirement", [1e-6, 3.4e-5])
def test_a_requirement_that_no_load_meets_has_no_minimum_weight(requirement):
    answer = balance(in_use=H1["in_use"] | {"requirement": requirement})
    assert answer["minimum_weight"] is None and "No load" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("readings", "expected"),
    [([100] * 9, None), ([100] * 10, 0.082), ([100.0001, 99.9999] * 5, 0.2 * math.sqrt(10 / 9))],
)
def test_usp_needs_ten_weighings_and_has_a_floor(readings, expected):
    found = balance(repeatability=readings)["usp_minimum_weight"]
    assert (found and float(found)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"repeatability": [100]}, "at least 2 weighings"),
        ({"unit": "V"}, "not a unit of mass"),
        ({"resolution": 0}, "above zero"),
        ({"eccentricity": {"load": 100, "readings": [100]}}, "at least one off it"),
        ({"eccentricity": {"load": 0, "readings": [0, 0]}}, "above zero"),
        ({"buoyancy": {"method": "room"}}, "temperature_range"),
        ({"points": [{"weights": ["10 g"], "indication": 10}]}, "not among the weights"),
        ({"points": [{"weights": ["50 g", "50 g"], "indication": 100}]}, "used twice"),
        ({"points": [{"weights": ["200 g", "50 g"], "indication": 250}]}, "over the capacity"),
        ({"points": H1["points"][:1]}, "two different loads"),
        ({"points": [H1["points"][0], {"weights": ["50 g"], "indication": 0}]}, "do not rise"),
        ({"in_use": H1["in_use"] | {"safety_factor": 0.5}}, "at least 1"),
    ],
)
def test_a_balances_bad_input_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        balance(**changes)


@pytest.mark.parametrize(("temperature", "printed"), [(15, 1.0020), (20, 1.0029), (25, 1.0040), (30, 1.0054)])
def test_z_is_that_of_the_usual_tables(temperature, printed):
    assert float(pipette(**ROOM | {"temperature": temperature})["z"]) == pytest.approx(printed, abs=1e-4)


def test_evaporation_is_added_before_z():
    assert pipette(evaporation="50 µg", z="1.003")["mean"] == "100.14955"


@pytest.mark.parametrize(
    ("weighings", "failures"),
    [
        ([10.5, 10.8, 11.1], []),
        ([10.51, 10.81, 11.11], ["systematic"]),
        ([9.69, 10, 10.31], ["random"]),
        ([8, 9, 10], ["systematic", "random"]),
    ],
)
def test_the_limits_of_the_nominal_volume_hold_exactly_at_a_tenth_of_it(weighings, failures):
    answer = pipette(selected_volume=10, weighings=weighings)
    assert (answer["failures"], answer["verdict"]) == (failures, "fail" if failures else "pass")


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({"nominal_volume": 10}, ("0.12", "0.08")),
        ({"nominal_volume": "10 mL"}, ("60", "30")),
        ({"kind": "multichannel"}, ("1.6", "0.6")),
        ({"kind": "positive_displacement", "random_limit": 0.2}, ("1.4", "0.2")),
        ({"nominal_volume": "50 mL", "systematic_limit": 250, "random_limit": 50}, ("250", "50")),
    ],
)
def test_limits_are_the_kinds_unless_stated(changes, limits):
    answer = pipette(**changes)
    assert (answer["systematic_limit"], answer["random_limit"]) == limits


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"weighings": [99.7]}, "at least 2 weighings"),
        ({"weighings": [99.7, 0]}, "above zero"),
        ({"selected_volume": 101}, "above the pipette's nominal"),
        ({"nominal_volume": "50 mL"}, "up to 20000 µL"),
        ({"z": None}, "Give z, or"),
        ({"z": 1003}, "µL/mg"),
        ({"evaporation": -0.1}, "not negative"),
        (ROOM | {"pressure": 101.3}, "500 to 1200 hPa"),
        (ROOM | {"temperature": 68}, "0 to 40 °C"),
        (ROOM | {"humidity": None}, "'humidity' is required"),
    ],
)
def test_a_pipettes_bad_input_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        pipette(**changes)
