"""Units in equations, and one budget evaluated at many points. All worked by hand."""

import math
from fractions import Fraction

import pytest
from pytest import approx

from metrology.errors import InputError
from metrology.uncertainty import BudgetPoint, parse_budget
from metrology.units import parse_quantity


def evaluate(equation, inputs, **definition):
    return parse_budget({"equation": equation, "inputs": inputs, **definition}).evaluate()


@pytest.mark.parametrize(
    ("equation", "inputs", "definition", "result"),
    [
        ("V^2/R", {"V": "10 V", "R": "2 kΩ"}, {}, "0.05 W"),
        ("a + b", {"a": "1 in", "b": "25.4 mm"}, {}, "2 in"),
        ("m*9.80665[m/s2]*L", {"m": "1 lb", "L": "1 ft"}, {"unit": "lbf·in"}, "12 lbf·in"),
        ("sqrt(A)", {"A": "4 cm²"}, {"unit": "mm"}, "20 mm"),
        ("L*sin(a)", {"L": "100 mm", "a": "30 °"}, {}, "50 mm"),
        ("a/b - 1", {"a": "1.001 kΩ", "b": "1000 Ω"}, {"unit": "ppm"}, "1000 ppm"),
        ("P - loss", {"P": "-10 dBm", "loss": "3 dB"}, {"unit": "dBm"}, "-13 dBm"),
        ("t + c + d", {"t": "23 °C", "c": "0.1 °C", "d": "20 mK"}, {}, "23.12 °C"),
        ("L*a*(t - 20[°C])", {"L": "1 m", "a": "10 ppm/K", "t": "77 °F"}, {"unit": "µm"}, "50 µm"),
        ("t", {"t": "100 °C"}, {"unit": "°F", "difference": False}, "212 °F"),
        ("a - b", {"a": "25 °C", "b": "20 °C"}, {"unit": "°F", "difference": True}, "9 °F"),
        ("1/T", {"T": {"value": "-23.15 °C", "difference": False}}, {"unit": "1/K"}, "0.004 1/K"),
    ],
)
def test_results_in_units(equation, inputs, definition, result):
    output, wanted = evaluate(equation, inputs, **definition).output, parse_quantity(result)
    assert (float(output.value), output.unit) == (approx(float(wanted.value), rel=1e-14), wanted.unit)


def test_a_sensitivity_is_in_the_units_as_stated():
    output = evaluate("V/I", {"V": "10 V", "I": {"value": "2 mA", "u": "4 µA"}}, unit="kΩ").output
    assert (output.lines[1].sensitivity, output.u) == approx((-2.5, 0.01))


@pytest.mark.parametrize(
    ("equation", "inputs", "definition", "cause"),
    [
        ("a + b", {"a": "1 V", "b": "1 A"}, {}, "V and A"),
        ("t - 20", {"t": "23 °C"}, {}, "unit in brackets"),
        ("exp(a)", {"a": "1 m"}, {}, "pure number"),
        ("a^0.37", {"a": "1 m"}, {}, "cannot be raised"),
        ("a*b", {"a": "1 V", "b": "1 A"}, {"unit": "Ω"}, "gives W, not Ω"),
        ("a - b", {"a": "300 K", "b": "20 °C"}, {}, "scales are mixed"),
        ("a - b", {"a": "300 K", "b": "0 °C"}, {}, "scales are mixed"),
        ("t", {"t": "20 °C"}, {"unit": "K"}, "scales are mixed"),
        ("a - b", {"a": "1 dBm", "b": "1 dBW"}, {}, "not both"),
    ],
)
def test_mismatched_dimensions(equation, inputs, definition, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(equation, inputs, **definition)


def test_celsius_in_a_product_draws_a_warning():
    assert "absolute zero" in evaluate("p/T", {"p": {"value": "1 bar", "u": 0.1}, "T": "20 °C"}).warnings[0]


class TestAtPoints:
    def budget(self, equation, inputs, **options):
        return parse_budget({"equation": equation, "inputs": inputs}, at_points=True, **options)

    @pytest.mark.parametrize(
        ("nominal", "unit", "half_width"), [(10, "V", 1.02e-3), (-100, "mV", 0.03), (0, "µV", 20)]
    )
    def test_a_tolerance_text_follows_the_point(self, nominal, unit, half_width):
        budget = self.budget("reading - nominal + leads", {"leads": {"half_width": "100 ppm + 20 µV"}})
        output = budget.evaluate(BudgetPoint(Fraction(nominal), unit, [Fraction(nominal + 1)])).output
        assert (output.value, output.unit, output.u) == (1, unit, approx(half_width / math.sqrt(3)))

    def test_range_resolution_and_readings(self):
        inputs = {"shown": {"readings": "readings"}, "zero": {"u": "0.1 % of range + 2 digits"}}
        point = BudgetPoint(
            Fraction(5), "V", [Fraction("4.96"), Fraction("5.04")], Fraction(10), resolution=Fraction("0.01")
        )
        assert self.budget("shown + zero", inputs).evaluate(point).output.u == approx(0.05)

    def test_conditions_and_units(self):
        inputs = {"alpha": {"value": "10 ppm/K", "u": 1}, "flatness": {"unit": "point", "u": "0.4 µm"}}
        budget = self.budget("nominal*alpha*(room - 20[°C]) + flatness", inputs, variables=["room"])
        point = BudgetPoint(Fraction(100), "mm", variables={"room": parse_quantity("23 °C")})
        output = budget.evaluate(point).output
        assert (output.value, output.unit, output.u) == (Fraction("0.003"), "mm", approx(0.0005))

    def test_what_the_point_lacks_is_named(self):
        with pytest.raises(InputError, match="needs 'span'"):
            self.budget("span*x", {"x": {"u": 1}}).evaluate(BudgetPoint(Fraction(1), "V"))
