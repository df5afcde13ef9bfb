"""The tables in which a procedure is typed."""

from collections.abc import Sequence
from typing import Any

from django import forms

from calibration.admin.fields import JUDGE_CHOICES, parse_named, show_named
from calibration.admin.procedure_cells import parse_numbers
from calibration.models import DeviceModel
from core.admin.records import ServiceForm
from core.admin.tables import Column, PairsField, Row, TableField
from formats.stack_cells import read_stack, stack_text

_DISTRIBUTIONS = ("normal", "student", "rectangular", "triangular", "u_shaped")
_STATISTICS = {
    "standard_deviation": "Standard deviation",
    "coefficient_of_variation": "Coefficient of variation",
    "range": "Range of the readings",
    "hysteresis": "Hysteresis",
    "greatest_deviation": "Greatest deviation from the first",
    "difference": "First less second",
}
_WIDTHS = {"u": "A standard uncertainty", "half_width": "A half-width", "full_width": "A full width"}
_PARAMETERS = {
    "drift_factor": "Balance: the weights' drift, as a multiple of U",
    "buoyancy.method": "Balance: buoyancy (adjusted, not_adjusted or room)",
    "buoyancy.temperature_range": "Balance: the room's temperature range (K)",
    "in_use.temperature_coefficient": "Balance in use: temperature coefficient (per K)",
    "in_use.temperature_range": "Balance in use: temperature range (K)",
    "in_use.requirement": "Balance in use: required relative uncertainty",
    "in_use.safety_factor": "Balance in use: safety factor",
    "kind": "Pipette: single_channel, multichannel or positive_displacement",
    "random_limit": "Pipette: limit of random error (µL)",
    "temperature_half_width": "Pipette: half-width of the water's temperature (K)",
    "evaporation_half_width": "Pipette: half-width of the evaporation (mg)",
}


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


class ParametersField(PairsField):
    """A built-in method's parameters, each on a row of its own however they are grouped."""

    def __init__(self) -> None:
        name = Column("name", "Parameter", width=40, choices=list(_PARAMETERS.items()))
        help_text = "Only for the balance and pipette methods."
        super().__init__(name=name, value=Column("value", "Value", width=20), help_text=help_text)

    def to_rows(self, value: Any) -> Sequence[Row]:
        flat: dict[str, Any] = {}
        for name, part in (value or {}).items():
            if isinstance(part, dict):
                flat |= {f"{name}.{inner}": text for inner, text in part.items()}
            else:
                flat["buoyancy.method" if name == "buoyancy" else name] = part
        return super().to_rows(flat)

    def from_rows(self, rows: list[Row]) -> dict[str, Any]:
        grouped: dict[str, Any] = {}
        for name, text in super().from_rows(rows).items():
            if name not in _PARAMETERS:
                raise forms.ValidationError(f"There is no parameter “{name}”.")
            group, _, inner = name.rpartition(".")
            (grouped.setdefault(group, {}) if group else grouped)[inner] = text
        return grouped

    def locate(self, path: Sequence[str], message: str) -> str:
        label = _PARAMETERS.get(".".join(path))
        return f"{label}: {message}" if label else super().locate(path, message)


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
        Column("judge", "Judged", choices=JUDGE_CHOICES, rare=True),
        Column("member", "Member of the set", "2 g*", rare=True),
        Column("members", "Standard's members", "100 g + 50 g", 16, (), read_stack, stack_text, rare=True),
        Column("output_standard", "Output read by", "A tag", rare=True),
    ]
    help_text = (
        "Only the nominal is needed, if the diagram says the rest. "
        "A nominal such as “25 % span” is worked out for each model."
    )
    return TableField(columns, help_text=help_text)


def numbered_steps(steps: Sequence[Row]) -> str:
    """The steps as a table to read, with the numbers by which criteria and checks name them."""
    field = TableField([Column("step", "No."), *steps_field().columns])
    return field.display([{**step, "step": number} for number, step in enumerate(steps, start=1)])


def inspections_field() -> TableField:
    columns = [Column("label", "What to inspect", "Jaws free of burrs", 34), Column("note", "Note", width=34)]
    return TableField(columns, help_text="Each passes or fails without a reading, as a go/no-go test does.")


def criteria_field() -> TableField:
    columns = [
        Column("label", "Label", "Repeatability", 18),
        Column("statistic", "Statistic", width=24, choices=list(_STATISTICS.items())),
        Column("points", "Of points", "All", parse=parse_numbers, show=lambda own: ", ".join(map(str, own))),
        Column("lower", "At least"),
        Column("upper", "At most"),
    ]
    help_text = (
        "Limits on the readings' scatter or differences. Points are the numbers of the rows above, as in "
        "“1, 3-5”. With no limit, the value is only reported."
    )
    return TableField(columns, help_text=help_text)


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
        Column("criterion", "From criterion", "Its label", 14, rare=True),
        Column("gives", "Which gives", width=18, choices=list(_WIDTHS.items()), rare=True),
        Column("dof", "Degrees of freedom", width=6, rare=True),
        Column("unit", "Unit", width=6, rare=True),
        Column("function", "Only for function", rare=True),
        Column("description", "Description", width=20, rare=True),
    ]
    help_text = (
        "The standard, repeatability and resolution are counted already. Add what else affects the result, "
        "each with a limit, u or U, or under “More columns” with the criterion that measures it. "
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


class ModelsField(forms.CharField):
    """Models by name, one on each line."""

    def clean(self, value: Any) -> list[DeviceModel]:
        names = [line.strip() for line in super().clean(value).splitlines() if line.strip()]
        found = DeviceModel.objects.in_bulk(names, field_name="name")
        if unknown := [name for name in names if name not in found]:
            raise forms.ValidationError(f"There is no model “{unknown[0]}”.")
        return [found[name] for name in names]


class ProcedureForm(ServiceForm):
    models = ModelsField(
        label="Also for these models", required=False, widget=forms.Textarea, help_text="One on each line."
    )
    inspections = inspections_field()
    criteria = criteria_field()
    parameters = ParametersField()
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

    def clean(self) -> dict[str, Any]:
        """The values, with each table that was not touched exactly as it was stored."""
        values = self.cleaned_data
        if "instructions" in values:
            values["instructions"] = values["instructions"].replace("\r\n", "\n")
        for name, field in self.fields.items():
            if isinstance(field, TableField) and name in self.initial and name not in self.changed_data:
                values[name] = self.initial[name]
        return values
