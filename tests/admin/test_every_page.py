"""What holds for all pages, found by following the admin's own links."""

from urllib.parse import urlsplit

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from core.admin.components import model_url, record_url
from scheduling.models.reminders import CalendarFeed
from tests.support.labs import METER, METER_ROW, volts
from tests.support.pages import Visitor

HOSTILE = "<xss>'\""


def fill(lab, name):
    """One more of everything that lists and pages show."""
    lab.post("locations/", {"name": name})
    lab.add(
        name, METER | {"name": name, "diagram": [METER_ROW | {"function": name}]}, location=name, owner=name
    )
    point = {"nominal": "10", "readings": ["10.001"], "label": name, "uncertainty": "0.00005"}
    for day in ("01", "02"):
        lab.check(point, tag=name, note=name, performed_by=name, on=f"2025-09-{day}")
        lab.check(volts("10", "10"), volts("5", "5"), on=f"2025-09-{day}")
    lab.certify(name, number=name, remarks=name)


def is_html(response):
    return response["Content-Type"].startswith("text/html")


def crawl(visitor):
    """Addresses that differ only in their ids are followed twice at most."""
    waiting, seen, pages = ["/admin/"], {}, {}
    while waiting:
        url = waiting.pop()
        shape = "".join(letter for letter in urlsplit(url).path if not letter.isdigit())
        if url in pages or seen.setdefault(shape, 0) >= 2:
            continue
        seen[shape] += 1
        response = pages[url] = visitor.client.get(url, follow=True)
        if is_html(response):
            waiting += [
                one
                for one in html.fromstring(response.content).xpath("//a/@href")
                if one.startswith("/admin/")
            ]
    return pages


@pytest.mark.parametrize("role", ["manager", "technician", "viewer"])
def test_every_link_that_a_role_sees_opens_with_text_escaped(lab, request, role):
    fill(lab, HOSTILE)
    pages = crawl(Visitor(request.getfixturevalue(role)))
    assert len(pages) > 30
    assert {url: page.status_code for url, page in pages.items() if page.status_code != 200} == {}
    assert [url for url, page in pages.items() if is_html(page) and b"<xss" in page.content.lower()] == []


def test_no_query_count_grows_with_rows(lab, as_manager):
    def query_counts(urls):
        found = {}
        for url in urls:
            with CaptureQueriesContext(connection) as queries:
                assert as_manager.client.get(url).status_code == 200
            found[url] = len(queries)
        return found

    fill(lab, "X-0")
    firsts = (model._default_manager.order_by("pk")[:2] for model in admin.site._registry)
    urls = [*map(model_url, admin.site._registry), *(record_url(one) for some in firsts for one in some)]
    urls += ["/admin/", "/admin/bench/", "/admin/bench/?instrument=DMM-1", "/admin/find/?q=X-"]
    urls += ["/admin/audit-trail/?kind=calibration.instrument"]
    few = query_counts(urls)
    for number in (1, 2, 3):
        fill(lab, f"X-{number}")
    many = query_counts(urls)
    assert {url: (few[url], many[url]) for url in urls if many[url] > few[url]} == {}


def test_a_viewer_adds_only_calendar_feeds_and_nobody_can_delete(lab, as_viewer, as_manager):
    fill(lab, "X")
    for model in admin.site._registry:
        adding = as_viewer.client.get(model_url(model, "add"), follow=True)
        assert adding.status_code == (200 if model is CalendarFeed else 403), model
        if record := model._default_manager.first():
            url = record_url(record)
            assert as_viewer.client.post(url.replace("change/", "edit/"), follow=True).status_code in (
                403,
                404,
            )
            assert (
                as_manager.client.post(url.replace("change/", "delete/"), {"post": "yes"}).status_code == 403
            )


@pytest.mark.parametrize(
    "path", ["auth/user/", "core/token/", "core/webhook/", "calibration/instrument/add/"]
)
def test_a_technician_is_kept_from_a_managers_pages(as_technician, path):
    assert as_technician.client.get(f"/admin/{path}").status_code == 403


@pytest.mark.parametrize("path", ["", "find/?q=x", "bench/", "audit-trail/?export=csv", "pick/auth.user/"])
def test_a_visitor_must_sign_in(client, db, path):
    assert client.get(f"/admin/{path}")["Location"].startswith("/admin/login/")
