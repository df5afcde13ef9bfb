"""Notices, mail and the calendar."""

from datetime import date

import icalendar
from rest_framework.test import APIClient

from core.services.jobs import run_pending, run_periodic
from scheduling.models.reminders import Digest
from tests.support.labs import METER, METER_ROW, volts
from tests.support.schedules import add_certified, gauge, read, run_schedule


def notices(lab):
    run_schedule()
    found = lab.get("notices/", status="open")["results"]
    return [(one["instrument"], one["kind"], one["last_day"]) for one in found]


def test_a_standard_that_lapses_before_its_work(lab, clock):
    lab.check(volts("10", "10.00001"), on="2025-06-20")
    clock("2026-03-01")
    assert notices(lab) == []
    clock("2026-04-01")
    assert notices(lab) == notices(lab) == [("CAL-1", "standard_lapses", "2026-06-01")]
    lab.certify("CAL-1", on="2026-04-01")
    assert notices(lab) == []


def test_an_accreditation_that_lapses_before_the_next_calibration(lab, clock):
    body = {"name": "Outside", "kind": "accredited", "valid_until": "2026-02-01"}
    outside = lab.post("laboratories/", body)
    lab.certify("CAL-1", on="2025-07-01", laboratory="Outside")
    clock("2026-01-01")
    assert notices(lab) == [("CAL-1", "accreditation_lapses", "2026-02-01")]
    lab.patch(f"laboratories/{outside['id']}/", {"valid_until": "2030-02-01"})
    assert notices(lab) == []


def test_a_wider_band_is_announced_once(lab, clock):
    rows = [METER_ROW | {"within": "90 days", "tolerance": "0.002 % rdg"}, METER_ROW]
    add_certified(lab, "G", "2025-07-01", METER | {"name": "Two rows", "diagram": rows})
    clock("2025-08-01")
    assert notices(lab) == []
    clock("2025-10-05")
    assert notices(lab) == [("G", "wider_band", "2025-09-29")]
    lab.post(f"notices/{lab.get('notices/')['results'][0]['id']}/acknowledge/")
    assert notices(lab) == []


def test_one_digest_a_person_and_only_with_news(lab, clock, mailbox, manager, technician):
    for user in (manager, technician):
        user.email = f"{user.username}@lab.example"
        user.save()
    clock("2026-02-20")
    add_certified(lab, "SOON", "2025-03-01", owner_email="Owner@lab.example")
    add_certified(lab, "FAILED", "2025-10-01", owner_email="owner@lab.example")
    add_certified(lab, "FINE", "2025-10-01", owner_email="content@lab.example")
    add_certified(lab, "LATE", "2025-01-01")
    read(lab, "FAILED", "2026-02-01", "12")
    lab.patch(f"work-orders/{lab.orders('FAILED')['adjustment']['id']}/", {"assigned_to": "technician"})
    run_schedule()
    run_schedule()
    mail = mailbox.take()
    told = {
        to: [tag for tag in ("SOON", "FAILED", "FINE", "LATE") if tag in body] for to, body in mail.items()
    }
    assert told == {
        "owner@lab.example": ["SOON", "FAILED"],
        "manager@lab.example": ["LATE"],
        "technician@lab.example": ["FAILED"],
    }
    clock("2026-02-27")
    run_schedule()
    assert mailbox.take() == {}
    clock("2026-03-06")
    run_schedule()
    [(to, body)] = mailbox.take().items()
    assert to == "owner@lab.example"
    assert "Overdue (1)\n* SOON" in body.replace("\r", "")
    assert "Due soon" not in body


def test_a_recall_reaches_the_owners_of_what_it_puts_in_doubt(lab, clock, mailbox):
    clock("2026-02-20")
    add_certified(lab, "STANDARD", "2025-10-01", owner_email="lab@lab.example")
    lab.add("G", gauge(), owner_email="owner@lab.example")
    read(lab, "G", "2025-11-01", "10", standards=["STANDARD"])
    read(lab, "STANDARD", "2026-02-01", "12")
    run_schedule()
    mail = mailbox.take()
    assert "found out of tolerance on 2026-02-01" in mail["lab@lab.example"]
    assert "of STANDARD puts 1 result of it in doubt" in mail["owner@lab.example"]


def test_a_recall_reaches_the_owner_of_each_use_in_doubt(lab, clock, mailbox, technician):
    technician.email, technician.first_name, technician.last_name = "bench@lab.example", "Night", "Shift"
    technician.save()
    clock("2026-02-20")
    add_certified(lab, "G", "2025-10-01", owner_email="lab@lab.example")
    lab.add("OTHER", gauge(), owner="Assembly", owner_email="assembly@lab.example")
    owners = ["Line 1 <Line@plant.example>", "technician", "night shift", "Assembly", "Stores", ""]
    use = {"instrument": "G", "at": "2025-11-01T09:00Z"}
    lab.post("uses/", [use | {"reference": f"LOT-{n}", "owner": one} for n, one in enumerate(owners)])
    harmless = {"function": "DCV", "reading": "10", "lower": "0", "upper": "20"}
    lab.post("uses/", use | harmless | {"reference": "LOT-6", "owner": "content@plant.example"})
    read(lab, "G", "2026-02-01", "12")
    run_schedule()
    mail = mailbox.take()
    told = {to: [n for n in range(7) if f"LOT-{n}" in body] for to, body in mail.items()}
    assert told == {
        "line@plant.example": [0],
        "bench@lab.example": [1, 2],
        "assembly@lab.example": [3],
        "lab@lab.example": [4],
    }
    assert "No address is known for Stores" in mail["lab@lab.example"]
    clock("2026-02-21")
    run_schedule()
    assert mailbox.take() == {}
    lab.post("uses/", use | {"reference": "LOT-LATE", "owner": "technician"})
    run_pending()
    run_schedule()
    assert "LOT-LATE" in mailbox.take()["bench@lab.example"]


def test_mail_that_the_server_refused_is_sent_later_and_once(lab, clock, mailbox):
    clock("2026-02-20")
    add_certified(lab, "G", "2025-03-01", owner_email="owner@lab.example")
    mailbox.refusing = True
    run_periodic(force=True)
    run_pending()
    assert Digest.objects.get().sent_at is None
    mailbox.refusing = False
    clock("2026-02-21")
    run_schedule()
    assert list(mailbox.take()) == ["owner@lab.example"]


def test_with_mail_off_the_admin_says_so(lab, client, manager):
    add_certified(lab, "G", "2025-03-01", owner_email="owner@lab.example")
    run_schedule()
    assert not Digest.objects.exists()
    client.force_login(manager, "django.contrib.auth.backends.ModelBackend")
    assert "Mail is off" in client.get("/admin/mail/").text


def test_a_feed_secret_opens_only_the_calendar(lab, api_as):
    add_certified(lab, "A;1", "2025-03-01", owner_email="owner@lab.example")
    feed = lab.post("calendar-feeds/", {"owner_email": "OWNER@lab.example"})
    program, secret = APIClient(), feed["url"].split("=")[1]
    answer = program.get(feed["url"], HTTP_ACCEPT="text/calendar")
    [event] = icalendar.Calendar.from_ical(answer.content).walk("VEVENT")
    assert (event["summary"], event["dtstart"].dt) == ("Calibration due: A;1", date(2026, 3, 1))
    assert program.get("/api/v1/calendar.ics").status_code == 401
    assert program.get("/api/v1/instruments/", HTTP_AUTHORIZATION=f"Bearer {secret}").status_code == 401
    assert api_as("viewer").post(f"/api/v1/calendar-feeds/{feed['id']}/revoke/").status_code == 404
    lab.post(f"calendar-feeds/{feed['id']}/revoke/")
    assert program.get(feed["url"]).status_code == 401


def test_a_crowded_day_is_one_entry(lab, api):
    for number in range(11):
        add_certified(lab, f"G-{number}", "2025-03-01", gauge())
    calendar = icalendar.Calendar.from_ical(api.get("/api/v1/calendar.ics").content)
    summaries = [event["summary"] for event in calendar.walk("VEVENT")]
    assert summaries == ["Calibration due: 11 instruments", "Calibration due: CAL-1"]
