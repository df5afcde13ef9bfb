"""The quantities that an indirect measurement reads, each with the standard that read it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import mean
from typing import Any

from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.serving import serve
from decisions.services.evidence.standards import Standard, StandardContribution
from metrology.entries import read_entry
from metrology.errors import InputError, in_field
from metrology.findings import Finding, finding
from metrology.points import Contribution
from metrology.stated_points import stated_readings


@dataclass(frozen=True)
class ReadQuantity:
    name: str
    unit: str
    values: tuple[Fraction, ...]
    """With the standard's correction applied."""
    was_read: bool
    """False in a look ahead, which uses the values that the procedure expects."""
    contribution: StandardContribution | None
    warnings: tuple[Finding, ...]


def read_quantities(
    device: DevicePoint, wanted: Sequence[Mapping[str, str]], standards: Sequence[Standard]
) -> tuple[ReadQuantity, ...]:
    was_read = "quantities" in device.entry or "readings" in device.entry
    with in_field("quantities" if was_read else "expected"):
        stated = device.entry.get("quantities" if was_read else "expected", {})
        given = read_entry(stated, [quantity["name"] for quantity in wanted])
        found = tuple(_quantity(quantity, given, device, standards, was_read) for quantity in wanted)
        if len({len(one.values) for one in found} - {1}) > 1:
            raise InputError("Read each quantity once, or as often as the others: they are taken as sets.")
    return found


def standard_lines(
    quantities: Sequence[ReadQuantity], sensitivities: Mapping[str, float]
) -> tuple[Contribution, ...]:
    """The budget's lines for the standards that read the quantities.

    Errors of one function of one standard may be correlated in any way, so they add linearly.
    """
    served: dict[tuple[str, str], list[tuple[str, float]]] = defaultdict(list)
    for one in quantities:
        if contribution := one.contribution:
            part = abs(sensitivities[one.name]) * contribution.u
            served[contribution.state.tag, contribution.choice.row.function].append((one.name, part))
    return tuple(
        Contribution(f"{tag} for {' and '.join(name for name, _ in parts)}", sum(u for _, u in parts))
        for (tag, _), parts in served.items()
    )


def _quantity(
    quantity: Mapping[str, str],
    given: Mapping[str, Any],
    device: DevicePoint,
    standards: Sequence[Standard],
    was_read: bool,
) -> ReadQuantity:
    name, unit = quantity["name"], quantity["unit"]
    if name not in given:
        raise InputError(f"The equation needs {name}.", code="required", field=name)
    values = stated_readings(
        {name: given[name] if isinstance(given[name], list) else [given[name]]}, name, unit=unit
    )
    named = device.entry.get("quantity_standards", {})
    entry = {"standard": named[name]} if name in named else {}
    place = replace(
        device, entry=entry, function=quantity.get("function", ""), unit=unit, nominal=mean(values)
    )
    with in_field(name):
        contribution, warnings = serve(place, standards, stacks=False)
    if contribution:
        values = tuple(value + contribution.correction for value in values)
    elif quantity.get("function") and standards:
        message = f"No standard of the check measures {place.describe()}."
        raise InputError(message, code="outside_measuring_range", field=name)
    else:
        warnings.append(finding("standard_not_matched.quantity", name=name))
    return ReadQuantity(name, unit, values, was_read, contribution, tuple(warnings))
