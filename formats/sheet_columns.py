"""Which columns of a sheet give which part of a point."""

import re
from dataclasses import dataclass

from formats.tables.headings import parse_heading
from formats.tables.numbers import split_number
from formats.tables.records import Column, ColumnsError
from formats.tables.table import Table, refuse_doubles
from formats.tables.words import key_of
from formats.vocabulary.points import FIELDS, JUDGE_NAMES, unit_owner
from formats.vocabulary.results import RESULT_NAMES

RESULT_FIELDS = ("reading", "mean", "error", "correction")


@dataclass(frozen=True)
class Group:
    """The columns of one phase or direction, with those that all share."""

    name: str
    readings: list[Column]
    columns: dict[str, Column]

    @property
    def results(self) -> list[Column]:
        return [*self.readings, *(self.columns[name] for name in RESULT_FIELDS if name in self.columns)]


def lacks_points(fields: set[str]) -> str:
    """What a table needs besides these fields to state points."""
    names = {field.rpartition(".")[2] for field in fields}
    sides = names & {"nominal", "reference", "standard", "actual"}
    if not sides:
        return "a column of nominal or reference values"
    if len(sides) < 2 and not names.intersection(RESULT_FIELDS):
        return "a column of readings"
    return ""


def resolve_point_columns(table: Table) -> None:
    """Decide what "Reference", "Standard" and "Actual" mean, from the other columns present."""
    for column in table.columns_for("standard"):
        cells = table.sample(column)
        numeric = cells and 2 * sum(split_number(cell) is not None for cell in cells) > len(cells)
        measured = not table.columns_for("nominal", "reference") or any(
            re.search(r"\d[.,]\d", c) for c in cells
        )
        if numeric and measured and not column.mapped_by_user:
            table.assign(column, "reference")
    for column in table.columns_for("actual"):
        has_readings = any(other.field.endswith("reading") for other in table.columns)
        table.assign(
            column,
            "reference" if has_readings or not table.columns_for("nominal", "reference") else "reading",
        )
    if table.columns_for("nominal") and not any(
        column.field.endswith(RESULT_FIELDS) for column in table.columns
    ):
        for column in table.columns:
            if column.field.endswith("reference"):
                table.assign(column, column.field.replace("reference", "reading"))
    for column in table.columns_for("judge"):
        # Many sheets head their own verdicts "Judge".
        keys = set(map(key_of, table.sample(column)))
        if not column.mapped_by_user and keys & RESULT_NAMES.keys() and not keys & JUDGE_NAMES.keys():
            table.assign(column, "")
    table.keep_one("label", lambda column: -column.index)
    refuse_doubles(
        table.columns, lambda field: field.endswith(("reading", "condition", "unit")) or field not in FIELDS
    )


def groups_of(columns: list[Column]) -> list[Group]:
    parts = [(*column.field.rpartition(".")[::2], column) for column in columns]
    names = list(dict.fromkeys(group for group, name, _ in parts if group and name in RESULT_FIELDS))
    plain_readings = any(not group and name == "reading" for group, name, _ in parts)
    groups = []
    for wanted in ["", *names] if plain_readings or not names else names:
        # A group's own column comes first, then a shared one, then another group's limits or uncertainty.
        borrowed = {name: column for _, name, column in parts if name not in (*RESULT_FIELDS, "reference")}
        shared = {name: column for group, name, column in parts if not group and name not in RESULT_FIELDS}
        own = {name: column for group, name, column in parts if group == wanted and name != "reading"}
        readings = [column for group, name, column in parts if (group, name) == (wanted, "reading")]
        readings.sort(key=lambda column: [int(count) for count in re.findall(r"[0-9]{1,4}", column.heading)])
        groups.append(Group(wanted, readings, borrowed | shared | own))
    return groups


def unit_columns(table: Table) -> tuple[Column | None, dict[int, Column]]:
    """The column of the point's unit, and for other columns, by index, those that give their own units.

    Of several columns headed "Unit", each belongs to the column on its left.
    """
    units = table.columns_for("unit")
    owners = {column: unit_owner(parse_heading(column.heading)) for column in units}
    unnamed = [column for column in units if not owners[column]]
    own = {other.index: column for column in units for other in table.columns if _is(other, owners[column])}
    for column in unnamed if len(unnamed) > 1 else ():
        left = table.columns[column.index - 1] if column.index else None
        if left is None or not left.field or left.field == "unit":
            raise ColumnsError(
                f"It is unclear whose unit column {column.letter} gives. Map it to ignore.", table.columns
            )
        for other in table.columns_for(left.field):
            if other.index < column.index:
                own.setdefault(other.index, column)
    general = unnamed or [column for column in units if owners[column] in ("nominal", "reference", "reading")]
    return next(iter(general), None), own


def _is(column: Column, name: str) -> bool:
    return bool(name) and column.field.rpartition(".")[2] == name


def unit_in_headings(table: Table, columns: list[Column]) -> str:
    """The nominal's unit, else the readings'. One that is unknown counts if every such heading has it."""
    measured = [column for column in columns if not column.field.endswith(("error", "correction"))]
    measured.sort(key=lambda column: column.field not in ("nominal", "reference"))
    if unit := next((column.unit for column in measured if column.unit), ""):
        return unit
    notes = {column.notes for column in measured}
    if len(notes) == 1 and len(measured) > 1 and len(measured[0].notes) == 1:
        return measured[0].notes[0]
    for column in measured:
        if column.notes and "." not in column.field:
            table.warn(f"The brackets in “{column.heading}” were not read as a unit.")
    return ""
