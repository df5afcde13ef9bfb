"""Gauges that release 0.1.0 wrongly released are listed after an upgrade. `doubtful_lab.py` made the data."""

import json
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

from tests.support.clusters import POSTGRESQL, new_database
from tests.support.servers import ROOT, environment, manage

DOUBTFUL = {
    "PLUG-WORN": ["limits_followed_wear"],
    "PLUG-FAILED": ["failed_point_released"],
    "WRENCH-WILD": ["reading_outside_tolerance"],
    "WRENCH-SHORT": ["procedure_deviation"],
    "CALIPER-CMC": ["below_capability"],
    "PT-UNREAD": ["output_not_in_budget"],
}


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    with new_database("doubtful") if POSTGRESQL else nullcontext("") as url:
        lab = {"data_dir": tmp_path_factory.mktemp("lab"), "DATABASE_URL": url}
        restore = manage("restore", Path(__file__).parent / "doubtful-0.1.0.zip", **lab)
        assert restore.returncode == 0, restore.stderr
        before = manage("verify", "--json", **lab)
        journey = [sys.executable, "-m", "tests.overview.second_look_journey"]
        said = subprocess.check_output(
            journey, cwd=ROOT, env=environment(**lab, ALLOWED_HOSTS="localhost,testserver")
        )
        return json.loads(said) | {"verify before": before, "verify after": manage("verify", **lab)}


def codes(looks):
    return {one["instrument"]: [reason["code"] for reason in one["reasons"]] for one in looks}


def test_verify_lists_each_wrong_release_and_does_not_fail(seen):
    report = json.loads(seen["verify before"].stdout)
    assert (seen["verify before"].returncode, report["verified"], report["findings"]) == (0, True, [])
    assert codes(report["second_looks"]) == DOUBTFUL


def test_today_lists_the_same_with_their_reasons_and_reads_no_decision_twice(seen):
    assert codes(seen["at first"].values()) == DOUBTFUL
    for page in (seen["today"], seen["list"]):
        assert all(tag in page for tag in DOUBTFUL)
        assert "followed its wear: 9.012 mm" in page
        assert "104.2 N·m" in page
        assert "for 0.0217 mm" in page
    assert seen["decisions read again"] == 0


def test_a_later_full_check_or_a_managers_reason_takes_one_off(seen):
    assert seen["refusals"] == [403, 400]
    assert "Accepted at a second look by demo" in seen["accepted"]
    assert "The first click is a warm-up." in seen["accepted"]
    assert seen["after work"] == ["PLUG-FAILED", "WRENCH-SHORT"]


def test_a_voided_check_or_a_changed_model_puts_one_on_and_the_seals_still_fit(seen):
    assert seen["after changes"] == ["CALIPER-CMC", "PLUG-FAILED", "R-MOVED", "WRENCH-SHORT"]
    after = seen["verify after"]
    assert after.returncode == 0
    assert "4 instruments are due for a second look.\nNothing differs." in after.stdout
