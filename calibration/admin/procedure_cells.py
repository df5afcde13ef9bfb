"""The cells of a procedure's tables that hold a list: numbers of points, and a stack's members."""

import json
import re
from collections.abc import Sequence
from typing import Any

_NUMBERS = re.compile(r"([0-9]{1,4})(?:[-–]([0-9]{1,4}))?")
_MAX_NUMBERS = 10_000


def parse_numbers(text: str) -> list[int]:
    """Read the numbers of points from one cell.

    >>> parse_numbers("6, 1 - 3")
    [6, 1, 2, 3]
    """
    numbers: list[int] = []
    for part in re.sub(r"\s*([-–])\s*", r"\1", text).replace(",", " ").replace(";", " ").split():
        found = _NUMBERS.fullmatch(part)
        run = range(int(found[1]), int(found[2] or found[1]) + 1) if found else ()
        if not run or len(numbers) > _MAX_NUMBERS:
            raise ValueError("Write the points' numbers, as in “1, 3-5”.")
        numbers += run
    return numbers


def parse_stack(text: str) -> Any:
    """Read the members of a stack from one cell. A tag and a colon name the set that one is from.

    >>> parse_stack("100 g + 50 g; W-2: 2 g*")
    ['100 g', '50 g', {'standard': 'W-2', 'member': '2 g*'}]
    """
    if text.startswith("["):
        quoted = json.loads(text)
        if all(isinstance(one, str) or (isinstance(one, dict) and "standard" in one) for one in quoted):
            return quoted
        raise ValueError("Write the members' names, as in “100 g; 50 g”.")
    members: list[Any] = []
    for part in filter(str.strip, re.split(r"[;+]", text)):
        tag, colon, name = (piece.strip() for piece in part.rpartition(":"))
        members.append({"standard": tag, **({"member": name} if name else {})} if colon else name)
    return members


def show_stack(members: Sequence[Any]) -> str:
    """The members as one cell. Names that hold a separator are quoted, so that they read back the same."""
    text = "; ".join(
        f"{one['standard']}: {one.get('member', '')}".strip() if isinstance(one, dict) else str(one)
        for one in members
    )
    is_plain = not text.startswith("[") and parse_stack(text) == members
    return text if is_plain else json.dumps(members, ensure_ascii=False)
