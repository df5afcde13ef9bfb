import math
import random
from pathlib import Path

import GTC
import numpy as np
import pytest
from pytest import approx

from metrology.calculators.budget import calculate
from metrology.errors import InputError

MASS_HISTORY = Path(__file__).parents[3] / "shared/nist/MASS.DAT"

END_GAUGE = {
    "equation": "ls + d0 + d1 + d2 - ls*(d_alpha*(theta + Delta) + alpha_s*d_theta)",
    "coverage": 0.99,
    "unit": "nm",
    "inputs": {
        "ls": {"value": "50.000623 mm", "U": "0.075 µm", "k": 3, "dof": 18},
        "d0": {"value": "215 nm", "u": 5.8, "dof": 24},
        "d1": {"unit": "µm", "U": 0.01, "level": 0.95, "dof": 5},
        "d2": {"unit": "µm", "U": 0.02, "k": 3, "reliability": "25 %"},
        "alpha_s": {"value": "11.5e-6 /°C", "half_width": 2e-6},
        "theta": {"value": "-0.1 °C", "u": 0.2, "difference": True},
        "Delta": {"unit": "°C", "half_width": 0.5, "distribution": "u_shaped"},
        "d_alpha": {"unit": "1/°C", "half_width": 1e-6, "reliability": 0.1},
        "d_theta": {"unit": "°C", "half_width": 0.05, "reliability": 0.5},
    },
}
IMPEDANCE_INPUTS = {
    "V": {"readings": [5.007, 4.994, 5.005, 4.990, 4.999], "unit": "V", "group": "run"},
    "I": {"readings": [19.663, 19.639, 19.640, 19.685, 19.678], "unit": "mA", "group": "run"},
    "phi": {"readings": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], "unit": "rad", "group": "run"},
}


def of_x(statement, **request):
    return calculate({"equation": "x", "inputs": {"x": statement}, **request})


def test_jcgm_100_h1_end_gauge():
    answer = calculate(END_GAUGE)
    assert answer["value"] == "50000838"
    assert answer["written"]["statement"] == "(50000838 ± 93) nm, k = 2.92, coverage probability 99 %"
    assert (round(float(answer["u"])), int(answer["dof"])) == (32, 16)
    assert float(answer["contributions"]["d_theta"]["contribution"]) == approx(16.6, abs=0.05)


def test_jcgm_100_h1_7_second_order_terms():
    answer = calculate(END_GAUGE)
    assert round(float(answer["second_order_u"])) == 34
    assert answer["first_order_valid"] is False


def test_jcgm_100_h2_resistance_and_reactance():
    answer = calculate(
        {"equation": "R = V/I*cos(phi); X = V/I*sin(phi); Z = V/I", "inputs": IMPEDANCE_INPUTS}
    )
    outputs = answer["outputs"].values()
    assert [float(each["value"]) for each in outputs] == approx([127.732, 219.847, 254.260], abs=5e-4)
    assert [float(each["u"]) for each in outputs] == approx([0.071, 0.295, 0.236], abs=6e-4)
    assert [(each["unit"], each["dof"]) for each in outputs] == [("Ω", approx(4))] * 3
    assert np.array(answer["correlation"])[[0, 0, 1], [1, 2, 2]] == approx([-0.588, -0.485, 0.993], abs=6e-4)
    assert answer["covariance"][0][1] == approx(-0.588 * 0.071 * 0.295, rel=0.01)
    assert answer["warnings"] == []


def test_ea_4_02_s2_ten_kilogram_weight():
    inputs = {
        "standard": {"value": "10000.005 g", "U": "45 mg", "k": 2},
        "drift": {"unit": "mg", "half_width": 15},
        "difference": {"readings": [0.01, 0.03, 0.02], "unit": "g", "pooled_sd": "25 mg"},
        "comparator": {"unit": "mg", "half_width": 10},
        "buoyancy": {"unit": "mg", "half_width": 10},
    }
    answer = calculate({"equation": " + ".join(inputs), "inputs": inputs, "unit": "kg"})
    assert answer["written"]["plus_minus"] == "(10.000025 ± 0.000059) kg"


@pytest.mark.parametrize("seed", range(25))
def test_agrees_with_gtc(seed):
    generator = random.Random(seed)
    stated = {
        name: {"value": generator.uniform(1, 3), "u": generator.uniform(0.001, 0.1), "dof": dof}
        for name, dof in zip("abcde", (math.inf, math.inf, 3, 9, generator.randint(2, 50)), strict=True)
    }
    coefficient = generator.uniform(-1, 1)
    a, b, c, d, e = (
        GTC.ureal(each["value"], each["u"], each["dof"], independent=name not in "ab")
        for name, each in stated.items()
    )
    GTC.set_correlation(coefficient, a, b)
    first = a * GTC.exp(-b / c) + GTC.sqrt(d) * GTC.sin(e)
    second = first**2 / GTC.log(a + d) - GTC.atan2(c, e) + b**c
    answer = calculate(
        {
            "equation": {"p": "a*exp(-b/c) + sqrt(d)*sin(e)", "q": "p^2/ln(a + d) - atan2(c, e) + b^c"},
            "inputs": stated,
            "correlations": [["a", "b", coefficient]],
        }
    )
    for ours, theirs in zip(answer["outputs"].values(), (first, second), strict=True):
        assert (float(ours["value"]), float(ours["u"]), ours["dof"]) == approx(
            (theirs.x, theirs.u, theirs.df)
        )
        shares = sum(line["share"] for line in ours["contributions"].values())
        assert shares + ours["correlation_share"] == approx(1)
    assert answer["covariance"][0][1] == approx(GTC.get_covariance(first, second))


@pytest.mark.parametrize(
    ("statement", "u", "dof"),
    [
        ({"half_width": 3}, 3**0.5, None),
        ({"half_width": 6, "distribution": "triangular"}, 6**0.5, None),
        ({"half_width": 2, "distribution": "U-shaped"}, 2**0.5, None),
        ({"half_width": 1, "distribution": "trapezoidal", "beta": 0.5}, (1.25 / 6) ** 0.5, None),
        ({"half_width": 3, "k": 3}, 1, None),
        ({"resolution": 12}, 12**0.5, None),
        ({"U": 2.5758293, "level": 0.99}, 1, None),
        ({"U": 4}, 2, None),
        ({"u": 1, "reliability": 0.25}, 1, 8),
        ({"value": -200, "u": "1 % + 1"}, 3, None),
        ({"value": 2, "u": "20 dB"}, 18, None),
        ({"readings": [1, 2, 3]}, 3**-0.5, 2),
        ({"value": 5, "pooled_sd": 6, "count": 4, "dof": 30}, 3, 30),
    ],
)
def test_each_kind_of_statement(statement, u, dof):
    answer = of_x(statement)
    assert (float(answer["u"]), answer["dof"]) == (approx(u), dof and approx(dof))


def test_worst_case_is_absolute_relative_and_reduced():
    inputs = {"Pin": {"value": 10000, "half_width": "1 %"}, "Pout": {"value": 9800, "half_width": "1 %"}}
    request = {
        "equation": "Pin - Pout",
        "inputs": inputs,
        "method": "worst_case",
        "conventional_value": 20000,
    }
    answer = calculate(request)
    assert [answer[key] for key in ("half_width", "low", "high")] == ["198", "2", "398"]
    assert (answer["relative"], answer["reduced"]) == approx((0.99, 0.0099))


def test_first_order_is_doubted_where_the_slope_vanishes():
    answer = of_x({"value": 0, "u": 10}, equation="x^2")
    assert (answer["u"], answer["written"], answer["first_order_valid"]) == ("0", None, False)
    assert float(answer["second_order_u"]) == approx(100 * math.sqrt(2))


class TestPlanning:
    def plan(self, **plan):
        inputs = {"scatter": {"pooled_sd": 4}, "standard": {"u": 0.6}}
        return calculate({"equation": "scatter + standard", "inputs": inputs, "plan": plan})["plan"]

    def test_number_of_readings(self):
        """2·√(16/n + 0.36) ≤ 2 from n = 25."""
        plan = self.plan(required=2)
        assert (plan["met"], plan["feasible"], plan["readings_needed"]) == (False, True, 25)

    def test_the_term_that_prevents_it(self):
        plan = self.plan(required=1.2)
        assert (plan["feasible"], plan["limiting_term"]) == (False, "standard")

    def test_intrinsic_uncertainty(self):
        assert self.plan(required=10, intrinsic=10)["limiting_term"] == "intrinsic"

    def test_more_readings_also_lower_students_factor(self):
        """With s = 1, t/√n is 1.05 for six readings and 0.92 for seven."""
        assert (
            of_x({"readings": [1, 2, 3]}, coverage=0.95, plan={"required": 1})["plan"]["readings_needed"] == 7
        )


class TestReadingsInTime:
    def warnings(self, readings):
        return " ".join(of_x({"readings": list(readings)})["warnings"])

    def test_drift(self):
        assert "drift upward" in self.warnings([1.0, 1.2, 1.3, 1.6, 1.7, 2.0])

    def test_slow_wandering(self):
        assert "correlated in time" in self.warnings(np.cos(np.linspace(0, 4 * np.pi, 40)))

    def test_independent_readings_are_seldom_flagged(self):
        generator = np.random.default_rng(1)
        assert sum(bool(self.warnings(generator.normal(size=20))) for _ in range(400)) <= 16

    @pytest.mark.skipif(not MASS_HISTORY.exists(), reason="NIST's data are not here")
    def test_nist_check_standard_drifts(self):
        assert "drift upward" in self.warnings(np.loadtxt(MASS_HISTORY, skiprows=25)[:, 2])


@pytest.mark.parametrize(
    ("statement", "field"),
    [
        ({"u": -1}, "u"),
        ({"u": "NaN"}, "u"),
        ({"u": 1, "U": 2}, "U"),
        ({"u": 1, "k": 2}, "k"),
        ({"u": 1, "dof": 0}, "dof"),
        ({"U": 1, "level": 95}, "level"),
        ({"halfwidth": 1}, "halfwidth"),
        ({"half_width": 1, "distribution": "normal"}, "k"),
        ({"half_width": 1, "distribution": "trapezoidal", "beta": 2}, "beta"),
        ({"half_width": "+1/-2"}, "half_width"),
        ({"value": 0, "half_width": "5 %"}, "half_width"),
        ({"value": "1 V", "u": "1 mA"}, "u"),
        ({"readings": [1]}, "readings"),
        ({"readings": [1, 2], "u": 1}, "u"),
        ({"readings": [1, None]}, "readings.1"),
        ({}, "value"),
    ],
)
def test_a_bad_statement_is_refused_by_field(statement, field):
    with pytest.raises(InputError) as refusal:
        of_x(statement)
    assert refusal.value.field == f"inputs.x.{field}"


@pytest.mark.parametrize(
    "correlations",
    [
        [["a", "b", 0.9], ["a", "c", 0.9], ["b", "c", -0.9]],
        [["a", "b", 1.1]],
        [["a", "a", 1]],
        [["a", "z", 0.5]],
        [["a", "b", 0.5], ["b", "a", 0.2]],
    ],
)
def test_impossible_correlations(correlations):
    inputs = {name: {"u": 1} for name in "abc"}
    with pytest.raises(InputError) as refusal:
        calculate({"equation": "a + b + c", "inputs": inputs, "correlations": correlations})
    assert refusal.value.field.startswith("correlations")


def test_series_read_together_have_one_length():
    inputs = {"a": {"readings": [1, 2, 3], "group": "run"}, "b": {"readings": [1, 2], "group": "run"}}
    with pytest.raises(InputError, match="3 and 2 readings"):
        calculate({"equation": "a + b", "inputs": inputs})


def test_a_worst_case_needs_limits():
    with pytest.raises(InputError, match="needs limits"):
        of_x({"u": 1}, method="worst_case")
