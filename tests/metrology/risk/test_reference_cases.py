"""Published cases, each with its source in `reference_cases.json`.

Most came by way of Acribi's calculator-validation data set (CC BY 4.0). `printed` is the published
rounding, and `expect` the value recomputed by adaptive quadrature, with its absolute tolerance.
"""

import json
from pathlib import Path

import pytest

from metrology.calculators.risk import calculate
from metrology.errors import InputError

CASES = json.loads(Path(__file__).with_name("reference_cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["expect"] != "error"], ids=lambda case: case["name"]
)
def test_published_case(case):
    answer = calculate(case["request"])
    for key, wanted in case["expect"].items():
        if isinstance(wanted, list):
            assert float(answer[key]) == pytest.approx(wanted[0], abs=wanted[1], rel=0), key
        else:
            assert answer[key] == wanted, key


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["expect"] == "error"], ids=lambda case: case["name"]
)
def test_refused_case(case):
    with pytest.raises(InputError):
        calculate(case["request"])
