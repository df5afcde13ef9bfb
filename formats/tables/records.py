"""The plain records that every reader of tables shares."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from metrology.errors import InputError


class StoredNumber(str):
    """A number that a workbook stored as such: its point is a decimal point, whatever the file's language."""

    __slots__ = ()


class Row(NamedTuple):
    """A row of trimmed cells, with the number that a spreadsheet shows for it."""

    number: int
    cells: list[str]

    def cell(self, column: "Column | None") -> str:
        if column is None or column.index >= len(self.cells):
            return ""
        return self.cells[column.index]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """A worksheet, or a text split by one separator. `rows()` starts afresh, and leaves out empty rows."""

    rows: Callable[[], Iterator[Row]]
    name: str = ""
    separator: str = ""
    hidden: bool = False


@dataclass(frozen=True)
class Column:
    """A column as understood. `field` is empty if it was not; `notes` are the brackets of its heading."""

    index: int
    heading: str
    field: str = ""
    unit: str = ""
    notes: tuple[str, ...] = ()
    mapped_by_user: bool = False

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def name(self) -> str:
        return self.heading or self.letter

    def to_mapping(self) -> dict[str, Any]:
        return {"letter": self.letter, "heading": self.heading, "field": self.field, "unit": self.unit}


@dataclass(frozen=True)
class Rejected:
    """A row that could not be read."""

    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        place = f"Row {self.row}, column “{self.column}”" if self.column else f"Row {self.row}"
        return f"{place}: {self.cause}"


@dataclass(frozen=True)
class Skipped:
    """A row that holds no record, such as a title, a signature or a logger's event."""

    row: int
    text: str

    @classmethod
    def of(cls, row: Row) -> "Skipped":
        return cls(row.number, " | ".join(row.filled))


@dataclass(frozen=True, kw_only=True)
class Report:
    """How a file was understood. Each of its rows is a heading, a record, rejected or skipped."""

    columns: tuple[Column, ...]
    rejected: tuple[Rejected, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[str, ...]
    worksheet: str

    def refuse_if_rejected(self) -> None:
        """For callers that take all or nothing."""
        if not self.rejected:
            return
        causes = [str(rejected) for rejected in self.rejected[:5]]
        if len(self.rejected) > len(causes):
            causes.append(f"{len(self.rejected) - len(causes):,} more rows were rejected.")
        raise InputError(" ".join(causes), code="rejected_rows")

    def to_mapping(self) -> dict[str, Any]:
        return {
            "rejected": [asdict(rejected) for rejected in self.rejected],
            "skipped": [asdict(skipped) for skipped in self.skipped],
            "warnings": list(self.warnings),
            "columns": [column.to_mapping() for column in self.columns],
            "worksheet": self.worksheet,
        }


class CellError(InputError):
    """One row cannot be read; the rest of the file may be."""

    def __init__(self, column: Column | None, cause: str) -> None:
        super().__init__(cause)
        self.column = column.name if column else ""

    def at(self, row: Row) -> Rejected:
        return Rejected(row.number, self.column, self.message)


class ColumnsError(InputError):
    """The user must map columns. `columns` are those found, for a form to offer."""

    def __init__(self, message: str, columns: Sequence[Column]) -> None:
        super().__init__(message, code="ambiguous", field="columns")
        self.columns = tuple(columns)


def question(row: Row, column: Column, cause: str, *, option: str) -> InputError:
    """The error for a file that cannot be read until the user sets one option."""
    return InputError(str(Rejected(row.number, column.name, cause)), code="ambiguous", field=option)


def quoted(text: str) -> str:
    """A cell as a message shows it."""
    return f"“{text}”" if len(text) <= 60 else f"“{text[:57]}…”"


def column_letter(index: int) -> str:
    """A column's letter in a spreadsheet.

    >>> column_letter(0), column_letter(26)
    ('A', 'AA')
    """
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)
