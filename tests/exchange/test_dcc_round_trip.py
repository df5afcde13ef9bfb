"""A certificate that Taratura wrote is decided the same way when another lab imports it."""

import pytest

from formats.dcc import read_dcc
from metrology.errors import InputError
from tests.support.importing import fetched, imported
from tests.support.labs import METER, volts

GOOD, SURE = volts("10", "10.00005"), {"uncertainty": "0.00005"}
SCATTERED = volts("10", "10.00045", "10.0001", "10.00005", **SURE)
SPREAD = {"label": "Spread", "statistic": "range", "upper": "0.0001"}
FAILURES = {
    "inspection": {"points": [GOOD], "inspections": [{"label": "Case", "result": "fail"}]},
    "inspection alone": {"inspections": [{"label": "Case", "result": "fail"}]},
    "criterion": {
        "points": [SCATTERED],
        "criteria": [SPREAD],
        "inspections": [{"label": "spread", "result": "pass"}],
    },
    "single reading": {"points": [SCATTERED | {"judge": "each"}]},
    "overload": {"points": [volts("1", "1"), volts("10", "OL")]},
}


def written(lab, **check):
    return fetched(lab.api, f"/api/v1/checks/{lab.check(**check)['id']}/certificate.xml")


def verdicts_on_import(lab, xml):
    lab.add("DMM-2", METER)
    imported(lab.api, "certificate", xml, name="dcc.xml", instrument="DMM-2")
    checks = lab.get("checks/", instrument="DMM-2")["results"]
    return {one["phase"]: one["verdict"] for one in checks}


@pytest.mark.parametrize("check", FAILURES.values(), ids=FAILURES)
def test_a_failure_stays_a_failure(lab, check):
    assert verdicts_on_import(lab, written(lab, **check)) == {"as_found": "fail"}
    assert lab.standing("DMM-2")[0] != "in_service"


def test_a_pass_stays_a_pass_with_all_its_readings(lab):
    inspections = [{"label": "Case", "result": "pass", "note": "Clean"}]
    xml = written(lab, points=[SCATTERED], inspections=inspections, criteria=[SPREAD | {"upper": "1"}])
    read = read_dcc(xml).to_mapping()
    assert (read["points"][0]["readings"], read["unmapped"]) == (SCATTERED["readings"], [])
    assert read["inspections"] == [{"label": "Spread", "result": "pass", "note": "0.0004 V"}, *inspections]
    assert verdicts_on_import(lab, xml) == {"as_found": "pass"}


def test_an_inspection_that_failed_as_found_stays_with_those_results(lab):
    lab.check(**FAILURES["inspection"], at="08:00")
    xml = written(lab, points=[GOOD], inspections=[{"label": "Case", "result": "pass"}], phase="as_left")
    assert verdicts_on_import(lab, xml) == {"as_found": "fail", "as_left": "pass"}


def test_a_single_reading_that_is_missing_is_refused(lab):
    xml = written(lab, **FAILURES["single reading"]).replace(b"10.00045 10.0001", b"NaN 10.0001")
    with pytest.raises(InputError, match="A reading is missing"):
        read_dcc(xml)
