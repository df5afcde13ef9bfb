"""With approval on, no one person gets an instrument released on a check."""

import pytest

from calibration.services.lab import save_lab_settings
from core.services.access import save_user
from core.services.jobs import run_pending
from tests.support.labs import volts
from tests.support.pages import Visitor

GOOD, BAD = volts("10", "10.00002"), volts("10", "10.0009")
REASON = {"reason": "A typo."}


@pytest.fixture
def second(lab, password):
    save_lab_settings(require_approval=True, by=None)
    return save_user(username="second", role="manager", password=password, by=None)


@pytest.fixture
def sign(second, api_as, password):
    def sign_as(check, who=second, password=password):
        return api_as(who).post(f"/api/v1/checks/{check['id']}/sign/", {"password": password}, format="json")

    return sign_as


def test_a_correction_releases_only_once_a_second_person_has_signed(lab, sign, manager):
    typo = lab.check(BAD)
    right = lab.post(f"checks/{typo['id']}/supersede/", REASON | {"points": [GOOD]})
    assert (lab.standing()[0], right["certificate"]) == ("out_of_service", None)
    assert [sign(typo).status_code, sign(right, manager).status_code] == [409, 403]
    assert (sign(right).status_code, lab.standing()) == (200, ("in_service", "2026-09-01"))


def test_a_superseded_pass_stops_counting_before_its_correction_is_signed(lab, sign):
    sign(passed := lab.check(GOOD))
    lab.post(f"checks/{passed['id']}/supersede/", REASON)
    assert lab.standing() == ("uncalibrated", None)


def test_voiding_a_fail_does_not_release(lab, sign):
    sign(lab.check(GOOD, on="2025-07-01"))
    lab.post(f"checks/{lab.check(BAD)['id']}/void/", REASON)
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["verification"])
    lab.step("verification", "review")
    lab.step("review", "accept")
    assert lab.standing()[0] == "out_of_service"


def test_who_drafted_a_check_or_did_the_original_cannot_sign(lab, sign, second, api_as):
    def post_as_second(body):
        return api_as(second).post("/api/v1/checks/", body, format="json").json()

    draft = post_as_second(lab.check_body(GOOD, draft=True))
    lab.post(f"checks/{draft['id']}/submit/")
    original = post_as_second(lab.check_body(GOOD, on="2025-09-02"))
    run_pending()
    correction = lab.post(f"checks/{original['id']}/supersede/", REASON | {"performed_by": "Bench"})
    assert [sign(one).json()["error"]["code"] for one in (draft, correction)] == ["own_check"] * 2


def test_unsigned_results_cannot_be_accepted_or_adopted(lab, second):
    check = lab.check(BAD, phase="as_left")
    review = lab.orders()["review"]["id"]
    for step in ("accept", "adopt"):
        assert lab.refused(f"work-orders/{review}/{step}/", {"note": "Why"}, 409)["code"] == "not_signed"
    assert lab.refused(f"checks/{check['id']}/adopt/", REASON, 409)["code"] == "not_adoptable"
    lab.certify("DMM-1", on="2025-10-01")
    assert lab.standing()[0] == "out_of_service"


def test_outside_results_wait_for_a_signature_too(lab, sign):
    [check] = lab.certify("DMM-1", points=[GOOD | {"uncertainty": "0.00005"}])["checks"]
    assert lab.standing()[0] == "uncalibrated"
    assert (sign({"id": check}).status_code, lab.standing()[0]) == (200, "in_service")


def test_wrong_passwords_at_signing_lock_the_account(lab, sign, second, client, password):
    check = lab.check(GOOD)
    form = Visitor(second).open(f"decisions/check/{check['id']}/change/").follow("Sign")
    assert [sign(check, password="wrong").status_code for _ in range(3)] == [400] * 3
    assert all("password" in form.send(password="wrong").errors for _ in range(2))
    assert sign(check).json()["error"]["code"] == "locked_out"
    assert client.post("/admin/login/", {"username": "second", "password": password}).status_code == 429
