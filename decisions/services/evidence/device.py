"""A point as the device under test sees it: its function, unit, diagram row and limits."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from calibration.models import Instrument
from metrology.calculators.fields import whole_number
from metrology.diagrams.choice import Choice, Use, row_for_check
from metrology.diagrams.curves import DiagramCurve
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.locating import ABSENT, AMBIGUOUS, function_and_unit
from metrology.diagrams.outputs import Output
from metrology.diagrams.rows import Row, read_judge, size_if_fitting
from metrology.entries import read_entry, read_size, read_value, value_in
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey, Setting, names_a_member
from metrology.ranges import Conditions, parse_conditions
from metrology.stated_points import MAX_READINGS, is_overload, listed_readings, stated_readings
from metrology.units import converted

POINT_FIELDS = (
    *("label", "function", "unit", "range", "span", "resolution", "nominal", "readings", "direction"),
    *("member", "members", "judge", "output_standard", "output_function"),
    *("tolerance", "lower", "upper", "uncertainty", "k", "dof", "level", "distribution", "conditions"),
    *("standard", "standard_function", "standard_supplies"),
    *("step", "repeats", "standard_readings", "quantities", "expected", "quantity_standards"),
)


@dataclass(frozen=True)
class DevicePoint:
    entry: dict[str, Any]
    """The point as it was typed, with its unit filled in."""
    function: str
    unit: str
    nominal: Fraction
    readings: tuple[Fraction, ...]
    conditions: Conditions
    choice: Choice | None
    """None for a device without a diagram."""
    correction: Fraction | None
    """The device's own assigned correction at this point."""
    conversion: DiagramCurve | None = None
    indications: tuple[Fraction, ...] = ()
    """The readings before the conversion, in its reading unit, if all were typed so."""
    is_named: bool = False
    """The point has a member or a label of its own."""
    limits_stay_marked: bool = False
    water: Conditions = field(default_factory=dict)
    """For a pipette, the conditions of the water, which are no part of its key."""

    @cached_property
    def key(self) -> PointKey:
        setting, direction = Setting.of(self.conditions), self.entry.get("direction", "")
        member = str(self.entry.get("member", ""))
        return PointKey(
            self.function, self.unit, self.nominal, self.size("range"), setting, direction, member
        )

    @property
    def label(self) -> str:
        return str(self.entry.get("label", "")).strip()

    @property
    def standard_function(self) -> str:
        """The function that is wanted of a standard."""
        return str(self.entry.get("standard_function") or self.entry.get("function") or self.function)

    @property
    def judge(self) -> str:
        return str(self.entry.get("judge") or (self.row.judge if self.row else "mean"))

    @property
    def overload(self) -> bool:
        return any(map(is_overload, listed_readings(self.entry)))

    @property
    def output(self) -> Output | None:
        return self.row.output if self.row else None

    @property
    def tolerance(self) -> str:
        """The tolerance that applies, as it was written. Empty where limits are stated as values."""
        by_row = self.row.tolerance if self.row and not self.entry.keys() & {"lower", "upper"} else ""
        return str(self.entry.get("tolerance") or by_row)

    @property
    def span(self) -> Fraction | None:
        row = self.row
        return self.size("span") or (row.size(row.width, self.unit) if row else None) or None

    @property
    def row(self) -> Row | None:
        return self.choice.row if self.choice else None

    def size(self, name: str) -> Fraction | None:
        """The `range`, `span` or `resolution`: the point's own, else its row's."""
        stated = read_size(self.entry, name, self.unit)
        return stated or (self.row.size(getattr(self.row, name), self.unit) if self.row else None)

    def describe(self) -> str:
        return self.key.describe() if self.key.member else str(self.key)


def read_point(
    given: object,
    instrument: Instrument,
    diagram: Diagram,
    conditions: Conditions,
    *,
    differences: bool = False,
    member: str = "",
) -> DevicePoint:
    """Read one point, and find the row that it is judged on.

    `differences` says that the readings are such. `member` counts if the point names none.
    """
    entry = read_entry(given, POINT_FIELDS)
    function, unit = _function_and_unit(entry, instrument, diagram)
    entry["unit"] = unit
    nominal = read_value(entry, "nominal", unit)
    with in_field("conditions"):
        conditions = {**conditions, **parse_conditions(entry.get("conditions", {}))}
    if entry.get("direction", "rising") not in ("rising", "falling"):
        raise InputError("The direction is rising or falling.", field="direction")
    if "repeats" in entry:
        with in_field("repeats"):
            entry["repeats"] = whole_number(1, MAX_READINGS)(entry["repeats"])
    for name in ("k", "dof", "level", "distribution"):
        if name in entry and "uncertainty" not in entry:
            raise InputError("This describes a stated uncertainty, and the point has none.", field=name)
    read_judge(entry)
    choice = applied = conversion = None
    is_named = bool(entry.keys() & {"member", "label"})
    member = _member(entry, instrument) or member
    if diagram.rows:
        interval = instrument.effective_interval
        rows = _covering(entry, diagram, function, nominal, tag=instrument.tag)
        rows, member = _of_member(
            rows,
            member or str(entry.get("label", "")).strip(),
            member,
            tag=instrument.tag,
            is_stated="member" in entry,
        )
        if "member" in entry and not rows[0].member:
            _refuse_name_of_another_value(member, rows, diagram)
        choice = row_for_check(
            rows, Use(instrument.tag, nominal, unit, conditions), interval.calendar if interval else None
        )
        applied = diagram.correction(
            choice.row,
            nominal,
            unit,
            setting=Setting.of(conditions),
            member=member,
            at_true_value=instrument.model.indicates,
        )
        conversion = diagram.conversion(choice.row)
    if member:
        entry["member"] = member
    correction = applied.correction if applied else None
    curve = None if differences else conversion
    readings = () if curve else stated_readings(entry, unit=unit, difference=differences)
    point = DevicePoint(
        entry,
        function,
        unit,
        nominal,
        readings,
        conditions,
        choice,
        correction,
        conversion,
        is_named=is_named,
        limits_stay_marked=instrument.model.limits_stay_marked(diagram),
    )
    return _with_converted_readings(point, curve) if curve else point


def resolution_of(point: DevicePoint, instrument: Instrument) -> Fraction | None:
    return point.size("resolution") or model_size(point, instrument.model.resolution)


def model_size(point: DevicePoint, text: str) -> Fraction | None:
    """One of the model's figures in the point's unit. A bare number is in the row's unit."""
    unit = point.row.unit if point.row else point.unit
    size, curve = size_if_fitting(text, unit), point.conversion
    if size is None and curve and (shown := size_if_fitting(text, curve.reading_unit)):
        return curve.size_at(shown, point.nominal, point.unit)
    return size and converted(size, unit, point.unit, difference=True)


def _function_and_unit(entry: dict[str, Any], instrument: Instrument, diagram: Diagram) -> tuple[str, str]:
    named, unit = (str(entry.get(name, "")).strip() for name in ("function", "unit"))
    try:
        function, unit = function_and_unit(
            diagram, instrument.tag, function=named, unit=unit, value=entry.get("nominal", 0)
        )
    except InputError as error:
        if error.code in (ABSENT, AMBIGUOUS):
            error.code = "invalid"
        raise
    if not unit and not diagram.rows:
        raise InputError(f"{instrument} has no diagram, so the point needs a unit.", field="unit")
    return function, unit


def _member(entry: dict[str, Any], instrument: Instrument) -> str:
    member, label = (str(entry.get(name, "")).strip() for name in ("member", "label"))
    if instrument.model.is_material_measure:
        return member or (label if names_a_member(label) else "")
    if member:
        raise InputError("Only a material measure, such as a set of weights, has members.", field="member")
    return ""


def _refuse_name_of_another_value(name: str, rows: list[Row], diagram: Diagram) -> None:
    """A point may give a member a name that the diagram lacks, but not one that another member has."""
    called = [one for one in diagram.members if one.is_called(name)]
    if called and not any(
        one.key.same_nominal(rows[0].key) for one in called if one.key.same_scale(rows[0].key)
    ):
        raise InputError(f"'{name}' is a member of another value.", field="member")


def _of_member(
    rows: list[Row], name: str, member: str, *, tag: str, is_stated: bool
) -> tuple[list[Row], str]:
    """The rows of the point's member among those at one value, and that member's name in the diagram.

    Where the rows have names, the point's `name` chooses among them, even if it is only its label.
    """
    names = list(dict.fromkeys(row.member for row in rows))
    if not any(names):
        return rows, member
    wanted = replace(rows[0].key, member=name)
    if own := [row for row in rows if row.key.same_member(wanted)]:
        return own, own[0].member
    if len(names) == 1 and not is_stated:
        return rows, names[0]
    known = ", ".join(one or str(rows[0].measuring_range) for one in names)
    problem = f"has no member '{name}' at this value" if name else "has several members at this value"
    raise InputError(f"{tag} {problem}. Name one of: {known}.", code="ambiguous", field="member")


def _covering(
    entry: dict[str, Any], diagram: Diagram, function: str, nominal: Fraction, *, tag: str
) -> list[Row]:
    unit = entry["unit"]
    if rows := diagram.covering(function, nominal, unit, read_size(entry, "range", unit)):
        return rows
    if diagram.covering(function, nominal, unit):
        raise InputError(f"{tag} has no range {entry['range']} that covers this value.", field="range")
    ranges = ", ".join(dict.fromkeys(str(row.measuring_range) for row in diagram.rows_of(function)))
    raise InputError(
        f"{decimal_text(nominal)} {unit} is outside every measuring range of {tag} ({ranges[:300]}).",
        code="outside_measuring_range",
        field="nominal",
    )


def _with_converted_readings(point: DevicePoint, curve: DiagramCurve) -> DevicePoint:
    readings, indications = [], []
    for index, text in enumerate(listed_readings(point.entry)):
        with in_field("readings", index):
            if is_overload(text):
                continue
            if (shown := curve.reading_in(text)) is not None:
                indications.append(shown)
                readings.append(converted(curve.value_of(shown).value, curve.unit, point.unit))
            else:
                readings.append(value_in(text, point.unit))
    entry, typed = point.entry, str(point.entry.get("resolution", ""))
    if not size_if_fitting(typed, point.unit) and (digit := size_if_fitting(typed, curve.reading_unit)):
        entry = entry | {"resolution": decimal_text(curve.size_at(digit, point.nominal, point.unit))}
    whole = tuple(indications) if len(indications) == len(readings) else ()
    return replace(point, entry=entry, readings=tuple(readings), indications=whole)
