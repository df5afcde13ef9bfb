"""Every row of the consequence table, through the API. DMM-1's tolerance at 10 V is 400 µV."""

import math

import pytest

from decisions.models import Decision
from tests.support.labs import METER, codes, volts
from traceability.models import Certificate

GOOD, BAD = volts("10", "10.00002"), volts("10", "10.00061")
NEW = ("uncalibrated", None)


def test_the_main_journey(lab):
    submitted = lab.post("checks/", lab.check_body(BAD), expect=[202])
    assert submitted["status"] == "queued"
    check = lab.check(BAD, at="09:30")
    [point] = check["points"]
    standard = 140e-6 / 2.5758293035489  # 12 ppm of 10 V + 20 µV, at 99 %
    assert (check["status"], check["verdict"], check["action"], check["reasons"]) == (
        "decided",
        "fail",
        "adjust",
        [],
    )
    assert point["error"] == "0.00061"
    assert point["tur"] == pytest.approx(400e-6 / (2 * math.hypot(standard, 10e-6 / math.sqrt(12))))
    assert point["tur_standard"] == pytest.approx(400e-6 / math.sqrt(3) / standard)
    assert [line["name"] for line in point["budget"]] == ["CAL-1 specification", "Resolution"]
    assert lab.standing() == ("out_of_service", None)
    assert len(lab.orders()["adjustment"]["causes"]) == 2

    lab.step("adjustment", "complete")
    assert list(lab.orders()) == ["verification"]
    assert lab.standing()[0] == "out_of_service"

    as_left = lab.check(GOOD, on="2025-09-02", phase="as_left")
    assert (as_left["action"], as_left["released"]) == ("return_to_service", True)
    assert lab.standing() == ("in_service", "2026-09-02")
    assert lab.orders() == {}


def test_a_decision_explains_itself(lab):
    assert lab.check(BAD, volts("5", "5"))["explanation"] == (
        "DMM-1 failed under rule z540.3 at 10 V DCV, where an error of +0.00061 V is outside the tolerance; "
        "it is out of service until it has been adjusted and checked again."
    )


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"conditions": {"temperature": "28.1"}}, "outside_usage_range"),
        ({"conditions": {"temperature": "90 °F"}}, "outside_usage_range"),
        ({"on": "2026-06-02"}, "overdue"),
        ({"on": "2025-05-31"}, "uncalibrated"),
    ],
)
def test_an_invalid_check_changes_nothing(lab, change, reason):
    check = lab.check(BAD, **change)
    assert (check["verdict"], check["action"], codes(check["reasons"])) == ("invalid", "none", [reason])
    assert check["points"][0]["verdict"] == "invalid"
    assert (lab.standing(), lab.orders(), check["certificate"]) == (NEW, {}, None)


def test_limits_of_usage_and_validity_are_included(lab):
    assert lab.check(GOOD, on="2026-06-01", at="23:59", conditions={"temperature": "28"})["verdict"] == "pass"


def test_an_untraceable_standard_is_unfit(lab):
    lab.post("laboratories/", {"name": "Corner shop", "kind": "other"})
    lab.certify("CAL-1", on="2025-07-01", laboratory="Corner shop")
    assert codes(lab.check(GOOD)["reasons"]) == ["untraceable"]
    assert lab.check(GOOD, on="2025-06-15")["verdict"] == "pass"


def test_an_older_check_only_joins_the_history(lab):
    lab.check(GOOD, on="2025-10-01")
    older = lab.check(BAD, on="2025-09-01")
    assert (older["verdict"], older["action"]) == ("fail", "none")
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-10-01"), {})


def test_an_intermediate_check_never_moves_the_due_date(lab):
    lab.check(GOOD)
    assert lab.check(GOOD, on="2025-12-01", intermediate=True)["action"] == "none"
    assert lab.standing() == ("in_service", "2026-09-01")
    assert lab.check(BAD, on="2026-01-05", intermediate=True)["action"] == "none"
    assert (lab.standing(), list(lab.orders())) == (("out_of_service", "2026-09-01"), ["verification"])

    from_before = lab.check(GOOD, on="2026-01-04")
    assert "verification_open" in codes(from_before["reasons"])
    assert lab.standing()[0] == "out_of_service"
    lab.check(GOOD, on="2026-01-06")
    assert (lab.standing(), lab.orders()) == (("in_service", "2027-01-06"), {})


@pytest.mark.parametrize(
    ("reading", "uncertainty", "rule", "verdict", "action", "status"),
    [
        ("10.0000", "0.0002", "simple", "pass", "repeat_check", "in_service"),  # TUR 2, limits not narrowed
        ("10.0000", "0.0002", "z540.3", "pass", "return_to_service", "in_service"),  # narrowed
        ("10.0000", "0.0005", "z540.3", "pass", "repeat_check", "in_service"),  # narrowed, but TUR 0.8
        ("10.0005", "0.0002", "simple", "fail", "repeat_check", "out_of_service"),  # 1 σ out: 16 % conforms
        ("10.0006", "0.0002", "simple", "fail", "adjust", "out_of_service"),  # 2 σ out: 2.3 % conforms
        ("10.00041", "0.0001", "simple", "fail", "adjust", "out_of_service"),  # outside at TUR 4 exactly
        ("10.0004", "0.0001", "simple", "pass", "return_to_service", "in_service"),  # on the limit
        (
            "10.0003",
            "0.0001",
            "ilac-g8",
            "pass",
            "return_to_service",
            "in_service",
        ),  # on the acceptance limit
        ("10.00035", "0.0001", "ilac-g8", "conditional_pass", "review", "in_service"),
        ("10.00045", "0.0001", "ilac-g8", "conditional_fail", "adjust", "out_of_service"),
        ("10.00035", "0.0002", "ilac-g8", "conditional_pass", "repeat_check", "out_of_service"),
        ("10.00035", "0.0001", "specific-2", "fail", "adjust", "out_of_service"),  # 16 % specific risk
    ],
)
def test_verdict_and_action(lab, reading, uncertainty, rule, verdict, action, status):
    lab.certify("DMM-1")
    check = lab.check(volts("10", reading, uncertainty=uncertainty, k=2), rule=rule)
    assert (check["verdict"], check["action"]) == (verdict, action)
    assert lab.standing() == (status, "2026-09-01" if action == "return_to_service" else "2026-06-01")
    kind = {"repeat_check": ["verification"], "adjust": ["adjustment"], "review": ["review"]}
    assert list(lab.orders()) == kind.get(action, [])


def test_a_conditional_pass_is_released_by_a_manager(lab, api_as):
    lab.check(volts("10", "10.00035", uncertainty="0.0001"), rule="ilac-g8")
    assert lab.standing() == NEW
    order = lab.orders()["review"]
    forbidden = api_as("technician").post(f"/api/v1/work-orders/{order['id']}/accept/", {"note": "Fine"})
    assert forbidden.status_code == 403
    lab.step("review", "accept")
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-09-01"), {})


def test_release_needs_every_failed_point_again(lab):
    lab.check(BAD, volts("-10", "-10.0009"), volts("5", "5"))
    lab.step("adjustment", "complete")
    partly = lab.check(GOOD, volts("5", "5"), at="10:00", phase="as_left")
    assert (partly["released"], codes(partly["reasons"])) == (False, ["points_not_rechecked"])
    assert "-10 V" in partly["explanation"]
    assert lab.check(volts("-10", "-10"), at="11:00", phase="as_left")["released"]


def test_a_pass_does_not_stand_in_for_an_open_adjustment(lab):
    lab.check(BAD)
    assert codes(lab.check(GOOD, at="10:00", phase="as_left")["reasons"]) == ["adjustment_open"]
    lab.step("adjustment", "complete", performed_at="2025-09-01T12:00:00Z")
    assert not lab.check(GOOD, at="11:00", phase="as_left")["released"]
    assert not lab.check(GOOD, at="13:00", phase="as_found")["released"]
    assert lab.check(GOOD, at="14:00", phase="as_left")["released"]


@pytest.fixture
def under_review(lab, once):
    def fail_twice():
        lab.check(BAD)
        lab.step("adjustment", "complete")
        return lab.check(BAD, on="2025-09-02", phase="as_left")

    assert once(fail_twice)["action"] == "review"
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["review"])
    return lab


def test_adopted_errors_centre_the_limits_until_the_next_adjustment(under_review):
    lab = under_review
    lab.step("review", "adopt")
    assert (lab.standing(), lab.instrument()["diagram_version"]) == (("in_service", "2026-09-02"), 2)
    [point] = lab.check(BAD, on="2025-10-01")["points"]
    assert (point["lower"], point["upper"], point["verdict"]) == ("10.00021", "10.00101", "pass")

    lab.check(volts("10", "10.002"), on="2025-11-01")
    lab.step("adjustment", "complete")
    [point] = lab.check(GOOD, on="2025-11-02", phase="as_left")["points"]
    assert (point["lower"], point["upper"], point["verdict"]) == ("9.9996", "10.0004", "pass")


def test_derating_needs_a_diagram_that_holds_the_readings(under_review):
    lab, row = under_review, METER["diagram"][0]
    path = f"work-orders/{lab.orders()['review']['id']}/derate/"
    assert (
        "diagram"
        in lab.refused(path, {"note": "Wider", "diagram": [row | {"tolerance": "0.5 mV"}]})["fields"]
    )
    assert lab.instrument()["diagram_version"] == 1
    lab.post(path, {"note": "Wider", "diagram": [row | {"tolerance": "1 mV"}]})
    assert lab.standing() == ("in_service", "2026-09-02")
    assert lab.check(BAD, on="2025-10-01")["verdict"] == "pass"


@pytest.mark.parametrize("step", ["adjust", "repair"])
def test_a_review_may_order_more_work(under_review, step):
    under_review.step("review", step)
    assert list(under_review.orders()) == ["adjustment"]


def test_no_check_revives_a_retired_instrument(under_review):
    lab = under_review
    lab.step("review", "retire")
    assert lab.check(GOOD, on="2025-10-01")["action"] == "none"
    lab.certify("DMM-1", on="2025-11-01")
    assert (lab.standing(), lab.orders()) == (("retired", None), {})


def test_an_order_refuses_steps_it_does_not_allow(lab):
    lab.check(BAD)
    order = lab.orders()["adjustment"]
    assert order["next_steps"] == ["complete", "review", "retire"]
    lab.refused(f"work-orders/{order['id']}/accept/", {"note": "Fine"}, status=409)
    lab.step("adjustment", "complete")
    lab.refused(f"work-orders/{order['id']}/complete/", status=409)
    assert (
        "passing check"
        in lab.refused(f"work-orders/{lab.orders()['verification']['id']}/complete/", status=409)["message"]
    )


def test_a_device_that_cannot_be_adjusted_goes_to_review(lab):
    lab.add("SEALED", METER | {"name": "Sealed meter", "adjustable": False})
    assert lab.check(BAD, tag="SEALED")["action"] == "review"
    assert "adjust" not in lab.orders("SEALED")["review"]["next_steps"]


def test_a_draft_changes_nothing_until_it_is_submitted(lab):
    draft = lab.check(BAD, draft=True)
    assert (draft["status"], lab.standing(), Decision.objects.count()) == ("draft", NEW, 0)
    lab.patch(f"checks/{draft['id']}/", {"points": [GOOD]})
    assert lab.post(f"checks/{draft['id']}/submit/")["status"] == "queued"
    assert (
        lab.patch(f"checks/{draft['id']}/", {"points": [BAD]}, expect=[409])["error"]["code"] == "submitted"
    )


def test_a_check_without_a_standard_is_untraceable_and_so_is_what_rests_on_it(lab):
    check = lab.check(volts("10", "10", uncertainty="0.00005"), standards=[])
    assert (check["verdict"], check["traceable"], codes(check["warnings"])) == (
        "pass",
        False,
        ["untraceable"],
    )
    assert Certificate.objects.get(number=check["certificate"]).links.count() == 0
    lab.add("DMM-2", METER)
    assert codes(lab.check(GOOD, tag="DMM-2", standards=["DMM-1"], on="2025-09-02")["reasons"]) == [
        "untraceable"
    ]


def test_a_suspended_instrument_keeps_its_due_date_when_accepted(lab):
    lab.check(GOOD)
    lab.post(f"instruments/{lab.instrument()['id']}/suspend/", {"reason": "Display flickers"})
    assert codes(lab.check(GOOD, on="2025-08-01", intermediate=True)["reasons"]) == []
    assert lab.standing() == ("out_of_service", "2026-09-01")
    lab.step("review", "accept")
    assert lab.standing() == ("in_service", "2026-09-01")
