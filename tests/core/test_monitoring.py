import json
import logging
import re
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from calibration.models import DeviceModel
from core.logs import JSONFormatter, using_request_id
from core.models import Job, PeriodicRun
from core.services.events import record_event


def test_health_needs_no_token_and_no_database(client):
    assert client.get("/healthz").json() == {"status": "ok"}


def test_readiness_follows_the_database(client, db, monkeypatch):
    def unreachable():
        raise OperationalError

    assert client.get("/readyz").status_code == 200
    monkeypatch.setattr(PeriodicRun.objects, "exists", unreachable)
    answer = client.get("/readyz")
    assert (answer.status_code, answer.json()["database"]) == (503, "unreachable")


def test_metrics_show_queue_age_decisions_and_failures(api, client, manager):
    Job.objects.create(queue="decisions", run_at=timezone.now() - timedelta(hours=1))
    Job.objects.create(queue="default", status="failed")
    record_event("check.decided", manager)
    assert client.get("/metrics").status_code == 401
    samples = dict(re.findall(r"^taratura_(\S+) (\S+)$", api.get("/metrics").text, re.MULTILINE))
    assert 3600 <= float(samples['queue_age_seconds{queue="decisions"}']) < 3700
    assert samples['jobs_failed{queue="default"}'] == samples['events_total{kind="check.decided"}'] == "1"


def test_a_plain_request_id_is_kept_and_any_other_replaced(client):
    def id_for(given):
        return client.get("/healthz", headers={"X-Request-ID": given})["X-Request-ID"]

    assert id_for("erp-42") == "erp-42"
    assert re.fullmatch("[0-9a-f]{32}", id_for('a "b"'))


def test_a_log_line_is_one_json_object_with_the_request_id():
    with using_request_id("erp-42"):
        line = JSONFormatter().format(
            logging.makeLogRecord({"msg": "two\nlines", "levelname": "INFO", "job": 7})
        )
    assert "\n" not in line
    assert json.loads(line).items() >= {"message": "two\nlines", "request_id": "erp-42", "job": 7}.items()


@pytest.mark.skipif(connection.vendor != "sqlite", reason="fills SQLite's file")
def test_a_full_disk_is_answered_with_503_and_stores_nothing(transactional_db, api):
    large = {"name": "Meter", "notes": "x" * 300_000}

    def post():
        return api.post("/api/v1/models/", large, headers={"Idempotency-Key": "k"})

    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        cursor.execute("PRAGMA max_page_count = 1")  # SQLite raises it to the present size.
    try:
        refused = post()
    finally:
        connection.close()
    assert (refused.status_code, refused["Retry-After"], DeviceModel.objects.count()) == (503, "5", 0)
    assert post().status_code == 201
