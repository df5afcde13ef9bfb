"""Recognising the same test point in different checks."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from calibration.models import DeviceModel
from metrology.diagrams.diagram import fits, function_key
from metrology.diagrams.places import is_nearby, range_in, setting_of, tolerance_width
from metrology.diagrams.rows import converted
from metrology.numbers import decimal_text

Entry = Mapping[str, Any]
"""One of a decision's inputs, or of its results."""


@dataclass(frozen=True, eq=False)
class Place:
    """A point as it was first met. All its readings are in its unit."""

    name: str
    function: str
    marked: Fraction
    unit: str


@dataclass(frozen=True, slots=True)
class Reading:
    """An error with its limits and standard uncertainty. `expected` is what an assigned value foretold."""

    place: Place
    index: int
    error: Fraction
    u: float
    lower: Fraction | None
    upper: Fraction | None
    expected: Fraction


class Places:
    """The points met so far on one model.

    Nearby values count as the same point, unless one check holds both or the model has fixed values.
    """

    def __init__(self, model: DeviceModel) -> None:
        self._exact = model.is_material_measure
        self._units: dict[str, list[str]] = defaultdict(list)
        self._places: dict[tuple[object, ...], dict[Fraction, Place]] = defaultdict(dict)
        self._values: dict[tuple[object, ...], list[Fraction]] = defaultdict(list)
        self._layouts: dict[tuple[object, ...], list[Place]] = {}

    def read(self, inputs: Sequence[Entry], results: Sequence[Entry]) -> tuple[Reading, ...]:
        """A decision's readings. Of a point that it holds twice, the first counts."""
        readings: dict[Place, Reading] = {}
        for index, place in enumerate(self.identify(inputs)):
            if place not in readings:
                readings[place] = _reading(place, index, inputs[index], results[index])
        return tuple(readings.values())

    def identify(self, inputs: Sequence[Entry]) -> list[Place]:
        """The place of each point of one check."""
        layout = tuple(map(_as_written, inputs))
        if known_places := self._layouts.get(layout):
            return known_places
        located = [self._locate(entry) for entry in inputs]
        taken = set(located)
        chosen: dict[tuple[tuple[object, ...], Fraction], Place] = {}
        for entry, (group, value) in zip(inputs, located, strict=True):
            if (group, value) in chosen:
                continue
            known = value if value in self._places[group] else self._nearby(entry, group, value, taken)
            if known is None:
                known = value
                insort(self._values[group], value)
                self._places[group][value] = Place(_name(entry), entry["function"], value, str(group[0]))
            taken.add((group, known))
            chosen[group, value] = self._places[group][known]
        found = [chosen[location] for location in located]
        # Most checks of a model have the same points. A merely nearby place may yet give way to a nearer one.
        if all(place.marked == value for place, (_, value) in zip(found, located, strict=True)):
            self._layouts[layout] = found
        return found

    def _locate(self, entry: Entry) -> tuple[tuple[object, ...], Fraction]:
        """What must be equal for two points to be the same, starting with the unit; and the value."""
        function, own = function_key(entry["function"]), entry["unit"]
        unit = next((unit for unit in self._units[function] if fits(own, unit)), None)
        if unit is None:
            unit = own
            self._units[function].append(own)
        label = entry["label"] if self._exact else ""  # A set may hold two weights of one value.
        group = (unit, function, range_in(entry, unit), label, entry["direction"], tuple(_setting(entry)))
        return group, converted(Fraction(entry["marked"]), own, unit)

    def _nearby(
        self, entry: Entry, group: tuple[object, ...], value: Fraction, taken: set[Any]
    ) -> Fraction | None:
        if self._exact:
            return None
        values = self._values[group]
        index = bisect_left(values, value)
        width = converted(tolerance_width(entry["point"]), entry["unit"], str(group[0]), difference=True)
        neighbours = values[max(index - 1, 0) : index + 1]
        near = [one for one in neighbours if is_nearby(one, value=value, width=width)]
        free = [one for one in near if (group, one) not in taken]
        return min(free, key=lambda one: abs(one - value), default=None)


def expected_error(entry: Entry) -> Fraction:
    """Where an assigned value has centred the limits, as an error in the entry's unit."""
    point = entry["point"]
    if entry["correction"] is None or point["lower"] is None or point["upper"] is None:
        return Fraction(0)
    return (Fraction(point["lower"]) + Fraction(point["upper"])) / 2 - Fraction(point["nominal"])


def _as_written(entry: Entry) -> tuple[object, ...]:
    """All that `_locate` reads."""
    texts = (entry[key] for key in ("function", "unit", "range", "marked", "label", "direction"))
    return (*texts, *setting_of(entry["conditions"]).items())


def _setting(entry: Entry) -> list[tuple[str, str]]:
    return sorted(setting_of(entry["conditions"]).items())


def _name(entry: Entry) -> str:
    unit = entry["unit"]
    parts = [f"{decimal_text(Fraction(entry['marked']))} {unit} {entry['function']}".strip()]
    if entry["range"]:
        parts.append(f"{entry['range']} {unit} range")
    parts += [f"{name} {value}" for name, value in _setting(entry)]
    return ", ".join(filter(None, (entry["label"], *parts, entry["direction"])))


def _reading(place: Place, index: int, entry: Entry, result: Entry) -> Reading:
    scale = converted(Fraction(1), entry["unit"], place.unit, difference=True)
    nominal = Fraction(entry["point"]["nominal"])
    lower, upper = (
        None if limit is None else (Fraction(limit) - nominal) * scale
        for limit in (entry["point"]["lower"], entry["point"]["upper"])
    )
    error, u = Fraction(result["error"]) * scale, float(result["standard_uncertainty"]) * float(scale)
    return Reading(place, index, error, u, lower, upper, expected_error(entry) * scale)
