"""Budgets that rectangular terms dominate, as in EA-4/02's voltmeter (S9) and caliper (S10)."""

import pytest

from metrology.calculators import calculate


def budget(*half_widths, more=None, **options):
    inputs = {f"x{index}": {"half_width": width} for index, width in enumerate(half_widths)} | (more or {})
    return calculate("budget", {"equation": " + ".join(inputs), "inputs": inputs, **options})


def test_the_calipers_factor_is_offered_and_used_only_when_asked_for():
    offered, used = budget(50, 25, 3.45, 0.8), budget(50, 25, 3.45, 0.8, k="dominant")
    assert (round(float(offered["u"]), 1), offered["k"], round(offered["dominant"]["k"], 2)) == (
        32.3,
        2,
        1.83,
    )
    assert "x0 and x1 dominate" in offered["warnings"][0] and "k = 1.83" in offered["warnings"][0]
    assert (used["U"], used["coverage"], used["warnings"]) == (offered["dominant"]["U"], 0.95, [])


@pytest.mark.parametrize(("options", "level"), [({}, 0.95), ({"coverage": 0.99}, 0.99)])
def test_one_rectangle_has_the_level_times_root_three(options, level):
    assert budget(0.05, 0.011, k="dominant", **options)["k"] == pytest.approx(level * 3**0.5)


@pytest.mark.parametrize("widths", [(50, 25), (50, 50), (50, 16)])
def test_a_trapezoids_interval_is_the_simulated_one(widths):
    simulated = budget(*widths, method="monte_carlo", coverage=0.95, trials=200_000)
    assert float(budget(*widths, k="dominant")["U"]) == pytest.approx(float(simulated["U"]), rel=0.01)


@pytest.mark.parametrize(
    "others",
    [
        {"more": {"a": {"half_width": 40}, "b": {"half_width": 30}}},
        {"more": {"a": {"u": 9}}},
        {"more": {"a": {"half_width": 500, "reliability": 0.25}}},
        {"more": {"a": {"half_width": 25}}, "correlations": [["x0", "a", 0.5]]},
    ],
)
def test_without_dominance_the_usual_factor_stays(others):
    usual, asked = budget(50, **others), budget(50, k="dominant", **others)
    assert (usual["dominant"], asked["U"]) == (None, usual["U"])
    assert "No rectangular terms dominate" in asked["warnings"][-1]
