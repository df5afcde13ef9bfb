import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.special import ndtr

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


POPULATIONS = {
    "flat": lambda random, size: random.uniform(-0.6, 0.6, size) + random.uniform(-0.7, 0.7, size),
    "two batches": lambda random, size: random.normal(random.choice([-0.2, 0.8], size), 0.15),
    "long tails": lambda random, size: random.normal(0, random.choice([0.2, 1.6], size, p=[0.8, 0.2])),
    "skewed": lambda random, size: random.gamma(2, 0.3, size) - 0.6,
}


def history_of(population, seed, size=500):
    random = np.random.default_rng(seed)
    noise = random.choice([0.08, 0.16], size)
    return list(map(AsFound, POPULATIONS[population](random, size) + random.normal(0, noise), noise))


def decided(prior, **changes):
    point = Point(
        readings=(Fraction(10),), stated=StatedUncertainty(Fraction("0.25")), prior=prior, **POINT | changes
    )
    return decide_points([point], SHIPPED_RULES["simple"])[0]


@pytest.mark.parametrize("lower", [Fraction(9), None])
@pytest.mark.parametrize(
    ("population", "within"), [("two batches", 0.2), ("long tails", 0.2), ("flat", 1 / 3), ("skewed", 1 / 3)]
)
def test_false_accepts_are_predicted_for_populations_that_are_not_normal(population, within, lower):
    """The last two are no mixtures of normals, and show the limit that the methods page states."""
    true = POPULATIONS[population](np.random.default_rng(0), 400_000)
    low = -1 if lower else -np.inf
    accepted = ndtr((1 - true) / 0.125) - ndtr((low - true) / 0.125)
    priors = [learn_prior(history_of(population, seed), **POINT | {"lower": lower}) for seed in range(20)]
    predicted = np.mean([decided(prior, lower=lower).pfa for prior in priors])
    assert predicted == pytest.approx(np.mean(accepted * ((true > 1) | (true < low))), rel=within)


def test_two_batches_are_found_without_their_noise_and_the_default_keeps_its_share():
    history = history_of("two batches", 1)
    prior = learn_prior(history, **POINT)
    count = sum((DEFAULT_SD**2 / (DEFAULT_SD**2 + each.u**2)) ** 2 for each in history)
    *batches, default = (
        [float(each[key]) for key in ("weight", "mean", "sd")] for each in prior["components"]
    )
    assert np.array(batches) == pytest.approx(np.array([[0.49, 9.8, 0.15], [0.49, 10.8, 0.15]]), abs=0.04)
    assert default == pytest.approx([10 / (count + 10), 10, DEFAULT_SD])
    assert "as a mixture of 2 normal populations" in prior["source"]
    assert learn_prior(history, **POINT) == prior


def test_a_short_or_noisy_history_gives_one_normal():
    assert "components" not in learn_prior(history_of("two batches", 1, size=99), **POINT)
    drowned = [AsFound(each.error * 10, 2.0) for each in history_of("two batches", 1)]
    assert "components" not in learn_prior(drowned, **POINT)


def test_a_normal_population_seldom_gives_a_mixture():
    histories = np.random.default_rng(2).normal(0.1, 0.5, (40, 500))
    priors = [learn_prior([AsFound(error, 0.125) for error in errors], **POINT) for errors in histories]
    assert sum("components" in prior for prior in priors) <= 8


def test_the_steps_of_a_display_are_not_taken_for_batches():
    errors = np.round(np.random.default_rng(3).normal(0, 0.3, 500) / 0.4) * 0.4
    assert "components" not in learn_prior([AsFound(error, 0.01) for error in errors], **POINT)


def test_a_long_tail_is_kept_and_a_broken_unit_is_not():
    history = [*history_of("long tails", 1, size=498), AsFound(4.0, 0.1)]
    whole, with_broken = (learn_prior(each, **POINT) for each in (history, [*history, AsFound(1e6, 0.1)]))
    assert whole["source"].startswith("learned from 499 ")
    assert with_broken == whole | {"source": whole["source"] + "; 1 gross error left out"}


@pytest.mark.parametrize("scale", [Fraction("1e-12"), Fraction("1e9")])
def test_a_mixture_does_not_depend_on_the_unit(scale):
    history = history_of("long tails", 4)
    scaled = [AsFound(each.error * float(scale), each.u * float(scale)) for each in history]
    limits = {name: 10**10 + (value - 10) * scale for name, value in POINT.items()}
    point = Point(
        readings=(limits["nominal"],),
        stated=StatedUncertainty(scale / 4),
        prior=learn_prior(scaled, **limits),
        **limits,
    )
    [result] = decide_points([point], SHIPPED_RULES["simple"])
    assert result.pfa == pytest.approx(decided(learn_prior(history, **POINT)).pfa, rel=1e-8)
