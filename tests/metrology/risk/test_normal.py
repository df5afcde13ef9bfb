"""The normal kernel against its definition in high precision, and against a simulation."""

import math

import numpy as np
import pytest

from metrology.risk.error_shapes import NORMAL
from metrology.risk.normal import normal_risks
from metrology.risk.priors import NormalPrior
from metrology.risk.quadrature import Population
from tests.support.risk_oracle import exact_normal_risks


def situation(tur, sd, band=0.0, mean=0.0, lower=-1.0):
    """Limits at ±1, counted from the population's mean. The band is in units of U."""
    return {
        "lower": lower - mean,
        "upper": 1 - mean,
        "accept_lower": lower + band / tur - mean,
        "accept_upper": 1 - band / tur - mean,
        "sd": sd,
        "u": 0.5 / tur,
    }


@pytest.mark.parametrize(
    "case",
    [
        *(situation(tur, 0.51) for tur in (0.2, 1, 4, 1000)),
        situation(4, 0.143),
        situation(4, 0.51, band=3),
        situation(1000, 0.51, band=2.6),
        situation(2, 0.51, band=-3),
        situation(0.2, 0.15, band=0.199),
        situation(1, 8, band=0.5, mean=0.7),
        situation(3, 0.1, band=1, mean=1.4),
        situation(3, 0.4, band=1, lower=-math.inf),
    ],
)
def test_relative_error_is_under_1e_8_down_to_1e_12(case):
    risks = normal_risks(**{name: np.array([value]) for name, value in case.items()})
    expected = exact_normal_risks(**case)
    assert min(expected) > 1e-14
    assert (risks.pfa[0], risks.pfr[0]) == pytest.approx(expected, rel=1e-8, abs=0)


def test_agrees_with_integrating_over_the_true_value_across_the_whole_range():
    random = np.random.default_rng(106)
    count = 1500  # More than one block.
    u = 0.5 / np.exp(random.uniform(math.log(0.2), math.log(1000), count))
    sd = np.exp(random.uniform(math.log(0.02), math.log(10), count))
    mean = random.uniform(-1.5, 1.5, count)
    band = np.minimum(random.uniform(-7, 7, count) * u, 0.999)
    limits = np.array([-1 - mean, 1 - mean, band - 1 - mean, 1 - band - mean])
    risks = normal_risks(
        lower=limits[0], upper=limits[1], accept_lower=limits[2], accept_upper=limits[3], sd=sd, u=u
    )
    expected = [
        Population(NormalPrior(0.0, sd[i]), *limits[:2, i], NORMAL, u[i]).global_risks(*limits[2:, i])
        for i in range(count)
    ]
    np.testing.assert_allclose(np.transpose(risks), expected, rtol=1e-8, atol=1e-21)
