"""Measure: from a reading to a value that can be written down."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from calibration.models import DecisionRule, Instrument
from core.admin.components import Tone, bullets, card, columns, facts, joined, notice, table, tone_of, words
from core.admin.forms import Picker, attempt, bound, form_html
from core.admin.pages import Menu, page, show
from core.admin.tables import PairsField
from decisions.admin.point_tables import parse_readings
from decisions.admin.result_words import limits_text, per_cent, ratio, short
from formats.stack_cells import read_stack, stack_text
from metrology.deciding import PointResult
from metrology.errors import InputError
from usage.services.measuring import Measurement, measure

FIELDSETS = [
    (None, {"fields": ["instrument", "reading", "function", "range", "unit", "members", "at", "conditions"]}),
    ("Does the item conform?", {"fields": ["lower", "upper", "nominal", "tolerance", "rule"]}),
]


def _text(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=200, help_text=help_text)


class MeasureForm(forms.Form):
    instrument = Picker(Instrument.objects.all(), help_text="Type or scan its tag.")
    reading = forms.CharField(max_length=5000, help_text="Put ; between several, to average them.")
    function = _text("Function", "Only if it has several.")
    range = _text("Range")
    unit = _text("Unit of the result")
    members = _text("Members", "Only for a set, as in “100 g + 50 g”. Empty means the fewest that make it.")
    at = forms.DateTimeField(label="When", required=False, help_text="Empty means now.")
    conditions = PairsField(initial={"temperature": ""})
    lower = _text("Lower limit")
    upper = _text("Upper limit")
    nominal = _text("or its nominal")
    tolerance = _text("and tolerance")
    rule = Picker(DecisionRule.objects.all(), required=False, help_text="Empty means the lab's default.")

    def clean_members(self) -> list[str]:
        try:
            members = read_stack(self.cleaned_data["members"])
        except InputError as error:
            raise forms.ValidationError(error.message) from error
        return [one if isinstance(one, str) else stack_text([one]) for one in members]


@page("measure/", name="measure", menu=Menu("Work", "Measure", icon="straighten", order=45))
def measure_page(request: HttpRequest) -> HttpResponse:
    form = bound(MeasureForm, request, initial=request.GET.dict())
    found = attempt(form, lambda values: measure(readings=parse_readings(values.pop("reading")), **values))
    html = form_html(request, form, submit="Give the value", fieldsets=FIELDSETS)
    return show(request, "Measure", found and _answer(found), html)


def _answer(found: Measurement) -> str:
    if found.value is None:
        reasons = bullets(one.message for one in [*found.reasons, *found.warnings])
        return notice("No value can be assigned", reasons, tone="bad")
    answer, state = found.value.to_mapping("up"), found.state
    unit, row = answer["unit"], found.value.contribution.choice.row
    about = {
        "Instrument": state.instrument,
        "With its standard uncertainty": answer["written"]["concise"],
        "Correction applied": answer["correction"]
        and f"{short(answer['correction'], answer['uncertainty'])} {unit}",
        "Members": " + ".join(answer["members"]),
        "Diagram row": f"{row.function} {row.measuring_range}: {row.tolerance}"
        if len(answer["members"]) < 2
        else "",
        "The row holds for": row.within and str(row.within),
        "Diagram": state.version,
        "Certificate": state.certificate,
    }
    lines = [(line["name"], f"{line['u']:.3g} {unit}", per_cent(line["share"])) for line in answer["budget"]]
    return joined(
        [
            notice(answer["written"]["statement"], tone="good"),
            found.conformity and _conformity(found.conformity, found.rule, unit),
            *(notice(warning.message, tone="warn") for warning in found.warnings),
            columns(
                card("What it rests on", facts(about)), card("Budget", table(["Source", "u", "Share"], lines))
            ),
        ]
    )


def _conformity(result: PointResult, rule: Any, unit: str) -> str:
    accepted = limits_text(result.acceptance_lower, result.acceptance_upper, result.uncertainty)
    about = {
        "Limits": f"{limits_text(result.lower, result.upper, result.uncertainty)} {unit}",
        "Acceptance limits": "Nothing can pass" if result.acceptance_empty else f"{accepted} {unit}",
        "Probability that it conforms": per_cent(result.conformance_probability),
        "TUR": ratio(result.tur),
    }
    tone: Tone = tone_of(result.verdict)
    return notice(f"The item: {words(result.verdict).lower()}, under rule {rule}", facts(about), tone=tone)
