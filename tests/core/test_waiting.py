import time

import pytest

from core.embedded import embedded_worker
from core.models import Job
from core.services.jobs import job


@pytest.fixture
def failed(transactional_db, own_jobs):
    job("test", atomic=False)(lambda claim: time.sleep(0.3))
    return Job.objects.create(kind="test", status="failed")


def test_a_wait_ends_with_the_job_and_concurrent_repeats_get_that_same_answer(
    failed, at_once, api_as, manager
):
    clients, address = [api_as(manager) for _ in range(3)], f"/api/v1/jobs/{failed.pk}/retry/?wait=30"
    with embedded_worker():
        answers = at_once(lambda: clients.pop().post(address, headers={"Idempotency-Key": "k"}), 3)
    assert [(answer.status_code, answer.json()["status"]) for answer in answers] == [(202, "done")] * 3


def test_a_wait_is_bounded_and_a_bad_one_changes_nothing(failed, api):
    address = f"/api/v1/jobs/{failed.pk}/retry/"
    assert list(api.post(f"{address}?wait=61").json()["error"]["fields"]) == ["wait"]
    assert list(api.post(f"{address}?wiat=1").json()["error"]["fields"]) == ["wiat"]
    assert api.post(f"{address}?wait=1").json()["status"] == "queued"
