"""Superseding checks. DMM-1 is allowed 400 µV at 10 V, and CAL-1 140 µV."""

import pytest
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument, OrderCause, StatusEntry, WorkOrder
from core.models import Event
from core.services.jobs import run_pending
from decisions.models import Check
from decisions.services.verifying import Verification
from tests.support.labs import CALIBRATOR, METER, codes, volts
from tests.support.pages import Visitor
from traceability.models import Certificate

GOOD, BETTER, BAD = volts("10", "10.00002"), volts("10", "10.00001"), volts("10", "10.0009")
FINE = {"uncertainty": "0.00001"}
WEIGHTS = {
    "name": "Weights",
    "kind": "material_measure",
    "interval": "12 months",
    "diagram": [{"unit": "g", "from": mass, "to": mass, "tolerance": "1 mg"} for mass in ("50", "100")],
}


@pytest.fixture
def lab(lab):
    yield lab
    assert list(Verification().of_everything()) == []


def correct(lab, check, *points, **more):
    body = {"reason": "A typo.", **({"points": list(points)} if points else {}), **more}
    correction = lab.post(f"checks/{check['id']}/supersede/", body, expect=(201,))
    run_pending()
    return correction


def void(lab, check):
    answer = lab.post(f"checks/{check['id']}/void/", {"reason": "Wrong instrument."}, expect=(201,))
    run_pending()
    return answer


def unfit(lab, on, tag="DMM-1"):
    [answer] = lab.get("fitness/", tag=tag, at=f"{on}T12:00:00Z")["results"]
    return codes(answer["reasons"])


def failed_points(tag="DMM-1"):
    return [one.nominal for one in Instrument.objects.get(tag=tag).failures.filter(cleared_at=None)]


def recalls(lab, tag="DMM-1"):
    return sorted(one["status"] for one in lab.get("recalls/", instrument=tag)["results"])


def drop(lab, on):
    lab.post("exposures/", {"instrument": "DMM-1", "at": f"{on}T00:00:00Z", "event": "drop"})


def test_a_typo_that_made_a_pass_a_fail(lab):
    typo = lab.check(BAD)
    right = correct(lab, typo, GOOD)
    assert (right["verdict"], right["released"], right["supersedes"]) == ("pass", True, typo["id"])
    assert (lab.standing(), lab.orders(), failed_points()) == (("in_service", "2026-09-01"), {}, [])
    assert (recalls(lab), unfit(lab, "2025-09-02")) == (["cancelled"], [])
    assert lab.get(f"checks/{typo['id']}/") == typo | {"superseded_by": right["id"]}
    old = Certificate.objects.get(number=right["certificate"]).replaces
    assert (old.number, "A typo." in old.withdrawal.reason) == (typo["certificate"], True)
    assert Event.objects.get(kind="check.superseded").subject_id == typo["id"]


def test_a_cause_that_joined_the_order_keeps_it_open(lab):
    lab.check(GOOD, on="2025-07-01")
    typo = lab.check(BAD, intermediate=True)
    drop(lab, "2025-10-01")
    correct(lab, typo, GOOD)
    [cause] = lab.orders()["verification"]["causes"]
    assert ("Check" not in cause["text"], lab.standing()[0], failed_points()) == (True, "out_of_service", [])
    assert (unfit(lab, "2025-09-15"), unfit(lab, "2025-10-02")) == ([], ["out_of_service"])


def test_an_adjustment_that_was_made_still_needs_its_as_left_check(lab):
    lab.check(GOOD, on="2025-07-01")
    typo = lab.check(BAD)
    lab.step("adjustment", "complete")
    assert codes(correct(lab, typo, GOOD)["reasons"]) == ["verification_open"]
    assert lab.standing()[0] == "out_of_service"


def test_a_fail_that_should_have_been(lab):
    lab.check(GOOD, on="2025-07-01")
    assert correct(lab, lab.check(GOOD), BAD)["action"] == "adjust"
    assert (lab.standing(), list(lab.orders())) == (("out_of_service", "2026-07-01"), ["adjustment"])
    assert (unfit(lab, "2025-08-01"), unfit(lab, "2025-09-02")) == ([], ["out_of_service"])
    assert (failed_points(), len(recalls(lab))) == (["10"], 1)


@pytest.fixture
def chain(lab):
    """CAL-2 was checked against CAL-1, and DMM-1 against CAL-2."""
    lab.add("CAL-2", CALIBRATOR | {"name": "Source", "diagram": [METER["diagram"][0]]})
    above = lab.check(volts("10", "10.00001"), tag="CAL-2", on="2025-07-01")
    below = lab.check(volts("10", "10", tolerance="0.003"), standards=["CAL-2"])
    assert (above["released"], below["released"]) == (True, True)
    return above, below


def test_what_relied_on_a_pass_that_was_a_fail_is_flagged_and_recalled(lab, chain):
    above, below = chain
    correct(lab, above, volts("10", "10.005"))
    assert codes(lab.get("flags/", check=below["id"])["results"]) == ["certificate_withdrawn"]
    [recall] = lab.get("recalls/", instrument="CAL-2")["results"]
    assert [(one["check"], one["verdict_now"]) for one in recall["checks"]] == [(below["id"], "fail")]
    assert "untraceable" in unfit(lab, "2025-09-02")


def test_chains_stay_whole_below_a_pass_that_is_still_a_pass(lab, chain):
    above, below = chain
    correct(lab, above, volts("10", "10.00002"))
    assert (unfit(lab, "2025-09-02"), len(lab.get("flags/", check=below["id"])["results"])) == ([], 1)


@pytest.mark.parametrize(
    ("reading", "status"),
    [("10.00002", "in_service"), ("10.0009", "in_service"), ("10.006", "out_of_service")],
)
def test_what_a_cancelled_recall_took_out_comes_back_unless_it_still_fails(lab, chain, reading, status):
    typo = lab.check(volts("10", "10.005"), tag="CAL-2", on="2025-10-01")
    assert lab.standing()[0] == "out_of_service"
    correct(lab, typo, volts("10", reading))
    assert (lab.standing()[0], bool(lab.orders())) == (status, status == "out_of_service")
    assert bool(failed_points()) == (status == "out_of_service")


@pytest.mark.parametrize(("on", "due_on"), [("2025-08-01", "2026-08-01"), ("2025-10-01", "2026-10-01")])
def test_a_wrong_date(lab, on, due_on):
    correct(lab, lab.check(GOOD), performed_at=f"{on}T09:00:00Z")
    assert lab.standing() == ("in_service", due_on)
    expected = [] if on < "2025-09" else ["uncalibrated"]
    assert [unfit(lab, day) for day in ("2025-08-15", "2025-09-15", "2025-10-15")] == [expected, expected, []]


def test_a_failure_that_a_wrong_date_had_hidden_takes_effect(lab):
    misdated = lab.check(GOOD, on="2025-12-01")
    assert lab.check(BAD, on="2025-10-01")["action"] == "none"
    correct(lab, misdated, performed_at="2025-09-01T09:00:00Z")
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["verification"])
    assert (unfit(lab, "2025-09-15"), unfit(lab, "2025-10-15")) == ([], ["out_of_service"])


def weigh(lab, on, **readings):
    points = [{"nominal": name[1:], "readings": [value], **FINE} for name, value in readings.items()]
    lab.certify("W", on=on, points=points)
    return lab.get("checks/", instrument="W", ordering="-performed_at")["results"][0]


def assigned():
    corrections = Instrument.objects.get(tag="W").diagram.corrections
    return {one["at"]: float(one["correction"]) for one in corrections}


def test_an_assigned_value_is_corrected_against_the_diagram_from_before(lab):
    lab.add("W", WEIGHTS)
    lab.add("REF", WEIGHTS)
    lab.certify("REF", points=[{"nominal": "100", "readings": ["100"], **FINE}])
    point = {"nominal": "100", "uncertainty": "0.0001"}
    typo = lab.check(point | {"readings": ["100.0018"]}, tag="W", standards=["REF"])
    assert assigned() == {"100": 0.0018}
    # From the wrong value it would have moved by 2.3 mg, which is over twice the tolerance.
    right = correct(lab, typo, point | {"readings": ["99.9995"]})
    assert (right["verdict"], right["action"], assigned()) == ("pass", "update_diagram", {"100": -0.0005})
    void(lab, right)
    assert (assigned(), lab.standing("W")) == ({}, ("uncalibrated", None))


def test_a_later_diagram_keeps_its_own_values_and_loses_the_inherited_ones(lab):
    lab.add("W", WEIGHTS)
    weigh(lab, "2025-06-01", g50="50.0001", g100="100.0001")
    wrong = weigh(lab, "2025-07-01", g50="50.0005", g100="100.0005")
    weigh(lab, "2025-08-01", g100="100.0005")
    void(lab, wrong)
    assert (assigned(), lab.standing("W")) == ({"50": 0.0001, "100": 0.0005}, ("in_service", "2026-08-01"))


def test_an_invalid_correction_leaves_the_calibration_before(lab):
    lab.check(GOOD, on="2025-07-01")
    assert correct(lab, lab.check(GOOD), conditions={"temperature": "35"})["verdict"] == "invalid"
    assert (lab.standing(), unfit(lab, "2025-09-02")) == (("in_service", "2026-07-01"), [])


def test_voiding_an_as_left_pass_brings_back_the_failure(lab):
    lab.check(BAD)
    lab.step("adjustment", "complete")
    answer = void(lab, lab.check(GOOD, on="2025-09-02", phase="as_left"))
    assert (answer["verdict"], codes(answer["reasons"]), answer["points"]) == ("invalid", ["void"], [])
    assert (lab.standing(), failed_points()) == (("out_of_service", None), ["10"])
    assert lab.orders()["verification"]["needs_as_left"]
    assert lab.check(GOOD, on="2025-09-03", phase="as_left")["released"]


def test_voiding_a_fail_of_the_wrong_instrument(lab):
    lab.check(GOOD, on="2025-07-01")
    wrong = lab.check(BAD)
    lab.patch(f"instruments/{lab.instrument()['id']}/", {"interval": "6 months"})
    void(lab, wrong)
    assert (lab.standing(), lab.orders(), failed_points()) == (("in_service", "2026-01-01"), {}, [])
    assert (recalls(lab), unfit(lab, "2025-09-02")) == (["cancelled"], [])


@pytest.mark.parametrize("reported_late", [False, True])
def test_an_excursion_that_a_void_check_had_answered_holds_again(lab, reported_late):
    lab.check(GOOD, on="2025-07-01")
    if not reported_late:
        drop(lab, "2025-08-01")
    wrong = lab.check(GOOD)
    if reported_late:
        drop(lab, "2025-08-01")
    void(lab, wrong)
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["verification"])


@pytest.mark.parametrize(("point", "between"), [(BETTER, []), (BAD, ["out_of_service"])])
def test_with_a_later_pass_only_the_past_changes(lab, point, between):
    lab.check(GOOD, on="2025-07-01")
    original = lab.check(GOOD)
    lab.check(GOOD, on="2025-11-01")
    assert correct(lab, original, point)["action"] == "none"
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-11-01"), {})
    assert [unfit(lab, day) for day in ("2025-08-01", "2025-10-01", "2025-11-02")] == [[], between, []]


@pytest.mark.parametrize(
    "since", [lambda lab: lab.check(BAD, on="2025-11-01"), lambda lab: drop(lab, "2025-11-01")]
)
def test_a_corrected_pass_counts_for_its_time_and_does_not_clear_what_came_since(lab, since):
    lab.check(BAD, on="2025-08-01")
    lab.step("adjustment", "complete")
    original = lab.check(GOOD, phase="as_left")
    since(lab)
    correct(lab, original, BETTER)
    assert lab.standing() == ("out_of_service", "2026-09-01")
    assert (unfit(lab, "2025-10-01"), unfit(lab, "2025-11-02")) == ([], ["out_of_service"])


def test_a_suspension_that_is_over_stays_in_the_past(lab):
    original = lab.check(GOOD)
    lab.post(f"instruments/{lab.instrument()['id']}/suspend/", {"reason": "It rattles."})
    meanwhile = timezone.now().isoformat()
    lab.step("review", "accept")
    correct(lab, original, BETTER)
    [then] = lab.get("fitness/", tag="DMM-1", at=meanwhile)["results"]
    assert ("out_of_service" in codes(then["reasons"]), lab.standing()[0]) == (True, "in_service")


def test_a_retired_instrument_stays_retired(lab):
    typo = lab.check(BAD)
    lab.step("adjustment", "retire")
    correct(lab, typo, GOOD)
    assert (lab.standing(), lab.orders()) == (("retired", None), {})


def test_a_check_is_superseded_once_and_its_correction_in_turn(lab):
    first = lab.check(GOOD)
    second = correct(lab, first, BAD)
    assert lab.refused(f"checks/{first['id']}/void/", {"reason": "Again"}, 409)["code"] == "not_correctable"
    third = correct(lab, second, BETTER)
    assert (lab.standing(), lab.orders(), unfit(lab, "2025-09-02")) == (("in_service", "2026-09-01"), {}, [])
    void(lab, third)
    assert (lab.standing(), unfit(lab, "2025-09-02")) == (("uncalibrated", None), ["uncalibrated"])


def test_a_check_whose_job_failed_is_never_decided_once_superseded(lab):
    stuck = lab.post("checks/", lab.check_body(BAD))
    lab.refused(f"checks/{stuck['id']}/void/", {"reason": "Too soon"}, 409)
    Check.objects.update(status="failed")
    lab.post(f"checks/{stuck['id']}/supersede/", {"reason": "A typo.", "points": [GOOD]})
    Check.objects.filter(pk=stuck["id"]).update(status="queued")  # As a retry of its job does.
    run_pending()
    assert (lab.get(f"checks/{stuck['id']}/")["verdict"], lab.standing()[0]) == (None, "in_service")


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"reason": " "}, "reason"),
        ({"reason": "Why", "instrument": "CAL-1"}, "instrument"),
        ({"reason": "Why", "points": []}, "points"),
        ({"reason": "Why", "points": [volts("99", "99")]}, "points.0.nominal"),
    ],
)
def test_a_bad_correction_changes_nothing(lab, body, field):
    original = lab.check(GOOD)
    assert field in lab.refused(f"checks/{original['id']}/supersede/", body)["fields"]
    assert (Check.objects.count(), unfit(lab, "2025-09-02")) == (1, [])


def test_a_replaced_outside_certificate_puts_its_consequences_right(lab, api_as):
    [check] = lab.certify("DMM-1", points=[BAD | FINE])["checks"]
    lab.refused(f"checks/{check}/supersede/", {"reason": "A typo."}, 409)
    again = {"number": "N-2", "replaces": "N-DMM-1-2025-06-01", "points": [GOOD | FINE]}
    body = {"instrument": "DMM-1", "laboratory": "Example Institute", "calibrated_on": "2025-06-01"} | again
    assert api_as("integration").post("/api/v1/certificates/", body, format="json").status_code == 403
    lab.certify("DMM-1", **again)
    assert (lab.standing(), lab.orders(), unfit(lab, "2025-09-02")) == (("in_service", "2026-06-01"), {}, [])


def test_the_admin_starts_from_what_was_entered(lab, manager):
    typo = lab.check(BAD)
    form = Visitor(manager).open(f"decisions/check/{typo['id']}/change/").follow("Correct")
    assert (form.values["points-readings"], form.values["standards-tag"]) == (["10.0009"], ["CAL-1"])
    assert "standards" in form.send(reason="A typo.", standards=[{"tag": "CAL-9"}]).errors
    page = form.send(reason="A typo.", **{"points-readings": ["10.00002"]})
    assert ("released for use" in page.text, lab.standing()[0]) == (True, "in_service")
    page = page.follow("Void").send(reason="Wrong instrument.")
    assert "is void" in page.follow(f"Check {typo['id'] + 2}").text


def suspend(lab, reason):
    lab.post(f"instruments/{lab.instrument()['id']}/suspend/", {"reason": reason})


def test_a_persons_words_that_look_like_a_checks_are_not_taken_back_with_it(lab):
    lab.check(GOOD, on="2025-07-01")
    typo = lab.check(BAD)
    words = f"Check {typo['id']}: It failed (check {typo['id']})."
    suspend(lab, words)
    void(lab, typo)
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["review"])
    assert [cause["text"] for cause in lab.orders()["review"]["causes"]] == [words]


def test_an_order_closed_in_a_checks_words_is_not_reopened_with_it(lab):
    lab.check(GOOD, on="2025-07-01")
    mistake = lab.check(GOOD)
    drop(lab, "2025-10-01")
    lab.step("verification", "adjust", note=f"Check {mistake['id']} was passed.")
    void(lab, mistake)
    assert list(lab.orders()) == ["adjustment"]


def test_rewording_what_is_stored_changes_nothing(lab):
    lab.check(GOOD, on="2025-07-01")
    lab.check(BAD, on="2025-08-01", intermediate=True)
    mistake = lab.check(GOOD)
    typo = lab.check(BAD, on="2025-10-01")
    QuerySet(StatusEntry).update(reason="Reworded.")
    Instrument.history.update(history_change_reason="Reworded.")
    WorkOrder.objects.update(note="Reworded.")
    OrderCause.objects.update(text="Reworded.")
    void(lab, typo)
    assert (lab.standing(), lab.orders(), failed_points()) == (("in_service", "2026-09-01"), {}, [])
    void(lab, mistake)
    assert (lab.standing(), failed_points()) == (("out_of_service", "2026-07-01"), ["10"])
    assert [cause["text"] for cause in lab.orders()["verification"]["causes"]] == ["Reworded."]
