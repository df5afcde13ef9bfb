import json
import math

import pytest

from metrology.errors import InputError
from metrology.intervals.history import Observation, PointChange
from metrology.intervals.recommending import recommend_interval


def checks(passes, failures, days=365):
    """The failures are spread evenly through the history."""
    total = passes + failures
    failed = [(index + 1) * failures // total > index * failures // total for index in range(total)]
    return [Observation(days=days, in_tolerance=not each) for each in failed]


def drifting(*drifts, days=365):
    return [
        Observation(
            days=days,
            in_tolerance=abs(drift) <= 1,
            changes=(PointChange(point="10 V", as_left=0, as_found=drift, lower=-1, upper=1),),
        )
        for drift in drifts
    ]


@pytest.mark.parametrize(
    "history", [[], checks(0, 1), checks(3, 0), checks(40, 9, days=0), checks(20, 0, days=30)]
)
def test_thin_history_changes_nothing(history):
    advice = recommend_interval(history, 365)
    assert (advice.outcome, advice.interval_days) == ("too_little_evidence", None)
    assert "takes 15 near" in advice.statement  # 0.85 ** 15 is the first power under 0.1.


def test_fifteen_passes_lengthen():
    assert recommend_interval(checks(14, 0), 365).outcome == "too_little_evidence"
    assert recommend_interval(checks(15, 0), 365).interval_days == 730


def test_a_short_history_is_tested_by_a3():
    advice = recommend_interval(checks(15, 5), 365, 0.95)
    assert (advice.outcome, advice.method, advice.interval_days) == ("shorten", "a3", 230)
    assert json.loads(json.dumps(advice.to_mapping()))["evidence"]["passes"] == 15


def test_enough_failures_are_fitted_by_s2_with_a_likelihood_ratio():
    advice = recommend_interval(checks(75, 25), 365)
    ratio = 2 * (75 * math.log(0.75 / 0.85) + 25 * math.log(0.25 / 0.15))
    assert (advice.method, advice.interval_days) == ("s2", int(365 * math.log(0.85) / math.log(0.75)))
    assert advice.confidence == pytest.approx(math.erf(math.sqrt(ratio / 2)))


def test_a_difference_that_chance_explains_is_kept():
    advice = recommend_interval(checks(32, 8), 365)
    assert (advice.outcome, advice.interval_days) == ("keep", 365)


def test_accepting_again_and_again_on_one_history_does_not_run_away():
    for history, expected in ((checks(995, 5), 730), (checks(10, 90), 182)):
        days = 365
        for _ in range(4):
            days = recommend_interval(history, days).interval_days
        assert days == expected


def test_a3_does_not_shorten_twice_on_one_history():
    history = checks(26, 3)
    first = recommend_interval(history, 365, 0.99)
    assert first.outcome == "shorten"
    assert recommend_interval(history, first.interval_days, 0.99).outcome == "keep"


def test_the_labs_bounds_hold():
    advice = recommend_interval(checks(50, 0), 365, bounds=(90, 500))
    assert advice.interval_days == 500
    assert any("bounds" in note for note in advice.notes)


def test_old_passes_do_not_hide_an_ageing_fleet():
    advice = recommend_interval(checks(196, 4) + checks(150, 50), 365)
    assert (advice.outcome, advice.calibrations) == ("shorten", 200)


def test_failures_unrelated_to_time_do_not_shorten_without_end():
    advice = recommend_interval(checks(30, 20, days=90) + checks(42, 8), 365)
    assert advice.outcome == "keep"
    assert any("other than time" in note for note in advice.notes)


def test_drift_shortens_before_anything_fails():
    advice = recommend_interval(drifting(0.4, 0.4, 0.4, 0.4), 365, starts={"10 V": 0.7})
    assert (advice.method, advice.interval_days) == ("drift", int(365 * 0.3 / 0.4))
    assert "10 V" in advice.statement


def test_small_drift_lengthens_at_most_twice():
    assert recommend_interval(drifting(0.02, -0.01, 0.03, 0.0), 365).interval_days == 730


def test_scatter_that_may_grow_limits_lengthening():
    # s = 0.43 and t(7) = 1.617 make a band of 0.70, which fills the tolerance at 1.44 times the interval.
    advice = recommend_interval(drifting(*[0.4, -0.4] * 4), 365)
    assert 365 < advice.interval_days < 1.44 * 365


def test_an_instrument_left_at_its_limit_is_not_lengthened():
    advice = recommend_interval(drifting(*[0.1, -0.1] * 10), 365, starts={"10 V": 0.99})
    assert advice.outcome == "keep"


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ((checks(3, 0, days=-5), 365), "observations.0.days"),
        ((checks(3, 0, days=math.nan), 365), "observations.0.days"),
        ((drifting(math.inf), 365), "observations.0.changes"),
        (([], 0), "current_days"),
        (([], 365, 1), "target"),
        (([], 365, 0.85, 0.9, (400, 100)), "bounds"),
    ],
)
def test_refusals(arguments, field):
    with pytest.raises(InputError) as refusal:
        recommend_interval(*arguments)
    assert refusal.value.field == field
