import math

import pytest
from pytest import approx
from scipy import stats

from metrology.calculators.budget import calculate
from metrology.errors import InputError


def simulate(equation, inputs, **request):
    defaults = {"method": "monte_carlo", "coverage": 0.95, "trials": 400_000, "seed": 1}
    return calculate({"equation": equation, "inputs": inputs, **defaults, **request})


def numbers(answer, *keys):
    return [float(answer[key]) for key in keys]


def test_jcgm_101_9_2_2_normal_inputs_validate_first_order():
    answer = simulate("a + b + c + d", {name: {"u": 1} for name in "abcd"})
    assert numbers(answer, "u", "low", "high") == approx([2, -3.92, 3.92], abs=0.02)
    assert answer["first_order_valid"] is True


def test_jcgm_101_9_2_3_four_rectangles():
    answer = simulate("a + b + c + d", {name: {"u": 1, "distribution": "rectangular"} for name in "abcd"})
    assert numbers(answer, "u", "low", "high") == approx([2, -3.88, 3.88], abs=0.02)


def test_jcgm_101_9_3_mass_calibration():
    inputs = {
        "mR": {"value": 100000, "u": 0.05},
        "dmR": {"value": 1.234, "u": 0.02},
        "air": {"value": 1.2, "half_width": 0.1},
        "weight": {"value": 8000, "half_width": 1000},
        "reference": {"value": 8000, "half_width": 50},
    }
    answer = simulate("(mR + dmR)*(1 + (air - 1.2)*(1/weight - 1/reference)) - 100000", inputs)
    assert numbers(answer, "value", "u") == approx([1.234, 0.0754], abs=5e-4)
    assert float(answer["first_order"]["u"]) == approx(0.0539, abs=1e-4)
    assert answer["first_order_valid"] is False


def test_jcgm_101_9_4_shortest_interval_of_a_comparison_loss():
    answer = simulate("a^2 + b^2", {"a": {"u": 0.005}, "b": {"u": 0.005}})
    assert numbers(answer["shortest"], "low", "high") == approx([0, 150e-6], abs=1e-6)


@pytest.mark.parametrize(
    ("statement", "distribution"),
    [
        ({"half_width": 1}, stats.uniform(-1, 2)),
        ({"half_width": 1, "distribution": "triangular"}, stats.triang(0.5, -1, 2)),
        ({"half_width": 1, "distribution": "trapezoidal", "beta": 0.6}, stats.trapezoid(0.2, 0.8, -1, 2)),
        ({"half_width": 1, "distribution": "u_shaped"}, stats.arcsine(-1, 2)),
        ({"u": 0.5, "dof": 8}, stats.t(8, scale=0.5)),
    ],
)
@pytest.mark.parametrize("coverage", [0.4, 0.9])
def test_shapes_agree_with_scipy(statement, distribution, coverage):
    answer = simulate("x", {"x": statement}, coverage=coverage, trials=1_500_000)
    wanted = [distribution.std(), *distribution.interval(coverage)]
    assert numbers(answer, "u", "low", "high") == approx(wanted, abs=0.006)


@pytest.mark.parametrize(("coefficient", "u"), [(1, 0.1), (-1, 0.7), (0.5, math.sqrt(0.13))])
def test_correlated_inputs(coefficient, u):
    answer = simulate("a - b", {"a": {"u": 0.4}, "b": {"u": 0.3}}, correlations=[["a", "b", coefficient]])
    assert float(answer["u"]) == approx(u, rel=0.005)


def test_series_read_together_are_a_multivariate_t():
    """The differences are 1, 2, 3, 4, 5, so their mean is 3 ± t₄·√0.5."""
    inputs = {
        "a": {"readings": [11, 32, 23, 54, 45], "group": "run"},
        "b": {"readings": [10, 30, 20, 50, 40], "group": "run"},
    }
    assert numbers(simulate("a - b", inputs), "low", "high") == approx([1.037, 4.963], abs=0.02)


def test_several_outputs_with_units():
    inputs = {"a": {"value": "1 V", "u": "3 mV"}, "b": {"value": "500 mV", "u": 4}}
    answer = simulate(["total = a + b", "gap = a - b"], inputs, unit={"gap": "mV"})
    assert numbers(answer["outputs"]["gap"], "value", "u") == approx([500, 5], abs=0.03)
    assert answer["correlation"][0][1] == approx(-7 / 25, abs=0.005)


def test_it_works_where_there_is_no_derivative():
    answer = simulate("abs(x)", {"x": {"u": 1}})
    assert float(answer["value"]) == approx(math.sqrt(2 / math.pi), abs=0.004)
    assert (answer["first_order"], answer["first_order_valid"]) == (None, False)


def test_the_seed_decides_the_result():
    first, again, other = (simulate("x", {"x": {"u": 1}}, trials=1000, seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first["u"] != other["u"]


@pytest.mark.parametrize(
    ("equation", "options", "cause"),
    [
        ("sqrt(x)", {}, "undefined or overflows in"),
        ("x", {"trials": 10**9}, "10,000,000"),
        ("x" + "*x" * 400, {"trials": 10**7}, "allows at most"),
        ("x", {"trials": 1000, "coverage": 0.9999}, "too few"),
    ],
    ids=["undefined", "trials", "work", "coverage"],
)
def test_refusals(equation, options, cause):
    with pytest.raises(InputError, match=cause):
        simulate(equation, {"x": {"value": 1, "u": 1}}, **options)
