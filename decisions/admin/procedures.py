"""Procedures, with the budget that each gives at its points."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.urls import reverse
from django.utils.http import urlencode

from calibration.admin import procedure_forms as tables
from calibration.models import DeviceModel, Instrument, Procedure
from core.admin.components import (
    button,
    buttons,
    card,
    facts,
    joined,
    link,
    model_url,
    notice,
    record_url,
    table,
)
from core.admin.forms import Picker, ReasonForm
from core.admin.pages import Menu
from core.admin.records import ServiceAdmin, field_facts
from core.admin.steps import Step, add_step, section
from core.errors import REFUSALS, Refusal, as_refusal
from core.roles import Permission, allowed
from decisions.admin.bench import bench_url
from decisions.services.evidence.steps import is_relative, steps_for
from decisions.services.lookups import latest_procedures, procedures_for
from decisions.services.procedures import any_unit_of, save_procedure, try_procedure
from metrology.diagrams.suggestions import suggested_points
from metrology.rounding import round_uncertainty
from metrology.uncertainty.point_budgets import POINT_BUDGET_KEYS

MAX_SUGGESTED = 60
METHOD_HINTS = {
    "direct_reading": "Write down what was read.",
    "opposition": "Write down the difference: the instrument minus the standard.",
    "null": "Write down the standard's value at balance.",
    "substitution": "Write down what the comparator shows for the instrument, and for the standard.",
    "indirect": "Write down the quantities. The equation gives the value from them.",
    "balance": "Write down the indications. In the eccentricity test, the one in the centre comes first.",
    "pipette": "Write down the net mass of each delivery in mg, and the water's and the air's conditions.",
}


class InUseFilter(admin.SimpleListFilter):
    title = "version"
    parameter_name = "latest"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("yes", "Latest only")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Procedure]) -> QuerySet[Procedure]:
        return queryset.filter(pk__in=latest_procedures()) if self.value() else queryset


def save_typed(*, record: Procedure | None, by: User | None, **values: Any) -> Procedure:
    """Save a procedure as it was typed in the form.

    The form has the budget's parts as fields of their own, and a refusal must point at those.
    """
    budget = {key: part for key in POINT_BUDGET_KEYS if (part := values.pop(key))}
    try:
        return save_procedure(record=record, **values, budget=budget, by=by)
    except REFUSALS as error:
        refusal = as_refusal(error)
        fields = {name.removeprefix("budget."): texts for name, texts in refusal.fields.items()}
        raise Refusal(refusal.message, code=refusal.code, fields=fields) from error


@admin.register(Procedure)
class ProcedureAdmin(ServiceAdmin[Procedure]):
    menu = Menu("Register", "Procedures", icon="list_alt", order=40)
    save_service = save_typed
    write_permission = Permission.MANAGE
    form = tables.ProcedureForm
    form_intro = "Saving makes a new version. Checks keep the version that they were started from."
    fieldsets = [
        (None, {"fields": ["name", "model", "models", "method", "required", "instructions", "points"]}),
        ("Inspections and criteria", {"fields": ["inspections", "criteria"]}),
        ("Uncertainty budget", {"fields": ["inputs", "equation"]}),
        (
            "Indirect, balance and pipette methods, correlations and conditions",
            {"fields": ["quantities", "parameters", "correlations", "conditions"], "classes": ["collapse"]},
        ),
        (None, {"fields": ["reason"]}),
    ]
    list_display = ["name", "version", "model", "method", "required", "retired", "created_at"]
    list_filter = [InUseFilter, "method", "retired"]
    list_select_related = ["model"]
    search_fields = ["name", "model__name"]
    ordering = ["name", "-version"]

    def initial_values(self, request: HttpRequest, record: Procedure | None) -> dict[str, Any]:
        if record:
            return {**record.budget, "models": "\n".join(map(str, record.all_models[1:])), "reason": ""}
        model = DeviceModel.objects.filter(name=request.GET.get("model", "").replace("\0", "")).first()
        if model is None or model.diagram is None:
            return {}
        return {"points": suggested_points(model.diagram.parse(model))[:MAX_SUGGESTED]}

    def tools(self, request: HttpRequest, record: Procedure) -> list[Any]:
        if not _is_latest(record):
            return []
        plan = "" if record.retired else button("Plan", plan_url(record.model, procedure=record.pk))
        return [plan, *super().tools(request, record)]

    def sections(self, request: HttpRequest, record: Procedure) -> list[Any]:
        versions = list(
            Procedure.objects.filter(name=record.name).select_related("created_by").order_by("-version")
        )
        about = field_facts(record, ["method", "required", "instructions", "conditions"])
        hint = ("At the bench", record.points and METHOD_HINTS[record.method])
        history = [
            (link(one, f"Version {one.version}"), one.created_at, str(one.created_by or ""), one.reason)
            for one in versions
        ]
        return [
            versions[0] != record and notice("This is an earlier version.", link(versions[0]), tone="warn"),
            record.retired and notice("It is retired.", "No new check follows it.", tone="warn"),
            card("", facts([("For", joined(record.all_models, ", ")), *about, hint])),
            record.points and card("Points", tables.numbered_steps(record.points), _nominals(record)),
            record.inspections
            and card("Inspections", tables.inspections_field().display(record.inspections)),
            record.criteria and card("Criteria", tables.criteria_field().display(record.criteria)),
            record.parameters and card("Method", tables.ParametersField().display(record.parameters)),
            record.budget and _budget_card(record),
            card("Versions", table(["Version", "Made", "By", "Why"], history)),
        ]


class StartForm(forms.Form):
    instrument = Picker(Instrument.objects.all(), help_text="Type or scan its tag.")


def _start(procedure: Procedure, values: dict[str, Any], by: Any) -> HttpResponseRedirect:
    instrument = values["instrument"]
    if not procedure.serves(instrument.model):
        raise Refusal(f"{procedure.name} is not for a {instrument.model}.", field="instrument")
    return HttpResponseRedirect(bench_url(instrument, procedure=procedure.pk))


def _is_latest(procedure: Procedure) -> bool:
    return latest_procedures().filter(pk=procedure.pk).exists()


def _in_use(procedure: Procedure) -> bool:
    return not procedure.retired and _is_latest(procedure)


def _turn(procedure: Procedure, values: dict[str, Any], by: Any) -> HttpResponseRedirect:
    saved = save_procedure(record=procedure, retired=not procedure.retired, by=by, **values)
    return HttpResponseRedirect(record_url(saved))


add_step(
    Procedure,
    Step("start", "Enter a check", _start, StartForm, Permission.SUBMIT, _in_use, primary=True),
    Step("retire", "Retire", _turn, ReasonForm, offered=_in_use, intro="No new check will follow it."),
    Step("reinstate", "Reinstate", _turn, ReasonForm, offered=lambda one: one.retired and _is_latest(one)),
)


def plan_url(model: DeviceModel, **more: Any) -> str:
    return f"{reverse('admin:plan')}?{urlencode({'model': model.name, **more})}"


@section(DeviceModel, order=10)
def procedures_card(request: HttpRequest, model: DeviceModel) -> str:
    procedures = procedures_for(model).order_by("name")
    rows = [(one, one.get_method_display(), len(one.points), one.required) for one in procedures]
    add = button("Add a procedure", model_url(Procedure, "add", model=model.name))
    tools = buttons(
        allowed(request.user, Permission.MANAGE) and add,
        (rows or model.diagram_id) and button("Which standards would do?", plan_url(model)),
    )
    return card(
        "Procedures", table(["Procedure", "Method", "Points", "Required"], rows, empty="None."), tools
    )


def _nominals(procedure: Procedure) -> str:
    """What nominals such as `25 % span` come to on each model."""
    if not any(map(is_relative, procedure.points)):
        return ""
    rows = []
    for model in procedure.all_models:
        try:
            steps = steps_for(procedure, any_unit_of(model))
            rows.append((model, "; ".join(f"{step['nominal']} {step['unit']}" for step in steps)))
        except REFUSALS as error:
            rows.append((model, as_refusal(error).describe()))
    return table(["On", "The nominals are"], rows)


def _budget_card(procedure: Procedure) -> str:
    budget = procedure.budget
    return card(
        "Uncertainty budget",
        facts({"Equation": budget.get("equation"), "Correlations": budget.get("correlations")}),
        procedure.quantities and tables.quantities_field().display(procedure.quantities),
        budget.get("inputs") and tables.inputs_field().display(budget["inputs"]),
        _lines_by_point(procedure),
    )


def _lines_by_point(procedure: Procedure) -> str:
    try:
        tried = try_procedure(procedure)
    except REFUSALS as error:
        return notice("It no longer fits the model.", as_refusal(error).describe(), tone="bad")
    names = list(dict.fromkeys(line.name for _, reduced in tried for line in reduced.budget.lines))
    rows = []
    for device, reduced in tried:
        sizes = {
            line.name: f"{round_uncertainty(line.u)} {device.unit}" for line in reduced.budget.lines if line.u
        }
        rows.append([device.describe(), *(sizes.get(name) for name in names)])
    return table(["Standard uncertainty at", *names], rows) if names else ""
