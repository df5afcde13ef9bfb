"""Cases that other tools got wrong, and ones to refuse. `taratura validate` has the published ones.

`expect` is the value computed by adaptive quadrature, with its absolute tolerance.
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
def test_case_that_another_tool_got_wrong(case):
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
