"""The bench, the decision's page, work orders and the dashboard."""

import pytest
from lxml import html

from calibration.models import DecisionRule, Instrument
from core.services.jobs import run_pending
from decisions.models import Check
from tests.support.labs import METER, METER_ROW, volts

BENCH = "bench/?instrument=DMM-1"


@pytest.fixture
def calibrator(lab):
    return Instrument.objects.get(tag="CAL-1").pk


@pytest.fixture
def enter(as_technician, calibrator):
    def send(*points, page=None, **more):
        typed = {"standards": calibrator, "performed_at": "2025-09-01T09:00", "points": list(points)}
        return (page or as_technician.open(BENCH)).send(**typed | more)

    return send


def counts(dashboard):
    return {tile[1].text: int(tile[0].text) for tile in dashboard.content.find_class("t-figure")}


def test_points_come_from_the_diagram_and_then_from_the_last_check(lab, as_technician):
    assert as_technician.open(BENCH).values["points-nominal"] == ["-10", "1", "5", "10"]
    lab.check({"nominal": "5", "readings": ["5.00001"], "resolution": "0.0001"})
    values = as_technician.open(BENCH).values
    assert [values[f"points-{key}"] for key in ("nominal", "unit", "readings")] == [["5"], ["V"], [""]]
    assert values["conditions-value"] == ["", ""]


def test_suggested_points_state_their_frequency_but_no_condition_that_is_to_be_measured(lab, as_technician):
    usage = {"frequency": ["1 kHz", "3 kHz"], "supply": ["220 V", "240 V"]}
    row = {"function": "ACV", "unit": "V", "from": "0", "to": "10", "tolerance": "1 mV", "usage": usage}
    lab.add("AC-1", {"name": "AC meter", "diagram": [row]})
    values = as_technician.open("bench/?instrument=AC-1").values
    assert values["points-nominal"] == ["1", "5", "10"]
    assert values["points-conditions"] == ["frequency: 2000 Hz"] * 3
    assert "supply" in values["conditions-name"]


def test_a_check_names_its_certificate_as_last_amended(lab, as_technician):
    check = lab.check(volts("10", "10"))
    [issued] = lab.get("certificates/", number=check["certificate"])["results"]
    lab.post(f"certificates/{issued['id']}/amend/", {"reason": "The serial number was mistyped."})
    assert f"{check['certificate']}-A1" in as_technician.open(f"decisions/check/{check['id']}/change/").text


def test_only_fit_standards_are_offered(lab, as_technician):
    lab.post("instruments/", {"tag": "CAL-2", "model": "Fluke 5520A"})
    lab.post("instruments/", {"tag": "CAL-3", "model": "Fluke 5520A"})
    lab.certify("CAL-2", due_on="2999-01-01")
    lab.certify("CAL-1", on="2025-07-01", due_on="2025-07-02")
    page = as_technician.open(BENCH)
    assert [tag for tag in ("CAL-1", "CAL-2", "CAL-3") if tag in page.text] == ["CAL-2"]
    assert "standards" not in page.values


def test_the_preview_is_exact_and_survives_a_bad_row(as_technician, calibrator):
    # At 10 V the tolerance is 0.0035 % × 10 + 0.0005 % × 10 = 0.0004 V.
    typed = {"standards": calibrator, "phase": "as_found", "performed_at": "2025-09-01T09:00"}
    typed["points-nominal"] = ["10", "99", "10", "10", "10"]
    typed["points-readings"] = ["10.0001", "99", "10.0004", "10.00040000000000001", ""]
    meter = Instrument.objects.get(tag="DMM-1")
    answer = as_technician.client.post(f"/admin/bench/{meter.pk}/preview/", typed).json()
    rows = [html.fromstring(row).text_content() for row in answer["rows"]]
    starts = [
        "✓ In Error 0.0001",
        "! Cannot be judged 99 V is outside",
        "! In, but",
        "✕ Out",
        "Limits 9.9996 to 10.0004 V",
    ]
    assert [row[: len(start)] for row, start in zip(rows, starts, strict=True)] == starts
    assert not Check.objects.exists()


def test_a_refused_check_keeps_its_readings(enter):
    page = enter({"nominal": "10", "readings": "10.0001"}, {"nominal": "5", "readings": "5.0; five"})
    assert page.errors["points"].startswith("Row 2, Readings")
    assert page.values["points-readings"] == ["10.0001", "5.0; five"]
    assert not Check.objects.exists()


def test_a_draft_is_continued_and_submitted_once(enter, as_technician):
    draft = enter({"nominal": "10", "readings": "10.0001 10.0002"}, keep="")
    first, second = draft.follow("Continue"), draft.follow("Continue")
    waiting = first.send()
    assert "Deciding…" in waiting.text
    assert "Someone else changed" in second.send().text
    run_pending()
    assert Check.objects.get().points == [{"nominal": "10", "readings": ["10.0001", "10.0002"]}]
    assert "10.00015 0.00015" in as_technician.open(waiting.path).text


def test_a_failure_leads_through_its_allowed_steps(lab, enter, as_technician, as_manager):
    path = enter({"nominal": "10", "readings": "10.00061"}).path
    run_pending()
    decision = as_technician.open(path)
    assert "an error of +0.00061 V is outside the tolerance" in decision.text
    assert "3.67 ! Low 4.24" in decision.text
    order = decision.follow("Adjustment order")
    assert order.tools == ["Record the adjustment", "History", "Edit"]
    assert as_manager.open(order.path).tools[:3] == [
        "Record the adjustment",
        "Refer to review",
        "Retire the instrument",
    ]
    assert as_manager.open(order.path.replace("change/", "step/accept/")).status == 409
    assert as_technician.open(order.path.replace("change/", "step/retire/")).status == 403
    bench = order.follow("Record the adjustment").send().follow("Verification order").follow("Enter a check")
    assert bench.values["phase"] == ["as_left"]
    enter({"nominal": "10", "readings": "10"}, page=bench, performed_at="2025-09-02T09:00")
    run_pending()
    assert lab.standing() == ("in_service", "2026-09-02")


def test_a_review_derates_in_a_table(lab, as_manager):
    lab.add("FIXED", METER | {"name": "Sealed", "adjustable": False})
    lab.check(volts("10", "10.001"), tag="FIXED")
    form = as_manager.find("FIXED").follow("Review order").follow("Derate")
    assert form.values["diagram-tolerance"] == [METER_ROW["tolerance"]]
    assert "outside this diagram too" in form.send(note="Rough work only").errors["diagram"]
    form.send(note="Rough work only", **{"diagram-tolerance": "0.1 V"})
    assert lab.standing("FIXED")[0] == "in_service"


def test_signing_needs_the_password(lab, enter, as_manager, as_technician, password):
    as_manager.open("calibration/labsettings/").follow("Edit").send(require_approval="on")
    path = enter({"nominal": "10", "readings": "10"}).path
    run_pending()
    assert as_technician.open(path).tools == ["History"]
    form = as_manager.open("").follow("Awaiting approval").follow("Check ").follow("Sign")
    assert list(form.send(password="wrong").errors) == ["password"]
    signed = form.send(password=password)
    assert "Signed by manager" in signed.text
    assert signed.tools[0] == "Certificate (PDF)"


@pytest.mark.parametrize(
    "points",
    [
        [volts("10", "10", upper="10.1"), volts("5", "5", lower="4.9")],
        [volts("10", "10"), volts("0.1", "0.1"), volts("100 mV", "100")],
        [volts("10", "10", uncertainty="5")],
    ],
)
def test_unusual_points_are_drawn(lab, as_viewer, points):
    page = as_viewer.open(f"decisions/check/{lab.check(*points)['id']}/change/")
    assert page.content.xpath(".//svg//path[@class='t-whisker']")
    assert "nan" not in "".join(page.content.xpath(".//path/@d"))


def test_an_invalid_check_shows_reasons_and_no_risks(lab, as_viewer):
    check = lab.check(volts("10", "10"), conditions={"temperature": "35"})
    text = as_viewer.open(f"decisions/check/{check['id']}/change/").text
    assert "is invalid and changes nothing" in text
    assert "PFA" not in text


def test_each_figure_opens_a_list_of_as_many(lab, as_manager):
    lab.add("DMM-2", METER)
    lab.add("DMM-3", METER)
    lab.post("laboratories/", {"name": "Garage", "kind": "other"})
    lab.certify("DMM-2", laboratory="Garage", due_on="2025-07-01")
    lab.check(volts("10", "10", uncertainty="0.00005"), tag="DMM-3", standards=[])
    lab.check(volts("10", "10.00061"))
    dashboard = as_manager.open("")
    found = counts(dashboard)
    assert [found[name] for name in ("Out of service", "Broken chains", "Low-TUR checks")] == [1, 2, 1]
    for label, count in found.items():
        assert len(dashboard.follow(label).content.xpath(".//*[@id='result_list']/tbody/tr")) == count, label


def test_an_empty_lab_shows_its_first_steps(as_manager):
    headings = as_manager.open("").content.xpath(".//h3/text()")
    assert [heading[:2] for heading in headings] == ["1.", "2.", "3."]


def test_search_opens_only_an_unambiguous_hit(lab, as_viewer):
    lab.add("A/1", METER, serial="S-77")
    lab.add("A/2", METER, serial="TWIN")
    lab.add("A/3", METER, serial="TWIN")
    assert as_viewer.find("a/1").path == as_viewer.find(" S-77 ").path != "/admin/find/"
    assert as_viewer.find("N-CAL-1-2025-06-01").text.startswith("Certificate N-CAL-1")
    assert as_viewer.find("TWIN").content.xpath(".//td[1]/a/text()") == ["A/2", "A/3"]
    assert "No tag, serial" in as_viewer.find("nothing").text


def test_the_risk_explorer_gives_the_known_figures(as_viewer):
    # By integration for TUR 4 and 95 % in tolerance, with no guard band: PFA 0.858 %, PFR 1.55 %.
    assert "simple Up to 100.0% of the tolerance 0.858 % 1.55 %" in as_viewer.open("risk-explorer/").text
    assert set(as_viewer.open("risk-explorer/?itp=nan&tur=0").errors) == {"rules", "itp", "tur"}
    unjudging = DecisionRule.objects.get(name="values-only").pk
    assert "no conformity" in as_viewer.open(f"risk-explorer/?itp=95&tur=4&rules={unjudging}").errors["rules"]


def test_a_procedure_gives_the_points_and_the_columns_to_read(lab, enter, as_technician):
    steps = [{"function": "DCV", "nominal": "10"}, {"function": "DCV", "nominal": "5"}]
    procedure = {"name": "By substitution", "model": METER["name"], "method": "substitution"}
    lab.post("procedures/", procedure | {"points": steps, "instructions": "Let it warm up."})
    page = as_technician.open(BENCH)
    assert "Let it warm up." in page.text
    assert page.follow("Follow no procedure").values["points-nominal"] == ["-10", "1", "5", "10"]
    assert (page.values["points-nominal"], page.values["points-standard_readings"]) == (["10", "5"], ["", ""])
    enter({"nominal": "5", "readings": "5.0001", "standard_readings": "5"}, page=page, keep="")
    assert Check.objects.get().procedure.name == "By substitution"
    again = as_technician.open("bench/").content.xpath(".//a[contains(@href, 'draft=')]/@href")
    assert as_technician.open(again[0]).values["points-standard_readings"] == ["5"]


def test_a_labels_code_can_be_scanned_into_the_search_and_the_bench(lab, as_technician):
    path = as_technician.find("DMM-1").path
    assert as_technician.find(f"https://lab.example{path}").path == path
    assert as_technician.open(f"bench/?instrument=https://lab.example{path}").text.startswith(
        "Check of DMM-1"
    )
