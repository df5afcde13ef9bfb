import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, stats

from metrology.calculators.interval import calculate
from metrology.errors import InputError
from tests.support.worked_examples import request_of

A3 = {"method": "a3", "passes": 15, "calibrations": 20, "interval_days": 365, "target": 0.95}
S2 = request_of("interval", "Exponential reliability", without=["model"])
DRIFT = request_of("interval", "Drift to an uncertainty target", without=["u_target"])
PUBLISHED_MODELS = {
    "exponential": (lambda t, a: np.exp(-a * t), [0.003]),
    "weibull": (lambda t, a, b: np.exp(-((a * t) ** b)), [0.003, 2.5]),
    "mixed_exponential": (lambda t, a, b: (1 + a * t) ** -b, [0.02, 0.4]),
    "random_walk": (lambda t, a, b: 2 * stats.norm.cdf(1 / np.sqrt(a + b * t)) - 1, [0.2, 0.005]),
    "lognormal": (lambda t, a, b: stats.norm.sf(np.log(a * t) / b), [0.004, 0.8]),
}


def interval(request, **changes):
    return calculate({**request, **changes})["interval_days"]


@pytest.mark.parametrize(
    ("passes", "calibrations", "target", "days"),
    [
        (15, 20, 0.95, 230.85),
        (99, 100, 0.85, 730),
        (3, 3, 0.9, 365),
        (0, 10, 0.9, 182.5),
        (17, 20, 0.85, 365),
        (10**6, 10**6, 0.85, 730),
    ],
)
def test_a3(passes, calibrations, target, days):
    assert interval(A3, passes=passes, calibrations=calibrations, target=target) == pytest.approx(
        days, abs=0.01
    )


def test_a3_lengthens_by_the_formula_below_the_cap():
    tail = sum(math.comb(100, g) * 0.85**g * 0.15 ** (100 - g) for g in range(89, 101))
    expected = 365 * 10 ** (0.04 / (2 * tail))
    assert 365 < expected < 730
    assert interval(A3, passes=89, calibrations=100, target=0.85) == pytest.approx(expected)
    assert interval(A3, passes=89, calibrations=100, target=0.85, confidence=0.9) == 365


def test_s2_exponential_of_rp1():
    assert interval(S2, model="exponential") == pytest.approx(71.62406, rel=1e-6)


def fit_published_form(name):
    """A second opinion: the formula as printed, fitted in a and b by a simplex search."""
    formula, guess = PUBLISHED_MODELS[name]
    days, totals, passes = (np.array(S2[key]) for key in ("days", "calibrations", "passes"))

    def deviance(logs):
        reliability = np.clip(formula(days, *np.exp(logs)), 1e-15, 1 - 1e-15)
        return -2 * np.sum(passes * np.log(reliability) + (totals - passes) * np.log1p(-reliability))

    options = {"xatol": 1e-8, "fatol": 1e-12, "maxiter": 2000}
    found = optimize.minimize(deviance, np.log(guess), method="Nelder-Mead", options=options)
    solved = optimize.brentq(lambda t: formula(t, *np.exp(found.x)) - S2["target"], 1, 1000)
    return solved, found.fun + 2 * len(guess)


def test_s2_agrees_with_a_direct_fit_of_every_model_and_chooses_by_aic():
    expected = {name: fit_published_form(name) for name in PUBLISHED_MODELS}
    answer = calculate(S2)
    for fit in answer["fits"]:
        assert (fit["interval_days"], fit["aic"]) == pytest.approx(expected[fit["model"]], rel=1e-5)
    assert len(answer["fits"]) == 5
    assert answer["model"] == min(expected, key=lambda name: expected[name][1])


@pytest.mark.parametrize("name", PUBLISHED_MODELS)
def test_s2_recovers_the_model_that_made_the_data(name):
    formula, parameters = PUBLISHED_MODELS[name]
    days = [20, 60, 120, 250, 400, 700]
    passes = [round(1e8 * formula(t, *parameters)) for t in days]
    answer = calculate({**S2, "days": days, "calibrations": [10**8] * 6, "passes": passes})
    fit = next(fit for fit in answer["fits"] if fit["model"] == name)
    assert answer["model"] == name
    assert list(fit["parameters"].values()) == pytest.approx(parameters, rel=1e-4)
    assert formula(answer["interval_days"], *parameters) == pytest.approx(0.75, abs=1e-5)


def test_s2_with_no_failures_gives_a_bound():
    answer = calculate({**S2, "days": [365], "calibrations": [10], "passes": [10], "target": 0.85})
    assert answer["bound"]
    assert answer["interval_days"] == pytest.approx(3650 * math.log(0.85) / math.log(0.1))
    assert interval(S2, days=[365], calibrations=[9000], passes=[9000]) == 730


def test_s2_at_one_time_fits_only_the_exponential():
    answer = calculate({**S2, "days": [365, 365], "calibrations": [10, 10], "passes": [8, 10]})
    assert [fit["model"] for fit in answer["fits"]] == ["exponential"]
    assert answer["interval_days"] == pytest.approx(365 * math.log(0.75) / math.log(0.9))


@pytest.mark.parametrize("model", [None, "Weibull", "random walk", "mixed-exponential", "lognormal"])
def test_s2_gives_no_interval_when_reliability_rises_with_time(model):
    request = {**S2, "days": [100, 300, 900], "calibrations": [100] * 3, "passes": [60, 75, 90]}
    assert interval(request, model=model) is None


def test_drift_examples_of_the_nasa_handbook():
    assert interval(DRIFT, lower=9, upper=11, confidence=0.9) == pytest.approx(140.1, abs=0.05)
    assert interval(DRIFT, u_target=0.5) == pytest.approx(327.15, abs=0.05)
    both = calculate({**DRIFT, "lower": 9, "upper": 11, "confidence": 0.9, "u_target": 0.5})
    assert both["limited_by"] == "tolerance"


@pytest.mark.parametrize("sign", [1, -1])
def test_drift_toward_one_limit_uses_the_one_sided_quantile(sign):
    days, drift = np.array(DRIFT["days"]), np.array(DRIFT["drift"])
    slope = days @ drift / (days @ days)
    variance = np.sum((drift - slope * days) ** 2) / 5
    limit = {"upper": 1} if sign > 0 else {"lower": -1}
    end = interval(DRIFT, drift=list(sign * drift), degree=1, start=0, confidence=0.9, **limit)
    u = math.sqrt(0.28**2 + variance * (1 + end**2 / (days @ days)))
    assert slope * end + 1.475884 * u == pytest.approx(1, abs=1e-6)


def test_drift_away_from_the_only_limit_gives_a_statement():
    answer = calculate({**DRIFT, "degree": 1, "lower": 9})
    assert answer["interval_days"] is None
    assert "nothing ends the interval" in answer["statement"]


def test_drift_keeps_its_digits_on_a_large_value():
    tiny = [f"{Fraction(str(value)) * 1000}e-12" for value in DRIFT["drift"]]
    limits = {"start": "10000000.00000000003", "lower": "9999999.999999999", "upper": "10000000.000000001"}
    assert interval(DRIFT, drift=tiny, u_start=0.28e-9, confidence=0.9, **limits) == pytest.approx(
        140.1, abs=0.05
    )


@pytest.mark.parametrize(
    ("base", "changes", "field"),
    [
        (A3, {"passes": 21}, "passes"),
        (A3, {"passes": 1.5}, "passes"),
        (A3, {"passes": 0, "calibrations": 0}, "calibrations"),
        (A3, {"target": 95}, "target"),
        (A3, {"interval_days": -1}, "interval_days"),
        (A3, {"method": "a4"}, "method"),
        (A3, {"confidance": 0.9}, "confidance"),
        (S2, {"passes": [0] * 8}, "passes"),
        (S2, {"passes": [5] * 8}, "passes.0"),
        (S2, {"days": [28]}, "days"),
        (S2, {"days": [28] * 8, "model": "weibull"}, "days"),
        (S2, {"days": [28], "calibrations": [1], "passes": [1]}, "calibrations"),
        (S2, {"model": "gamma"}, "model"),
        (DRIFT, {}, "u_target"),
        (DRIFT, {"u_target": 0.2}, "u_target"),
        (DRIFT, {"lower": 11, "upper": 12}, "start"),
        (DRIFT, {"lower": 9.9, "upper": 10.1}, "start"),
        (DRIFT, {"upper": 11, "days": [90] * 6}, "days"),
        (DRIFT, {"upper": 11, "days": [70, 86], "drift": [0.1, 0.2]}, "days"),
        (DRIFT, {"upper": 11, "drift": ["nan"] * 6}, "drift.0"),
    ],
)
def test_refusals_name_the_field(base, changes, field):
    with pytest.raises(InputError) as refusal:
        calculate({**base, **changes})
    assert refusal.value.field == field
