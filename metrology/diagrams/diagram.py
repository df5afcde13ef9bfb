"""A whole diagram, and finding what it says about one value."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import TypeVar

from metrology.diagrams.corrections import Applied, Correction, parse_correction, pooled
from metrology.diagrams.curves import DiagramCurve, check_covers, parse_diagram_curve
from metrology.diagrams.members import Member, members_of
from metrology.diagrams.outputs import Output
from metrology.diagrams.rows import Row, parse_row
from metrology.errors import InputError, in_field
from metrology.interpolation import interpolate
from metrology.point_keys import (
    NO_SETTING,
    ByPoint,
    PointKey,
    Setting,
    of_member,
    of_setting,
    same_function,
)
from metrology.ranges import DEFAULT_UNITS, outside, quantity_name
from metrology.units import Quantity, converted, fits

MAX_ENTRIES = 10_000

Parsed = TypeVar("Parsed")
Table = list[tuple[Fraction, Fraction]]


@dataclass(frozen=True)
class Diagram:
    rows: tuple[Row, ...] = ()
    corrections: tuple[Correction, ...] = ()
    curves: tuple[DiagramCurve, ...] = ()
    _tables: dict[tuple[Row, Setting, str | None], tuple[Table, Table]] = field(
        default_factory=dict, repr=False, compare=False
    )

    @property
    def functions(self) -> list[str]:
        return list(dict.fromkeys(row.function for row in self.rows))

    @cached_property
    def members(self) -> list[Member]:
        """The fixed values of a material measure."""
        return members_of(self.rows, self.corrections)

    @cached_property
    def has_fixed_limits(self) -> bool:
        return any(row.has_fixed_limits for row in self.rows)

    def rows_of(self, function: str) -> list[Row]:
        return [row for row in self.rows if same_function(row.function, function)]

    def names_measurand(self, name: str) -> bool:
        """Whether the name is that of a function, and could not be an influence quantity's."""
        influences = {*DEFAULT_UNITS, "pressure", *(quantity for row in self.rows for quantity in row.usage)}
        return bool(name and self.rows_of(name)) and quantity_name(name) not in influences

    def functions_in(self, unit: str) -> list[str]:
        """The functions whose values can be written in `unit`."""
        return list(dict.fromkeys(row.function for row in self.rows if fits(row.unit, unit)))

    def covering(self, function: str, value: Fraction, unit: str, on: Fraction | None = None) -> list[Row]:
        """The function's rows whose measuring range holds the value, on the range `on` if one is named."""
        return [
            row
            for row in self.rows_of(function)
            if fits(row.unit, unit)
            and row.measuring_range.contains(value, unit)
            and (on is None or row.range is None or row.size(row.range, unit) == on)
        ]

    @property
    def conversions(self) -> list[DiagramCurve]:
        return [curve for curve in self.curves if curve.reading_unit]

    def conversion(self, row: Row) -> DiagramCurve | None:
        """The curve that turns this row's readings into values, if they are not values already."""
        return next((curve for curve in self._curves_of(row) if curve.reading_unit), None)

    def value_shown_as(self, reading: Quantity) -> Quantity | None:
        """The value that a converting curve gives for a reading, preferring one within a measuring range."""
        found = [
            (row, Quantity(curve.value_of(reading.to(curve.reading_unit)).value, curve.unit))
            for row in self.rows
            if (curve := self.conversion(row)) and fits(reading.unit, curve.reading_unit)
        ]
        inside = [value for row, value in found if row.measuring_range.contains(value.value, value.unit)]
        if len(set(inside)) > 1:
            raise InputError(f"Several curves convert {reading}, to different values. Give the value itself.")
        return next(iter(inside or [value for _, value in found]), None)

    def correction(
        self,
        row: Row,
        value: Fraction,
        unit: str,
        *,
        setting: Setting = NO_SETTING,
        member: str | None = None,
        at_true_value: bool = False,
    ) -> Applied | None:
        """The correction at a marked or indicated value: from the row's corrections, else from its curve.

        Those found at this `setting` count. If there are none, all that the row holds for are pooled, and so
        are the members of a set while `member` is None.
        """
        if applied := self._tabulated(row, value, unit, setting, member):
            return applied
        for curve in self._curves_at(row, setting):
            if curve.reading_unit:
                return curve.uncertainty_at(value, unit)
            if curve.is_identity:
                break
            if applied := curve.correction(row, value, unit, at_true_value=at_true_value):
                return applied
        return None

    def is_corrected(self, row: Row) -> bool:
        """Whether some part of the row's range has a correction."""
        correcting = (
            curve for curve in self._curves_of(row) if not (curve.reading_unit or curve.is_identity)
        )
        return bool(self._corrections_of(row)) or any(correcting)

    def _curves_of(self, row: Row) -> list[DiagramCurve]:
        """The row's curves, in order of preference.

        Correcting comes before converting, fitted before typed, and a range's before a function's.
        """
        curves = [curve for curve in self.curves if curve_belongs_to(row, curve)]
        return sorted(curves, key=lambda curve: (bool(curve.reading_unit), not curve.fitted, not curve.range))

    def _curves_at(self, row: Row, setting: Setting) -> list[DiagramCurve]:
        """The row's curves, without those of other settings where it has several."""
        curves = self._curves_of(row)
        if len({curve.key.setting for curve in curves if curve.key.setting}) < 2:
            return curves
        return [curve for curve in curves if curve.key.setting <= setting]

    def _tabulated(
        self, row: Row, value: Fraction, unit: str, setting: Setting, member: str | None
    ) -> Applied | None:
        """The correction by the table, interpolated and never extrapolated.

        A reading of the outermost point is off by its own error, so that much beyond the ends still counts.
        """
        if not self.corrections:
            return None
        corrections, uncertainties = self._tables_of(row, setting, member)
        if not corrections:
            return None
        at = converted(value, unit, row.unit)
        inside = min(max(at, corrections[0][0]), corrections[-1][0])
        correction, uncertainty = (
            interpolate(table, inside) or Fraction(0) for table in (corrections, uncertainties)
        )
        if at != inside and abs(at - inside) > abs(correction) + row.half_width(inside, row.unit):
            return None
        scale = converted(Fraction(1), row.unit, unit, difference=True)
        return Applied(correction * scale, uncertainty * scale)

    def _corrections_of(self, row: Row) -> list[Correction]:
        return [
            entry
            for entry in self.corrections
            if belongs_to(row, entry.key) and not outside(row.usage, entry.conditions)
        ]

    def _tables_of(self, row: Row, setting: Setting, member: str | None) -> tuple[Table, Table]:
        """Tables of the row's corrections and of their standard uncertainties, by value in the row's unit."""
        if (row, setting, member) not in self._tables:
            entries = self._corrections_of(row)
            found = defaultdict(list)
            for entry in of_setting(entries, _key_of, setting) or entries:
                found[entry.key.nominal_in(row.unit)].append(entry)
            table = []
            for at, here in sorted(found.items()):
                if member is not None:
                    here = of_member(here, _key_of, replace(here[0].key, member=member))
                elif unnamed := [entry for entry in here if not entry.member]:
                    here = unnamed
                if here:
                    table.append((at, pooled([_in_unit(entry, row.unit) for entry in here])))
            self._tables[row, setting, member] = (
                [(at, one.correction) for at, one in table],
                [(at, one.standard_uncertainty) for at, one in table],
            )
        return self._tables[row, setting, member]


def _key_of(entry: Correction) -> PointKey:
    return entry.key


def _in_unit(entry: Correction, unit: str) -> Applied:
    scale = converted(Fraction(1), entry.unit, unit, difference=True)
    return Applied(entry.correction * scale, entry.standard_uncertainty * scale)


def currents_clash(one: str, other: str) -> bool:
    """Whether one function's name says AC and the other's DC."""
    kinds = [
        set(re.findall(r"(?<![a-z])[viau]?([ad]c)[viau]?(?![a-z])", name.lower())) for name in (one, other)
    ]
    return all(kinds) and kinds[0] != kinds[1]


def belongs_to(row: Row, key: PointKey) -> bool:
    """Whether something known at a point speaks of this row's function, range and member."""
    own = row.key
    if not own.same_scale(key):
        return False
    other_member = row.member and key.member and not own.same_member(key)
    return row.low != row.high or (own.same_nominal(key) and not other_member)


def curve_belongs_to(row: Row, curve: DiagramCurve) -> bool:
    if not fits(curve.unit, row.unit) or outside(row.usage, curve.conditions):
        return False
    value = converted(row.low, row.unit, curve.unit)
    return belongs_to(row, replace(curve.key, nominal=value))


def parse_diagram(
    rows: object, corrections: object = (), curves: object = (), *, resolution: str = ""
) -> Diagram:
    """Read a diagram. A refusal names the entry, such as `diagram.2.tolerance`."""
    parsed_curves = _entries("curves", curves, parse_diagram_curve)
    output_of = partial(_output_of, Diagram(curves=parsed_curves))
    diagram = Diagram(
        _entries("diagram", rows, lambda row: parse_row(row, resolution=resolution, output_of=output_of)),
        _entries("corrections", corrections, parse_correction),
        parsed_curves,
    )
    seen = ByPoint[int]()
    for index, entry in enumerate(diagram.corrections):
        if seen.setdefault(entry.key, index) != index:
            raise InputError("This value already has a correction.", field=f"corrections.{index}.at")
        if diagram.rows and not diagram.rows_of(entry.function):
            message = f"The diagram has no function '{entry.function}'."
            raise InputError(message, field=f"corrections.{index}.function")
    _check_curves(diagram)
    return diagram


def _output_of(curves: Diagram, row: Row) -> Output | None:
    curve = curves.conversion(row)
    if curve is None:
        return None
    return Output(curve, *(converted(end, row.unit, curve.unit) for end in (row.low, row.high)))


def _check_curves(diagram: Diagram) -> None:
    seen = set()
    for index, curve in enumerate(diagram.curves):
        with in_field("curves", index):
            rows = [row for row in diagram.rows if curve_belongs_to(row, curve)]
            if not rows:
                raise InputError("No row of the diagram has this function, unit and range.", field="function")
            setting = NO_SETTING if curve.reading_unit else curve.key.setting
            place = (tuple(rows), bool(curve.range), bool(curve.reading_unit), curve.fitted, setting)
            if place in seen:
                raise InputError("This function and range already have such a curve.", field="function")
            seen.add(place)
            for row in rows:
                if diagram.conversion(row) is curve:
                    check_covers(curve, row)


def _entries(name: str, given: object, parse: Callable[[object], Parsed]) -> tuple[Parsed, ...]:
    if not isinstance(given, list | tuple):
        raise InputError("Expected a list.", field=name)
    if len(given) > MAX_ENTRIES:
        raise InputError(f"At most {MAX_ENTRIES} entries are allowed.", field=name)
    parsed = []
    for index, entry in enumerate(given):
        with in_field(name, index):
            parsed.append(parse(entry))
    return tuple(parsed)
