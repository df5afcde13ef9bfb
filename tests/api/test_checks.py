"""Checks in bulk, waited for, previewed and flagged."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from core.embedded import embedded_worker
from core.models import Job
from core.services.jobs import run_pending
from decisions.models import Check
from tests.support.labs import codes, volts

GOOD, BAD = volts("10", "10.00002"), volts("10", "10.00061")


def test_a_list_is_queued_and_answered_in_its_order(lab):
    bodies = [lab.check_body(BAD, on="2025-09-02"), lab.check_body(GOOD), lab.check_body(draft=True)]
    results = lab.post("checks/", bodies, expect=(202,))["results"]
    assert [check["status"] for check in results] == ["queued", "queued", "draft"]
    run_pending()
    assert [lab.get(f"checks/{check['id']}/")["verdict"] for check in results] == ["fail", "pass", None]
    assert lab.standing()[0] == "out_of_service"


def test_a_list_with_faults_stores_nothing_and_names_each_row(lab):
    jobs = Job.objects.count()
    bodies = [lab.check_body(GOOD), lab.check_body(volts("ten", "10")), lab.check_body(GOOD, on="2999-01-01")]
    assert list(lab.refused("checks/", bodies)["fields"]) == ["1.points.0.nominal", "2.performed_at"]
    bodies = [lab.check_body(GOOD), lab.check_body(GOOD, tag="DMM-9"), 7]
    assert list(lab.refused("checks/", bodies)["fields"]) == ["1.instrument", "2"]
    assert "1000" in lab.refused("checks/", [{}] * 1001)["message"]
    assert (Check.objects.count(), Job.objects.count()) == (0, jobs)


@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "k"}])
def test_a_caller_can_wait_for_decisions(transactional_db, lab, headers):
    bodies = [lab.check_body(GOOD), lab.check_body(BAD, on="2025-09-02")]
    with embedded_worker():
        many = lab.api.post("/api/v1/checks/?wait=60", bodies, headers=headers).json()["results"]
        queued = lab.post("checks/", lab.check_body(BAD, on="2025-09-03"))
        assert lab.get(f"checks/{queued['id']}/", wait=60)["verdict"] == "fail"
    assert [check["verdict"] for check in many] == ["pass", "fail"]


def test_a_bad_wait_stores_nothing(lab):
    assert list(lab.refused("checks/?wait=soon", lab.check_body(GOOD))["fields"]) == ["wait"]
    assert not Check.objects.exists()


def test_a_preview_tells_the_decision_and_stores_nothing(lab):
    preview = lab.post("checks/preview/", lab.check_body(BAD))
    assert (preview["verdict"], preview["action"], Check.objects.count()) == ("fail", "adjust", 0)
    [point] = preview["points"]
    assert (point["error"], point["tur"]) == ("0.00061", pytest.approx(3.675, abs=5e-4))
    assert point.items() <= lab.check(BAD)["points"][0].items()
    too_early = lab.post("checks/preview/", lab.check_body(GOOD, on="2025-01-01"))
    assert (too_early["verdict"], too_early["points"]) == ("invalid", [])


def test_a_check_shows_its_flags_without_a_query_of_its_own(lab):
    def listed():
        with CaptureQueriesContext(connection) as queries:
            return lab.get("checks/")["results"], len(queries)

    assert lab.check(GOOD)["flags"] == []
    _, queries_for_one = listed()
    lab.check(GOOD, on="2025-09-02")
    [certificate] = lab.get("certificates/", instrument="CAL-1")["results"]
    lab.post(f"certificates/{certificate['id']}/withdraw/", {"reason": "Forged"})
    run_pending()
    checks, queries = listed()
    assert [codes(check["flags"]) for check in checks] == [["certificate_withdrawn"]] * 2
    assert queries == queries_for_one
    assert [len(lab.get("checks/", flagged=wanted)["results"]) for wanted in ("true", "false")] == [2, 0]


def test_checks_that_await_a_signature_can_be_listed(lab):
    done = lab.check(GOOD)
    lab.patch("lab/", {"require_approval": True})
    waiting = lab.check(GOOD, on="2025-09-02")
    for wanted, check in (("true", waiting), ("false", done)):
        assert lab.get("checks/", awaiting_signature=wanted)["results"] == [check]


def test_a_flag_or_a_withdrawal_counts_as_a_change_though_the_record_is_never_edited(lab):
    check = lab.check(GOOD)
    since = timezone.now().isoformat()
    assert lab.get("checks/", updated_since=since)["results"] == []
    [certificate] = lab.get("certificates/", instrument="CAL-1")["results"]
    lab.post(f"certificates/{certificate['id']}/withdraw/", {"reason": "Forged"})
    run_pending()
    for path, record in (("checks/", check), ("certificates/", certificate)):
        assert [one["id"] for one in lab.get(path, updated_since=since)["results"]] == [record["id"]]


def test_a_draft_that_changed_meanwhile_is_not_discarded(lab):
    path = f"checks/{lab.post('checks/', lab.check_body(draft=True))['id']}/"
    lab.patch(path, {"note": "Half done"})
    assert lab.api.delete(f"/api/v1/{path}", headers={"If-Match": '"1"'}).status_code == 412
    assert lab.api.delete(f"/api/v1/{path}", headers={"If-Match": '"2"'}).status_code == 204
