import time
from datetime import timedelta

import pytest
from django.db import OperationalError, transaction
from django.utils import timezone

from core.errors import Refusal
from core.logs import current_request_id, using_request_id
from core.models import Event, Job, PeriodicRun
from core.services.events import record_event
from core.services.housekeeping import tidy
from core.services.jobs import Defer, enqueue, job, periodic, run_pending, run_periodic
from core.worker import claims
from core.worker.claims import ClaimLost, claim_job
from core.worker.running import run_job
from core.worker.sweeper import reclaim

pytestmark = pytest.mark.usefixtures("db", "own_jobs")


def effect(claim):
    record_event("test.effect", claim.job)


def run_without_waiting():
    while Job.objects.filter(status="queued").update(run_at=timezone.now()):
        run_pending()


def expire_leases():
    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))


def test_a_message_delivered_many_times_at_once_has_one_effect(at_once):
    job("test")(effect)
    queued = enqueue("test")
    assert sum(at_once(lambda: run_job(queued.pk), 6)) == 1
    assert (Event.objects.count(), Job.objects.get().status) == (1, "done")


def test_a_job_vanishes_with_the_transaction_that_caused_it():
    job("test")(effect)
    with pytest.raises(Refusal), transaction.atomic():
        enqueue("test")
        raise Refusal("No.")
    assert run_pending() == 0


def test_a_key_allows_one_unfinished_job(at_once):
    job("test")(effect)
    assert len({queued.pk for queued in at_once(lambda: enqueue("test", key="k"), 4)}) == 1
    run_pending()
    enqueue("test", key="k")
    assert Job.objects.count() == 2


def test_an_attempt_that_lost_its_lease_commits_nothing():
    job("test")(effect)
    slow = claim_job(enqueue("test").pk)
    assert run_pending() == 0
    expire_leases()
    assert run_pending() == 1
    with pytest.raises(ClaimLost), slow.transaction():
        effect(slow)
    assert Event.objects.count() == 1


def test_a_lease_is_renewed_while_the_handler_works(transactional_db, monkeypatch):
    monkeypatch.setattr(claims, "RENEW_SECONDS", 0.02)

    @job("test", atomic=False)
    def wait_for_renewal(claim):
        first, deadline = Job.objects.get().lease_until, time.monotonic() + 20
        while Job.objects.get().lease_until == first:
            if time.monotonic() > deadline:
                raise Refusal("Never renewed.")

    enqueue("test")
    run_pending()
    assert Job.objects.get().status == "done"


def test_a_refusal_fails_at_once_says_why_and_can_be_retried(api, api_as):
    told, broken = [], [True]

    @job("test", on_failure=lambda job, message: told.append(message), on_retry=lambda job: broken.clear())
    def handler(claim):
        effect(claim)
        if broken:
            raise Refusal("Unknown unit.", field="unit")

    queued = enqueue("test")
    assert run_pending() == 1
    [failed] = api.get("/api/v1/jobs/?status=failed").json()["results"]
    assert [failed["error"]] == told == ["unit: Unknown unit."]
    assert not Event.objects.exists()

    retry = f"/api/v1/jobs/{queued.pk}/retry/"
    assert api_as("technician").post(retry).status_code == 403
    assert api.post(retry).status_code == 202
    assert api.post(retry).status_code == 409
    run_pending()
    assert (Event.objects.count(), Job.objects.get().error) == (1, "")


def test_an_unexpected_error_backs_off_and_then_fails():
    job("test")(lambda claim: 1 / 0)
    enqueue("test")
    assert run_pending() == 1
    assert Job.objects.get().run_at > timezone.now()
    run_without_waiting()
    failed = Job.objects.get()
    assert (failed.status, failed.attempts, failed.error) == (
        "failed",
        4,
        "ZeroDivisionError: division by zero",
    )


@pytest.mark.parametrize("interruption", [OperationalError("disk is full"), Defer(3600)])
def test_a_sick_database_or_a_deferral_does_not_fail_a_job(interruption):
    @job("test")
    def handler(claim):
        effect(claim)
        if claim.job.attempts < 10:
            raise interruption

    enqueue("test")
    run_without_waiting()
    assert (Event.objects.count(), Job.objects.get().status) == (1, "done")


def test_a_job_that_always_kills_its_worker_is_given_up():
    job("test")(effect)
    queued = enqueue("test")
    while claim_job(queued.pk):
        reclaim(everything=True)
    assert Job.objects.get().error == "Its worker stopped 21 times while running it."


def test_the_request_id_follows_the_job():
    seen = []
    job("test")(lambda claim: seen.append(current_request_id()))
    with using_request_id("abc"):
        enqueue("test")
    run_pending()
    assert seen == ["abc"]


def test_scheduled_work_runs_when_due_and_a_missed_run_is_made_up_once():
    runs = []
    periodic("test", every=timedelta(hours=1))(lambda: runs.append(1))

    def tick(**options):
        run_periodic(**options)
        run_pending()
        return len(runs)

    assert (tick(), tick()) == (1, 1)
    PeriodicRun.objects.update(started_at=timezone.now() - timedelta(days=3))
    assert (tick(), tick(), tick(force=True)) == (2, 2, 3)


def test_housekeeping_drops_only_old_finished_jobs():
    for status, days in (("done", 31), ("done", 29), ("failed", 400)):
        Job.objects.create(kind=str(days), status=status, finished_at=timezone.now() - timedelta(days=days))
    tidy()
    assert set(Job.objects.values_list("kind", flat=True)) == {"29", "400"}
