"""The pieces of a page. Each escapes what it is given, unless that is itself a component."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from django.contrib.auth.models import User
from django.db import models
from django.urls import NoReverseMatch, reverse
from django.utils import timezone
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.http import urlencode
from django.utils.safestring import SafeString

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
    """A count that opens its list."""

    label: str
    value: int | str
    url: str
    tone: Tone = "plain"


def words(code: str) -> str:
    """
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
        return format_html("<time>{}</time>", plain(value))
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
    label = str(target) if text is None else text
    return format_html('<a class="t-link" href="{}">{}</a>', url, label) if url else conditional_escape(label)


def button(text: str, url: str, *, primary: bool = False) -> SafeString:
    return format_html('<a class="t-button{}" href="{}">{}</a>', " t-primary" if primary else "", url, text)


def buttons(*parts: Any) -> SafeString:
    return format_html('<div class="t-buttons">{}</div>', joined(parts))


def dropdown(title: str, *parts: Any) -> SafeString:
    """Buttons that are seldom needed, behind one."""
    html = '<details class="t-dropdown"><summary class="t-button">{} ▾</summary><div>{}</div></details>'
    return format_html(html, title, joined(parts))


def badge(text: str, tone: Tone = "plain") -> SafeString:
    html = '<span class="t-badge t-{}"><span aria-hidden="true">{}</span> {}</span>'
    return format_html(html, tone, SIGNS[tone], text)


def tone_of(status: str) -> Tone:
    return _TONES.get(status, "plain")


def status_badge(status: str, text: str = "") -> SafeString:
    """A badge for a status or verdict code, such as `in_service` or `fail`."""
    return badge(text or words(status), tone_of(status))


def notice(title: Any, *content: Any, tone: Tone = "info") -> SafeString:
    """What the reader should see first."""
    html = '<div class="t-notice t-{}"><b><span aria-hidden="true">{}</span> {}</b>{}</div>'
    return format_html(html, tone, SIGNS[tone], title, _blocks(content))


def paragraph(*content: Any, quiet: bool = False) -> SafeString:
    return format_html('<p class="t-text{}">{}</p>', " t-quiet" if quiet else "", joined(content, " "))


def bullets(entries: Iterable[Any]) -> SafeString:
    listed = format_html_join("", "<li>{}</li>", ((shown(entry),) for entry in entries))
    return format_html('<ul class="t-bullets">{}</ul>', listed) if listed else listed


def card(title: Any, *content: Any) -> SafeString:
    heading = format_html("<h3>{}</h3>", title) if title else ""
    return format_html('<section class="t-card">{}{}</section>', heading, _blocks(content))


def columns(*cards: Any) -> SafeString:
    """Side by side, where there is room."""
    return format_html('<div class="t-columns">{}</div>', joined(cards))


def folded(summary: Any, *content: Any, opened: bool = False) -> SafeString:
    html = '<details class="t-folded"{}><summary>{}</summary>{}</details>'
    return format_html(html, " open" if opened else "", summary, _blocks(content))


def facts(pairs: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> SafeString:
    """Labelled values. Empty ones are left out."""
    entries = pairs.items() if isinstance(pairs, Mapping) else pairs
    texts = ((label, shown(value)) for label, value in entries)
    stated = (pair for pair in texts if pair[1] != NOTHING)
    listed = format_html_join("", "<div><dt>{}</dt><dd>{}</dd></div>", stated)
    return format_html('<dl class="t-facts">{}</dl>', listed) if listed else listed


def table(headings: Sequence[Any], rows: Iterable[Sequence[Any]], *, empty: str = "None.") -> SafeString:
    cells = (format_html_join("", "<td>{}</td>", ((shown(cell),) for cell in row)) for row in rows)
    body = format_html_join("", "<tr>{}</tr>", ((row,) for row in cells))
    if not body:
        return paragraph(empty, quiet=True)
    head = format_html_join("", '<th scope="col">{}</th>', ((heading,) for heading in headings))
    html = '<div class="t-scroll"><table class="t-table"><thead><tr>{}</tr></thead>{}</table></div>'
    return format_html(html, head, body)


def figures(entries: Iterable[Figure]) -> SafeString:
    """A count of zero is quiet, whatever its tone."""
    html = '<a class="t-figure t-{}" href="{}"><b>{}</b><span>{}</span></a>'
    tiles = ((each.tone if each.value else "plain", each.url, each.value, each.label) for each in entries)
    return format_html('<div class="t-figures">{}</div>', format_html_join("", html, tiles))


def _blocks(content: Iterable[Any]) -> SafeString:
    return joined(part if isinstance(part, SafeString) else paragraph(part) for part in content if part)
