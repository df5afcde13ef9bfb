from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology.errors import InputError
from metrology.numbers import decimal_text, parse_number
from metrology.rounding import round_result


@pytest.mark.parametrize("value", ["-0.25", " −.25 ", "-25e-2", -0.25, np.float64(-0.25), Decimal("-0.250")])
def test_numbers_are_read_exactly(value):
    assert parse_number(value) == Fraction(-1, 4)


@pytest.mark.parametrize(
    "value",
    [
        *("", ".", "nan", "inf", "1e9999", "1e-999", "1e99999999", "1/3", "1_000", "1,5", "١٢", "9" * 5000),
        *(float("nan"), float("inf"), Decimal("NaN"), True, None, [1], 10**200),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_no_usable_number_is_refused(value):
    with pytest.raises(InputError):
        parse_number(value)


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(-(10**40), 10**40), st.integers(-60, 60))
def test_decimal_text_loses_no_digit(digits, power):
    value = digits * Fraction(10) ** power
    text = decimal_text(value)
    assert "e" not in text.lower()
    assert Fraction(text) == value == parse_number(text)


def test_jcgm_100_7_2_2_forms():
    rounded = round_result("100.021473", "0.00035", unit="g")
    assert rounded.separate == "100.02147 g, u = 0.00035 g"
    assert rounded.concise == "100.02147(35) g"
    assert rounded.parenthetical == "100.02147(0.00035) g"
    assert rounded.plus_minus == "(100.02147 ± 0.00035) g"


@pytest.mark.parametrize(
    ("value", "uncertainty", "rounding", "concise"),
    [
        ("10.05762", "0.02701", "up", "10.058(28)"),
        ("10.05762", "0.02749", "nearest", "10.058(27)"),
        ("1", "0.0125", "nearest", "1.000(13)"),
        ("-1.005", "0.14", "up", "-1.01(14)"),
        ("9.612", "0.0991", "up", "9.61(10)"),
        ("-0.0004", "0.012", "up", "0.000(12)"),
        ("12.34", "1.21", "up", "12.3(13)"),
        ("50000838", "92.48", "up", "50000838(93)"),
        ("123456", "1234", "up", "123500(1300)"),
        ("5", "1", "up", "5.0(10)"),
        (1.0, 0.1 + 0.2, "up", "1.00(30)"),
    ],
)
def test_rounding_worked_by_hand(value, uncertainty, rounding, concise):
    assert round_result(value, uncertainty, rounding=rounding).concise == concise


@pytest.mark.parametrize("uncertainty", ["0", "-1", float("nan")])
def test_an_uncertainty_must_be_positive(uncertainty):
    with pytest.raises(InputError) as refusal:
        round_result(1, uncertainty)
    assert refusal.value.field == "uncertainty"
