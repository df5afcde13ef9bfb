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
    procedure = forms.ModelChoiceField(
        latest_procedures().filter(retired=False), required=False, empty_label="The model's newest"
    )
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
    inspections = plan["inspections"] and card("Inspections", bullets(plan["inspections"]))
    if plan["points"]:
        cards = [plan["standards"] and _points_card(plan), *_candidate_cards(plan, request)]
    else:
        cards = [notice(f"Procedure {plan['procedure']} has only inspections", "They have no TUR to plan.")]
    return show(request, f"Plan for {plan['model']}", *cards, inspections, chooser)


def _points_card(plan: Mapped) -> str:
    tags, points = " and ".join(plan["standards"]), plan["points"]
    good = sum(point["adequate"] for point in points)
    summary = notice(
        f"{tags}: adequate at {good} of {len(points)} points under rule {plan['rule']}",
        bullets(reason["message"] for reason in [*plan["reasons"], *plan["warnings"]]),
        tone="good" if plan["adequate"] else "warn",
    )
    headings = [
        "Point",
        "Served by",
        "Tolerance limits",
        "Acceptance limits",
        "U",
        "TUR",
        "TUR of standard uncertainties",
    ]
    headings += ["False accept", "False reject", ""]
    source = f"procedure {plan['procedure']}" if plan["procedure"] else "the model's diagram"
    conditions = plan["conditions"] and f"Conditions: {plain(plan['conditions'])}."
    note = paragraph(f"The points come from {source}.", conditions, quiet=True)
    uncounted = plan["uncounted_inputs"] and paragraph(
        f"U leaves out what only the readings will give: {plain(plan['uncounted_inputs'])}."
    )
    return joined([summary, card("Points", table(headings, map(_point_row, points)), uncounted, note)])


def _serving(point: Mapped) -> str:
    """The stack to make, and what reads the output."""
    members = point["members"] or []
    several = len({one["standard"] for one in members}) > 1
    names = [f"{one['member']} of {one['standard']}" if several else one["member"] for one in members]
    parts = [
        ": ".join(filter(None, ["" if several else point["standard"], " + ".join(names)])),
        point["output_standard"] and f"output read by {point['output_standard']}",
    ]
    return "; ".join(filter(None, parts))


def _point_row(point: Mapped) -> list[Any]:
    unit, expanded = point["unit"], point["uncertainty"]
    member = point["member"] and f"({point['member']})"
    parts = [point["function"], point["nominal"], unit, member, point["direction"]]
    name = " ".join(filter(None, [*parts, *point["conditions"].values()]))
    remarks = bullets(
        filter(
            None, [*(one["message"] for one in point["reasons"]), point["plan"] and point["plan"]["message"]]
        )
    )
    if expanded is None:
        return [name, _serving(point), *[None] * 7, remarks]
    accepted = limits_text(point["acceptance_lower"], point["acceptance_upper"], expanded)
    return [
        name,
        _serving(point),
        limits_text(point["lower"], point["upper"], expanded),
        "Nothing can pass" if point["acceptance_empty"] else accepted,
        f"{round_uncertainty(expanded)} {unit}",
        ratio(point["tur"]),
        ratio(point["tur_standard"]),
        per_cent(point["pfa"]),
        per_cent(point["pfr"]),
        joined([_adequacy(point), remarks]),
    ]


def _candidate_cards(plan: Mapped, request: HttpRequest) -> list[str]:
    """The lab's standards. A transducer has those that apply its input, and those that read its output."""
    titles = {"input": "The lab's standards"}
    if plan["needs_output_standard"]:
        titles = {"input": "Standards for the input", "output": "Standards to read the output"}
    headings = ["Standard", "Model", "Adequate at", "Least TUR", "Most false accepts", ""]
    cards: list[str] = []
    for role, title in titles.items():
        rows = [_candidate_row(one, plan, request) for one in plan["candidates"] if one["role"] == role]
        listed = table(headings, rows, empty="No instrument in service covers these points.")
        cards.append(card(title, listed, plan["more_candidates"] and "Less accurate ones are left out."))
    return cards


def _candidate_row(candidate: Mapped, plan: Mapped, request: HttpRequest) -> list[Any]:
    tag, partner = candidate["instrument"], candidate["partner"]
    query = request.GET.dict() | {"standards": "; ".join(filter(None, [tag, partner]))}
    findings = [*candidate["reasons"], *candidate["warnings"]]
    return [
        joined([link(f"?{urlencode(query)}", tag), partner and f"with {partner}"], " "),
        candidate["model"],
        f"{candidate['points_adequate']} of {len(plan['points'])}",
        ratio(candidate["least_tur"]),
        per_cent(candidate["worst_pfa"]),
        joined([_state(candidate), bullets(one["message"] for one in findings)]),
    ]


def _state(candidate: Mapped) -> str:
    if candidate["reasons"]:
        return badge("Unfit today", "bad")
    return _adequacy(candidate)


def _adequacy(found: Mapped) -> str:
    if found["adequate"]:
        return badge("Adequate", "good")
    return badge("Only with the guard band", "warn") if found["usable"] else badge("Not adequate", "bad")
