"""DMM-1 passes on 2025-09-01. Its tolerance at 10 V is 400 µV, so U = 2 × 400/√3 µV."""

import math

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.labs import METER, METER_ROW, codes, volts

AT = "2025-10-01T00:00:00Z"


@pytest.fixture
def lab(lab):
    lab.check(volts("10", "10"))
    return lab


def test_every_reason(lab):
    for query, expected in (
        ({}, []),
        ({"at": "2025-09-01T08:59:00Z"}, ["uncalibrated"]),
        ({"at": "2026-09-01"}, []),
        ({"at": "2026-09-02", "temperature": "31"}, ["overdue", "diagram_expired", "outside_usage_range"]),
        ({"temperature": "82.4 °F"}, []),
        ({"value": "13"}, ["outside_measuring_range"]),
        ({"value": "1 A"}, ["outside_measuring_range"]),
        ({"function": "ACV"}, ["outside_measuring_range"]),
        ({"value": "10", "tolerance": "1.85 mV"}, []),
        ({"value": "10000", "unit": "mV", "tolerance": "1.84 mV"}, ["not_accurate_enough"]),
        ({"value": "10", "tolerance": "1 mV", "least_tur": 2}, []),
    ):
        [answer] = lab.get("fitness/", tag="DMM-1", **{"at": AT, **query})["results"]
        assert (codes(answer["reasons"]), answer["fit"]) == (expected, not expected), query


def test_the_accuracy_is_given(lab):
    [answer] = lab.get("fitness/", tag="DMM-1", at=AT, value="10", tolerance="0.1 %")["results"]
    assert answer["accuracy"]["tur"] == pytest.approx(0.01 / (2 * 400e-6 / math.sqrt(3)))


def test_many_tags_take_no_more_queries(lab):
    tags = [lab.add(f"A/{number}", METER)["tag"] for number in range(5)]
    for tag in tags:
        lab.check(volts("10", "10"), tag=tag)
    with CaptureQueriesContext(connection) as one:
        lab.post("fitness/", {"tags": ["DMM-1"], "at": AT})
    with CaptureQueriesContext(connection) as many:
        answers = lab.post("fitness/", {"tags": ["Nothing", *tags], "at": AT})["results"]
    assert len(many) <= len(one)
    assert [codes(answer["reasons"]) for answer in answers] == [["unknown_instrument"]] + [[]] * 5
    assert [one["tag"] for one in lab.get("fitness/", tag=tags)["results"]] == tags


def test_units_of_one_model_asked_together_each_get_their_own_answer(lab):
    rows = [METER_ROW, METER_ROW | {"tolerance": "100 µV", "within": "90 days"}]
    certificates = {
        "FRESH": {"on": "2025-09-01"},
        "OLD": {"on": "2025-01-01"},
        "COARSE": {"on": "2025-09-01", "uncertainty": "3 mV"},
        "FRESH-2": {"on": "2025-09-02"},
        "OLD-2": {"on": "2025-02-01"},
    }
    for tag, certificate in certificates.items():
        lab.add(tag, METER | {"name": "Two rows", "diagram": rows})
        lab.certify(tag, **certificate)

    def ask(**query):
        question = {"tag": list(certificates), "at": AT, "value": "10", "tolerance": "1 mV"}
        return lab.get("fitness/", **question | query)["results"]

    fresh, old = (2 * limit / math.sqrt(3) for limit in (100e-6, 400e-6))
    answers = ask(temperature="23")
    uncertainties = [float(one["accuracy"]["uncertainty"]) for one in answers]
    assert uncertainties == pytest.approx([fresh, old, 3e-3, fresh, old])
    assert [one["fit"] for one in answers] == [True, False, False, True, False]
    for query, kind in (({}, "warnings"), ({"temperature": "31"}, "reasons"), ({"value": "13"}, "reasons")):
        for one in ask(**query):
            assert one[kind]
            assert all(one["tag"] in finding["message"] for finding in one[kind]), query


def test_any_quantity_with_a_range_is_a_parameter(lab):
    lab.add("V", METER | {"name": "Shy", "safety": {"magnetic field": [None, "5 mT"]}})
    lab.certify("V")
    [answer] = lab.get("fitness/", tag="V", at=AT, magnetic_field="6 mT")["results"]
    assert codes(answer["reasons"]) == ["outside_usage_range"]


def test_bad_questions_are_refused(lab, api_as):
    for query, field in (
        ("", "tag"),
        ("tag=DMM-1&temprature=31", "temprature"),
        ("tag=DMM-1&temperature=warm", "temperature"),
        ("tag=DMM-1&temperature=20&temperature=31", "temperature"),
        ("tag=DMM-1&at=yesterday", "at"),
        ("tag=DMM-1&at=9999-12-31", "at"),
        ("tag=DMM-1&tolerance=1", "value"),
        ("tag=DMM-1&value=ten", "value"),
        ("tag=DMM-1&value=10&tolerance=1 A", "tolerance"),
    ):
        response = lab.api.get(f"/api/v1/fitness/?{query}")
        assert (response.status_code, list(response.json()["error"]["fields"])) == (400, [field]), query
    assert api_as("viewer").post("/api/v1/fitness/", {"tags": ["DMM-1"]}).status_code == 200
