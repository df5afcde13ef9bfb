"""The components' templates escape what they are given, and add no text of their own."""

from datetime import date

import pytest
from django.utils import translation
from lxml import html

from core.admin import components as ui
from core.admin.plots import Bar, Line, bars, plot

TYPED = '<xss a="1">&\n  {{ b }}'

COMPONENTS = {
    "link": lambda text: ui.link(text, text),
    "button": lambda text: ui.button(text, text),
    "buttons": ui.buttons,
    "dropdown": lambda text: ui.dropdown(text, text),
    "badge": ui.badge,
    "notice": lambda text: ui.notice(text, text),
    "paragraph": ui.paragraph,
    "bullets": lambda text: ui.bullets([text]),
    "card": lambda text: ui.card(text, text),
    "columns": ui.columns,
    "folded": lambda text: ui.folded(text, text),
    "facts": lambda text: ui.facts({text: text}),
    "table": lambda text: ui.table([text], [[text]]),
    "figures": lambda text: ui.figures([ui.Figure(text, text, text)]),
    "bars": lambda text: bars([Bar(text, 1, text)]),
    "plot": lambda text: plot(Line(text, [(0, 0), (1, 1)]), title=text, x_label=text, y_label=text),
}


@pytest.mark.parametrize("name", COMPONENTS)
def test_typed_text_is_escaped_exactly_once_however_deep_it_is_nested(name):
    markup = ui.card("", ui.table([], [[COMPONENTS[name](TYPED)]]))
    assert "<xss" not in markup
    assert TYPED in html.fromstring(markup).text_content()


@pytest.mark.parametrize("name", COMPONENTS)
def test_the_layout_of_a_template_does_not_reach_the_page(name):
    markup = COMPONENTS[name]("text")
    assert "\n" not in markup
    assert "  " not in markup


def test_numbers_and_dates_are_not_localised(settings):
    settings.USE_THOUSAND_SEPARATOR = True
    with translation.override("de"):
        table = ui.table([date(2026, 3, 1), 1234.5], [[1234.5, 0]])
        drawn = plot(Line("", [(0, 0), (1, 1)]), title="", height=1200)
    assert html.fromstring(table).xpath("//th/text() | //td/text()") == [
        "2026-03-01",
        "1234.5",
        "1234.5",
        "0",
    ]
    assert 'viewBox="0 0 720 1200"' in drawn


def test_a_list_with_nothing_to_show_leaves_no_markup():
    assert (ui.bullets([]), ui.facts({"Serial number": None})) == ("", "")
