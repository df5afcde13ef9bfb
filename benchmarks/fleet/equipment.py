"""The fleet's models and checks, as plain values."""

import random
from typing import Any

TEMPLATES = 100
"""Instruments that go through the real services. All others are copies of these."""
MODELS = 25
STANDARDS = 5
_SPAN = 10


def model_name(template: int) -> str:
    return f"Meter {template % MODELS:02d}"


def tag(template: int, copy: int) -> str:
    return f"M{template:02d}-{copy:05d}"


def serial(template: int, copy: int) -> str:
    return f"SN{template * 7919 % 1000:03d}-{copy:05d}"


def standard_tag(template: int) -> str:
    return f"CAL-{template % STANDARDS}"


def tolerance(template: int) -> float:
    """In volts. The finest model is too good for the calibrators, and gets a low TUR."""
    return 0.0003 if template % MODELS == MODELS - 1 else 0.001 * (1 + template % MODELS)


def model(name: str, kind: str, tolerance: str, interval: str) -> dict[str, Any]:
    row = {"function": "DCV", "unit": "V", "from": "0", "to": str(_SPAN), "tolerance": tolerance}
    row |= {"resolution": "0.000001", "usage": {"temperature": ["18", "28"]}}
    return {"name": name, "kind": kind, "interval": interval, "diagram": [row]}


def check(template: int, points: int, chance: random.Random, *, worst: float = 0.0) -> dict[str, Any]:
    """Readings well within tolerance, but for a last one that is off by `worst` tolerances."""
    errors = [chance.uniform(-0.3, 0.3) for _ in range(points - 1)] + [worst]
    nominals = [round(_SPAN * (index + 1) / points, 3) for index in range(points)]
    return {
        "conditions": {"temperature": "23"},
        "points": [
            {"nominal": str(nominal), "readings": [f"{nominal + error * tolerance(template):.6f}"]}
            for nominal, error in zip(nominals, errors, strict=True)
        ],
    }
