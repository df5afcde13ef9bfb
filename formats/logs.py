"""Exports of data loggers: channels of readings at times in UTC."""

import math
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formats import limits
from formats.log_times import EPOCH, Clock, Milliseconds
from formats.options import ReadOptions
from formats.tables.header import Layout
from formats.tables.numbers import NumberReader, split_number
from formats.tables.records import CellError, Column, Report, Row, quoted
from formats.tables.table import Table, open_table
from formats.tables.words import is_blank
from formats.vocabulary.channels import FIELDS, QUANTITIES, quantity_in, recognise_channel, unit_in
from metrology.errors import InputError
from metrology.units import convert

_UNITS = {"temperature": "°C", "humidity": "%RH", "pressure": "hPa", "shock": "g", "illuminance": "lx"}
# Loggers write -999 or 3276.7 for a probe that is unplugged. Humidity sensors do overshoot a little.
_POSSIBLE = {"temperature": (-273.15, 3000.0), "humidity": (-5.0, 110.0)}
_STATISTIC = re.compile(
    r"(?i)\D*:|(?:max|min|mean|av[eg]|total|sum|count|st(?:d|andard)|mkt|mittel|moy|med)\D*"
)
_MAX_CHANNELS = 1000


@dataclass(frozen=True, kw_only=True, eq=False)
class Channel:
    """One sensor's readings in order of time. `times` are milliseconds since 1970 in UTC.

    `name` is the quantity, numbered from the second on: `temperature`, `temperature_2`.
    """

    name: str
    quantity: str
    unit: str
    column: str
    times: Milliseconds
    values: NDArray[np.float64]

    def at(self, index: int) -> datetime:
        return EPOCH + timedelta(milliseconds=int(self.times[index]))

    def readings(self) -> Iterator[tuple[datetime, float]]:
        for index, value in enumerate(self.values):
            yield self.at(index), float(value)

    def to_mapping(self) -> dict[str, Any]:
        lowest, highest = int(self.values.argmin()), int(self.values.argmax())
        places = {"first": 0, "last": -1, "min_at": lowest, "max_at": highest}
        return {
            "quantity": self.quantity,
            "unit": self.unit,
            "column": self.column,
            "count": len(self.values),
            "min": float(self.values.min()),
            "max": float(self.values.max()),
        } | {name: self.at(index).isoformat().replace("+00:00", "Z") for name, index in places.items()}


@dataclass(frozen=True, kw_only=True)
class Log(Report):
    """The channels of a logger's file.

    `timezone` is the zone that was taken for times without an offset of their own.
    """

    channels: dict[str, Channel]
    timezone: str

    def to_mapping(self) -> dict[str, Any]:
        """A summary of each channel, without its readings."""
        channels = {name: channel.to_mapping() for name, channel in self.channels.items()}
        return {"channels": channels, "timezone": self.timezone} | super().to_mapping()


def _lacks(found: set[str]) -> str:
    if not found & {"date", "time"}:
        return "a column of dates and times"
    return "" if found & {*QUANTITIES, "value"} else "a column of temperature, humidity or another quantity"


LAYOUT = Layout("log", FIELDS, recognise_channel, _lacks)


def read_log(data: bytes, options: ReadOptions | None = None) -> Log:
    """Read a logger's export. Temperatures come back in °C, humidity in %RH and pressure in hPa."""
    table = open_table(data, LAYOUT, options)
    reader = _LogReader(table)
    found = sum(table.read(reader.take, most=limits.MAX_ROWS))
    times, zone = reader.clock.in_utc()
    channels: dict[str, Channel] = {}
    for (column, sensor, quantity), series in sorted(
        reader.series.items(), key=lambda item: item[0][0].index
    ):
        count = 1 + sum(channel.quantity == quantity for channel in channels.values())
        name = quantity if count == 1 else f"{quantity}_{count}"
        own_times = times[np.array(series.places)]
        order = own_times.argsort(kind="stable")
        channels[name] = Channel(
            name=name,
            quantity=quantity,
            unit=_UNITS[quantity],
            column=f"{column.name} {sensor}".strip(),
            times=own_times[order],
            values=np.array(series.values)[order],
        )
    return Log(channels=channels, timezone=zone, **table.report(found=found))


@dataclass
class _Series:
    places: "array[int]" = field(default_factory=lambda: array("i"))
    values: "array[float]" = field(default_factory=lambda: array("d"))


class _LogReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        self.clock = Clock(table)
        table.columns = tuple(
            replace(column, unit=_stated_unit(table, column)) if column.field in QUANTITIES else column
            for column in table.columns
        )
        self._columns = table.columns_for(*QUANTITIES) or table.columns_for("value")
        self._unit_columns = {column.index: _unit_column(table, column) for column in self._columns}
        self._sensor = table.column("sensor")
        self._numbers = NumberReader(table, self._columns)
        self.series: dict[tuple[Column, str, str], _Series] = {}

    def take(self, row: Row) -> bool | None:
        """Add the row's readings to their channels. An event without readings, or a note, gives None."""
        filled = [(column, cell) for column in self._columns if not is_blank(cell := row.cell(column))]
        if not filled:
            return None
        try:
            self._table.check_shape(row)
            readings = [(column, *self._reading(row, column, cell)) for column, cell in filled]
            place = self.clock.add(row)
        except CellError:
            if self._is_note(row):
                return None
            raise
        for column, quantity, value in readings:
            key = (column, row.cell(self._sensor), quantity)
            series = self.series.get(key) or self._new_series(key)
            series.places.append(place)
            series.values.append(value)
        return True

    def _is_note(self, row: Row) -> bool:
        """Whether a row is a statistic or a remark under the log. Those have no date."""
        first = row.filled[0]
        wordy = first[0].isalpha() and not any(split_number(cell) for cell in row.filled)
        return bool(wordy or _STATISTIC.fullmatch(first)) and not self.clock.is_dated(row)

    def _new_series(self, key: tuple[Column, str, str]) -> _Series:
        if len(self.series) >= _MAX_CHANNELS:
            raise limits.too_large("The log", _MAX_CHANNELS, "channels")
        return self.series.setdefault(key, _Series())

    def _reading(self, row: Row, column: Column, cell: str) -> tuple[str, float]:
        number, suffix = self._numbers.read(row, column, cell)
        written = suffix or row.cell(self._unit_columns[column.index])
        quantity, unit = column.field, column.unit
        if written or quantity == "value":
            quantity, unit = _meaning(quantity, row.cell(self._sensor), written)
            if not unit:
                raise CellError(column, f"{quoted(cell)} is not a number in a known unit.")
        value = _converted(number, unit or self._assumed_unit(column), _UNITS[quantity])
        low, high = _POSSIBLE.get(quantity, (-math.inf, math.inf))
        if not low < value < high:
            raise CellError(column, f"{quoted(cell)} is not a possible {quantity}.")
        return quantity, value

    def _assumed_unit(self, column: Column) -> str:
        if column.field == "temperature":
            self._table.warn(
                f"Column “{column.name}” has no unit and was read as °C. Set temperature_unit if not."
            )
            return "°C"
        message = f"Column “{column.name}” has no unit. Put one in its heading, or map it to ignore."
        raise InputError(message, code="ambiguous", field="columns")


def _stated_unit(table: Table, column: Column) -> str:
    """A column's unit: by its heading, else by the user, else by a line such as `Temperature = °C`."""
    if column.field == "humidity":
        return "%RH"
    if unit := unit_in(column.heading, column.field)[1]:
        return unit
    if column.field == "temperature" and table.options.temperature_unit:
        return unit_in(table.options.temperature_unit)[1]
    lines = [" ".join(row.filled) for row in table.preamble]
    labelled = [
        line
        for line in lines
        if quantity_in(line) == column.field or line.lower().startswith(("unit", "temp"))
    ]
    units = {unit_in(line, column.field)[1] for line in labelled} - {""}
    if len(units) > 1 and column.field == "temperature":
        message = (
            f"Column “{column.name}” may be in {' or '.join(sorted(units))}. Set the option temperature_unit."
        )
        raise InputError(message, code="ambiguous", field="temperature_unit")
    return units.pop() if len(units) == 1 else ""


def _unit_column(table: Table, column: Column) -> Column | None:
    """The column of units that stands right of a column of values, or the only one for the only one."""
    for other in table.columns[column.index + 1 : column.index + 2]:
        if other.field == "unit" or (not other.field and other.heading.lower().endswith(("unit", "units"))):
            return other
    return table.column("unit") if len(table.columns_for(*QUANTITIES, "value")) == 1 else None


@lru_cache(maxsize=1024)
def _meaning(name: str, sensor: str, written: str) -> tuple[str, str]:
    """The quantity and unit of a reading that carries its own unit."""
    quantity = name if name != "value" else quantity_in(sensor) or quantity_in(f"({written})")
    if quantity == "humidity" and written in ("", "%"):
        return quantity, "%RH"
    return unit_in(written, quantity) if quantity and not split_number(written) else ("", "")


@lru_cache(maxsize=16384)
def _converted(number: str, source: str, target: str) -> float:
    """Convert a reading to its channel's unit.

    Converted exactly and rounded once, so that 131 °F is not a hair above a limit of 55 °C.
    """
    try:
        return float(number) if source == target else float(convert(number, source, target))
    except (InputError, OverflowError):
        return math.nan
