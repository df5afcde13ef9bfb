"""One row of readings to the points it states, in the API's shape."""

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from formats.sheet_cells import InPointUnit, read_judge, shows_overload
from formats.sheet_columns import RESULT_FIELDS, Group, groups_of, unit_columns, unit_in_headings
from formats.stack_cells import read_stack
from formats.tables.headings import is_unit, narrow, parse_heading, without_sign
from formats.tables.numbers import NumberReader, is_number, split_number
from formats.tables.records import CellError, Column, Row, quoted
from formats.tables.table import Table
from formats.tables.words import is_blank, key_of
from formats.vocabulary.points import CONDITIONS, DIRECTION_NAMES, DIRECTIONS, NAMES, PHASE_NAMES
from metrology.deciding import OVERLOAD
from metrology.errors import InputError
from metrology.numbers import decimal_text, parse_number
from metrology.units import convertible, parse_quantity

Point = dict[str, Any]
_TEXT_FIELDS = (
    *("function", "standard", "label", "member"),
    *("output_standard", "output_function", "standard_function", "standard_supplies"),
)
_WORDED_FIELDS = (*_TEXT_FIELDS, "unit", "members", "judge")
_FORMULA_FIELDS = ("tolerance", "uncertainty", "reference_uncertainty")
_SIZE_FIELDS = ("range", "span", "resolution")
_COVERAGE_FACTOR = re.compile(r"k\s*=\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_TWO_ENDS = re.compile(r"(.*?\d[^-–]*?)\s*(?:\.\.\.?|…|to|bis|[-–])\s*(.*\d.*)")
_MAX_RANGE_LENGTH = 100
_PER_CENT = re.compile(r"(?:p\s*=\s*)?(\d\d(?:[.,]\d+)?) ?%")


class PointReader:
    """Reads the points in a data sheet's rows.

    `defaults` are what the lines above the table say for every point, such as its unit.
    """

    def __init__(self, table: Table, defaults: Mapping[str, str] | None = None) -> None:
        self._table = table
        self._defaults = dict(defaults or {})
        fields = [column for column in table.columns if column.field.rpartition(".")[2] in NAMES]
        self._numbers = NumberReader(table, [c for c in fields if c.field not in _WORDED_FIELDS])
        self._groups = groups_of(fields)
        self._value_columns = [
            column
            for column in fields
            if column.field.rpartition(".")[2] in ("nominal", "reference", *RESULT_FIELDS)
        ]
        self._unit_column, self._own_unit_columns = unit_columns(table)
        self._named_conditions = table.columns_for("condition")
        self._unit_in_headings = unit_in_headings(table, self._value_columns)

    def values(self, row: Row) -> list[str]:
        """The row's nominal values and results, as written."""
        return [cell for column in self._value_columns if not is_blank(cell := row.cell(column))]

    def points(self, row: Row) -> list[Point]:
        """One point for each phase or direction that has a reading in this row."""
        self._table.check_shape(row)
        points = [
            self._point(row, group)
            for group in self._groups
            if not all(is_blank(row.cell(column)) for column in group.results)
        ]
        if not points:
            raise CellError(next(iter(self._groups[0].results), None), "The point has no reading.")
        return points

    def _point(self, row: Row, group: Group) -> Point:
        columns = group.columns
        cells = {name: cell for name, column in columns.items() if not is_blank(cell := row.cell(column))}
        source = "reference" if "reference" in columns else "nominal"
        unit = self._unit(row, group, cells, source)
        point: Point = {
            name: self._defaults[name] for name in ("function", "tolerance") if name in self._defaults
        }
        point |= {name: str(cells[name]) for name in _TEXT_FIELDS if name in cells}
        if "members" in cells:
            try:
                point["members"] = read_stack(cells["members"])
            except InputError as error:
                raise CellError(columns.get("members"), error.message) from error
        if judge := cells.get("judge") or self._defaults.get("judge"):
            point["judge"] = read_judge(columns.get("judge"), judge)
        point["nominal"] = self._value(row, columns.get(source), unit)
        point["readings"] = self._readings(row, group, cells, point["nominal"], unit)
        if unit:
            point["unit"] = unit
        if source == "reference" and "nominal" in cells:
            point.setdefault("label", str(cells["nominal"]))
        for name in (*_SIZE_FIELDS, "lower", "upper"):
            if name in cells:
                point |= self._size(row, columns[name], name, unit)
        for name in _FORMULA_FIELDS:
            if name in cells:
                point[name] = self._formula(row, columns[name], unit)
        _check_limits_are_on_the_reading(point, columns)
        point |= self._deviations(row, columns, cells, point)
        point |= self._coverage(row, columns, cells, unit)
        point |= self._circumstances(row, group, cells)
        return point

    def _unit(self, row: Row, group: Group, cells: dict[str, str], source: str) -> str:
        written = row.cell(self._unit_column)
        if not is_blank(written):
            return narrow(written)
        if unit := self._unit_in_headings or self._defaults.get("unit"):
            return narrow(unit)
        for cell in (cells.get(source, ""), *(row.cell(column) for column in group.readings)):
            if (match := split_number(cell)) and is_unit(match[4]):
                return match[4]
        return ""

    def _column_unit(self, row: Row, column: Column) -> str:
        return row.cell(self._own_unit_columns.get(column.index)) or column.unit

    def _value(self, row: Row, column: Column | None, unit: str, cell: str | None = None) -> str:
        """A number, followed by its unit if that is not the point's."""
        if column is None:
            raise CellError(None, "The point has no nominal value.")
        cell = row.cell(column) if cell is None else cell
        number, written = self._numbers.read(row, column, cell)
        own = written or self._column_unit(row, column)
        if not own:
            return number
        if own == unit or (own == "%" and unit.startswith("%")):
            return InPointUnit(number)
        if written and not is_unit(written):
            raise CellError(column, f"{quoted(cell)} is not a number.")
        if unit and not convertible(own, unit, difference=True) and not self._is_output(row, own):
            raise CellError(column, f"{quoted(cell)} is in {own}, which does not convert to {unit}.")
        return f"{number} {own}"

    def _is_output(self, row: Row, unit: str) -> bool:
        """Whether the sheet gives its readings a unit of this kind, as it does for a transducer's output."""
        stated = (self._column_unit(row, column) for group in self._groups for column in group.readings)
        return any(own and convertible(unit, own, difference=True) for own in stated)

    def _readings(self, row: Row, group: Group, cells: dict[str, str], nominal: str, unit: str) -> list[str]:
        readings = [
            OVERLOAD if shows_overload(part) else self._value(row, column, unit, part)
            for column in group.readings
            if not is_blank(cell := row.cell(column))
            for part in (map(str.strip, cell.strip(";").split(";")) if ";" in cell else (cell,))
        ]
        if readings:
            return readings
        if any(shows_overload(cells[name]) for name in RESULT_FIELDS if name in cells):
            return [OVERLOAD]
        if "mean" in cells:
            return [self._value(row, group.columns["mean"], unit)]
        name = "error" if "error" in cells else "correction"
        column = group.columns[name]
        if group.readings:
            raise CellError(group.readings[0], "The point has no reading.")
        offset = _exact(self._value(row, column, unit), column, unit, difference=True)
        base = _exact(nominal, column, unit, difference=False)
        return [decimal_text(base + offset if name == "error" else base - offset)]

    def _size(self, row: Row, column: Column, name: str, unit: str) -> Point:
        """A limit or a width. A range with two ends, as `4-20 mA`, gives the span too."""
        cell = row.cell(column)
        if name == "range" and cell.lower() in ("auto", "autorange"):
            return {}
        ends = _TWO_ENDS.fullmatch(cell) if name == "range" and len(cell) < _MAX_RANGE_LENGTH else None
        if not ends or is_number(cell):
            signed = name in _SIZE_FIELDS and "±" in cell
            return {name: self._value(row, column, unit, without_sign(cell) if signed else cell)}
        high = self._value(row, column, unit, ends[2])
        low = self._value(row, column, unit, ends[1])
        if " " not in low:
            low = " ".join([low, *high.split(" ", 1)[1:]])
        bottom, top = (_exact(end, column, unit, difference=False) for end in (low, high))
        sizes = {"range": decimal_text(max(abs(bottom), abs(top))), "span": decimal_text(abs(top - bottom))}
        return {"range": sizes["range"]} if self._table.column("span") else sizes

    def _formula(self, row: Row, column: Column, unit: str) -> str:
        """Read a tolerance or uncertainty.

        A bare number takes its heading's unit. Other text is left for the reader of tolerances.
        """
        cell = row.cell(column)
        bare = cell if cell[0].isdigit() else without_sign(cell)
        if not is_number(bare):
            match = split_number(bare)
            return self._value(row, column, unit, bare) if match and unit and match[4] == unit else str(cell)
        number, _ = self._numbers.read(row, column, bare)
        if bare.startswith("+"):
            number = f"+{number}"
        own = self._column_unit(row, column)
        if own == "%" and unit.startswith("%") and unit != "%":
            self._table.warn(f"Column “{column.name}” was read as {unit}, and not as a share of the reading.")
            return number
        if not own and (unread := _unread_notes(column.notes)):
            self._table.warn(f"In “{column.name}”, “{unread}” was not read as a unit.")
        return number if own in ("", unit) else f"{number} {own}"

    def _deviations(self, row: Row, columns: dict[str, Column], cells: dict[str, str], point: Point) -> Point:
        """Limits from "Tol −" and "Tol +". If those hold the limits, they enclose the nominal."""
        if "lower_deviation" not in cells and "upper_deviation" not in cells:
            return {}
        unit = point.get("unit", "")
        given = {
            side: columns[f"{side}_deviation"] for side in ("lower", "upper") if f"{side}_deviation" in cells
        }
        texts = {side: self._value(row, column, unit) for side, column in given.items()}
        sizes = {side: _exact(texts[side], given[side], unit, difference=True) for side in given}
        nominal = _exact(point["nominal"], next(iter(given.values())), unit, difference=False)
        low, high = sizes.get("lower", 0), sizes.get("upper", 0)
        if low <= nominal <= high and 0 < high - low < abs(nominal):
            return texts
        if low > 0 and not cells["lower_deviation"].startswith("+"):
            if high > low and not re.search("[-−]|minus", given["lower"].heading):
                cause = f"{quoted(texts['lower'])} may lie above or below the nominal value. Give it a sign."
                raise CellError(given["lower"], cause)
            sizes["lower"] = -sizes["lower"]
        return {side: decimal_text(nominal + size) for side, size in sizes.items()}

    def _coverage(self, row: Row, columns: dict[str, Column], cells: dict[str, str], unit: str) -> Point:
        if "standard_uncertainty" in cells and "uncertainty" not in cells:
            expanded = self._formula(row, columns["standard_uncertainty"], unit)
            return {"uncertainty": expanded, "k": "1"}
        stated = next((columns[name] for name in _FORMULA_FIELDS[1:] if name in cells), None)
        if stated is None:
            return {}
        coverage: Point = {
            name: self._factor(row, columns[name]) for name in ("k", "dof", "level") if name in cells
        }
        if "k" not in coverage and "level" not in coverage:
            coverage |= _coverage_in(stated.notes) or (
                {"k": self._defaults["k"]} if "k" in self._defaults else {}
            )
        if "k" not in coverage and "level" not in coverage and parse_heading(stated.heading).name == "u":
            self._table.warn("Column “u” was read as expanded. If it is not, map it to standard_uncertainty.")
        return coverage

    def _factor(self, row: Row, column: Column) -> str:
        cell = row.cell(column)
        if column.field == "dof" and cell.lower() in ("inf", "infinite", "infinity", "∞"):
            return "inf"
        number, rest = self._numbers.read(row, column, cell)
        if column.field == "level" and (rest == "%" or (not rest and float(number) > 1)):
            return decimal_text(_exact(number, column, "", difference=True) / 100)
        if rest:
            raise CellError(column, f"{quoted(cell)} is not a number.")
        return number

    def _circumstances(self, row: Row, group: Group, cells: dict[str, str]) -> Point:
        found: Point = {}
        for name, names in (("phase", PHASE_NAMES), ("direction", DIRECTION_NAMES)):
            if name in cells:
                if key_of(cells[name]) not in names:
                    known = " or ".join(dict.fromkeys(names.values()))
                    raise CellError(group.columns[name], f"{quoted(cells[name])} is not {known}.")
                found[name] = names[key_of(cells[name])]
        if group.name:
            found["direction" if group.name in DIRECTIONS else "phase"] = group.name
        conditions = {name: self._value(row, group.columns[name], "") for name in CONDITIONS if name in cells}
        conditions |= {
            re.sub(r"(?i)^condition\W*", "", column.heading).lower(): self._value(row, column, "")
            for column in self._named_conditions
            if not is_blank(row.cell(column))
        }
        return found | ({"conditions": conditions} if conditions else {})


@lru_cache(maxsize=64)
def _unread_notes(notes: tuple[str, ...]) -> str:
    return ", ".join(note for note in notes if not _coverage_in((note,)))


@lru_cache(maxsize=64)
def _coverage_in(notes: tuple[str, ...]) -> dict[str, str]:
    for note in notes:
        if match := _COVERAGE_FACTOR.fullmatch(note):
            return {"k": match[1].replace(",", ".")}
    for note in notes:
        if match := _PER_CENT.fullmatch(note):
            return {"level": decimal_text(parse_number(match[1].replace(",", ".")) / 100)}
    return {}


def _check_limits_are_on_the_reading(point: Point, columns: dict[str, Column]) -> None:
    """Refuse limits that were meant for the error.

    Limits of −0.2 and 0.2 at a nominal of 10 are meant for the error, and would fail every reading.
    """
    if not point.get("lower", "").startswith("-") or point.get("upper", "-").startswith("-"):
        return
    low, nominal, high = (
        _exact(point[name], columns["lower"], point.get("unit", ""), difference=False)
        for name in ("lower", "nominal", "upper")
    )
    if not low <= nominal <= high:
        cause = "The limits lie round zero, not round the nominal value. If they are limits on the error,"
        raise CellError(columns["lower"], f"{cause} map the columns to lower_deviation and upper_deviation.")


def _exact(text: str, column: Column, unit: str, *, difference: bool) -> Fraction:
    try:
        if " " not in text:
            return parse_number(text)
        return parse_quantity(text).to(unit, difference=difference)
    except InputError as error:
        raise CellError(column, error.message) from error
