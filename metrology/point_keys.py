"""The identity of a test point, and the named ways in which two points can be the same."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, Generic, Self, TypeVar

from metrology.errors import InputError
from metrology.numbers import decimal_text
from metrology.ranges import Conditions, describe, stored_quantity
from metrology.units import Quantity, converted, fits, parse_quantity

T = TypeVar("T")

AMBIENT = ("temperature", "humidity", "pressure")
"""The room's climate. Any other condition, such as a frequency, makes a point another point."""

_NEARBY = Fraction(2, 100)
_MARK = re.compile(
    r"(?:\d[\d.,]* ?[a-zµ]{0,2} ?[*•·°'.]+|\d[\d.,]* ?[a-zµ]{1,2} \W?\w{1,2}\W?|\D{1,2}|\d{3,})", re.I
)


def function_key(function: str) -> str:
    """A name without what does not tell it from another: case and spaces."""
    return "".join(function.lower().split())


def same_function(one: str, other: str) -> bool:
    return one == other or function_key(one) == function_key(other)


def without_ambient(conditions: Mapping[str, T]) -> dict[str, T]:
    return {name: value for name, value in conditions.items() if name not in AMBIENT}


@dataclass(frozen=True, eq=False)
class Setting:
    """A point's conditions that are not ambient, compared as quantities.

    >>> Setting.read({"load": "1 kΩ", "temperature": "23 °C"}) == Setting.read({"load": "1000 Ω"})
    True
    """

    conditions: Conditions = field(default_factory=dict)

    @classmethod
    def of(cls, conditions: Conditions) -> Self:
        return cls(without_ambient(conditions))

    @classmethod
    def read(cls, texts: Mapping[str, str]) -> Self:
        """From stored conditions, which have their one spelling already."""
        return cls({name: stored_quantity(text) for name, text in without_ambient(texts).items()})

    def __len__(self) -> int:
        return len(self.conditions)

    def __le__(self, other: "Setting") -> bool:
        """Whether the other has all of these conditions, and perhaps more."""
        return all(_same_quantity(own, other.conditions.get(name)) for name, own in self.conditions.items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Setting) and len(self) == len(other) and self <= other

    def __hash__(self) -> int:
        return hash(frozenset(self.conditions))

    def to_mapping(self) -> dict[str, str]:
        return {name: describe(self.conditions[name]) for name in sorted(self.conditions)}


NO_SETTING = Setting()


@dataclass(frozen=True, eq=False)
class PointKey:
    """What makes a test point that point: function, range, nominal, setting, direction and member.

    Equal keys are the same point in every part, in whatever units they are written. A use that ignores a part
    calls a method that says so.

    >>> PointKey("DCV", "mV", Fraction(100)) == PointKey("dcv", "V", Fraction("0.1"))
    True
    """

    function: str
    unit: str
    nominal: Fraction
    """The marked or applied value, before any standard's correction."""
    range: Fraction | None = None
    setting: Setting = NO_SETTING
    direction: str = ""
    member: str = ""

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, PointKey) and self.same_series(other) and self.same_nominal(other)
        )

    def __hash__(self) -> int:
        """Leaves out what a change of unit alters. `ByPoint` finds many keys faster than a dict would."""
        return hash((function_key(self.function), self.setting, self.direction, self._member_key))

    @cached_property
    def _member_key(self) -> str:
        """A member with no name is called by its value, so that name is the same as none."""
        return "" if self._is_own_value(self.member) else function_key(self.member)

    @property
    def is_named(self) -> bool:
        """Whether it is of a member that is called otherwise than by its value."""
        return bool(self._member_key)

    def __str__(self) -> str:
        return f"{decimal_text(self.nominal)} {self.unit} {self.function}".strip()

    def describe(self) -> str:
        """The point with what tells it from others at its value.

        >>> PointKey("Mass", "g", Fraction(2), member="2 g*").describe()
        '2 g Mass (2 g*)'
        """
        parts = self.qualifiers()
        return f"{self} ({', '.join(parts)})" if parts else str(self)

    def qualifiers(self) -> list[str]:
        setting = (f"{name} {value}" for name, value in self.setting.to_mapping().items())
        return [part for part in (self._member_key and self.member, *setting, self.direction) if part]

    def size(self, width: Fraction, unit: str) -> Fraction:
        """An error, range or uncertainty in this key's unit."""
        return converted(width, unit, self.unit, difference=True)

    def as_value(self) -> "PointKey":
        """The function and nominal alone, which the equal members of a set share."""
        return PointKey(self.function, self.unit, self.nominal)

    def nominal_in(self, unit: str) -> Fraction:
        return converted(self.nominal, self.unit, unit)

    def range_in(self, unit: str) -> Fraction | None:
        return converted(self.range, self.unit, unit, difference=True) if self.range else None

    def in_both_directions(self) -> Self:
        """The key under which rising and falling points are pooled, as a correction pools them."""
        return replace(self, direction="")

    def on_any_range(self) -> Self:
        return replace(self, range=None)

    def same_nominal(self, other: "PointKey") -> bool:
        return other.nominal_in(self.unit) == self.nominal

    def same_member(self, other: "PointKey") -> bool:
        return self._member_key == other._member_key

    def same_scale(self, other: "PointKey") -> bool:
        """Whether both are of one function and range. One that names no range may be on any."""
        return same_function(self.function, other.function) and self._may_share_range(other)

    def same_curve(self, other: "PointKey") -> bool:
        """Whether both lie on one curve: function, range and setting, in either direction."""
        return (
            self.same_scale(other) and bool(self.range) == bool(other.range) and self.setting == other.setting
        )

    def same_series(self, other: "PointKey") -> bool:
        """Whether both are the same in all but the nominal."""
        return self.direction == other.direction and self.same_member(other) and self.same_curve(other)

    def speaks_of(self, wanted: "PointKey") -> bool:
        """Whether a result here says something of the wanted point, at whatever nominal and direction.

        An unnamed function or range may be any, and the wanted point may have a further setting.
        """
        named = self.function and wanted.function
        if named and not same_function(self.function, wanted.function):
            return False
        return self._may_share_range(wanted) and self.setting <= wanted.setting

    def is_comparable(self, other: "PointKey") -> bool:
        """Whether two results are of one thing, on whatever range. An unnamed direction may be either."""
        if self.direction and other.direction not in ("", self.direction):
            return False
        alike = other.speaks_of(self.on_any_range()) and self.setting == other.setting
        return alike and self.same_nominal(other) and self.same_member(other)

    def checks_again(self, earlier: "PointKey", *, width: Fraction | None) -> bool:
        """Whether this point repeats an earlier one. It may add a setting or direction, or name no range.

        With the `width` of the earlier point's tolerance, a nearby nominal counts too.
        """
        if not (self.same_scale(earlier) and self.same_member(earlier) and earlier.setting <= self.setting):
            return False
        if earlier.direction not in ("", self.direction):
            return False
        nominal = self.nominal_in(earlier.unit)
        return nominal == earlier.nominal if width is None else earlier.is_nearby(nominal, width=width)

    def is_nearby(self, nominal: Fraction, *, width: Fraction) -> bool:
        """Whether a nominal is within the tolerance's `width`, or 2 %, of this one.

        A bath or a pressure never settles at the same value twice.

        >>> bath = PointKey("", "°C", Fraction(100))
        >>> [bath.is_nearby(Fraction(other), width=Fraction(1)) for other in ("98", "97.9")]
        [True, False]
        """
        return abs(nominal - self.nominal) <= max(width, abs(self.nominal) * _NEARBY)

    def to_mapping(self) -> dict[str, Any]:
        """The parts that the key has, as `from_mapping` reads them."""
        optional = {
            "conditions": self.setting.to_mapping(),
            "direction": self.direction,
            "member": self.member,
        }
        return {
            "function": self.function,
            "range": decimal_text(self.range) if self.range else None,
            "unit": self.unit,
            "nominal": decimal_text(self.nominal),
            **{name: value for name, value in optional.items() if value},
        }

    @staticmethod
    def from_mapping(stored: Mapping[str, Any]) -> "PointKey":
        setting = tuple(without_ambient(stored.get("conditions") or {}).items())
        texts = (stored.get(name) or "" for name in ("range", "direction", "member"))
        return _stored_key(stored["function"], stored["unit"], stored["nominal"], *texts, setting)

    def _may_share_range(self, other: "PointKey") -> bool:
        if not fits(self.unit, other.unit):
            return False
        return not (self.range and other.range) or other.range_in(self.unit) == self.range

    def _is_own_value(self, name: str) -> bool:
        if not name:
            return True
        try:
            named = parse_quantity(name)
        except InputError:
            return False
        return not name.rstrip().endswith(("*", ".")) and _same_quantity(
            named, Quantity(self.nominal, self.unit)
        )


@dataclass
class Series(Generic[T]):
    """Something kept for each nominal of points that are otherwise the same."""

    first: PointKey
    by_nominal: dict[Fraction, T] = field(default_factory=dict)
    """In the first point's unit."""


class ByPoint(Generic[T]):
    """Something kept for each point, however its units are written."""

    def __init__(self) -> None:
        self._series: dict[int, list[Series[T]]] = {}

    def series_of(self, key: PointKey) -> Series[T]:
        alike = self._series.setdefault(hash(key), [])
        found = next((series for series in alike if series.first.same_series(key)), None)
        if found is None:
            alike.append(found := Series(key))
        return found

    def setdefault(self, key: PointKey, new: T) -> T:
        series = self.series_of(key)
        return series.by_nominal.setdefault(key.nominal_in(series.first.unit), new)


def grouped(entries: Iterable[T], key_of: Callable[[T], PointKey]) -> list[list[T]]:
    """The entries of each point together, in the order that the points first appear."""
    known, groups = ByPoint[list[T]](), []
    for entry in entries:
        group = known.setdefault(key_of(entry), [])
        if not group:
            groups.append(group)
        group.append(entry)
    return groups


def names_a_member(label: str) -> bool:
    """Whether a label can only be a member's mark: a value with a mark, a letter or a serial number.

    >>> [names_a_member(label) for label in ("2 g*", "2*", "2 g B", "A", "1001")]
    [True, True, True, True, True]
    >>> [names_a_member(label) for label in ("3", "Point 3", "2 g weight", "before")]
    [False, False, False, False]
    """
    return _MARK.fullmatch(label) is not None


def labelled_members(
    keys: Sequence[PointKey], labels: Sequence[str], is_shared: Callable[[PointKey], bool] = lambda _: False
) -> list[str]:
    """The member of each of a material measure's points: its own, else its label where that tells it apart.

    A label does if it is a mark, if the check has the point under another label too, or if the value
    `is_shared` by several members.
    """
    members = [key.member for key in keys]
    for twins in grouped(range(len(keys)), lambda index: replace(keys[index], member="")):
        told_apart = len({labels[index] or members[index] for index in twins}) > 1
        for index in (index for index in twins if labels[index] and not members[index]):
            if told_apart or names_a_member(labels[index]) or is_shared(keys[index]):
                members[index] = labels[index]
    return members


def of_setting(entries: Sequence[T], key_of: Callable[[T], PointKey], setting: Setting) -> list[T]:
    """The entries that were found at this setting. Of those, only the most specific."""
    fitting = [entry for entry in entries if key_of(entry).setting <= setting]
    most = max((len(key_of(entry).setting) for entry in fitting), default=0)
    return [entry for entry in fitting if len(key_of(entry).setting) == most]


def of_member(entries: Sequence[T], key_of: Callable[[T], PointKey], wanted: PointKey) -> list[T]:
    """Of the entries at one value, those of the wanted point's member.

    Where one side gives no name and only one member is known, it is that one.
    """
    if own := [entry for entry in entries if key_of(entry).same_member(wanted)]:
        return own
    names = {key_of(entry).member for entry in entries}
    return list(entries) if len(names) == 1 and not (wanted.member and all(names)) else []


def _same_quantity(one: Quantity, other: Quantity | None) -> bool:
    if other is None or not fits(other.unit, one.unit):
        return False
    return converted(other.value, other.unit, one.unit) == one.value


@lru_cache(maxsize=8192)
def _stored_key(
    function: str,
    unit: str,
    nominal: str,
    on: str,
    direction: str,
    member: str,
    setting: tuple[tuple[str, str], ...],
) -> PointKey:
    """The checks of one model repeat the same points."""
    size = Fraction(on) if on else None
    return PointKey(function, unit, Fraction(nominal), size, Setting.read(dict(setting)), direction, member)
