"""Orders, events and due dates, by the calendar and by use."""

import threading
from datetime import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calibration.models import DeviceModel, Instrument, WorkOrder
from scheduling.services.schedule.notices import raise_notices
from scheduling.services.schedule.orders import schedule_orders
from scheduling.services.schedule.workload import schedule_counts
from tests.support.labs import volts
from tests.support.schedules import add_certified, events, gauge, read, run_schedule
from traceability.services.instrument_states import states_at


def tagged(kind, tag="G"):
    return [data for data in events(kind) if data["tag"] == tag]


def overdue_at(moment, tag="G"):
    [standing] = states_at([Instrument.objects.get(tag=tag)], datetime.fromisoformat(moment))
    return [reason.message for reason in standing.reasons() if reason.code == "overdue"]


def test_one_order_opens_at_the_lead_time_and_a_pass_closes_it(lab, clock):
    add_certified(lab, "G", "2025-03-01")
    clock("2026-01-29")
    run_schedule()
    assert lab.orders("G") == {}
    clock("2026-01-30")
    run_schedule()
    run_schedule()
    [order] = lab.get("work-orders/", instrument="G")["results"]
    assert (order["kind"], order["due_on"], order["revision"]) == ("recalibration", "2026-03-01", 1)
    for day, overdue in (("2026-03-01", 0), ("2026-03-02", 1), ("2026-03-09", 1)):
        clock(day)
        run_schedule()
        assert (len(tagged("instrument.due_soon")), len(tagged("instrument.overdue"))) == (1, overdue)
    assert lab.orders("G")["recalibration"] == order
    lab.check(volts("10", "10.1"), tag="G", on="2026-03-09")
    run_schedule()
    assert (lab.orders("G"), lab.standing("G")) == ({}, ("in_service", "2027-03-09"))


@pytest.mark.parametrize(
    ("calibrated", "interval", "month_end", "due"),
    [
        ("2025-01-31", "1 month", False, "2025-02-28"),
        ("2024-01-31", "1 month", False, "2024-02-29"),
        ("2024-02-29", "1 year", False, "2025-02-28"),
        ("2023-02-10", "1 year", True, "2024-02-29"),
    ],
)
def test_short_months(lab, calibrated, interval, month_end, due):
    lab.patch("lab/", {"round_to_month_end": month_end})
    add_certified(lab, "G", calibrated, gauge(interval))
    schedule_orders()
    assert lab.orders("G")["recalibration"]["due_on"] == due


@pytest.mark.parametrize(
    ("zone", "calibrated", "last_valid", "first_overdue"),
    [
        # 08:00 on 2 March in Auckland is still 1 March in UTC.
        ("Pacific/Auckland", "2025-03-01", "2026-03-01T23:59+13:00", "2026-03-02T08:00+13:00"),
        # The due day has 25 hours, and then 23.
        ("Europe/Rome", "2024-10-26", "2025-10-26T23:59+01:00", "2025-10-27T00:00+01:00"),
        ("Europe/Rome", "2025-03-29", "2026-03-29T23:59+02:00", "2026-03-30T00:00+02:00"),
    ],
)
def test_days_are_the_labs_own(lab, clock, settings, zone, calibrated, last_valid, first_overdue):
    settings.TIME_ZONE = zone
    add_certified(lab, "G", calibrated)
    for moment, overdue in ((last_valid, 0), (first_overdue, 1)):
        clock(moment)
        schedule_orders()
        assert len(tagged("instrument.overdue")) == len(overdue_at(moment)) == overdue


def test_history_entered_out_of_order_opens_nothing(lab, clock):
    clock("2026-01-15")
    add_certified(lab, "G", "2025-10-01")
    lab.certify("G", on="2024-10-01")
    read(lab, "G", "2023-10-01", "10.1")
    run_schedule()
    assert (lab.orders("G"), lab.standing("G")) == ({}, ("in_service", "2026-10-01"))


def test_a_changed_interval_redates_withdraws_and_reopens(lab, clock):
    clock("2026-02-20")
    path = f"instruments/{add_certified(lab, 'G', '2025-03-01')['id']}/"
    seen = []
    for interval in ("12 months", "11 months", "2 years", "12 months", "none"):
        lab.patch(path, {"interval": interval})
        schedule_orders()
        seen.append([(order["id"], order["due_on"]) for order in lab.orders("G").values()])
    first, second = WorkOrder.objects.order_by("pk")
    assert seen == [
        [(first.pk, "2026-03-01")],
        [(first.pk, "2026-02-01")],
        [],
        [(second.pk, "2026-03-01")],
        [],
    ]
    assert (first.status, first.outcome) == ("cancelled", "not_due")
    assert lab.standing("G") == ("in_service", None)


def test_a_cancelled_order_stays_cancelled_until_another_due_date(lab, clock):
    clock("2026-02-20")
    add_certified(lab, "G", "2025-03-01")
    schedule_orders()
    lab.step("recalibration", "cancel", tag="G")
    clock("2026-04-01")
    schedule_orders()
    assert lab.orders("G") == {}
    assert len(tagged("instrument.overdue")) == 1
    lab.certify("G", on="2025-04-15")
    schedule_orders()
    assert lab.orders("G")["recalibration"]["due_on"] == "2026-04-15"


def test_an_order_sent_away_is_not_withdrawn(lab, clock):
    clock("2026-02-20")
    added = add_certified(lab, "G", "2025-03-01")
    schedule_orders()
    path = f"work-orders/{lab.orders('G')['recalibration']['id']}/"
    assert (
        lab.patch(path, {"sent_to": "Example Institute", "assigned_to": "manager"})["sent_on"] == "2026-02-20"
    )
    lab.patch(f"instruments/{added['id']}/", {"interval": "2 years"})
    schedule_orders()
    assert "recalibration" in lab.orders("G")
    lab.certify("G", on="2026-02-20")
    assert lab.orders("G") == {}


def test_an_extension_keeps_the_original_date_and_does_not_rewrite_the_past(lab, clock, api_as):
    clock("2026-03-05")
    added = add_certified(lab, "G", "2025-03-01")
    schedule_orders()
    body = {"instrument": "G", "due_on": "2026-05-01", "reason": "Test campaign"}
    assert api_as("technician").post("/api/v1/extensions/", body).status_code == 403
    for day in ("2026-03-01", "2026-03-04", "2027-03-02"):
        assert "due_on" in lab.refused("extensions/", body | {"due_on": day})["fields"]
    lab.post("extensions/", body)
    again = lab.post("extensions/", body | {"due_on": "2026-06-01"})
    assert (again["original_due_on"], again["approved_by"], again["warning"]) == ("2026-03-01", "manager", "")
    assert lab.orders("G") == {}
    assert overdue_at("2026-03-03T12:00Z")
    assert not overdue_at("2026-06-01T12:00Z")
    for interval, due in (("13 months", "2026-06-01"), ("11 months", "2026-02-01")):
        assert lab.patch(f"instruments/{added['id']}/", {"interval": interval})["due_on"] == due


def test_an_extension_past_the_diagram_says_so(lab, clock):
    clock("2026-08-20")
    lab.check(volts("10", "10.00001"))
    body = {"instrument": "DMM-1", "due_on": "2026-10-01", "reason": "Busy"}
    assert "until 2026-09-01" in lab.post("extensions/", body)["warning"]
    raise_notices()
    [notice] = lab.get("notices/", instrument="DMM-1")["results"]
    assert (notice["kind"], notice["last_day"]) == ("diagram_ends", "2026-09-01")


def test_hours_end_an_interval_before_the_calendar(lab, clock):
    clock("2025-07-01")
    added = add_certified(lab, "G", "2025-03-01", gauge("1 year or 100 hours"))

    def use(day, hours):
        return lab.post("usage-reports/", {"instrument": "G", "at": f"2025-{day}T12:00Z", "hours": hours})

    use("02-01", "500")
    assert use("04-01", "89.9")["id"] == use("04-01", "89.9")["id"]
    assert lab.orders("G") == {}
    use("05-01", "10.1")
    assert "nearly used up" in lab.orders("G")["recalibration"]["causes"][0]["text"]
    assert (schedule_counts().overdue, schedule_counts().due_soon) == (0, 1)
    last = use("06-01", "0.1")
    assert lab.get(f"instruments/{added['id']}/usage/")["hours"] == "100.1"
    assert overdue_at("2025-05-31T12:00Z") == []
    assert overdue_at("2025-06-01T12:00Z") == ["G had been used for 100.1 of its 100 hours."]
    assert (schedule_counts().overdue, len(tagged("instrument.overdue"))) == (1, 1)
    lab.post(f"usage-reports/{last['id']}/void/", {"reason": "Another unit's"})
    assert overdue_at("2025-06-01T12:00Z") == []


def test_overuse_is_judged_by_the_calibration_and_interval_of_the_day(lab, clock):
    clock("2025-07-01")
    added = add_certified(lab, "G", "2025-03-01", gauge("50 cycles"))
    lab.post("usage-reports/", {"instrument": "G", "at": "2025-04-01T12:00Z", "cycles": 51})
    assert lab.check(volts("10", "10"), standards=["G"], on="2025-04-02")["verdict"] == "invalid"
    lab.patch(f"instruments/{added['id']}/", {"interval": "60 cycles"})
    assert overdue_at("2025-06-01T12:00Z")
    assert not overdue_at("2025-07-02T12:00Z")
    lab.certify("G", on="2025-05-01")
    assert overdue_at("2025-04-15T12:00Z")
    assert not overdue_at("2025-06-01T12:00Z")


@pytest.mark.parametrize(
    ("body", "field"),
    [({"hours": "-1"}, "hours"), ({"cycles": -5}, "cycles"), ({}, "hours"), ({"hours": "1e9"}, "hours")],
)
def test_bad_usage_is_refused(lab, body, field):
    assert list(lab.refused("usage-reports/", {"instrument": "DMM-1", **body})["fields"]) == [field]


def test_intermediate_checks_have_their_own_schedule(lab, clock):
    add_certified(lab, "G", "2025-03-01", gauge(intermediate_interval="3 months or 10 cycles"))
    clock("2025-05-25")
    schedule_orders()
    assert lab.orders("G")["intermediate_check"]["due_on"] == "2025-06-01"
    read(lab, "G", "2025-05-25", "10.1", intermediate=True)
    schedule_orders()
    assert (lab.orders("G"), lab.standing("G")) == ({}, ("in_service", "2026-03-01"))
    lab.post("usage-reports/", {"instrument": "G", "cycles": 9})
    assert lab.orders("G")["intermediate_check"]["due_on"] is None
    clock("2025-08-20")
    schedule_orders()
    assert lab.orders("G")["intermediate_check"]["due_on"] == "2025-08-25"


def test_the_forecast_counts_overdue_repeats_and_use(lab, clock):
    clock("2026-01-11")
    add_certified(lab, "LATE", "2025-03-01", gauge("3 months"))
    add_certified(lab, "G", "2025-03-01")
    # A tenth is spent in 10 days, so it lasts 100: until 11 April, and then 20 July.
    add_certified(lab, "BUSY", "2026-01-01", gauge("6 months or 100 hours"))
    lab.post("usage-reports/", {"instrument": "BUSY", "hours": 10})
    months = lab.get("forecast/", months=7)["results"]
    assert [(one["overdue"], one["due"], one["repeats"]) for one in months] == [
        *[(1, 0, 0), (0, 0, 0), (0, 1, 0), (0, 1, 1)],
        *[(0, 0, 0), (0, 1, 0), (0, 0, 2)],
    ]


def fleet(first, last):
    model, _ = DeviceModel.objects.get_or_create(name="Plain", interval="1 year")
    due = {"model": model, "status": "in_service", "due_on": "2025-01-01"}
    Instrument.objects.bulk_create(Instrument(tag=f"F-{number}", **due) for number in range(first, last))


def test_queries_do_not_grow_with_instruments(db):
    counts = []
    for first, last in ((0, 3), (3, 33)):
        fleet(first, last)
        with CaptureQueriesContext(connection) as queries:
            schedule_orders()
            raise_notices()
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert WorkOrder.objects.count() == 33


def test_two_runs_at_once_give_the_same_orders(transactional_db):
    fleet(0, 200)
    start, errors = threading.Barrier(2), []

    def run():
        start.wait()
        try:
            schedule_orders()
        except Exception as error:
            errors.append(error)
        finally:
            connection.close()

    threads = [threading.Thread(target=run) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert errors == []
    assert WorkOrder.objects.count() == len(events("instrument.overdue")) == 200
