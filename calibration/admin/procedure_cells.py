"""The cells of a procedure's tables that hold the numbers of points."""

import re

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
