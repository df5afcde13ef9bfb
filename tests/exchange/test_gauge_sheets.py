"""Blank sheets of sets, transducers and inspected gauges: out, filled in, and decided as through the API."""

import csv
import io
import zipfile

import pytest
from django.db import connection
from django.utils import timezone
from openpyxl import load_workbook

from decisions.models import Check
from decisions.models.issued_certificates import IssuedCertificate
from tests.support.gauges import (
    BLOCKS,
    CALIPER,
    TORQUE_TESTER,
    add_standard,
    at,
    measure,
    model,
    row,
    verdicts,
)
from tests.support.importing import counts, fetched, imported, upload
from tests.support.labs import codes, volts
from tests.support.procedure_models import TRANSMITTER

JAWS = "Jaws free of burrs"
WEIGHTS = measure(
    "Weights",
    row("Mass", "g", "1", tolerance="0.3 mg"),
    row("Mass", "g", "2", tolerance="0.4 mg"),
    row("Mass", "g", "2", tolerance="0.4 mg", member="2 g*"),
    limits_on="marked",
)


def today():
    return str(timezone.localdate())


def standard(lab, tag, described):
    add_standard(lab, tag, described, on=today())


class Blank:
    """An instrument's blank sheet, to be filled in by heading."""

    def __init__(self, lab, tag):
        content = fetched(lab.api, f"/api/v1/instruments/{lab.instrument(tag)['id']}/data-sheet.xlsx")
        self.lab, self.workbook = lab, load_workbook(io.BytesIO(content))
        self.cells = self.workbook.active
        self.cells["B3"], self.cells["B5"] = today(), 23

    def under(self, heading):
        [top] = [cell for line in self.cells.iter_rows(min_row=9) for cell in line if cell.value == heading]
        below = [self.cells.cell(line, top.column) for line in range(top.row + 1, self.cells.max_row + 1)]
        return below[: next((at for at, cell in enumerate(below) if not cell.border.left.style), None)]

    def shown(self, heading):
        return [cell.value for cell in self.under(heading)]

    def fill(self, heading, *values):
        for cell, value in zip(self.under(heading), values, strict=True):
            cell.value = value

    def saved(self):
        target = io.BytesIO()
        self.workbook.save(target)
        return target.getvalue()

    def checks(self):
        report = imported(self.lab.api, "sheet", self.saved())
        assert counts(imported(self.lab.api, "sheet", self.saved())) == (0, 0, len(report["checks"]))
        return [self.lab.get(f"checks/{pk}/") for pk in report["checks"]]


def assert_as_through_the_api(lab, check, *points, **more):
    """The same results are sent for another instrument of the model."""
    lab.add("TWIN", {"name": lab.instrument(check["instrument"])["model"]})
    sent = lab.check(*points, tag="TWIN", on=today(), at="00:00", **more)
    names = ("verdict", "action", "released", "traceable", "procedure", "points", "inspections", "criteria")
    assert {name: check[name] for name in names} == {name: sent[name] for name in names}
    assert sorted(check["standards"]) == sorted(sent["standards"])
    assert codes(check["deviations"]) == codes(sent["deviations"])


def test_the_equal_weights_of_a_set_go_out_and_come_back_by_name(lab):
    standard(lab, "BAL", model("Comparator", row("Mass", "g", "0", "10", tolerance="0.01 mg")))
    lab.add("W", WEIGHTS)
    blank = Blank(lab, "W")
    assert (blank.shown("Member"), blank.shown("Nominal")) == ([None, None, "2 g*"], [1, 2, 2])
    blank.cells["B4"] = "BAL"
    blank.fill("As found", 1.0001, 2.0001, 2.0009)
    [check] = blank.checks()
    assert [(one["member"], one["verdict"]) for one in check["points"]][1:] == [
        ("", "pass"),
        ("2 g*", "fail"),
    ]
    points = [at("1", "1.0001"), at("2", "2.0001"), at("2", "2.0009", member="2 g*")]
    assert_as_through_the_api(lab, check, *points, standards=["BAL"])


@pytest.fixture
def caliper(lab):
    standard(lab, "GB", BLOCKS)
    lab.add("C", CALIPER | {"adjustable": True})
    steps, inspections = [{"nominal": "0"}, {"nominal": "41.3"}, {"nominal": "50"}], [{"label": JAWS}]
    lab.post(
        "procedures/", {"name": "Caliper", "model": "Caliper", "points": steps, "inspections": inspections}
    )
    blank = Blank(lab, "C")
    blank.fill("As found", 0, 41.31, 50)
    return blank


def test_a_calipers_sheet_has_the_stacks_and_the_inspection(lab, caliper):
    assert (caliper.cells["B4"].value, caliper.shown("Inspection")) == ("GB", [JAWS])
    assert caliper.shown("Stack") == [None, "40 mm + 1.3 mm", "50 mm"]
    caliper.fill("Stack", None, "30 + 10 + 1.3", "50 mm")
    caliper.fill("As found (pass/fail)", "OK")
    [check] = caliper.checks()
    assert (check["released"], check["inspections"]) == (True, [{"label": JAWS, "result": "pass"}])
    points = [at("0", "0"), at("41.3", "41.31", members=["30", "10", "1.3"]), at("50", "50")]
    more = {"standards": ["GB"], "procedure": "Caliper", "inspections": check["inspections"]}
    assert_as_through_the_api(lab, check, *points, **more)


@pytest.mark.parametrize("result", [None, "-", "?"])
def test_an_inspection_left_blank_is_a_deviation(caliper, result):
    caliper.fill("As found (pass/fail)", result)
    [check] = caliper.checks()
    assert (check["released"], codes(check["deviations"])) == (False, ["inspections_left_out"])


def test_without_a_procedure_a_blank_inspection_stops_the_import(lab, caliper):
    answer = upload(lab.api, "sheet", caliper.saved(), procedure="none")
    assert "Row 15: Give the result" in answer["error"]["message"] and not Check.objects.exists()


def test_an_inspection_that_fails_as_found_may_pass_as_left(caliper):
    caliper.fill("As found (pass/fail)", "fail")
    caliper.fill("As left (pass/fail)", "pass")
    caliper.fill("As left", 0, 41.3, 50)
    found, left = caliper.checks()
    assert (verdicts(found), found["verdict"], left["released"]) == (["pass"] * 3, "fail", True)


def test_a_changed_nominal_does_not_free_a_sheet_from_its_procedure(caliper):
    caliper.fill("As found (pass/fail)", "pass")
    caliper.fill("Nominal", 0, 41.3, 40)
    caliper.fill("Stack", None, None, None)
    caliper.fill("As found", 0, 41.31, 40)
    caliper.cells.delete_rows(10)
    [check] = caliper.checks()
    assert (check["procedure"], check["released"]) == ("Caliper", False)
    assert "steps_left_out" in codes(check["deviations"])


def test_a_gauge_that_is_only_inspected_has_a_sheet_and_an_audit_pack(lab):
    lab.add("G", {"name": "Thread gauge"})
    inspections = [{"label": "Go side enters"}, {"label": "No-go side stops"}]
    lab.post("procedures/", {"name": "Thread", "model": "Thread gauge", "inspections": inspections})
    blank = Blank(lab, "G")
    blank.fill("As found (pass/fail)", "pass", "fail")
    [check] = blank.checks()
    assert (check["verdict"], check["points"], check["procedure"]) == ("fail", [], "Thread")
    pack = audit_tables(lab, "G")
    assert (pack["results"], [one["result"] for one in pack["inspections"]]) == ([], ["pass", "fail"])


def test_a_wrench_is_judged_on_each_reading_that_its_procedure_asks_for(lab):
    standard(lab, "TT", TORQUE_TESTER)
    wrench = model("Wrench", row("Torque", "N·m", "20", "100", tolerance="4 % rdg", judge="each"))
    lab.add("W", wrench | {"kind": "calibrator"})
    criteria = [{"label": "Scatter", "statistic": "range", "upper": "3"}]
    steps = [{"nominal": "100 % span", "repeats": 3}]
    lab.post("procedures/", {"name": "Clicks", "model": "Wrench", "points": steps, "criteria": criteria})
    blank = Blank(lab, "W")
    assert (blank.shown("Nominal"), blank.shown("Judge")) == ([100], ["each"])
    blank.cells["B4"], clicks = "TT", ["104.6", "102.6", "102.4"]
    for count, click in enumerate(clicks, 1):
        blank.fill(f"As found {count}", float(click))
    [check] = blank.checks()
    assert (check["verdict"], check["points"][0]["reading"]) == ("fail", "104.6")
    assert_as_through_the_api(lab, check, at("100", *clicks), standards=["TT"], procedure="Clicks")
    pack = audit_tables(lab, "W")
    assert [pack["results"][0][name] for name in ("judge", "readings")] == ["each", "104.6; 102.6; 102.4"]
    assert [pack["criteria"][0][name] for name in ("value", "verdict")] == ["2.2", "pass"]


@pytest.fixture
def transmitter(lab):
    standard(lab, "PC", model("Controller", row("Pressure", "bar", "0", "20", tolerance="0.002")))
    standard(lab, "MA", model("Meter", row("DCI", "mA", "0", "60", tolerance="0.002")))
    lab.add("PT", TRANSMITTER)


def test_a_transmitter_is_read_in_its_output_unit_by_the_standard_named(lab, transmitter):
    blank = Blank(lab, "PT")
    assert (blank.shown("Output unit"), blank.shown("Ideal output")) == (["mA"] * 3, [5.6, 12, 20])
    blank.cells["B4"] = "PC"
    blank.fill("Output standard", *["MA"] * 3)
    blank.fill("As found", 5.6, 12.008, "OL")
    [check] = blank.checks()
    assert [(one["error"], one["verdict"]) for one in check["points"][1:]] == [
        ("0.005", "pass"),
        (None, "fail"),
    ]
    readings = {"1": "5.6 mA", "5": "12.008 mA", "10": "OL"}
    points = [at(*pair, output_standard="MA") for pair in readings.items()]
    assert_as_through_the_api(lab, check, *points, standards=["PC", "MA"])
    _, middle, top = audit_tables(lab, "PT")["results"]
    assert [middle[f"output_{name}"] for name in ("reading", "ideal", "standard")] == ["12.008", "12", "MA"]
    assert (top["reading"], top["error"], top["verdict"]) == ("OL", "", "fail")
    exported = fetched(lab.api, "/api/v1/exports/checks.csv", instrument="PT").decode()
    assert '""reading"": ""OL""' in exported


@pytest.mark.parametrize(
    "table",
    [
        "Nominal (bar),Output (mA)\n5,12.008",
        "Nominal,Unit,Reading\n5,bar,12.008",
        "Nominal (bar),Reading (bar)\n5,5.005",
        "Nominal,Unit,Reading\n5,bar,5.005 bar",
    ],
)
def test_a_reading_is_the_output_unless_the_sheet_says_otherwise(lab, transmitter, table):
    options = {"instrument": "PT", "performed_at": today(), "standards": "PC,MA"}
    [pk] = imported(lab.api, "sheet", table, **options)["checks"]
    assert lab.get(f"checks/{pk}/")["points"][0]["error"] == "0.005"


def audit_tables(lab, tag):
    content = fetched(lab.api, f"/api/v1/instruments/{lab.instrument(tag)['id']}/audit-pack.zip")
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {
        name.removesuffix(".csv"): list(csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig"))))
        for name in archive.namelist()
        if name.endswith(".csv")
    }


def test_an_audit_pack_has_the_stacks_and_the_deviations(lab, caliper):
    caliper.checks()
    pack = audit_tables(lab, "C")
    assert [one["members"] for one in pack["results"]] == ["", "40 mm of GB + 1.3 mm of GB", "50 mm of GB"]
    assert [one["code"] for one in pack["deviations"]] == ["inspections_left_out"]


def weights_dcc(*weights):
    """A certificate with an item for each weight, given as its name, marking, nominal and mass in kg."""

    def quantity(role, value, more=""):
        real = rf"<s:real><s:value>{value}</s:value><s:unit>\kilogram</s:unit>{more}</s:real>"
        return f'<quantity refType="basic_{role}">{real}</quantity>'

    u = "<s:uncertainty>2e-8</s:uncertainty><s:coverageFactor>2</s:coverageFactor>"
    u = f"<s:expandedUnc>{u}</s:expandedUnc>"
    items = results = ""
    for index, (name, mark, nominal, mass) in enumerate(weights):
        marked = f"<identifications><identification><value>{mark}</value></identification></identifications>"
        items += f'<item id="w{index}"><name><content>{name}</content></name>{marked}</item>'
        data = quantity("nominalValue", nominal) + quantity("measuredValue", mass, u)
        result = f"<result><name><content>Conventional mass</content></name><data>{data}</data></result>"
        results += f'<measurementResult refId="w{index}"><results>{result}</results></measurementResult>'
    return f"""<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:s="https://ptb.de/si"
      schemaVersion="3.2.1"><administrativeData><coreData><uniqueIdentifier>M-1</uniqueIdentifier>
      <endPerformanceDate>2025-08-01</endPerformanceDate></coreData><items>{items}</items>
      <calibrationLaboratory><contact><name><content>Example Institute</content></name></contact>
      </calibrationLaboratory></administrativeData><measurementResults>{results}</measurementResults>
      </digitalCalibrationCertificate>"""


def import_twins(lab, first, second, described=WEIGHTS):
    lab.add("W", described)
    file = weights_dcc((*first, "0.002", "0.0020002"), (*second, "0.002", "0.0019999"))
    return upload(lab.api, "certificate", file, instrument="W")


@pytest.mark.parametrize(
    "marked", [("2 g*", ""), ("Weight 2 g *", ""), ("2 g", "*"), ("Weight", "2g*")], ids=str
)
def test_a_sets_certificate_brings_each_result_to_its_member(lab, marked):
    [pk] = import_twins(lab, marked, ("Weight 2 g", ""))["report"]["checks"]
    starred, plain = lab.get(f"checks/{pk}/")["points"]
    assert (starred["member"], starred["reading"], plain["reading"]) == ("2 g*", "0.0020002", "0.0019999")
    assert plain["member"] in ("", "2 g")


def test_the_file_names_the_members_that_the_diagram_does_not(lab):
    unnamed = WEIGHTS | {"diagram": WEIGHTS["diagram"][:2]}
    [pk] = import_twins(lab, ("Weight", "K1"), ("Weight", "K2"), unnamed)["report"]["checks"]
    assert [one["member"] for one in lab.get(f"checks/{pk}/")["points"]] == ["K1", "K2"]


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        (("Weight", "K1"), ("Weight", "K2"), "could be of 2 g or 2 g* of W: the file calls it"),
        (("2 g", "K1"), ("2 g", "K2"), "does not show that each is of another member"),
    ],
)
def test_a_sets_certificate_stops_where_it_cannot_tell(lab, first, second, cause):
    assert cause in import_twins(lab, first, second)["error"]["message"]
    assert not Check.objects.exists()


def test_our_own_certificate_of_a_set_keeps_its_members(lab):
    lab.add("W", WEIGHTS)
    lab.add("W2", WEIGHTS)
    points = [at("2", "2.0002", member="2 g*"), at("2", "1.9999")]
    check = lab.check(*(one | {"uncertainty": "0.00002"} for one in points), tag="W", standards=[])
    xml = fetched(lab.api, f"/api/v1/checks/{check['id']}/certificate.xml")
    [pk] = imported(lab.api, "certificate", xml, instrument="W2")["checks"]
    errors = {one["member"] == "2 g*": one["error"] for one in lab.get(f"checks/{pk}/")["points"]}
    assert errors == {True: "0.0002", False: "-0.0001"}


@pytest.mark.parametrize(
    "failure",
    [
        {"inspections": [{"label": "Display legible", "result": "fail"}]},
        {"points": [volts("10", "10.00005"), volts("5", "OL")]},
        {"points": [volts("10", "10.0006", "9.9998", "10", judge="each")]},
    ],
    ids=["inspection", "overload", "each"],
)
def test_a_failed_certificate_is_not_imported_as_a_pass(lab, failure):
    check = lab.check(volts("10", "10.00005"), **failure)
    xml = fetched(lab.api, f"/api/v1/checks/{check['id']}/certificate.xml")
    lab.add("DMM-2", {"name": "Keysight 34401A"})
    answer = upload(lab.api, "certificate", xml, instrument="DMM-2")
    found = [lab.get(f"checks/{pk}/")["verdict"] for pk in answer["report"]["checks"]]
    assert found == ["fail"] or "says that the item failed" in answer["error"]["message"]
    assert lab.standing("DMM-2")[0] != "in_service"


def test_only_a_historic_check_is_said_to_be_imported_as_history(lab):
    def why(pk):
        return lab.api.get(f"/api/v1/checks/{pk}/certificate.pdf").json()["error"]["message"]

    imported(lab.api, "history", "Tag,Date,Result\nDMM-1,2024-01-01,pass")
    assert "imported as history" in why(Check.objects.get().pk)
    check = lab.check(volts("10", "10.00005"))
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {IssuedCertificate._meta.db_table}")
    assert "is missing" in why(check["id"]) and "history" not in why(check["id"])
