from fractions import Fraction

import pytest

from metrology.errors import InputError
from metrology.stated_points import stated_limits, stated_readings, stated_uncertainty


@pytest.mark.parametrize(
    ("point", "unit", "expected"),
    [
        ({"nominal": "5.0", "tolerance": "0.2"}, "V", ("4.8", "5.2")),
        ({"nominal": "100", "unit": "mV", "tolerance": "0.5"}, "V", ("0.0995", "0.1005")),
        ({"nominal": "100", "unit": "mV", "tolerance": "1 % FS"}, "V", ("0", "0.2")),
        ({"nominal": "212", "unit": "F", "tolerance": "1.8"}, "°C", ("99", "101")),
        ({"nominal": "1", "lower": "990 mV", "upper": 1.02}, "V", ("0.99", "1.02")),
        ({"nominal": "1", "tolerance": "0.1", "upper": "1.05"}, "V", ("0.9", "1.05")),
        ({"nominal": "1", "lower": 0}, "V", ("0", None)),
    ],
)
def test_limits_come_back_in_the_unit_asked_for(point, unit, expected):
    limits = stated_limits(point, unit=unit, range=Fraction(10))
    assert (limits.lower, limits.upper) == tuple(text and Fraction(text) for text in expected)


def test_a_point_may_state_neither_limits_nor_uncertainty():
    assert stated_limits({"nominal": "1", "tolerance": ""}, unit="V") is None
    assert stated_uncertainty({"nominal": "1"}, unit="V") is None


def test_readings_convert_as_values_and_uncertainties_as_differences():
    point = {"unit": "°F", "readings": ["212", "374.15 K"], "uncertainty": "0.9"}
    assert stated_readings(point, unit="°C") == (100, 101)
    assert stated_uncertainty(point, unit="°C").expanded == Fraction(1, 2)


def test_an_uncertainty_may_be_a_formula():
    point = {"nominal": "10", "uncertainty": "12 ppm + 20 µV"}
    assert stated_uncertainty(point, unit="V").expanded == Fraction("0.00014")


@pytest.mark.parametrize(
    ("coverage", "u", "at_95"),
    [
        ({}, 0.5, 1),
        ({"k": "1.96"}, 1 / 1.96, 1),
        ({"k": "2.28"}, 1 / 2.28, 1),
        ({"k": "1"}, 1, 2),
        ({"k": "1.65"}, 1 / 1.65, 2 / 1.65),
        ({"k": "2.576"}, 1 / 2.576, 2 / 2.576),
        ({"k": "3"}, 1 / 3, 2 / 3),
        ({"k": "3", "distribution": "normal", "dof": "∞"}, 1 / 3, 2 / 3),
        ({"k": "3.31"}, 1 / 3.31, 1),
        ({"k": "2.57", "dof": "5"}, 1 / 2.57, 1),
        ({"k": "2.57", "level": "95 %"}, 1 / 2.57, 1),
        ({"k": "1.65", "distribution": "uniform"}, 1 / 1.65, 1),
        ({"k": "1", "distribution": "rectangular"}, 1, 2),
        ({"k": "1", "dof": "3"}, 1, 3.3068),
        ({"level": "99"}, 1 / 2.5758, 2 / 2.5758),
        ({"k": "2.92", "level": 0.99, "dof": 16}, 1 / 2.92, 2.1689 / 2.92),
        ({"dof": "10"}, 1 / 2.2837, 1),
        ({"distribution": "rectangular"}, 3**-0.5, 1),
    ],
)
def test_a_stated_factor_counts_as_95_percent_unless_it_is_a_normal_one_for_another_level(coverage, u, at_95):
    stated = stated_uncertainty({"uncertainty": "1", **coverage}, unit="V")
    assert (stated.u, float(stated.at_95()[0])) == pytest.approx((u, at_95), rel=5e-5)


@pytest.mark.parametrize(
    ("entries", "field"),
    [
        ({"lower": "2", "upper": "1"}, "lower"),
        ({"tolerance": "0"}, "tolerance"),
        ({"tolerance": "2 mA"}, "tolerance"),
        ({"tolerance": "1", "unit": "blorps"}, "unit"),
        ({"upper": "NaN"}, "upper"),
        ({"uncertainty": "0"}, "uncertainty"),
        ({"uncertainty": "-0.1"}, "uncertainty"),
        ({"uncertainty": "1 mA"}, "uncertainty"),
        ({"uncertainty": "+2/-1 mV"}, "uncertainty"),
        ({"uncertainty": "1", "k": "0"}, "k"),
        ({"uncertainty": "1", "dof": "0"}, "dof"),
        ({"uncertainty": "1", "level": "2"}, "level"),
        ({"uncertainty": "1", "distribution": "cauchy"}, "distribution"),
    ],
)
def test_a_bad_entry_is_refused_by_field(entries, field):
    point = {"nominal": "1", **entries}
    with pytest.raises(InputError) as refusal:
        stated_limits(point, unit="V")
        stated_uncertainty(point, unit="V")
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("unit", "expected"), [("%RH", "0.6"), ("%", "0.6"), ("V", "0.3"), ("mV/V", "0.3"), ("", "0.3")]
)
def test_a_per_cent_is_of_the_reading_unless_the_point_is_in_per_cent(unit, expected):
    assert stated_uncertainty({"nominal": "50", "uncertainty": "0.6 %"}, unit=unit).expanded == Fraction(
        expected
    )
