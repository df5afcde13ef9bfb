"""When two points are the same, as plain functions."""

from dataclasses import replace
from fractions import Fraction

import pytest

from metrology.point_keys import ByPoint, PointKey, grouped, labelled_members, of_member, of_setting


def key(nominal="10", unit="V", function="DCV", **more):
    return PointKey.from_mapping({"function": function, "unit": unit, "nominal": nominal, **more})


def grams(member=""):
    return key("2", "g", "Mass", member=member)


LOADED = key(conditions={"load": "1 kΩ"})


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (key(range="10"), key("10000", "mV", " dcv", range="10000")),
        (key("0", "°C", "T"), key("32", "°F", "T")),
        (key("25.4", "mm", "L"), key("1", "in", "L")),
        (LOADED, key(conditions={"load": "1000 Ω", "temperature": "20 °C"})),
        (grams(), grams("2 g")),
        (grams(), grams("2000 mg")),
        (grams("2 g*"), grams("2G*")),
    ],
)
def test_the_same_point_however_it_is_written(one, other):
    assert (one, hash(one)) == (other, hash(other))
    assert len(grouped([one, other], lambda point: point)) == 1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (key(), key("10.001")),
        (key(), key(function="ACV")),
        (key(), key(unit="A")),
        (key(range="10"), key(range="100")),
        (key(range="10"), key()),
        (key(), LOADED),
        (LOADED, key(conditions={"load": "1 Ω"})),
        (LOADED, key(conditions={"load": "1 kg"})),
        (key(direction="rising"), key(direction="falling")),
        (grams("2 g"), grams("2 g*")),
        (grams(), grams("2*")),
        (grams(), grams("2.")),
    ],
)
def test_any_one_part_makes_another_point(one, other):
    assert one != other
    assert ByPoint().setdefault(one, 1) == 1
    assert len(grouped([one, other], lambda point: point)) == 2


@pytest.mark.parametrize(
    ("failed", "later", "counts"),
    [
        (key(range="10"), key(), True),
        (key(range="10"), key(range="100"), False),
        (key(), LOADED, True),
        (LOADED, key(), False),
        (key(), key(direction="rising"), True),
        (key(direction="falling"), key(direction="rising"), False),
        (key(direction="falling"), key(), False),
        (key(), key("10.2"), True),
        (key(), key("10201", "mV"), False),
        (key("0"), key("0.01"), True),
        (key("0"), key("0.011"), False),
        (grams("2 g*"), grams(), False),
        (grams(), grams("2 g*"), False),
    ],
)
def test_what_checks_a_failed_point_again(failed, later, counts):
    assert later.checks_again(failed, width=Fraction("0.01")) is counts


def test_a_fixed_value_is_checked_again_only_exactly():
    assert not key("10.0001").checks_again(key(), width=None)


def test_results_are_comparable_on_any_range_but_not_in_opposite_directions():
    rising = key(range="10", direction="rising")
    others = [key(range="100"), key(direction="falling"), replace(LOADED, direction="rising")]
    assert [rising.is_comparable(other) for other in others] == [True, False, False]


@pytest.mark.parametrize(
    ("labels", "members"),
    [
        (["2 g", "2 g*"], ["2 g", "2 g*"]),
        (["2 g*"], ["2 g*"]),
        (["3"], [""]),
        (["after cleaning"], [""]),
        (["3", "4"], ["3", "4"]),
        (["Point 3", "Point 3"], ["", ""]),
    ],
)
def test_a_label_tells_equal_values_apart(labels, members):
    assert labelled_members([grams() for _ in labels], labels) == members


def test_the_most_specific_setting_counts():
    both = key(conditions={"load": "1 kΩ", "frequency": "50 Hz"})
    known = [key(), LOADED, key(conditions={"load": "1 Ω"})]
    assert of_setting(known, lambda point: point, both.setting) == [LOADED]
    assert of_setting(known, lambda point: point, key().setting) == [key()]


@pytest.mark.parametrize(
    ("known", "wanted", "found"),
    [
        (["2 g", "2 g*"], "2 g*", ["2 g*"]),
        (["2 g", "2 g*"], "", ["2 g"]),
        (["2 g"], "2 g*", []),
        (["A", "B"], "", []),
        (["A"], "", ["A"]),
        ([""], "A", [""]),
    ],
)
def test_whose_assigned_value_it_is(known, wanted, found):
    assert of_member(known, grams, grams(wanted)) == found
