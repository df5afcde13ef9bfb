"""Plan a check: what a standard would give, and which standards would do."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.http import urlencode

from calibration.admin.fields import parse_named
from calibration.models import DecisionRule, DeviceModel, Instrument
from core.admin.components import badge, bullets, card, joined, link, notice, paragraph, plain, table
from core.admin.forms import Picker, PickerWidget, attempt, form_html
from core.admin.pages import Menu, page, show
from decisions.admin.result_words import limits_text, per_cent, ratio
from decisions.services.lookups import latest_procedures
from metrology.rounding import round_uncertainty
from scheduling.services.planning.plans import plan_checks

Mapped = dict[str, Any]


class StandardsField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        help_text = "A tag, or several with ; between them."
        super().__init__(required=False, widget=PickerWidget(Instrument), help_text=help_text, **options)

    def clean(self, value: Any) -> list[Instrument]:
        tags = [tag.strip() for tag in super().clean(value).split(";") if tag.strip()]
        found = Instrument.objects.in_bulk(tags, field_name="tag")
        if unknown := [tag for tag in tags if tag not in found]:
            raise forms.ValidationError(f"There is no instrument “{unknown[0]}”.")
        return list(found.values())


class PlanForm(forms.Form):
    model = Picker(DeviceModel.objects.all(), label="Model to check")
    standards = StandardsField()
    procedure = forms.ModelChoiceField(latest_procedures(), required=False, empty_label="The model's newest")
    rule = Picker(DecisionRule.objects.all(), required=False, help_text="Empty means the model's usual one.")
    conditions = forms.CharField(required=False, help_text="Such as “temperature: 26; humidity: 40”.")
    required = forms.CharField(
        label="Required uncertainty U", required=False, help_text="Such as 50 µV or 10 ppm."
    )
    intrinsic = forms.CharField(label="Intrinsic uncertainty of the measurand", required=False)

    def clean_conditions(self) -> dict[str, str]:
        try:
            return parse_named(self.cleaned_data["conditions"], example="temperature: 26")
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error


@page("plan/", name="plan", menu=Menu("Analysis", "Plan a check", icon="checklist", order=10))
def plan_page(request: HttpRequest) -> HttpResponse:
    form = PlanForm(request.GET or None)
    plan = attempt(form, lambda values: plan_checks(**values))
    chooser = form_html(request, form, submit="Plan", method="get")
    if plan is None:
        return show(
            request, "Plan a check", paragraph("See TUR, limits and risks before any reading."), chooser
        )
    points = _points_card(plan) if plan["standards"] else ""
    return show(request, f"Plan for {plan['model']}", points, _candidates_card(plan, request), chooser)


def _points_card(plan: Mapped) -> str:
    tags, points = " and ".join(plan["standards"]), plan["points"]
    good = sum(point["adequate"] for point in points)
    summary = notice(
        f"{tags}: adequate at {good} of {len(points)} points under rule {plan['rule']}",
        bullets(reason["message"] for reason in plan["reasons"]),
        tone="good" if plan["adequate"] else "warn",
    )
    headings = ["Point", "Tolerance limits", "Acceptance limits", "U", "TUR", "TUR of standard uncertainties"]
    headings += ["False accept", "False reject", ""]
    source = f"procedure {plan['procedure']}" if plan["procedure"] else "the model's diagram"
    note = paragraph(f"The points come from {source}. Conditions: {plain(plan['conditions'])}.", quiet=True)
    return joined([summary, card("Points", table(headings, map(_point_row, points)), note)])


def _point_row(point: Mapped) -> list[Any]:
    unit, expanded = point["unit"], point["uncertainty"]
    name = " ".join([point["function"], point["nominal"], unit, *point["conditions"].values()])
    remarks = bullets(
        filter(
            None, [*(one["message"] for one in point["reasons"]), point["plan"] and point["plan"]["message"]]
        )
    )
    if expanded is None:
        return [name, *[None] * 7, remarks]
    accepted = limits_text(point["acceptance_lower"], point["acceptance_upper"], expanded)
    return [
        name,
        limits_text(point["lower"], point["upper"], expanded),
        "Nothing can pass" if point["acceptance_empty"] else accepted,
        f"{round_uncertainty(expanded)} {unit}",
        ratio(point["tur"]),
        ratio(point["tur_standard"]),
        per_cent(point["pfa"]),
        per_cent(point["pfr"]),
        joined([_adequacy(point), remarks]),
    ]


def _candidates_card(plan: Mapped, request: HttpRequest) -> str:
    rows = [
        (
            link(f"?{urlencode(request.GET.dict() | {'standards': one['instrument']})}", one["instrument"]),
            one["model"],
            f"{one['points_adequate']} of {len(plan['points'])}",
            ratio(one["least_tur"]),
            per_cent(one["worst_pfa"]),
            joined([_state(one), bullets(reason["message"] for reason in one["reasons"])]),
        )
        for one in plan["candidates"]
    ]
    headings = ["Standard", "Model", "Adequate at", "Least TUR", "Most false accepts", ""]
    listed = table(headings, rows, empty="No instrument in service covers these points.")
    return card("The lab's standards", listed, plan["more_candidates"] and "Less accurate ones are left out.")


def _state(candidate: Mapped) -> str:
    if candidate["reasons"]:
        return badge("Unfit today", "bad")
    return _adequacy(candidate)


def _adequacy(found: Mapped) -> str:
    if found["adequate"]:
        return badge("Adequate", "good")
    return badge("Only with the guard band", "warn") if found["usable"] else badge("Not adequate", "bad")
