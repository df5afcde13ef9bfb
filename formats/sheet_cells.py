"""The cells of a data sheet that are no plain numbers: what is judged, and an overload."""

import re

from formats.tables.headings import is_unit, narrow
from formats.tables.records import CellError, Column, quoted
from formats.tables.words import key_of
from formats.vocabulary.points import JUDGE_NAMES
from metrology.stated_points import is_overload

_OTHER_OVERLOADS = re.compile(r"[-+]?(?:O/L|OVER|OFL|over ?flow|Überlauf|Überlast)", re.IGNORECASE)


class InPointUnit(str):
    """A number that the sheet expressly gave in the point's unit, and so is not a transducer's output."""

    __slots__ = ()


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
