"""Answers worked by hand, and the examples of the manual."""

import json
import re
from pathlib import Path

import pytest

from metrology.calculators import KINDS, calculate
from metrology.errors import InputError

MANUAL = Path(__file__).parents[2] / "docs/calculators.md"


def examples():
    for section in MANUAL.read_text(encoding="utf-8").split("\n## "):
        kind = section.split()[0]
        if kind in KINDS:
            yield from ((kind, request) for request in re.findall(r"```json\n(.*?)```", section, re.DOTALL))


@pytest.mark.parametrize(("kind", "request_"), list(examples()), ids=lambda text: text[:13])
def test_the_manuals_examples_are_answered(kind, request_):
    (answer,) = calculate(kind, [json.loads(request_)])
    assert not isinstance(answer.get("error"), dict)


def test_limits_take_sizes_with_their_own_units():
    request = {
        "tolerance": "1%FS + 2 dgt",
        "nominal": "0.5 V",
        "unit": "mv",
        "range": "1 V",
        "resolution": 0.1,
    }
    assert calculate("limits", request) == {
        "lower": "489.8",
        "upper": "510.2",
        "half_width": "10.2",
        "unit": "mV",
        "understood_as": "±(1 % of range + 2 digits)",
    }


def test_convert_shows_what_it_took_a_letter_for():
    assert calculate("convert", {"value": 20, "from": "C", "to": "F"}) == {
        "value": "68",
        "unit": "°F",
        "from": "°C",
    }


def test_format_states_k_and_coverage():
    request = {"value": "100.021473", "uncertainty": "0.00079", "unit": "g", "k": 2.26, "coverage": 0.95}
    assert (
        calculate("format", request)["statement"]
        == "(100.02147 ± 0.00079) g, k = 2.26, coverage probability 95 %"
    )


def test_a_mistyped_key_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'difference'") as refusal:
        calculate("convert", {"value": 1, "from": "°C", "to": "°F", "diference": True})
    assert refusal.value.field == "diference"
