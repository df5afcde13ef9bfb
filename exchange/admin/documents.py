"""Files that go out: an instrument's label, data sheet and audit pack, and lists as files."""

import html
import re
from datetime import date, datetime
from typing import Any

from django import forms
from django.apps import apps
from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import label_for_field, lookup_field
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.html import strip_tags
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from calibration.models import Instrument
from core.admin.components import NOTHING, button, buttons, card, model_url, paragraph, plain
from core.admin.forms import bound, form_html
from core.admin.pages import page, show
from core.admin.steps import section
from core.api.downloads import download, download_list
from core.errors import Forbidden, Refusal
from exchange.services.documents.labels import labels_for
from exchange.services.documents.lists import CHUNK, list_file, register_file

_DECORATION = re.compile(r'<span aria-hidden="true">.*?</span> ?')


@section(Instrument, order=80)
def documents(request: HttpRequest, instrument: Instrument) -> str:
    names = {"label": "Label", "data-sheet": "Blank data sheet", "audit-pack": "Audit pack"}
    links = (
        button(text, reverse(f"instruments-{name}", args=[instrument.pk])) for name, text in names.items()
    )
    return card("To print or send", buttons(*links))


class LabelsForm(forms.Form):
    layout = forms.ChoiceField(
        choices=[
            ("a4", "A4 sheet of 3 × 7 (63.5 × 38.1 mm)"),
            ("letter", "Letter sheet of 3 × 10 (2⅝ × 1 in)"),
            ("single", "Label printer (62 × 29 mm)"),
        ]
    )
    skip = forms.IntegerField(label="Places already used on the first sheet", initial=0, min_value=0)


@page("labels/", name="labels")
def labels(request: HttpRequest) -> HttpResponseBase:
    instruments = _listed(request, admin.site.get_model_admin(Instrument))
    count = instruments.count()
    intro = f"The list as it is now searched and filtered has {count:,} instrument{'s' * (count != 1)}."
    form = bound(LabelsForm, request)
    if form.is_valid():  # Not left to `form_page`, whose transaction would be held while printing.
        return download(labels_for(instruments, site=request.build_absolute_uri("/"), **form.cleaned_data))
    asked = form_html(request, form, submit="Make the labels", cancel=model_url(Instrument))
    return show(request, "Labels", paragraph(intro, "Print at 100 %."), asked)


@page("export/<str:label>/<slug:form>/", name="export")
def export(request: HttpRequest, label: str, form: str) -> HttpResponseBase:
    """Export a list as it is searched, filtered and sorted, with all its pages."""
    model = next((model for model in apps.get_models() if model._meta.label_lower == label), None)
    if model is None or not admin.site.is_registered(model):
        raise Http404("There is no such list.")
    list_admin = admin.site.get_model_admin(model)
    records, title = _listed(request, list_admin), str(model._meta.verbose_name_plural)
    if model is Instrument:
        return download_list(register_file(form, records), title=title, form=form)
    names = list_admin.get_list_display(request)
    headings = [capfirst(str(label_for_field(name, model, list_admin))) for name in names]
    rows = ([_cell(record, name, list_admin) for name in names] for record in records.iterator(CHUNK))
    return download_list(list_file(form, headings, rows, title=title), title=title, form=form)


def _listed(request: HttpRequest, list_admin: Any) -> QuerySet[Any]:
    if not list_admin.has_view_permission(request):
        raise Forbidden("Your role may not see this list.")
    try:
        records: QuerySet[Any] = list_admin.get_changelist_instance(request).queryset
    except IncorrectLookupParameters as error:
        raise Refusal("This link has a filter that the list does not know.") from error
    return records


def _cell(record: Model, name: Any, list_admin: Any) -> object:
    """What the list shows, without its markup."""
    field, _, value = lookup_field(name, record, list_admin)
    if field and field.choices:
        return getattr(record, f"get_{field.name}_display")()
    if isinstance(value, SafeString):
        value = html.unescape(strip_tags(_DECORATION.sub("", value)))
    if isinstance(value, date | int | float) and not isinstance(value, datetime):
        return value
    text = plain(value)
    return "" if text == NOTHING else text
