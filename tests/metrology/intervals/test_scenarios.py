import json
from dataclasses import replace
from fractions import Fraction
from statistics import NormalDist

import numpy as np
import pytest

from metrology.errors import InputError
from metrology.intervals.history import Observation
from metrology.intervals.scenarios import Scenario, what_if
from metrology.points import Contribution, Point
from metrology.rules import SHIPPED_RULES

NOW = Scenario(interval_days=365.25, rule=SHIPPED_RULES["simple"])
POINT = Point(
    Fraction(0),
    (Fraction(0),),
    Fraction(-2),
    Fraction(2),
    standard=(Contribution("Calibrator", 0.25),),
    prior={"mean": "0", "sd": "1"},
)


def outlook(points, observations=(), **changes):
    proposed = replace(NOW, **changes)
    return what_if(points, instruments=1000, current=NOW, proposed=proposed, observations=observations)


def test_deavers_example_a_year():
    answer = outlook([POINT])
    year = answer.current
    assert (year.calibrations, year.false_accepts, year.false_rejects) == pytest.approx(
        (1000, 8.006, 14.851), abs=0.001
    )
    assert answer.proposed == year
    assert json.loads(json.dumps(answer.to_mapping()))["proposed"]["calibrations"] == 1000


def test_another_interval_rule_and_standard_against_simulation():
    point = replace(POINT, prior={"mean": "0.3", "sd": "0.6"})
    changes = {"interval_days": 1461, "rule": SHIPPED_RULES["ilac-g8"], "standard_uncertainties": (0.1, None)}
    answer = outlook([point, point], **changes)

    random = np.random.default_rng(5)
    true = random.normal(0.6, 1.2, (1_000_000, 2))
    u = np.array([0.1, 0.25])
    accepted = np.all(np.abs(true + random.normal(size=true.shape) * u) <= 2 - 2 * u, axis=1)
    good = np.all(np.abs(true) <= 2, axis=1)
    assert answer.proposed.calibrations == 250
    assert answer.proposed.failures == pytest.approx(250 * np.mean(~accepted), rel=0.01)
    assert answer.proposed.false_accepts == pytest.approx(250 * np.mean(accepted & ~good), rel=0.15)
    assert "square root of time" in answer.notes[0]


def test_a_mixture_is_stretched_about_the_nominal_value_part_by_part():
    components = [{"weight": "0.7", "mean": "0.5", "sd": "0.2"}, {"weight": "0.3", "sd": "1"}]
    point = replace(POINT, prior={"distribution": "mixture", "components": components})
    shifted, wide = NormalDist(1, 0.4), NormalDist(0, 2)  # Four times as long, so twice as far.
    expected = 0.7 * (shifted.cdf(2) - shifted.cdf(-2)) + 0.3 * (wide.cdf(2) - wide.cdf(-2))
    assert outlook([point], interval_days=1461).proposed.reliability == pytest.approx(expected)


def test_history_sets_how_errors_grow():
    history = [Observation(days=365, in_tolerance=index % 20 > 0) for index in range(100)]
    answer = outlook([replace(POINT, prior=None)], history, interval_days=730.5)
    assert answer.proposed.reliability == pytest.approx(0.95**2, abs=1e-4)


def test_a_one_sided_point_without_a_population_is_left_out():
    answer = outlook([POINT, replace(POINT, lower=None, prior=None)])
    assert answer.current == outlook([POINT]).current
    assert "Left out 1 point" in answer.notes[0]


@pytest.mark.parametrize(
    ("points", "changes", "field"),
    [
        ([], {}, "points"),
        ([POINT], {"interval_days": 0}, "proposed.interval_days"),
        ([POINT], {"interval_days": 9000}, "proposed.interval_days"),
        ([POINT], {"standard_uncertainties": (-1,)}, "proposed.standard_uncertainties"),
        ([POINT], {"standard_uncertainties": (1, 1)}, "proposed.standard_uncertainties"),
    ],
)
def test_refusals(points, changes, field):
    with pytest.raises(InputError) as refusal:
        outlook(points, **changes)
    assert refusal.value.field == field
