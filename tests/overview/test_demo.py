"""`taratura demo` in a process of its own, with the real embedded worker."""

import json

import pytest

from calibration.models import Instrument, Procedure
from calibration.models.exposures import Excursion
from core.errors import Conflict
from core.services.jobs import run_pending
from decisions.models.recalls import Recall
from overview.services.example_lab.loading import load_example_lab, refuse_real_lab
from tests.support.servers import manage, migrated_lab


def test_the_example_lab_shows_each_outcome_and_loads_once(tmp_path):
    migrated_lab(tmp_path)
    first, second = (json.loads(manage("demo", "--json", data_dir=tmp_path).stdout) for _ in range(2))
    outcomes = {(row["instrument"], row["verdict"], row["action"]) for row in first["decisions"]}
    assert outcomes >= {
        ("EX-TH-1", "pass", "return_to_service"),
        ("EX-HY-1", "pass", "return_to_service"),
        ("EX-DMM-2", "fail", "adjust"),
        ("EX-DMM-2", "pass", "return_to_service"),
        ("EX-F1", "pass", "update_diagram"),
        ("EX-PG-1", "invalid", "none"),
        ("EX-CP-1", "pass", "return_to_service"),
        ("EX-PLUG-1", "fail", "review"),
        ("EX-TW-1", "pass", "return_to_service"),
        ("EX-BAL-1", "pass", "return_to_service"),
        ("EX-PT-1", "pass", "return_to_service"),
    }
    assert second["decisions"] == first["decisions"]
    assert second["password"] != first["password"]


def test_the_example_lab_shows_a_chain_an_excursion_and_a_recall(manager, api):
    load_example_lab(by=manager, wait_for_jobs=run_pending)
    meter = Instrument.objects.get(tag="EX-DMM-1")
    chain = api.get(f"/api/v1/instruments/{meter.pk}/chain/").json()
    assert (chain["traceable"], len(chain["links"])) == (True, 3)
    assert Procedure.objects.get(template={}).model == meter.model
    [caliper] = api.get("/api/v1/checks/?instrument=EX-CP-1").json()["results"]
    assert [one["member"] for one in caliper["points"][4]["members"]] == ["100 mm", "50 mm"]
    [balance] = api.get("/api/v1/checks/?instrument=EX-BAL-1").json()["results"]
    assert (balance["points"][2]["nominal"], balance["warnings"]) == ("99.9999", [])
    assert balance["figures"]["minimum_weight"] and balance["figures"]["usp_minimum_weight"]
    excursion = Excursion.objects.get()
    assert (excursion.instrument.tag, excursion.instrument.status) == ("EX-DMM-4", "out_of_service")
    # EX-DMM-3 read 280 µV low at 10 V on a source that was 221 µV high, and is allowed 400 µV.
    worse = Recall.objects.get(instrument__tag="EX-CAL").items.filter(verdict_was="pass", verdict_now="fail")
    assert {(item.instrument.tag, item.use and item.use.reference, item.owner_email) for item in worse} == {
        ("EX-DMM-3", None, "final-test@example.org"),
        ("EX-DMM-3", "Lot 2057", "final-test@example.org"),
    }


def test_examples_are_kept_out_of_a_real_lab(lab):
    with pytest.raises(Conflict, match="TARATURA_DATA_DIR"):
        refuse_real_lab()
