"""Finding a table's header among titles and notes, over one row or several."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from formats.options import IGNORE
from formats.tables.headings import Heading, is_note, is_unit, parse_heading, without_sign
from formats.tables.records import Column, Row, column_letter

_MAX_HEADER_ROWS = 3
_CODE = re.compile(r"[\w./-]{0,30}\d")
_VALUE = re.compile(r"[-+−±]?[.,]?\d")


@dataclass(frozen=True)
class Layout:
    """What one kind of table holds.

    `recognise` gives a heading's field and notes; `lacks` names what a set of fields is still without.
    """

    name: str
    fields: tuple[str, ...]
    recognise: Callable[[Heading], tuple[str, tuple[str, ...]]]
    lacks: Callable[[set[str]], str]
    # What a group heading above a column adds to its field, as "As found" does to "Reading".
    qualify: Callable[[str, str], str] = lambda field, group: field


@dataclass(frozen=True)
class Header:
    rows: tuple[Row, ...]
    columns: tuple[Column, ...]
    lacks: str

    @property
    def score(self) -> tuple[bool, int, int]:
        fields = [column.field for column in self.columns if column.field]
        qualified = sum("." in field for field in fields)
        return not self.lacks, len(set(fields)), len(fields) + qualified


class HeaderFinder:
    def __init__(self, layout: Layout, mapping: Mapping[str, str]) -> None:
        self._layout = layout
        self._mapping = mapping
        self._by_heading = {_folded(heading): field for heading, field in mapping.items()}

    def find(self, rows: Sequence[Row]) -> Header:
        """The rows that name the most fields. Of equals, the shallowest and then the first wins."""
        best = self.read([max(rows, key=lambda row: min(len(row.filled), 3))])
        for start, row in enumerate(rows):
            for header in self._starting_at(rows, start):
                if _rank(header) > _rank(best) and not _is_record(header, rows[:start]):
                    best = header
            if not best.lacks and _contains_values(row) and row.number > best.rows[-1].number + 10:
                break
        return self._with_units(best, rows)

    def _starting_at(self, rows: Sequence[Row], start: int) -> list[Header]:
        if _contains_values(rows[start]):
            return []
        block = [rows[start]]
        headers = [self.read(block)]
        for row in rows[start + 1 : start + _MAX_HEADER_ROWS]:
            if row.number != block[-1].number + 1 or (_contains_values(row) and not _counts_up(row)):
                break
            block.append(row)
            header = self.read(block)
            if self._continues(header, row):
                headers.append(header)
        return headers

    def _continues(self, header: Header, row: Row) -> bool:
        """Whether the lowest row is made of headings, and so is not the first record."""
        under = [column for column in header.columns if row.cell(column)]
        return 2 * sum(bool(column.field) for column in under) > len(under)

    def _with_units(self, header: Header, rows: Sequence[Row]) -> Header:
        below = next((row for row in rows if row.number > header.rows[-1].number), None)
        if below is None or not all(is_note(cell) for cell in below.filled):
            return header
        return self.read([*header.rows, below])

    def read(self, rows: Sequence[Row]) -> Header:
        """These rows taken as a header."""
        columns = tuple(self._column(index, parts) for index, parts in enumerate(_stacked(rows)))
        fields = {column.field for column in columns if column.field}
        return Header(tuple(rows), columns, self._layout.lacks(fields))

    def _column(self, index: int, parts: list[str]) -> Column:
        text = " ".join(parts)
        names = parts[:1] + [part for part in parts[1:] if not self._only_qualifies(part)]
        below = [_as_bracket(part) for part in parts[1:] if part not in names]
        field, notes = self._layout.recognise(parse_heading(" ".join(names + below)))
        if not field and len(names) > 1:
            field, notes = self._layout.recognise(parse_heading(" ".join(names[-1:] + below)))
            field = field and self._layout.qualify(field, " ".join(names[:-1]))
        chosen = self._by_heading.get(_folded(text)) if text else None
        if chosen is None:
            chosen = self._mapping.get(column_letter(index))
        if chosen is not None:
            field = "" if chosen == IGNORE else chosen
        unit = next((note for note in notes if is_unit(note)), "")
        return Column(index, text, field, unit, notes, mapped_by_user=chosen is not None)

    def _only_qualifies(self, part: str) -> bool:
        """Whether text only qualifies the heading above it.

        `V` under a heading is its unit, but `k` and `min` under a group are headings themselves.
        """
        if not is_note(part):
            return False
        return part.startswith(("°", "%", "K")) or not self._layout.recognise(parse_heading(part))[0]


def _rank(header: Header) -> tuple[tuple[bool, int, int], int]:
    return header.score, -len(header.rows)


def _is_record(header: Header, above: Sequence[Row]) -> bool:
    """Whether a supposed header is a record, as `A-7, Gauge, Lab` is despite its known words."""
    coded = any(not column.field and _CODE.fullmatch(column.heading) for column in header.columns)
    as_wide = above and len(above[-1].filled) >= len(header.rows[0].filled)
    return bool(coded and as_wide) and header.score[1] <= 2 and len(header.rows) == 1


def _folded(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _as_bracket(note: str) -> str:
    return note if note.startswith(("(", "[")) else f"({without_sign(note)})"


def _contains_values(row: Row) -> bool:
    filled = row.filled
    return 2 * sum(_VALUE.match(cell) is not None for cell in filled) >= len(filled)


def _counts_up(row: Row) -> bool:
    """Whether a row only numbers the columns of a group, as 1, 2, 3 under "Readings"."""
    numbers = [cell for cell in row.filled if _VALUE.match(cell)]
    counted = [str(count) for count in range(1, len(set(numbers)) + 1)]
    return len(counted) > 1 and numbers == counted * (len(numbers) // len(counted))


def _stacked(rows: Sequence[Row]) -> list[list[str]]:
    """Each column's parts from top to bottom. A group's name reaches right over the columns below it."""
    width = max(len(row.cells) for row in rows)
    levels = [row.cells + [""] * (width - len(row.cells)) for row in rows]
    for level in levels:
        if "+" not in level:
            # A dash means no unit, unless it stands beside a plus, as under "Tolerance".
            level[:] = ["" if cell in ("-", "–", "[-]", "(-)") else cell for cell in level]
    for depth, level in enumerate(levels[:-1]):
        for index in range(1, width):
            begins_above = any(row.cells[index : index + 1] not in ([], [""]) for row in rows[:depth])
            in_group = levels[depth + 1][index - 1] not in ("", level[index - 1]) and levels[depth + 1][index]
            if not level[index] and in_group and not begins_above:
                level[index] = level[index - 1]
    return [list(dict.fromkeys(part for part in parts if part)) for parts in zip(*levels, strict=True)]
