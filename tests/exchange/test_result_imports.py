"""Importing data sheets, histories, logs and digital certificates."""

import io
import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from calibration.models import Instrument, WorkOrder
from calibration.models.exposures import Exposure
from decisions.models import Check, Decision
from decisions.models.recalls import Recall
from decisions.services.seals.sealing import seal_of
from scheduling.services.intervals.history import histories, observations
from tests.support.importing import EXAMPLES, counts, fetched, imported, upload
from tests.support.labs import volts
from traceability.models import Certificate, Laboratory

DCCS = Path(__file__).parents[3] / "shared" / "dcc" / "examples"
needs_dccs = pytest.mark.skipif(not DCCS.is_dir(), reason="PTB's example certificates are not here")


def command(*words):
    out = io.StringIO()
    try:
        call_command(*map(str, words), stdout=out)
    except SystemExit as stop:
        return stop.code, out.getvalue()
    return 0, out.getvalue()


def test_a_blank_sheet_imports_once_filled_in(lab):
    lab.certify("CAL-1", on=str(Instrument.objects.first().created_at.date()))
    path = f"/api/v1/instruments/{lab.instrument()['id']}/data-sheet.xlsx"
    workbook = load_workbook(io.BytesIO(fetched(lab.api, path)))
    sheet = workbook.active
    column = {cell.value: cell.column for cell in sheet[9]}
    # 0.0035 % of 10 V and 0.0005 % of the 10 V range make 0.4 mV.
    assert [sheet.cell(13, column[name]).value for name in ("Nominal", "Upper limit")] == [10, 10.0004]
    sheet["B3"], sheet["B4"], sheet["B5"] = "2025-09-01", "CAL-1", 23
    for row, found, left in ((10, -10.0001, -10), (11, 1, 1), (12, 5, 5), (13, 10.00061, 10.00002)):
        sheet.cell(row, column["As found"], found)
        sheet.cell(row, column["As left"], left)
    filled = io.BytesIO()
    workbook.save(filled)
    found, left = (lab.get(f"checks/{pk}/") for pk in imported(lab.api, "sheet", filled.getvalue())["checks"])
    assert (found["action"], found["points"][3]["error"], left["released"]) == ("adjust", "0.00061", True)
    assert "upper" not in Check.objects.get(pk=left["id"]).points[3]
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-09-01"), {})
    assert counts(imported(lab.api, "sheet", filled.getvalue())) == (0, 0, 2)


def test_a_sheet_is_decided_as_evaluate_decides_it(lab):
    lab.add("LINE", {"name": "Microscope"})
    file = EXAMPLES / "line-width.csv"
    [pk] = imported(lab.api, "sheet", file, instrument="LINE", performed_at="2025-09-01")["checks"]
    evaluated = json.loads(command("evaluate", file, "--json")[1])["points"]
    for ours, theirs in zip(lab.get(f"checks/{pk}/")["points"], evaluated, strict=True):
        assert ours["verdict"] == theirs["verdict"]
        assert (ours["tur"], ours["pfa"]) == pytest.approx((theirs["tur"], theirs["pfa"]), rel=1e-6)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "option instrument"),
        ({"instrument": "DMM-1"}, "option performed_at"),
        ({"instrument": "DMM-1", "performed_at": "soon"}, "not a date"),
        ({"instrument": "DMM-1", "performed_at": "2025-09-01", "standards": "NONE"}, "No standard"),
        ({"instrument": "DMM-1", "performed_at": "2025-09-01", "standards": "CAL-1"}, "Row 3: 99 V"),
    ],
)
def test_a_sheet_says_what_it_lacks(lab, options, cause):
    assert cause in upload(lab.api, "sheet", "Nominal,Reading\n1,1\n99,99", **options)["error"]["message"]
    assert not Check.objects.exists()


HISTORY = """Tag,Date,As found,As left,Certificate,Laboratory
DMM-1,2023-01-01,pass,,1,Example Institute
DMM-1,2024-01-01,fail,pass,2,Example Institute
DMM-1,2025-01-01,pass,,3,Example Institute
"""


def test_history_opens_nothing_and_is_sealed(lab):
    assert counts(imported(lab.api, "history", HISTORY)) == (3, 0, 0)
    assert not WorkOrder.objects.exists() and not Recall.objects.exists()
    assert lab.standing() == ("in_service", "2026-01-01")
    assert counts(imported(lab.api, "history", HISTORY)) == (0, 0, 3)
    lab.check(volts("10", "10.00005"))
    decisions = list(Decision.objects.order_by("pk"))
    assert [one.seal for one in decisions] == [seal_of(one) for one in decisions]
    assert [one.previous_seal for one in decisions[1:]] == [one.seal for one in decisions[:-1]]
    assert len(lab.get("checks/")["results"]) == 5
    assert command("verify")[0] == 0


def test_bare_results_feed_interval_analyses(lab):
    imported(lab.api, "history", HISTORY)
    lab.check(volts("10", "10.00005"))
    [visits] = histories([Instrument.objects.get(tag="DMM-1")]).values()
    seen = [(round(one.days), one.in_tolerance) for _, one in observations(visits)]
    assert seen == [(365, False), (366, True), (243, True)]


def test_a_last_failure_is_not_settled(lab):
    imported(
        lab.api,
        "history",
        "Tag,Date,Result\nDMM-1,2024-01-01,pass\nDMM-1,2025-01-01,fail\nCAL-1,2025-07-01,fail",
    )
    assert (lab.standing(), lab.orders()) == (("uncalibrated", None), {})
    assert (lab.standing("CAL-1")[0], list(lab.orders("CAL-1"))) == ("out_of_service", ["review"])


def test_history_with_readings_is_decided_without_consequences(lab):
    lab.check(volts("10", "10.00005"))
    head = "Tag,Date,Nominal,Reading,Uncertainty,Result\n"
    rows = "DMM-1,2023-01-01,10,10.0009,0.00005,\nDMM-1,2024-01-01,10,10.0001,,pass\n"
    imported(lab.api, "history", head + rows)
    measured, stated = Check.objects.filter(historic=True).order_by("performed_at")
    assert (measured.decision.verdict, measured.decision.results[0]["error"]) == ("fail", "0.0009")
    assert (stated.decision.verdict, "10.0001" in stated.note) == ("pass", True)
    assert (lab.standing(), lab.orders(), Recall.objects.count()) == (("in_service", "2026-09-01"), {}, 0)
    bad = upload(lab.api, "history", head + "DMM-1,2022-01-01,10,10.0001,,\nWHO,2022-01-01,10,10,0.1,")
    assert [one["row"] for one in bad["report"]["rejected"]] == [2, 3]


def test_a_log_becomes_exposures_once(lab):
    lab.check(volts("10", "10.00005"), on="2025-07-01")
    file = EXAMPLES / "logger-fahrenheit.csv"
    assert "option instrument" in upload(lab.api, "log", file)["error"]["message"]
    assert counts(imported(lab.api, "log", file, instrument="DMM-1")) == (3, 0, 0)
    assert Exposure.objects.order_by("at")[1].conditions["temperature"] == "60 °C"
    assert lab.standing()[0] == "out_of_service"
    assert counts(upload(lab.api, "log", file, instrument="DMM-1", dry_run=True)["report"]) == (0, 0, 3)
    assert counts(imported(lab.api, "log", file, instrument="DMM-1")) == (0, 0, 3)


def test_our_own_certificate_imports_back(lab):
    check = lab.check(volts("10", "10.00005"))
    pdf = fetched(lab.api, f"/api/v1/checks/{check['id']}/certificate.pdf")
    assert counts(imported(lab.api, "certificate", pdf)) == (0, 0, 1)
    lab.add("DMM-2", {"name": "Keysight 34401A"})
    assert counts(upload(lab.api, "certificate", pdf, instrument="DMM-2", dry_run=True)["report"]) == (
        1,
        0,
        0,
    )
    assert Laboratory.objects.count() == 1
    [pk] = imported(lab.api, "certificate", pdf, instrument="DMM-2")["checks"]
    ours, theirs = check["points"][0], lab.get(f"checks/{pk}/")["points"][0]
    assert [theirs[key] for key in ("error", "upper", "verdict")] == ["0.00005", "10.0004", "pass"]
    assert float(theirs["uncertainty"]) == pytest.approx(float(ours["uncertainty"]))
    assert fetched(lab.api, f"/api/v1/checks/{pk}/certificate.pdf") == pdf


def test_a_failed_certificate_cannot_be_entered_without_its_results(lab):
    xml = fetched(lab.api, f"/api/v1/checks/{lab.check(volts('10', '10.00061'))['id']}/certificate.xml")
    lab.add("DMM-2", {"name": "Keysight 34401A"})
    answer = upload(lab.api, "certificate", xml, instrument="DMM-2", without_results=True)
    assert "does not say pass" in answer["error"]["message"]
    lab.certify("DMM-2", on="2025-09-01", number=answer["report"]["number"])
    answer = upload(lab.api, "certificate", xml, instrument="DMM-2", without_results=True)
    assert "does not say pass" in answer["error"]["message"]


@needs_dccs
@pytest.mark.parametrize(
    ("name", "advice", "options", "checks"),
    [
        ("dcc_gp_temperature_typical_v12", "option tolerance", {"tolerance": "±0.5 K"}, 1),
        ("dcc_gp_temperature_typical_adjustment_v12", "option tolerance", {"tolerance": "±0.5 K"}, 2),
        ("dcclib_valid", "option tolerance", {"tolerance": "±0.5 K"}, 1),
        ("dcc_gp_humidity_v1.0", "", {}, 1),
        ("dcc_gp_temperatur_resistance_v12", "Map nominal", {"without_results": True}, 0),
        ("siliziumkugel_3.1.0", "Map nominal", {"without_results": True}, 0),
        ("singleweight_3.0.0", "option tolerance", {"tolerance": "10 mg"}, 1),
    ],
)
def test_every_example_imports_or_says_what_to_do(lab, name, advice, options, checks):
    lab.add("ITEM", {"name": "Item"})
    file = DCCS / f"{name}.xml"
    if advice:
        assert advice in upload(lab.api, "certificate", file, instrument="ITEM")["error"]["message"]
    assert len(imported(lab.api, "certificate", file, instrument="ITEM", **options)["checks"]) == checks
    assert bytes(Certificate.objects.get(instrument__tag="ITEM").file.content) == file.read_bytes()
    assert counts(imported(lab.api, "certificate", file, instrument="ITEM")) == (0, 0, 1)


@needs_dccs
def test_mapped_quantities_become_points(lab):
    lab.add("ITEM", {"name": "Sphere"})
    columns = json.dumps({"nominal value": "nominal", "mass": "reading"})
    options = {"instrument": "ITEM", "columns": columns, "tolerance": "10 g"}
    [pk] = imported(lab.api, "certificate", DCCS / "siliziumkugel_3.1.0.xml", **options)["checks"]
    assert len(lab.get(f"checks/{pk}/")["points"]) == 1


def test_a_sheet_with_a_procedures_points_follows_it(lab):
    points = [{"function": "DCV", "nominal": "10", "unit": "V"}]
    lab.post("procedures/", {"name": "DC", "model": "Keysight 34401A", "points": points})
    assert fetched(lab.api, f"/api/v1/instruments/{lab.instrument()['id']}/data-sheet.xlsx")
    options = {"instrument": "DMM-1", "performed_at": "2025-09-01", "standards": "CAL-1"}
    for nominal in (10, 5):
        sheet = f"Temperature: 23\nNominal,Reading,Unit\n{nominal},{nominal}.0001,V"
        assert [counts(imported(lab.api, "sheet", sheet, **options))[0] for _ in range(2)] == [1, 0]
    assert list(Check.objects.order_by("pk").values_list("procedure__name", flat=True)) == ["DC", None]


def test_commands_tell_findings_by_their_status(db, tmp_path):
    status, text = command("import_register", EXAMPLES / "register.csv", "--json")
    assert (status, text.isascii(), json.loads(text)["imported"]) == (1, True, False)
    assert json.loads(text)["rows"][0]["tolerance"] == "±4%" and not Instrument.objects.exists()
    status, text = command("import_log", EXAMPLES / "logger-fahrenheit.csv", "--dry-run")
    assert status == 0 and "3 readings from 20 to 60 °C" in text
    with pytest.raises(CommandError, match="--dates"):
        command("import_register", EXAMPLES / "register-ambiguous-dates.csv")
    (file := tmp_path / "odd.csv").write_text("Thing,Model\nA,M")
    command("import_register", file, "--column", "Thing=tag", "--keep-mapping", "Odd", "--dry-run")
    assert command("import_register", file, "--mapping", "Odd")[0] == 0
    assert Instrument.objects.get().tag == "A"
