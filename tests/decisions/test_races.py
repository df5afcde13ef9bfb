"""Transactions made to overlap on PostgreSQL. SQLite has one writer at a time, so it has no such races."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from django.db import connection, transaction

from calibration.models import WorkOrder
from core.errors import Conflict
from core.services.jobs import run_pending
from core.worker.running import run_job
from decisions.models import Check, Decision
from decisions.services.checks.deciding import decide_check
from decisions.services.checks.superseding import statement_to_correct, supersede_check
from decisions.services.orders.steps import take_step
from decisions.services.verifying import Verification
from tests.support.labs import CALIBRATOR, Lab, volts
from tests.support.servers import wait_for

pytestmark = pytest.mark.skipif(connection.vendor != "postgresql", reason="needs TARATURA_TEST_DATABASE_URL")

PASSING, FAILING = volts("10", "10.00001"), volts("10", "10.00061")
FINE = {"uncertainty": "0.00001"}
_WAITING = """SELECT count(*) FROM pg_stat_activity
    WHERE datname = current_database() AND cardinality(pg_blocking_pids(pid)) > 0"""


@pytest.fixture
def lab(transactional_db, api):
    yield Lab(api)
    assert list(Verification().of_everything()) == []


def in_own_connection(work):
    try:
        return work()
    finally:
        connection.close()


def someone_waits():
    with connection.cursor() as cursor:
        cursor.execute(_WAITING)
        return cursor.fetchone()[0]


def overlap(first, second):
    """`first` does all but commit, `second` goes as far as it can, and only then does `first` commit."""
    written, may_commit = threading.Event(), threading.Event()

    @transaction.atomic
    def held_open():
        first()
        written.set()
        may_commit.wait(120)

    with ThreadPoolExecutor(2) as threads:
        leader = threads.submit(in_own_connection, held_open)
        try:
            wait_for(lambda: written.is_set() or leader.done())
            follower = threads.submit(in_own_connection, second)
            wait_for(lambda: follower.done() or someone_waits())
        finally:
            may_commit.set()
    leader.result()
    return follower.result()


def deciding(lab, point, **more):
    """Queue a check, and return the work of deciding it."""
    check = Check.objects.get(pk=lab.post("checks/", lab.check_body(point, **more))["id"])
    return lambda: decide_check(check)


def test_two_workers_with_one_check_make_one_decision(lab):
    decide = deciding(lab, FAILING)
    assert overlap(decide, decide) is None
    assert (Decision.objects.count(), len(lab.orders()["adjustment"]["causes"])) == (1, 1)


def test_two_failures_of_one_instrument_join_one_order(lab):
    later = overlap(deciding(lab, FAILING), deciding(lab, FAILING, on="2025-09-02"))
    assert later.previous_seal == Decision.objects.earliest("pk").seal
    assert (WorkOrder.objects.count(), len(lab.orders()["adjustment"]["causes"])) == (1, 2)


@pytest.mark.parametrize("pass_on", ["2025-09-01", "2025-09-03"])
def test_a_pass_does_not_release_past_a_failure_that_is_being_stored(lab, pass_on):
    passed = overlap(deciding(lab, FAILING, on="2025-09-02"), deciding(lab, PASSING, on=pass_on))
    assert (passed.verdict, passed.grant.released) == ("pass", False)
    assert (lab.instrument()["status"], list(lab.orders())) == ("out_of_service", ["adjustment"])


def stepping(lab, kind, step):
    order = WorkOrder.objects.get(pk=lab.orders()[kind]["id"])
    return lambda: take_step(order=order, step=step, note="As agreed", by=None)


def test_a_check_does_not_revive_an_instrument_that_is_being_retired(lab):
    lab.check(FAILING)
    lab.step("adjustment", "complete")
    as_left = deciding(lab, PASSING, on="2025-09-02", phase="as_left")
    assert overlap(stepping(lab, "verification", "retire"), as_left).action == "none"
    assert lab.instrument()["status"] == "retired"


def test_a_step_on_an_order_that_a_check_is_closing_is_refused(lab):
    lab.check(FAILING)
    lab.step("adjustment", "complete")
    as_left = deciding(lab, PASSING, on="2025-09-02", phase="as_left")
    with pytest.raises(Conflict, match="already completed"):
        overlap(as_left, stepping(lab, "verification", "adjust"))
    assert (lab.instrument()["status"], lab.orders()) == ("in_service", {})


def failing_standard(lab, on):
    return deciding(lab, volts("10", "10.001", **FINE), tag="CAL-1", standards=[], on=on)


def test_a_check_is_invalid_if_its_standards_earlier_failure_is_being_stored(lab):
    """It is the job that puts a standard's earlier checks first, so this goes through the job."""
    relying = lab.post("checks/", lab.check_body(PASSING))
    overlap(failing_standard(lab, "2025-08-01"), lambda: run_job(relying["job"]))
    assert lab.get(f"checks/{relying['id']}/")["verdict"] == "invalid"
    assert lab.instrument()["status"] == "uncalibrated"


def test_a_recall_lists_a_check_that_was_being_stored_when_the_standard_failed(lab):
    overlap(deciding(lab, PASSING), lambda: (failing_standard(lab, "2025-10-01")(), run_pending()))
    run_pending()
    [recall] = lab.get("recalls/", instrument="CAL-1")["results"]
    assert [check["instrument"] for check in recall["checks"]] == ["DMM-1"]


def test_instruments_checked_against_each_other_do_not_deadlock(lab):
    """Without a job around it, a deadlock is raised here and not retried."""
    lab.add("CAL-2", CALIBRATOR)
    lab.certify("CAL-2")
    together, point = threading.Barrier(2, timeout=60), volts("10", "10", **FINE)

    def at_once(decide):
        together.wait()
        return in_own_connection(decide).verdict

    for day in range(1, 6):
        pair = [
            deciding(lab, point, tag=tag, standards=[standard], intermediate=True, on=f"2025-09-0{day}")
            for tag, standard in (("CAL-1", "CAL-2"), ("CAL-2", "CAL-1"))
        ]
        with ThreadPoolExecutor(2) as threads:
            assert list(threads.map(at_once, pair)) == ["pass", "pass"]


def test_of_two_corrections_at_once_the_second_is_told(lab):
    check = Check.objects.get(pk=lab.check(FAILING)["id"])

    def correct():
        statement = replace(statement_to_correct(check), points=[PASSING])
        supersede_check(check=check, reason="A typo.", statement=statement, by=None)

    with pytest.raises(Conflict, match="already superseded"):
        overlap(correct, correct)
    assert (Decision.objects.count(), lab.standing()[0], lab.orders()) == (2, "in_service", {})
