"""Every API route and admin address, for every role. The tables say who may; the product is then asked."""

import re

import pytest
from django.apps import apps
from django.contrib import admin
from django.db import models, transaction
from django.test import Client
from drf_spectacular.generators import EndpointEnumerator

from core.admin.components import model_url
from core.admin.steps import _steps, step_url
from core.models import Immutable, Record
from decisions.models import Check
from tests.conftest import user_with_role
from tests.support.labs import METER, METER_ROW, volts
from tests.support.pages import Visitor

ROLES = ("viewer", "technician", "integration", "manager")
"""Each may do all that the one before it may."""

REASON, NOTE = {"reason": "Why"}, {"note": "Why"}
API = [
    # The least role, the routes, and a body that is good enough for the role to be looked at.
    ("manager", r"\w+ (tokens|users|webhooks|webhook-deliveries)/.*", {}),
    ("viewer", r"GET .*", {}),
    ("viewer", r"POST (calculate/.*|calendar-feeds/.*|fitness/|labels/|measure/|plan/)", {}),
    ("manager", r"POST checks/ID/sign/", {"password": "wrong"}),
    ("manager", r"POST checks/ID/(adopt|supersede|void)/", REASON),
    ("manager", r"POST (checks|jobs)/ID/retry/", {}),
    ("manager", r"POST second-looks/ID/accept/", REASON),
    ("manager", r"POST (certificates/ID/(amend|withdraw)|usage-reports/ID/void)/", REASON),
    ("manager", r"POST instruments/ID/(retire|reinstate)/", REASON),
    ("manager", r"POST instruments/ID/members/(withdraw|take-back)/", REASON | {"member": "A"}),
    ("manager", r"POST instruments/ID/diagram/", REASON | {"rows": [METER_ROW]}),
    ("manager", r"POST work-orders/ID/derate/", NOTE | {"diagram": [METER_ROW]}),
    ("manager", r"POST work-orders/ID/(accept|adjust|adopt|cancel|repair|retire|review|withdraw)/", NOTE),
    (
        "manager",
        r"\w+ (capabilities|extensions|interval-reviews|lab|procedures|recalls|rules|templates)/.*",
        {},
    ),
    ("integration", r"\w+ (laboratories|locations|models)/.*|POST certificates/|PATCH instruments/ID/", {}),
    ("integration", r"POST instruments/", {"tag": "NEW", "model": METER["name"]}),
    ("integration", r"POST instruments/sync/", [{"tag": "NEW", "model": METER["name"]}]),
    ("technician", r"POST instruments/ID/suspend/", REASON),
    ("technician", r"\w+ (checks/(ID/|ID/submit/|preview/)?|work-orders/ID/(complete/)?)", {}),
    ("technician", r"\w+ ((column-mappings|imports|notices)/.*|exposures/|usage-reports/|uses/)", {}),
]
ADMIN = [
    (
        "manager",
        r"(auth/user|core/(token|webhook|delivery)|decisions/digest|mail)/.*|recalls/ID/disposition/",
    ),
    ("manager", r"members/ID/.+"),
    ("manager", r"models/add/.*|templates/import/"),
    ("viewer", r"decisions/calendarfeed/.*"),
    ("technician", r"bench/.*|import/|.*/(check|exposure|use|import)/add/|.*/workorder/ID/edit/"),
    ("technician", r".*/(suspend|report-use|discard|start|acknowledge|complete)/"),
    ("manager", r".*/(add|edit|STEP/.*)/"),
    ("viewer", r".*"),
]


@pytest.fixture
def records(lab):
    lab.post("usage-reports/", {"instrument": "DMM-1", "hours": "1"})
    lab.check(volts("10", "10.0009"))
    Check.objects.update(status="failed", submitted_by=None, performed_by="Bench")


def first_id(model):
    return str(model._default_manager.order_by("pk").values_list("pk", flat=True).first() or 0)


def refused_roles(clients, method, url, **options):
    refused = []
    for role, client in clients.items():
        with transaction.atomic():
            status = getattr(client, method.lower())(url, follow=True, **options).status_code
            transaction.set_rollback(True)
        assert status < 500, (role, url)
        if status == 403:
            refused.append(role)
    return refused


def test_each_api_route_refuses_just_the_roles_that_may_not(records, api_as, client):
    clients = {role: api_as(role) for role in ROLES}
    named = {"checks": Check, "certificates": apps.get_model("traceability.Certificate")}
    wrong = {}
    for path, _, method, view in EndpointEnumerator().get_api_endpoints():
        shape = re.sub(r"\{\w+\}", "ID", re.sub(r"\.\{\w+\}", ".csv", path.removeprefix("/api/v1/")))
        rule = next((rule for rule in API if re.fullmatch(rule[1], f"{method} {shape}")), None)
        if not path.startswith("/api/v1/") or shape in ("schema/", "docs/"):
            continue
        assert rule, f"Say who may {method} {shape}"
        queryset = getattr(view.cls, "queryset", None)
        model = named.get(shape.split("/")[0]) if queryset is None else queryset.model
        url = "/api/v1/" + shape.replace("ID", first_id(model) if model else "1")
        body = {} if method == "GET" else {"data": rule[2], "format": "json"}
        refused = refused_roles(clients, method, url, **body)
        if refused != list(ROLES[: ROLES.index(rule[0])]):
            wrong[method, shape] = refused
        assert client.generic(method, url).status_code == 401, url
    assert wrong == {}


def admin_addresses():
    """Each as its shape and an address. Steps are taken for the kinds of record that the lab has."""
    for pattern in admin.site.extra_urls():
        shape = re.sub(r"<int:\w+>", "ID", str(pattern.pattern))
        shape = re.sub(r"<\w+:form>", "csv", shape).replace("<str:label>", "calibration.instrument")
        shape = shape.replace("<slug:key>", "caliper")
        yield shape, "/admin/" + shape.replace("ID", "0")
    for model, pages in admin.site._registry.items():
        base, pk = model_url(model), first_id(model)
        ends = ["", "ID/change/"]
        ends += ["ID/edit/"] if getattr(pages, "editable", False) else []
        ends += ["add/"] if pages.has_add_permission(Asking("manager")) else []
        yield from ((base.removeprefix("/admin/") + end, base + end.replace("ID", pk)) for end in ends)
        for name in _steps[model] if pk != "0" else ():
            yield f"{base.removeprefix('/admin/')}ID/STEP/{name}/", step_url(model(pk=pk), name)


class Asking:
    def __init__(self, role):
        self.user = user_with_role(role)


def test_each_admin_address_refuses_just_the_roles_that_may_not(records):
    clients = {role: Visitor(user_with_role(role)).client for role in ROLES if role != "integration"}
    outsiders = [Client(), Visitor(user_with_role("integration")).client]
    wrong = {}
    for shape, url in admin_addresses():
        least = next(role for role, pattern in ADMIN if re.fullmatch(pattern, shape))
        expected = [role for role in ROLES[: ROLES.index(least)] if role in clients]
        if (refused := refused_roles(clients, "GET", url)) != expected:
            wrong[shape] = refused
        if refused_roles({role: clients[role] for role in expected}, "POST", url) != expected:
            wrong[shape] = "a post was let through"
        assert all(one.get(url)["Location"].startswith("/admin/login/") for one in outsiders), url
    assert wrong == {}


def test_only_a_draft_can_be_deleted(lab):
    deleting = [path for path, _, method, _ in EndpointEnumerator().get_api_endpoints() if method == "DELETE"]
    assert deleting == ["/api/v1/checks/{pk}/"]
    check = lab.check(volts("10", "10"))
    assert lab.api.delete(f"/api/v1/checks/{check['id']}/").status_code == 409


def test_no_record_goes_with_another():
    kept = [model for model in apps.get_models() if issubclass(model, Record | Immutable)]
    links = [field for model in kept for field in model._meta.fields if field.remote_field]
    assert len(links) > 50
    assert [str(field) for field in links if field.remote_field.on_delete is models.CASCADE] == []
