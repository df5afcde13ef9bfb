"""What registers and histories share: columns told by name alone, and rows that start with a tag."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from formats.tables.headings import Heading, parse_heading
from formats.tables.numbers import is_number
from formats.tables.records import CellError, Column, Row
from formats.tables.table import Table
from formats.tables.words import key_of

_GENERIC_WORD = re.compile(r"(?i)^(?:equipment|instrument|gau?ge|asset|device|tool|item|current)[\s_]+")
_TOTAL = re.compile(r"(?i)(?:grand |sub)?total|sum|summe|gesamt|totale")
_FOOTER = re.compile(
    r"(?i).*:|(?:grand )?total\b.*|count|summe|gesamt|totale|(?:page|seite|rev\w*)\b.*|.*: .*"
)


def recognise_by_name(heading: Heading, names: Mapping[str, str]) -> tuple[str, tuple[str, ...]]:
    """Besides the usual forms, read a heading in two languages, such as `Hersteller / Manufacturer`."""
    shortened = replace(heading, name=_GENERIC_WORD.sub("", heading.name))
    whole_name_known = key_of(heading.name) in names
    field, notes = (heading if whole_name_known else shortened).look_up(names)
    if not field:
        field, notes = heading.look_up(names)
    if field:
        return field, notes
    meanings = {names.get(key_of(part), "") for part in re.split(r"[/\n]", heading.text)}
    return (meanings.pop() if len(meanings) == 1 else ""), notes


def keep_best_named(table: Table, names: Mapping[str, str], *, repeatable: Collection[str]) -> None:
    """Leave one column to each field. The others stay as unmapped columns."""
    ranks = {key: rank for rank, key in enumerate(names)}

    def rank(column: Column) -> int:
        return ranks.get(key_of(parse_heading(column.heading).name), len(ranks))

    for field in dict.fromkeys(names.values()):
        if field not in repeatable:
            table.keep_one(field, rank)


def resolve_instrument_column(table: Table) -> None:
    """Decide what a column "Instrument" is: the description if another gives the tag, else the tag."""
    for column in table.columns_for("instrument"):
        taken = table.columns_for("tag") and table.columns_for("description")
        table.assign(column, "" if taken else "description" if table.columns_for("tag") else "tag")


def tag_of(row: Row, column: Column | None) -> str | None:
    """The row's tag, or None for a note, a section's title or a total."""
    tag, filled = row.cell(column), row.filled
    if len(filled) <= 2 and _FOOTER.fullmatch(filled[0]):
        return None
    if _TOTAL.fullmatch(filled[0]) and all(map(is_number, filled[1:])):
        return None
    if len(filled) == 1 and not (re.search(r"\d", tag) and len(tag.split()) <= 2):
        return None
    if not tag:
        raise CellError(column, "The tag is empty.")
    return str(tag)
