import pytest

from tests.support.labs import volts
from traceability.models import Certificate

GOOD = volts("10", "10.00002", uncertainty="0.00005")
BAD = volts("10", "10.0009", uncertainty="0.00005")


def test_a_certificate_without_results_puts_a_new_instrument_in_service(lab):
    assert lab.standing("CAL-1") == ("in_service", "2026-06-01")
    lab.certify("DMM-1", due_on="2025-12-24")
    assert lab.standing() == ("in_service", "2025-12-24")


def test_but_it_cannot_clear_a_failure(lab):
    lab.post("checks/", lab.check_body(BAD))
    lab.certify("DMM-1", on="2025-10-01")
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["adjustment"])


def test_an_earlier_certificate_entered_later_fills_in_history(lab):
    assert lab.check(GOOD, on="2024-09-01")["verdict"] == "invalid"
    lab.certify("CAL-1", on="2024-04-01")
    assert lab.standing("CAL-1") == ("in_service", "2026-06-01")
    assert lab.check(GOOD, on="2024-09-01")["verdict"] == "pass"
    assert lab.check(GOOD, on="2025-04-02")["reasons"][0]["code"] == "overdue"


def test_results_are_decided_with_the_consequences_of_a_check(lab):
    lab.certify("DMM-1", points=[BAD])
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["adjustment"])
    lab.certify("DMM-1", on="2025-07-01", points=[GOOD], due_on="2026-01-01")
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-01-01"), {})


def test_results_before_and_after_an_adjustment_are_two_checks(lab):
    certificate = lab.certify("DMM-1", as_found=[BAD], points=[GOOD])
    checks = [lab.get(f"checks/{one}/") for one in certificate["checks"]]
    assert [(one["phase"], one["action"]) for one in checks] == [
        ("as_found", "adjust"),
        ("as_left", "return_to_service"),
    ]
    assert lab.standing() == ("in_service", "2026-06-01")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"calibrated_on": "2999-01-01"}, "calibrated_on"),
        ({"number": "N-CAL-1-2025-06-01"}, "number"),
        ({"due_on": "2025-01-01"}, "due_on"),
        ({"as_found": [volts("99", "99", uncertainty="1")], "points": [GOOD]}, "as_found.0.nominal"),
        ({"points": [volts("10", "10")]}, "points.0.uncertainty"),
    ],
)
def test_a_bad_certificate_is_refused_whole(lab, change, field):
    body = {
        "instrument": "DMM-1",
        "number": "7",
        "laboratory": "Example Institute",
        "calibrated_on": "2025-06-01",
    }
    assert field in lab.refused("certificates/", body | change)["fields"]
    assert (Certificate.objects.count(), lab.standing()[0]) == (1, "uncalibrated")
