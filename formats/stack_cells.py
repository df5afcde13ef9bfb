"""A stack of a set's members as one cell, the same on a data sheet and in the admin's forms."""

import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from metrology.errors import InputError

StackMember = str | Mapping[str, str]
"""A member's name, or its `member` and `standard`."""

NO_MEMBER = "none"
"""Zero is made of no member, which an empty cell would leave unsaid."""

_JOINT = re.compile(r"\s*;\s*|\s+\+\s+|\s*\+\s*(?=\d)")
_OWNER = " of "


def stack_text(members: Iterable[StackMember]) -> str:
    """A stack as a sum. If that would not read back the same, it is written as a JSON list.

    >>> stack_text(["40 mm", {"standard": "GB-2", "member": "1.3 mm"}]), stack_text(["A; B"])
    ('40 mm + 1.3 mm of GB-2', '["A; B"]')
    """
    listed = [
        {key: one[key] for key in ("standard", "member") if key in one}
        if isinstance(one, Mapping)
        else str(one)
        for one in members
    ]
    text = " + ".join(
        one if isinstance(one, str) else f"{one.get('member', '')}{_OWNER}{one['standard']}" for one in listed
    )
    is_plain = not text.startswith("[") and read_stack(text) == listed
    return text if is_plain else json.dumps(listed, ensure_ascii=False)


def read_stack(cell: str) -> list[StackMember]:
    """The members that a cell names.

    >>> read_stack("100 g+2 g* of W-1"), read_stack("none")
    (['100 g', {'standard': 'W-1', 'member': '2 g*'}], [])
    """
    if cell.strip().casefold() == NO_MEMBER:
        return []
    if cell.startswith("["):
        with suppress(ValueError, RecursionError):
            if all(map(_is_member, quoted := json.loads(cell))):
                return list(quoted)
        raise InputError("Write the members' names, as in “100 g + 50 g”.")
    parts = (" ".join(text.split()).rpartition(_OWNER) for text in _JOINT.split(cell) if text.strip())
    return [{"standard": last, "member": name} if name else last for name, _, last in parts]


def _is_member(one: object) -> bool:
    if isinstance(one, dict):
        return "standard" in one and all(isinstance(text, str) for text in one.values())
    return isinstance(one, str)
