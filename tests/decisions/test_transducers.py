"""Transducers: one standard applies the input, and one reads the output."""

import math

import pytest

from tests.support.gauges import add_standard, at, model, row, verdicts
from tests.support.labs import codes

approx = pytest.approx
ENDS = [{"reading": "4", "value": "0"}, {"reading": "20", "value": "10"}]


def meter(name, tolerance):
    return model(name, row("DCI", "mA", "0", "60", tolerance=tolerance, resolution="0.01"))


@pytest.fixture
def transmitter(lab):
    controller = model("Controller", row("Pressure", "bar", "0", "20", tolerance="0.002"), kind="calibrator")
    add_standard(lab, "PC", controller)
    add_standard(lab, "POOR", meter("Poor meter", "1 % rdg + 3 digits"))
    add_standard(lab, "GOOD", meter("Good meter", "0.002"))

    def check(*points, standards=("GOOD",), kind="table", tolerance="0.25 % span", **more):
        curve = {"function": "Pressure", "unit": "bar", "reading_unit": "mA", "kind": kind, "points": ENDS}
        lab.add(
            "PT", model("Transmitter", row("Pressure", "bar", "0", "10", tolerance=tolerance), curves=[curve])
        )
        return lab.check(*points, tag="PT", standards=["PC", *standards], **more)

    return check


def test_the_meter_that_reads_the_output_enters_the_budget_and_the_chain(lab, transmitter):
    check = transmitter(at("10", "20.01 mA"), standards=["POOR"])
    [point] = check["points"]
    band = (0.01 * 20.01 + 0.03) * 10 / 16
    assert float(point["uncertainty"]) == approx(2 * math.hypot(band, 0.002) / math.sqrt(3))
    assert round(float(point["uncertainty"]), 3) == 0.166
    assert not check["released"]
    output = point["output"]
    assert (output["standard"], output["reading"], output["ideal"]) == ("POOR", "20.01", "20")
    assert output["error_of_span"] == approx(100 * 0.01 / 16)


def test_the_named_meter_counts_and_otherwise_the_poorer(transmitter):
    points = at("10", "20.01 mA", output_standard="GOOD"), at("5", "12.01 mA")
    check = transmitter(*points, standards=["GOOD", "POOR"])
    assert [point["output"]["standard"] for point in check["points"]] == ["GOOD", "POOR"]


def test_an_output_that_no_standard_read_is_untraceable(transmitter):
    check = transmitter(at("10", "20.01 mA"), standards=[])
    assert (check["traceable"], "output_standard_missing" in codes(check["warnings"])) == (False, True)


@pytest.mark.parametrize("tolerance", ["0.08 mA", "0.5 % output span"])
def test_a_square_root_transmitter_is_judged_on_its_output(transmitter, tolerance):
    # At a quarter of the span the ideal output is 4 + 16·√0.25 = 12 mA.
    points = at("0", "4.9 mA"), at("2.5", "12.05 mA"), at("2.5", "12.09 mA"), at("10", "20.06 mA")
    check = transmitter(*points, kind="square_root", tolerance=tolerance, rule="simple")
    assert verdicts(check) == ["fail", "pass", "fail", "pass"]
    assert [float(point["output"]["error"]) for point in check["points"]] == approx([0.9, 0.05, 0.09, 0.06])
    assert (check["verdict"], check["released"]) == ("fail", False)


def test_a_good_square_root_transmitter_is_released(transmitter):
    points = at("0.4", "7.21 mA"), at("2.5", "12.01 mA"), at("10", "20.01 mA")
    check = transmitter(*points, kind="square_root", tolerance="0.08 mA", rule="simple")
    assert verdicts(check) == ["pass"] * 3
    assert check["released"]
