"""The main journey on PostgreSQL and a real Redis, with the worker and beat in processes of their own."""

import json
import shutil
import signal
import time

import psycopg
import pytest

from tests.support.check_streams import check_body, post, register
from tests.support.clusters import POSTGRESQL, new_database, running_cluster
from tests.support.receivers import running_receiver
from tests.support.servers import manage, running_server, wait_for

pytestmark = pytest.mark.skipif(
    not (POSTGRESQL and shutil.which("redis-server")),
    reason="needs TARATURA_TEST_DATABASE_URL and redis-server",
)


@pytest.fixture
def receiver():
    with running_receiver() as running:
        yield running


@pytest.fixture
def cluster(tmp_path, receiver):
    settings = {"WEBHOOK_ALLOWED_HOSTS": f"127.0.0.1:{receiver.server_port}", "WEBHOOK_TIMEOUT": 600}
    with (
        new_database("cluster") as url,
        running_cluster(tmp_path, concurrency=1, DATABASE_URL=url, **settings) as running,
    ):
        yield running


def submit(web, day, headers=None):
    return post(web, "checks/", check_body("DMM-1", day, "10.00061"), headers)


def decision(web, check):
    wait_for(lambda: web.api("GET", f"checks/{check['id']}/").json()["status"] == "decided", 120)
    return web.api("GET", f"checks/{check['id']}/").json()


def test_the_worker_keeps_its_connection_and_replaces_a_broken_one(cluster):
    web = cluster.web
    register(web)
    with psycopg.connect(web.settings["DATABASE_URL"], autocommit=True) as database:
        # Notes which connection stores each decision.
        database.execute("ALTER TABLE decisions_decision ADD backend integer DEFAULT pg_backend_pid()")

        def backends(days):
            ids = [decision(web, submit(web, day))["id"] for day in days]
            query = "SELECT DISTINCT backend FROM decisions_decision WHERE calibration_check_id = ANY(%s)"
            return [backend for (backend,) in database.execute(query, [ids])]

        [first] = backends([1, 2, 3])
        database.execute("SELECT pg_terminate_backend(%s)", [first])
        [second] = backends([4, 5, 6])
    assert first != second


def test_the_worker_outlives_redis_even_with_a_message_in_hand(cluster, receiver):
    web = cluster.web
    register(web)
    receiver.script += [500] * 20
    post(web, "webhooks/", {"url": receiver.url, "events": ["check.decided"]})
    submit(web, 1)
    wait_for(lambda: len(receiver.requests) >= 3)
    time.sleep(1)  # By now the worker holds the message for the next try, which is five seconds off.

    cluster.redis.kill()
    accepted = submit(web, 2)
    cluster.redis.start()
    assert decision(web, accepted)["verdict"] == "fail"


def test_checks_pass_a_stalled_receiver_and_a_frozen_broker_and_survive_a_move(cluster, receiver, tmp_path):
    web = cluster.web
    register(web)
    receiver.script.append("stall")
    post(web, "webhooks/", {"url": receiver.url, "events": ["check.decided"]})

    first = decision(web, submit(web, 1, {"X-Request-ID": "journey"}))
    assert (first["verdict"], first["action"], first["points"][0]["error"]) == ("fail", "adjust", "0.00061")
    wait_for(lambda: receiver.requests)
    lines = [json.loads(line) for line in cluster.worker.log.read_text().splitlines() if line.startswith("{")]
    assert any(line["request_id"] == "journey" and line.get("job") == first["job"] for line in lines)

    cluster.redis.process.send_signal(signal.SIGSTOP)
    accepted = submit(web, 2)
    assert web.request("GET", "/readyz").json() == {"status": "ok", "database": "ok", "broker": "unreachable"}
    cluster.redis.process.send_signal(signal.SIGCONT)
    assert decision(web, accepted)["verdict"] == "fail"
    assert len(web.api("GET", "events/?kind=check.decided").json()["results"]) == 2
    stalled = web.api("GET", "webhook-deliveries/").json()["results"][0]
    assert (stalled["status"], stalled["attempts"]) == ("pending", [])

    assert web.manage("backup", tmp_path / "cluster.zip").returncode == 0
    assert manage("restore", tmp_path / "cluster.zip", data_dir=tmp_path / "sqlite").returncode == 0
    assert manage("backup", tmp_path / "sqlite.zip", data_dir=tmp_path / "sqlite").returncode == 0
    with new_database("moved") as url:
        restore = manage("restore", tmp_path / "sqlite.zip", data_dir=tmp_path / "moved", DATABASE_URL=url)
        assert restore.returncode == 0, restore.stderr
        with running_server(tmp_path / "moved", DATABASE_URL=url) as moved:
            moved.bearer = web.bearer
            assert decision(moved, first) == first
            assert decision(moved, submit(moved, 3))["id"] == accepted["id"] + 1
            assert json.loads(moved.manage("verify", "--json").stdout)["verified"]
