"""Mixtures of normal populations, against direct integration of SciPy's densities."""

import json
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from metrology.calculators.risk import calculate
from metrology.deciding import decide_points
from metrology.errors import InputError
from metrology.points import Point, StatedUncertainty
from metrology.rules import Rule

U, BIAS = 0.12, 0.03
PARTS = ((0.55, 1.4, 0.2), (0.35, 2.8, 0.08), (0.1, 2.1, 1.1))
ERRORS = {
    "normal": ({}, stats.norm(BIAS, U)),
    "student": ({"dof": 4}, stats.t(4, BIAS, U)),
    "rectangular": ({"distribution": "rectangular"}, stats.uniform(BIAS - U * 3**0.5, 2 * U * 3**0.5)),
}
every_error = pytest.mark.parametrize("error", ERRORS)
every_tolerance = pytest.mark.parametrize("limits", [(1, 3), (None, 3), (1, None)])


def mixture(parts=PARTS):
    components = [dict(zip(("weight", "mean", "sd"), part, strict=True)) for part in parts]
    return {"distribution": "mixture", "components": components}


def answer(error, limits, **more):
    request = {"lower": limits[0], "upper": limits[1], "u": U, "bias": BIAS, "prior": mixture()}
    return calculate(request | ERRORS[error][0] | more)


def inside_and_outside(function, limits, readings):
    """Integrals of the population's density times a function, over true values in and out of tolerance."""

    def integrand(x):
        return function(x) * sum(weight * stats.norm.pdf(x, mean, sd) for weight, mean, sd in PARTS)

    corners = [reading - BIAS + U * step for reading in readings for step in (-(3**0.5), 3**0.5)]
    edges = np.unique([-9, -3, 0, 1, 2, 2.5, 3, 4, 7, 13, *filter(np.isfinite, corners)])
    pieces = np.array(
        [integrate.fixed_quad(integrand, start, end, n=60)[0] for start, end in pairwise(edges)]
    )
    inside = (edges[:-1] >= (limits[0] or -np.inf)) & (edges[1:] <= (limits[1] or np.inf))
    return pieces[inside].sum(), pieces[~inside].sum()


def accepted(error, limits, got):
    noise = ERRORS[error][1]
    low, high = float(got["acceptance_lower"] or "-inf"), float(got["acceptance_upper"] or "inf")
    return inside_and_outside(lambda x: noise.cdf(high - x) - noise.cdf(low - x), limits, [low, high])


def posterior_risk(error, limits, reading):
    inside, outside = inside_and_outside(lambda x: ERRORS[error][1].pdf(reading - x), limits, [reading])
    return outside / (inside + outside)


@every_error
@every_tolerance
def test_risks_match_direct_integration(error, limits):
    reading = 2.95 if limits[1] else 1.05
    got = answer(error, limits, reading=reading, rule={"method": "multiple", "factor": 0.3})
    right, wrong = accepted(error, limits, got)
    itp, _ = inside_and_outside(np.ones_like, limits, [])
    expected = {"itp": itp, "pfa": wrong, "pfr": itp - right, "conditional_pfa": wrong / (right + wrong)}
    assert {name: got[name] for name in expected} == pytest.approx(expected, rel=1e-8)
    assert 1 - got["posterior_conformance_probability"] == pytest.approx(
        posterior_risk(error, limits, reading)
    )


@every_error
@every_tolerance
def test_bands_meet_their_targets(error, limits):
    got = answer(error, limits, rule={"method": "target_pfa", "target": 0.0005})
    assert accepted(error, limits, got)[1] == pytest.approx(0.0005, rel=1e-7)
    got = answer(error, limits, rule={"method": "target_conditional_pfa", "target": 0.0005})
    right, wrong = accepted(error, limits, got)
    assert wrong / (right + wrong) == pytest.approx(0.0005, rel=1e-7)


@every_error
@every_tolerance
def test_least_cost_limits_have_the_break_even_posterior_risk(error, limits):
    got = answer(error, limits, rule={"method": "min_cost", "cost_ratio": 9})
    for limit, found in zip(limits, (got["acceptance_lower"], got["acceptance_upper"]), strict=True):
        assert (limit is None) == (found is None)
        assert found is None or posterior_risk(error, limits, float(found)) == pytest.approx(0.1, rel=1e-7)


@pytest.mark.parametrize(("mean", "sd", "u"), [(2.2, 0.6, 0.1), (2.5, 0.02, 0.5), (3.4, 0.3, 0.3), (2, 5, 4)])
def test_equal_components_are_one_normal(mean, sd, u):
    request = {
        "lower": 1,
        "upper": 3,
        "u": u,
        "reading": 2.9,
        "rule": {"method": "min_cost", "cost_ratio": 9},
    }
    normal = calculate(request | {"prior": {"mean": mean, "sd": sd}})
    mixed = calculate(request | {"prior": mixture([(0.333, mean, sd)] * 3)})
    assert (mixed["verdict"], mixed["acceptance_empty"]) == (normal["verdict"], normal["acceptance_empty"])
    for name in ("acceptance_lower", "acceptance_upper", "pfa", "pfr", "posterior_conformance_probability"):
        assert float(mixed[name] or 0) == pytest.approx(float(normal[name] or 0), rel=1e-8)


def test_a_reading_far_from_every_component_does_not_conform():
    assert answer("normal", (1, 3), reading=1e9)["posterior_conformance_probability"] == 0


@pytest.mark.parametrize(
    "method",
    [
        {"method": "dobbert"},
        {"method": "target_pfa", "target": 0.001},
        {"method": "min_cost", "cost_ratio": 9},
    ],
)
def test_a_stored_point_gives_the_same_digits_alone_as_among_others(method):
    priors = [mixture(), None, mixture([(0.5, 1.5, 0.3), (0.5, 2.5, 0.4)]), {"mean": 2, "sd": 0.7}]
    priors += [mixture([(0.1, 1 + index / 5, 0.3) for index in range(10)])]
    priors += [{"distribution": "gamma", "mean": 2, "sd": 0.5}]
    stated, rule = StatedUncertainty(Fraction("0.24")), Rule.from_mapping(method)
    points = [
        Point(Fraction(2), (Fraction("2.9"),), Fraction(1), Fraction(3), stated, prior=prior)
        for prior in priors
    ]
    stored = [Point.from_mapping(json.loads(json.dumps(point.to_mapping()))) for point in points]
    assert [decide_points([point], rule)[0] for point in stored] == decide_points(points, rule)


@pytest.mark.parametrize(
    ("components", "field"),
    [
        (None, "components"),
        ([], "components"),
        ("two", "components"),
        ([{"weight": 1 / 11, "sd": 1}] * 11, "components"),
        ([{"weight": 0.5, "sd": 1}, {"weight": 0.4, "sd": 2}], "components"),
        ([3], "components.0"),
        ([{"sd": 1}], "components.0.weight"),
        ([{"weight": 1, "sd": 1}, {"weight": 0, "sd": 1}], "components.1.weight"),
        ([{"weight": 1, "sd": 0}], "components.0.sd"),
        ([{"weight": 1, "sd": 1, "itp": 0.9}], "components.0.itp"),
    ],
)
def test_a_bad_mixture_is_refused_by_its_field(components, field):
    with pytest.raises(InputError) as refusal:
        answer("normal", (1, 3), prior={"distribution": "mixture", "components": components})
    assert refusal.value.field == f"prior.{field}"
