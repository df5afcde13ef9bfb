"""Deciding a data sheet on its own, with no register and no database."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from formats.sheets import Sheet
from metrology.deciding import PointResult, decide_stream
from metrology.entries import read_unit
from metrology.errors import InputError
from metrology.points import Contribution, Point
from metrology.rules import Rule
from metrology.stated_points import stated_limits, stated_readings, stated_uncertainty, stated_value
from metrology.tolerances import parse_tolerance

_DESCRIPTIVE = ("label", "function", "phase", "direction", "tolerance")
_NO_STANDARD = (
    "The sheet states no uncertainty for the standard, so U holds only repeatability and resolution."
)


class EvaluatedRow(NamedTuple):
    """A decided point, with what the sheet said of it."""

    row: int
    stated: Mapping[str, Any]
    result: PointResult

    @property
    def unit(self) -> str:
        return _unit(self.stated.get("unit"), self.stated.get("function"))

    @property
    def understood_as(self) -> str | None:
        """How the tolerance was read; None if the sheet's own limits were used instead."""
        if "tolerance" not in self.stated or ("lower" in self.stated and "upper" in self.stated):
            return None
        return _understood_as(self.stated["tolerance"], self.unit)

    @property
    def notes(self) -> list[str]:
        if "uncertainty" in self.stated or "reference_uncertainty" in self.stated:
            return self.result.notes
        return [_NO_STANDARD, *self.result.notes]

    def to_mapping(self) -> dict[str, Any]:
        described = {key: self.stated[key] for key in _DESCRIPTIVE if key in self.stated}
        mapping = {"row": self.row, **described, "unit": self.unit, "understood_as": self.understood_as}
        mapping.update(self.result.items(), notes=self.notes)
        return mapping


def evaluate_sheet(*, sheet: Sheet, rule: Rule) -> Iterator[EvaluatedRow]:
    """Decide the rows a batch at a time. A bad row refuses the sheet, so show nothing before the end."""
    sheet.refuse_if_rejected()
    if not sheet.points:
        raise InputError("The sheet has no points to decide.")
    results = decide_stream(map(_point_of_row, sheet.rows, sheet.points), rule)
    try:
        yield from map(EvaluatedRow, sheet.rows, sheet.points, results)
    except InputError as error:
        if not error.field.startswith("points."):
            raise
        _, index, *field = error.field.split(".")
        raise _refusal_of_row(sheet.rows[int(index)], error, ".".join(field)) from None


@lru_cache(maxsize=1024)
def _unit(text: str | None, function: str | None) -> str:
    return read_unit({"unit": text, "function": function}) if text else ""


@lru_cache(maxsize=1024)
def _understood_as(tolerance: str, unit: str) -> str:
    text = parse_tolerance(tolerance).understood_as
    return f"{text} {unit}".rstrip() if text[-1].isdigit() else text


def _point_of_row(row: int, stated: Mapping[str, Any]) -> Point:
    try:
        return _point(stated)
    except InputError as error:
        raise _refusal_of_row(row, error, error.field) from None


def _refusal_of_row(row: int, error: InputError, field: str) -> InputError:
    subject = field.partition(".")[0].replace("_", " ")
    place = f"Row {row}, {subject}" if subject else f"Row {row}"
    return InputError(f"{place}: {error.message}", code=error.code)


def _point(stated: Mapping[str, Any]) -> Point:
    unit = _unit(stated.get("unit"), stated.get("function"))
    nominal = stated_value(stated, "nominal", unit=unit)
    if nominal is None:
        raise InputError("The point has no nominal value.", field="nominal")
    sizes = {name: _size(stated, name, unit) for name in ("range", "span", "resolution") if name in stated}
    limits = stated_limits(stated, unit=unit, **sizes)
    if limits is None:
        raise InputError("The point has no tolerance and no limits.", code="required", field="tolerance")
    return Point(
        nominal=nominal,
        readings=stated_readings(stated, unit=unit),
        lower=limits.lower,
        upper=limits.upper,
        stated=stated_uncertainty(stated, unit=unit),
        standard=_standard(stated, unit),
        resolution=sizes.get("resolution"),
    )


def _size(stated: Mapping[str, Any], name: str, unit: str) -> Fraction | None:
    return stated_value(stated, name, unit=unit, difference=True)


def _standard(stated: Mapping[str, Any], unit: str) -> tuple[Contribution, ...]:
    reference = stated_uncertainty(stated, unit=unit, key="reference_uncertainty")
    if reference is None:
        return ()
    return (
        Contribution("Standard", reference.u, reference.dof or math.inf, reference.distribution or "normal"),
    )
