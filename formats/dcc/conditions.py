"""The influence conditions of a DCC: the ambient ones, and those that hold as-found results."""

from collections.abc import Iterator
from fractions import Fraction

from formats.certificates import Condition
from formats.dcc.columns import at_quantity
from formats.dcc.document import Element, ref_types, text_at
from formats.dcc.series import read_series
from formats.dcc.units import same_kind
from metrology.numbers import decimal_text

MAX_CONDITIONS = 200

_BY_REF_TYPE = {
    "temperature": "temperature",
    "humidityrelative": "humidity",
    "humidity": "humidity",
    "airpressure": "pressure",
    "ambientpressure": "pressure",
}
_BY_NAME = {
    "temperature": "temperature",
    "ambient temperature": "temperature",
    "humidity": "humidity",
    "relative humidity": "humidity",
    "air pressure": "pressure",
}
_UNITS = {"temperature": "°C", "humidity": "%"}


def may_contain_results(condition: Element) -> bool:
    """Whether the condition records an adjustment or repair, and so may hold a table of results."""
    return bool(text_at(condition, "status") or {"adjustment", "repair"} & set(ref_types(condition)))


def is_after(condition: Element) -> bool:
    return text_at(condition, "status").startswith("after")


def read_conditions(results: Element) -> tuple[Condition, ...]:
    """Each condition's least and greatest value: temperature in °C, and humidity in %RH."""
    found: dict[Condition, None] = {}
    for number, element in enumerate(results.iter("influenceCondition")):
        if number < MAX_CONDITIONS and not may_contain_results(element):
            found |= dict.fromkeys(_conditions(element))
    return tuple(found)


def _conditions(condition: Element) -> Iterator[Condition]:
    groups: dict[str, list[Element]] = {}
    title = text_at(condition, "name")
    for data in condition.findall("data"):
        _group(data, groups, name=_known_name(condition) or title)
    for name, quantities in groups.items():
        yield from _spans(name, quantities)
    if words := text_at(condition, "data/text"):
        yield Condition(name=title, value=words)


def _group(holder: Element, groups: dict[str, list[Element]], *, name: str) -> None:
    """Sort a condition's quantities by name.

    Older files put all ambient conditions in one, with a named list for each.
    """
    groups.setdefault(name, []).extend(holder.findall("quantity"))
    for inner in holder.findall("list"):
        _group(inner, groups, name=_known_name(inner) or name)


def _known_name(holder: Element) -> str | None:
    known = [_BY_REF_TYPE[word] for word in ref_types(holder) if word in _BY_REF_TYPE]
    return known[0] if known else _BY_NAME.get(text_at(holder, "name").lower())


def _spans(name: str, quantities: list[Element]) -> Iterator[Condition]:
    values: dict[str, list[Fraction]] = {}
    for quantity in quantities:
        with at_quantity(quantity):
            series = read_series(quantity)
            for entry in series.members[-1] if series else ():
                unit = _UNITS[name] if name in _UNITS and same_kind(entry.unit, _UNITS[name]) else entry.unit
                value = entry.value_in(unit, difference=False)
                if value is not None:
                    values.setdefault(unit, []).append(value)
    for unit, numbers in values.items():
        yield Condition(
            name=name,
            value=decimal_text(min(numbers)),
            maximum=decimal_text(max(numbers)) if max(numbers) > min(numbers) else "",
            unit="%RH" if (name, unit) == ("humidity", "%") else unit,
        )
