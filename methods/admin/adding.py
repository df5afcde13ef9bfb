"""Adding a model: what it is, a few questions, and the model with its procedure."""

from itertools import groupby
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.http import urlencode

from calibration.models import DeviceModel, Procedure
from core.admin.components import bullets, card, facts, joined, link, model_url, paragraph, record_url
from core.admin.forms import bound
from core.admin.markup import render_component
from core.admin.pages import form_page, page, show, user_of
from core.admin.steps import section, start_adding_at
from core.errors import REFUSALS, Refusal, as_refusal
from core.roles import Permission
from methods.admin.question_fields import PREFIX, question_fields, typed_answers
from methods.services.applying import apply_template
from methods.services.catalogue import find_template, offered_templates
from methods.services.questions import read_answers
from methods.services.template_files import Template

start_adding_at(DeviceModel, "admin:what_is_it", "Start from a template, with its procedure and budget")


class NewModelForm(forms.Form):
    name = forms.CharField(label="Name of the model", max_length=200)
    manufacturer = forms.CharField(max_length=200, required=False)
    tag = forms.CharField(required=False, help_text="With a tag, the first instrument is added too.")
    serial = forms.CharField(label="Serial number", required=False)


@page("models/add/", name="what_is_it", permission=Permission.MANAGE)
def what_is_it(request: HttpRequest) -> HttpResponseBase:
    cards = [
        card(group, _tiles([(one.name, one.description, questions_url(one)) for one in templates]))
        for group, templates in groupby(offered_templates(), lambda one: one.group)
    ]
    other = ("Something else", "Type its diagram yourself.", model_url(DeviceModel, "add"))
    intro = paragraph("A few questions give the model its diagram, procedure and budget. All can be edited.")
    trail = [("Models", model_url(DeviceModel))]
    return show(request, "What is it?", intro, *cards, card("", _tiles([other])), context={"trail": trail})


@page("models/add/<slug:key>/", name="template_questions", permission=Permission.MANAGE)
def questions(request: HttpRequest, key: str) -> HttpResponseBase:
    """The opening choices come first and go into the address, as the other questions depend on them."""
    template = template_or_404(key)
    if template.opening_questions and "chosen" not in request.GET:
        return _opening_page(request, template)
    chosen = {
        one.name: request.GET[one.name] == "True" if one.kind == "yes_no" else request.GET[one.name]
        for one in template.opening_questions
        if request.GET.get(one.name)
    }
    return _last_page(request, template, chosen)


@section(Procedure, order=-10)
def origin(request: HttpRequest, procedure: Procedure) -> str:
    made = procedure.template
    if not made:
        return ""
    about = {
        "Template": f"{made['name']}, version {made['version']}",
        "Source": made["source"],
        "Since then": "Changed by the lab" if procedure.version > 1 else "",
    }
    note = "These were the template's own guesses. Confirm them against the data sheet and your own data:"
    return card(
        "Made from a template",
        facts(about),
        made["guesses"] and joined([paragraph(note), bullets(made["guesses"])]),
    )


def questions_url(template: Template) -> str:
    return reverse("admin:template_questions", args=[template.key])


def template_or_404(key: str) -> Template:
    template = find_template(key)
    if template is None:
        raise Http404("There is no such template.")
    return template


def _opening_page(request: HttpRequest, template: Template) -> HttpResponseBase:
    form = bound(forms.Form, request)
    form.fields.update(question_fields(template, template.opening_questions, {}))

    def run(values: dict[str, Any]) -> HttpResponseBase:
        chosen = typed_answers(values)
        try:
            read_answers(template.opening_questions, template.values, chosen)
        except REFUSALS as error:
            raise Refusal(as_refusal(error).message, field=PREFIX + as_refusal(error).field) from error
        return HttpResponseRedirect(f"{request.path}?{urlencode({**chosen, 'chosen': 1})}")

    options = {"submit": "Next", "cancel": reverse("admin:what_is_it"), "intro": _about(template)}
    return form_page(request, template.name, form, run, context=_trail(), fieldsets=(), **options)


def _last_page(request: HttpRequest, template: Template, chosen: dict[str, Any]) -> HttpResponseBase:
    opening = template.opening_questions
    known = read_answers(opening, template.values, chosen).values
    rest = template.questions[len(opening) :]
    form = bound(NewModelForm, request)
    form.fields.update(question_fields(template, rest, known))

    def run(values: dict[str, Any]) -> HttpResponseBase:
        own = {name: values[name] for name in NewModelForm.base_fields}
        answers = chosen | typed_answers(values)
        try:
            made = apply_template(template=template, answers=answers, by=user_of(request), **own)
        except REFUSALS as error:
            raise _at_its_field(as_refusal(error), form) from error
        done = f"{made.model} is added, with its procedure."
        confirm = made.guesses and link(made.procedure, "The procedure's page lists the guesses to confirm.")
        messages.success(request, joined([done, confirm], " "))
        return HttpResponseRedirect(record_url(made.instrument or made.model))

    usual, advanced = ([PREFIX + one.name for one in rest if one.advanced is way] for way in (False, True))
    fieldsets = [
        (None, {"fields": list(NewModelForm.base_fields)}),
        (None, {"fields": usual, "description": "A field that is left empty takes the default shown in it."}),
        ("Uncertainty and finer points", {"fields": advanced, "classes": ["collapse"]}),
    ]
    said = facts((one.label, one.choices.get(known[one.name], known[one.name])) for one in opening)
    intro = joined([_about(template), said and card("", said, paragraph(link(request.path, "Choose again")))])
    return form_page(
        request,
        template.name,
        form,
        run,
        intro=intro,
        submit="Add the model",
        cancel=reverse("admin:what_is_it"),
        fieldsets=fieldsets,
        context=_trail(),
    )


def _at_its_field(refusal: Refusal, form: forms.BaseForm) -> Refusal:
    """The refusal with the form's own names. One of what the template made goes above the form."""
    part, _, rest = refusal.field.partition(".")
    if part == "answers" and PREFIX + rest.split(".")[0] in form.fields:
        return Refusal(refusal.message, field=PREFIX + rest)
    if part in form.fields:
        return refusal
    place = (str(int(step) + 1) if step.isdecimal() else step for step in rest.split("."))
    return Refusal(f"{refusal.message} ({part}: {' '.join(place)})" if rest else refusal.message)


def _about(template: Template) -> str:
    return paragraph(template.description, f"Version {template.version}, {template.source}.")


def _trail() -> dict[str, Any]:
    return {"trail": [("Models", model_url(DeviceModel)), ("What is it?", reverse("admin:what_is_it"))]}


def _tiles(tiles: list[tuple[str, str, str]]) -> str:
    return render_component("template_tiles", tiles=tiles)
