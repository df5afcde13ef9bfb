"""Uncertainty budgets: first order beside suncal, and Monte Carlo beside the same model in plain numpy."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.harness import Result, against_suncal, best_time, duration, run_with_suncal
from metrology.calculators.budget import calculate

TRIALS = 1_000_000

# JCGM 100, H.1
END_GAUGE: dict[str, Any] = {
    "equation": "ls + d0 + d1 + d2 - ls*(d_alpha*(theta + Delta) + alpha_s*d_theta)",
    "coverage": 0.99,
    "inputs": {
        "ls": {"value": 50000623, "u": 25, "dof": 18},
        "d0": {"value": 215, "u": 5.8, "dof": 24},
        "d1": {"value": 0, "u": 3.9, "dof": 5},
        "d2": {"value": 0, "u": 6.7, "dof": 8},
        "alpha_s": {"value": 11.5e-6, "half_width": 2e-6, "distribution": "rectangular"},
        "theta": {"value": -0.1, "u": 0.2},
        "Delta": {"value": 0, "half_width": 0.5, "distribution": "u_shaped"},
        "d_alpha": {"value": 0, "half_width": 1e-6, "distribution": "rectangular", "dof": 50},
        "d_theta": {"value": 0, "half_width": 0.05, "distribution": "rectangular", "dof": 2},
    },
}

# JCGM 101, 9.3
MASS: dict[str, Any] = {
    "equation": "(mR + dmR)*(1 + (rho_a - 1.2)*(1/rho_W - 1/rho_R)) - 100000",
    "method": "monte_carlo",
    "trials": TRIALS,
    "coverage": 0.95,
    "inputs": {
        "mR": {"value": 100000, "u": 0.05},
        "dmR": {"value": 1.234, "u": 0.02},
        "rho_a": {"value": 1.2, "half_width": 0.1},
        "rho_W": {"value": 8000, "half_width": 1000},
        "rho_R": {"value": 8000, "half_width": 50},
    },
}

SUNCAL_END_GAUGE = f"""
import json
import suncal
from benchmarks.harness import best_time

budget = {END_GAUGE!r}
shapes = {{"rectangular": "uniform", "u_shaped": "arcsine"}}

def work():
    model = suncal.Model("f = " + budget["equation"])
    for name, stated in budget["inputs"].items():
        width = {{"std": stated["u"]}} if "u" in stated else {{"a": stated["half_width"]}}
        shape = shapes.get(stated.get("distribution"), "normal")
        dof = stated.get("dof", float("inf"))
        model.var(name).measure(stated["value"]).typeb(dist=shape, df=dof, **width)
    result = model.calculate_gum()
    result.expand("f", conf=budget["coverage"])
    return float(result.uncertainty["f"])

print(json.dumps({{"u": work(), "seconds": best_time(work)}}))
"""


def mass_in_plain_numpy() -> tuple[float, ...]:
    generator = np.random.default_rng(0)
    mass = generator.normal(100000, 0.05, TRIALS) + generator.normal(1.234, 0.02, TRIALS)
    air = generator.uniform(1.1, 1.3, TRIALS)
    weight, reference = generator.uniform(7000, 9000, TRIALS), generator.uniform(7950, 8050, TRIALS)
    results = mass * (1 + (air - 1.2) * (1 / weight - 1 / reference)) - 100000
    return (results.mean(), results.std(ddof=1), *np.quantile(results, [0.025, 0.975]))


def run() -> Iterator[Result]:
    theirs = run_with_suncal(SUNCAL_END_GAUGE)
    if theirs and not np.isclose(theirs["u"], float(calculate(END_GAUGE)["u"])):
        raise RuntimeError("suncal evaluated a different budget.")
    yield against_suncal(
        "GUM H.1 budget, parsing included",
        ours=best_time(lambda: calculate(END_GAUGE), number=50),
        theirs=theirs["seconds"] if theirs else None,
        target=30,
    )
    ours, plain = best_time(lambda: calculate(MASS)), best_time(mass_in_plain_numpy)
    yield Result(
        "Monte Carlo, a million trials, over plain numpy",
        ours / plain,
        1.3,
        at_most=True,
        detail=f"{duration(ours)} against {duration(plain)}",
    )
