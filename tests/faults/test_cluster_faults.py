"""One cluster takes 1,000 checks, a hundred through each of ten faults."""

import os
import shutil
import signal
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from celery import Celery

from core.worker.queues import DECISIONS, RUN_TASK
from tests.support.check_streams import CheckStream, listed, register
from tests.support.clusters import postgresql_folder, running_cluster, running_postgresql
from tests.support.servers import wait_for

CHECKS = 100
# A decision is stored before its grant, and a submitted check before its standards.
MID_JOB, MID_REQUEST = "decisions_grant", "decisions_checkstandard"
OUTAGE_SECONDS = 8

pytestmark = [
    pytest.mark.faults,
    pytest.mark.skipif(
        not (postgresql_folder() and shutil.which("redis-server")),
        reason="needs PostgreSQL's initdb and redis-server",
    ),
]


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    with running_postgresql(tmp_path_factory.mktemp("database") / "postgresql.log") as server:
        yield server


@pytest.fixture(scope="module")
def cluster(database, tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), concurrency=2, DATABASE_URL=database.url) as lab:
        register(lab.web)
        yield lab


@pytest.fixture
def stream(cluster, request):
    return CheckStream(cluster.web, request.node.name.removeprefix("test_")[:40], CHECKS)


@contextmanager
def held_up(database, table):
    """Stops every transaction that writes to the table, so that a fault is sure to fall inside one."""
    with closing(database.connect()) as connection:
        connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
        yield


def wait_until_blocked(database, table, transactions=1):
    waiting = "SELECT count(*) FROM pg_locks WHERE relation = %s::regclass AND NOT granted"
    with database.connect(autocommit=True) as connection:
        wait_for(lambda: connection.execute(waiting, [table]).fetchone()[0] >= transactions, 120)


def repeated_jobs(stream):
    jobs = listed(stream.web, "jobs/?kind=decide_check")
    return [job for job in jobs if job["payload"]["check"] in stream.accepted and job["attempts"] > 1]


def test_worker_killed_in_mid_job(cluster, database, stream):
    with stream.flowing():
        with held_up(database, MID_JOB):
            wait_until_blocked(database, MID_JOB)
            cluster.worker.kill()
        cluster.worker.start()
    stream.audit()
    wait_for(lambda: repeated_jobs(stream))


def test_pool_processes_killed_under_a_living_worker(cluster, database, stream):
    worker = cluster.worker.process.pid
    children = Path(f"/proc/{worker}/task/{worker}/children")
    if not children.exists():
        pytest.skip("needs Linux, to find the worker's processes")
    with stream.flowing(), held_up(database, MID_JOB):
        wait_until_blocked(database, MID_JOB)
        for child in children.read_text().split():
            os.kill(int(child), signal.SIGKILL)
    stream.audit()
    wait_for(lambda: repeated_jobs(stream))


def test_web_process_killed_in_mid_request(cluster, database, stream):
    with stream.flowing():
        stream.wait_until_accepted(10)
        with held_up(database, MID_REQUEST):
            wait_until_blocked(database, MID_REQUEST)
            cluster.web.kill()
        cluster.web.start()
        stream.wait_until_accepted(CHECKS // 2)
        cluster.web.kill()
        cluster.web.start()
    stream.audit()
    assert stream.setbacks


def test_redis_killed(cluster, stream):
    with stream.flowing():
        stream.wait_until_accepted(10)
        cluster.redis.kill()
        time.sleep(OUTAGE_SECONDS)
    cluster.redis.start()
    stream.audit()
    assert not stream.setbacks


def test_redis_flushed(cluster, database, stream):
    with held_up(database, MID_JOB), stream.flowing():
        wait_for(lambda: cluster.redis.client.llen(DECISIONS) >= 10)
        cluster.redis.client.flushall()
    stream.audit()
    assert not stream.setbacks


def test_redis_frozen(cluster, stream):
    try:
        with stream.flowing():
            stream.wait_until_accepted(10)
            cluster.redis.process.send_signal(signal.SIGSTOP)
            time.sleep(OUTAGE_SECONDS)
    finally:
        cluster.redis.process.send_signal(signal.SIGCONT)
    stream.audit()
    assert not stream.setbacks


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGQUIT], ids=["orderly", "crash"])
def test_postgresql_restarted(database, stream, how):
    with stream.flowing():
        with held_up(database, MID_JOB):
            wait_until_blocked(database, MID_JOB)
            database.stop(how)
        wait_for(lambda: 503 in stream.setbacks)
        database.start()
    stream.audit()


def test_messages_delivered_twice(cluster, database, stream):
    """Each job is rung for again while it waits or runs, and once more when it is done."""

    def ring_again():
        for job in listed(cluster.web, "jobs/?kind=decide_check"):
            if job["payload"]["check"] in stream.accepted:
                publisher.send_task(RUN_TASK, [job["id"], DECISIONS], queue=DECISIONS)

    with Celery(broker=cluster.redis.url, set_as_current=False) as publisher:
        with stream.flowing(), held_up(database, MID_JOB):
            stream.wait_until_accepted(CHECKS // 2)
            ring_again()
        stream.audit()
        ring_again()
    wait_for(lambda: cluster.redis.client.llen(DECISIONS) == 0)
    stream.audit()


def test_checks_of_one_instrument_race(database, stream):
    """One process is stopped inside a decision, and the other waits for the same instrument."""
    waiting = "SELECT count(*) FROM pg_stat_activity WHERE wait_event IN ('transactionid', 'tuple')"
    with held_up(database, MID_JOB), database.connect(autocommit=True) as observer, stream.flowing():
        wait_for(lambda: observer.execute(waiting).fetchone()[0])
    stream.audit()
