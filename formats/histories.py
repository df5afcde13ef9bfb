"""Past calibrations: a row for each, or a row for each of its points."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from formats.options import ReadOptions
from formats.sheet_columns import lacks_points, resolve_point_columns
from formats.sheet_points import Point, PointReader
from formats.tables.dates import DateReader
from formats.tables.header import Layout
from formats.tables.headings import Heading
from formats.tables.naming import keep_best_named, recognise_by_name, resolve_instrument_column, tag_of
from formats.tables.numbers import split_number
from formats.tables.records import CellError, Rejected, Report, Row, quoted
from formats.tables.table import Table, open_table
from formats.tables.words import is_blank, key_of
from formats.vocabulary import points
from formats.vocabulary.instruments import YES_OR_NO
from formats.vocabulary.results import HISTORY_NAMES, NAMES, RESULT_NAMES

_TEXT_FIELDS = ("serial", "certificate", "laboratory", "performed_by", "notes")
_PHASES = ("as_found", "as_left")


@dataclass(frozen=True, kw_only=True, slots=True)
class PastCalibration:
    """A calibration read from a history file.

    `as_found` and `as_left` are pass, fail or empty, as the file states them. `points` are a sheet's.

    A lone result is taken as found. "Adjusted" as a result says only that the instrument left passing.
    """

    rows: tuple[int, ...]
    tag: str
    calibrated_on: date
    due_on: date | None = None
    as_found: str = ""
    as_left: str = ""
    adjusted: bool = False
    serial: str = ""
    certificate: str = ""
    laboratory: str = ""
    performed_by: str = ""
    notes: str = ""
    points: tuple[Point, ...] = ()
    extra: dict[str, str] = field(default_factory=dict)

    def to_mapping(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__} | {
            "rows": list(self.rows),
            "points": list(self.points),
            "calibrated_on": self.calibrated_on.isoformat(),
            "due_on": self.due_on and self.due_on.isoformat(),
        }


@dataclass(frozen=True, kw_only=True)
class History(Report):
    calibrations: tuple[PastCalibration, ...]

    def to_mapping(self) -> dict[str, Any]:
        own = {"calibrations": [calibration.to_mapping() for calibration in self.calibrations]}
        return own | super().to_mapping()


def _recognise(heading: Heading) -> tuple[str, tuple[str, ...]]:
    name, notes = recognise_by_name(heading, HISTORY_NAMES)
    return (name, notes) if name else points.recognise_point(heading)


def _lacks(found: set[str]) -> str:
    if not found & {"tag", "instrument"}:
        return "a column of tags"
    return "" if "calibrated_on" in found else "a column of calibration dates"


LAYOUT = Layout("history", (*NAMES, *points.FIELDS), _recognise, _lacks, points.qualify_point)
_Key = tuple[str, date, str]


def read_history(data: bytes, options: ReadOptions | None = None) -> History:
    """Read past calibrations. Rows with the same tag, date and certificate make one calibration."""
    table = open_table(data, LAYOUT, options)
    _resolve_columns(table)
    reader = _HistoryReader(table)
    grouped: dict[_Key, list[PastCalibration]] = {}
    for key, part in table.read(reader.part_of):
        grouped.setdefault(key, []).append(part)
    calibrations = []
    for key, parts in grouped.items():
        if key in reader.spoilt:
            # Without its bad row, a failed calibration could look like a pass.
            cause = f"It is of the same calibration as row {reader.spoilt[key]}, which was rejected."
            table.rejected += [Rejected(part.rows[0], "", cause) for part in parts]
        else:
            calibrations.append(_joined(parts))
    return History(calibrations=tuple(calibrations), **table.report(found=len(calibrations)))


def _resolve_columns(table: Table) -> None:
    resolve_instrument_column(table)
    for column in table.columns_for("result", *_PHASES):
        cells = table.sample(column)
        measured = table.columns_for("nominal", "reference", "standard")
        if (
            measured
            and not column.mapped_by_user
            and 2 * sum(bool(split_number(c)) for c in cells) > len(cells)
        ):
            table.assign(column, "reading" if column.field == "result" else f"{column.field}.reading")
    keep_best_named(table, HISTORY_NAMES, repeatable=())
    if not lacks_points({column.field for column in table.columns}):
        resolve_point_columns(table)
    kept = NAMES.keys() - {"description"}
    if not lacks_points({column.field for column in table.columns}):
        kept |= set(points.FIELDS)
    for column in table.columns:
        if column.field and column.field not in kept and column.field != "phase":
            table.assign(column, "")


class _HistoryReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = {column.field: column for column in table.columns if column.field}
        self._dates = DateReader(table, table.columns_for("calibrated_on", "due_on"))
        self._points = None if lacks_points(set(self._columns)) else PointReader(table)
        self.spoilt: dict[_Key, int] = {}

    def part_of(self, row: Row) -> tuple[_Key, PastCalibration] | None:
        tag = tag_of(row, self._columns["tag"])
        if tag is None:
            return None
        day = self._dates.day(row, self._columns["calibrated_on"], self._cell(row, "calibrated_on"))
        key = (tag, day, self._cell(row, "certificate"))
        try:
            return key, self._part(row, tag, day)
        except CellError:
            self.spoilt.setdefault(key, row.number)
            raise

    def _part(self, row: Row, tag: str, day: date) -> PastCalibration:
        self._table.check_shape(row)
        due = self._cell(row, "due_on")
        values: dict[str, Any] = {name: str(self._cell(row, name)) for name in _TEXT_FIELDS}
        if self._points and self._points.values(row):
            values["points"] = tuple(self._points.points(row))
        return PastCalibration(
            rows=(row.number,),
            tag=tag,
            calibrated_on=day,
            due_on=None if is_blank(due) else self._dates.day(row, self._columns["due_on"], due),
            extra=self._table.unmapped(row),
            **values,
            **self._results(row),
        )

    def _cell(self, row: Row, name: str) -> str:
        return row.cell(self._columns.get(name))

    def _results(self, row: Row) -> dict[str, Any]:
        overall, found, left = (self._result(row, name) for name in ("result", *_PHASES))
        adjusted = (
            "adjusted" in (overall, found, left)
            or YES_OR_NO.get(key_of(self._cell(row, "adjusted"))) == "yes"
        )
        if found or adjusted or points.PHASE_NAMES.get(key_of(self._cell(row, "phase"))) == "as_left":
            left = left or overall
        else:
            found = overall
        return {
            "as_found": found.replace("adjusted", ""),
            "as_left": left.replace("adjusted", "pass"),
            "adjusted": adjusted,
        }

    def _result(self, row: Row, name: str) -> str:
        cell = self._cell(row, name)
        if is_blank(cell):
            return ""
        if key_of(cell) in RESULT_NAMES:
            return RESULT_NAMES[key_of(cell)]
        column = self._columns[name]
        asks_whether_good = key_of(column.heading).endswith(("intolerance", "intol", "passed"))
        if asks_whether_good and key_of(cell) in YES_OR_NO:
            return "pass" if YES_OR_NO[key_of(cell)] == "yes" else "fail"
        raise CellError(column, f"{quoted(cell)} is not pass, fail or adjusted.")


def _joined(parts: list[PastCalibration]) -> PastCalibration:
    """Merge the rows of one calibration. The worst result counts, and differing texts are all kept."""
    if len(parts) == 1:
        return parts[0]
    values: dict[str, Any] = {
        name: "\n".join(dict.fromkeys(text for part in parts if (text := getattr(part, name))))
        for name in _TEXT_FIELDS
    }
    for phase in _PHASES:
        results = {getattr(part, phase) for part in parts}
        values[phase] = next((result for result in ("fail", "pass") if result in results), "")
    return replace(
        parts[0],
        rows=tuple(part.rows[0] for part in parts),
        due_on=min((part.due_on for part in parts if part.due_on), default=None),
        adjusted=any(part.adjusted for part in parts),
        points=tuple(point for part in parts for point in part.points),
        extra={name: cell for part in reversed(parts) for name, cell in part.extra.items()},
        **values,
    )
