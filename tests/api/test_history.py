"""The audit trail and what needs attention, which the admin shows as pages."""

from datetime import timedelta

import pytest
from django.utils import timezone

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
