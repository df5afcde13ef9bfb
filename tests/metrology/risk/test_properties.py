"""What must hold for any input: invariance, monotonic bands, and an answer or a clean refusal."""

import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology.calculators import calculate
from metrology.numbers import decimal_text

seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)
PROBABILITIES = (
    "itp",
    "pfa",
    "pfr",
    "conditional_pfa",
    "conformance_probability",
    "posterior_conformance_probability",
)
RULES = [
    {"method": "simple"},
    {"method": "multiple", "factor": 0.8, "statement": "four_state"},
    {"method": "fraction", "fraction": 0.2},
    {"method": "rss"},
    {"method": "rp10"},
    {"method": "dobbert"},
    {"method": "target_pfa", "target": 0.004},
    {"method": "target_pfa", "target": 0.004, "allow_widening": True},
    {"method": "target_conditional_pfa", "target": 0.02},
    {"method": "specific_risk", "target": 0.05},
    {"method": "min_cost", "cost_ratio": 5},
    {"method": "guarded_rejection", "probability": 0.95},
]


def thousandths(least, most):
    return st.integers(round(least * 1000), round(most * 1000)).map(lambda count: Fraction(count, 1000))


situations = st.fixed_dictionaries(
    {
        "u": thousandths(0.001, 1.5),
        "bias": thousandths(-0.1, 0.1),
        "reading": thousandths(-1.5, 1.5),
        "mean": thousandths(-0.6, 0.6),
        "sd": thousandths(0.3, 1.5),
        "one_sided": st.booleans(),
        "error": st.sampled_from([{}, {}, {"dof": 6}, {"distribution": "triangular"}]),
        "rule": st.sampled_from(RULES),
    }
)


def transformed(situation, scale=1, shift=0):
    """The answer when every value x becomes scale·x + shift. A negative scale mirrors."""

    def moved(value):
        return None if value is None else decimal_text(value * scale + shift)

    ends = [moved(None if situation["one_sided"] else -1), moved(1)]
    lower, upper = ends if scale > 0 else reversed(ends)
    request = {
        "lower": lower,
        "upper": upper,
        "u": decimal_text(situation["u"] * abs(scale)),
        "bias": decimal_text(situation["bias"] * scale),
        "reading": moved(situation["reading"]),
        "prior": {"mean": moved(situation["mean"]), "sd": decimal_text(situation["sd"] * abs(scale))},
        "rule": situation["rule"],
    }
    return calculate("risk", [{**request, **situation["error"]}])[0]


def assert_invariant(situation, scale, shift):
    plain, other = transformed(situation), transformed(situation, scale, shift)
    if "error" in plain:
        assert plain["error"]["code"] == other["error"]["code"] == "out_of_reach"
        return
    assert (other["verdict"], other["acceptance_empty"]) == (plain["verdict"], plain["acceptance_empty"])
    for key in (*PROBABILITIES, "tur"):
        assert other[key] == (plain[key] and pytest.approx(plain[key], rel=1e-8, abs=1e-20)), key
    sides = ("acceptance_lower", "acceptance_upper")
    for side, image in zip(sides, sides if scale > 0 else sides[::-1], strict=True):
        assert (plain[side] is None) == (other[image] is None)
        if plain[side] is not None:
            assert float((Fraction(other[image]) - shift) / scale) == pytest.approx(
                float(plain[side]), abs=1e-9
            )


@seeded
@given(situations, st.integers(-18, 18))
def test_scale_invariance(situation, exponent):
    assert_invariant(situation, 3 * Fraction(10) ** exponent, 0)


@seeded
@given(situations, st.integers(-(10**18), 10**18))
def test_shift_invariance(situation, shift):
    assert_invariant(situation, 1, shift)


@seeded
@given(situations)
def test_mirror_invariance(situation):
    assert_invariant(situation, -1, 0)


@seeded
@given(situations, thousandths(-2, 2), thousandths(0.01, 1))
def test_a_wider_band_trades_false_accepts_for_false_rejects(situation, factor, more):
    narrow, wide = (
        transformed({**situation, "rule": {"method": "multiple", "factor": float(size)}})
        for size in (factor, factor + more)
    )
    assert wide["pfa"] <= narrow["pfa"] * (1 + 1e-9)
    assert wide["pfr"] >= narrow["pfr"] * (1 - 1e-9)


def band(request):
    answer = calculate("risk", {"lower": -1, "upper": 1, "prior": {"itp": 0.9}, **request})
    return float("inf") if answer["acceptance_empty"] else float(answer["guard_band"])


@seeded
@given(st.sampled_from(["target_pfa", "specific_risk"]), thousandths(0.01, 1), thousandths(0.002, 0.2))
def test_a_stricter_target_never_shrinks_the_band(method, u, target):
    loose, strict = (
        {"u": float(u), "rule": {"method": method, "target": float(size)}} for size in (target, target / 2)
    )
    assert band(strict) >= band(loose)


@seeded
@given(st.sampled_from([*RULES[:6], RULES[9]]), thousandths(0.001, 1))
def test_more_uncertainty_never_shrinks_the_band(rule, u):
    assert band({"u": float(u) * 1.1, "rule": rule}) >= band({"u": float(u), "rule": rule})


sizes = st.sampled_from(["1e-100", "1e-30", "1e-9", "0.001", "0.3", "1", "7", "1e9", "1e30", "1e100"])
values = st.one_of(st.just("0"), sizes, sizes.map("-{}".format))
shares = st.sampled_from([1e-15, 1e-6, 0.3, 0.5, 0.95, 1 - 1e-12])
extreme_requests = st.fixed_dictionaries(
    {"u": sizes, "upper": values},
    optional={
        "lower": values,
        "reading": values,
        "bias": values,
        "dof": st.sampled_from([1, 2.5, 1e9]),
        "distribution": st.sampled_from(["rectangular", "triangular"]),
        "rule": st.sampled_from(RULES),
        "prior": st.one_of(
            st.fixed_dictionaries({"mean": values, "sd": sizes}),
            st.fixed_dictionaries({"itp": shares}, optional={"mean": values}),
            st.fixed_dictionaries({"observed_itp": shares}, optional={"mean": values}),
            st.fixed_dictionaries({"distribution": st.just("rectangular"), "lower": values, "upper": values}),
            st.fixed_dictionaries({"distribution": st.just("gamma"), "shape": sizes, "scale": sizes}),
            st.fixed_dictionaries({"distribution": st.just("lognormal"), "mean": sizes, "sd": sizes}),
        ),
    },
)


@settings(seeded, max_examples=400)
@given(extreme_requests)
@pytest.mark.filterwarnings("error")
def test_extreme_input_gets_probabilities_or_a_refusal(request_):
    [answer] = calculate("risk", [request_])
    json.dumps(answer, allow_nan=False)
    if "error" not in answer:
        assert all(answer[key] is None or 0 <= answer[key] <= 1 for key in PROBABILITIES)
        assert (answer["pfa"] is None) == (answer["pfr"] is None) == ("prior" not in request_)
