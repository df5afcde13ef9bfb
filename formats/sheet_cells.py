"""The cells of a data sheet that are no plain numbers: a stack, what is judged, and an overload."""

import re
from collections.abc import Iterable, Mapping

from formats.tables.headings import is_unit, narrow
from formats.tables.records import CellError, Column, quoted
from formats.tables.words import key_of
from formats.vocabulary.points import JUDGE_NAMES
from metrology.stated_points import is_overload

StackMember = str | Mapping[str, str]
"""A member's name, or its `member` and `standard`."""

_JOINT = re.compile(r"\s*;\s*|\s+\+\s+|\s*\+\s*(?=\d)")
_OWNER = " of "
_OTHER_OVERLOADS = re.compile(r"[-+]?(?:O/L|OVER|OFL|over ?flow|Überlauf|Überlast)", re.IGNORECASE)


class InPointUnit(str):
    """A number that the sheet expressly gave in the point's unit, and so is not a transducer's output."""

    __slots__ = ()


def stack_text(members: Iterable[StackMember]) -> str:
    """A stack as one cell, which `read_stack` reads.

    >>> stack_text(["40 mm", {"standard": "GB-2", "member": "1.3 mm"}])
    '40 mm + 1.3 mm of GB-2'
    """
    return " + ".join(
        _OWNER.join(filter(None, [one.get("member"), one["standard"]]))
        if isinstance(one, Mapping)
        else str(one)
        for one in members
    )


def read_stack(cell: str) -> list[StackMember]:
    """The members that a cell names.

    >>> read_stack("100 g+2 g* of W-1")
    ['100 g', {'standard': 'W-1', 'member': '2 g*'}]
    """
    parts = (" ".join(text.split()).rpartition(_OWNER) for text in _JOINT.split(cell) if text.strip())
    return [{"standard": last, "member": name} if name else last for name, _, last in parts]


def read_judge(column: Column | None, cell: str) -> str:
    if key_of(cell) not in JUDGE_NAMES:
        raise CellError(column, f"{quoted(cell)} is not mean or each.")
    return JUDGE_NAMES[key_of(cell)]


def shows_overload(cell: str) -> bool:
    """Whether a cell says that the display was past its range. The unit may follow.

    >>> [shows_overload(cell) for cell in ("OL", "o.l MΩ", "OVER", "0 L", "old")]
    [True, True, True, False, False]
    """
    if cell[-1:].isdigit():
        return False
    text = narrow(cell).replace("−", "-")
    word, _, unit = text.rpartition(" ")
    spellings = (text, word) if word and is_unit(unit) else (text,)
    return any(is_overload(one) or _OTHER_OVERLOADS.fullmatch(one) for one in spellings)
