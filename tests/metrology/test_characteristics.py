"""Worked by hand."""

import math
from fractions import Fraction

import pytest

from metrology.characteristics import Observation, characterise
from metrology.errors import InputError


def of(*rows):
    return characterise(
        [Observation(Fraction(value), Fraction(reading), *rest) for value, reading, *rest in rows]
    )


def test_a_cycle_up_and_down():
    found = of(
        (0, 0, "up"), (5, "10.1", "up"), (10, 20, "up"), (10, 20, "down"), (5, "10.5", "down"), (0, 0, "down")
    )
    assert (found.sensitivity, found.calibration_constant) == (2, Fraction(1, 2))
    assert (found.linearity_end_points, found.linearity_least_squares) == (Fraction("0.3"), Fraction("0.2"))
    assert (found.hysteresis, found.repeatability) == (Fraction("0.4"), None)


def test_repeatability_is_pooled_within_value_and_direction():
    found = of((1, 1, "rising"), (1, 3, "rising"), (1, 7, "falling"), (2, 4), (2, 6), (2, 8))
    assert (found.repeatability, found.repeatability_dof) == (pytest.approx(math.sqrt(10 / 3)), 3)
    assert found.hysteresis == 5


def test_what_the_readings_cannot_show_is_none():
    assert of().sensitivity is of((1, 1), (1, 2)).sensitivity is None
    assert of((0, 0), (1, 2)).linearity_end_points is None
    assert of((0, 1), (1, 1)).calibration_constant is None


def test_an_unknown_direction_is_refused():
    with pytest.raises(InputError, match="sideways"):
        of((1, 1, "sideways"))
