"""The templates for pressure and torque: a good and a bad unit of each, from nothing to a certificate."""

import math

import pytest

from tests.decisions.test_gauge_certificates import Printed
from tests.support.pages import Visitor
from tests.support.templates import (
    Gauge,
    add_standard,
    criteria,
    expanded,
    failed,
    rectangular,
    row,
    uncertainty,
)


def add_controller(lab):
    add_standard(lab, "SOURCE", "calibrator", row("Pressure", "bar", "-1", "20", "0.002"))


def add_ammeter(lab):
    add_standard(lab, "AMMETER", "instrument", row("DCI", "mA", "0", "24", "0.002"))


@pytest.mark.parametrize(("display", "width"), [("pointer", 0.04), ("digital", 0.02)])
def test_pressure_gauge(lab, display, width):
    add_controller(lab)
    answers = {"high": "10", "resolution": "0.02", "display": display, "tolerance": "1.6 % span"}
    gauge = Gauge(lab, "pressure-gauge", "SOURCE", **answers)

    def read(pressure, step):
        if step["direction"] == "falling":
            return pressure + (0.04 if pressure else 0.02)
        return pressure + (0.02 if step.get("label") == "Third rise" else 0)

    check = gauge.good(read)
    found = {label: value for label, (value, _) in criteria(check).items()}
    assert found == {"Zero deviation": 0.02, "Repeatability": 0.02, "Hysteresis": 0.04}
    widths = (one / (2 * math.sqrt(3)) for one in (width, 0.02, 0.02, 0.04))
    assert uncertainty(check, 4) == expanded(rectangular(0.002), *widths)
    assert failed(gauge.bad(lambda pressure, step: pressure + (0.24 if pressure == 10 else 0))) == [4, 5]


def test_a_gauge_whose_error_span_is_over_its_tolerance_is_not_released(lab, manager):
    add_controller(lab)
    gauge = Gauge(lab, "pressure-gauge", "SOURCE", high="10", resolution="0.02")
    check = gauge.calibrate("NEAR", lambda pressure, step: pressure + 0.14)
    assert 0.14 + uncertainty(check, 0) > 0.16
    assert (check["verdict"], check["action"]) == ("conditional_pass", "review")
    # U is twice the root of (0.02² + 0.002²)/3, which is 0.0232 bar.
    page = Visitor(manager).open(f"decisions/check/{check['id']}/change/").text
    assert all(one in page for one in ("Error span", "0.164", "Zero deviation"))
    assert Printed(lab, check).lacks("span", "0.164") == []


def test_linear_transmitter(lab):
    add_controller(lab)
    add_ammeter(lab)
    transmitter = Gauge(lab, "transmitter", "SOURCE", "AMMETER", high="10")
    check = transmitter.good(lambda pressure, step: 4.01 + 1.6 * pressure)
    assert uncertainty(check, 2) == expanded(*map(rectangular, (0.002, 0.002 / 1.6, 0.001)))
    assert failed(transmitter.bad(lambda pressure, step: 4 + 1.605 * pressure)) == [4, 5]


def test_square_root_transmitter(lab):
    add_controller(lab)
    add_ammeter(lab)
    transmitter = Gauge(lab, "transmitter", "SOURCE", "AMMETER", high="10", transfer="square_root")
    assert transmitter.nominals == [0.625, 2.5, 5.625, 10, 10, 5.625, 2.5, 0.625]
    check = transmitter.good(lambda pressure, step: 4 + 16 * math.sqrt(pressure / 10))
    # p = 10·((I − 4)/16)², whose slope at 12 mA is 0.625 bar/mA.
    terms = map(rectangular, (0.002, 0.002 * 0.625, 0.001))
    assert uncertainty(check, 1) == pytest.approx(2 * math.hypot(*terms), rel=1e-4)
    assert failed(transmitter.bad(lambda pressure, step: 4 + 1.6 * pressure)) == [0, 1, 2, 5, 6, 7]
    # 0.25 % of the output's span is 0.04 mA at every point.
    low = transmitter.bad(lambda pressure, step: 3.95 + 16 * math.sqrt(pressure / 10), "LOW")
    assert failed(low) == list(range(8))


@pytest.mark.parametrize(("trip", "reset"), [(6, 5), (5, 6)])
def test_pressure_switch(lab, trip, reset):
    add_controller(lab)
    switch = Gauge(lab, "pressure-switch", "SOURCE", trip=trip, reset=reset, greatest_deadband="1.1")
    check = switch.good(lambda pressure, step: pressure + 0.02)
    assert criteria(check) == {"Deadband": (1, "pass")}
    assert uncertainty(check, 0) == expanded(rectangular(0.002), rectangular(0.012))
    once = switch.bad(lambda pressure, step: [pressure, pressure, pressure + 0.2])
    assert failed(once) == [0]
    wide = switch.bad(lambda pressure, step: pressure + (0.07 if pressure == 6 else -0.07), "WIDE")
    assert (failed(wide), criteria(wide)) == ([], {"Deadband": (1.14, "fail")})


def add_tester(lab):
    add_standard(lab, "TESTER", "instrument", row("Torque", "N·m", "1", "200", "0.25 %"))


def test_torque_tool(lab):
    add_tester(lab)
    answers = {"high": "100", "resolution": "0.2", "relative_to": "target", "directions": "both"}
    wrench = Gauge(lab, "torque-tool", "TESTER", **answers)
    assert wrench.nominals == [20, 60, 100] * 2
    check = wrench.good(lambda torque, step: [torque * one for one in (0.99, 1, 1.01, 1, 1)])
    widths = (one / (2 * math.sqrt(3)) for one in (0.2, 0.5, 0.5, 0.3, 0.5))
    assert uncertainty(check, 2) == expanded(rectangular(0.25), *widths)
    one_low = wrench.bad(lambda torque, step: [torque] * 4 + [torque * (0.94 if torque == 60 else 1)])
    assert failed(one_low) == [1, 4]


@pytest.mark.parametrize(
    ("relative_to", "measured", "verdict"),
    [
        ("target", 96.1, "pass"),
        ("measured", 96.1, "fail"),
        ("target", 104.1, "fail"),
        ("measured", 104.1, "pass"),
    ],
)
def test_what_a_torque_deviation_is_relative_to_turns_the_verdict(lab, relative_to, measured, verdict):
    add_tester(lab)
    wrench = Gauge(lab, "torque-tool", "TESTER", high="100", resolution="0.2", relative_to=relative_to)
    check = wrench.calibrate("TW", lambda torque, step: measured if torque == 100 else torque, rule="simple")
    assert check["verdict"] == verdict
    assert f"of the {relative_to} torque" in wrench.certificate(check)


def test_the_bench_asks_for_the_output_of_a_transmitter(lab, manager):
    lab.post("templates/transmitter/apply/", {"name": "Ours", "tag": "PT", "answers": {"high": "10"}})
    assert "Output (mA)" in Visitor(manager).open("bench/?instrument=PT").text
