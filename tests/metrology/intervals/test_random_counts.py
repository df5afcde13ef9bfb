"""Random counts for method S2. A refusal must be the one that the input calls for."""

import json
import math

import numpy as np
import pytest
from hypothesis import event, example, given, settings
from hypothesis import strategies as st
from scipy import optimize, special

from metrology.calculators.interval import calculate
from metrology.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

LOG_RELIABILITY = {
    "exponential": lambda t, a: -a * t,
    "weibull": lambda t, a, b: -((a * t) ** b),
    "mixed_exponential": lambda t, a, b: -b * np.log1p(a * t),
    "random_walk": lambda t, a, b: np.log1p(-special.erfc(1 / np.sqrt(2 * (a + b * t)))),
    "lognormal": lambda t, a, b: special.log_ndtr(-np.log(a * t) / b),
}
"""The formulas as RP-1 prints them."""


def assert_tame(days, passes, failures, target):
    request = {"method": "s2", "days": days, "passes": passes, "target": target}
    request["calibrations"] = [sum(pair) for pair in zip(passes, failures, strict=True)]
    if sum(request["calibrations"]) < 2 or not any(passes):
        event("refused")
        with pytest.raises(InputError) as refusal:
            calculate(request)
        field = "calibrations" if sum(request["calibrations"]) < 2 else "passes"
        assert (refusal.value.code, refusal.value.field) == ("too_little_evidence", field)
        return
    answer = calculate(request)
    json.dumps(answer, allow_nan=False)
    assert (answer["passes"], answer["calibrations"]) == (sum(passes), sum(request["calibrations"]))
    assert answer["bound"] == (not any(failures))
    event("answered: a bound" if answer["bound"] else "answered: curves")
    rows = [row for row in zip(days, passes, failures, strict=True) if row[1] + row[2]]
    (assert_bound if answer["bound"] else assert_curves)(answer, *np.array(rows, dtype=float).T, target)


def assert_bound(answer, days, passes, _, target):
    """At the rate that gives the interval, no failure is seen one time in ten."""
    uncut = (days @ passes) * math.log(target) / math.log(0.1)
    assert answer["interval_days"] == pytest.approx(min(uncut, 2 * max(days)), rel=1e-9, abs=0)


def assert_curves(answer, days, passes, failures, target):
    fits = {fit["model"]: fit for fit in answer["fits"]}
    assert list(fits) == (list(LOG_RELIABILITY) if len(set(days)) > 1 else ["exponential"])
    chosen = fits[answer["model"]]
    assert chosen["aic"] <= min(fit["aic"] for fit in fits.values()) + 1e-6
    assert answer["interval_days"] == chosen["interval_days"]

    rate = likeliest_rate(days, passes, failures)
    assert fits["exponential"]["parameters"]["a"] == pytest.approx(rate, rel=1e-5, abs=0)
    exponential = failures @ np.log(-np.expm1(-rate * days)) - rate * (passes @ days)
    assert fits["exponential"]["log_likelihood"] == pytest.approx(exponential)
    if "weibull" in fits:
        assert fits["weibull"]["log_likelihood"] >= exponential * (1 + 1e-6), "it includes the exponential"
    solved = -math.log(target) / rate
    if min(days) / 999 < solved < 9.99 * max(days):
        assert fits["exponential"]["interval_days"] == pytest.approx(solved, rel=1e-5, abs=0)

    totals = passes + failures
    perfect = np.sum(special.xlogy(passes, passes / totals) + special.xlogy(failures, failures / totals))
    for name, fit in fits.items():
        assert fit["log_likelihood"] <= perfect + 1e-6 * (1 - perfect), name
        if fit["interval_days"] is not None:
            assert 0 < fit["interval_days"] <= 10 * max(days), name
            reached = LOG_RELIABILITY[name](fit["interval_days"], *fit["parameters"].values())
            assert reached == pytest.approx(math.log(target), rel=1e-5, abs=0), name


def likeliest_rate(days, passes, failures):
    """Where the derivative of the exponential model's likelihood is zero."""

    def slope(log_rate):
        hazard = math.exp(log_rate) * days
        return failures @ (days * np.exp(-hazard) / -np.expm1(-hazard)) - passes @ days

    return math.exp(optimize.brentq(slope, -60, 20))


CHANCES = st.floats(1e-9, 1 - 1e-9)
FEW, MANY = st.integers(0, 30), st.integers(0, 10**8)


def counts(passes, failures):
    return st.lists(st.tuples(st.floats(0.001, 36500), passes, failures), min_size=1, max_size=5)


@settings(derandomize=True, deadline=None, max_examples=25)
@given(counts(passes=MANY, failures=FEW), CHANCES)
def test_no_counts_give_a_wild_interval(rows, target):
    assert_tame(*zip(*rows, strict=True), target)


@settings(derandomize=True, deadline=None, max_examples=10)
@given(counts(passes=FEW, failures=MANY), CHANCES)
@example([(7, 1, 1), (730, 0, 3000)], 0.9)
@example([(1, 2, 12), (120, 10, 10**7), (2400, 12, 869), (30_000, 19, 10**7)], 0.8)
def test_many_failures_give_no_wild_interval(rows, target):
    assert_tame(*zip(*rows, strict=True), target)


def test_many_early_passes_do_not_flatten_a_steep_curve():
    """Two parameters can meet both of the later pass rates, so 90 % is reached on day 300."""
    rows = {"days": [1, 300, 365], "calibrations": [10_000, 10, 10], "passes": [10_000, 9, 1]}
    answer = calculate({"method": "s2", "model": "weibull", "target": 0.9, **rows})
    assert answer["interval_days"] == pytest.approx(300, rel=1e-5)
