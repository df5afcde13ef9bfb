"""Form fields that edit lists and mappings as tables, so that nobody types JSON."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django import forms
from django.utils.safestring import SafeString

from core.admin.components import table
from core.encoding import JSONEncoder

# The hidden cell that carries a row's keys that have no column, so that editing loses none.
REST = "_rest"
Row = dict[str, Any]


@dataclass(frozen=True)
class Column:
    """A column of a `TableField`.

    `parse` turns a typed cell into its value and may raise ValueError; `show` is its inverse.

    A `rare` column shows only once it is used or asked for. Cells pasted to the right of a column that
    `gathers` join it, with semicolons between.
    """

    key: str
    label: str
    placeholder: str = ""
    width: int = 10
    choices: Sequence[tuple[str, str]] = ()
    parse: Callable[[str], Any] = str
    show: Callable[[Any], str] = str
    rare: bool = False
    gathers: bool = False

    def text(self, row: Mapping[str, Any]) -> str:
        value = row.get(self.key)
        return "" if value is None else self.show(value)


class Typed(list[dict[str, str]]):
    """Rows of cells as they were typed, as against stored values."""


class TableWidget(forms.Widget):
    template_name = "taratura/table_widget.html"
    use_fieldset = True

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns = columns
        self.faults: frozenset[tuple[int, str]] = frozenset()

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Typed:
        keys = [column.key for column in self.columns]
        cells = zip_longest(*(data.getlist(f"{name}-{key}") for key in [*keys, REST]), fillvalue="")
        rows = ({key: text.strip() for key, text in zip([*keys, REST], row, strict=True)} for row in cells)
        return Typed(row for row in rows if any(row[key] for key in keys))

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows = [self._row(index, row) for index, row in enumerate(value or [{}])]
        has_rare = any(column.rare for column in self.columns)
        return {
            "name": name,
            "columns": self.columns,
            "rows": rows,
            "blank": self._row(-1, {}),
            "has_rare": has_rare,
        }

    def _row(self, index: int, row: Mapping[str, str]) -> dict[str, Any]:
        cells = []
        for column in self.columns:
            text, options = row.get(column.key, ""), dict(column.choices)
            if text:
                options.setdefault(text, text)
            fault = (index, column.key) in self.faults
            cells.append({"column": column, "text": text, "options": options.items(), "fault": fault})
        return {"cells": cells, "rest": row.get(REST, "")}


class TableField(forms.Field):
    """A form field that edits a list of dicts as a table. Blank rows and empty cells are left out."""

    widget: TableWidget

    def __init__(self, columns: Sequence[Column], *, required: bool = False, **options: Any) -> None:
        self.columns = columns
        super().__init__(widget=TableWidget(columns), required=required, **options)

    def to_rows(self, value: Any) -> Sequence[Row]:
        """The value as rows. Override it with `from_rows` to give the value another shape."""
        return list(value or [])

    def from_rows(self, rows: list[Row]) -> Any:
        return rows

    def prepare_value(self, value: Any) -> Typed:
        if isinstance(value, Typed):
            return value
        return Typed(self._cells(row) for row in self.to_rows(value))

    def to_python(self, value: Any) -> Any:
        return self.from_rows([self.parse_row(index, row) for index, row in enumerate(value or [])])

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(self.prepare_value(initial) != data)

    def locate(self, path: Sequence[str], message: str) -> str:
        """Mark the cell at a refusal's path, such as ["0", "unit"], and name it in the message."""
        if not path:
            return message
        if not path[0].isdecimal():
            return f"{path[0]}: {message}"
        index, key = int(path[0]), path[1] if len(path) > 1 else ""
        self.widget.faults |= {(index, key)}
        label = next((column.label for column in self.columns if column.key == key), key)
        return f"Row {index + 1}, {label}: {message}" if label else f"Row {index + 1}: {message}"

    def display(self, value: Any, *, empty: str = "None.") -> SafeString:
        """The value as a table to read, without its unused columns."""
        rows = self.prepare_value(value)
        used = [column for column in self.columns if any(row[column.key] for row in rows)]
        cells = ([dict(c.choices).get(row[c.key], row[c.key]) for c in used] for row in rows)
        return table([column.label for column in used], cells, empty=empty)

    def _cells(self, row: Row) -> dict[str, str]:
        cells = {column.key: column.text(row) for column in self.columns}
        rest = {key: value for key, value in row.items() if key not in cells}
        return {**cells, REST: json.dumps(rest, cls=JSONEncoder) if rest else ""}

    def parse_row(self, index: int, cells: Mapping[str, str]) -> Row:
        try:
            row = dict(json.loads(cells.get(REST) or "{}"))
        except (ValueError, TypeError) as error:
            raise forms.ValidationError(self.locate([str(index)], "The row is damaged.")) from error
        for column in self.columns:
            text = cells.get(column.key, "")
            try:
                if "\0" in text:
                    raise ValueError("Text may not contain NUL characters.")
                if text:
                    row[column.key] = column.parse(text)
            except ValueError as error:
                raise forms.ValidationError(self.locate([str(index), column.key], str(error))) from error
        return row


class _NamedRowsField(TableField):
    def _by_name(self, rows: list[Row]) -> dict[str, Row]:
        named: dict[str, Row] = {}
        for index, row in enumerate(rows):
            name = row.get("name")
            if not name or name in named:
                fault = f"{name} is given twice." if name else "This is required."
                raise forms.ValidationError(self.locate([str(index), "name"], fault))
            named[name] = row
        return named


class PairsField(_NamedRowsField):
    """A table that edits `{name: value}`, such as a check's conditions. A name alone is left out."""

    def __init__(self, *, name: Column | None = None, value: Column | None = None, **options: Any) -> None:
        name = name or Column("name", "Quantity", "temperature", 16)
        super().__init__([name, value or Column("value", "Value", "23 °C", 16)], **options)

    def to_rows(self, value: Any) -> Sequence[Row]:
        return [{"name": name, "value": part} for name, part in (value or {}).items()]

    def from_rows(self, rows: list[Row]) -> dict[str, Any]:
        return {name: row["value"] for name, row in self._by_name(rows).items() if "value" in row}


class RangesField(_NamedRowsField):
    """A table that edits `{name: [from, to]}`. An empty end is open."""

    def __init__(self, *, example: Sequence[str] = ("temperature", "0", "55"), **options: Any) -> None:
        name, lower, upper = example
        ends = [Column("from", "From", lower), Column("to", "To", upper)]
        super().__init__([Column("name", "Quantity", name, 16), *ends], **options)

    def to_rows(self, value: Any) -> Sequence[Row]:
        return [{"name": name, "from": ends[0], "to": ends[1]} for name, ends in (value or {}).items()]

    def from_rows(self, rows: list[Row]) -> dict[str, list[str | None]]:
        return {name: [row.get("from"), row.get("to")] for name, row in self._by_name(rows).items()}
