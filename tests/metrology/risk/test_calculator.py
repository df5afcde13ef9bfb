import pytest

from metrology.calculators import calculate
from metrology.errors import InputError

REQUEST = {"lower": -1, "upper": 1, "u": 0.25, "prior": {"itp": 0.95}}


def test_a_refused_request_keeps_its_place_in_a_list():
    good, bad, worse = calculate("risk", [REQUEST, {**REQUEST, "u": "NaN"}, 7])
    assert good["tur"] == 2
    assert list(bad["error"]["fields"]) == ["u"]
    assert "JSON object" in worse["error"]["message"]


def test_an_unknown_calculator_is_refused():
    with pytest.raises(InputError, match="Unknown calculator"):
        calculate("fields", {})


def test_a_shipped_rule_can_be_named():
    assert calculate("risk", {**REQUEST, "reading": 0.6, "rule": "ilac-g8"})["verdict"] == "conditional_pass"


def test_an_expanded_uncertainty_is_read_as_on_a_certificate():
    answer = calculate("risk", {"lower": -1, "upper": 1, "U": "0.3", "k": 3})
    assert (answer["u"], answer["U"], answer["tur"]) == ("0.1", "0.2", 5)


def test_posterior_of_a_normal_population_by_hand():
    # Weights 0.64 and 0.36 give a mean of 0.76 and a deviation of 0.24: the limit is one deviation away.
    request = {"upper": 1, "u": 0.3, "bias": 0.1875, "reading": 1.375, "prior": {"mean": 0, "sd": 0.4}}
    assert calculate("risk", request)["posterior_conformance_probability"] == pytest.approx(0.841344746)


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        (
            {"rule": {"method": "target_pfa", "target": 0.06, "allow_widening": True}},
            "rule.target",
            "out of reach",
        ),
        (
            {"u": 1, "rule": {"method": "target_conditional_pfa", "target": 1e-3}},
            "rule.target",
            "out of reach",
        ),
        ({"prior": None, "rule": {"method": "min_cost", "cost_ratio": 2}}, "prior", "needs a prior"),
        ({"rule": {"method": "limits", "lower": 9, "upper": 11}}, "rule", "outside the tolerance"),
        ({"rule": "strict"}, "rule", "Unknown rule"),
        ({"prior": {"itp": 95}}, "prior.itp", "between 0 and 1"),
        ({"prior": {"itp": 0.9, "sd": 1}}, "prior", "exactly one"),
        ({"prior": {"itp": 0.3, "mean": 2}}, "prior.itp", "inside the limits"),
        ({"prior": {"distribution": "beta"}}, "prior.distribution", "Unknown prior"),
        ({"distribution": "student"}, "dof", "degrees of freedom"),
        ({"U": 0.5}, "u", "either"),
        ({"readng": 1}, "readng", "Unknown field"),
    ],
)
def test_a_bad_request_names_field_and_cause(change, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        calculate("risk", {**REQUEST, **change})
    assert refusal.value.field == field
