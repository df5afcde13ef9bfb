"""`instruments/sync/`."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calibration.models import Instrument
from tests.support.labs import volts

METER = "Keysight 34401A"


def sync(lab, rows, query="", status=200):
    response = lab.api.post(f"/api/v1/instruments/sync/{query}", rows, format="json")
    assert response.status_code == status, response.content
    return response.json()


def counts(created=0, updated=0, unchanged=0):
    return {"created": created, "updated": updated, "unchanged": unchanged}


def test_rows_are_matched_by_external_id_or_tag(lab):
    rows = [
        {"tag": "A", "model": METER, "external_id": "7"},
        {"tag": "DMM-1", "serial": "004"},
        {"tag": "CAL-1"},
    ]
    assert sync(lab, rows, "?dry_run=true") == counts(1, 1, 1)
    assert Instrument.objects.count() == 2
    assert sync(lab, rows) == counts(1, 1, 1)
    assert sync(lab, rows) == counts(unchanged=3)
    assert sync(lab, [{"external_id": "7", "tag": "B"}]) == counts(updated=1)
    assert lab.instrument("B")["revision"] == 2
    assert sync(lab, []) == counts()


def test_every_bad_row_is_named_and_nothing_is_stored(lab):
    sync(lab, [{"tag": "DMM-1", "external_id": "1"}, {"tag": "CAL-1", "external_id": "2"}])
    rows = [
        {"tag": "GOOD", "model": METER},
        {"tag": "GOOD", "model": METER},
        {"tag": "A", "model": "Unknown"},
        {"tag": "B"},
        {"tag": "C", "model": METER, "interval": "soon"},
        {"tag": "CAL-1", "external_id": "1"},
        {"tag": "DMM-1", "external_id": "3"},
        {"tag": "CAL-1", "model": METER},
        {"model": METER},
    ]
    fields = sync(lab, rows, status=400)["error"]["fields"]
    assert list(fields) == [
        "1.tag",
        "2.model",
        "3.model",
        "4.interval",
        "5.tag",
        "6.external_id",
        "7.model",
        "8.tag",
    ]
    assert Instrument.objects.count() == 2


@pytest.mark.parametrize(
    ("body", "query"),
    [
        ({"tag": "A"}, ""),
        ([None], ""),
        ([{"status": "in_service"}], ""),
        ([], "?dry_run=maybe"),
        ([], "?dryrun=1"),
    ],
)
def test_bad_requests_are_refused(lab, body, query):
    assert sync(lab, body, query, status=400)["error"]["message"]


def test_a_technician_may_not_sync(lab, api_as):
    assert api_as("technician").post("/api/v1/instruments/sync/", [], format="json").status_code == 403


def test_it_leaves_what_single_requests_leave(lab):
    lab.post("locations/", {"name": "Store", "is_storage": True})
    lab.add("DMM-2", {"name": METER})
    for tag in ("DMM-1", "DMM-2"):
        lab.check(volts("10", "10.00005"), tag=tag)
    values = {"location": "Store", "interval": "6 mo", "owner": "Physics"}
    lab.patch(f"instruments/{lab.instrument()['id']}/", values)
    sync(lab, [{"tag": "DMM-2", **values}])

    def trace(tag):
        one = Instrument.objects.get(tag=tag)
        return (
            list(one.history.values_list("revision", "history_user", "interval", "location", "due_on")),
            list(one.placements.order_by("pk").values_list("location", "stored")),
            list(one.status_entries.order_by("pk").values_list("status", "due_on")),
        )

    assert trace("DMM-2") == trace("DMM-1")
    assert lab.standing("DMM-2") == ("in_service", "2026-03-01")


def test_reads_do_not_grow_with_rows(lab):
    def reads(count):
        sync(lab, [{"tag": f"{count}-{n}", "model": METER} for n in range(count)])
        with CaptureQueriesContext(connection) as queries:
            sync(lab, [{"tag": f"{count}-{n}", "model": METER, "interval": "1 week"} for n in range(count)])
        return sum(query["sql"].startswith("SELECT") for query in queries)

    assert reads(2) == reads(200)
