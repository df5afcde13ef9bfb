"""Two `instruments/sync/` requests at once, on PostgreSQL."""

import threading
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest
from django.db import connection

from calibration.models import Instrument
from tests.decisions.test_races import in_own_connection, overlap
from tests.support.labs import METER, Lab

pytestmark = pytest.mark.skipif(connection.vendor != "postgresql", reason="needs TARATURA_TEST_DATABASE_URL")


@pytest.fixture
def syncing(transactional_db, api, api_as):
    """Makes the work of sending rows, each time as a client of its own."""
    Lab(api)

    def prepare(rows, **headers):
        client = api_as("integration")
        return lambda: client.post("/api/v1/instruments/sync/", rows, format="json", headers=headers)

    return prepare


def rows(tags, **more):
    return [{"tag": tag, "model": METER["name"], **more} for tag in tags]


def at_once(works):
    together = threading.Barrier(len(works), timeout=60)

    def run(work):
        together.wait()
        return in_own_connection(work)

    with ThreadPoolExecutor(len(works)) as threads:
        return list(threads.map(run, works))


@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "once"}])
def test_the_later_request_updates_what_the_earlier_one_added(syncing, headers):
    later = overlap(syncing(rows("AB", owner="First")), syncing(rows("CB", owner="Second"), **headers))
    assert later.json() == {"created": 1, "updated": 1, "unchanged": 0}
    owners = dict(Instrument.objects.filter(tag__in="ABC").values_list("tag", "owner"))
    assert owners == {"A": "First", "B": "Second", "C": "Second"}


def test_a_request_that_the_earlier_one_makes_wrong_stores_nothing(syncing):
    later = overlap(syncing(rows("B", external_id="1")), syncing(rows("A") + rows("B", external_id="2")))
    assert (later.status_code, list(later.json()["error"]["fields"])) == (400, ["1.external_id"])
    assert not Instrument.objects.filter(tag="A").exists()


@pytest.mark.parametrize("keyed", [False, True])
def test_many_overlapping_requests_add_each_tag_once(syncing, keyed):
    """Each shares new tags with its neighbours and a known one with all, and every other one is reversed."""
    for turn in range(3):
        tags = [f"T{turn}-{number:03}" for number in range(140)]
        works = []
        for client in range(6):
            own = [*tags[20 * client : 20 * client + 40], *(["DMM-1"] if turn else [])]
            headers = {"Idempotency-Key": str(uuid4())} if keyed else {}
            works.append(syncing(rows(own[:: (-1) ** client], owner=f"Client {client}"), **headers))
        answers = at_once(works)
        assert [one.status_code for one in answers] == [200] * 6
        assert sum(one.json()["created"] for one in answers) == 140
        assert Instrument.objects.filter(tag__in=tags).count() == 140
        assert Instrument.history.filter(tag__in=tags, history_type="+").count() == 140


def test_external_ids_in_another_order_than_the_tags_do_not_deadlock(syncing):
    """The same instruments under other tags, so the two requests meet the ids from opposite ends."""
    ids = [f"{number:04}" for number in range(1200)]
    works = [
        syncing([rows([f"{prefix}{place:04}"], external_id=one)[0] for place, one in enumerate(order)])
        for prefix, order in (("A", ids), ("B", ids[::-1]))
    ]
    answers = sorted((one.json() for one in at_once(works)), key=lambda counts: counts["created"])
    assert [(one["created"], one["updated"]) for one in answers] == [(0, 1200), (1200, 0)]
