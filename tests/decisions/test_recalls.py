"""Recalls of CAL-1, whose tolerance at 10 V is 140 µV. That of the multimeters is 400 µV."""

import csv
import io
from dataclasses import replace
from statistics import NormalDist

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.models import Event
from core.services.jobs import run_pending
from decisions.models import Check
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check
from decisions.services.recalls import listing
from tests.support.labs import CALIBRATOR, METER, METER_ROW, codes, volts

HIGH = [volts("0", "0"), volts("10", "10.0003")]
WEIGHT = {
    "name": "Weight",
    "kind": "material_measure",
    "stability": "0.2 mg",
    "diagram": [{"unit": "g", "from": "100", "to": "100", "tolerance": "1 mg"}],
}


def found(lab, *points, tag="CAL-1", on="2025-12-01", **more):
    """The standard comes back from the institute."""
    lab.certify(tag, on=on, points=list(points or HIGH), uncertainty="0.00001", **more)
    return recalls(lab, tag)


def recalls(lab, tag="CAL-1"):
    run_pending()
    return lab.get("recalls/", instrument=tag)["results"]


def verdicts(recall, kind="checks"):
    return [(item["instrument"], item["verdict_was"], item["verdict_now"]) for item in recall[kind]]


def test_a_pass_that_becomes_a_fail_leaves_service(lab):
    check = lab.check(volts("10", "9.99980"), on="2025-08-31", at="12:00")
    [recall] = found(lab)
    [item] = recall["checks"]
    assert verdicts(recall) == [("DMM-1", "pass", "fail")]
    assert (recall["since"], recall["status"]) == ("2025-06-01T00:00:00Z", "open")
    u = float(check["points"][0]["standard_uncertainty"])
    assert item["conformance_probability"] == pytest.approx(
        NormalDist(-500e-6, u).cdf(400e-6) - NormalDist(-500e-6, u).cdf(-400e-6)
    )
    [point] = lab.get("recall-items/", recall=recall["id"])["results"][0]["points"]
    assert (point["delta"], point["error_now"]) == ("0.0003", "-0.0005")
    assert (point["error_with_drift"], item["verdict_with_drift"]) == ("-0.00035", "pass")  # Half-way there.
    assert lab.get(f"checks/{check['id']}/")["verdict"] == "pass"
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["verification"])
    assert lab.get("fitness/", tag="DMM-1", at="2025-10-01")["results"][0]["fit"]
    assert Event.objects.filter(kind__in=["recall.opened", "recall.computed"]).count() == 2


def test_delta_is_interpolated_and_otherwise_unknown(lab):
    for tag, point in (("A", volts("5", "4.99990")), ("B", volts("-5", "-5")), ("C", volts("5", "5.0001"))):
        lab.add(tag, METER)
        lab.check(point, tag=tag)
    [recall] = found(lab)
    assert verdicts(recall) == [("A", "pass", "fail"), ("B", "pass", "unknown"), ("C", "pass", "pass")]
    assert recall["checks"][1]["conformance_probability"] is None
    assert recall["counts"] == {"checks": 3, "uses": 0, "worse": 1, "unknown": 1, "better": 0, "unchanged": 1}
    [fitness] = lab.get("fitness/", tag="B")["results"]
    assert codes(fitness["warnings"]) == ["recalled"]


@pytest.mark.parametrize("ranges", [({"range": "3"}, {"range": "33"}), ({}, {})], ids=["named", "unnamed"])
def test_delta_does_not_cross_ranges(lab, ranges):
    row = CALIBRATOR["diagram"][0]
    rows = [row | {"from": "0", "to": "3", **ranges[0]}, row | {"from": "3.1", "to": "33", **ranges[1]}]
    lab.add("CAL-2", CALIBRATOR | {"name": "Two ranges", "diagram": rows})
    lab.certify("CAL-2")
    lab.check(volts("5", "5"), standards=["CAL-2"])
    [recall] = found(lab, volts("1", "1"), volts("10", "10.0003"), tag="CAL-2")
    assert verdicts(recall) == [("DMM-1", "pass", "unknown")]


def test_only_the_points_that_the_standard_served_are_corrected(lab):
    lab.add("CAL-2", CALIBRATOR)
    lab.certify("CAL-2")
    both = {"standards": ["CAL-1", "CAL-2"]}
    lab.check(volts("10", "9.9998", standard="CAL-2"), volts("5", "5.0001", standard="CAL-1"), **both)
    lab.add("DMM-2", METER)
    lab.check(volts("10", "10.0001"), tag="DMM-2", **both)
    [recall] = found(lab)
    assert verdicts(recall) == [("DMM-2", "pass", "unknown"), ("DMM-1", "pass", "pass")]


def test_it_goes_back_to_the_last_pass_that_covers_the_fault(lab):
    lab.add(
        "REF",
        METER | {"name": "Reference", "diagram": [METER_ROW | {"tolerance": "2 µV", "resolution": "1e-7"}]},
    )
    lab.certify("REF")
    between = {"tag": "CAL-1", "standards": ["REF"], "intermediate": True}
    lab.check(volts("10", "10"), on="2025-07-01")
    lab.check(volts("10", "10"), on="2025-08-01", **between)
    later = lab.check(volts("10", "10"), on="2025-09-01")
    lab.check(volts("1", "1"), on="2025-10-01", **between)
    [recall] = found(lab)
    assert [item["check"] for item in recall["checks"]] == [later["id"]]


def test_an_instrument_calibrated_since_stays_in_service(lab):
    lab.add("CAL-2", CALIBRATOR)
    lab.certify("CAL-2")
    lab.check(volts("10", "9.9998"))
    lab.check(volts("10", "10"), on="2025-10-01", standards=["CAL-2"])
    [recall] = found(lab)
    assert (verdicts(recall), lab.standing()[0]) == ([("DMM-1", "pass", "fail")], "in_service")


def test_a_late_check_reopens_a_recall_that_closed_itself(lab):
    [recall] = found(lab)
    assert (recall["status"], recall["checks"]) == ("closed", [])
    lab.check(volts("10", "9.9998"))
    [recall] = recalls(lab)
    assert (recall["status"], verdicts(recall)) == ("open", [("DMM-1", "pass", "fail")])
    assert lab.standing()[0] == "out_of_service"


def test_an_older_failure_covers_the_time_up_to_the_next_calibration(lab):
    inside = lab.check(volts("10", "10"), on="2025-09-01")
    lab.certify("CAL-1", on="2025-10-01")
    lab.check(volts("10", "10"), on="2025-11-01")
    [recall] = found(lab, on="2025-08-01")
    assert [item["check"] for item in recall["checks"]] == [inside["id"]]


def test_results_after_an_adjustment_end_the_recall(lab):
    before = lab.check(volts("10", "10"), on="2025-09-01")
    lab.check(volts("10", "10"), on="2025-12-05")
    [recall] = found(lab, volts("10", "10"), as_found=HIGH)
    assert [item["check"] for item in recall["checks"]] == [before["id"]]


def test_invalid_as_left_and_historic_checks_open_none(lab):
    bad = volts("10", "10.001")
    lab.check(bad, conditions={"temperature": "35"})
    lab.check(bad, phase="as_left")
    original = Check.objects.latest("pk")
    statement = replace(CheckStatement.of(original), phase="as_found")
    submit_check(statement=statement, historic=True, by=None)
    assert recalls(lab, "DMM-1") == []


@pytest.mark.parametrize(("reading", "causes"), [("100.0005", []), ("100.00051", ["unstable"])])
def test_a_standard_that_moved_by_more_than_its_stability(lab, reading, causes):
    lab.add("W", WEIGHT)
    assert found(lab, {"nominal": "100", "readings": ["100.0003"]}, tag="W", on="2025-06-01") == []
    again = found(lab, {"nominal": "100", "readings": [reading]}, tag="W")
    assert [recall["cause"] for recall in again] == causes


def test_superseded_checks_no_longer_count(lab):
    lab.check(volts("10", "10.0001"))
    typo = Check.objects.get()
    found(lab)
    statement = replace(CheckStatement.of(typo), points=[volts("10", "10.0002")])
    right = submit_check(statement=statement, supersedes=typo, by=None)
    [recall] = recalls(lab)
    assert [item["check"] for item in recall["checks"]] == [right.pk]
    [recall] = found(lab, volts("10", "10.00003"), number="N-2", replaces="N-CAL-1-2025-12-01")
    assert recall["status"] == "cancelled"


def test_uses_are_recalled_at_any_depth(lab):
    lab.check(volts("0", "0"), volts("10", "10.0001"))  # It seemed 100 µV high, and was 200 µV low.
    use = {"instrument": "DMM-1", "at": "2025-10-01T00:00:00Z", "upper": "10.0001"}
    uses = [
        use | {"reference": "Lot 1", "reading": "10", "owner": "Line 1"},
        use | {"reference": "Lot 2", "reading": "9000 mV", "unit": "V"},
        use | {"reference": "Before", "reading": "10", "at": "2025-08-01T00:00:00Z"},
    ]
    assert lab.post("uses/", [*uses, uses[0]]) == {"created": 3, "repeats": 1}
    found(lab)
    lab.post("uses/", {"instrument": "CAL-1", "reference": "Job 3", "at": "2025-10-01T00:00:00Z"})
    [recall] = recalls(lab)
    assert [(one["reference"], one["verdict_now"]) for one in recall["uses"]] == [
        ("Lot 1", "fail"),
        ("Job 3", "unknown"),
        ("Lot 2", "pass"),
    ]
    [item] = lab.get("recall-items/", reference="Lot 1")["results"]
    assert (item["owner"], item["depth"], item["points"][0]["value_now"]) == ("Line 1", 2, "10.0002")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"lower": "2", "upper": "1"}, "1.lower"),
        ({"function": "OHM"}, "1.reading"),
        ({"reading": None, "lower": "1"}, "1.reading"),
        ({"at": "2999-01-01T00:00:00Z"}, "1.at"),
    ],
)
def test_a_bad_use_stores_none(lab, change, field):
    use = {"instrument": "DMM-1", "reference": "Lot", "reading": "1"}
    assert list(lab.refused("uses/", [use, use | change])["fields"]) == [field]
    assert lab.get("uses/")["results"] == []


def test_dispositions_closing_and_reports(lab, api_as):
    lab.add("DMM-2", METER, owner="=Production")
    lab.check(volts("10", "9.9998"))
    lab.check(volts("-5", "-5"), tag="DMM-2")
    [recall] = found(lab)
    path = f"recalls/{recall['id']}"
    assert lab.refused(f"{path}/close/", {"reason": "Done"}, 409)["code"] == "dispositions_missing"
    assert api_as("technician").post(f"/api/v1/{path}/close/", {"reason": "Done"}).status_code == 403
    assert "items" in lab.refused(f"{path}/dispositions/", {"kind": "recheck", "items": [10**6]})["fields"]
    lab.post(f"{path}/dispositions/", {"kind": "owner_notified", "items": [recall["checks"][0]["id"]]})
    lab.post(f"{path}/dispositions/", {"kind": "recheck", "impacts": ["worse", "unknown"]})
    assert list(lab.orders("DMM-2")) == ["verification"]
    assert lab.post(f"{path}/close/", {"reason": "Done"})["closed_by"] == "manager"
    lab.post(f"{path}/recompute/")
    [recall] = recalls(lab)
    assert recall["status"] == "closed"
    assert [item["disposition"]["kind"] for item in recall["checks"]] == ["owner_notified", "recheck"]
    text = lab.api.get(f"/api/v1/{path}/report.csv").content.decode("utf-8-sig")
    assert [(row["Instrument"], row["Now"]) for row in csv.DictReader(io.StringIO(text))] == [
        ("DMM-1", "Fail"),
        ("DMM-2", "Unknown"),
    ]
    assert lab.api.get(f"/api/v1/{path}/report.pdf").content.startswith(b"%PDF")
    assert lab.api.get(f"/api/v1/{path}/report.xlsx").content.startswith(b"PK")


def test_batches_change_nothing_and_lists_take_fixed_queries(lab, monkeypatch):
    monkeypatch.setattr(listing, "BATCH", 1)
    lab.add(
        "SRC", CALIBRATOR | {"name": "Source", "diagram": [CALIBRATOR["diagram"][0] | {"tolerance": "5 mV"}]}
    )
    lab.check(volts("10", "10.0001"))
    lab.check(volts("10", "10.0049"), tag="SRC", standards=["DMM-1"], on="2025-10-01", rule="simple")
    [recall] = found(lab)
    assert verdicts(recall) == [("SRC", "pass", "fail"), ("DMM-1", "pass", "pass")]  # 4.9 mV + 0.2 mV
    with CaptureQueriesContext(connection) as few:
        lab.get("recalls/")
    found(lab, on="2025-12-02", phase="as_found")
    with CaptureQueriesContext(connection) as more:
        assert len(lab.get("recalls/")["results"]) == 2
    assert len(more) <= len(few)
