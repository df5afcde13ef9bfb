"""The kinds that the guide lists, the code records and a receiver gets are the same."""

import json
import re
from datetime import timedelta

import pytest
from django.utils import timezone

from core.event_kinds import EVENT_KINDS
from core.models import Job
from core.services.jobs import run_pending
from tests.support.gauges import BLOCKS, add_standard, at
from tests.support.labs import volts
from tests.support.receivers import running_receiver
from tests.support.schedules import add_certified, gauge, read, run_schedule
from tests.support.servers import ROOT

REASON = {"reason": "As agreed"}


def days_ago(days):
    return (timezone.localdate() - timedelta(days=days)).isoformat()


def recall_the_standard(lab):
    lab.check(volts("10", "9.99980"))
    lab.certify("CAL-1", on="2025-12-01", points=[volts("10", "10.0003")], uncertainty="0.00001")
    [recall] = lab.get("recalls/", instrument="CAL-1")["results"]
    lab.post(
        f"recalls/{recall['id']}/dispositions/", {"kind": "no_action", "impacts": ["worse"], "note": "Ok"}
    )
    lab.post(f"recalls/{recall['id']}/close/", REASON)
    [first] = lab.get("certificates/", number="N-CAL-1-2025-06-01")["results"]
    lab.post(f"certificates/{first['id']}/withdraw/", REASON)


def void_a_failure(lab):
    add_certified(lab, "VOID", days_ago(40))
    failed = read(lab, "VOID", days_ago(20), "12")
    lab.post(f"checks/{failed['id']}/void/", REASON)


def withdraw_a_block(lab):
    add_standard(lab, "GB", BLOCKS, on=days_ago(30))
    body = {"member": "10 mm", "since": f"{days_ago(9)}T09:00Z", **REASON}
    lab.post(f"instruments/{lab.instrument('GB')['id']}/members/withdraw/", body)
    lab.certify("GB", on=days_ago(3), points=[at("10", "10", uncertainty="0.05 µm")])


def review_intervals(lab):
    for answer, interval in (("accept", "365 days"), ("decline", "52 weeks")):
        for number, reading in enumerate(("10.1", "9.8", "11.5", "8.4")):
            add_certified(lab, f"{answer}-{number}", days_ago(370), gauge(interval))
            read(lab, f"{answer}-{number}", days_ago(5), reading)
        review = lab.post("interval-reviews/", {"model": gauge(interval)["name"]})
        lab.post(f"interval-reviews/{review['id']}/{answer}/", {"note": "As agreed"})


def let_time_run_out(lab):
    outside = lab.post("laboratories/", {"name": "Outside", "kind": "accredited"})
    lab.add("SOON", gauge())
    lab.certify("SOON", on=days_ago(355), laboratory="Outside")
    add_certified(lab, "LATE", days_ago(370))
    lab.patch(f"laboratories/{outside['id']}/", {"valid_until": days_ago(-5)})
    run_schedule()
    lab.post("extensions/", {"instrument": "LATE", "due_on": days_ago(-5), **REASON})


def handle_a_gauge(lab, technician, password):
    added = add_certified(lab, "HOT", days_ago(30), gauge("6 months", safety={"temperature": ["0", "50"]}))
    lab.post("procedures/", {"name": "Short", "model": added["model"], "points": [{"nominal": "10"}]})
    lab.patch("lab/", {"require_approval": True})
    body = lab.check_body(volts("10", "10", uncertainty="0.1"), tag="HOT", on=days_ago(9), standards=[])
    check = technician.post("/api/v1/checks/", body).json()
    run_pending()
    lab.post(f"checks/{check['id']}/sign/", {"password": password})
    lab.post("locations/", {"name": "Oven room"})
    lab.patch(f"instruments/{added['id']}/", {"location": "Oven room", "moved_at": f"{days_ago(2)}T09:00Z"})
    lab.post("exposures/", {"instrument": "HOT", "conditions": {"temperature": "90"}})


def test_every_kind_fires_and_a_receiver_that_fails_stalls_and_recovers_gets_every_event(
    lab, api_as, password, settings
):
    with running_receiver() as receiver:
        settings.WEBHOOK_ALLOWED_HOSTS = [f"127.0.0.1:{receiver.server_port}"]
        settings.WEBHOOK_TIMEOUT = 1
        receiver.script += [500, "stall", 204, 503, 307, *[204, 500] * 10]
        cursor = lab.get("events/")["cursor"]
        lab.post("webhooks/", {"url": receiver.url})
        for story in (
            recall_the_standard,
            void_a_failure,
            withdraw_a_block,
            review_intervals,
            let_time_run_out,
        ):
            story(lab)
        handle_a_gauge(lab, api_as("technician"), password)
        while Job.objects.filter(status="queued").update(run_at=timezone.now()):
            run_pending()
    feed = lab.get("events/", cursor=cursor, limit=1000)["results"]
    assert {event["kind"] for event in feed} == set(EVENT_KINDS)
    assert {json.loads(body)["id"] for _, _, body in receiver.accepted} == {event["id"] for event in feed}


def test_the_guide_lists_every_kind():
    guide = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    table = guide.partition("| Kind | When |")[2].partition("\n\n")[0]
    assert set(re.findall(r"`(\w+\.\w+)`", table)) == set(EVENT_KINDS)


def test_no_kind_is_recorded_that_callers_cannot_ask_for():
    files = [
        file for app in ("calibration", "traceability", "decisions") for file in (ROOT / app).rglob("*.py")
    ]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    assert set(re.findall(r'record_events?\([\s(]*"([\w.]+)"', source)) <= set(EVENT_KINDS)


@pytest.mark.parametrize("kind", ["check.decide", "decided"])
def test_a_misspelt_kind_is_refused(lab, settings, kind):
    with running_receiver() as receiver:
        settings.WEBHOOK_ALLOWED_HOSTS = [f"127.0.0.1:{receiver.server_port}"]
        refusal = lab.refused("webhooks/", {"url": receiver.url, "events": [kind]})
    assert "Did you mean check.decided?" in refusal["fields"]["events"][0]
    assert list(lab.api.get("/api/v1/events/", {"kind": kind}).json()["error"]["fields"]) == ["kind"]
