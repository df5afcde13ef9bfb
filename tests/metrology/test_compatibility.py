"""Worked by hand."""

import pytest
from pytest import approx

from metrology.calculators.compatibility import calculate
from metrology.errors import InputError

PAIR = [{"value": "10", "u": "0.5"}, {"value": "10.6", "u": "0.5"}]


def pair(*measurements, **request):
    return calculate({"measurements": list(measurements), **request})["pairs"][0]


def test_compatibility_is_not_transitive():
    answer = calculate({"measurements": [{"value": value, "U": "0.1"} for value in ("10", "10.15", "10.3")]})
    assert [each["compatible"] for each in answer["pairs"]] == [True, False, True]
    assert (answer["all_compatible"], answer["common_band"]) == (False, None)


def test_bands_that_only_touch_are_compatible():
    answer = calculate({"measurements": [{"value": 0.7, "U": 0.1}, {"value": 1.1, "U": 0.3}]})
    assert answer["common_band"] == {"low": "0.8", "high": "0.8"}
    assert answer["pairs"][0]["compatible"]


def test_en_of_exactly_one_is_satisfactory():
    found = pair({"value": "0.1", "U": "0.03"}, {"value": "0.15", "U": "0.06", "k": 3})
    assert (found["en"], found["en_satisfactory"]) == (approx(1), True)


def test_a_shared_standard_cancels_from_the_difference():
    """u² of the difference is 0.25 + 0.25 − 2·0.16 = 0.18."""
    shared = pair(*(each | {"shared": {"CAL-1": "0.4"}} for each in PAIR))
    assert shared["en"] == approx(0.5**0.5)
    assert shared == pair(*PAIR, covariances=[[0, 1, "0.16"]]) == pair(*PAIR, correlations=[[1, 0, "0.64"]])


def test_full_correlation_leaves_no_en():
    found = pair(*PAIR, correlations=[[0, 1, 1]])
    assert (found["en"], found["en_satisfactory"]) == (None, False)


def test_results_are_referred_to_one_unit_and_state():
    found = pair(
        {"value": 20, "U": 0.6, "unit": "°C", "correction": 1, "u_correction": 0.4},
        {"value": 68, "U": 0, "unit": "°F"},
    )
    assert (found["difference"], found["en"]) == ("1", approx(1))


@pytest.mark.parametrize(
    "request_",
    [
        {"measurements": PAIR[:1]},
        {"measurements": [PAIR[0], {"value": 1}]},
        {"measurements": [PAIR[0], {"value": 1, "U": -1}]},
        {"measurements": [PAIR[0], PAIR[1] | {"shared": {"CAL-1": 1}}]},
        {"measurements": [PAIR[0] | {"unit": "V"}, PAIR[1] | {"unit": "A"}]},
        {"measurements": PAIR, "covariances": [[0, 1, 0.3]]},
        {"measurements": PAIR, "correlations": [[0, 2, 0.3]]},
        {"measurements": PAIR * 2, "correlations": [[0, 1, 0.9], [0, 2, 0.9], [1, 2, -0.9]]},
    ],
)
def test_refusals(request_):
    with pytest.raises(InputError):
        calculate(request_)
