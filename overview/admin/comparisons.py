"""Comparing two checks."""

from fractions import Fraction
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from core.admin.components import badge, card, joined, paragraph, status_badge, table
from core.admin.forms import attempt, form_html
from core.admin.pages import Menu, page, show
from core.errors import Conflict, Refusal
from decisions.admin.result_details import criterion_value
from decisions.admin.result_words import figure
from decisions.models import Check
from decisions.services.checks.comparisons import compare_checks
from decisions.services.lookups import decided
from decisions.services.points.decided import criteria_of, inspections_of, points_of
from metrology.rounding import round_result

HEADINGS = ["Point", "Difference", "U (k = 2)", "Shared standards", "Correlation", "Eₙ", "Bands"]


def _check_field(label: str) -> "forms.ModelChoiceField[Check]":
    unknown = {"invalid_choice": "There is no check with this number."}
    return forms.ModelChoiceField(
        Check.objects.all(), widget=forms.NumberInput, label=label, error_messages=unknown
    )


class ComparisonForm(forms.Form):
    first = _check_field("Number of the first check")
    second = _check_field("Number of the second check")


@page(
    "comparison/", name="comparison", menu=Menu("Analysis", "Compare checks", icon="compare_arrows", order=70)
)
def comparison(request: HttpRequest) -> HttpResponse:
    form = (
        ComparisonForm(request.GET) if "second" in request.GET else ComparisonForm(initial=request.GET.dict())
    )
    result = attempt(form, _result)
    intro = paragraph(
        "The difference of two checks' errors at each value they share. What a common standard got wrong "
        "cancels in it, so its uncertainty is less than if the two were independent."
    )
    return show(
        request, "Compare checks", intro, form_html(request, form, submit="Compare", method="get"), result
    )


def _result(checks: dict[str, Check]) -> str:
    title = " less ".join(f"{check.instrument} (check {check.pk})" for check in checks.values())
    first, second = map(_findings, checks.values())
    rows = [(name, first.get(name), second.get(name)) for name in first | second]
    beside = rows and card("Side by side", table(["Finding", *map(str, checks.values())], rows))
    try:
        return joined([card(title, table(HEADINGS, map(_row, compare_checks(**checks)))), beside])
    except Refusal as refusal:
        if not beside or isinstance(refusal, Conflict) or checks["first"] == checks["second"]:
            raise
        return joined([paragraph(refusal.message), beside])


def _findings(check: Check) -> dict[str, str]:
    """What a difference of mean errors does not show, by its name."""
    decision = decided(check)
    found: dict[str, str] = {
        f"Inspection: {one.label}": status_badge(one.result) for one in inspections_of(decision)
    }
    for one in criteria_of(decision):
        verdict = one.verdict and status_badge(one.verdict)
        found[f"Criterion: {one.label}"] = joined([criterion_value(one), verdict], " ")
    for point in points_of(decision):
        name = point.key.describe()
        if point.is_overload or point.judge == "each":
            found[f"Each reading at {name}"] = joined(
                ["; ".join(point.typed_readings), status_badge(point.verdict)], " "
            )
        if point.members:
            found[f"Members at {name}"] = " + ".join(f"{one.name} of {one.use.tag}" for one in point.members)
        if point.output and point.output.reading:
            found[f"Output at {name}"] = f"{figure(point.output.reading)} {point.output.unit}"
    return found


def _row(point: dict[str, Any]) -> list[Any]:
    unit, en = point["unit"], point["en"]
    difference, uncertainty = point["difference"], point["uncertainty"]
    if en is not None:
        rounded = round_result(Fraction(difference), Fraction(uncertainty))
        difference, uncertainty = rounded.value, rounded.uncertainty
    return [
        point["point"],
        f"{difference} {unit}",
        f"{uncertainty} {unit}",
        point["shared_standards"],
        f"{point['correlation']:.2f}",
        badge("None" if en is None else f"{en:.2f}", "good" if point["en_satisfactory"] else "bad"),
        badge("Compatible", "good") if point["compatible"] else badge("Not compatible", "bad"),
    ]
