"""A procedure binds: a check that departs from it does not release by itself."""

import pytest
from django.utils import timezone

from tests.support.gauges import TORQUE_TESTER, WRENCH, add_standard, at, row
from tests.support.labs import codes

TARGETS = ["20", "30", "40", "60", "80", "100"]
STEPS = [{"nominal": target, "tolerance": "4 % rdg", "repeats": 2} for target in TARGETS]
PERFECT = [{"step": step, "readings": [target] * 2} for step, target in enumerate(TARGETS, start=1)]


@pytest.fixture
def check(lab):
    add_standard(lab, "TT", TORQUE_TESTER)
    lab.add("W", WRENCH | {"adjustable": True})
    lab.post("procedures/", {"name": "Six steps", "model": "Wrench", "points": STEPS})

    def submit(*points, procedure="Six steps", **more):
        named = {"procedure": procedure} if procedure else {}
        return lab.check(*points, tag="W", standards=["TT"], **named, **more)

    return submit


def procedure(lab):
    return f"procedures/{lab.get('procedures/', latest='true')['results'][0]['id']}/"


def test_a_check_that_follows_its_procedure_has_no_deviation(check):
    found = check(*PERFECT)
    assert (found["deviations"], found["released"]) == ([], True)


def test_one_step_of_six_with_wider_limits_goes_to_review(lab, check):
    found = check({"step": 6, "readings": ["109", "109"], "tolerance": "10 %"})
    assert (found["verdict"], found["action"], found["released"]) == ("pass", "review", False)
    assert codes(found["deviations"]) == ["steps_left_out", "limits_wider"]
    assert lab.standing("W")[0] == "out_of_service"


@pytest.mark.parametrize(
    ("last", "deviation"),
    [
        ({"readings": ["100"]}, "too_few_readings"),
        ({"upper": "105", "lower": "96"}, "limits_wider"),
        ({"uncertainty": "0.1"}, "uncertainty_smaller"),
        ({"nominal": "50", "readings": ["50", "50"]}, "other_point"),
    ],
)
def test_each_kind_of_deviation_turns_a_pass_into_a_review(check, last, deviation):
    found = check(*PERFECT[:5], PERFECT[5] | last)
    assert (codes(found["deviations"]), found["action"]) == ([deviation], "review")


def test_narrower_limits_are_no_deviation(check):
    assert check(*PERFECT[:5], PERFECT[5] | {"tolerance": "3 %"})["released"]


def test_a_repeat_of_the_failed_point_is_no_deviation(lab, check):
    assert check(*PERFECT[:5], {"step": 6, "readings": ["109", "109"]})["action"] == "adjust"
    lab.step("adjustment", "complete", tag="W")
    repeat = check(PERFECT[5], phase="as_left", on="2025-09-02")
    assert (repeat["deviations"], repeat["released"]) == ([], True)
    assert codes(check(PERFECT[5], on="2025-10-01")["deviations"]) == ["steps_left_out"]


def test_a_full_check_without_the_required_procedure_deviates(lab, check):
    lab.patch(procedure(lab), {"required": True})
    assert codes(check(at("100", "100"), procedure=None)["deviations"]) == ["procedure_required"]
    assert not check(at("100", "100"), procedure=None, intermediate=True, on="2025-09-02")["deviations"]


def test_a_retired_procedure_is_refused(lab, check):
    lab.patch(procedure(lab), {"retired": True})
    body = lab.check_body(*PERFECT, tag="W", standards=["TT"], procedure="Six steps")
    assert "retired" in lab.refused("checks/", body)["fields"]["procedure"][0]


def test_a_procedures_inspections_and_criteria_bind_too(lab, check):
    criterion = {"label": "Scatter", "statistic": "range", "points": [6], "upper": "1"}
    lab.patch(procedure(lab), {"inspections": [{"label": "Ratchet"}], "criteria": [criterion]})
    found = check(*PERFECT, criteria=[criterion | {"upper": "5"}])
    assert codes(found["deviations"]) == ["inspections_left_out", "limits_wider"]


def test_one_procedure_serves_models_of_different_spans(lab, check):
    lab.add(
        "BIG", WRENCH | {"name": "Big", "diagram": [row("Torque", "N·m", "0", "400", tolerance="4 % rdg")]}
    )
    lab.post(
        "procedures/", {"name": "Shared", "models": ["Wrench", "Big"], "points": [{"nominal": "25 % span"}]}
    )
    for tag, nominal in (("W", "40"), ("BIG", "100")):
        found = lab.check({"readings": [nominal]}, tag=tag, standards=["TT"], procedure="Shared")
        assert (found["points"][0]["nominal"], found["released"]) == (nominal, True)


def test_work_done_before_the_retirement_may_still_be_entered(lab, check):
    performed_at = timezone.now().isoformat()
    lab.patch(procedure(lab), {"retired": True})
    found = check(*PERFECT, performed_at=performed_at)
    assert (found["procedure_version"], found["deviations"]) == (1, [])
