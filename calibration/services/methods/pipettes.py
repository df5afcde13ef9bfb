"""The pipette method: weighings of water become volumes (after ISO 8655-6)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean
from typing import Any, Self

from metrology.calculators.fields import Fields, Reader, choice
from metrology.calculators.pipette import pipette_figures, read_volume
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.methods.pipettes import (
    CHECK_CONDITIONS,
    EVAPORATION,
    PIPETTE_KINDS,
    WATER_TEMPERATURE,
    PipetteResult,
    delivered_volumes,
    pipette_limits,
    water_density,
    z_factor,
)
from metrology.numbers import decimal_text
from metrology.points import Contribution
from metrology.ranges import Conditions, describe

_FAR_OFF = 100
_MOST_EVAPORATION = (Fraction("0.05"), Fraction(1))
"""In mg. A tenth of the delivery is believed, but always the first of these and never over the second."""


@dataclass(frozen=True)
class PipetteParameters:
    kind: str
    random_limit: Fraction | None
    """In µL. Without it, that of the kind and the nominal volume."""
    temperature_half_width: Fraction
    evaporation_half_width: Fraction

    @classmethod
    def read(cls, given: object) -> Self:
        known = ("kind", "random_limit", "temperature_half_width", "evaporation_half_width")
        fields = Fields(given, known=known)
        return cls(
            fields.optional("kind", choice(PIPETTE_KINDS), PIPETTE_KINDS[0]),
            fields.optional("random_limit", read_volume, None),
            fields.optional("temperature_half_width", _half_width("K"), Fraction("0.2")),
            fields.optional("evaporation_half_width", _half_width("mg"), Fraction(0)),
        )

    def random_limit_for(self, nominal_volume: Fraction) -> Fraction:
        return self.random_limit or pipette_limits(nominal_volume, self.kind).random


@dataclass(frozen=True)
class Weighings:
    """The deliveries at one setting, in µL and mg, with the conditions that turn them into volumes."""

    selected_volume: Fraction
    masses: tuple[Fraction, ...]
    """With the balance's correction applied."""
    conditions: Mapping[str, Fraction]

    @classmethod
    def under(cls, conditions: Conditions, selected_volume: Fraction, masses: Sequence[Fraction]) -> Self:
        stated = {EVAPORATION: Fraction(0)}
        for name, unit in CHECK_CONDITIONS.items():
            with in_field("conditions", name):
                if name in conditions:
                    stated[name] = value_in(describe(conditions[name]), unit)
                elif name != EVAPORATION:
                    message = f"Weighings become volumes by the {name}. State it in {unit} as a condition."
                    raise InputError(message, code="required")
        _check_evaporation(stated[EVAPORATION], selected_volume)
        return cls(selected_volume, tuple(masses), stated)

    @property
    def z(self) -> Fraction:
        names = {"temperature": WATER_TEMPERATURE, "pressure": "pressure", "humidity": "humidity"}
        try:
            return z_factor(**{key: float(self.conditions[name]) for key, name in names.items()})
        except InputError as error:
            name = names[error.field]
            raise InputError(error.message.replace(error.field, name), field=f"conditions.{name}") from error

    def result(self) -> PipetteResult:
        z = self.z
        try:
            found = delivered_volumes(
                self.selected_volume, self.masses, z=z, evaporation=self.conditions[EVAPORATION]
            )
        except InputError as error:
            field = error.field.replace("weighings", "readings").replace(
                EVAPORATION, "conditions.evaporation"
            )
            raise InputError(error.message, code=error.code, field=field) from error
        if not found.mean / _FAR_OFF < self.selected_volume < found.mean * _FAR_OFF:
            mass, volume = float(mean(self.masses)), decimal_text(self.selected_volume)
            raise InputError(
                f"Weighings are in mg, and {mass:.4g} mg is far from {volume} µL.", field="readings"
            )
        return found

    def lines(self, parameters: PipetteParameters) -> list[Contribution]:
        """What the doubt about the water's temperature and the evaporation adds to the budget, in µL."""
        t, width = float(self.conditions[WATER_TEMPERATURE]), float(parameters.temperature_half_width)
        change = max(abs(water_density(t + side * width) / water_density(t) - 1) for side in (-1, 1))
        widths = {
            "Water temperature": float(self.selected_volume) * change,
            "Evaporation": float(parameters.evaporation_half_width * self.z),
        }
        return [
            Contribution(name, size / math.sqrt(3), distribution="rectangular")
            for name, size in widths.items()
            if size
        ]

    def to_mapping(self) -> dict[str, Any]:
        return {
            "selected_volume": decimal_text(self.selected_volume),
            "masses": [decimal_text(mass) for mass in self.masses],
            "conditions": {name: decimal_text(self.conditions[name]) for name in CHECK_CONDITIONS},
        }

    @classmethod
    def from_mapping(cls, stored: Mapping[str, Any]) -> Self:
        conditions = {name: Fraction(value) for name, value in stored["conditions"].items()}
        return cls(Fraction(stored["selected_volume"]), tuple(map(Fraction, stored["masses"])), conditions)


def figures_of_pipette(given: Mapping[str, Any]) -> dict[str, Any]:
    """The calculator's figures at each setting, in the order of the check's points."""
    weighed = map(Weighings.from_mapping, given["weighings"])
    return {"unit": "µL", "settings": [pipette_figures(one.result(), one.z) for one in weighed]}


def _check_evaporation(evaporation: Fraction, selected_volume: Fraction) -> None:
    """Refuse a loss that no weighing cycle has. Added to each delivery, it could hide a short one."""
    always, never_over = _MOST_EVAPORATION
    most = min(max(selected_volume / 10, always), never_over)
    if evaporation > most:
        raise InputError(
            f"The evaporation is in mg for one cycle, and at {decimal_text(selected_volume)} µL it can be "
            f"at most {decimal_text(most)} mg, not {decimal_text(evaporation)} mg. For micrograms, write µg.",
            field=f"conditions.{EVAPORATION}",
        )


def _half_width(unit: str) -> Reader[Fraction]:
    def read(value: object) -> Fraction:
        width = value_in(value, unit, difference=True)
        if not 0 <= width <= 10:
            raise InputError(f"Expected a half-width from 0 to 10 {unit}.")
        return width

    return read
