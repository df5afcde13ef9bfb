"""The components of an admin page, each drawn by its template in `taratura/components/`.

Each escapes what it is given, unless that is itself a component.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from django.contrib.auth.models import User
from django.db import models
from django.urls import NoReverseMatch, reverse
from django.utils import timezone
from django.utils.html import conditional_escape, format_html_join
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from core.admin.markup import render_component

Tone = Literal["good", "warn", "bad", "info", "plain"]

NOTHING = "—"
# Colour is never the only signal.
SIGNS: dict[Tone, str] = {"good": "✓", "warn": "!", "bad": "✕", "info": "●", "plain": "○"}
_STATUSES: dict[Tone, str] = {
    "good": "pass in_service completed done delivered decided active fit accepted closed",
    "warn": "conditional_pass invalid overdue waiting",
    "bad": "fail conditional_fail out_of_service failed unfit withdrawn",
    "info": "open queued running pending",
}
_TONES = {status: tone for tone, statuses in _STATUSES.items() for status in statuses.split()}


@dataclass(frozen=True)
class Figure:
    """A count on a tile that links to the list it counts."""

    label: str
    value: int | str
    url: str
    tone: Tone = "plain"


def words(code: str) -> str:
    """A code as words.

    >>> words("out_of_service")
    'Out of service'
    """
    text = code.replace("_", " ")
    return text[:1].upper() + text[1:]


def plain(value: Any) -> str:
    """Any stored value in words, never as JSON.

    >>> plain({"temperature": ["18", "28"], "stored": True})
    'temperature: 18, 28; stored: Yes'
    """
    if value is None or (isinstance(value, str | list | dict) and not value):
        return NOTHING
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return "; ".join(f"{str(name).replace('_', ' ')}: {plain(part)}" for name, part in value.items())
    if isinstance(value, list | tuple):
        separator = "\n" if any(isinstance(part, Mapping) for part in value) else ", "
        return separator.join(plain(part) for part in value)
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def shown(value: Any) -> SafeString:
    """A value as HTML: a record becomes its link. A user does not, as only managers may open one."""
    if isinstance(value, date):
        return render_component("time", text=plain(value))
    if isinstance(value, models.Model) and not isinstance(value, User):
        return link(value)
    return conditional_escape(value if isinstance(value, SafeString) and value else plain(value))


def joined(parts: Iterable[Any], separator: str = "") -> SafeString:
    return format_html_join(separator, "{}", ((shown(part),) for part in parts if part))


def record_url(record: models.Model) -> str:
    """The record's page, or "" if it has none."""
    options = record._meta.concrete_model._meta if record._meta.concrete_model else record._meta
    try:
        return reverse(f"admin:{options.app_label}_{options.model_name}_change", args=[record.pk])
    except NoReverseMatch:
        return ""


def model_url(model: type[models.Model], view: str = "changelist", /, **query: Any) -> str:
    """The list of a model's records, or with "add" its empty form."""
    url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}")
    return f"{url}?{urlencode(query)}" if query else url


def link(target: models.Model | str, text: Any = None) -> SafeString:
    """A link to a record's page, or to an address."""
    url = target if isinstance(target, str) else record_url(target)
    label = conditional_escape(str(target) if text is None else text)
    return render_component("link", url=url, text=label) if url else label


def button(text: str, url: str, *, primary: bool = False) -> SafeString:
    return render_component("button", text=text, url=url, primary=primary)


def buttons(*parts: Any) -> SafeString:
    return render_component("buttons", content=joined(parts))


def dropdown(title: str, *parts: Any) -> SafeString:
    """A menu of buttons that are seldom needed."""
    return render_component("dropdown", title=title, content=joined(parts))


def badge(text: str, tone: Tone = "plain") -> SafeString:
    return render_component("badge", text=text, tone=tone, sign=SIGNS[tone])


def tone_of(status: str) -> Tone:
    return _TONES.get(status, "plain")


def status_badge(status: str, text: str = "") -> SafeString:
    """A badge for a status or verdict code, such as `in_service` or `fail`."""
    return badge(text or words(status), tone_of(status))


def notice(title: Any, *content: Any, tone: Tone = "info") -> SafeString:
    """A coloured box for what the reader should see first."""
    return render_component(
        "notice", title=conditional_escape(title), content=_blocks(content), tone=tone, sign=SIGNS[tone]
    )


def paragraph(*content: Any, quiet: bool = False) -> SafeString:
    return render_component("paragraph", content=joined(content, " "), quiet=quiet)


def bullets(entries: Iterable[Any]) -> SafeString:
    return render_component("bullets", entries=[shown(entry) for entry in entries])


def card(title: Any, *content: Any) -> SafeString:
    return render_component("card", title=conditional_escape(title or ""), content=_blocks(content))


def columns(*cards: Any) -> SafeString:
    """Cards side by side, where there is room."""
    return render_component("columns", content=joined(cards))


def folded(summary: Any, *content: Any, opened: bool = False) -> SafeString:
    return render_component(
        "folded", summary=conditional_escape(summary), content=_blocks(content), opened=opened
    )


def facts(pairs: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> SafeString:
    """Labelled values. Empty ones are left out."""
    entries = pairs.items() if isinstance(pairs, Mapping) else pairs
    texts = ((label, shown(value)) for label, value in entries)
    return render_component("facts", facts=[(label, text) for label, text in texts if text != NOTHING])


def table(headings: Sequence[Any], rows: Iterable[Sequence[Any]], *, empty: str = "None.") -> SafeString:
    """A table of values, or the sentence `empty` if there are no rows."""
    cells = [[shown(cell) for cell in row] for row in rows]
    if not cells:
        return paragraph(empty, quiet=True)
    return render_component("table", headings=list(map(conditional_escape, headings)), rows=cells)


def figures(entries: Iterable[Figure]) -> SafeString:
    """A row of tiles with counts. A count of zero is quiet, whatever its tone."""
    return render_component("figures", figures=entries)


def _blocks(content: Iterable[Any]) -> SafeString:
    return joined(part if isinstance(part, SafeString) else paragraph(part) for part in content if part)
