"""A table of DCC quantities to points, each in one unit."""

from dataclasses import dataclass
from fractions import Fraction

from formats.dcc.columns import Column, Table, at_quantity
from formats.dcc.details import single_readings, values_in
from formats.dcc.document import Element, ref_types, text_at
from formats.dcc.records import VERDICTS, DccPoint
from formats.dcc.series import Series, Uncertainty, read_series
from metrology.deciding import OVERLOAD
from metrology.errors import InputError
from metrology.numbers import decimal_text

_LIMITS = {
    "tolerancelimitlower": "lower",
    "tolerancelimitupper": "upper",
    "acceptancelimitlower": "acceptance_lower",
    "acceptancelimitupper": "acceptance_upper",
}
_MAPPED_LIMITS = ("lower", "upper", "error_lower", "error_upper")
_DIFFERENCES = frozenset(("error", "correction", "uncertainty"))


class UnusableTableError(Exception):
    """The quantities are sound, but make no points as they stand. The message says why."""


@dataclass(frozen=True)
class _Limit:
    element: Element
    series: Series
    on_error: bool


class TableReader:
    """Reads the points of one table. `warnings` holds what the user should look at afterwards."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._lead = table.get("nominal") or table["reading"]
        self._judged = [table[role] for role in ("error", "reading") if role in table]
        self._limits = self._find_limits()
        self._verdicts = self._find_verdicts()
        self._notes = _notes(self._lead.element)
        self._item_names = _item_names((table.get("reading") or self._lead).element)
        self._singles = single_readings(table["reading"].element) if "reading" in table else []
        self._humidity = any(_is_humidity(column) for column in table.values())
        self.count = max(len(column.series) for column in table.values())
        self._findings: dict[str, list[int]] = {}

    def points(self) -> list[DccPoint]:
        self._check_lengths()
        return [point for index in range(self.count) if (point := self._point(index))]

    @property
    def warnings(self) -> list[str]:
        lines = []
        for finding, numbers in self._findings.items():
            listed = ", ".join(map(str, numbers[:10])) + ("…" if len(numbers) > 10 else "")
            lines.append(f"Beside {self._lead.title}, at value {listed}: {finding}.")
        return lines

    def _note(self, index: int, finding: str) -> None:
        self._findings.setdefault(finding, []).append(index + 1)

    def _find_limits(self) -> dict[str, _Limit]:
        """Find the table's limits. A limit applies to the quantity in whose metadata it stands."""
        limits: dict[str, _Limit] = {}
        for column in reversed(self._judged):
            for quantity in column.element.iterfind("measurementMetaData/metaData/data//quantity"):
                names = [_LIMITS[word] for word in ref_types(quantity) if word in _LIMITS]
                with at_quantity(quantity):
                    series = read_series(quantity) if names else None
                if series is not None:
                    limits |= dict.fromkeys(names, _Limit(quantity, series, column.role == "error"))
        for role in _MAPPED_LIMITS:
            if mapped := self._table.get(role):
                name = role.removeprefix("error_")
                limits[name] = _Limit(mapped.element, mapped.series, name != role)
        return limits

    def _find_verdicts(self) -> list[str]:
        for column in self._judged:
            for tag in ("conformityXMLList", "conformity"):
                if verdicts := text_at(column.element, f"measurementMetaData/metaData/{tag}").split():
                    return verdicts
        return []

    def _check_lengths(self) -> None:
        parts: list[Column | _Limit] = [*self._table.values(), *self._limits.values()]
        for part in parts:
            if not part.series.fits(self.count):
                lengths = " and ".join(str(len(member)) for member in part.series.members)
                with at_quantity(part.element):
                    raise InputError(f"It has {lengths} values, but its table has {self.count} points.")
        if len(self._singles) not in (0, self.count):
            with at_quantity(self._table["reading"].element):
                raise InputError(f"It has single readings of {len(self._singles)} of {self.count} points.")
        if len(self._verdicts) not in (0, 1, self.count):
            with at_quantity(self._judged[0].element):
                raise InputError(f"It has {len(self._verdicts)} verdicts for {self.count} points.")

    def _point(self, index: int) -> DccPoint | None:
        unit = self._unit(index)
        values = self._values(index, unit)
        nominal = values[0] if values else self._overloaded_at(index, unit)
        if nominal is None:
            self._note(index, "a value is missing (NaN), so there is no point")
            return None
        uncertainty = self._uncertainty(index, unit)
        if values:
            _, reading, error = values
            allowance = (uncertainty.expanded if uncertainty else abs(error)) / 2
            if abs(reading - nominal - error) > allowance:
                self._note(index, "the stated error is not the reading minus the nominal")
        limits = {name: self._limit(limit, index, unit, nominal) for name, limit in self._limits.items()}
        return DccPoint(
            nominal=decimal_text(nominal),
            reading=decimal_text(values[1]) if values else OVERLOAD,
            error=decimal_text(values[2]) if values else None,
            single_readings=values_in(self._singles[index], unit) if values and self._singles else (),
            judge=_item(self._notes.get("judge", []), index),
            unit="%RH" if unit == "%" and self._humidity else unit,
            uncertainty=decimal_text(uncertainty.expanded) if uncertainty else None,
            k=decimal_text(uncertainty.k) if uncertainty and uncertainty.k else None,
            level=decimal_text(uncertainty.level) if uncertainty and uncertainty.level else None,
            verdict=VERDICTS.get(_item(self._verdicts, index) or ""),
            function=_item(self._notes.get("function", []), index),
            range=_item(self._notes.get("range", []), index),
            label=_item(self._notes.get("label", [self._lead.result]), index),
            item_names=self._item_names,
            **limits,
        )

    def _overloaded_at(self, index: int, unit: str) -> Fraction | None:
        """The nominal of a point that has no reading because it was an overload."""
        return self._value("nominal", index, unit) if "overload" in self._notes else None

    def _unit(self, index: int) -> str:
        """The customer's unit, which a hybrid gives last, if all the columns can be had in it."""
        for entry in reversed(self._lead.series.entries(index)):
            if all(column.series.convertible(index, entry.unit) for column in self._table.values()):
                return entry.unit
        units = [
            f"{column.title} in {column.series.entries(index)[0].unit}" for column in self._table.values()
        ]
        raise UnusableTableError(
            f"No error can be formed from {' and '.join(units)}: the units differ in kind."
        )

    def _value(self, role: str, index: int, unit: str) -> Fraction | None:
        if role not in self._table:
            return None
        column = self._table[role]
        with at_quantity(column.element):
            return column.series.convertible(index, unit)[0].value_in(unit, difference=role in _DIFFERENCES)

    def _values(self, index: int, unit: str) -> tuple[Fraction, Fraction, Fraction] | None:
        """Nominal, reading and error. Any two give the third."""
        nominal, reading, error, correction = (
            self._value(role, index, unit) for role in ("nominal", "reading", "error", "correction")
        )
        if error is None and correction is not None:
            error = -correction
        if nominal is not None and reading is not None:
            return nominal, reading, reading - nominal if error is None else error
        if nominal is not None and error is not None:
            return nominal, nominal + error, error
        if reading is not None and error is not None:
            return reading - error, reading, error
        return None

    def _uncertainty(self, index: int, unit: str) -> Uncertainty | None:
        if mapped := self._value("uncertainty", index, unit):
            return Uncertainty(abs(mapped), None)
        for role in ("error", "correction", "reading", "nominal"):
            stated = self._stated_uncertainty(self._table[role], index, unit) if role in self._table else None
            if stated and stated.expanded:
                if role == "nominal":
                    self._note(index, "only the reference value has an uncertainty, and that was taken")
                return stated
        self._note(index, "no absolute uncertainty is stated")
        return None

    def _stated_uncertainty(self, column: Column, index: int, unit: str) -> Uncertainty | None:
        with at_quantity(column.element):
            for entry in column.series.convertible(index, unit):
                if stated := entry.uncertainty_in(unit):
                    return stated
        return None

    def _limit(self, limit: _Limit, index: int, unit: str, nominal: Fraction) -> str | None:
        entries = limit.series.convertible(index, unit)
        if not entries:
            self._note(index, f"a limit cannot be converted to {unit}, and was left out")
            return None
        with at_quantity(limit.element):
            value = entries[0].value_in(unit, difference=limit.on_error)
        if value is None:
            return None
        return decimal_text(nominal + value if limit.on_error else value)


def _item(items: list[str], index: int) -> str | None:
    position = 0 if len(items) == 1 else index
    return (items[position] or None) if position < len(items) else None


def _notes(quantity: Element) -> dict[str, list[str]]:
    """The function, range and labels, for which the DCC has no standard place, as Taratura writes them."""
    notes = {}
    for metadata in quantity.iterfind("measurementMetaData/metaData"):
        name = metadata.get("refType", "")
        if name.startswith("taratura_"):
            contents = metadata.iterfind("declaration/content")
            notes[name.removeprefix("taratura_")] = [text_at(content) for content in contents]
    return notes


def _item_names(quantity: Element) -> tuple[str, ...]:
    """The names of the one item that the quantity, or the nearest element round it, refers to."""
    for element in (quantity, *quantity.iterancestors()):
        if ids := element.get("refId", "").split():
            listed = quantity.getroottree().iterfind("administrativeData/items//item")
            items = [item for item in listed if item.get("id") in ids]
            if len(items) == 1:
                values = map(text_at, items[0].iterfind("identifications/identification/value"))
                return tuple(filter(None, (*values, text_at(items[0], "name"))))
    return ()


def _is_humidity(column: Column) -> bool:
    words = [column.name.lower()]
    for element in (column.element, *column.element.iterancestors("result", "list")):
        words += ref_types(element)
    return any("humidity" in word for word in words)
