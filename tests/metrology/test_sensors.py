"""Expected outputs are the printed tables of NIST Monograph 175, or the platinum law worked out."""

from fractions import Fraction

import pytest

from metrology.calculators import calculate
from metrology.curves.platinum_fits import fit_platinum
from metrology.curves.sensors import Platinum, Thermocouple
from metrology.diagrams.curves import parse_diagram_curve
from metrology.diagrams.diagram import parse_diagram
from metrology.errors import InputError

SENSORS = [Platinum(), *(Thermocouple(letter, Fraction(23)) for letter in "BEJKNRST")]
PT100 = {"kind": "platinum", "unit": "°C", "reading_unit": "Ω"}


def own_resistance(t):
    """A sensor with R0 = 100.02 Ω, A = 3.91e-3, B = −5.8e-7 and C = −4e-12."""
    t = Fraction(t)
    cold = Fraction("-4e-12") * (t - 100) * t**3 if t < 0 else 0
    return Fraction("100.02") * (1 + Fraction("3.91e-3") * t - Fraction("5.8e-7") * t * t + cold)


@pytest.mark.parametrize(
    ("letter", "table"),
    [
        ("B", {500: 1.242, 1000: 4.834, 1820: 13.820}),
        ("E", {-200: -8.825, 100: 6.319, 1000: 76.373}),
        ("J", {-200: -7.890, 100: 5.269, 1200: 69.553}),
        ("K", {-200: -5.891, 0: 0, 100: 4.096, 1372: 54.886}),
        ("N", {-200: -3.990, 100: 2.774, 1300: 47.513}),
        ("R", {100: 0.647, 1200: 13.228, 1700: 20.222}),
        ("S", {100: 0.646, 1200: 11.951, 1700: 17.947}),
        ("T", {-200: -5.603, 100: 4.279, 400: 20.872}),
    ],
)
def test_thermocouples_give_nists_tables(letter, table):
    assert {t: round(float(Thermocouple(letter).output(Fraction(t))), 3) for t in table} == table


@pytest.mark.parametrize("sensor", SENSORS, ids=lambda sensor: sensor.name)
def test_the_inverse_and_the_slope_follow_the_law_over_the_whole_range(sensor):
    low, high = sensor.usable
    step = Fraction(1, 100)
    for t in (low + (high - low) * Fraction(index, 97) for index in range(98)):
        assert abs(sensor.temperature(sensor.output(t)) - t) < 1e-6
        if low < t < high:
            chord = (sensor.output(t + step) - sensor.output(t - step)) / (2 * step)
            assert sensor.sensitivity(float(t)) == pytest.approx(float(chord), rel=1e-5)


def test_a_sensors_own_coefficients_may_be_written_as_certificates_print_them():
    request = {"kind": "platinum", "R0": "100.02", "A": "3.91e-3", "B": "-5.8e-7", "C": "-4e-12"}
    assert Fraction(calculate("sensor", request | {"temperature": -80})["output"]) == own_resistance(-80)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"kind": "platinum", "temperature": 851}, "-200 to 850 °C"),
        ({"kind": "platinum", "output": 10}, "outside what a platinum thermometer gives"),
        ({"kind": "platinum"}, "a temperature or an output"),
        ({"kind": "platinum", "temperature": 0, "output": 100}, "only one"),
        ({"kind": "platinum", "temperature": 0, "a": 3.9083}, "about 0.0039"),
        ({"kind": "platinum", "temperature": 0, "b": -5.775e-5}, "two temperatures"),
        ({"kind": "platinum", "temperature": 0, "type": "K"}, "does not apply"),
        ({"kind": "thermocouple", "type": "B", "output": -0.001}, "two temperatures"),
        ({"kind": "thermocouple", "type": "B", "output": 0}, "two temperatures"),
        (
            {"kind": "thermocouple", "type": "B", "reference_junction": 23, "output": 0.001},
            "two temperatures",
        ),
        ({"kind": "thermocouple", "type": "K", "output": 55}, "outside what a type K"),
        ({"kind": "thermocouple", "type": "L", "output": 1}, "not one of"),
        ({"kind": "thermocouple", "type": "T", "reference_junction": 500, "output": 1}, "-270 to 400"),
    ],
)
def test_bad_input_is_refused_with_the_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        calculate("sensor", given)


def test_a_diagram_converts_exactly_in_its_own_units():
    curve = parse_diagram_curve(PT100 | {"unit": "°F", "reading_unit": "kΩ", "r0": "1 kΩ"})
    assert curve.value_of(Fraction("1.385055")).value == 212
    assert float(curve.size_at(Fraction("0.0039083"), Fraction(32), "°F")) == pytest.approx(1.8)
    assert curve.uncertainty_at(Fraction(32), "°F") is None


def test_an_open_or_shorted_sensor_still_gets_a_value():
    curve = parse_diagram_curve(PT100)
    assert curve.value_of(Fraction(0)).value < -200 and curve.value_of(Fraction(10**6)).value > 850


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        (PT100 | {"reading_unit": ""}, "such as Ω"),
        (PT100 | {"reading_unit": "mV"}, "such as Ω"),
        (PT100 | {"unit": "bar"}, "is a temperature"),
        (PT100, "whole measuring range"),
        ({"kind": "thermocouple", "type": "B", "unit": "°C", "reading_unit": "mV"}, "50 to 1820"),
    ],
)
def test_a_curve_that_cannot_serve_its_row_is_refused(curve, cause):
    with pytest.raises(InputError, match=cause):
        parse_diagram([{"unit": "°C", "from": 0, "to": 1000, "tolerance": "1"}], curves=[curve])


def fitted(*temperatures):
    return fit_platinum([Fraction(t) for t in temperatures], [own_resistance(t) for t in temperatures])


def test_a_fit_finds_c_only_with_a_cold_point_to_spare():
    cold = fitted(-80, 0, 100, 200, 400)
    assert (cold.fits_c, cold.dof) == (True, 1)
    assert cold.sensor == Platinum(*map(Fraction, ("100.02", "3.91e-3", "-5.8e-7", "-4e-12")))
    for fit in (fitted(-80, 0, 100), fitted("-0.01", 100, 200, 400)):
        assert (fit.fits_c, fit.sensor.c) == (False, Fraction("-4.183e-12"))
        assert max(map(abs, fit.residuals)) < 1e-6


def test_the_residuals_are_those_of_least_squares():
    """Four even steps leave the pattern (−1, 3, −3, 1)/20 of an error at the last."""
    points = [{"temperature": t, "output": own_resistance(t)} for t in (0, 100, 200, 300)]
    points[-1]["output"] += Fraction("0.02")
    answer = calculate("sensor", {"kind": "platinum", "points": points})
    slopes = [100.02 * (3.91e-3 - 2 * 5.8e-7 * t) for t in (0, 100, 200, 300)]
    expected = [ohms / slope for ohms, slope in zip((-0.001, 0.003, -0.003, 0.001), slopes, strict=True)]
    assert list(map(float, answer["residuals"])) == pytest.approx(expected, rel=1e-3)


def test_a_fits_uncertainty_is_never_below_the_points_and_grows_beyond_them():
    """From 0, 100 and 200 °C, Lagrange's weights at 300 °C are 1, −3 and 3."""
    fit = fitted(0, 100, 200)
    slopes = [3.91e-3 - 2 * 5.8e-7 * t for t in (0, 100, 200, 300)]
    beyond = 0.01 * (slopes[0] ** 2 + 9 * slopes[1] ** 2 + 9 * slopes[2] ** 2) ** 0.5 / slopes[3]
    assert [fit.uncertainty_at(t, [0.01] * 3) for t in (50, 300)] == pytest.approx([0.01, beyond])


def test_a_fit_needs_three_temperatures_and_a_platinum_sensor():
    with pytest.raises(InputError, match="3 different temperatures, not 2"):
        fitted(0, "0.01", 100)
    with pytest.raises(InputError, match="not a platinum thermometer's"):
        fit_platinum(*([Fraction(each) for each in column] for column in ((0, 50, 100), (100, 130, 162))))
