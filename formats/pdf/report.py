"""A plain report of facts, text and tables, in the certificate's style."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from formats.certificates import Party
from formats.pdf.typesetting import letterhead, stated, typeset
from metrology.errors import InputError

MAX_CELLS = 200_000

_NUMBER = re.compile(r"[<>≤≥±+−-]? ?[\d.]+(e[-+]?\d+)?( ?%)?|[–-]?")


@dataclass(frozen=True)
class Table:
    """A table in a report.

    Cells are printed with `str`, and None as nothing. Columns of numbers are aligned to the right.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Section:
    title: str
    text: str = ""
    facts: Mapping[str, object] = field(default_factory=dict)
    table: Table | None = None


def render_report(
    title: str,
    facts: Mapping[str, object],
    sections: Sequence[Section] = (),
    *,
    laboratory: Party | None = None,
    reference: str = "",
    created_on: date | None = None,
    landscape: bool = False,
    font_folder: Path | None = None,
) -> bytes:
    """A PDF/A-3 with `title`, `reference` and "page x of y" on every page."""
    tables = [section.table for section in sections if section.table]
    if sum(len(table.rows) * len(table.columns) for table in tables) > MAX_CELLS:
        message = f"A PDF report holds at most {MAX_CELLS:,} cells. Export the list as a spreadsheet."
        raise InputError(message, code="too_large")
    data = {
        "title": title,
        "reference": reference,
        "laboratory": letterhead(laboratory),
        "landscape": landscape,
        "facts": stated(facts),
        "sections": [
            {
                "title": section.title,
                "text": section.text,
                "facts": stated(section.facts),
                "table": _table(section.table) if section.table else None,
            }
            for section in sections
        ],
    }
    return typeset("report", data, created_on=created_on, font_folder=font_folder)


def _table(table: Table) -> dict[str, Any]:
    if not table.columns or any(len(row) != len(table.columns) for row in table.rows):
        raise InputError("A report's table needs columns, and one cell for each in every row.")
    rows = [["" if cell is None else str(cell) for cell in row] for row in table.rows]
    numeric = [all(_NUMBER.fullmatch(row[index]) for row in rows) for index in range(len(table.columns))]
    return {"columns": list(table.columns), "rows": rows, "numeric": numeric}
