import json

import pytest

from metrology.errors import InputError
from metrology.rules import METHODS, SHIPPED_RULES, Rule

PARAMETERS = {
    "multiple": {"factor": "0.83"},
    "fraction": {"fraction": "0.2"},
    "target_pfa": {"target": 0.01, "allow_widening": True},
    "target_conditional_pfa": {"target": 0.01},
    "specific_risk": {"target": 0.02},
    "min_cost": {"cost_ratio": 10},
    "guarded_rejection": {"probability": 0.95},
    "limits": {"lower": "0", "upper": "0.5", "relative": True},
}
STEPPED = {
    "steps": [{"from_tur": 1.5, "method": "fraction", "fraction": 0.2}, {"from_tur": 4, "method": "simple"}]
}
EVERY_RULE = [
    *(Rule.from_mapping({"method": name, "parameters": PARAMETERS.get(name, {})}) for name in METHODS),
    *SHIPPED_RULES.values(),
    Rule.from_mapping({**STEPPED, "least_tur": 0, "tur_definition": "tur_standard", "itp": 0.8}),
]


@pytest.mark.parametrize("rule", EVERY_RULE, ids=Rule.describe)
def test_a_rule_survives_json(rule):
    assert Rule.from_mapping(json.loads(json.dumps(rule.to_mapping()))) == rule


def test_a_stepped_rule_describes_every_step():
    assert Rule.from_mapping(STEPPED).describe() == (
        "From TUR 4, simple acceptance, with no guard band; from TUR 1.5, a guard band of 20 % of the "
        "tolerance; below that, no acceptance; binary statement; least TUR 4."
    )


@pytest.mark.parametrize(
    ("mapping", "field"),
    [
        ({"method": "dobert"}, "method"),
        ({"method": "target_pfa"}, "target"),
        ({"method": "target_pfa", "parameters": {"target": 2}}, "parameters.target"),
        ({"method": "target_pfa", "target": 0.01, "allow_widening": "no"}, "allow_widening"),
        ({"method": "simple", "factor": 1}, "factor"),
        ({"method": "multiple", "factor": 1, "parameters": {"factor": 2}}, "parameters"),
        ({"method": "fraction", "fraction": 20}, "fraction"),
        ({"method": "min_cost", "cost_ratio": 0}, "cost_ratio"),
        ({"method": "limits"}, "lower"),
        ({"method": "limits", "lower": 2, "upper": 1}, "lower"),
        ({"statement": "three_state"}, "statement"),
        ({"least_tur": -1}, "least_tur"),
        ({"itp": 1}, "itp"),
        ({"steps": "4"}, "steps"),
        ({"steps": [{"method": "simple"}]}, "steps.0.from_tur"),
        ({"steps": [{"from_tur": 4}, {"from_tur": "4.0"}]}, "steps.1.from_tur"),
        ({"guard_band": 1}, "guard_band"),
    ],
)
def test_a_bad_rule_is_refused_by_field(mapping, field):
    with pytest.raises(InputError) as refusal:
        Rule.from_mapping(mapping)
    assert refusal.value.field == field
