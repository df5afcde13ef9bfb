"""Checked against scipy's simulation of the same transfer functions."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from metrology.calculators.dynamics import calculate
from metrology.dynamics import FirstOrder, SecondOrder
from metrology.errors import InputError

SYSTEMS = [(FirstOrder(0.5), ([1], [0.5, 1]))] + [
    (SecondOrder(3, damping), ([9], [1, 6 * damping, 9]))
    for damping in (0.1, 0.5, 0.65, 0.7071, 0.8, 1 - 1e-12, 1, 1 + 1e-12, 2.5)
]


@pytest.mark.parametrize(("response", "system"), SYSTEMS)
def test_step_response(response, system):
    times, shown = signal.step(system, T=np.linspace(0, 20, 10_001))
    assert response.overshoot == approx(max(shown.max() - 1, 0), abs=1e-5)
    assert response.step(times[500]) == approx(shown[500], abs=1e-9)
    for band in (0.01, 0.02, 0.05, 0.4):
        assert response.settling_time(band) == approx(times[np.abs(shown - 1) > band][-1], abs=0.002)


@pytest.mark.parametrize(("response", "system"), SYSTEMS)
def test_frequency_response(response, system):
    hertz = np.geomspace(1e-3, 10, 100_000)
    _, gains = signal.freqs(*system, worN=math.tau * hertz)
    assert response.cutoff_frequency == approx(hertz[np.abs(gains) ** 2 < 0.5][0], rel=2e-4)
    for error in (0.01, 0.05, 0.3):
        assert response.gain_bandwidth(error) == approx(hertz[np.abs(np.abs(gains) - 1) > error][0], rel=2e-4)
    for lag in (5, 80):
        assert response.phase_bandwidth(lag) == approx(hertz[-np.angle(gains, deg=True) > lag][0], rel=2e-4)


def test_usable_bandwidth_is_the_lower_of_gain_and_phase():
    answer = calculate({"order": 1, "time_constant": "100 ms", "gain_limit": "40 %", "phase_limit": 45})
    assert float(answer["gain_bandwidth"]) == approx(4 / 3 * 10 / math.tau)
    assert float(answer["usable_bandwidth"]) == approx(10 / math.tau)


def test_without_damping_it_never_settles():
    answer = calculate({"order": 2, "natural_frequency": "1 kHz", "damping": 0})
    assert (answer["settling_time"], answer["overshoot"]) == (None, 1)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"order": 3}, "order"),
        ({"time_constant": 0}, "time_constant"),
        ({"band": 2}, "band"),
        ({"damping": 1}, "damping"),
    ],
)
def test_refusals(changes, field):
    with pytest.raises(InputError) as refusal:
        calculate({"order": 1, "time_constant": 1} | changes)
    assert refusal.value.field == field
