"""Entering a check by a procedure: one box for each thing that its method reads."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calibration.models import Instrument, Procedure
from core.admin.components import card, facts, record_url
from core.admin.forms import Picker, bound
from core.admin.pages import form_page, page, user_of
from core.admin.tables import Column, PairsField, Row, TableField
from core.roles import Permission
from decisions.admin.point_tables import parse_readings
from decisions.admin.procedures import METHOD_HINTS
from decisions.admin.standard_fields import StandardsField
from decisions.models import Check
from decisions.services.checks import submit_check

_QUANTITY = "quantity_"


class ProcedureCheckForm(forms.Form):
    standards = StandardsField()
    phase = forms.ChoiceField(choices=Check.Phase.choices)
    performed_at = forms.DateTimeField(required=False, help_text="Empty means now.")
    conditions = PairsField()
    note = forms.CharField(required=False, widget=forms.Textarea, max_length=10_000)

    def __init__(self, *args: Any, procedure: Procedure, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["instrument"] = Picker(Instrument.objects.filter(model=procedure.model_id))
        help_text = "Put ; between several readings. Remove the points that you skip."
        self.fields["points"] = TableField(_columns(procedure), required=True, help_text=help_text)
        self.order_fields(["instrument", "standards", "phase", "performed_at", "conditions", "points"])


@page("procedure-check/<int:number>/", name="procedure_check", permission=Permission.SUBMIT)
def procedure_check(request: HttpRequest, number: int) -> HttpResponseBase:
    procedure = get_object_or_404(Procedure, pk=number)

    def run(values: dict[str, Any]) -> HttpResponseBase:
        values |= {
            "procedure": procedure,
            "points": [_point(row) for row in values["points"]],
            "performed_at": values["performed_at"] or timezone.now(),
        }
        return HttpResponseRedirect(f"{record_url(submit_check(values=values, by=user_of(request)))}?entered")

    steps = [
        {
            "step": step,
            **{key: point[key] for key in ("function", "nominal", "unit", "repeats") if key in point},
        }
        for step, point in enumerate(procedure.points, 1)
    ]
    initial = {"points": steps, "conditions": dict.fromkeys(["temperature", *procedure.conditions], "")}
    form = bound(ProcedureCheckForm, request, procedure=procedure, initial=request.GET.dict() | initial)
    about = {
        procedure.get_method_display(): METHOD_HINTS[procedure.method],
        "Instructions": procedure.instructions,
    }
    options: dict[str, Any] = {
        "intro": card("", facts(about)),
        "submit": "Submit",
        "cancel": record_url(procedure),
    }
    return form_page(request, f"Check by {procedure}", form, run, **options)


def _columns(procedure: Procedure) -> list[Column]:
    read = {"readings": "Differences" if procedure.method == Procedure.Method.OPPOSITION else "Readings"}
    if procedure.method == Procedure.Method.SUBSTITUTION:
        read["standard_readings"] = "Readings of the standard"
    if procedure.method == Procedure.Method.INDIRECT:
        sides = {point.get("standard_supplies") for point in procedure.points}
        if not procedure.model.indicates and "nominal" not in sides:
            read = {}
        read |= {
            _QUANTITY + one["name"]: f"{one['name']} {one['unit'] and 'in'} {one['unit']}"
            for one in procedure.quantities
        }
    return [
        Column("step", "Step", width=4),
        Column("function", "Function"),
        Column("nominal", "Nominal"),
        Column("unit", "Unit", width=6),
        *([Column("repeats", "Take", width=4)] if any("repeats" in one for one in procedure.points) else []),
        *(Column(key, label, width=24, parse=parse_readings, show="; ".join) for key, label in read.items()),
    ]


def _point(row: Row) -> Row:
    """The number of readings to take is only shown: the procedure's holds."""
    quantities = {key.removeprefix(_QUANTITY): row[key] for key in row if key.startswith(_QUANTITY)}
    point = {key: row[key] for key in row if not key.startswith(_QUANTITY) and key != "repeats"}
    return point | {"quantities": quantities} if quantities else point
