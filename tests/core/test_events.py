import random
import time
from itertools import count

from django.db import transaction

from core.models import Event
from core.services.events import on_event, record_event, record_events
from core.services.jobs import run_pending


def read_feed(api, cursor="0", query=""):
    page = api.get(f"/api/v1/events/?cursor={cursor}{query}").json()
    return [event["id"] for event in page["results"]], page["cursor"]


def test_an_event_that_commits_late_with_an_early_id_is_not_missed(api):
    Event.objects.create(pk=1005, kind="test", subject_id=1)
    ids, cursor = read_feed(api)
    assert ids == [1005]
    assert read_feed(api, cursor) == ([], cursor)
    Event.objects.create(pk=1002, kind="test", subject_id=1)
    Event.objects.create(pk=1007, kind="test", subject_id=1)
    assert read_feed(api, cursor)[0] == [1002, 1007]


def test_readers_see_each_event_once_while_writers_race(at_once, api_as, manager):
    clients, turns = [api_as(manager), api_as(manager)], count()

    def write(seed):
        pauses = random.Random(seed)
        for _ in range(15):
            with transaction.atomic():
                record_event("test", manager)
                time.sleep(pauses.random() / 100)

    def read(client):
        seen, cursor, deadline = [], "0", time.monotonic() + 60
        while len(seen) < 60 and time.monotonic() < deadline:
            ids, cursor = read_feed(client, cursor, "&limit=7")
            seen += ids
        return seen

    def take_part():
        turn = next(turns)
        return read(clients[turn]) if turn < 2 else write(turn)

    first, second = filter(None, at_once(take_part, 6))
    assert first == second
    assert sorted(first) == sorted(Event.objects.values_list("pk", flat=True))


def test_the_feed_filters_by_several_kinds(api, manager):
    kinds = ("check.decided", "check.signed", "recall.opened")
    decided, _, opened = record_events([(kind, manager, None) for kind in kinds])
    assert read_feed(api, query="&kind=check.decided,recall.opened")[0] == [decided.pk, opened.pk]


def test_a_listener_runs_as_a_job_for_its_kind_only(manager, own_jobs):
    heard = []

    @on_event("test.wanted")
    def listen(event):
        heard.append((event.subject_type, event.subject_id, event.data))

    record_events([("test.wanted", manager, {"n": 1}), ("test.other", manager, None)])
    assert heard == []
    run_pending()
    assert heard == [("user", manager.pk, {"n": 1})]
