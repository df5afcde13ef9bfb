"""Compares decision rules by the false accepts and false rejects that each gives."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from calibration.models import DecisionRule
from core.admin.components import card, columns, joined, paragraph, table
from core.admin.forms import attempt, form_html
from core.admin.pages import Menu, page, show
from core.admin.plots import Level, Line, plot
from decisions.admin.result_words import per_cent
from metrology.deciding import PointResult, decide_points
from metrology.points import Point, StatedUncertainty

TURS = [Fraction(tenths, 10) for tenths in (*range(10, 50, 2), *range(50, 101, 5))]
MAX_RULES = 5
INTRO = (
    "A guard band trades false accepts for false rejects. These are the shares of all instruments tested, "
    "for a two-sided tolerance of ±1, a centred normal population, and U at k = 2."
)


class ExplorerForm(forms.Form):
    rules = forms.ModelMultipleChoiceField(DecisionRule.objects.all(), widget=forms.CheckboxSelectMultiple)
    itp = forms.FloatField(label="Instruments in tolerance (%)", min_value=1, max_value=99.999)
    tur = forms.DecimalField(label="Compare at a TUR of", min_value=0.1, max_value=1000, max_digits=8)

    def clean_rules(self) -> Any:
        for rule in self.cleaned_data["rules"]:
            if not rule.as_rule().judges:
                raise forms.ValidationError(f"{rule} states no conformity, so it has no risks.")
        if len(self.cleaned_data["rules"]) > MAX_RULES:
            raise forms.ValidationError(
                f"Choose at most {MAX_RULES}, so that their curves can be told apart."
            )
        return self.cleaned_data["rules"]


@page(
    "risk-explorer/", name="risk_explorer", menu=Menu("Analysis", "Risk explorer", icon="balance", order=80)
)
def risk_explorer(request: HttpRequest) -> HttpResponse:
    shipped = [one.pk for one in DecisionRule.objects.filter(shipped=True) if one.as_rule().judges][
        :MAX_RULES
    ]
    form = ExplorerForm(request.GET or {"rules": shipped, "itp": 95, "tur": 4})
    comparison = attempt(form, lambda values: _comparison(**values))
    chooser = form_html(request, form, submit="Compare", method="get")
    return show(request, "Risk explorer", paragraph(INTRO), chooser, comparison)


def _comparison(*, rules: Sequence[DecisionRule], itp: float, tur: Any) -> str:
    limits = (Fraction(-1), Fraction(1))
    points = [
        Point(Fraction(0), (Fraction(0),), *limits, StatedUncertainty(1 / one))
        for one in (Fraction(tur), *TURS)
    ]
    results = {rule: decide_points(points, replace(rule.as_rule(), itp=itp / 100)) for rule in rules}
    rows = (
        (rule, _accepted(here), per_cent(here.pfa), per_cent(here.pfr), per_cent(here.conditional_pfa))
        for rule, (here, *_) in results.items()
    )
    headings = ["Rule", "Accepts", "False accept (PFA)", "False reject (PFR)", "Conditional PFA"]
    plots = columns(
        _curves(results, "pfa", "False accepts", Level("2 %, the bound of Z540.3", 2)),
        _curves(results, "pfr", "False rejects"),
    )
    return joined([plots, card(f"At a TUR of {tur}", table(headings, rows))])


def _curves(results: dict[DecisionRule, list[PointResult]], risk: str, title: str, *levels: Level) -> str:
    lines = [
        Line(rule.name, [(tur, 100 * getattr(result, risk)) for tur, result in zip(TURS, along, strict=True)])
        for rule, (_, *along) in results.items()
    ]
    return card(
        title,
        plot(
            *lines, *levels, title=f"{title} by TUR", x_label="TUR", y_label=f"{risk.upper()} (%)", height=360
        ),
    )


def _accepted(result: PointResult) -> str:
    if result.acceptance_empty or result.acceptance_upper is None:
        return "Nothing" if result.acceptance_empty else "Up to any value"
    return f"Up to {float(result.acceptance_upper):.1%} of the tolerance"
