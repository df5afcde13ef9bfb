import signal
import sys
from concurrent.futures import ThreadPoolExecutor

from tests.support.job_server import JOBS
from tests.support.servers import Server, migrated_lab, running_server, wait_for


def test_killed_in_mid_job_each_job_has_one_effect_and_other_queues_starve_none(tmp_path):
    server = Server(migrated_lab(tmp_path), command=(sys.executable, "-m", "tests.support.job_server"))

    def results(path):
        return server.api("GET", path).json()["results"]

    def wait_until_done(count):
        wait_for(lambda: len(results("jobs/?kind=test.slow&status=done")) >= count)

    try:
        server.bearer = server.token()
        for done in (3, 15):
            server.start()
            wait_until_done(done)
            server.kill()
        server.start()
        wait_until_done(JOBS)
        jobs = results("jobs/?kind=test.slow")
        effects = [event for event in results("events/") if event["kind"] == "test.effect"]
        assert sorted(event["subject_id"] for event in effects) == [job["id"] for job in jobs]
        assert any(job["attempts"] > 1 for job in jobs), "no kill fell inside a job"
        assert results("jobs/?kind=test.endless&status=queued")
    finally:
        server.kill()


def test_a_new_lab_serves_while_commands_start_beside_it_and_stops_cleanly(tmp_path):
    server = Server(tmp_path / "new", fresh=True)
    try:
        with ThreadPoolExecutor() as threads:
            tokens = [threads.submit(server.token, role) for role in ("manager", "viewer")]
            server.start()
        for token in tokens:
            headers = {"Authorization": f"Bearer {token.result()}"}
            assert server.request("GET", "/api/v1/jobs/", headers=headers).status == 200
        for page in ("/admin/login/", "/api/v1/docs/", "/readyz", "/static/unfold/css/styles.css"):
            assert server.request("GET", page).status == 200

        second = server.manage("serve", "--port", server.port)
        assert (second.returncode, "Cannot listen" in second.stderr) == (2, True)

        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait(30) == 0
        assert server.log.read_text() == f"Taratura is at {server.url}/ (Ctrl-C stops it)\n"
    finally:
        server.kill()


def test_behind_a_tls_proxy_only_probes_are_served_in_the_clear(tmp_path):
    with running_server(
        migrated_lab(tmp_path), BEHIND_TLS_PROXY="true", ALLOWED_HOSTS="lab.example"
    ) as server:
        proxied = {"X-Forwarded-Proto": "https", "Host": "lab.example"}
        login = server.request("GET", "/admin/login/", headers=proxied)
        assert (login.status, "Secure" in login.headers["Set-Cookie"]) == (200, True)
        stranger = server.request("GET", "/admin/login/", headers=proxied | {"Host": "other.example"})
        assert stranger.json()["error"]["code"] == "bad_host"
        deploy = server.manage("check", "--deploy", "--fail-level", "WARNING")
        assert deploy.returncode == 0, deploy.stderr
