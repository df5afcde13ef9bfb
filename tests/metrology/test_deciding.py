import json
import math
from dataclasses import replace
from fractions import Fraction

import pytest
from scipy import stats

from metrology.deciding import decide_points
from metrology.errors import InputError
from metrology.points import Contribution, Point, StatedUncertainty
from metrology.rules import SHIPPED_RULES, Rule
from metrology.verdicts import worst_verdict

STEPPED = {
    "steps": [{"from_tur": 4, "method": "simple"}, {"from_tur": 1.5, "method": "fraction", "fraction": 0.2}]
}


def point(*readings, lower="-1", upper="1", uncertainty="0.25", nominal="0", **more):
    return Point(
        nominal=Fraction(nominal),
        readings=tuple(map(Fraction, readings)),
        lower=lower and Fraction(lower),
        upper=upper and Fraction(upper),
        stated=uncertainty and StatedUncertainty(Fraction(uncertainty)),
        **more,
    )


def decide(one, rule="z540.3"):
    return decide_points([one], SHIPPED_RULES[rule] if isinstance(rule, str) else Rule.from_mapping(rule))[0]


def test_multimeter_against_a_calibrator():
    calibrator = Contribution("Calibrator", 140e-6 / 2.5758)
    limits = {"nominal": "10", "lower": "9.9996", "upper": "10.0004"}
    result = decide(
        point("10.00061", **limits, uncertainty=None, standard=(calibrator,), resolution=Fraction("1e-5"))
    )
    assert (result.error, result.verdict, result.in_tolerance) == ("0.00061", "fail", False)
    assert (round(result.tur, 3), round(result.tur_standard, 3)) == (3.675, 4.249)
    assert (result.tur_adequate, result.narrowed, result.prior_source) == (False, True, "assumed")
    assert [line["name"] for line in result.budget] == ["Calibrator", "Resolution"]
    assert sum(line["share"] for line in result.budget) == pytest.approx(1)
    assert "95 % was assumed" in result.notes[0]


@pytest.mark.parametrize(
    ("reading", "verdict"),
    [
        ("1.2", "pass"),
        ("1.20000000000000000001", "conditional_pass"),
        ("2.2", "conditional_pass"),
        ("2.20000000000000000001", "conditional_fail"),
        ("3.2", "conditional_fail"),
        ("3.20000000000000000001", "fail"),
    ],
)
@pytest.mark.parametrize("sign", ["", "-"])
def test_a_value_on_a_limit_belongs_to_the_better_side(reading, verdict, sign):
    assert (
        decide(point(sign + reading, lower="-2.2", upper="2.2", uncertainty="1.0"), "ilac-g8").verdict
        == verdict
    )


@pytest.mark.parametrize(
    ("rule", "limit"),
    [
        ({"method": "rss"}, "0.4"),
        ({"method": "rp10"}, "0.325"),
        ({"method": "multiple", "factor": 0.7}, "0.29"),
    ],
)
def test_bands_that_are_decimal_numbers_stay_exact_with_a_built_uncertainty(rule, limit):
    parts = (Contribution("a", 0.09), Contribution("b", 0.12))
    result = decide(point(limit, lower="-0.5", upper="0.5", uncertainty=None, standard=parts), rule)
    assert (result.uncertainty, result.acceptance_upper, result.verdict) == ("0.3", limit, "pass")


def test_a_tur_of_exactly_four_is_adequate():
    assert decide(point("5", lower="4.8", upper="5.2", uncertainty="0.05")).tur_adequate
    assert not decide(point("5", lower="4.8", upper="5.2", uncertainty="0.050000000000000001")).tur_adequate


def test_the_least_tur_may_refer_to_standard_uncertainties():
    rule = {"tur_definition": "tur_standard"}
    assert decide(point("0", uncertainty="0.28"), rule).tur_adequate
    result = decide(point("0", uncertainty="0.28", tolerance_k=2.0), rule)
    assert (result.tur_standard, result.tur_adequate) == (pytest.approx(0.5 / 0.14), False)


def test_few_readings_widen_the_uncertainty_and_the_error():
    result = decide(point("0.7", "0.8", "0.9", uncertainty=None), "simple")
    expanded = stats.t(2).ppf(stats.norm.cdf(2)) * 0.1 / math.sqrt(3)
    assert (result.reading, result.dof) == ("0.8", pytest.approx(2))
    assert float(result.uncertainty) == pytest.approx(expanded)
    assert result.conformance_probability == pytest.approx(stats.norm.cdf(0.2 / (expanded / 2)))


def test_a_stated_uncertainty_wins_over_its_parts():
    result = decide(point("0.1", "0.9", resolution=Fraction("0.1"), extra=(Contribution("Leads", 1.0),)))
    assert (result.uncertainty, len(result.budget)) == ("0.25", 1)


def test_pooled_repeatability_serves_a_single_reading():
    result = decide(
        point("0", uncertainty=None, standard=(Contribution("Standard", 0.04),), repeatability=0.03)
    )
    assert result.uncertainty == "0.1"


def test_no_result_claims_less_than_the_capability():
    result = decide(point("0", capability=Fraction("0.5")))
    assert (result.uncertainty, result.standard_uncertainty, result.tur) == ("0.5", "0.25", 2)
    assert [line["share"] for line in result.budget] == pytest.approx([0.25, 0.75])
    assert decide(point("0", capability=Fraction("0.1"))).uncertainty == "0.25"


@pytest.mark.parametrize("rule", ["z540.3", STEPPED, {"method": "target_pfa", "target": 0.01}])
def test_a_one_sided_point_has_a_specific_risk_and_falls_back_to_a_band_of_u(rule):
    result = decide(point("0.75", lower=None), rule)
    assert (result.acceptance_lower, result.acceptance_upper, result.verdict) == (None, "0.75", "pass")
    assert (result.tur, result.tur_standard, result.pfa, result.pfr, result.itp) == (None,) * 5
    assert result.specific_risk == pytest.approx(stats.norm.sf(2))
    assert result.tur_adequate
    assert "the guard band is U" in result.notes[-1]


def test_precision_resistors_of_jcgm_106_as_a_check():
    prior = {"mean": "1500", "sd": "0.12", "source": "history"}
    resistor = point(
        "1500.18", nominal="1500", lower="1499.8", upper="1500.2", uncertainty="0.08", prior=prior
    )
    result = decide(resistor, {"method": "limits", "lower": -0.18, "upper": 0.18, "relative": True})
    assert (round(result.itp, 2), round(result.pfa, 2), round(result.pfr, 2)) == (0.90, 0.01, 0.07)
    assert (result.verdict, result.prior_source, result.notes) == ("pass", "history", [])


def test_a_stepped_rule_chooses_by_each_points_tur():
    points = [point("0.8", uncertainty=size) for size in ("0.25", "0.26", "2/3", "0.67")]
    results = decide_points(points, Rule.from_mapping({**STEPPED, "statement": "four_state", "least_tur": 1}))
    assert [result.acceptance_upper for result in results] == ["1", "0.8", "0.8", None]
    assert [result.verdict for result in results] == ["pass", "pass", "pass", "fail"]
    assert [(result.refused, result.tur_adequate) for result in results[2:]] == [(False, True), (True, False)]


@pytest.mark.parametrize(
    "rule", ["specific-2", "ilac-g8", {"method": "target_conditional_pfa", "target": 1e-4}]
)
def test_an_empty_zone_is_a_result(rule):
    result = decide(point("0", uncertainty="1.5"), rule)
    assert (result.acceptance_empty, result.pfa, result.conditional_pfa) == (True, 0, None)
    assert result.pfr == result.itp == pytest.approx(0.95)
    assert result.verdict != "pass"


def test_a_points_result_does_not_depend_on_its_neighbours():
    points = [
        point("0.3", uncertainty="0.4"),
        point("0.3", lower=None),
        point("0.3", prior={"distribution": "gamma", "shape": 4, "scale": 0.15}),
        point("0.3", prior={"mean": 0.2, "itp": 0.8}),
        point("0.3", uncertainty="0.001"),
    ]
    rule = Rule.from_mapping({"method": "target_pfa", "target": 0.002})
    assert decide_points(points, rule) == [decide_points([one], rule)[0] for one in points]


def test_a_point_and_its_result_survive_json():
    stated = StatedUncertainty(Fraction(5, 9), k=2.1, dof=20.0, level=0.95, distribution="student")
    whole = replace(
        point("190/9", "21.2", nominal="21", lower="20", upper=None, prior={"mean": "22", "itp": 0.9}),
        stated=stated,
        standard=(Contribution("Bath", 0.1),),
        extra=(Contribution("Stem", 0.01, 4, "rectangular"),),
        resolution=Fraction("0.1"),
        capability=Fraction(1, 3),
    )
    again = Point.from_mapping(json.loads(json.dumps(whole.to_mapping(), allow_nan=False)))
    assert again == whole
    assert json.loads(json.dumps(decide(again).to_mapping(), allow_nan=False)) == decide(whole).to_mapping()


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        (point(), "readings"),
        (point("0", lower="1", upper="-1"), "lower"),
        (point("0", lower=None, upper=None), "lower"),
        (point("0", "0", uncertainty=None), "uncertainty"),
        (point("0", uncertainty="1e-20"), "uncertainty"),
        (point("0", uncertainty=None, standard=(Contribution("Standard", math.nan),)), "uncertainty"),
        (point("0", resolution=Fraction(-1)), "resolution"),
        (point("0", lower=None, prior={"itp": 0.9}), "prior.mean"),
    ],
)
def test_a_point_that_cannot_be_decided_is_named(bad, field):
    with pytest.raises(InputError) as refusal:
        decide_points([point("0"), bad], SHIPPED_RULES["simple"])
    assert refusal.value.field == f"points.1.{field}"


def test_a_check_without_points_has_no_verdict():
    with pytest.raises(InputError):
        worst_verdict([])
