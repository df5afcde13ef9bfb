"""Comparing two checks."""

from fractions import Fraction
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from core.admin.components import badge, card, paragraph, table
from core.admin.forms import attempt, form_html
from core.admin.pages import Menu, page, show
from decisions.models import Check
from decisions.services.checks.comparisons import compare_checks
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
    return card(title, table(HEADINGS, map(_row, compare_checks(**checks))))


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
