"""What a standard contributes, and how assigned values flow down. Expected values are worked by hand."""

import math

import pytest

from tests.support.labs import CALIBRATOR, METER, METER_ROW, codes, volts

ROOT_3 = math.sqrt(3)


def weight(name, tolerance, **more):
    row = {"function": "Mass", "unit": "g", "from": "100", "to": "100", "tolerance": tolerance}
    return {"name": name, "kind": "material_measure", "interval": "1 year", "diagram": [row], **more}


def grams(*readings, **more):
    return {"nominal": "100", "readings": list(readings), **more}


@pytest.fixture
def masses(lab):
    """REF weighs 100.00004 g with u = 10 µg, and is stable to 30 µg. W is a new weight of ±1 mg."""
    lab.add("REF", weight("Reference weight", "0.16 mg", stability="0.03 mg"))
    lab.add("W", weight("Working weight", "1 mg"))
    lab.certify("REF", points=[grams("100.00004", uncertainty="0.02 mg", k="2")])
    return lab


def weigh(lab, *readings, tag="W", **more):
    return lab.check(grams(*readings), tag=tag, standards=["REF"], **more)


def test_a_material_measure_takes_its_measured_value(masses):
    check = weigh(masses, "100.0012")
    [point] = check["points"]
    assert (check["verdict"], check["action"], check["released"]) == ("fail", "update_diagram", True)
    assert point["error"] == "0.00124"
    assert float(point["standard_uncertainty"]) == pytest.approx(math.hypot(10e-6, 30e-6 / ROOT_3))
    [version] = masses.get("diagrams/", instrument="W")["results"]
    assert (version["version"], version["check"]) == (2, check["id"])
    assert version["corrections"][0]["correction"] == "0.00124"

    [again] = weigh(masses, "100.0013", on="2025-10-01")["points"]
    assert (again["lower"], again["upper"], again["verdict"]) == ("100.00024", "100.00224", "pass")


@pytest.mark.parametrize(("reading", "action"), [("100.00196", "update_diagram"), ("100.00197", "review")])
def test_a_value_may_move_by_twice_its_tolerance(masses, reading, action):
    assert weigh(masses, reading)["action"] == action


def test_an_accuracy_class_keeps_its_limits_on_the_marked_value(masses):
    masses.add("F1", weight("Class weight", "0.5 mg", accuracy_class="F1"))
    assert weigh(masses, "100.0003", tag="F1")["action"] == "update_diagram"
    check = weigh(masses, "100.0006", tag="F1", on="2025-10-01")
    assert (check["points"][0]["upper"], check["action"]) == ("100.0005", "review")
    assert "class limit" in check["explanation"]


def test_an_untraceable_check_assigns_no_value(masses):
    check = masses.check(grams("100.0002", uncertainty="0.1 mg"), tag="W", standards=[])
    assert (check["action"], masses.instrument("W")["diagram_version"]) == ("return_to_service", 1)


def test_an_assigned_value_corrects_the_nominal_of_a_balance_as_of_that_day(masses):
    row = {"function": "Mass", "unit": "g", "from": "0", "to": "200", "tolerance": "1 mg"}
    masses.add("BAL", {"name": "Balance", "diagram": [row]})
    masses.certify("REF", on="2025-11-01", points=[grams("100.00006", uncertainty="0.02 mg")])
    for on, nominal, error in [
        ("2025-09-01", "100.00004", "0.00006"),
        ("2025-12-01", "100.00006", "0.00004"),
    ]:
        [point] = weigh(masses, "100.0001", tag="BAL", on=on)["points"]
        assert (point["nominal"], point["error"]) == (nominal, error)


def test_repeated_readings_bring_their_degrees_of_freedom(lab):
    [point] = lab.check(volts("10", "10.0001", "10.0002", "10.0003"))["points"]
    standard, repeatability, resolution = 140e-6 / 2.5758293, 1e-4 / ROOT_3, 1e-5 / math.sqrt(12)
    u = math.hypot(standard, repeatability, resolution)
    assert point["error"] == "0.0002"
    assert point["dof"] == pytest.approx(2 * (u / repeatability) ** 4)  # 7.1
    assert point["k"] == pytest.approx(2.43, abs=0.005)  # GUM table G.2, 7 degrees of freedom


def test_a_standard_never_contributes_less_than_its_certificate(lab):
    lab.certify("CAL-1", on="2025-07-01", uncertainty="16 ppm")
    [point] = lab.check(volts("10", "10"))["points"]
    assert (point["budget"][0]["name"], point["budget"][0]["u"]) == (
        "CAL-1 certificate",
        pytest.approx(80e-6),
    )
    modest = lab.check(volts("10", "10", uncertainty="50 µV"), on="2025-09-02")
    assert (modest["traceable"], codes(modest["warnings"])) == (False, ["untraceable"])


def test_no_result_claims_less_than_the_capability(lab):
    lab.post(
        "capabilities/",
        {"function": "DCV", "unit": "V", "lower": "0", "upper": "20", "uncertainty": "20 ppm"},
    )
    [point] = lab.check(volts("10", "10"))["points"]
    assert (point["uncertainty"], point["tur"]) == ("0.0002", 2)


def aging_rows(row):
    bands = {"24 hours": "10 µV", "90 days": "30 µV", "6 months": "60 µV"}
    return [row | {"within": within, "tolerance": band} for within, band in bands.items()]


@pytest.mark.parametrize(
    ("on", "at", "band"),
    [
        ("2025-06-02", "00:00", 10),
        ("2025-06-02", "00:01", 30),
        ("2025-08-30", "23:00", 30),
        ("2025-08-31", "01:00", 60),
    ],
)
def test_a_standard_contributes_the_tightest_row_that_still_holds(lab, on, at, band):
    row = {"function": "DCV", "unit": "V", "from": "-33", "to": "33"}
    lab.add("CAL-2", CALIBRATOR | {"name": "Aging", "diagram": aging_rows(row)})
    lab.certify("CAL-2")
    [point] = lab.check(volts("10", "10"), standards=["CAL-2"], on=on, at=at)["points"]
    assert point["budget"][0]["u"] == pytest.approx(band * 1e-6 / ROOT_3)
    late = lab.check(volts("10", "10"), standards=["CAL-2"], on="2025-12-02")
    assert codes(late["reasons"]) == ["diagram_expired"]


@pytest.mark.parametrize(
    ("interval", "upper", "warnings"),
    [
        ("90 days", "10.00003", []),
        ("4 months", "10.00006", []),
        ("1 year", "10.00006", ["interval_exceeds_diagram"]),
    ],
)
def test_a_check_is_judged_on_the_shortest_row_that_covers_the_interval(lab, interval, upper, warnings):
    lab.add("DMM-2", METER | {"name": "Aging", "diagram": aging_rows(METER_ROW)}, interval=interval)
    check = lab.check(volts("10", "10"), tag="DMM-2")
    assert (check["points"][0]["upper"], codes(check["warnings"])) == (upper, warnings)


def test_conditions_choose_the_row_and_must_be_stated_when_they_do(lab):
    wide = METER_ROW | {"usage": {"temperature": ["0", "55"]}, "tolerance": "1 mV"}
    lab.add("DMM-2", METER | {"name": "Two bands", "diagram": [METER_ROW, wide]})
    for temperature, upper in [("23", "10.0004"), ("40", "10.001")]:
        check = lab.check(volts("10", "10"), tag="DMM-2", conditions={"temperature": temperature})
        assert check["points"][0]["upper"] == upper
    error = lab.refused("checks/", lab.check_body(volts("10", "10"), tag="DMM-2", conditions={}))
    assert error["code"] == "condition_missing"


def test_a_point_may_be_typed_in_another_unit(lab):
    [point] = lab.check({"nominal": "10000", "unit": "mV", "readings": ["10.00061 V"]})["points"]
    assert (point["error"], point["upper"], point["tur"]) == (
        "0.61",
        "10000.4",
        pytest.approx(3.6746, abs=1e-4),
    )


def test_an_ac_point_is_never_served_by_a_dc_standard(lab):
    lab.add("AC", METER | {"name": "AC meter", "diagram": [METER_ROW | {"function": "ACV"}]})
    error = lab.refused("checks/", lab.check_body({"nominal": "10", "readings": ["10"]}, tag="AC"))
    assert error["code"] == "outside_measuring_range"


def test_the_rule_is_the_checks_else_the_instruments_else_the_models_else_the_labs(lab):
    good, instrument = volts("10", "10"), lab.instrument()
    lab.post("rules/", {"name": "half", "method": "multiple", "parameters": {"factor": 0.5}})
    lab.patch("lab/", {"default_rule": "half"})
    assert lab.check(good)["rule"] == "half"
    lab.patch(f"models/{lab.get('models/', name=METER['name'])['results'][0]['id']}/", {"rule": "simple"})
    assert lab.check(good)["rule"] == "simple"
    lab.patch(f"instruments/{instrument['id']}/", {"rule": "ilac-g8"})
    assert lab.check(good)["rule"] == "ilac-g8"
    assert lab.check(good, rule="specific-2")["rule"] == "specific-2"
