"""0 to 100 kPa is 4 to 20 mA by a square root. Every expected value is worked out."""

from fractions import Fraction

import pytest

from metrology.curves import parse_curve
from metrology.diagrams.curves import parse_diagram_curve
from metrology.errors import InputError

ENDS = [{"reading": "4", "value": "0"}, {"reading": "20", "value": "100"}]


def transmitter(points=ENDS):
    return parse_diagram_curve({"kind": "square_root", "unit": "kPa", "reading_unit": "mA", "points": points})


@pytest.mark.parametrize("points", [ENDS, ENDS[::-1]])
@pytest.mark.parametrize(
    ("reading", "value"),
    [("4", "0"), ("12", "25"), ("20", "100"), ("4.9", "0.31640625"), ("3.5", "-0.09765625"), ("21.6", "121")],
)
def test_it_is_exact_both_ways_and_past_both_ends(points, reading, value):
    found = transmitter(points)
    assert found.value_of(Fraction(reading)).value == Fraction(value)
    assert found.curve.reading_of(Fraction(value)).value == Fraction(reading)


def test_half_the_input_gives_the_root_of_a_half():
    assert float(transmitter().curve.reading_of(Fraction(50)).value) == pytest.approx(4 + 16 / 2**0.5, 1e-15)


@pytest.mark.parametrize(("value", "width"), [(0, "0.01"), (25, "1.01"), (100, "2.01")])
def test_a_width_of_the_output_is_a_secant(value, width):
    assert transmitter().size_at(Fraction("0.16"), Fraction(value), "kPa") == Fraction(width)


def test_its_own_uncertainty_is_finite_at_the_zero_end():
    found = transmitter([ENDS[0] | {"u": "0.02"}, ENDS[1] | {"u": "0.06"}])
    own = [float(found.uncertainty_at(Fraction(value), "kPa").standard_uncertainty) for value in (0, 50, 100)]
    assert own == pytest.approx([0.02, 0.04, 0.06])
    assert parse_curve(found.curve.to_mapping()) == found.curve


@pytest.mark.parametrize(
    ("points", "cause"),
    [([*ENDS, {"reading": 12, "value": 25}], "two ends"), ([ENDS[0], {"reading": 4, "value": 9}], "differ")],
)
def test_anything_but_two_ends_is_refused(points, cause):
    with pytest.raises(InputError, match=cause):
        transmitter(points)
