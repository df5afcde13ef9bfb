"""What was true at a past moment must not depend on the order in which records were entered."""

import pytest

from core.services.jobs import run_pending
from tests.support.labs import CALIBRATOR, METER, codes, volts

GOOD, BAD = volts("10", "10.00002"), volts("10", "10.00061")
MARGINAL = volts("10", "9.9997")  # It passes, until CAL-1 is found 300 µV high.


def unfit_on(lab, day):
    [answer] = lab.get("fitness/", tag="DMM-1", at=f"{day}T12:00:00Z", temperature="23")["results"]
    return codes(answer["reasons"])


def expose(lab, day, **conditions):
    body = {"instrument": "DMM-1", "at": f"{day}T12:00:00Z", "state": "in_use", "conditions": conditions}
    lab.post("exposures/", body)


def check_calibrator(lab, nominal, reading, **more):
    return lab.check(volts(nominal, reading, uncertainty="0.00001"), tag="CAL-1", standards=[], **more)


def recalled(lab):
    run_pending()
    [recall] = lab.get("recalls/", instrument="CAL-1")["results"]
    return [(item["instrument"], item["verdict_was"], item["verdict_now"]) for item in recall["checks"]]


@pytest.mark.parametrize(
    "enter", [lambda lab: lab.check(GOOD), lambda lab: lab.certify("DMM-1", on="2025-09-01")]
)
def test_a_calibration_counts_until_an_exposure_that_was_entered_first(lab, enter):
    expose(lab, "2025-10-01", temperature="60")
    enter(lab)
    assert [unfit_on(lab, day) for day in ("2025-08-31", "2025-09-15")] == [["uncalibrated"], []]
    assert "out_of_service" in unfit_on(lab, "2025-10-02")
    assert lab.standing()[0] == "out_of_service"


def test_a_late_pass_ends_the_excursion_before_it(lab):
    expose(lab, "2025-07-05", temperature="60")
    lab.check(GOOD, on="2025-11-01")
    lab.check(GOOD, on="2025-08-01")
    assert ("out_of_service" in unfit_on(lab, "2025-07-20"), unfit_on(lab, "2025-09-01")) == (True, [])


def test_a_late_failure_makes_it_unfit_until_the_next_pass(lab):
    lab.check(GOOD, on="2025-07-01")
    lab.check(GOOD, on="2025-11-01")
    lab.check(BAD, on="2025-08-01")
    days = ("2025-07-20", "2025-08-20", "2025-10-01", "2025-11-02")
    assert [unfit_on(lab, day) for day in days] == [[], ["out_of_service"], ["out_of_service"], []]
    lab.check(GOOD, on="2025-09-01", phase="as_left")
    assert [unfit_on(lab, day) for day in days] == [[], ["out_of_service"], [], []]


def test_a_late_pass_does_not_stand_in_for_an_adjustment(lab):
    lab.check(BAD, on="2025-07-01")
    lab.step("adjustment", "complete")
    lab.check(GOOD, on="2025-11-01", phase="as_left")
    lab.check(GOOD, on="2025-08-01")
    assert "out_of_service" in unfit_on(lab, "2025-09-01")


def test_a_certificate_of_the_same_day_is_not_when_the_standard_was_last_good(lab):
    lab.check(MARGINAL)
    lab.certify("CAL-1", on="2025-12-01")
    check_calibrator(lab, "10", "10.0003", on="2025-12-01")
    assert recalled(lab) == [("DMM-1", "pass", "fail")]


def test_nor_is_a_calibration_at_other_values(lab):
    lab.check(MARGINAL)
    lab.certify("CAL-1", on="2025-10-01", points=[volts("30", "30", uncertainty="0.00001")])
    check_calibrator(lab, "10", "10.0003", on="2025-12-01")
    assert recalled(lab) == [("DMM-1", "pass", "fail")]


def test_a_short_name_for_a_condition_is_understood_and_a_misspelt_one_refused(lab):
    assert lab.check(GOOD, conditions={"Temp": "45"})["verdict"] == "invalid"
    for conditions, field in [({"temprature": "45"}, "temprature"), ({"temperature": "-300"}, "temperature")]:
        error = lab.refused("checks/", lab.check_body(GOOD, conditions=conditions))
        assert f"conditions.{field}" in error["fields"]


def test_a_function_among_ranges_and_conditions_is_the_measurand(lab):
    narrow = CALIBRATOR | {"name": "Narrow", "safety": {"DCV": ["0", "20"]}}
    assert lab.refused("models/", narrow)["code"] == "ranges_not_nested"
    [model] = lab.get("models/", name=METER["name"])["results"]
    lab.patch(f"models/{model['id']}/", {"safety": METER["safety"] | {"DCV": ["-1000", "1000"]}})
    expose(lab, "2025-07-01", DCV="1200")
    assert lab.standing()[0] == "out_of_service"
