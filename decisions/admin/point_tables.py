"""The tables in which a check's points, inspections and criteria are typed."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from calibration.admin.fields import parse_named, show_named
from calibration.models import Procedure
from core.admin.components import words
from core.admin.tables import Column, Row, TableField
from formats.stack_cells import NO_MEMBER, read_stack, stack_text
from metrology.criteria import STATISTICS
from metrology.inspections import RESULTS

_QUANTITY = "quantities."
_RARE = {
    "range": "Range",
    "resolution": "Resolution",
    "span": "Span",
    "tolerance": "Tolerance",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "dof": "Degrees of freedom",
    "level": "Level of U",
    "distribution": "Distribution",
    "repeats": "Readings wanted",
    "standard": "Standard",
    "label": "Label",
}
_DECIMAL = re.compile(r"[+-]?\d*[.,]\d+(?:[eE][+-]?\d+)?")


def parse_readings(text: str) -> list[str]:
    """Split typed text into readings.

    Semicolons part readings. Spaces do only between decimals, as they also part thousands and units.

    >>> parse_readings("10.1 10.2; 9 mV"), parse_readings("10 000.5")
    (['10.1', '10.2', '9 mV'], ['10 000.5'])
    """
    readings = []
    for part in filter(None, map(str.strip, text.split(";"))):
        pieces = part.split()
        readings += pieces if all(map(_DECIMAL.fullmatch, pieces)) else [part]
    return readings


def stack_cell(members: Sequence[Any]) -> str:
    return stack_text(members) or NO_MEMBER


def _show_readings(readings: object) -> str:
    return "; ".join(map(str, readings)) if isinstance(readings, list) else str(readings)


class PointsField(TableField):
    """A form field for a table of points.

    With `stated` the uncertainty always shows, and with `of_set` the member. A procedure's method says what
    there is to read, and so does a transducer's `output_unit`.
    """

    def __init__(
        self,
        *,
        stated: bool = False,
        of_set: bool = False,
        procedure: Procedure | None = None,
        output_unit: str = "",
        **options: Any,
    ) -> None:
        directions = [("rising", "Rising"), ("falling", "Falling")]
        judged = [("mean", "The mean"), ("each", "Each reading")]
        # A balance's tests are at one load, so only their labels tell them apart.
        is_labelled = procedure is not None and procedure.method == Procedure.Method.BALANCE
        rare = {key: label for key, label in _RARE.items() if not (is_labelled and key == "label")}
        columns = [
            *([Column("label", "Test", width=12)] if is_labelled else []),
            Column("function", "Function", width=7 if is_labelled else 13),
            Column("nominal", "Nominal", width=10),
            Column("member", "Member", rare=not of_set),
            Column("unit", "Unit", width=6),
            Column(
                "members",
                "Stack",
                width=16 if is_labelled else 26,
                parse=read_stack,
                show=stack_cell,
                rare=True,
            ),
            *_reading_columns(procedure, output_unit),
            Column("uncertainty", "Uncertainty U", rare=not stated),
            Column("k", "k", width=4, rare=not stated),
            *(Column(key, label, width=9, rare=True) for key, label in rare.items()),
            Column("conditions", "Conditions", width=16, parse=parse_named, show=show_named, rare=True),
            Column("direction", "Direction", choices=directions, rare=True),
            Column("judge", "Judge", width=16, choices=judged, rare=True),
            Column("output_standard", "Output standard", rare=True),
        ]
        super().__init__(columns, **options)

    def to_rows(self, value: Any) -> Sequence[Row]:
        rows = [dict(point) for point in value or []]
        for row in rows:
            row |= {f"{_QUANTITY}{name}": read for name, read in row.pop("quantities", {}).items()}
        return rows

    def parse_row(self, index: int, cells: Mapping[str, str]) -> Row:
        row = super().parse_row(index, cells)
        read = {key.removeprefix(_QUANTITY): row.pop(key) for key in list(row) if key.startswith(_QUANTITY)}
        return row | {"quantities": read} if read else row


class InspectionsField(TableField):
    """A form field for a check's inspections. No result is chosen beforehand."""

    def __init__(self, **options: Any) -> None:
        columns = [
            Column("label", "Inspection", width=60),
            Column("result", "Result", width=16, choices=[(one, words(one)) for one in RESULTS]),
            Column("note", "Note", width=20, show=lambda note: " ".join(note.splitlines())),
        ]
        super().__init__(columns, **options)


class CriteriaField(TableField):
    """A form field for a check's criteria."""

    def __init__(self, **options: Any) -> None:
        columns = [
            Column("label", "Criterion", width=20),
            Column("statistic", "Statistic", width=22, choices=[(one, words(one)) for one in STATISTICS]),
            Column(
                "points", "Of rows", "all", parse=_parse_rows, show=lambda rows: ", ".join(map(str, rows))
            ),
            Column("lower", "At least"),
            Column("upper", "At most"),
        ]
        super().__init__(columns, **options)


def _parse_rows(text: str) -> list[int]:
    numbers = re.split(r"[,;\s]+", text.strip(",; "))
    if not all(re.fullmatch("[0-9]{1,6}", number) for number in numbers):
        raise ValueError("Give the numbers of the points' rows, such as 1, 2.")
    return [int(number) for number in numbers]


def _reading_columns(procedure: Procedure | None, output_unit: str) -> list[Column]:
    labels = {"readings": f"Output ({output_unit})" if output_unit else "Readings"}
    if procedure and procedure.method == Procedure.Method.OPPOSITION:
        labels = {"readings": "Differences read"}
    elif procedure and procedure.method == Procedure.Method.PIPETTE:
        labels = {"readings": "Weighings (mg)"}
    elif procedure and procedure.method == Procedure.Method.SUBSTITUTION:
        labels["standard_readings"] = "Readings of the standard"
    elif procedure and procedure.method == Procedure.Method.INDIRECT:
        labels = labels if procedure.model.indicates else {}
        labels |= {
            f"{_QUANTITY}{one['name']}": f"{one['name']} ({one.get('unit', '')})"
            for one in procedure.quantities
        }
    options: dict[str, Any] = {"parse": parse_readings, "show": _show_readings, "gathers": len(labels) == 1}
    return [
        Column(key, label, width=24 if len(labels) == 1 else 14, **options) for key, label in labels.items()
    ]
