"""Streams checks into a running server as a careful client does, and audits what became of them."""

import json
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPException

from tests.support.labs import CALIBRATOR, METER, volts
from tests.support.servers import wait_for

CHECKS_AN_INSTRUMENT = 5
SENDERS = 4
HANG_SECONDS = 30
PATIENCE_SECONDS = 180
"""Without any progress, so that a slow machine fails nothing."""


def post(web, path, body, headers=None):
    answer = web.api("POST", path, body, headers)
    assert answer.status in (200, 201, 202), answer.content
    return answer.json()


def listed(web, path):
    """Every record of a list, through all its pages."""
    while path:
        answer = web.api("GET", path)
        assert answer.status == 200, answer.content
        page = answer.json()
        yield from page["results"]
        path = page["results"] and page["next"] and page["next"].partition("/api/v1/")[2]


def register(web):
    """The main journey's lab: a certified calibrator CAL-1, and a new multimeter DMM-1."""
    post(web, "laboratories/", {"name": "Institute", "kind": "national_institute"})
    for tag, model in (("CAL-1", CALIBRATOR), ("DMM-1", METER)):
        post(web, "models/", model)
        post(web, "instruments/", {"tag": tag, "model": model["name"]})
    certificate = {"number": "1", "laboratory": "Institute", "calibrated_on": "2025-06-01"}
    post(web, "certificates/", {"instrument": "CAL-1", **certificate})


def check_body(tag, day, reading):
    """The multimeter's limits are 10 V ± 0.0004 V."""
    return {
        "instrument": tag,
        "performed_at": f"2025-09-0{day}T09:00:00Z",
        "standards": ["CAL-1"],
        "conditions": {"temperature": "23"},
        "points": [volts("10", reading)],
    }


class CheckStream:
    """Five checks for each of some new multimeters. Every other one fails its last check.

    Senders take consecutive checks, so those of one instrument race each other all the time.
    """

    def __init__(self, web, name, count):
        self.web, self.name, self.count = web, name, count
        self.tags = [f"{name}-{number}" for number in range(count // CHECKS_AN_INSTRUMENT)]
        self.failing = set(self.tags[1::2])
        self.accepted = {}
        """The expected verdict, by the id that the server gave."""
        self.setbacks = []
        """The status of each answer that was no acceptance, or 0 where there was no answer."""
        self._stopped = threading.Event()
        post(web, "models/", METER | {"name": name})
        post(web, "instruments/sync/", [{"tag": tag, "model": name} for tag in self.tags])

    @contextmanager
    def flowing(self):
        """Checks flow while the body runs, and all have been accepted afterwards."""
        days = range(1, CHECKS_AN_INSTRUMENT + 1)
        with ThreadPoolExecutor(SENDERS) as senders:
            self._sent = [senders.submit(self._send, tag, day) for tag in self.tags for day in days]
            try:
                yield
                self.wait_until_accepted(self.count)
            finally:
                self._stopped.set()

    def wait_until_accepted(self, count):
        def accepted():
            for sent in self._sent:
                if sent.done():
                    sent.result()
            return len(self.accepted)

        while (so_far := accepted()) < count:
            wait_for(lambda: accepted() > so_far, PATIENCE_SECONDS)

    def _wait_until_decided(self):
        def oldest_queued():
            time.sleep(0.3)
            path = f"checks/?model={self.name}&status=queued&ordering=updated_at&limit=1"
            return [check["id"] for check in self.web.api("GET", path).json()["results"]]

        while oldest := oldest_queued():
            wait_for(lambda: oldest_queued() != oldest, PATIENCE_SECONDS)

    def _send(self, tag, day):
        fails = tag in self.failing and day == CHECKS_AN_INSTRUMENT
        body = check_body(tag, day, "10.00061" if fails else "10.00001")
        while not self._stopped.is_set():
            started = time.monotonic()
            try:
                answer = self.web.api("POST", "checks/", body, {"Idempotency-Key": f"{tag}/{day}"})
            except (OSError, HTTPException):
                answer = None
            assert time.monotonic() - started < HANG_SECONDS, "a request hung"
            if answer and answer.status == 202:
                self.accepted[answer.json()["id"]] = "fail" if fails else "pass"
                return
            assert answer is None or answer.status == 503, answer.content
            self.setbacks.append(answer.status if answer else 0)
            self._stopped.wait(0.25)

    def audit(self):
        """Every accepted check has one decision and one consequence, and the seals hold."""
        self._wait_until_decided()
        checks = list(listed(self.web, f"checks/?model={self.name}"))
        assert len(checks) == self.count
        assert {check["id"]: check["verdict"] for check in checks} == self.accepted
        assert len({check["certificate"] for check in checks} - {None}) == self.count
        for kind in ("check.decided", "certificate.issued"):
            events = Counter(event["data"]["tag"] for event in listed(self.web, f"events/?kind={kind}"))
            assert {events[tag] for tag in self.tags} == {CHECKS_AN_INSTRUMENT}, kind
        self._audit_instruments()
        assert not list(listed(self.web, "jobs/?status=failed"))
        verify = self.web.manage("verify", "--json")
        assert verify.returncode == 0, verify.stdout + verify.stderr
        assert json.loads(verify.stdout)["recomputed"] >= self.count

    def _audit_instruments(self):
        instruments = {one["tag"]: one for one in listed(self.web, f"instruments/?model={self.name}")}
        orders = Counter(one["instrument"] for one in listed(self.web, "work-orders/?kind=adjustment"))
        for tag in self.tags:
            if tag in self.failing:
                assert (instruments[tag]["status"], orders[tag]) == ("out_of_service", 1), tag
            else:
                assert (instruments[tag]["due_on"], orders[tag]) == ("2026-09-05", 0), tag
                assert instruments[tag]["status"] == "in_service", tag
