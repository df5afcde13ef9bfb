import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from GTC import type_a
from pytest import approx
from scipy import optimize

from metrology.calculators.curve import calculate
from metrology.curves import fit_polynomial, parse_curve
from metrology.errors import InputError
from tests.support.worked_examples import request_of

NIST = Path(__file__).parents[3] / "shared/nist"
needs_nist = pytest.mark.skipif(not NIST.exists(), reason="NIST's data are not here")


def floats(texts):
    return [float(text) for text in texts]


def value_and_u(point):
    return float(point["value"]), float(point["u"])


def test_jcgm_100_h3_thermometer():
    answer = calculate(request_of("curve", "Thermometer corrections against t - 20"))
    assert floats(answer["coefficients"]) == approx([-0.1712, 0.00218], abs=5e-6)
    assert floats(answer["u_coefficients"]) == approx([0.0029, 0.00067], rel=0.01)
    assert value_and_u(answer["at"]) == approx((-0.1494, 0.0041), abs=5e-5)
    assert (answer["at"]["dof"], answer["at"]["extrapolated"]) == (approx(9), True)


def test_iso_28037_6_weighted_line_in_reverse():
    answer = calculate(request_of("curve", "Weighted line, used in reverse"))
    assert floats(answer["coefficients"]) == approx([1.867, 1.757], abs=5e-4)
    assert (answer["chi_squared"], answer["consistent"]) == (approx(1.665, abs=5e-4), True)
    assert value_and_u(answer["inverse"]) == approx((4.913, 0.322), abs=5e-4)


def test_iso_28037_7_uncertainty_in_x_and_y():
    answer = calculate(request_of("curve", "Uncertainty in x and y"))
    assert floats(answer["coefficients"]) == approx([0.5788, 2.1597], abs=5e-5)
    assert float(answer["u_coefficients"][0]) == approx(0.4764, abs=5e-5)
    assert answer["chi_squared"] == approx(2.743, abs=5e-4)


@pytest.mark.parametrize("seed", range(5))
def test_generalised_distance_agrees_with_minimising_over_every_unknown(seed):
    generator = np.random.default_rng(seed)
    true = np.linspace(0, 5, 12)
    x, y = true + generator.normal(0, 0.1, 12), 1 + true + 0.4 * true**2 + generator.normal(0, 0.05, 12)

    def distances(unknowns):
        return np.r_[(x - unknowns[3:]) / 0.1, (y - np.polyval(unknowns[2::-1], unknowns[3:])) / 0.05]

    best = optimize.least_squares(distances, np.r_[1, 1, 0.4, x], jac="3-point", xtol=1e-14, ftol=1e-14)
    fit = fit_polynomial(x, y, degree=2, u_x=[0.1] * 12, u_y=[0.05] * 12)
    assert fit.polynomial.coefficients == approx(best.x[:3], rel=1e-6)
    assert np.array(fit.polynomial.covariance) == approx(
        np.linalg.inv(best.jac.T @ best.jac)[:3, :3], rel=1e-5
    )


@needs_nist
def test_nist_pontius_certified_values():
    y, x = np.loadtxt(NIST / "PONTIUS.DAT", skiprows=25).T
    fit = fit_polynomial(x, y, degree=2)
    certified = [0.673565789473684e-03, 0.732059160401003e-06, -0.316081871345029e-14]
    assert fit.polynomial.coefficients == approx(certified, rel=1e-11, abs=0)
    assert fit.residual_sd == approx(0.205177424076185e-03, rel=1e-11, abs=0)


@needs_nist
def test_nist_line_widths_agree_with_gtc():
    x, y = np.loadtxt(NIST / "CALIBRATIONLINE.DAT", skiprows=25)[:, :2].T
    fit = fit_polynomial(x, y)
    ours, theirs = fit.polynomial.inverse(7.5, fit.residual_sd), type_a.line_fit(x, y).x_from_y([7.5])
    assert (float(ours.value), ours.u) == approx((theirs.x, theirs.u), rel=1e-10)


def test_a_range_far_from_zero_costs_no_digits():
    x, y = np.arange(8.0), [0.1, 0.9, 4.2, 8.8, 16.3, 24.9, 36.4, 48.7]
    near, far = (fit_polynomial(x + shift, y, degree=4).polynomial.at(2.5 + shift) for shift in (0, 1e9))
    assert (float(far.value), far.u) == approx((float(near.value), near.u), rel=1e-12)


def test_through_the_origin():
    """The slope is Σxy/Σx² = 29/14."""
    fit = fit_polynomial([1, 2, 3], [2, 3, 7], u_y=[1, 1, 1], through_origin=True)
    assert fit.polynomial.coefficients == approx([0, 29 / 14])
    assert fit.polynomial.at(1).u == approx(14**-0.5)


def test_two_points_give_a_line_of_unknown_uncertainty():
    answer = calculate({"x": [0, 2], "y": [1, 5], "at": 1})
    assert (float(answer["at"]["value"]), answer["at"]["u"], answer["residual_sd"]) == (approx(3), None, None)
    assert "unknown" in answer["warnings"][0]


def test_a_needless_power_does_not_spoil_the_inverse():
    polynomial = fit_polynomial([0, 1, 2, 3, 4], [1, 3, 5, 7, 9], degree=3).polynomial
    assert float(polynomial.inverse(4).value) == approx(1.5, rel=1e-14)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"degree": 5}, "at least 6 different"),
        ({"x": [1] * 5}, "at least 3 different"),
        ({"y": [1, 2]}, "but 2 of y"),
        ({"u_y": [1, 1]}, "but 2 of u_y"),
        ({"u_y": 0}, "above zero"),
        ({"u_x": 1}, "needs u_y"),
        ({"inverse": 1}, "more than one"),
        ({"inverse": -1}, "does not pass"),
        ({"y": [3] * 5, "inverse": 3}, "does not pass"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        calculate({"x": [-2, -1, 0, 1, 2], "y": [4, 1, 0, 1, 4], "degree": 2} | changes)


TABLE = {
    "kind": "table",
    "points": [{"reading": 0, "value": 50, "u": 0.2}, {"reading": 10, "value": 30, "u": 0.4}],
}
QUADRATIC = {"kind": "polynomial", "coefficients": [1, 2, 0.1], "from": 0, "to": 10}
FITTED = calculate({"x": [0, 10, 20], "y": [0, 5, 10], "u_y": 0.3})["curve"]


@pytest.mark.parametrize(
    ("stored", "value", "own", "slope"),
    [
        ({"kind": "identity"}, 5, 0, 1),
        ({"kind": "constant", "constant": "2.5", "u": "0.01"}, 12.5, 0.05, 2.5),
        (TABLE, 40, 0.3, -2),
        (QUADRATIC, 13.5, 0, 3),
        (QUADRATIC | {"covariance": [[0, 0, 0], [0, 0.01, 0], [0, 0, 0]]}, 13.5, 0.5, 3),
        (FITTED, 10, 0.6 / math.sqrt(3), 2),
    ],
)
def test_a_stored_curve_works_both_ways(stored, value, own, slope):
    curve = parse_curve(json.loads(json.dumps(parse_curve(stored).to_mapping())))
    forward, back = curve.value_of(Fraction(5), 0.1), curve.reading_of(Fraction(value))
    assert (float(forward.value), forward.sensitivity) == approx((value, slope))
    assert forward.u == approx(math.hypot(own, 0.1 * slope))
    assert (float(back.value), back.u) == approx((5, own / abs(slope)))


@pytest.mark.parametrize("stored", [TABLE, QUADRATIC, FITTED])
def test_a_stored_curve_is_not_used_beyond_its_range(stored):
    with pytest.raises(InputError, match="outside the range"):
        parse_curve(stored).value_of(Fraction(11))


@pytest.mark.parametrize(
    "stored",
    [
        {"kind": "spline"},
        {"kind": "constant", "constant": 0},
        {"kind": "table", "points": [*TABLE["points"], {"reading": 20, "value": 40}]},
        QUADRATIC | {"covariance": [[1, 2, 0], [2, 1, 0], [0, 0, 1]]},
        QUADRATIC | {"covariance": [[-1, 0, 0], [0, 1, 0], [0, 0, 1]]},
        QUADRATIC | {"from": 20},
    ],
)
def test_an_impossible_curve_is_refused(stored):
    with pytest.raises(InputError):
        parse_curve(stored)
