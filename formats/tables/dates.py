"""Dates and times as they are written in cells, with day or month first settled by the whole file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from itertools import chain

from formats.tables.headings import narrow
from formats.tables.records import CellError, Column, Row, question, quoted
from formats.tables.table import Table
from formats.tables.words import plain
from formats.tables.zones import fixed_offset

_MONTH_NAMES = (
    "january januar janner janvier gennaio enero",
    "february februar fevrier febbraio febrero",
    "march marz maerz mrz mars marzo",
    "april avril aprile abril",
    "may mai maggio mayo",
    "june juni juin giugno junio",
    "july juli juillet luglio julio",
    "august aout agosto",
    "september septembre settembre septiembre",
    "october oktober octobre ottobre octubre",
    "november novembre noviembre",
    "december dezember decembre dicembre diciembre",
)
_FILLER = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|er|o|t)\b|\b(?:of|de|del|at|um|uhr|t)\b"
    r"|^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so)\b"
)
_TIME = re.compile(
    r"(?<![\d:])(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:\s*([ap])\.?\s?m\b\.?)?"
    r"(?:\s*((?:utc|gmt)?\s?[-+]\d{1,2}(?::?\d\d)?|z|utc|gmt|[a-z]{1,2}[sde][tz]|[cmew]es[tz])$)?",
    re.IGNORECASE | re.ASCII,
)
_ISO_MOMENT = re.compile(r"(?:19|20)\d\d-\d\d-\d\d[T ]\d\d:\d\d:\d\dZ?")
_ISO_DAY = re.compile(r"\d{4}-(\d\d)-(\d\d)", re.ASCII)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d{1,20})?", re.ASCII)
_SERIAL_ZERO = datetime.fromisoformat("1899-12-30")
_UNIX_ZERO = datetime.fromisoformat("1970-01-01T00:00Z")
_ORDER_IN_HEADING = {
    "ymd": re.compile(r"(?i)(?:yy|jj|aa)[-./]mm[-./](?:dd|tt|gg)"),
    "dmy": re.compile(r"(?i)(?:dd|tt|jj|gg)[-./]mm[-./](?:yy|jj|aa)"),
    "mdy": re.compile(r"(?i)mm[-./]dd[-./]yy"),
}
_FIRST = {"dmy": "day", "mdy": "month"}
_YEARS = range(1900, 2200)
_MAX_DATE_LENGTH = 60


@lru_cache(maxsize=8192)
def possible_dates(text: str) -> dict[str, date]:
    """The date that text is under each order. The key is empty where order plays no part.

    >>> possible_dates("31 janv. 25"), sorted(possible_dates("1/2/2025"))
    ({'': datetime.date(2025, 1, 31)}, ['dmy', 'mdy'])
    """
    words = _FILLER.sub(" ", plain(text).strip())
    if re.search(r"[^a-z0-9\s,./'年月日-]", words):
        return {}
    parts = re.findall(r"[0-9]+|[a-z]+", words)
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    names = [part for part in parts if part.isalpha()]
    numbers = [part for part in parts if part.isdigit()]
    if len(names) == 1 and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        orders = {"": (year, _month(names[0]), day)}
    elif names or len(numbers) != 3:
        return {}
    elif len(numbers[0]) == 4:
        orders = {"": (numbers[0], numbers[1], numbers[2])}
    else:
        first, second, third = numbers
        orders = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
    return {order: day for order, fields in orders.items() if (day := _date(*fields))}


def _month(name: str) -> str:
    fitting = [
        number
        for number, names in enumerate(_MONTH_NAMES, start=1)
        if len(name) >= 3 and any(full.startswith(name) for full in names.split())
    ]
    return str(fitting[0]) if len(fitting) == 1 else "0"


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        result = date(century + int(year), int(month), int(day))
    except ValueError:
        return None
    return result if result.year in _YEARS else None


def split_time(text: str) -> tuple[str, time | None]:
    """Take the time of day out of text. An impossible time stays in, and spoils the date."""
    match = _TIME.search(text)
    if not match:
        return text, None
    hour = int(match[1])
    if match[5]:
        if hour > 12:
            return text, None
        hour = hour % 12 + (12 if match[5] in "pP" else 0)
    zone = fixed_offset(match[6].strip()) if match[6] else None
    if hour > 23 or int(match[2]) > 59 or int(match[3] or 0) > 59 or (match[6] and not zone):
        return text, None
    microsecond = int(match[4].ljust(6, "0")[:6]) if match[4] else 0
    rest = text[: match.start()] + " " + text[match.end() :]
    return rest, time(hour, int(match[2]), int(match[3] or 0), microsecond, tzinfo=zone)


_split_remembered_time = lru_cache(maxsize=8192)(split_time)


def _split_moment(text: str) -> tuple[str, time | None]:
    """As `split_time`, but quicker on a log, whose times of day come again."""
    first, _, others = text.partition(" ")
    if ":" in first or ":" not in others:
        return split_time(text)
    rest, clock = _split_remembered_time(others)
    return f"{first} {rest}", clock


def _counted(text: str) -> datetime | date | None:
    """Read a spreadsheet's count of days, or a Unix count of seconds or milliseconds."""
    if _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        moment = _SERIAL_ZERO + timedelta(seconds=seconds)
        return moment.date() if text.isdigit() else moment
    if len(text) in (10, 13) and text.isascii() and text.isdigit() and text[0] == "1":
        return _UNIX_ZERO + timedelta(milliseconds=int(text.ljust(13, "0")))
    return None


def looks_like_date(text: str) -> bool:
    return len(text) <= _MAX_DATE_LENGTH and bool(possible_dates(split_time(text)[0]))


def _dates_in(cell: str) -> dict[str, date]:
    return possible_dates(_split_moment(cell)[0]) if len(cell) <= _MAX_DATE_LENGTH else {}


class DateReader:
    """Reads the dates of one file. `also` are dates outside its columns, such as above the table."""

    def __init__(self, table: Table, columns: Sequence[Column], also: Iterable[str] = ()) -> None:
        self._table = table
        self._columns = columns
        self._also = tuple(also)
        headings = " ".join(column.heading for column in columns)
        stated = [order for order, pattern in _ORDER_IN_HEADING.items() if pattern.search(headings)]
        self._stated_order = table.options.dates or (stated[0] if len(stated) == 1 else "")
        self._first_shown: tuple[str, str] | None = None

    def day(self, row: Row, column: Column, cell: str) -> date:
        """The date as written, whatever time goes with it."""
        moment = self.moment(row, column, cell)
        return moment.date() if isinstance(moment, datetime) else moment

    def moment(self, row: Row, column: Column, cell: str) -> datetime | date:
        """A date alone, or with its time. The time has a zone only if the cell states one."""
        if _ISO_MOMENT.fullmatch(cell):
            with suppress(ValueError):
                return datetime.fromisoformat(cell)
        if counted := _counted(cell):
            return counted
        rest, clock = _split_moment(narrow(cell)) if len(cell) <= _MAX_DATE_LENGTH else ("", None)
        day = self._choose(row, column, cell, possible_dates(rest))
        return day if clock is None else datetime.combine(day, clock)

    def _choose(self, row: Row, column: Column, cell: str, dates: dict[str, date]) -> date:
        if "" in dates:
            return dates[""]
        if self._stated_order and dates:
            if self._stated_order not in dates:
                raise CellError(column, f"{quoted(cell)} is not a date in the order {self._stated_order}.")
            return dates[self._stated_order]
        day_first, month_first = dates.get("dmy"), dates.get("mdy")
        if not day_first or not month_first or day_first == month_first:
            if only := day_first or month_first:
                if day_first != month_first:
                    self._keep_to_one_order(row, column, cell, "dmy" if day_first else "mdy")
                return only
            raise CellError(column, f"{quoted(cell)} is not a date." if cell else "It is empty.")
        if len(self._orders_seen) == 1:
            return dates[next(iter(self._orders_seen))]
        examples = " and ".join(map(quoted, self._orders_seen.values()))
        reason = f"the file has both {examples}" if examples else "no other date settles it"
        cause = f"{quoted(cell)} may be {day_first} or {month_first}, and {reason}."
        raise question(row, column, f"{cause} Set the option dates (--dates) to dmy or mdy.", option="dates")

    def _keep_to_one_order(self, row: Row, column: Column, cell: str, order: str) -> None:
        """Check that the file keeps to one order of day and month.

        Two orders in one file mean a slip of the hand or a spoilt file, though each date can be read.
        """
        if self._first_shown is None:
            self._first_shown = order, cell
            self._warn_if_half_converted(cell)
        first_order, first = self._first_shown
        if order != first_order:
            cause = (
                f"{quoted(cell)} has the {_FIRST[order]} first, but {quoted(first)} has not. Write all dates "
                "in one order. To list those in the other, set the option dates (--dates) to dmy or mdy."
            )
            raise question(row, column, cause, option="dates")

    def _warn_if_half_converted(self, example: str) -> None:
        """Warn if a spreadsheet may have swapped days and months.

        A spreadsheet set to the other order swaps every date that it can, and leaves the rest as text.
        """
        if not any(map(_ISO_DAY.match, self._cells())):
            return
        swappable = ""
        for cell in self._cells():
            if converted := _ISO_DAY.match(cell):
                if int(converted[2]) > 12:
                    return
                swappable = swappable or (cell if converted[1] != converted[2] else "")
            elif {"dmy", "mdy"} <= _dates_in(cell).keys():
                return
        if swappable:
            self._table.warn(
                f"Only dates after the 12th are written like {quoted(example)}, and the others like "
                f"{quoted(swappable)}. A spreadsheet may have swapped day and month in those: check them."
            )

    def _cells(self) -> Iterator[str]:
        return (row.cell(column) for row in self._table.rows() for column in self._columns)

    @cached_property
    def _orders_seen(self) -> dict[str, str]:
        """Each order that some date of the file can only be in, with that date."""
        seen: dict[str, str] = {}
        for cell in chain(self._also, self._cells()):
            dates = _dates_in(cell)
            if ("dmy" in dates) != ("mdy" in dates):
                seen.setdefault("dmy" if "dmy" in dates else "mdy", cell)
        return seen
