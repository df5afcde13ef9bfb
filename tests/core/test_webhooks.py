import pytest
import standardwebhooks
from django.utils import timezone

from core.models import Delivery, Job
from core.services import delivering
from core.services.events import record_event
from core.services.jobs import run_pending
from tests.support.receivers import running_receiver

WEBHOOKS = "/api/v1/webhooks/"


@pytest.fixture
def receiver(settings):
    with running_receiver() as receiver:
        settings.WEBHOOK_ALLOWED_HOSTS = [f"127.0.0.1:{receiver.server_port}"]
        settings.WEBHOOK_TIMEOUT = 1
        yield receiver


@pytest.fixture
def webhook(api, receiver):
    return api.post(WEBHOOKS, {"url": receiver.url, "events": ["check.decided"]}).json()


def deliver_without_waiting():
    while Job.objects.filter(status="queued").update(run_at=timezone.now()):
        run_pending()


def test_a_chosen_event_arrives_signed(api, manager, receiver, webhook):
    event = record_event("check.decided", manager, {"tag": "Ω-1"})
    record_event("work_order.opened", manager)
    run_pending()
    [(_, headers, body)] = receiver.requests
    message = standardwebhooks.Webhook(webhook["secret"]).verify(body, headers)
    assert (message["id"], message["type"], message["data"]) == (event.pk, "check.decided", {"tag": "Ω-1"})
    assert "secret" not in api.get(f"{WEBHOOKS}{webhook['id']}/").json()


def test_a_receiver_that_fails_stalls_and_redirects_gets_the_event_in_the_end(
    api, manager, receiver, webhook
):
    receiver.script += [500, "stall", "trickle", 307]
    record_event("check.decided", manager)
    deliver_without_waiting()
    [delivery] = api.get("/api/v1/webhook-deliveries/?status=delivered").json()["results"]
    assert [attempt["status"] for attempt in delivery["attempts"]] == [500, None, None, 307, 204]
    assert {path for path, _, _ in receiver.requests} == {"/hook"}
    assert len({headers["webhook-id"] for _, headers, _ in receiver.requests}) == 1


def test_a_delivery_that_was_given_up_can_be_resent(api, manager, receiver, webhook, monkeypatch):
    monkeypatch.setattr(delivering, "BACK_OFF", (1, 1))
    receiver.script += [500] * 3
    record_event("check.decided", manager)
    deliver_without_waiting()
    failed = Delivery.objects.get(status="failed")
    assert api.post(f"/api/v1/webhook-deliveries/{failed.pk}/resend/").status_code == 202
    run_pending()
    assert len(receiver.accepted) == 1


def test_nothing_is_sent_to_a_host_that_the_operator_has_since_removed(manager, receiver, webhook, settings):
    settings.WEBHOOK_ALLOWED_HOSTS = []
    record_event("check.decided", manager)
    run_pending()
    assert receiver.requests == []
    assert "TARATURA_WEBHOOK_ALLOWED_HOSTS" in Delivery.objects.get().attempts[0]["error"]


@pytest.mark.parametrize(
    "url",
    [
        "http://localhost:{port}/",
        "ftp://127.0.0.1:{port}/",
        "http://user@127.0.0.1:{port}/",
        "http://127.0.0.1:{port}/a b",
        "http://127.0.0.1:{port}00000/",
        "127.0.0.1:{port}",
    ],
)
def test_a_target_must_be_a_plain_address_on_the_list(api, receiver, url):
    refused = api.post(WEBHOOKS, {"url": url.format(port=receiver.server_port)})
    assert list(refused.json()["error"]["fields"]) == ["url"]


def test_no_host_is_allowed_until_the_operator_says_so(api):
    with running_receiver() as receiver:
        assert api.post(WEBHOOKS, {"url": receiver.url}).json()["error"]["code"] == "host_not_allowed"


@pytest.mark.parametrize("role", ["technician", "viewer", "integration"])
def test_only_managers_set_or_see_webhooks(api_as, receiver, role):
    assert api_as(role).post(WEBHOOKS, {"url": receiver.url}).status_code == 403
    assert api_as(role).get(WEBHOOKS).status_code == 403


@pytest.mark.parametrize("name", ["webhook", "event"])
def test_an_id_too_large_to_store_is_refused_by_name(api, name):
    assert list(api.get("/api/v1/webhook-deliveries/", {name: 10**30}).json()["error"]["fields"]) == [name]
