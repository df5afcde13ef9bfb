"""The main journey on PostgreSQL and a real Redis, with the worker and beat in processes of their own."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from types import SimpleNamespace
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.labs import CALIBRATOR, METER, volts
from tests.support.receivers import running_receiver
from tests.support.servers import ROOT, environment, free_port, manage, running_server, wait_for

POSTGRESQL = os.environ.get("TARATURA_TEST_DATABASE_URL")
CELERY = [sys.executable, "-m", "celery", "-A", "config"]

pytestmark = pytest.mark.skipif(
    not (POSTGRESQL and shutil.which("redis-server")),
    reason="needs TARATURA_TEST_DATABASE_URL and redis-server",
)


@contextmanager
def new_database(purpose):
    name = f"taratura_{purpose}_{os.getpid()}"
    with psycopg.connect(POSTGRESQL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(POSTGRESQL)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def running(words, log, **options):
    with log.open("ab") as file:
        process = subprocess.Popen(words, stdout=file, stderr=file, start_new_session=True, **options)
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.fixture
def cluster(tmp_path):
    """Each process has its own data folder, so they share only the database and the broker."""
    with ExitStack() as stack:
        start, port, log = stack.enter_context, free_port(), tmp_path / "worker.log"
        redis_server = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        redis = start(running(redis_server, tmp_path / "redis.log", cwd=tmp_path))
        receiver = start(running_receiver())
        settings = {
            "DATABASE_URL": start(new_database("cluster")),
            "BROKER_URL": f"redis://127.0.0.1:{port}/0",
            "WEBHOOK_ALLOWED_HOSTS": f"127.0.0.1:{receiver.server_port}",
            "WEBHOOK_TIMEOUT": 600,
        }
        web = start(running_server(tmp_path / "web", **settings))
        for words in (["worker", "--concurrency", "1"], ["beat"]):
            start(running([*CELERY, *words], log, cwd=ROOT, env=environment(tmp_path / words[0], **settings)))
        yield SimpleNamespace(web=web, redis=redis, receiver=receiver, worker_log=log)


def post(web, path, body, headers=None):
    answer = web.api("POST", path, body, headers)
    assert answer.status in (201, 202), answer.content
    return answer.json()


def register(web):
    post(web, "laboratories/", {"name": "Institute", "kind": "national_institute"})
    for tag, model in (("CAL-1", CALIBRATOR), ("DMM-1", METER)):
        post(web, "models/", model)
        post(web, "instruments/", {"tag": tag, "model": model["name"]})
    certificate = {
        "instrument": "CAL-1",
        "number": "1",
        "laboratory": "Institute",
        "calibrated_on": "2025-06-01",
    }
    post(web, "certificates/", certificate)


def submit(web, day, headers=None):
    check = {
        "instrument": "DMM-1",
        "performed_at": f"2025-09-0{day}T09:00:00Z",
        "standards": ["CAL-1"],
        "conditions": {"temperature": "23"},
        "points": [volts("10", "10.00061")],
    }
    return post(web, "checks/", check, headers)


def decision(web, check):
    wait_for(lambda: web.api("GET", f"checks/{check['id']}/").json()["status"] == "decided", 120)
    return web.api("GET", f"checks/{check['id']}/").json()


def test_the_worker_outlives_redis_even_with_a_message_in_hand(cluster, tmp_path):
    web = cluster.web
    register(web)
    cluster.receiver.script += [500] * 20
    post(web, "webhooks/", {"url": cluster.receiver.url, "events": ["check.decided"]})
    submit(web, 1)
    wait_for(lambda: len(cluster.receiver.requests) >= 3)
    time.sleep(1)  # By now the worker holds the message for the next try, which is five seconds off.

    cluster.redis.kill()
    cluster.redis.wait()
    accepted = submit(web, 2)
    with running(cluster.redis.args, tmp_path / "redis.log", cwd=tmp_path):
        assert decision(web, accepted)["verdict"] == "fail"


def test_checks_are_decided_past_a_stalled_receiver_and_a_frozen_broker_and_survive_a_move(cluster, tmp_path):
    web = cluster.web
    register(web)
    cluster.receiver.script.append("stall")
    post(web, "webhooks/", {"url": cluster.receiver.url, "events": ["check.decided"]})

    first = decision(web, submit(web, 1, {"X-Request-ID": "journey"}))
    assert (first["verdict"], first["action"], first["points"][0]["error"]) == ("fail", "adjust", "0.00061")
    wait_for(lambda: cluster.receiver.requests)
    lines = [json.loads(line) for line in cluster.worker_log.read_text().splitlines() if line.startswith("{")]
    assert any(line["request_id"] == "journey" and line.get("job") == first["job"] for line in lines)

    cluster.redis.send_signal(signal.SIGSTOP)
    accepted = submit(web, 2)
    assert web.request("GET", "/readyz").json() == {"status": "ok", "database": "ok", "broker": "unreachable"}
    cluster.redis.send_signal(signal.SIGCONT)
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
