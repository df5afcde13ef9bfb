"""The audit trail's page and its export."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from core.admin.components import button, buttons, card, folded, joined, link, plain, table
from core.admin.forms import Picker, form_html
from core.admin.markup import render_component
from core.admin.pages import Menu, page, show, user_of
from core.errors import Refusal
from core.services.audit_trail import (
    EXPORT_HEADINGS,
    SYSTEM,
    Change,
    Entry,
    Position,
    Query,
    audited_models,
    export_rows,
    trail_page,
)
from formats.exports import MEDIA_TYPES, Rows, csv_chunks


class TrailForm(forms.Form):
    text = forms.CharField(label="Tag, value or reason", required=False)
    kind = forms.ChoiceField(label="Kind of record", required=False)
    by = Picker(User.objects.all(), label="Who", required=False)
    since = forms.DateField(label="From", required=False)
    until = forms.DateField(label="To", required=False)
    record = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1)

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET)
        kinds = [model._meta for model in audited_models(user_of(request))]
        choices = [(kind.label_lower, str(capfirst(kind.verbose_name_plural))) for kind in kinds]
        self.fields["kind"].choices = [("", "All"), *sorted(choices, key=lambda choice: choice[1])]  # type: ignore[attr-defined]

    def query(self) -> Query:
        return Query(**{**self.cleaned_data, "by": str(self.cleaned_data["by"] or "")})


@page("audit-trail/", name="audit_trail", menu=Menu("Traceability", "Audit trail", icon="history", order=90))
def audit_trail(request: HttpRequest) -> HttpResponseBase:
    form = TrailForm(request)
    if not form.is_valid():
        return show(request, "Audit trail", form_html(request, form, submit="Search", method="get"))
    query = form.query()
    if "export" in request.GET:
        return _export(export_rows(query, by=user_of(request)))
    entries, older = trail_page(query, by=user_of(request), before=_position(request.GET.get("before", "")))
    rows = (
        [
            render_component("time", text=f"{_when(entry):%Y-%m-%d %H:%M:%S}"),
            entry.by or SYSTEM,
            _subject(entry),
            _changes(entry),
        ]
        for entry in entries
    )
    listed = table(["When", "Who", "Record", "What changed"], rows, empty="Nothing matches.")
    further = older and button(
        "Older entries", _with(request, before=f"{older.at.isoformat()} {older.kind} {older.row}")
    )
    one_record = query.record and entries
    return show(
        request,
        f"History: {entries[0].subject}" if one_record else "Audit trail",
        "" if one_record else form_html(request, form, submit="Search", method="get"),
        card("", listed, further and buttons(further)),
        tools=button("Export as CSV", _with(request, export="csv")),
    )


def _with(request: HttpRequest, **more: str) -> str:
    query = request.GET.copy()
    for name, value in more.items():
        query[name] = value
    return f"?{query.urlencode()}"


def _position(text: str) -> Position | None:
    if not text:
        return None
    try:
        at, kind, row = text.split()
        return Position(
            datetime.fromisoformat(at).astimezone(timezone.get_current_timezone()), kind, int(row)
        )
    except (ValueError, OverflowError) as error:
        raise Refusal("This link to older entries is damaged.") from error


def _when(entry: Entry) -> datetime:
    return timezone.localtime(entry.position.at)


def _subject(entry: Entry) -> Any:
    return link(entry.model(pk=entry.record_id), entry.subject)


def _changes(entry: Entry) -> SafeString:
    said = f"{entry.action}. {entry.reason}".strip()
    if entry.action != "Changed":
        values = table(["Field", "Value"], ((change.field, plain(change.new)) for change in entry.changes))
        return folded(said, values) if entry.changes else joined([said])
    return joined([render_component("strong", text=said), *map(_change, entry.changes)], "\n")


def _change(change: Change) -> str:
    return f"{change.field}: {plain(change.old)} → {plain(change.new)}"


def _export(rows: Rows) -> StreamingHttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="audit-trail.csv"'}
    chunks = csv_chunks(EXPORT_HEADINGS, rows)
    return StreamingHttpResponse(chunks, content_type=MEDIA_TYPES["csv"], headers=headers)
