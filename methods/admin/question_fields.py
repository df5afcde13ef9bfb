"""A template's questions as the fields of a form."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from core.admin.tables import Column, TableField
from methods.services.expanding import Values, conditions_met, expanded
from methods.services.expressions import Scope
from methods.services.questions import Question
from methods.services.template_files import Template
from metrology.errors import InputError

PREFIX = "answer_"
"""Keeps a question's name apart from the form's own fields."""

_LISTS = ("numbers", "members")


def question_fields(
    template: Template, questions: Sequence[Question], known: Mapping[str, Any]
) -> dict[str, forms.Field]:
    """A field for each question that is asked, with the unit and default that `known` answers give."""
    scope = Values(known, template.values)
    return {PREFIX + one.name: _field(one, scope) for one in questions if _is_asked(one, scope)}


def typed_answers(values: Mapping[str, Any]) -> dict[str, Any]:
    """The answers among a form's values. One that was left empty takes its default."""
    return {
        name.removeprefix(PREFIX): value
        for name, value in values.items()
        if name.startswith(PREFIX) and value not in (None, "", [])
    }


def _is_asked(question: Question, scope: Scope) -> bool:
    try:
        return conditions_met(question.when, scope)
    except InputError:
        return True  # It depends on an answer of this same form.


def _known(part: Any, scope: Scope) -> Any:
    """The part worked out. None if it depends on an answer that is still to come."""
    try:
        return expanded(part, scope)
    except InputError:
        return None


def _field(question: Question, scope: Scope) -> forms.Field:
    default, unit = _known(question.default, scope), _known(question.unit, scope)
    guess = "The default is a guess: confirm it." if question.guess else ""
    options: dict[str, Any] = {
        "label": f"{question.label} ({unit})" if unit else question.label,
        "help_text": f"{question.help} {guess}".strip(),
        "required": (question.is_required or default == "")
        and not question.optional
        and bool(_known({"when": list(question.when), "value": True}, scope)),
    }
    if question.kind == "table":
        return TableField([Column(key, label) for key, label in question.columns.items()], **options)
    if question.kind == "choice":
        # A default is left unchosen if it is a guess, or if the question may turn out not to apply.
        initial = "" if question.guess or question.when else default or ""
        blank = [] if initial else [("", _unchosen(question.choices.get(str(default), "")))]
        return forms.ChoiceField(choices=[*blank, *question.choices.items()], initial=initial, **options)
    if question.kind == "yes_no":
        shown = "" if default is None else "Yes" if default else "No"
        choices = [("", _unchosen(shown)), ("true", "Yes"), ("false", "No")]
        return forms.NullBooleanField(widget=forms.Select(choices=choices), **options)
    if isinstance(default, list):
        default = " ".join(map(str, default))
    hint = "Worked out from the other answers" if default is None and question.default else default or ""
    widget = forms.Textarea if question.kind in _LISTS else forms.TextInput
    return forms.CharField(widget=widget({"placeholder": hint}), **options)


def _unchosen(default: str) -> str:
    return f"{default} (the default)" if default else "Choose…"
