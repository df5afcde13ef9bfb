"""Forms that end in a service: their pickers, their refusals and their HTML."""

import re
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django import forms
from django.db import models, transaction
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from core.admin.components import words
from core.admin.markup import render_component
from core.admin.tables import TableField
from core.errors import REFUSALS, Refusal, as_refusal

F = TypeVar("F", bound=forms.BaseForm)
M = TypeVar("M", bound=models.Model)
T = TypeVar("T")
Fieldsets = Sequence[tuple[Any, Any]]

NATURAL_KEYS = ("tag", "name", "username")


def natural_key(model: type[models.Model]) -> str:
    """The unique field by which people know a record, or ""."""
    unique = {field.name for field in model._meta.fields if field.unique}
    return next((name for name in NATURAL_KEYS if name in unique), "")


def scanned(records: models.QuerySet[M], text: str) -> M | None:
    """The record whose page has this address, as a scanner reads it from a label's QR code."""
    options = records.model._meta
    address = re.fullmatch(
        rf"https?://\S+/{options.app_label}/{options.model_name}/([0-9]{{1,18}})/change/", text
    )
    return records.filter(pk=address[1]).first() if address else None


class PickerWidget(forms.TextInput):
    def __init__(self, model: type[models.Model]) -> None:
        super().__init__({"autocomplete": "off", "placeholder": "Type to search"})
        self.label = model._meta.label_lower

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        source = {"list": f"{name}-choices", "data-picker": reverse("admin:pick", args=[self.label])}
        box = super().render(name, value, {**(attrs or {}), **source}, renderer)
        return render_component("picker", input=box, name=name)


class Picker(forms.ModelChoiceField[Any]):
    """Choose a record by typing or scanning its tag or name. It searches, and never lists them all."""

    def __init__(self, queryset: models.QuerySet[Any], **options: Any) -> None:
        model = queryset.model
        unknown = f"There is no {model._meta.verbose_name} “%(value)s” to choose."
        ours = {"widget": PickerWidget(model), "to_field_name": natural_key(model)}
        super().__init__(queryset, **{**options, **ours, "error_messages": {"invalid_choice": unknown}})

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str) or self.queryset is None:
            return super().to_python(value)
        return scanned(self.queryset, value.strip()) or super().to_python(value.strip())


class NoteForm(forms.Form):
    note = forms.CharField(widget=forms.Textarea, help_text="It is kept with the record.")


class ReasonForm(forms.Form):
    reason = forms.CharField(widget=forms.Textarea, help_text="It is kept with the record.")


def bound(form_class: type[F], request: HttpRequest, **options: Any) -> F:
    """The form, with what was posted if anything was."""
    if request.method == "POST":
        return form_class(request.POST, request.FILES, **options)
    return form_class(**options)


def attempt(form: forms.BaseForm, run: Callable[[dict[str, Any]], T]) -> T | None:
    """Call `run` with the form's values in a transaction. None if the form or the service refused them."""
    if not form.is_valid():
        return None
    try:
        with transaction.atomic():
            return run(dict(form.cleaned_data))
    except REFUSALS as error:
        show_refusal(form, as_refusal(error))
        return None


def show_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    """Put each message of a refusal at its field, or above the form if it has no such field."""
    if not refusal.fields:
        form.add_error(None, refusal.message)
    for path, messages in refusal.fields.items():
        name, *rest = path.split(".")
        if name not in form.fields and rest[-1:] and rest[-1] in form.fields:
            name, rest = rest[-1], []
        field = form.fields.get(name)
        for message in messages:
            if field is None or field.widget.is_hidden:
                form.add_error(None, f"{words(path.replace('.', ' '))}: {message}")
            else:
                form.add_error(
                    name, field.locate(rest, message) if isinstance(field, TableField) else message
                )


def form_html(
    request: HttpRequest,
    form: forms.BaseForm,
    *,
    submit: str = "Save",
    method: str = "post",
    cancel: str = "",
    fieldsets: Fieldsets = (),
) -> SafeString:
    """Render a form.

    `fieldsets` are as Django's. Class `collapse` folds one until it has a fault or something is typed.
    """
    context = {"form": form, "groups": field_groups(form, fieldsets), "submit": submit}
    context |= {"method": method, "cancel": cancel}
    return mark_safe(render_to_string("taratura/form.html", context, request))


def field_groups(form: forms.BaseForm, fieldsets: Fieldsets = ()) -> list[dict[str, Any]]:
    for field in form.fields.values():
        _use_native_widget(field)
    touched = {*form.errors, *form.changed_data} if form.is_bound else set()
    groups = []
    for title, options in fieldsets or [(None, {"fields": list(form.fields)})]:
        fields = [form[name] for name in options["fields"] if name in form.fields]
        visible = [field for field in fields if not field.is_hidden]
        closed = "collapse" in options.get("classes", ()) and touched.isdisjoint(options["fields"])
        about = options.get("description", "")
        groups.append({"title": title, "fields": visible, "folded": closed, "description": about})
    return [group for group in groups if group["fields"]]


def _use_native_widget(field: forms.Field) -> None:
    """Use the browser's own input for a field.

    The browser's own date boxes work by keyboard and on tablets.
    """
    widget = field.widget
    if type(widget) is forms.DateInput:
        field.widget = forms.DateInput({**widget.attrs, "type": "date"}, format="%Y-%m-%d")
    elif type(widget) is forms.DateTimeInput:
        attributes = {**widget.attrs, "type": "datetime-local", "step": "1"}
        field.widget = forms.DateTimeInput(attributes, format="%Y-%m-%dT%H:%M:%S")
    elif isinstance(widget, forms.Textarea):
        widget.attrs["rows"] = 3
