"""The versions of the arithmetic. A decision is always recomputed by the version that made it.

The version rises whenever the same point and rule could give another result. An old engine is no second copy
of the code: it is the present one, called so that it takes the old way where the two differ. A file of inputs
and results in `tests/releases/` pins each.
"""

from collections.abc import Callable, Iterable

from metrology.deciding import PointResult, decide_points
from metrology.errors import InputError
from metrology.points import Point
from metrology.rules import Rule

Engine = Callable[[Iterable[Point], Rule], list[PointResult]]

ENGINE_VERSION = "2"
"""The version that decides new checks."""

ENGINES: dict[str, Engine] = {"1": decide_points, "2": decide_points}
"""Engine 2 adds judging each reading, overloads and rules that do not judge. Engine 1 met none."""


def engine_of(version: str) -> Engine:
    if version not in ENGINES:
        message = f"It was decided by engine {version}, which this release does not have."
        raise InputError(message, code="unknown_engine")
    return ENGINES[version]
