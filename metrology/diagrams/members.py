"""The members of a set: the weights, blocks or pins that a diagram has fixed values for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from metrology.diagrams.corrections import Correction
from metrology.diagrams.rows import Row
from metrology.numbers import decimal_text
from metrology.point_keys import ByPoint, PointKey, function_key, grouped


@dataclass(frozen=True, eq=False)
class Member:
    """One fixed value, with the rows that give its band."""

    key: PointKey
    rows: tuple[Row, ...]
    assigned_to: frozenset[str] = frozenset()
    """The names under which corrections at this value were made."""

    @property
    def name(self) -> str:
        """A member with no name is called by its value."""
        return self.key.member or f"{decimal_text(self.key.nominal)} {self.key.unit}".strip()

    def is_called(self, name: str) -> bool:
        if self.key.member and function_key(name) == function_key(self.key.member):
            return True
        spellings = (name, f"{name} {self.key.unit}")
        return bool(name.strip()) and any(
            self.key.same_member(replace(self.key, member=one)) for one in spellings
        )

    def is_meant_by(self, key: PointKey) -> bool:
        """Whether a point is of this member. Any label means an unnamed one that is known by no other."""
        if not (self.key.same_scale(key) and self.key.same_nominal(key)):
            return False
        known_as = (replace(key, member=name) for name in self.assigned_to)
        return self.key.same_member(key) or (not self.key.member and all(map(key.same_member, known_as)))


def members_of(rows: Sequence[Row], corrections: Sequence[Correction]) -> list[Member]:
    """The members in the order of their rows. One unnamed row stands for all that labels have told apart."""
    labels = ByPoint[dict[PointKey, str]]()
    for one in corrections:
        value = PointKey(one.function, one.unit, one.at)
        labels.setdefault(value, {}).setdefault(replace(value, member=one.member), one.member)
    members = []
    for own in grouped((row for row in rows if row.low == row.high), lambda row: row.key.on_any_range()):
        key = own[0].key.on_any_range()
        names = [] if key.member else list(labels.setdefault(key, {}).values())
        if len(names) > 1:
            members += [Member(replace(key, member=name), tuple(own), frozenset(names)) for name in names]
        else:
            members.append(Member(key, tuple(own), frozenset(filter(None, names))))
    return members
