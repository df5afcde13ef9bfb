"""The figures that a built-in method adds to a decision, with all that they were worked out from."""

from collections.abc import Mapping, Sequence
from typing import Any

from calibration.models import Procedure
from calibration.services.methods.balances import figures_of_balance
from calibration.services.methods.pipettes import figures_of_pipette
from metrology.criteria import CriterionResult, Sample


def method_figures(
    method: str, given: Mapping[str, Any], samples: Sequence[Sample], criteria: Sequence[CriterionResult]
) -> dict[str, Any]:
    """What a decision stores. `given` is whatever the method needs beside the points and criteria."""
    if method == Procedure.Method.BALANCE:
        found = figures_of_balance(given, samples, criteria)
    else:
        found = figures_of_pipette(given)
    return {"method": str(method), **found, "given": dict(given)}
