"""The templates for length: a good and a bad unit of each, from nothing to a certificate."""

import math

import pytest

from tests.support.templates import (
    Gauge,
    add_standard,
    criteria,
    digit,
    expanded,
    failed,
    limits,
    rectangular,
    row,
    uncertainty,
)


def add_blocks(lab, *sizes, unit="mm", band="0.3 µm"):
    rows = (row("Length", unit, size, size, band) for size in sizes)
    add_standard(lab, "BLOCKS", "material_measure", *rows, wringing="0.02 µm")


def test_caliper(lab):
    add_blocks(lab, "1.3", "1.5", "1.9", "20", "50", "100")
    caliper = Gauge(lab, "caliper", "BLOCKS")
    assert caliper.nominals == [0, 21.3, 51.5, 101.9, 150]
    check = caliper.good(lambda length, step: [length - 0.01, length + 0.01, length + 0.02])
    stack = [2 * rectangular(0.0003), rectangular(0.00002)]
    own = [digit(0.01), rectangular(0.0025), rectangular(150 * 11.5e-6)]
    assert uncertainty(check, 4) == expanded(*stack, *own)
    assert min(point["tur"] for point in check["points"]) > 4
    worn_tips = caliper.bad(lambda length, step: [length, length, length + 0.04 * (length == 51.5)], "WORN")
    assert failed(worn_tips) == [2]
    assert failed(caliper.bad(lambda length, step: length + (0.06 if length == 150 else 0))) == [4]


def add_machine(lab, band="0.2 µm"):
    add_standard(lab, "MACHINE", "instrument", row("Length", "mm", "0", "200", band))


def test_caliper_in_inches(lab):
    add_blocks(lab, "0.05", "0.85", "2", "4", "0.1", unit="in", band="0.00001 in")
    caliper = Gauge(lab, "caliper", "BLOCKS", unit="in", tolerance="0.002 in")
    assert caliper.nominals == [0, 0.85, 2.05, 4.1, 6]
    check = caliper.good(lambda length, step: length + 0.0005)
    own = [digit(0.0005), rectangular(0.000125), rectangular(0.85 * 11.5e-6)]
    assert uncertainty(check, 1) == expanded(rectangular(0.00001), *own)


def test_the_caliper_of_ea_4_02(lab):
    """Example S10 has u = 32.3 µm at 150 mm."""
    add_blocks(lab, "1.3", "1.5", "1.9", "20", "50", "100", "150", band="0.8 µm")
    answers = {
        "resolution": "0.05",
        "mechanical": "50 µm",
        "temperature_difference": "2",
        "tolerance": "0.3 mm",
    }
    check = Gauge(lab, "caliper", "BLOCKS", **answers).good(lambda length, step: length + 0.1)
    assert round(1000 * float(check["points"][4]["standard_uncertainty"]), 1) == 32.3


def test_micrometer(lab):
    add_blocks(lab, "25", "5.1", "10.3", "15", "20.2", "50")
    micrometer = Gauge(lab, "micrometer", "BLOCKS", low="25")
    assert micrometer.nominals == [25, 30.1, 35.3, 40, 45.2, 50]
    check = micrometer.good(lambda length, step: length + 0.001)
    own = [digit(0.001), rectangular(0.0005), rectangular(50 * 11.5e-6 * 0.5)]
    assert uncertainty(check, 5) == expanded(rectangular(0.0003), *own)
    assert failed(micrometer.bad(lambda length, step: length - (0.007 if length == 35.3 else 0))) == [2]


def test_dial_indicator(lab):
    add_machine(lab, band="1 µm")
    dial = Gauge(lab, "dial-indicator", "MACHINE")
    check = dial.good(lambda length, step: length + (0.004 if step["direction"] == "falling" else 0))
    cosine = 10 * round(1 - math.cos(math.radians(0.5)), 8)
    own = [digit(0.002), rectangular(cosine), rectangular(10 * 11.5e-6)]
    assert uncertainty(check, 5) == expanded(rectangular(0.001), *own)
    sticky = dial.bad(lambda length, step: length + (0.008 if step["direction"] == "falling" else 0))
    assert (failed(sticky), criteria(sticky)) == ([], {"Hysteresis": (0.008, "fail")})


def test_plug_gauge(lab):
    add_machine(lab)
    plug = Gauge(lab, "plug-gauge", "MACHINE", go="10", no_go="10.015")
    check = plug.good(lambda size, step: size + (0.0012 if step["member"] == "GO" else -0.0012))
    assert limits(check) == [(10, 10.0025), (10.0125, 10.015)]
    terms = [rectangular(0.0002), rectangular(0.0001), rectangular(10 * 11.5e-6 * 0.2)]
    assert uncertainty(check, 0) == expanded(*terms)
    # The mean of the worn end is within its limits, and its front is not.
    worn = [9.9993, *[10.0005] * 5]
    assert failed(plug.bad(lambda size, step: worn if size == 10 else 10.014)) == [0]
    assert failed(plug.bad(lambda size, step: 10.001 if size == 10 else 10.014, "RUSTY", failing=[0])) == []


def test_ring_gauge(lab):
    add_machine(lab)
    ring = Gauge(lab, "ring-gauge", "MACHINE", unit="in", go="1", wear="0.00005")
    check = ring.good(lambda size, step: 0.99997)
    assert limits(check) == [(0.9999, 1.00005)]
    terms = [rectangular(0.0002 / 25.4), rectangular(0.000008), rectangular(11.5e-6 * 0.2)]
    assert uncertainty(check, 0) == expanded(*terms)
    assert failed(ring.bad(lambda size, step: 1.0001)) == [0]


def test_pin_set(lab):
    add_machine(lab)
    pins = Gauge(lab, "pin-set", "MACHINE", sizes="1 to 1.04 by 0.02\n2.5\t2.5")
    names = [step["member"] for step in pins.procedure["points"]]
    assert names == ["1 mm", "1.02 mm", "1.04 mm", "2.5 mm", "2.5 mm*"]
    check = pins.good(lambda size, step: size - 0.002)
    assert limits(check)[0] == (0.995, 1)
    assert uncertainty(check, 3) == expanded(*map(rectangular, (0.0002, 0.0002, 2.5 * 11.5e-6 * 0.5)))
    assert failed(pins.bad(lambda size, step: size - (0.007 if "*" in step["member"] else 0.002))) == [4]


def test_gauge_block_set(lab):
    add_blocks(lab, "1.005", "10", "100", band="0.03 µm")
    blocks = Gauge(lab, "gauge-block-set", "BLOCKS", set="mm", sizes="1.005 10 100")
    check = blocks.good(lambda size, step: {"readings": ["0.05 µm"] * 3})
    assert limits(check) == [(1.0048, 1.0052), (9.9998, 10.0002), (99.9994, 100.0006)]
    assert uncertainty(check, 2) == expanded(*map(rectangular, (0.00003, 0.00003, 100 * 11.5e-6 * 0.05)))
    assert failed(blocks.bad(lambda size, step: {"readings": ["-0.35 µm"] * 3})) == [0, 1]


@pytest.mark.parametrize(
    ("count", "ends"), [(47, (1, 100)), (87, (0.5, 100)), (122, (0.5, 100)), (81, (0.05, 4))]
)
def test_a_usual_set_of_blocks_is_made_in_one_step(lab, count, ends):
    blocks = Gauge(lab, "gauge-block-set", set=count)
    assert len(set(blocks.nominals)) == len(blocks.model["diagram"]) == count
    assert (min(blocks.nominals), max(blocks.nominals)) == ends


def test_a_set_of_122_blocks_is_certified_and_then_serves_a_caliper(lab):
    blocks = Gauge(lab, "gauge-block-set", "BLOCKS", set=122, grade=2)
    add_blocks(lab, *map(str, blocks.nominals), band="0.03 µm")
    blocks.good(lambda size, step: {"readings": ["0.1 µm"] * 3})
    caliper = Gauge(lab, "caliper", "GOOD")
    check = caliper.calibrate("CALIPER", lambda length, step: length, on="2025-09-02")
    # Two blocks make 150 mm, and each was found 0.1 µm long.
    assert (check["verdict"], float(check["points"][4]["nominal"])) == ("pass", 150.0002)


def test_a_certificate_says_that_the_lab_changed_the_templates_procedure(lab):
    add_blocks(lab, "1.3", "1.5", "1.9", "20", "50", "100")
    caliper = Gauge(lab, "caliper", "BLOCKS")
    lab.patch(f"procedures/{caliper.procedure['id']}/", {"budget": {}})
    words = caliper.certificate(caliper.calibrate("CALIPER", lambda length, step: length))
    assert "(after EA-4/02, example S10), and the laboratory has since changed it." in words
