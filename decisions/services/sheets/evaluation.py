"""Deciding a data sheet on its own, with no register and no database."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from itertools import tee
from typing import Any, NamedTuple

from formats.sheets import Sheet
from metrology.deciding import OVERLOAD, PointResult, decide_stream
from metrology.entries import read_unit
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.points import Contribution, Point
from metrology.rules import Rule
from metrology.stated_points import stated_limits, stated_readings, stated_uncertainty, stated_value
from metrology.tolerances import parse_tolerance

_DESCRIPTIVE = ("label", "function", "phase", "direction", "tolerance", "member", "members")
_NO_STANDARD = (
    "The sheet states no uncertainty for the standard, so U holds only repeatability and resolution."
)


class EvaluatedRow(NamedTuple):
    """A decided point, with what the sheet said of it."""

    row: int
    stated: Mapping[str, Any]
    result: PointResult
    point: Point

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

    @property
    def warnings(self) -> list[Finding]:
        """What a verdict on the mean would hide."""
        point = self.point
        if len(point.readings) < 2 or point.judge == "each" or not (outside := point.readings_outside):
            return []
        counts = {"outside": len(outside), "count": len(point.readings)}
        at, reading = f"{self.result.nominal} {self.unit}".strip(), decimal_text(outside[0])
        return [finding("reading_outside_tolerance", point=at, reading=reading, unit=self.unit, **counts)]

    def to_mapping(self) -> dict[str, Any]:
        described = {key: self.stated[key] for key in _DESCRIPTIVE if key in self.stated}
        mapping = {"row": self.row, **described, "unit": self.unit, "understood_as": self.understood_as}
        mapping.update(self.result.items(), notes=self.notes, judge=self.point.judge)
        mapping["warnings"] = [one.to_mapping() for one in self.warnings]
        return mapping


def evaluate_sheet(*, sheet: Sheet, rule: Rule, judge: str = "mean") -> Iterator[EvaluatedRow]:
    """Decide the rows a batch at a time. A bad row refuses the sheet, so show nothing before the end.

    `judge` holds for the rows that do not say what is judged.
    """
    sheet.refuse_if_rejected()
    for one in sheet.inspections:
        if not one.inspection.result:
            raise InputError(
                f"Row {one.row}: Give the inspection's result: pass, fail or n/a.", code="required"
            )
    if not (sheet.points or any(one.inspection.verdict for one in sheet.inspections)):
        raise InputError("The sheet has no points to decide.")
    read = partial(_point_of_row, judge=judge, needs_limits=rule.judges)
    to_decide, points = tee(map(read, sheet.rows, sheet.points))
    results = decide_stream(to_decide, rule)
    try:
        yield from map(EvaluatedRow, sheet.rows, sheet.points, results, points)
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


def _point_of_row(row: int, stated: Mapping[str, Any], *, judge: str, needs_limits: bool) -> Point:
    try:
        return _point(stated, judge, needs_limits)
    except InputError as error:
        raise _refusal_of_row(row, error, error.field) from None


def _refusal_of_row(row: int, error: InputError, field: str) -> InputError:
    subject = field.partition(".")[0].replace("_", " ")
    place = f"Row {row}, {subject}" if subject else f"Row {row}"
    return InputError(f"{place}: {error.message}", code=error.code)


def _point(stated: Mapping[str, Any], judge: str, needs_limits: bool) -> Point:
    unit = _unit(stated.get("unit"), stated.get("function"))
    nominal = stated_value(stated, "nominal", unit=unit)
    if nominal is None:
        raise InputError("The point has no nominal value.", field="nominal")
    sizes = {name: _size(stated, name, unit) for name in ("range", "span", "resolution") if name in stated}
    limits = stated_limits(stated, unit=unit, **sizes)
    if limits is None and needs_limits:
        raise InputError("The point has no tolerance and no limits.", code="required", field="tolerance")
    return Point(
        nominal=nominal,
        readings=stated_readings(stated, unit=unit),
        lower=limits.lower if limits else None,
        upper=limits.upper if limits else None,
        stated=stated_uncertainty(stated, unit=unit),
        standard=_standard(stated, unit),
        resolution=sizes.get("resolution"),
        judge=stated.get("judge", judge),
        overload=OVERLOAD in stated["readings"],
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
