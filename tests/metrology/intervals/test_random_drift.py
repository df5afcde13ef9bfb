"""Random drift, against least squares in 120 digits. A refusal must be the one that the input calls for."""

import json

import mpmath
import numpy as np
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st
from scipy import stats

from metrology.calculators.interval import calculate
from metrology.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

precise = mpmath.MPContext()
precise.dps = 120
ROUNDING = 1e-14
"""Of a float calculation, before the condition of the fit magnifies it."""


def digits(value):
    return precise.mpf(str(value))


class Regression:
    """The handbook's normal equations, for a polynomial through the origin in time/`span`."""

    def __init__(self, days, drift, degree):
        self.span, self.powers, self.dof = max(days), range(1, degree + 1), len(days) - degree
        design = precise.matrix([self.terms(day) for day in days])
        changes = precise.matrix([digits(change) for change in drift])
        inverse = (design.T * design) ** -1
        self.coefficients = inverse * design.T * changes
        self.sd = precise.norm(changes - design * self.coefficients) / precise.sqrt(self.dof)
        self.inverse = inverse.tolist()
        self.noise = ROUNDING * condition(days, degree) * precise.norm(changes)

    def terms(self, day):
        time = digits(day) / digits(self.span)
        return [time**power for power in self.powers]

    def predict(self, day):
        """The change after that time, and the ratio of its uncertainty to the residual deviation."""
        terms = self.terms(day)
        leverage = precise.fdot(terms, [precise.fdot(row, terms) for row in self.inverse])
        return precise.fdot(terms, self.coefficients), precise.sqrt(1 + leverage)


def condition(days, degree):
    """Of the fit. Past 1e10, floats leave too few digits of the curve."""
    design = np.vander(np.array(days) / max(days), degree + 1)[:, :-1]
    singular = np.linalg.svd(design, compute_uv=False)
    return singular[0] / max(singular[-1], 1e-100)


def coverage_factor(request, dof):
    two_sided, confidence = "lower" in request and "upper" in request, request["confidence"]
    return stats.t.isf((1 - confidence) / 2, dof) if two_sided else stats.t.ppf(confidence, dof)


class Goal:
    """How far a prediction stays from what the request asks for."""

    def __init__(self, request):
        self.request = request
        self.fit = Regression(request["days"], request["drift"], request["degree"])
        self.k = coverage_factor(request, self.fit.dof)
        self.causes = ["uncertainty"] if "u_target" in request else []
        self.causes += ["tolerance"] if request.keys() & {"lower", "upper"} else []

    def margin(self, cause, day):
        """The least and the greatest margin that rounding allows. It is negative once the goal is missed."""
        change, widening = self.fit.predict(day)
        u = precise.hypot(self.request.get("u_start", 0), self.fit.sd * widening)
        doubt = self.fit.noise * widening + 1e-9 * u
        if cause == "uncertainty":
            margin = self.request["u_target"] - u
        else:
            above = change - self.request.get("lower", -precise.inf)
            margin = min(above, self.request.get("upper", precise.inf) - change) - self.k * u
            doubt = doubt * (1 + abs(self.k)) + 1e-9 * abs(change)
        return margin - doubt, margin + doubt

    def may_be_met(self, day):
        return all(self.margin(cause, day)[1] >= 0 for cause in self.causes)

    def may_be_missed(self, cause, day):
        return self.margin(cause, day)[0] <= 0


def refusals_called_for(request):
    """Each as its code and field. None stands for an answer. There are two only where rounding decides."""
    days, degree = request["days"], request["degree"]
    numbers = {"upper": request.get("upper", 0)} | {f"drift.{i}": x for i, x in enumerate(request["drift"])}
    if unreadable := [field for field, value in numbers.items() if 0 < abs(value) < 1e-150]:
        return {("invalid_number", unreadable[0])}
    too_few = ("too_little_evidence", "days")
    if len(days) <= degree or len(set(days)) < degree or condition(days, degree) > 1.01e10:
        return {too_few}
    allowed, goal = {too_few} if condition(days, degree) > 0.99e10 else set(), Goal(request)
    fields = {"uncertainty": "u_target", "tolerance": "start"}
    allowed |= {("no_interval", fields[cause]) for cause in goal.causes if goal.may_be_missed(cause, 0)}
    return allowed | ({None} if goal.may_be_met(0) else set())


def assert_tame(request):
    """The curve is the best fit, and the interval ends when the goal is first missed."""
    try:
        answer = calculate(request)
    except InputError as refusal:
        event(f"refused: {refusal.code}")
        assert (refusal.code, refusal.field) in refusals_called_for(request), refusal
        return
    event("answered: no end" if answer["interval_days"] is None else "answered: an interval")
    assert None in refusals_called_for(request)
    json.dumps(answer, allow_nan=False)
    goal = Goal(request)
    assert_same_curve(answer, goal.fit)
    horizon = 10 * max(request["days"])
    end = horizon if answer["interval_days"] is None else answer["interval_days"]
    assert 0 <= end <= horizon
    assert (answer["limited_by"] is None) == (answer["interval_days"] is None)
    if answer["limited_by"]:
        assert goal.may_be_missed(answer["limited_by"], end * (1 + 1e-9))
    earlier = [*np.linspace(0, end * (1 - 1e-9), 16), *(day for day in request["days"] if day < end * 0.999)]
    assert [day for day in earlier if not goal.may_be_met(day)] == []


def assert_same_curve(answer, fit):
    assert answer["dof"] == fit.dof
    assert abs(digits(answer["residual_sd"]) - fit.sd) <= fit.noise + 1e-11 * fit.sd
    for index, power in enumerate(fit.powers):
        unit, spread = digits(fit.span) ** power, precise.sqrt(fit.inverse[index][index])
        assert abs(answer["coefficients"][index] * unit - fit.coefficients[index]) <= fit.noise * spread
        assert abs(answer["coefficient_uncertainties"][index] * unit / spread - fit.sd) <= fit.noise


TIMES = st.floats(0.001, 36500)
CHANCES = st.floats(1e-9, 1 - 1e-9)
VALUES = st.floats(-1e100, 1e100) | st.floats(-1, 1)
SHARES = st.integers(-1000, 1000).map(lambda thousandths: thousandths / 1000)


@st.composite
def drifting(draw):
    """A curve with scatter, in any unit, and goals that leave some room on the day of calibration."""
    degree, span = draw(st.integers(1, 5)), draw(st.floats(1, 36500))
    steps = draw(st.lists(st.integers(1, 1000), min_size=degree + 1, max_size=degree + 4, unique=True))
    unit, scatter = 10.0 ** draw(st.integers(-60, 60)), 10.0 ** draw(st.integers(-6, 0))
    curve = [*(draw(SHARES) for _ in range(degree)), 0]
    days = [span * step / 1000 for step in steps]
    drift = [unit * float(np.polyval(curve, step / 1000) + scatter * draw(SHARES)) for step in steps]
    request = {"method": "drift", "days": days, "drift": drift, "degree": degree}
    request["u_start"] = unit * scatter * abs(draw(SHARES))
    request["confidence"] = draw(st.floats(0.5, 0.999) | CHANCES)
    request |= dict.fromkeys(draw(st.sets(st.sampled_from(["lower", "upper", "u_target"]), min_size=1)))

    fit = Regression(days, drift, degree)
    u = float(precise.hypot(request["u_start"], fit.sd))
    band = abs(float(coverage_factor(request, fit.dof))) * u
    for name, sign, least in (("lower", -1, band), ("upper", 1, band), ("u_target", 1, u)):
        if name in request:
            request[name] = sign * (least + (least + unit * scatter) * 10 ** (3 * draw(SHARES)))
    return request


@settings(derandomize=True, deadline=None, max_examples=100)
@given(drifting())
def test_an_interval_ends_when_its_goal_is_first_missed(asked):
    assert_tame(asked)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.lists(st.tuples(TIMES, VALUES), min_size=2, max_size=7), st.integers(1, 5), VALUES, CHANCES)
def test_no_drift_gives_a_wild_interval(rows, degree, limit, confidence):
    days, drift = zip(*rows, strict=True)
    goal = {"upper": abs(limit), "confidence": confidence}
    assert_tame({"method": "drift", "days": days, "drift": drift, "degree": degree, **goal})


def test_a_limit_that_is_passed_early_ends_the_interval_though_the_curve_comes_back():
    days = [1, 2, 3, 4, 5, 3650]
    drift = [day * (6 - day) * (1 - day / 3650) / 4 for day in days]
    request = {"method": "drift", "days": days, "drift": drift, "degree": 3, "upper": 1, "confidence": 0.95}
    assert calculate(request)["interval_days"] == pytest.approx(3 - 5**0.5, rel=1e-3)
