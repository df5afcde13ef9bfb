"""Every guard-band method as a stored rule on real checks. T is 1 V, and U is 0.4 V unless stated."""

import math

import pytest
from scipy import integrate, optimize, stats

from metrology.rules import METHODS
from tests.support.labs import volts

PRIOR, U = 1 / stats.norm.ppf(0.975), 0.4


def risks(limit):
    """The probabilities of a false accept and of any accept, by plain quadrature."""

    def accepted(x):
        return stats.norm.pdf(x, 0, PRIOR) * (
            stats.norm.cdf(limit, x, U / 2) - stats.norm.cdf(-limit, x, U / 2)
        )

    return 2 * integrate.quad(accepted, 1, 6)[0], 2 * stats.norm.cdf(limit / math.hypot(PRIOR, U / 2)) - 1


def least_cost(ratio):
    shrink = PRIOR**2 / (PRIOR**2 + (U / 2) ** 2)
    return (1 - stats.norm.isf(1 / (1 + ratio)) * math.sqrt(shrink) * U / 2) / shrink


# The acceptance limit in tolerances, at a TUR of 2.5.
CASES = {
    "simple": ({}, lambda: 1),
    "multiple": ({"factor": 0.5}, lambda: 0.8),
    "fraction": ({"fraction": 0.25}, lambda: 0.75),
    "rss": ({}, lambda: math.sqrt(1 - U**2)),
    "rp10": ({}, lambda: 1.25 - 1 / 2.5),
    "dobbert": ({}, lambda: 1 - U * (1.04 - math.exp(0.38 * math.log(2.5) - 0.54))),
    "target_pfa": (
        {"target": 0.005},
        lambda: optimize.brentq(lambda a: risks(a)[0] - 0.005, 0.5, 1, xtol=1e-7),
    ),
    "target_conditional_pfa": (
        {"target": 0.005},
        lambda: optimize.brentq(lambda a: (pair := risks(a))[0] / pair[1] - 0.005, 0.5, 1, xtol=1e-7),
    ),
    "specific_risk": ({"target": 0.05}, lambda: 1 - stats.norm.isf(0.05) * U / 2),
    "min_cost": ({"cost_ratio": 9}, lambda: least_cost(9)),
    "guarded_rejection": ({"probability": 0.95}, lambda: 1 + stats.norm.ppf(0.95) * U / 2),
    "limits": ({"lower": "9.3", "upper": "10.7"}, lambda: 0.7),
}


def check_at(lab, error, *, uncertainty=U, **more):
    point = volts("10", f"{10 + error:.6f}", tolerance="1", uncertainty=str(uncertainty))
    return lab.check(point, rule="ours", **more)


def test_no_method_is_left_out():
    assert METHODS.keys() - {"refuse"} <= CASES.keys()


@pytest.mark.parametrize("method", CASES)
def test_a_method_releases_inside_its_limit_and_orders_an_adjustment_beyond(lab, method):
    parameters, expected = CASES[method]
    limit = expected()
    lab.post("rules/", {"name": "ours", "method": method, "parameters": parameters, "least_tur": 2})
    inside = check_at(lab, limit - 0.001)
    assert float(inside["points"][0]["acceptance_upper"]) == pytest.approx(10 + limit, abs=1e-5)
    assert (inside["verdict"], inside["action"]) == ("pass", "return_to_service")
    assert lab.standing() == ("in_service", "2026-09-01")
    beyond = check_at(lab, -limit - 0.001, on="2025-09-02")
    assert (beyond["verdict"], beyond["action"]) == ("fail", "adjust")
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["adjustment"])


@pytest.mark.parametrize(
    ("uncertainty", "error", "verdict", "action"),
    [
        (0.25, 1, "pass", "return_to_service"),
        (0.25, 1.01, "fail", "adjust"),
        (0.5, 0.8, "pass", "return_to_service"),
        (0.5, 0.81, "fail", "repeat_check"),
        (0.8, 0, "fail", "repeat_check"),
        (0.8, 1.7, "fail", "adjust"),
    ],
)
def test_a_stepped_rule(lab, uncertainty, error, verdict, action):
    steps = [{"from_tur": 4, "method": "simple"}, {"from_tur": 1.5, "method": "fraction", "fraction": 0.2}]
    lab.post("rules/", {"name": "ours", "method": "refuse", "steps": steps})
    check = check_at(lab, error, uncertainty=uncertainty)
    assert (check["verdict"], check["action"]) == (verdict, action)
