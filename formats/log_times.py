"""A logger's clock readings to UTC, across the changes of summer time."""

from array import array
from datetime import UTC, datetime, time, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from formats.tables.dates import DateReader, looks_like_date, split_time
from formats.tables.records import CellError, Column, Row, question, quoted
from formats.tables.table import Table
from formats.tables.zones import fixed_offset, parse_zone, zone_named_in
from metrology.errors import InputError

Milliseconds = NDArray[np.int64]
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NAIVE_EPOCH = EPOCH.replace(tzinfo=None)
_MILLISECOND = timedelta(milliseconds=1)
_QUARTER_HOUR = 900_000
_ZONE_LABELS = ("zone", "utc", "gmt", "fuseau", "fuso", "zona")


class Clock:
    """Gathers the time of each row as written, and turns them all into UTC once their order is known."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._date, self._time = _clock_columns(table)
        self._dates = DateReader(table, [self._date], also=_dates_above(table))
        self._zone_column = table.column("zone")
        self._zone_in_rows: tzinfo | None = None
        self._rows = array("q")
        self._written = array("q")
        self._is_local = array("b")

    def is_dated(self, row: Row) -> bool:
        return looks_like_date(row.cell(self._date))

    def add(self, row: Row) -> int:
        """Note the row's time, and give its place in `in_utc()`."""
        moment = self._moment(row)
        local = moment.tzinfo is None
        self._written.append((moment - (_NAIVE_EPOCH if local else EPOCH)) // _MILLISECOND)
        self._is_local.append(local)
        self._rows.append(row.number)
        return len(self._rows) - 1

    def in_utc(self) -> tuple[Milliseconds, str]:
        """Every time as milliseconds since 1970, and the zone taken for those without an offset."""
        times = np.array(self._written, dtype=np.int64)
        local = np.flatnonzero(np.array(self._is_local, dtype=bool))
        if not len(local):
            return times, ""
        if times[local[0]] > times[local[-1]]:
            local = local[::-1]
        zone = self._zone()
        times[local] -= self._offsets(times[local], np.array(self._rows)[local], zone)
        return times, str(zone)

    def _moment(self, row: Row) -> datetime:
        moment = self._dates.moment(row, self._date, row.cell(self._date))
        if self._time:
            moment = datetime.combine(moment, _time_of_day(self._time, row.cell(self._time)))
        elif not isinstance(moment, datetime):
            moment = datetime.combine(moment, time())
        if moment.tzinfo is None and (named := row.cell(self._zone_column)):
            return moment.replace(tzinfo=self._offset_named(named))
        return moment

    def _offset_named(self, cell: str) -> tzinfo | None:
        """Read a row's time zone.

        A fixed offset applies at once. A zone's name is kept until the order of the rows is known.
        """
        if offset := fixed_offset(cell):
            return offset
        zone = zone_named_in(cell)
        if zone is None or self._zone_in_rows not in (None, zone):
            cause = f"{quoted(cell)} is not an offset such as +01:00, or the file's one time zone."
            raise CellError(self._zone_column, cause)
        self._zone_in_rows = zone
        return None

    def _zone(self) -> tzinfo:
        """The log's time zone: the heading's, else the user's, else one above the table, else the lab's."""
        options = self._table.options
        headings = " ".join(column.heading for column in (self._date, self._time) if column)
        if zone := self._zone_in_rows or zone_named_in(headings):
            if options.timezone:
                self._table.warn(f"The file states {zone}, so the option timezone was not used.")
            return zone
        if options.timezone:
            return parse_zone(options.timezone)
        for row in self._table.preamble:
            text = " ".join(row.filled)
            if any(label in text.lower() for label in _ZONE_LABELS) and (zone := zone_named_in(text)):
                self._table.warn(f"Times were read as {zone}, which row {row.number} names.")
                return zone
        zone = parse_zone(options.default_timezone)
        self._table.warn(
            f"The file names no time zone, so times were read as {zone}. Set the option timezone."
        )
        return zone

    def _offsets(self, written: Milliseconds, rows: NDArray[np.int64], zone: tzinfo) -> Milliseconds:
        quarters, places = np.unique(written // _QUARTER_HOUR, return_inverse=True)
        both = np.array(
            [_offsets_at(int(quarter) * _QUARTER_HOUR, zone) for quarter in quarters], dtype=np.int64
        )
        before, after = both[places, 0], both[places, 1]
        if len(missing := np.flatnonzero(before < after)):
            raise self._question(int(rows[missing[0]]), f"This time does not exist in {zone}")
        repeated = np.flatnonzero(before > after)
        for run in np.split(repeated, np.flatnonzero(np.diff(repeated) > 1) + 1) if len(repeated) else ():
            change = self._first_after_change(written, run, int(before[run[0]] - after[run[0]]), rows)
            before[change : run[-1] + 1] = after[run[0]]
        return np.asarray(before)

    def _first_after_change(
        self, written: Milliseconds, run: NDArray[np.intp], shift: int, rows: NDArray[np.int64]
    ) -> int:
        """Find the first reading after the clocks went back.

        In the hour that comes twice, the second begins where the clock steps back.
        """
        first, last = int(run[0]), int(run[-1])
        steps = np.diff(written[first : last + 1])
        for back in (np.flatnonzero(steps < 0), np.flatnonzero(steps == 0)):
            if len(back) == 1:
                return first + int(back[0]) + 1
        sparse = first > 0 and written[first] - written[first - 1] > shift
        if not (sparse or first == 0 or last == len(written) - 1):
            raise self._question(
                int(rows[first]), "This hour comes twice, but the log does not pass it twice"
            )
        self._table.warn(
            f"The time in row {rows[first]} comes twice as summer time ends. It may be an hour out."
        )
        return first if first == 0 and last < len(written) - 1 else last + 1

    def _question(self, row: int, cause: str) -> InputError:
        advice = "If the logger ignores summer time, set the option timezone to its fixed offset, as +01:00."
        return question(Row(row, []), self._time or self._date, f"{cause}. {advice}", option="timezone")


def _clock_columns(table: Table) -> tuple[Column, Column | None]:
    """The column of dates, and that of times if the dates have none. One with a stated zone is preferred."""
    columns = sorted(
        table.columns_for("date", "time"),
        key=lambda column: (not column.mapped_by_user, zone_named_in(column.heading) is None),
    )
    samples = {column: table.sample(column) for column in columns}
    dated = [column for column in columns if any(map(looks_like_date, samples[column]))]
    dates = next((column for column in dated if column.field == "date"), (dated or columns)[0])
    timed = any(split_time(cell)[1] not in (None, time()) for cell in samples[dates])
    times = None if timed else next((c for c in columns if c.field == "time" and c != dates), None)
    for column in columns:
        table.assign(column, "date" if column == dates else "time" if column == times else "")
    return dates, times


def _dates_above(table: Table) -> list[str]:
    return [cell for row in table.preamble for cell in row.filled if ":" in cell and looks_like_date(cell)]


def _time_of_day(column: Column, cell: str) -> time:
    """Read a time of day: `08:00`, `8:00 PM`, `08.00.00`, or a spreadsheet's fraction of a day."""
    if cell == "0" or (cell[:2] in ("0.", "0,") and cell[2:].isascii() and cell[2:].isdigit()):
        seconds = min(round(float(cell.replace(",", ".")) * 86400), 86399)
        return (_NAIVE_EPOCH + timedelta(seconds=seconds)).time()
    rest, clock = split_time(cell if ":" in cell else cell.replace(".", ":", 2))
    if clock is None or (rest.strip() and not rest.startswith("1899") and not looks_like_date(rest)):
        raise CellError(column, f"{quoted(cell)} is not a time of day." if cell else "It is empty.")
    return clock


def _offsets_at(written: int, zone: tzinfo) -> tuple[int, int]:
    """The zone's offset at a clock reading, before and after any change that touches it."""
    moment = _NAIVE_EPOCH + written * _MILLISECOND
    before, after = (zone.utcoffset(moment.replace(fold=fold)) or timedelta() for fold in (0, 1))
    return before // _MILLISECOND, after // _MILLISECOND
