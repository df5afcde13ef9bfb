"""The tables in which a procedure is typed."""

from collections.abc import Sequence
from typing import Any

from django import forms

from calibration.admin.fields import parse_named, show_named
from core.admin.records import ServiceForm
from core.admin.tables import Column, PairsField, Row, TableField

_DISTRIBUTIONS = ("normal", "student", "rectangular", "triangular", "u_shaped")


class InputsField(TableField):
    """A budget's inputs by name."""

    def to_rows(self, value: Any) -> Sequence[Row]:
        stated = (value or {}).items()
        return [{"name": name, **(one if isinstance(one, dict) else {"value": one})} for name, one in stated]

    def from_rows(self, rows: list[Row]) -> dict[str, Row]:
        inputs: dict[str, Row] = {}
        for index, row in enumerate(rows):
            name = row.pop("name", "")
            if not name or name in inputs:
                raise forms.ValidationError(self.locate([str(index), "name"], "Give each its own name."))
            inputs[name] = row
        return inputs


class CorrelationsField(TableField):
    def to_rows(self, value: Any) -> Sequence[Row]:
        return [dict(zip(("first", "second", "r"), one, strict=True)) for one in value or []]

    def from_rows(self, rows: list[Row]) -> list[list[str]]:
        return [[row.get(column.key, "") for column in self.columns] for row in rows]


def steps_field() -> TableField:
    named: dict[str, Any] = {"width": 16, "parse": parse_named, "show": show_named, "rare": True}
    columns = [
        Column("function", "Function", "DCV", 11),
        Column("nominal", "Nominal", "10"),
        Column("unit", "Unit", "V", 6),
        Column("range", "Range", width=6),
        Column("repeats", "Readings to take", width=8, parse=_count),
        Column("tolerance", "Tolerance", "The diagram's", 14),
        Column("conditions", "Conditions", "frequency: 1 kHz", **named),
        Column("expected", "Expected quantities", "V: 10; I: 0.1", **named),
        Column("direction", "Direction", choices=[("rising", "Rising"), ("falling", "Falling")], rare=True),
        Column("lower", "Lower limit", rare=True),
        Column("upper", "Upper limit", rare=True),
        Column("standard_function", "Standard's function", rare=True),
        Column("label", "Label", rare=True),
    ]
    return TableField(
        columns, required=True, help_text="Only the nominal is needed, if the diagram says the rest."
    )


def inputs_field() -> InputsField:
    shapes = [(name, name.replace("_", "-").capitalize()) for name in _DISTRIBUTIONS]
    columns = [
        Column("name", "Name", "leads", 12),
        Column("value", "Value", "0", 10),
        Column("half_width", "Limit ±", "2 ppm + 3 µV", 14),
        Column("u", "Standard u", width=12),
        Column("U", "Expanded U", width=12),
        Column("k", "k", width=4),
        Column("distribution", "Distribution", choices=shapes),
        Column("dof", "Degrees of freedom", width=6, rare=True),
        Column("unit", "Unit", width=6, rare=True),
        Column("function", "Only for function", rare=True),
        Column("description", "Description", width=20, rare=True),
    ]
    help_text = (
        "The standard, repeatability and resolution are counted already. Add what else affects the result, "
        "each with a limit, u or U. "
        "With no equation, each value is added to the reading as a correction."
    )
    return InputsField(columns, help_text=help_text)


def quantities_field() -> TableField:
    columns = [
        Column("name", "Name", "V"),
        Column("unit", "Unit", "V"),
        Column("function", "Standard's function", "DCV"),
    ]
    help_text = "Give each point its expected quantities too, under the table's further columns."
    return TableField(columns, label="Quantities that are read", help_text=help_text)


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ValueError("Write a whole number.")
    return int(text)


class ProcedureForm(ServiceForm):
    conditions = PairsField(label="Expected conditions", help_text="For trying the budget, and for planning.")
    points = steps_field()
    inputs = inputs_field()
    equation = forms.CharField(
        required=False,
        help_text="It gives the reading, as in “reading * (1 + loading)”, or starts with “error =”. "
        "It may use nominal, reading, and conditions such as temperature.",
    )
    correlations = CorrelationsField(
        [Column("first", "Input"), Column("second", "and input"), Column("r", "Correlation")]
    )
    quantities = quantities_field()
