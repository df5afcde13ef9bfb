"""The numbers of one DCC quantity, in each unit that the file gives them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from formats.dcc.document import Element, text_at
from formats.dcc.units import from_dsi, same_kind
from metrology.errors import InputError
from metrology.numbers import parse_number
from metrology.units import convert, parse_quantity

MAX_POINTS = 20_000

_EXPANDED = ("valueExpandedMU", "uncertainty")
_STANDARD = ("valueStandardMU", "standardUnc")
_COVERAGE = ("coverageFactor", "coverageProbability", "intervalMin", "intervalMax")
_FIELDS = frozenset(("value", "unit", *_COVERAGE, *_EXPANDED, *_STANDARD))
_HOLDERS = frozenset(("real", "constant", "realListXMLList", "realList", "list"))
_NO_VALUE = "NaN"


@dataclass(frozen=True)
class Uncertainty:
    expanded: Fraction
    k: Fraction | None
    level: Fraction | None = None


@dataclass(frozen=True)
class Entry:
    """One value as the file wrote it: its D-SI fields by name, and the symbol of its unit."""

    fields: dict[str, str]
    unit: str

    def number(self, *names: str) -> Fraction | None:
        """The first of these fields that is given. NaN is D-SI's word for a missing value."""
        text = next((self.fields[name] for name in names if name in self.fields), _NO_VALUE)
        return None if text == _NO_VALUE else parse_number(text)

    def value_in(self, unit: str, *, difference: bool) -> Fraction | None:
        value = self.number("value")
        return None if value is None else self._converted(value, unit, difference=difference)

    def uncertainty_in(self, unit: str) -> Uncertainty | None:
        stated = self._uncertainty()
        if stated is None:
            return None
        if stated.expanded < 0 or (stated.k is not None and stated.k <= 0):
            raise InputError("An uncertainty cannot be negative, and its coverage factor must be above zero.")
        return replace(stated, expanded=self._converted(stated.expanded, unit, difference=True))

    def _uncertainty(self) -> Uncertainty | None:
        expanded, standard = self.number(*_EXPANDED), self.number(*_STANDARD)
        level = self.number("coverageProbability")
        if expanded is not None:
            return Uncertainty(expanded, self.number("coverageFactor"), level)
        if standard is None:
            return None
        low, high = self.number("intervalMin"), self.number("intervalMax")
        if low is None or high is None or not standard:
            return Uncertainty(standard, Fraction(1))
        return Uncertainty((high - low) / 2, (high - low) / 2 / standard, level)

    def _converted(self, value: Fraction, unit: str, *, difference: bool) -> Fraction:
        return value if unit == self.unit else convert(value, self.unit, unit, difference=difference)


@dataclass(frozen=True)
class Series:
    """A quantity's values. A hybrid has several members: the SI first, then the customer's units."""

    members: tuple[tuple[Entry, ...], ...]

    def __len__(self) -> int:
        return max(len(member) for member in self.members)

    def entries(self, index: int) -> list[Entry]:
        """The value at one point in each unit. A list of length one applies to every point."""
        return [member[index if len(member) > 1 else 0] for member in self.members]

    def fits(self, count: int) -> bool:
        return all(len(member) in (1, count) for member in self.members)

    def convertible(self, index: int, unit: str) -> list[Entry]:
        """The entries that can be had in `unit`; one that already is comes first, as it needs no rounding."""
        entries = [entry for entry in self.entries(index) if same_kind(entry.unit, unit)]
        return sorted(entries, key=lambda entry: entry.unit != unit)


def read_series(quantity: Element) -> Series | None:
    """The numbers of a `quantity` element, or None where it holds words or complex numbers."""
    hybrid = quantity.find("hybrid")
    holders = [child for child in (quantity if hybrid is None else hybrid) if child.tag in _HOLDERS]
    members = [entries for holder in holders if (entries := _entries(holder))]
    members = members or _written_out(text_at(quantity, "noQuantity"))
    return Series(tuple(members[:8])) if members else None


def _written_out(text: str) -> list[tuple[Entry, ...]]:
    """Read a quantity from text, since older files give a weight's nominal value as the words `1 kg`."""
    try:
        quantity = parse_quantity(text)
    except InputError:
        return []
    number = text.split()[0]
    if not quantity.unit or number.strip("+-.0123456789"):
        return []
    return [(Entry({"value": number}, quantity.unit),)]


def _entries(holder: Element) -> tuple[Entry, ...]:
    if holder.tag == "realListXMLList":
        entries = _listed(holder)
    elif holder.tag == "list":
        entries = [entry for child in holder if child.tag in _HOLDERS for entry in _entries(child)]
    elif holder.tag == "realList":
        shared = _fields([child for child in holder if child.tag != "real"])
        shared["unit"] = text_at(holder, "listUnit")
        entries = [_entry(shared | _fields([real])) for real in holder.findall("real")]
    else:
        fields = _fields([holder])
        if holder.tag == "constant" and "uncertainty" in fields:
            fields["standardUnc"] = fields.pop("uncertainty")
        entries = [_entry(fields)] if "value" in fields else []
    _check_count(len(entries))
    return tuple(entries)


def _listed(holder: Element) -> list[Entry]:
    lists = {name: text.split(maxsplit=MAX_POINTS) for name, text in _fields([holder]).items()}
    count = len(lists.get("value", ()))
    _check_count(count)
    for name, items in lists.items():
        if len(items) not in (1, count):
            raise InputError(f"There are {count} values, but {len(items)} items in the list of {name}.")
    return [
        _entry({name: items[index if len(items) > 1 else 0] for name, items in lists.items()})
        for index in range(count)
    ]


def _fields(elements: Sequence[Element]) -> dict[str, str]:
    found = {}
    for element in elements:
        for part in element.iter():
            name, text = part.tag.removesuffix("XMLList"), (part.text or "").strip()
            if name in _FIELDS and text:
                found[name] = text
    return found


def _entry(fields: dict[str, str]) -> Entry:
    unit = fields.get("unit", "")
    if not unit or len(unit) > 300:
        raise InputError("A value has no usable unit.")
    return Entry(fields, from_dsi(unit))


def _check_count(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(f"A list has more than {MAX_POINTS:,} values.", code="too_large")
