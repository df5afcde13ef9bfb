import math

import pytest

from metrology.coverage import coverage_factor, effective_degrees_of_freedom, normal_factor
from metrology.errors import InputError


@pytest.mark.parametrize(
    ("dof", "level", "printed"),
    [(1, 0.9545, 13.97), (3, 0.9545, 3.31), (10, 0.9545, 2.28), (5, 0.95, 2.57), (16, 0.99, 2.92)],
)
def test_gum_table_g2(dof, level, printed):
    assert round(coverage_factor(dof, level), 2) == printed


def test_degrees_of_freedom_round_down_but_not_through_binary_noise():
    assert coverage_factor(3.99) == coverage_factor(3) == coverage_factor(2.9999999999999996)


def test_welch_satterthwaite_of_gum_g41():
    assert effective_degrees_of_freedom([(0.25, 9), (0.57, 4), (0.82, 14)]) == pytest.approx(19.0, abs=0.05)


@pytest.mark.parametrize(
    "terms", [[], [(0.0, 3)], [(1.0, math.inf), (0.0, 1)], [(1.0, math.inf), (1e-90, 1)]]
)
def test_terms_without_weight_leave_the_degrees_of_freedom_infinite(terms):
    assert effective_degrees_of_freedom(terms) == math.inf


@pytest.mark.parametrize("level", [0, 1, 95, math.nan])
def test_a_level_is_a_probability(level):
    with pytest.raises(InputError, match="between 0 and 1"):
        normal_factor(level)
