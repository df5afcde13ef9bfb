"""Warnings about a budget that is valid, but may not mean what its author thinks."""

import math
from collections.abc import Iterator, Sequence

from metrology.uncertainty.equations import Apply
from metrology.uncertainty.model import Model
from metrology.uncertainty.results import Output

# A float has 16 digits, and u needs about three of them.
_FINEST_SIMULATED = 1e-13
_NEGLIGIBLE = 1e-9


def cautions(model: Model, outputs: Sequence[Output], *, simulated: bool) -> tuple[str, ...]:
    found = [*_about_inputs(model), *(_about_simulation(model) if simulated else _about_dof(model))]
    for output in outputs:
        found += _about_output(output, simulated)
    return tuple(found)


def _about_inputs(model: Model) -> Iterator[str]:
    if any(isinstance(step, Apply) and step.operation.name == "log" for step in model.equations.steps):
        yield "log is taken as the natural logarithm. Write ln or log10 to leave no doubt."
    for estimate in model.estimates:
        if estimate.name not in model.equations.inputs:
            yield f"The input {estimate.name} is not used in the equation."
        if estimate.series:
            yield from estimate.series.warnings(estimate.name)
            if not estimate.u:
                yield f"The readings of {estimate.name} are all the same. Add the resolution as an input."


def _about_dof(model: Model) -> Iterator[str]:
    for cluster in model.clusters:
        members = [model.estimates[index] for index in cluster.members]
        together = all(member.group and member.group == members[0].group for member in members)
        if len(members) > 1 and not together and any(member.dof < math.inf for member in members):
            names = ", ".join(member.name for member in members)
            yield f"{names} are correlated, so they count as one term with their least degrees of freedom."


def _about_simulation(model: Model) -> Iterator[str]:
    for cluster in model.clusters:
        for member in (model.estimates[index] for index in cluster.members):
            if member.u and member.shape.name == "student" and member.dof <= 2:
                yield f"{member.name} has too few degrees of freedom for a variance: use the interval, not u."
            if member.shape.bounded and len(cluster.members) > 1:
                yield f"{member.name} is not normal, so its correlation is simulated approximately."
            if 0 < member.u < _FINEST_SIMULATED * abs(member.value):
                yield f"The uncertainty of {member.name} is too fine to simulate. Enter it as a deviation."


def _about_output(output: Output, simulated: bool) -> Iterator[str]:
    if output.first_order_valid is False:
        advice = "use the simulated interval" if simulated else "check it with the monte_carlo method"
        yield f"First order is not valid for {output.name}: {advice}."
    elif not output.u:
        yield f"{output.name} has no uncertainty."
    if _depends_on_zero_of_scale(output):
        yield (
            f"{output.name} takes °C and °F as written, not from absolute zero. Set 'difference' on each "
            "such input: false for a thermodynamic temperature, true to keep it as written."
        )


def _depends_on_zero_of_scale(output: Output) -> bool:
    """Whether the result would change if every temperature were counted from another zero."""
    slopes = [
        line.sensitivity or 0.0
        for line in output.lines
        if line.estimate.unit in ("°C", "°F") and line.estimate.difference is None and line.estimate.value
    ]
    if not slopes or output.unit in ("°C", "°F", "K"):
        return False
    return abs(sum(slopes)) > _NEGLIGIBLE * max(map(abs, slopes))
