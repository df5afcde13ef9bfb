"""The audit trail and what needs attention, which the admin shows as pages."""

import csv
import io
from datetime import timedelta

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from tests.support.importing import fetched
from tests.support.schedules import add_certified


def test_an_instruments_history_says_who_changed_what_newest_first(lab):
    path = f"instruments/{lab.instrument()['id']}/"
    lab.patch(path, {"owner": "Physics"})
    lab.patch(path, {"owner": "Chemistry"})
    latest, *earlier = lab.get(f"{path}history/")["results"]
    assert (latest["by"], latest["action"], latest["subject_type"]) == ("manager", "changed", "instrument")
    assert latest["changes"] == [{"field": "Owner", "old": "Physics", "new": "Chemistry"}]
    assert [entry["action"] for entry in earlier] == ["changed", "added"]
    assert lab.get("audit-trail/", search="Chemistry")["results"] == [latest]
    assert lab.get("audit-trail/", subject_type="instrument", subject_id=latest["subject_id"], limit=1)[
        "results"
    ] == [latest]


def test_the_trail_is_paged_without_gaps_while_records_change(lab):
    whole = lab.get("audit-trail/", limit=1000)["results"]
    page = lab.get("audit-trail/", limit=4)
    paged = page["results"]
    while page["next"]:
        lab.post("locations/", {"name": f"Room {len(paged)}"})
        page = lab.api.get(page["next"]).json()
        paged += page["results"]
    assert len(whole) > 8
    assert paged == whole


def test_only_managers_see_the_trail_of_tokens(api, api_as):
    for client, sees in ((api, True), (api_as("viewer"), False)):
        entries = client.get("/api/v1/audit-trail/").json()["results"]
        assert any(entry["subject_type"] == "token" for entry in entries) == sees


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("subject_type=instrumnt", "subject_type"),
        ("subject_id=1", "subject_type"),
        ("cursor=W10=", "cursor"),
        ("since=yesterday", "since"),
        ("user=manager", "user"),
        ("by=a&by=b", "by"),
    ],
)
def test_a_bad_question_to_the_trail_is_refused_by_name(api, query, field):
    assert list(api.get(f"/api/v1/audit-trail/?{query}").json()["error"]["fields"]) == [field]


def test_what_needs_attention(lab):
    today = timezone.localdate()
    lab.certify("CAL-1", on=str(today))
    for tag, age in (("LATE", 370), ("SOON", 355), ("FORGED", 10)):
        add_certified(lab, tag, str(today - timedelta(days=age)))
    [certificate] = lab.get("certificates/", instrument="FORGED")["results"]
    lab.post(f"certificates/{certificate['id']}/withdraw/", {"reason": "Forged"})
    assert lab.get("attention/") == {"overdue": ["LATE"], "due_soon": ["SOON"], "untraceable": ["FORGED"]}


def exported(client, **query):
    content = fetched(client, "/api/v1/exports/audit-trail.csv", **query)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_trail_is_exported_with_its_filters_as_in_the_admin(lab, client, manager):
    for serial in ("OLD-1", "=1+1"):
        lab.patch(f"instruments/{lab.instrument()['id']}/", {"serial": serial})
    rows = exported(lab.api, search="OLD-1", subject_type="instrument")
    assert [[row[key] for key in ("Who", "Field", "Old value", "New value")] for row in rows] == [
        ["manager", "Serial number", "OLD-1", "'=1+1"],
        ["manager", "Serial number", "", "OLD-1"],
    ]
    client.force_login(manager, "django.contrib.auth.backends.ModelBackend")
    whole = fetched(client, "/admin/audit-trail/", export="csv")
    assert fetched(lab.api, "/api/v1/exports/audit-trail.csv") == whole
    workbook = load_workbook(io.BytesIO(fetched(lab.api, "/api/v1/exports/audit-trail.xlsx", search="OLD-1")))
    assert [cell.value for cell in workbook.active["H"]] == ["New value", "=1+1", "OLD-1"]


def test_the_export_shows_accounts_only_to_managers(lab, api_as):
    assert any(row["Record"].startswith("Token") for row in exported(lab.api))
    assert not any(row["Record"].startswith(("Token", "Membership")) for row in exported(api_as("viewer")))


@pytest.mark.parametrize("query", ["limit=5", "since=soon", "subject_type=nothing"])
def test_the_export_refuses_what_it_cannot_honour(api, query):
    error = api.get(f"/api/v1/exports/audit-trail.csv?{query}").json()["error"]
    assert list(error["fields"]) == [query.partition("=")[0]]
