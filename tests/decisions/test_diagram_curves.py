"""Curves and corrections on stored diagrams: converting, fitting, adopting, and what flows down."""

import math

import pytest

from decisions.models import Decision
from tests.support.labs import METER, METER_ROW, codes, volts
from tests.support.procedure_models import PT100, RESISTOR, THERMOMETER, TRANSMITTER, lines, read

approx = pytest.approx
GAIN = [volts("0", "0.00001"), volts("5", "5.00011"), volts("10", "10.00021")]
AT = {"at": "2025-10-01T09:00:00Z", "conditions": {"temperature": "23"}}


def adopt(lab, check, **more):
    return lab.post(f"checks/{check['id']}/adopt/", {"reason": "Stable errors", **more})


def measured(lab, reading, **more):
    return lab.post("measure/", {"instrument": "DMM-1", "reading": reading, **AT, **more})


def transmitter_check(lab, *points):
    lab.add("PT-1", TRANSMITTER)
    return lab.check(
        *(point | {"uncertainty": "0.002"} for point in points), tag="PT-1", standards=[], rule="simple"
    )


def test_a_transmitter_is_read_in_milliamperes_even_beyond_its_table(lab):
    points = [read("3.96", nominal="0"), read("12.008", nominal="5"), read("20.041", nominal="10")]
    check = transmitter_check(lab, *points)
    found = [(point["error"], point["verdict"]) for point in check["points"]]
    assert found == [("-0.025", "pass"), ("0.005", "pass"), ("0.025625", "fail")]
    assert Decision.objects.get().inputs[0]["point"]["resolution"] == "0.000625"


def test_characteristics_are_in_the_unit_of_the_output(lab):
    check = transmitter_check(
        lab,
        read("4", nominal="0"),
        read("12.002", "12.004", nominal="5", direction="rising"),
        read("20", nominal="10"),
        read("12.008", "12.010", nominal="5", direction="falling"),
    )
    [found] = lab.get(f"checks/{check['id']}/characteristics/")["results"]
    assert (found["reading_unit"], found["sensitivity"], found["calibration_constant"]) == (
        "mA",
        "1.6",
        "0.625",
    )
    assert (found["hysteresis"], found["linearity"]["end_points"]) == ("0.006", "0.006")
    assert float(found["repeatability"]) == approx(math.sqrt(2) * 0.001)


def test_a_reference_thermometer_is_read_in_ohms(lab):
    lab.add("PRT", PT100)
    lab.add("T-1", THERMOMETER)
    lab.certify("PRT")
    [point] = lab.check(read("100.2", nominal="138.5055 Ω"), tag="T-1", standards=["PRT"])["points"]
    assert (point["nominal"], point["error"], point["standard"]) == ("100", "0.2", "PRT")
    assert measured(lab, "138.5055", instrument="PRT")["written"]["plus_minus"] == "(100.000 ± 0.035) °C"
    assert measured(lab, "138.5055 Ω", instrument="PRT", unit="°F")["value"] == "212"
    assert codes(measured(lab, "180", instrument="PRT")["reasons"]) == ["outside_measuring_range"]


def test_curves_and_dynamics_that_cannot_be_used_are_refused(lab):
    curve = TRANSMITTER["curves"][0]
    short = [{"reading": "4", "value": "0"}, {"reading": "20", "value": "6"}]
    for changes, field in [
        ({"curves": [curve | {"function": "Flow"}]}, "curves.0.function"),
        ({"curves": [curve, curve]}, "curves.1.function"),
        ({"curves": [curve | {"points": short}]}, "curves.0"),
        ({"curves": [curve | {"reading_unit": ""}]}, "curves.0.reading_unit"),
        ({"kind": "calibrator"}, "curves.0.reading_unit"),
        ({"dynamics": {"order": 2, "damping": "0.5"}}, "dynamics.natural_angular_frequency"),
    ]:
        assert list(lab.refused("models/", TRANSMITTER | changes)["fields"]) == [field]
    response = lab.post("models/", TRANSMITTER | {"dynamics": {"order": 1, "time_constant": "2 s"}})[
        "dynamic_response"
    ]
    assert float(response["settling_time"]) == approx(-2 * math.log(0.02))


def test_an_adopted_curve_corrects_readings_and_centres_the_next_check(lab):
    check = lab.check(*GAIN)
    [fit] = lab.get(f"checks/{check['id']}/fit/")["results"]
    assert [float(one) for one in fit["coefficients"]] == approx([1e-5, 1.00002], abs=1e-12)
    version = adopt(lab, check, adopt="curve")
    assert (version["version"], version["check"], version["curves"]) == (2, check["id"], [fit["curve"]])
    found = measured(lab, "7.50016")
    assert found["value"] == "7.5"
    between = sum(float(point["standard_uncertainty"]) for point in check["points"][1:]) / 2
    assert lines(found)["DMM-1 assigned value"] == approx(between, rel=1e-3)
    assert codes(measured(lab, "-5")["warnings"]) == ["not_corrected"]
    [point] = lab.check(volts("10", "10.0005"), on="2025-11-01", rule="simple")["points"]
    assert (point["lower"], point["upper"], point["verdict"]) == ("9.99981", "10.00061", "pass")
    lab.post(
        f"instruments/{lab.instrument()['id']}/diagram/", {"curves": version["curves"], "reason": "Again"}
    )
    assert measured(lab, "7.50016")["value"] == "7.5"


def test_a_standards_curve_flows_down_and_is_recorded(lab):
    adopt(lab, lab.check(*GAIN), adopt="curve")
    row = {"function": "DCV", "unit": "V", "from": "0", "to": "10", "tolerance": "0.01"}
    lab.add("SRC", {"name": "Source", "kind": "calibrator", "diagram": [row]})
    check = lab.check(volts("5", "5.00111"), tag="SRC", standards=["DMM-1"], on="2025-10-01")
    correction = Decision.objects.get(calibration_check=check["id"]).inputs[0]["standard"]["correction"]
    assert float(correction) == approx((5 - 1e-5) / 1.00002 - 5, abs=1e-11)
    assert float(check["points"][0]["error"]) == approx(0.001, abs=1e-7)


def test_a_calibrators_curve_gives_its_output(lab):
    row = {"function": "DCV", "unit": "V", "from": "0", "to": "10", "tolerance": "0.1"}
    lab.add("SRC", {"name": "Source", "kind": "calibrator", "diagram": [row]})
    adopt(lab, lab.check(volts("0", "0"), volts("10", "10.02"), tag="SRC"), adopt="curve")
    assert measured(lab, "5", instrument="SRC")["value"] == "5.01"


def test_corrections_reach_the_reading_of_their_last_point_and_replace_a_curve(lab):
    check = lab.check(*GAIN)
    adopt(lab, check, adopt="curve")
    version = adopt(lab, check)
    assert (len(version["corrections"]), version["curves"]) == (3, [])
    assert measured(lab, "10.00021")["value"] == "10"
    assert measured(lab, "10.01")["correction"] is None


def test_an_adjustment_drops_the_curve_and_bars_the_older_check(lab):
    first = lab.check(*GAIN)
    adopt(lab, first, adopt="curve")
    lab.check(volts("10", "10.002"), on="2025-10-01")
    lab.step("adjustment", "complete")
    assert lab.get(f"diagrams/{lab.instrument()['diagram_id']}/")["curves"] == []
    assert "adjusted" in lab.refused(f"checks/{first['id']}/adopt/", {"reason": "x"}, 409)["message"]
    assert adopt(lab, lab.check(*GAIN, on="2025-10-02", phase="as_left"))["version"] == 4


def test_only_a_manager_adopts_and_only_a_valid_full_check(lab, api_as):
    for more in ({"intermediate": True}, {"conditions": {"temperature": "35"}}):
        lab.refused(f"checks/{lab.check(*GAIN, **more)['id']}/adopt/", {"reason": "x"}, 409)
    path = f"checks/{lab.check(*GAIN)['id']}/adopt/"
    assert api_as("technician").post(f"/api/v1/{path}", {"reason": "x"}, format="json").status_code == 403
    assert lab.refused(path, {"reason": "x", "adopt": "curve", "degree": 2})["code"] == "too_few_points"


def test_errors_at_different_frequencies_are_not_averaged(lab):
    bands = (["10", "1000"], ["1001", "100000"])
    rows = [METER_ROW | {"tolerance": "0.1", "usage": {"frequency": band}} for band in bands]
    lab.add("AC", METER | {"name": "AC meter", "diagram": rows})
    points = [
        volts("1", reading, conditions={"frequency": frequency})
        for reading, frequency in (("1.01", "100"), ("0.95", "50 kHz"))
    ]
    adopt(lab, lab.check(*points, tag="AC"))
    found = [
        measured(lab, "1", instrument="AC", conditions={"frequency": f})["correction"] for f in (50, 20000)
    ]
    assert found == ["-0.01", "0.05"]


def test_hysteresis_widens_an_adopted_correction(lab):
    points = [volts("5", reading, uncertainty="0.00006") for reading in ("5.0001", "4.9999")]
    [correction] = adopt(lab, lab.check(*points))["corrections"]
    assert float(correction["standard_uncertainty"]) == approx(math.hypot(3e-5, 1e-4 / math.sqrt(3)))


def test_stated_bounds_do_not_move_with_an_assigned_value(lab):
    lab.add("R-1", RESISTOR)
    lab.check(read("100.5", nominal="100", uncertainty="0.01"), tag="R-1")
    point = read("100.7", nominal="100", uncertainty="0.01", tolerance="≤ 100.6")
    [found] = lab.check(point, tag="R-1", on="2025-10-01")["points"]
    assert (found["upper"], found["verdict"]) == ("100.6", "fail")


def test_a_calibration_constant_and_a_certificates_table(lab):
    place = {"function": "DCV", "unit": "V"}
    probe = place | {"reading_unit": "V", "kind": "constant", "constant": "10"}
    lab.add("PROBE", METER | {"name": "Probe", "curves": [probe]})
    assert lab.check(volts("10", "1.00001"), tag="PROBE")["points"][0]["error"] == "0.0001"
    assert "conversion_assumed" in codes(
        lab.check(volts("10", "10"), standards=["PROBE"], on="2025-09-02")["warnings"]
    )
    entries = [
        {"reading": "0", "value": "0", "u": "0.00001"},
        {"reading": "10", "value": "10.0002", "u": "0.00003"},
    ]
    revision = {"curves": [place | {"kind": "table", "points": entries}], "reason": "Certificate"}
    lab.post(f"instruments/{lab.instrument('CAL-1')['id']}/diagram/", revision)
    [point] = lab.check(volts("5", "5.0001"), on="2025-09-03")["points"]
    assert (point["error"], lines(point)["CAL-1 assigned value"]) == ("0", approx(2e-5))
