"""Every error and prior against SciPy's own distributions, and against a million simulated devices."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from metrology.calculators.risk import calculate

U, BIAS, LOWER, UPPER = 0.12, 0.03, 1.0, 3.0
ERRORS = {
    "normal": ({}, stats.norm(BIAS, U)),
    "student": ({"dof": 4}, stats.t(4, BIAS, U)),
    "rectangular": ({"distribution": "rectangular"}, stats.uniform(BIAS - U * 3**0.5, 2 * U * 3**0.5)),
    "triangular": ({"distribution": "triangular"}, stats.triang(0.5, BIAS - U * 6**0.5, 2 * U * 6**0.5)),
}
PRIORS = {
    "normal": ({"mean": 2.2, "sd": 0.6}, stats.norm(2.2, 0.6)),
    "rectangular": ({"distribution": "rectangular", "lower": 0.9, "upper": 3.4}, stats.uniform(0.9, 2.5)),
    "gamma": ({"distribution": "gamma", "shape": 9, "scale": 0.25}, stats.gamma(9, scale=0.25)),
    "lognormal": ({"distribution": "lognormal", "sigma": 0.4, "median": 2}, stats.lognorm(0.4, scale=2)),
}
every_pair = pytest.mark.parametrize(
    ("error", "prior"), [(error, prior) for error in ERRORS for prior in PRIORS]
)


def answer(error, prior, **more):
    request = {"lower": LOWER, "upper": UPPER, "u": U, "bias": BIAS, "prior": PRIORS[prior][0]}
    return calculate({**request, **ERRORS[error][0], **more})


def inside_and_outside(function, readings):
    """Integrals over true values in and out of tolerance, split wherever a density has a corner."""
    corners = [
        reading - BIAS + U * step
        for reading in readings
        for step in (-(6**0.5), -(3**0.5), 0, 3**0.5, 6**0.5)
    ]
    edges = np.unique([-4, 0, 0.9, LOWER, UPPER, 3.4, 6, 12, 40, *corners])
    parts = [integrate.fixed_quad(function, start, end, n=60)[0] for start, end in pairwise(edges)]
    inside = sum(part for part, start in zip(parts, edges, strict=False) if LOWER <= start < UPPER)
    return inside, sum(parts) - inside


def posterior_risk(error, prior, reading):
    noise, population = ERRORS[error][1], PRIORS[prior][1]
    inside, outside = inside_and_outside(lambda x: population.pdf(x) * noise.pdf(reading - x), [reading])
    return outside / (inside + outside)


@every_pair
def test_risks_match_direct_integration(error, prior):
    got = answer(error, prior, reading=2.95, rule={"method": "limits", "lower": 1.1, "upper": 2.85})
    noise, population = ERRORS[error][1], PRIORS[prior][1]
    right, wrong = inside_and_outside(
        lambda x: population.pdf(x) * (noise.cdf(2.85 - x) - noise.cdf(1.1 - x)), [1.1, 2.85]
    )
    itp = population.cdf(UPPER) - population.cdf(LOWER)
    assert got["itp"] == pytest.approx(itp, rel=1e-12)
    assert got["pfa"] == pytest.approx(wrong, rel=1e-8)
    assert got["pfr"] == pytest.approx(itp - right, rel=1e-8)
    assert got["conditional_pfa"] == pytest.approx(wrong / (right + wrong), rel=1e-8)
    assert got["conformance_probability"] == pytest.approx(noise.cdf(2.95 - LOWER) - noise.cdf(2.95 - UPPER))
    assert 1 - got["posterior_conformance_probability"] == pytest.approx(posterior_risk(error, prior, 2.95))


@every_pair
def test_least_cost_limits_have_the_break_even_posterior_risk(error, prior):
    got = answer(error, prior, rule={"method": "min_cost", "cost_ratio": 9})
    for limit in (got["acceptance_lower"], got["acceptance_upper"]):
        assert posterior_risk(error, prior, float(limit)) == pytest.approx(0.1, rel=1e-7)


@pytest.mark.parametrize("error", ERRORS)
def test_specific_risk_and_guarded_rejection_limits_are_quantiles_of_the_error(error):
    noise = ERRORS[error][1]
    got = answer(error, "normal", rule={"method": "specific_risk", "target": 0.02})
    for limit in (float(got["acceptance_lower"]), float(got["acceptance_upper"])):
        assert noise.sf(limit - LOWER) + noise.cdf(limit - UPPER) == pytest.approx(0.02, rel=1e-9)
    got = answer(error, "normal", rule={"method": "guarded_rejection", "probability": 0.9})
    assert float(got["acceptance_upper"]) == pytest.approx(UPPER + noise.ppf(0.9))
    assert float(got["acceptance_lower"]) == pytest.approx(LOWER + noise.ppf(0.1))


@pytest.mark.parametrize(("error", "prior"), list(zip(ERRORS, PRIORS, strict=True)))
def test_a_million_simulated_devices_meet_the_predicted_risks(error, prior):
    got = answer(error, prior, rule={"method": "target_pfa", "target": 0.003})
    random, count = np.random.default_rng(17025), 1_000_000
    true = PRIORS[prior][1].rvs(count, random_state=random)
    reading = true + ERRORS[error][1].rvs(count, random_state=random)
    good = (true >= LOWER) & (true <= UPPER)
    accepted = (reading >= float(got["acceptance_lower"])) & (reading <= float(got["acceptance_upper"]))
    assert got["pfa"] == pytest.approx(0.003, rel=1e-9)
    for predicted, seen in ((got["pfa"], accepted & ~good), (got["pfr"], good & ~accepted)):
        assert seen.mean() == pytest.approx(predicted, abs=4 * math.sqrt(predicted / count))


@pytest.mark.parametrize(
    ("limits", "prior"),
    [
        ({"lower": 1, "upper": 3}, {"mean": 2.9, "itp": 0.6}),
        ({"lower": 1, "upper": 3}, {"mean": 3, "itp": 0.3}),
        ({"upper": 3}, {"mean": 3.5, "itp": 0.2}),
        ({"lower": 1, "upper": 3}, {"distribution": "uniform", "itp": 0.8}),
        ({"lower": 1, "upper": 3}, {"distribution": "rectangular", "mean": 2.6, "itp": 0.9}),
        ({"lower": 1, "upper": 3}, {"distribution": "rectangular", "mean": 2.6, "itp": 0.55}),
        ({"lower": 1}, {"distribution": "rectangular", "mean": 2, "itp": 0.7}),
    ],
)
def test_a_population_fixed_by_its_itp_has_that_itp(limits, prior):
    assert calculate({**limits, "u": 0.1, "prior": prior})["itp"] == pytest.approx(prior["itp"], rel=1e-12)


@pytest.mark.parametrize(
    ("name", "population"),
    [("gamma", stats.gamma(0.3, scale=2)), ("lognormal", stats.lognorm(0.7, scale=0.4))],
)
def test_a_skewed_population_can_be_given_by_its_moments(name, population):
    prior = {"distribution": name, "mean": population.mean(), "sd": population.std()}
    assert calculate({"upper": 1, "u": 0.1, "prior": prior})["itp"] == pytest.approx(population.cdf(1))


def test_a_reading_that_no_item_can_give_has_no_posterior():
    assert answer("rectangular", "rectangular", reading=9)["posterior_conformance_probability"] is None
