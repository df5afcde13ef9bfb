"""DMM-1 is usable from 18 to 28 °C, safe from 0 to 55 °C, and may be stored from −40 to 70 °C."""

from datetime import UTC, datetime, timedelta

import pytest

from calibration.models import Instrument, Location
from calibration.models.exposures import Exposure
from core.services.jobs import run_pending
from tests.support.labs import CALIBRATOR, METER, codes, volts
from usage.services.exposures import recording as exposures
from usage.services.exposures.recording import Reading, record_exposures

GOOD = volts("10", "10")


@pytest.fixture
def lab(lab, once):
    once(lambda: lab.check(GOOD))
    return lab


def met(temperature, on="2025-10-01", at="12:00", **more):
    return {"at": f"{on}T{at}:00Z", "conditions": {"temperature": temperature}, **more}


def expose(lab, *arguments, tag="DMM-1", **more):
    return lab.post("exposures/", {"instrument": tag, **met(*arguments, **more)})


def reasons(lab, at, tag="DMM-1", **query):
    return codes(lab.get("fitness/", tag=tag, at=at, **query)["results"][0]["reasons"])


@pytest.mark.parametrize(
    ("temperature", "state", "harmed"),
    [
        ("55", "in_use", False),
        ("55.01", "in_use", True),
        ("140 °F", "in_use", True),
        ("70", "stored", False),
        ("-41", "stored", True),
    ],
)
def test_the_table_of_ranges(lab, temperature, state, harmed):
    answer = expose(lab, temperature, state=state)
    assert answer["out_of_service"] == ["DMM-1"] * harmed
    assert list(lab.orders()) == ["verification"] * harmed
    assert lab.standing() == ("out_of_service" if harmed else "in_service", "2026-09-01")


def test_outside_the_usage_range_it_is_usable_once_conditions_return(lab):
    expose(lab, "31")
    expose(lab, "23")  # Another sensor, at the same moment.
    lab.post(
        "exposures/", {"instrument": "DMM-1", "at": "2025-10-01T13:00:00Z", "conditions": {"humidity": 40}}
    )
    expose(lab, "23", at="15:00")
    assert reasons(lab, "2025-10-01T11:00:00Z") == []
    assert reasons(lab, "2025-10-01T14:00:00Z") == ["outside_usage_range"]
    assert reasons(lab, "2025-10-01T14:00:00Z", temperature="23") == []
    assert reasons(lab, "2025-10-01T15:00:00Z") == []


def test_only_a_check_after_the_exposure_releases(lab):
    expose(lab, "60")
    expose(lab, "61", at="18:00")
    lab.certify("DMM-1", on="2025-10-02")
    assert not lab.check(GOOD, on="2025-10-01", at="18:00")["released"]
    assert lab.check(GOOD, on="2025-10-03")["released"]
    assert expose(lab, "140 °F") == {"created": 0, "repeats": 1, "excursions": [], "out_of_service": []}
    assert (lab.standing()[0], lab.orders()) == ("in_service", {})


def test_one_reported_after_a_later_pass_changes_only_the_past(lab):
    lab.add(
        "SRC", CALIBRATOR | {"name": "Source", "diagram": [CALIBRATOR["diagram"][0] | {"tolerance": "5 mV"}]}
    )
    checks = []
    for day in ("2025-09-15", "2025-10-15", "2025-11-15"):
        if day == "2025-11-15":
            lab.check(GOOD, on="2025-11-01")
        checks.append(lab.check(GOOD, tag="SRC", standards=["DMM-1"], on=day)["id"])
    assert expose(lab, "60")["out_of_service"] == []
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-11-01"), {})
    days = ("2025-09-30", "2025-10-20", "2025-11-02")
    assert [reasons(lab, day, temperature=23) for day in days] == [[], ["out_of_service"], []]
    assert [(flag["check"], flag["code"]) for flag in lab.get("flags/")["results"]] == [
        (checks[1], "excursion")
    ]
    expose(lab, "35", on="2025-11-15", at="08:55")
    assert [flag["check"] for flag in lab.get("flags/", code="outside_usage_range")["results"]] == [checks[2]]


def test_a_long_excursion_in_any_order_opens_one_order(lab, monkeypatch):
    monkeypatch.setattr(exposures, "_BATCH", 50)
    start = datetime(2025, 10, 1, tzinfo=UTC)
    readings = [
        Reading(start + timedelta(minutes=7 * n % 300), {"temperature": 56 + n / 100}) for n in range(300)
    ]
    instrument = Instrument.objects.get(tag="DMM-1")
    assert record_exposures(instrument=instrument, readings=iter(readings), by=None).created == 300
    assert record_exposures(instrument=instrument, readings=iter(readings), by=None).repeats == 300
    expose(lab, "60")
    [excursion] = lab.get("excursions/", open=True)["results"]
    assert (excursion["first_at"], excursion["last_at"]) == ("2025-10-01T00:00:00Z", "2025-10-01T12:00:00Z")
    assert len(lab.orders()["verification"]["causes"]) == 1


def test_a_location_reaches_those_that_were_there(lab):
    for name in ("Bench", "Office"):
        lab.post("locations/", {"name": name})
    ids = {
        tag: lab.add(tag, METER, **place)["id"]
        for tag, place in {
            "THERE": {"location": "Bench"},
            "STORED": {"location": "Bench", "stored": True},
            "LEFT-BEFORE": {"location": "Bench"},
            "LEFT-AFTER": {"location": "Bench"},
            "CAME-AFTER": {"location": "Office"},
            "CAME-BEFORE": {"location": "Office"},
        }.items()
    }
    lab.patch(
        f"instruments/{ids['LEFT-BEFORE']}/", {"location": "Office", "moved_at": "2025-09-30T00:00:00Z"}
    )
    lab.patch(f"instruments/{ids['LEFT-AFTER']}/", {"location": "Office"})
    lab.patch(f"instruments/{ids['CAME-AFTER']}/", {"location": "Bench"})
    run_pending()
    answer = lab.post("exposures/", {"location": "Bench", "readings": [met("23", at="11:00"), met("60")]})
    assert (answer["out_of_service"], Exposure.objects.count()) == (["LEFT-AFTER", "THERE"], 2)
    lab.patch(f"instruments/{ids['CAME-BEFORE']}/", {"location": "Bench", "moved_at": "2025-09-30T00:00:00Z"})
    run_pending()
    assert lab.standing("CAME-BEFORE")[0] == "out_of_service"


def test_a_locations_latest_reading_counts_for_fitness(lab):
    room = Location.objects.create(name="Room")
    lab.patch(
        f"instruments/{lab.instrument()['id']}/", {"location": "Room", "moved_at": "2025-09-02T00:00:00Z"}
    )
    lab.post(
        "exposures/", [{"location": room.name, **met("30")}, {"instrument": "DMM-1", **met("22", at="14:00")}]
    )
    assert reasons(lab, "2025-10-01T13:00:00Z") == ["outside_usage_range"]
    assert reasons(lab, "2025-10-01T14:00:00Z") == []


@pytest.mark.parametrize(
    ("what", "causes"),
    [
        ({"measurand": {"dcv": "1 kV"}}, []),
        ({"measurand": {"DCV": "-1001"}}, ["overload"]),
        ({"event": "drop", "note": "From the bench"}, ["drop"]),
    ],
)
def test_overloads_and_mishaps(lab, what, causes):
    lab.add("DMM-2", METER | {"name": "Guarded", "measurand_safety": {"DCV": ["-1000", "1000"]}})
    lab.post("exposures/", {"instrument": "DMM-2", **what})
    assert [one["cause"] for one in lab.get("excursions/")["results"]] == causes
    assert list(lab.orders("DMM-2")) == ["verification"] * len(causes)


def test_a_retired_instrument_stays_retired(lab):
    lab.post(f"instruments/{lab.instrument()['id']}/retire/", {"reason": "Sold"})
    expose(lab, "60")
    assert (lab.standing()[0], lab.orders(), reasons(lab, "2025-10-02", temperature=23)) == (
        "retired",
        {},
        ["out_of_service"],
    )


def test_bad_exposures_store_nothing(lab):
    good = {"instrument": "DMM-1", **met("60")}
    for body, field in (
        (good | met("hot"), "conditions.temperature"),
        (good | met("5 V"), "conditions.temperature"),
        (good | met("60", on="2999-01-01"), "at"),
        (good | {"conditions": {}}, "conditions"),
        (good | {"measurand": {"OHM": "1"}}, "measurand.OHM"),
        (met("60"), "instrument"),
        ([good, good | met("hot")], "1.conditions.temperature"),
        ({"instrument": "DMM-1", "readings": [met("60"), met("hot")]}, "readings.1.conditions.temperature"),
    ):
        assert list(lab.refused("exposures/", body)["fields"]) == [field]
    assert (Exposure.objects.count(), lab.standing()[0]) == (0, "in_service")
