import math
from fractions import Fraction

import numpy as np
import pytest

from metrology.deciding import decide_points
from metrology.errors import InputError
from metrology.intervals.learned_priors import AsFound, learn_prior
from metrology.points import Point, StatedUncertainty
from metrology.rules import SHIPPED_RULES

POINT = {"nominal": Fraction(10), "lower": Fraction(9), "upper": Fraction(11)}
DEFAULT_SD = 1 / 1.959964


def learned(history, **changes):
    prior = learn_prior(history, **{**POINT, **changes})
    return float(prior["mean"]), float(prior["sd"])


def test_no_history_leaves_the_default():
    assert learn_prior([], **POINT) is None


def test_noise_is_removed_and_a_short_history_is_pulled_toward_the_default():
    history = [AsFound(error, 0.1) for error in (0.0, 0.2, 0.4)]
    count = 3 * (DEFAULT_SD**2 / (DEFAULT_SD**2 + 0.01)) ** 2
    share = count / (count + 10)
    second_moment = share * (0.04 - 0.01 + 0.2**2) + (1 - share) * DEFAULT_SD**2
    expected = 10 + share * 0.2, math.sqrt(second_moment - (share * 0.2) ** 2)
    assert learned(history) == pytest.approx(expected, rel=1e-6)


def test_a_long_history_recovers_the_true_population_through_unequal_noise():
    random = np.random.default_rng(1)
    noise = random.choice([0.1, 0.4, 30], 500)
    errors = random.normal(0.2, 0.4, 500) + random.normal(0, noise)
    assert learned(list(map(AsFound, errors, noise))) == pytest.approx((10.2, 0.4), abs=0.05)


def test_errors_that_noise_explains_leave_a_population_wider_than_nothing():
    assert 0.05 < learned([AsFound(0, 0.1)] * 500)[1] < 0.1


def test_only_the_latest_errors_count():
    latest = [AsFound(0.1, 0.05), AsFound(-0.1, 0.05)] * 250
    assert learned([AsFound(0.9, 0.05)] * 900 + latest) == learned(latest)


def test_a_broken_unit_is_left_out_and_named():
    history = [AsFound(0.3, 0.05), AsFound(-0.3, 0.05)] * 10
    assert learned([AsFound(-1e6, 0.05), *history]) == learned(history)
    assert "1 gross error" in learn_prior([*history, AsFound(1e6, 0.05)], **POINT)["source"]


def test_one_limit_needs_a_history_that_stands_alone():
    history = [AsFound(0.3, 0.1), AsFound(-0.1, 0.1)] * 5
    assert learn_prior(history[:9], **{**POINT, "lower": None}) is None
    assert learned(history, lower=None) == pytest.approx((10.1, math.sqrt((0.4 / 9 - 0.01) * 1.1)))


def test_the_prior_decides_a_point_of_many_digits():
    nominal, half_width = Fraction(10**10), Fraction("1e-9")
    limits = {"lower": nominal - half_width, "upper": nominal + half_width}
    prior = learn_prior([AsFound(1e-10, 1e-10), AsFound(9e-10, 1e-10)] * 250, nominal=nominal, **limits)
    point = Point(nominal, (nominal,), stated=StatedUncertainty(half_width / 5), prior=prior, **limits)
    (result,) = decide_points([point], SHIPPED_RULES["simple"])
    assert result.prior_source.startswith("learned from 500 as-found errors")
    assert result.itp == pytest.approx(0.9016, abs=0.005)  # Φ(0.5 / √(0.16 − 0.01))


@pytest.mark.parametrize(
    "entry", [AsFound(math.nan, 0.1), AsFound(0, 0), AsFound(0, -1), AsFound(0, math.inf)]
)
def test_bad_history_is_refused(entry):
    with pytest.raises(InputError):
        learn_prior([AsFound(0, 0.1), entry], **POINT)
