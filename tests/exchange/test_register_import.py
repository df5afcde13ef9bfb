"""Importing registers, and exporting them again."""

import pytest

from calibration.models import DeviceModel, Instrument, Location
from core.errors import Conflict
from exchange.services.imports.importer import Upload
from exchange.services.imports.running import store_survey, survey_file
from tests.support.importing import EXAMPLES, counts, fetched, imported, upload
from tests.support.labs import codes, volts

HEAD = "Tag,Model,Calibrated,Due,Status,Certificate,Laboratory\n"
GOOD, BAD = volts("10", "10.00005"), volts("10", "10.00061")


def register(lab, *rows, head=HEAD):
    return imported(lab.api, "register", head + "\n".join(rows))


def test_a_bad_row_stops_all_unless_it_is_skipped(lab):
    refused = upload(lab.api, "register", EXAMPLES / "register.csv")
    assert (refused["status"], refused["report"]["rejected"][0]["row"]) == ("refused", 7)
    assert (Instrument.objects.count(), DeviceModel.objects.count()) == (2, 2)
    report = lab.post(f"imports/{refused['id']}/confirm/", {"skip_bad_rows": True})["report"]
    assert counts(report) == (3, 0, 0)
    # The stated date is kept, though 180 days would end on 30 July.
    assert lab.standing("QA/0007") == ("in_service", "2025-07-31")
    assert lab.standing("TH-2") == ("in_service", "2026-03-04")
    scope = lab.instrument("SCOPE.1")
    assert (scope["serial"], scope["interval"], scope["notes"]) == ("1E5", "none", "Accuracy: OEM")
    before = Instrument.history.count()
    assert counts(imported(lab.api, "register", EXAMPLES / "register.csv", skip_bad_rows=True)) == (0, 0, 3)
    assert Instrument.history.count() == before
    assert "register.csv" in Instrument.objects.get(tag="TH-2").history.get().history_change_reason


def test_a_preview_stores_nothing_and_shows_old_and_new(lab):
    answer = upload(lab.api, "register", "Tag,Model,Location\nDMM-1,,Bench 2\nX,New,Bench 2", dry_run=True)
    assert answer["status"] == "previewed"
    details = {one["subject"]: one["detail"] for one in answer["report"]["changes"]}
    assert (details["DMM-1"], details["1 model"]) == ("location: none → Bench 2", "New")
    assert not Location.objects.exists()
    lab.post(f"imports/{answer['id']}/confirm/")
    assert (lab.instrument()["location"], lab.instrument()["model"]) == ("Bench 2", "Keysight 34401A")
    assert Instrument.objects.get(tag="DMM-1").placements.last().location.name == "Bench 2"
    lab.refused(f"imports/{answer['id']}/confirm/", status=409)


def test_rows_are_validated_as_single_instruments_are(lab):
    rows = "Tag,Owner email,Calibrated,Rule,Model\nA,nobody,,,M\nB,,2068-01-01,,M\nC,,,lax,M\n"
    rows += f"{'D' * 101},,,,M\n"
    rejected = upload(lab.api, "register", rows + "CAL-1,,,,Other")["report"]["rejected"]
    assert [one["column"] for one in rejected] == ["owner_email", "calibrated_on", "rule", "tag", "model"]


def test_two_makers_may_use_one_model_name(lab):
    register(lab, "A,T1,Acme", "B,T1,Bolt", "C,T1,acme", "D,34401A,Keysight", head="Tag,Model,Manufacturer\n")
    assert [lab.instrument(tag)["model"] for tag in "ABCD"] == ["T1", "Bolt T1", "T1", "Keysight 34401A"]


def test_only_a_named_certificate_makes_a_link(lab):
    register(lab, "A,Fluke 5520A,2025-06-01,,,7,Example Institute", "B,Fluke 5520A,2025-06-01,,,8,")
    register(lab, "C,Fluke 5520A,2025-06-01,,,9,Corner Shop")
    assert lab.check(GOOD, standards=["A"])["verdict"] == "pass"
    for tag in "BC":
        assert codes(lab.check(GOOD, standards=[tag])["reasons"]) == ["untraceable"]
    assert counts(register(lab, "B,,2025-06-01,,,8,Example Institute")) == (0, 1, 0)
    assert lab.check(GOOD, standards=["B"])["verdict"] == "pass"


def test_a_register_never_clears_a_failure(lab):
    register(lab, "DMM-1,,2025-07-01,,Active,,")
    lab.check(BAD)
    for day in ("2025-07-01", "2025-10-01"):
        report = register(lab, f"DMM-1,,{day},,Active,1,Example Institute")
        assert counts(report) == (0, 0, 1) and "cannot change" in report["warnings"][0]
    assert lab.standing()[0] == "out_of_service"


@pytest.mark.parametrize(
    "row", ["2025-07-01,2025-12-01,", "2025-07-01,,Out of service", ",,Out of service", ",2025-12-01,"]
)
def test_importing_again_undoes_no_later_result(lab, row):
    register(lab, f"NEW,Keysight 34401A,{row},,")
    lab.check(GOOD, tag="NEW")
    assert counts(register(lab, f"NEW,Keysight 34401A,{row},,")) == (0, 0, 1)
    assert lab.standing("NEW") == ("in_service", "2026-09-01")


def test_a_due_date_can_be_corrected_but_not_taken_back(lab):
    old, new = "DMM-1,,2025-07-01,2026-01-01,,,", "DMM-1,,2025-07-01,2026-02-01,,,"
    assert [counts(register(lab, row))[1] for row in (old, new, old)] == [1, 1, 0]
    assert lab.standing() == ("in_service", "2026-02-01")
    register(lab, "DMM-1,2026-02-01,3 months", head="Tag,Due,Interval\n")
    assert lab.standing() == ("in_service", "2026-02-01")
    register(lab, "DMM-1,4 months", head="Tag,Interval\n")
    assert lab.standing() == ("in_service", "2025-11-01")


def test_a_newer_date_does_not_borrow_an_older_certificate(lab):
    assert "needs its certificate" in register(lab, "CAL-1,,2025-08-01,,,,")["warnings"][0]
    assert lab.standing("CAL-1") == ("in_service", "2026-06-01")
    register(lab, "CAL-1,,2025-08-01,,,N-2,Example Institute")
    assert lab.standing("CAL-1") == ("in_service", "2026-08-01")


def test_a_stated_stop_goes_through_the_services(lab, api_as):
    assert upload(api_as("integration"), "register", "Tag,Status\nCAL-1,Scrapped")["status"] == "refused"
    register(lab, "CAL-1,,,,Out of service,,", "DMM-1,,,,Scrapped,,")
    assert (lab.standing("CAL-1")[0], list(lab.orders("CAL-1"))) == ("out_of_service", ["review"])
    assert lab.standing() == ("retired", None)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_export_imports_back_unchanged_here_and_under_new_tags(lab, form):
    imported(lab.api, "register", EXAMPLES / "register.csv", skip_bad_rows=True)
    register(lab, "OLD,M,2020-01-01,,Scrapped,,", "BROKEN,M,2020-01-01,2021-01-01,Out of service,,")
    odd = {
        "serial": "=1+1",
        "notes": "Lost its case\nΩμέγα",
        "stored": True,
        "rule": "simple",
        "owner": "N/A",
    }
    lab.patch(f"instruments/{lab.instrument()['id']}/", odd)
    lab.check(GOOD)
    file = fetched(lab.api, f"/api/v1/exports/instruments.{form}")
    report = imported(lab.api, "register", file)
    assert (counts(report), report["warnings"]) == ((0, 0, 7), [])
    kept = ("model", "serial", "notes", "stored", "rule", "owner", "interval", "status", "due_on")
    before = {one.pop("tag"): one for one in Instrument.objects.values("tag", *kept)}
    for one in Instrument.objects.all():
        lab.patch(f"instruments/{one.pk}/", {"tag": f"was {one.tag}"})
    assert counts(imported(lab.api, "register", file)) == (7, 0, 0)
    assert {
        one.pop("tag"): one for one in Instrument.objects.filter(tag__in=before).values("tag", *kept)
    } == before


def test_a_change_after_the_survey_leaves_nothing_half_stored(lab):
    rows = "".join(f"A-{number},M\n" for number in range(1100))
    importer = survey_file(
        kind="register", upload=Upload(name="r", data=f"Tag,Model\n{rows}DMM-1,M".encode())
    )
    lab.check(GOOD)
    with pytest.raises(Conflict, match="Row 1102"):
        store_survey(importer)
    assert Instrument.objects.count() == 2


def test_a_long_file_is_a_job_and_a_mapping_can_be_kept(lab):
    content = "Thing,Sort\n" + "".join(f"{'A' * 90}-{number},M\n" for number in range(400))
    asked = upload(lab.api, "register", content)
    assert asked["job"] and (asked["error"]["code"], asked["error"]["option"]) == ("ambiguous", "columns")
    assert [one["heading"] for one in asked["report"]["columns"]] == ["Thing", "Sort"]
    lab.post("column-mappings/", {"name": "Ours", "kind": "register", "columns": {"Thing": "tag"}})
    assert counts(imported(lab.api, "register", content, mapping="Ours", columns='{"B": "model"}')) == (
        400,
        0,
        0,
    )
    assert lab.refused("column-mappings/", {"name": "X", "kind": "log", "columns": {"A": "tag"}})["fields"]
