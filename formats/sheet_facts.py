"""What a data sheet says about the whole check, in labelled cells such as `Instrument: DMM-1`."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any

from formats.tables.dates import DateReader
from formats.tables.headings import is_unit, parse_heading
from formats.tables.numbers import split_number
from formats.tables.records import Column, Row, quoted
from formats.tables.table import Table
from formats.tables.words import is_blank, key_of
from formats.tables.zones import parse_zone
from formats.vocabulary.points import CONDITIONS, FACT_NAMES, JUDGE_NAMES, PHASE_NAMES, POINT_NAMES
from metrology.errors import InputError

POINT_DEFAULTS = ("unit", "function", "tolerance", "k", "judge")
_LABELS = {
    key: meaning
    for key, meaning in (POINT_NAMES | FACT_NAMES).items()
    if meaning in (*FACT_NAMES.values(), *CONDITIONS, *POINT_DEFAULTS, "standard", "phase")
}
_RANKS = {key: rank for rank, key in enumerate(_LABELS)} | {"instrument": len(_LABELS)}


class Fact:
    """A labelled value, and where it stands."""

    def __init__(self, row: Row, label: str, text: str) -> None:
        heading = parse_heading(label.lstrip("# "))
        self.name, notes = heading.look_up(_LABELS)
        self.rank = _RANKS.get(key_of(heading.name), 0)
        self.row = row
        self.column = Column(0, label, unit=next((note for note in notes if is_unit(note)), ""))
        self.text = text


def facts_in(row: Row) -> Iterator[Fact]:
    """Find the labelled values in a sheet.

    A label and its value may share a cell or stand side by side, several pairs to a row.
    """
    cells = row.filled
    for index, cell in enumerate(cells):
        label, *rest = re.split(r"\s*[:=]\s*", cell, maxsplit=1)
        following = cells[index + 1] if index + 1 < len(cells) else ""
        paired = cell.endswith(":") and len(cells) == 2 and not following.endswith(":")
        if not paired and (re.search(r"[^\d\s]\s*:(?!\d)", following) or Fact(row, following, "").name):
            following = ""
        fact = Fact(row, label, rest[0] if rest and rest[0] else following)
        if fact.name and not is_blank(fact.text):
            yield fact


def point_defaults(facts: Sequence[Fact], table: Table) -> dict[str, str]:
    """The values that apply to every point, where the table has no column for them."""
    limited = any(c.field.endswith(("tolerance", "lower", "upper", "deviation")) for c in table.columns)
    defaults = {}
    for fact in facts:
        if (
            fact.name not in POINT_DEFAULTS
            or table.column(fact.name)
            or (fact.name == "tolerance" and limited)
        ):
            continue
        if fact.name == "unit" and not is_unit(fact.text):
            continue
        if fact.name == "judge" and key_of(fact.text) not in JUDGE_NAMES:
            continue
        defaults[fact.name] = _with_unit(fact) if fact.name in ("tolerance", "k") else fact.text
        table.warn(f"The {fact.name} {quoted(fact.text)} in row {fact.row.number} was taken for every point.")
    return defaults


def check_header(facts: Sequence[Fact], table: Table) -> dict[str, Any]:
    """The facts in the API's shape. One that cannot be read is left out with a warning: the points stand."""
    header: dict[str, Any] = {}
    dates = DateReader(table, table.columns_for("performed_at"), also=[fact.text for fact in facts])
    for fact in sorted(facts, key=lambda fact: fact.rank):
        if fact.name in CONDITIONS:
            header.setdefault("conditions", {}).setdefault(fact.name, _with_unit(fact))
        elif fact.name == "standard":
            tags = [*header.get("standards", ()), *re.split(r"\s*[,;]\s*", fact.text)]
            header["standards"] = [tag for tag in dict.fromkeys(tags) if tag]
        elif fact.name not in (*POINT_DEFAULTS, *header):
            try:
                header[fact.name] = _single(fact, dates, table)
            except InputError as error:
                table.warn(f"“{fact.column.heading}” in row {fact.row.number} was left out. {error.message}")
    return header


def _single(fact: Fact, dates: DateReader, table: Table) -> str:
    if fact.name == "performed_at":
        return _moment_text(dates.moment(fact.row, fact.column, fact.text), table)
    if fact.name != "phase":
        return str(fact.text)
    if key_of(fact.text) not in PHASE_NAMES:
        raise InputError(f"{quoted(fact.text)} is not as found or as left.")
    return PHASE_NAMES[key_of(fact.text)]


def _moment_text(moment: datetime | date, table: Table) -> str:
    if isinstance(moment, datetime) and moment.tzinfo is None:
        moment = moment.replace(tzinfo=parse_zone(table.options.timezone or table.options.default_timezone))
    return moment.isoformat()


def _with_unit(fact: Fact) -> str:
    match = split_number(fact.text)
    if not match or (match[4] and not is_unit(match[4])):
        return str(fact.text)
    number = f"{match[1]}{match[2].replace(',', '.')}{match[3] or ''}"
    return f"{number} {match[4] or fact.column.unit}".strip()
