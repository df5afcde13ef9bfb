"""A pipette's points: their readings are weighings on a registered balance, which become volumes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import mean

from calibration.services.methods.pipettes import PipetteParameters, Weighings
from decisions.services.evidence.balances import certified_use, in_use
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.quantities import ReadQuantity
from decisions.services.evidence.serving import serve
from decisions.services.evidence.standards import Standard
from metrology.calculators.fields import mapping
from metrology.errors import InputError
from metrology.methods.pipettes import EVAPORATION, WATER_TEMPERATURE
from metrology.points import Contribution
from metrology.stated_points import is_overload, listed_readings, stated_readings
from metrology.units import converted

_OF_THE_WATER = (WATER_TEMPERATURE, EVAPORATION)


@dataclass(frozen=True)
class Weighed:
    """A point's volumes and the lines of their budget, in its unit. A look ahead has no `weighings`."""

    mass: ReadQuantity
    volumes: tuple[Fraction, ...]
    balance: tuple[Contribution, ...]
    lines: tuple[Contribution, ...] = ()
    weighings: Weighings | None = None


def read_weighed(given: object, read: Callable[[Mapping[str, object]], DevicePoint]) -> DevicePoint:
    """Read a point whose readings are in mg. The water's conditions do not make it another point."""
    entry = mapping(given)
    typed = listed_readings(entry)
    if any(map(is_overload, typed)):
        raise InputError("An overload of the balance says nothing of the pipette.", field="readings")
    point = read({**entry, "readings": []})
    return replace(
        point,
        entry=point.entry | ({"readings": list(typed)} if typed else {}),
        readings=stated_readings({"readings": typed}, unit="mg"),
        conditions={name: one for name, one in point.conditions.items() if name not in _OF_THE_WATER},
        water={name: one for name, one in point.conditions.items() if name in _OF_THE_WATER},
    )


def weigh(device: DevicePoint, standards: Sequence[Standard], parameters: PipetteParameters) -> Weighed:
    selected, conditions = converted(device.nominal, device.unit, "µL"), {**device.conditions, **device.water}
    per_microlitre = converted(Fraction(1), "µL", device.unit)
    if device.readings:
        # What is wrong with the weighings is told before a balance is sought for them.
        Weighings.under(conditions, selected, device.readings).result()
    mass = _mass(device, device.readings or (selected,), standards)
    weighings = Weighings.under(conditions, selected, mass.values) if device.readings else None
    scale = float((weighings.z if weighings else 1) * per_microlitre)
    balance = (
        tuple(replace(one, u=one.u * scale) for one in mass.contribution.lines) if mass.contribution else ()
    )
    if weighings is None:
        return Weighed(mass, (), balance)
    volumes = tuple(volume * per_microlitre for volume in weighings.result().volumes)
    lines = tuple(replace(one, u=one.u * float(per_microlitre)) for one in weighings.lines(parameters))
    return Weighed(mass, volumes, balance, lines, weighings)


def _mass(device: DevicePoint, values: Sequence[Fraction], standards: Sequence[Standard]) -> ReadQuantity:
    """The weighings with the balance's correction, and what the balance contributes to their mean."""
    entry = {name: one for name, one in device.entry.items() if name in ("standard", "standard_function")}
    place, was_read = (
        replace(device, entry=entry, function="", unit="mg", nominal=mean(values)),
        bool(device.readings),
    )
    balances = [one for one in standards if one.state.instrument.model.indicates]
    found, warnings = serve(place, balances, stacks=False)
    if found is None:
        if (standards or was_read) and "uncertainty" not in device.entry:
            message = f"No balance among the check's standards weighs {float(place.nominal):.4g} mg."
            raise InputError(message, code="outside_measuring_range", field="standard")
        return ReadQuantity("mass", "mg", tuple(values), was_read, None, ())
    if use := certified_use(found.state, "mg"):
        found = in_use(found, use, place.nominal, "mg", device.conditions)
        warnings += use.warnings(found.state.tag, place.nominal)
    corrected = tuple(value + found.correction for value in values)
    return ReadQuantity("mass", "mg", corrected, was_read, found, tuple(warnings))
