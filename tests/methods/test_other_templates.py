"""The templates for weights, temperature and meters: a good and a bad unit of each, to a certificate."""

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


def test_weight_set(lab):
    bands = {"0.001": "0.003 mg", "2": "0.02 mg", "1000": "0.5 mg"}
    add_standard(
        lab, "E2", "material_measure", *(row("Mass", "g", at, at, band) for at, band in bands.items())
    )
    weights = Gauge(lab, "weight-set", "E2", set="g", sizes="1 mg, 2 g, 2 g, 1 kg")

    def compared(mass, milligrams):
        return {"readings": [f"{mass + milligrams / 1000:.7f}"] * 3, "standard_readings": [str(mass)] * 3}

    check = weights.good(lambda mass, step: compared(mass, 0.01))
    assert limits(check) == [(0.00098, 0.00102), (1.99988, 2.00012), (1.99988, 2.00012), (999.995, 1000.005)]
    assert uncertainty(check, 3) == expanded(*map(rectangular, (0.0005, 0.000002 + 0.0003, 0.0004)))
    assert float(check["points"][3]["guard_band"]) == pytest.approx(uncertainty(check, 3))
    assert failed(weights.bad(lambda mass, step: compared(mass, 0.2 * ("*" in step["member"])))) == [2]


@pytest.mark.parametrize(
    ("name", "count", "grams"), [("1mg-1kg", 25, 2111.11), ("1mg-200g", 23, 611.11), ("1g-1kg", 13, 2110)]
)
def test_a_usual_set_of_weights_is_made_in_one_step(lab, name, count, grams):
    weights = Gauge(lab, "weight-set", set=name)
    assert len({step["member"] for step in weights.procedure["points"]}) == count
    assert sum(weights.nominals) == pytest.approx(grams)


def add_thermometer(lab, band):
    add_standard(lab, "REFERENCE", "instrument", row("Temperature", "°C", "-80", "1200", band))


def test_platinum_thermometer(lab):
    add_thermometer(lab, "0.02")
    add_standard(lab, "OHMMETER", "instrument", row("Resistance", "Ω", "0", "400", "0.004"))
    sensor = Gauge(lab, "platinum-thermometer", "REFERENCE", "OHMMETER")
    assert sensor.nominals == [0, 50, 100, 200]

    def ohms(t):
        return 100 * (1 + 3.9083e-3 * t - 5.775e-7 * t**2)

    check = sensor.good(lambda t, step: ohms(t + 0.05))
    assert limits(check)[2] == (99.65, 100.35)
    slope = 100 * (3.9083e-3 - 2 * 5.775e-7 * 100.05)
    assert uncertainty(check, 2) == expanded(*map(rectangular, (0.02, 0.004 / slope, 0.01, 0.01, 0.01)))
    assert failed(sensor.bad(lambda t, step: ohms(t + 0.3))) == [0, 1]


def test_platinum_thermometer_with_a_display_in_fahrenheit(lab):
    add_thermometer(lab, "0.02")
    sensor = Gauge(lab, "platinum-thermometer", "REFERENCE", unit="°F", shows="temperature")
    check = sensor.good(lambda t, step: t + 0.1)
    assert limits(check)[0] == (31.73, 32.27)
    terms = (1.8 * rectangular(kelvins) for kelvins in (0.02, 0.01, 0.01, 0.01))
    assert uncertainty(check, 0) == expanded(*terms, digit(0.01))


def test_thermocouple(lab):
    add_thermometer(lab, "0.1")
    add_standard(lab, "VOLTMETER", "instrument", row("DCV", "mV", "-100", "100", "0.004"))
    sensor = Gauge(lab, "thermocouple", "REFERENCE", "VOLTMETER", **{"class": "1"})
    # NIST Monograph 175, type K, in mV. Its slope at 100 °C is 41.37 µV/K.
    table = {100: 4.096, 200: 8.138, 300: 12.209, 600: 24.905}
    check = sensor.good(lambda t, step: table[t])
    assert [abs(float(point["error"])) < 0.02 for point in check["points"]] == [True] * 4
    terms = map(rectangular, (0.1, 0.004 / 0.04137, 0.2, 0.2, 0.05))
    assert uncertainty(check, 0) == pytest.approx(2 * math.hypot(*terms), rel=1e-4)
    assert failed(sensor.bad(lambda t, step: table[t] - (0.15 if t == 600 else 0))) == [3]


def test_chamber(lab):
    add_thermometer(lab, "0.15")
    oven = Gauge(lab, "chamber", "REFERENCE", settings="37 105", layout=5)
    assert oven.nominals == [37] * 5 + [105] * 5

    def read(corner):
        return lambda t, step: [t - 0.2, t + 0.2] * 5 if step["label"] == "Centre" else t + corner

    check = oven.good(read(0.5))
    assert criteria(check)["Uniformity at 105 °C"] == (0.5, "pass")
    assert criteria(check)["Stability at 37 °C"] == (0.4, "pass")
    terms = [digit(0.1), *map(rectangular, (0.15, 0.1, 0.1))]
    assert uncertainty(check, 0) == expanded(*terms, scatter=0.2 / 3, dof=9)
    uneven = oven.bad(read(1.6))
    assert (failed(uneven), criteria(uneven)["Uniformity at 37 °C"]) == ([], (1.6, "fail"))


def test_multimeter(lab):
    add_standard(
        lab,
        "SOURCE",
        "calibrator",
        row("DCV", "V", "-30", "30", "0.005 %"),
        row("ACV", "V", "0", "30", "0.05 %"),
    )
    volts = {"unit": "V", "range": "20", "resolution": "0.001"}
    ranges = [
        {"function": "DCV", "from": "-20", "tolerance": "0.05 % + 2 digits", **volts},
        {"function": "ACV", "frequency": "1 kHz", "tolerance": "0.5 % + 10 digits", **volts},
    ]
    meter = Gauge(lab, "multimeter", "SOURCE", ranges=ranges)
    assert meter.nominals == [2, 18, -18, 2, 18]
    check = meter.good(lambda value, step: value + 0.001)
    assert uncertainty(check, 1) == expanded(rectangular(18 * 5e-5), digit(0.001), rectangular(20e-6))
    assert failed(meter.bad(lambda value, step: value * 1.001)) == [1, 2]
