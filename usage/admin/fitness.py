"""Asking whether instruments are fit for a use."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from core.admin.components import Tone, badge, bullets, card, table
from core.admin.forms import attempt, bound, form_html
from core.admin.pages import Menu, page, show
from core.admin.tables import PairsField
from core.moments import plausible
from usage.services.fitness import Fitness, fitness_of
from usage.services.purposes import Purpose

FIELDSETS = [
    (None, {"fields": ["tag", "at"]}),
    (
        "For a particular use",
        {"fields": ["function", "value", "tolerance", "conditions"], "classes": ["collapse"]},
    ),
]


class FitnessForm(forms.Form):
    tag = forms.CharField(
        label="Tags", widget=forms.Textarea, help_text="Type, paste or scan one on each line."
    )
    at = forms.DateTimeField(label="When", required=False, help_text="Empty means now.")
    function = forms.CharField(required=False)
    value = forms.CharField(required=False, help_text="What is to be measured, such as 10 V.")
    tolerance = forms.CharField(required=False, help_text="That of the thing to be measured, such as 0.1 %.")
    conditions = PairsField(help_text="For any that are left out, the latest recorded reading counts.")


@page("fitness/", name="fitness", menu=Menu("Work", "Fitness for use", icon="verified", order=40))
def fitness(request: HttpRequest) -> HttpResponse:
    form = bound(FitnessForm, request)
    answers = attempt(form, _answers)
    return show(
        request, "Fitness for use", answers, form_html(request, form, submit="Ask", fieldsets=FIELDSETS)
    )


def _answers(values: dict[str, Any]) -> str:
    tags = [line.strip() for line in values.pop("tag").splitlines() if line.strip()]
    at = values.pop("at")
    answers = fitness_of(tags, at=at and plausible(at), purpose=Purpose(**values))
    title = f"{sum(one.fit for one in answers)} of {len(answers)} fit"
    return card(title, table(["Instrument", "Answer", "Why", "Due"], map(_row, answers)))


def fitness_words(answer: Fitness, *, of: str = " for use") -> tuple[str, Tone]:
    if not answer.fit:
        return f"Not fit{of}", "bad"
    if answer.state and answer.state.withdrawals:
        return f"Fit{of}, in limited service", "warn"
    return f"Fit{of}", "good"


def _row(answer: Fitness) -> list[Any]:
    state = answer.state
    return [
        state.instrument if state else answer.tag,
        badge(*fitness_words(answer, of="")),
        bullets(one.message for one in [*answer.reasons, *answer.warnings]),
        state and state.entry.due_on,
    ]
