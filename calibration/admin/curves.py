"""A diagram's curves, and a model's step response."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest

from calibration.models import DeviceModel, DiagramVersion, Instrument
from calibration.services.device_models import save_model
from calibration.services.diagrams import revise_diagram
from core.admin.components import card, facts, folded, joined, table
from core.admin.plots import Level, Line, plot
from core.admin.steps import Step, add_step, section
from core.admin.tables import Column, TableField
from core.errors import REFUSALS, Refusal, as_refusal
from core.roles import Permission
from core.services.records import locked
from metrology.calculators import dynamics
from metrology.curves.kinds import PolynomialCurve
from metrology.curves.sensor_curves import SensorCurve
from metrology.curves.sensors import PLATINUM_FIELDS, THERMOCOUPLE_FIELDS
from metrology.curves.thermocouple_tables import REFERENCE_FUNCTIONS
from metrology.diagrams.curves import DiagramCurve
from metrology.point_keys import function_key

_PLOTTED = 100
_TABLE = [
    Column("reading", "Reading", "4"),
    Column("value", "Value", "0"),
    Column("u", "Standard uncertainty"),
]
_KINDS = {
    "table": ("A table", ("points",)),
    "square_root": ("A square root, with its two ends in the table", ("points",)),
    "polynomial": ("A polynomial", ("coefficients", "gives", "from", "to")),
    "platinum": ("A platinum thermometer", PLATINUM_FIELDS),
    "thermocouple": ("A thermocouple", THERMOCOUPLE_FIELDS),
    "constant": ("A calibration constant", ("constant", "u")),
    "identity": ("The reading is the value", ()),
    "none": ("Remove the curve", ()),
}

_SENSOR_LABELS = {
    "r0": "R0 (Ω)",
    "a": "A",
    "b": "B",
    "c": "C",
    "type": "Type",
    "reference_junction": "Reference junction (°C)",
}


def _text(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=500, help_text=help_text)


class CurveForm(forms.Form):
    function = _text("Function")
    range = _text("Range", "Empty means every range.")
    unit = forms.CharField(label="Unit of the value", max_length=40)
    reading_unit = _text("Unit of the reading", "Such as mA or Ω. Leave it empty for a small correction.")
    kind = forms.ChoiceField(choices=[(kind, label) for kind, (label, _) in _KINDS.items()])
    points = TableField(_TABLE, label="Table")
    coefficients = _text("Polynomial's coefficients", "The constant term first, with ; between them.")
    gives = forms.ChoiceField(
        label="The polynomial gives",
        choices=[("value", "The value, from the reading"), ("reading", "The reading, from the value")],
    )
    low = _text("Its argument runs from")
    to = _text("to")
    constant = _text("Calibration constant", "Value over reading.")
    u = _text("Its standard uncertainty")
    r0 = _text("Platinum: R0", "Its resistance at 0 °C. Empty means 100 Ω.")
    a = _text("A", "Leave A, B and C empty for those of IEC 60751.")
    b = _text("B")
    c = _text("C")
    type = forms.ChoiceField(
        label="Thermocouple type",
        required=False,
        choices=[("", ""), *((letter, letter) for letter in REFERENCE_FUNCTIONS)],
    )
    reference_junction = _text("Its reference junction", "Empty means 0 °C.")
    reason = forms.CharField(max_length=500)


def _set_curve(owner: DeviceModel | Instrument, values: dict[str, Any], by: User) -> None:
    """Put a curve into the diagram.

    The curve takes the place of any other of its sort on its function and range.
    """
    owner = locked(owner)
    coefficients = [part.strip() for part in values["coefficients"].split(";") if part.strip()]
    values |= {"from": values["low"], "coefficients": coefficients}
    keys = ("function", "range", "unit", "reading_unit", "kind", *_KINDS[values["kind"]][1])
    entry = {key: values[key] for key in keys if values[key]}
    before = (_version_of(owner) or DiagramVersion()).curves
    curves = [old for old in before if _place(old) != _place(entry)]
    if entry["kind"] != "none":
        curves.append(entry)
    elif curves == before:
        raise Refusal("There is no curve with this function, range and reading unit.", field="function")
    try:
        if isinstance(owner, Instrument):
            revise_diagram(instrument=owner, curves=curves, reason=values["reason"], by=by)
        else:
            save_model(record=owner, curves=curves, reason=values["reason"], by=by)
    except REFUSALS as error:
        refusal = as_refusal(error)
        field = ".".join(refusal.field.split(".")[2:])
        raise Refusal(refusal.message, field="low" if field == "from" else field) from error


def _place(entry: dict[str, Any]) -> tuple[str, str, bool]:
    return function_key(entry.get("function", "")), str(entry.get("range", "")), "reading_unit" in entry


def _version_of(owner: DeviceModel | Instrument | DiagramVersion) -> DiagramVersion | None:
    if isinstance(owner, DiagramVersion):
        return owner
    return owner.effective_diagram if isinstance(owner, Instrument) else owner.diagram


def _first_row(owner: DeviceModel | Instrument) -> dict[str, Any]:
    rows = (_version_of(owner) or DiagramVersion()).rows
    return {key: rows[0].get(key) for key in ("function", "unit")} if rows else {}


def curves_card(request: HttpRequest, owner: DeviceModel | Instrument | DiagramVersion) -> str:
    version = _version_of(owner)
    if version is None or not version.curves:
        return ""
    return card("Curves", *map(_described, version.parse(version.model).curves))


def _described(found: DiagramCurve) -> str:
    entry, curve = found.entry, found.curve
    does = (
        f"Converts {found.reading_unit} to {found.unit}" if found.reading_unit else f"Corrects {found.unit}"
    )
    about = {"Function": found.function, "Range": entry.get("range"), "It": does}
    about["Kind"] = "Fitted to a check" if found.fitted else _KINDS[entry["kind"]][0]
    about["Constant"] = entry.get("constant")
    if isinstance(curve, PolynomialCurve):
        polynomial = curve.polynomial
        about[f"Coefficients of the {curve.gives}"] = "; ".join(
            f"{one:.10g}" for one in polynomial.coefficients
        )
        about["Its argument runs"] = f"from {polynomial.low:.10g} to {polynomial.high:.10g}"
    if isinstance(curve, SensorCurve):
        law = curve.to_mapping()
        about |= {label: law.get(key) for key, label in _SENSOR_LABELS.items()}
    rows = [[point.get(column.key) for column in _TABLE] for point in entry.get("points", ())]
    listed = rows and folded(
        "Its table", table([column.label for column in _TABLE], rows), opened=len(rows) < 8
    )
    return joined([facts(about), listed])


@section(DeviceModel, order=8)
def step_response_card(request: HttpRequest, model: DeviceModel) -> str:
    if not model.dynamics:
        return ""
    answer = dynamics.calculate(model.dynamics)
    about = {
        f"Settling time, to {answer['band'] * 100:g} %": _figure(answer["settling_time"], "s") or "Never",
        "Overshoot": f"{answer['overshoot'] * 100:.3g} %",
        "Cut-off frequency": _figure(answer["cutoff_frequency"], "Hz"),
        f"Usable bandwidth, gain within {answer['gain_limit'] * 100:g} %": _figure(
            answer["usable_bandwidth"], "Hz"
        ),
    }
    times = [float(answer["settling_time"] or 0) * 1.5 * step / _PLOTTED for step in range(_PLOTTED + 1)]
    response = [(time, dynamics.calculate(model.dynamics | {"at": time})["step_response"]) for time in times]
    drawn = plot(Line("Response", response), Level("Step", 1), title="Step response", x_label="Time (s)")
    return card("Dynamic response", facts(about), times[-1] and drawn)


def _figure(value: str | None, unit: str) -> str | None:
    return value and f"{float(value):.4g} {unit}"


for _owner, _permission in ((DeviceModel, Permission.REGISTER), (Instrument, Permission.MANAGE)):
    add_step(
        _owner,
        Step(
            "curve",
            "Set a curve",
            form=CurveForm,
            permission=_permission,
            offered=lambda owner: bool(_first_row(owner)),
            initial=_first_row,
            intro="A curve turns readings into values, such as mA into bar. Fill in the fields of one kind.",
            done="The diagram has a new version.",
            run=_set_curve,
        ),
    )
for _shown_on in (DeviceModel, Instrument, DiagramVersion):
    section(_shown_on, order=5 if _shown_on is DeviceModel else 61)(curves_card)
