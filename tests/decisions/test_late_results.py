"""A certificate that was entered by number alone gains its results."""

from datetime import timedelta

import pytest
from django.utils import timezone

from calibration.services.lab import save_lab_settings
from decisions.models.flags import Flag
from decisions.services.verifying import Verification
from tests.support.importing import counts, fetched, imported, upload
from tests.support.labs import CALIBRATOR, METER, volts
from tests.support.pages import Visitor
from traceability.models import Certificate
from traceability.services.chains import chains_above

# The calibrator may be off by 12 ppm + 20 µV, which is 0.14 mV at 10 V.
GOOD = volts("10", "10.00002", uncertainty="0.00001")
BAD = volts("10", "10.001", uncertainty="0.00001")
NUMBER = "N-CAL-1-2025-06-01"
BODY = {"instrument": "CAL-1", "number": NUMBER, "laboratory": "Example Institute"}
BODY |= {"calibrated_on": "2025-06-01", "points": [GOOD]}


@pytest.fixture(autouse=True)
def _records_verify(lab):
    yield
    assert list(Verification().of_everything()) == []


def breaks(tag="DMM-1"):
    certificate = Certificate.objects.filter(instrument__tag=tag).latest("pk")
    return [one.code for one in chains_above([certificate]).breaks(certificate)]


def dcc(lab, reading):
    """A file of another multimeter's check on 2025-09-01, and its number."""
    check = lab.check(volts("10", reading))
    lab.add("DMM-2", METER)
    number = Certificate.objects.latest("pk").number
    return fetched(lab.api, f"/api/v1/checks/{check['id']}/certificate.xml"), number


def test_a_file_adds_its_results_to_a_number_from_a_register(lab):
    xml, number = dcc(lab, "10.00005")
    register = f"Tag,Last calibration,Certificate,Laboratory\nDMM-2,2025-09-01,{number},Example Institute"
    imported(lab.api, "register", register)
    assert counts(upload(lab.api, "certificate", xml, instrument="DMM-2", dry_run=True)["report"]) == (
        0,
        1,
        0,
    )
    [pk] = imported(lab.api, "certificate", xml, instrument="DMM-2")["checks"]
    assert lab.get(f"checks/{pk}/")["points"][0]["error"] == "0.00005"
    first, second = lab.get("certificates/", instrument="DMM-2", ordering="created_at")["results"]
    assert (first["points"], first["withdrawn_at"], first["adds_results"]) == ([], None, False)
    assert (second["number"], second["laboratory"]) == (number, "Example Institute")
    assert (second["adds_results"], second["checks"]) == (True, [pk])
    assert fetched(lab.api, f"/api/v1/files/{second['file']}/") == xml
    assert lab.standing("DMM-2") == ("in_service", "2026-09-01")
    assert counts(imported(lab.api, "certificate", xml, instrument="DMM-2")) == (0, 0, 1)
    assert counts(imported(lab.api, "register", register)) == (0, 0, 1)


def test_a_failure_in_the_file_takes_the_instrument_out_of_service(lab):
    xml, number = dcc(lab, "10.00061")
    lab.certify("DMM-2", on="2025-09-01", number=number)
    imported(lab.api, "certificate", xml, instrument="DMM-2")
    assert (lab.standing("DMM-2")[0], list(lab.orders("DMM-2"))) == ("out_of_service", ["adjustment"])


def test_a_failure_in_the_file_is_not_hidden_by_typed_results_that_pass(lab):
    xml, number = dcc(lab, "10.00061")
    lab.certify("DMM-2", on="2025-09-01", number=number, points=[GOOD])
    assert "does not say pass" in upload(lab.api, "certificate", xml, instrument="DMM-2")["error"]["message"]


@pytest.mark.parametrize(("point", "status"), [(GOOD, "in_service"), (BAD, "out_of_service")])
def test_neither_a_confirmation_nor_a_failure_waits_for_a_signature(lab, point, status):
    save_lab_settings(require_approval=True, by=None)
    lab.certify("CAL-1", points=[point])
    assert lab.standing("CAL-1")[0] == status


def test_earlier_chains_stay_whole_and_later_ones_rest_on_the_results(lab):
    first = Certificate.objects.get()
    lab.check(volts("10", "10"))
    second = lab.certify("CAL-1", points=[GOOD])
    assert (breaks(), Flag.objects.count()) == ([], 0)
    lab.check(volts("10", "10"), on="2025-09-02")
    resting = Certificate.objects.filter(instrument__tag="DMM-1").order_by("pk")
    assert [one.links.get().upstream_id for one in resting] == [first.pk, second["id"]]
    assert breaks() == []


@pytest.mark.parametrize("calibrated_since", [False, True])
def test_a_failure_recalls_the_work_that_relied_on_the_number(lab, calibrated_since):
    check = lab.check(volts("10", "10"))
    if calibrated_since:
        lab.certify("CAL-1", on="2025-10-01")
    lab.certify("CAL-1", points=[BAD])
    [recall] = lab.get("recalls/")["results"]
    assert [one["instrument"] for one in recall["checks"]] == ["DMM-1"]
    assert (Flag.objects.filter(calibration_check=check["id"]).count(), breaks()) == (1, [])
    assert lab.standing("CAL-1")[0] == ("in_service" if calibrated_since else "out_of_service")
    assert lab.check(volts("10", "10"), on="2025-09-02")["verdict"] == "invalid"


def test_a_failure_before_an_adjustment_recalls_only_the_work_before_it(lab):
    lab.certify("CAL-1", on="2024-09-01")
    lab.add("DMM-2", METER)
    lab.check(volts("10", "10"), tag="DMM-2", on="2025-03-01")
    lab.check(volts("10", "10"))
    lab.certify("CAL-1", as_found=[BAD], points=[GOOD])
    [recall] = lab.get("recalls/")["results"]
    assert [one["instrument"] for one in recall["checks"]] == ["DMM-2"]
    assert (lab.standing("CAL-1"), breaks(), Flag.objects.count()) == (("in_service", "2026-06-01"), [], 0)


def test_results_clear_a_failure_that_the_number_could_not(lab):
    lab.check(volts("10", "10.00061"))
    lab.certify("DMM-1", on="2025-10-01")
    assert lab.standing()[0] == "out_of_service"
    lab.certify("DMM-1", on="2025-10-01", points=[GOOD])
    assert (lab.standing(), lab.orders()) == (("in_service", "2026-10-01"), {})


def test_a_material_measure_takes_the_measured_value(lab):
    row = {"unit": "g", "from": "100", "to": "100", "tolerance": "0.001"}
    lab.add("W-1", {"name": "Weight", "kind": "material_measure", "diagram": [row]})
    lab.certify("W-1")
    point = {"nominal": "100", "readings": ["100.0003"], "uncertainty": "0.0001"}
    [pk] = lab.certify("W-1", points=[point])["checks"]
    assert lab.get(f"checks/{pk}/")["action"] == "update_diagram"


def test_a_pass_keeps_an_extension_and_otherwise_takes_a_stated_due_date(lab):
    today = timezone.localdate()
    on, due_on, later = (str(today + timedelta(days=days)) for days in (-100, 10, 40))
    lab.add("CAL-2", CALIBRATOR)
    lab.certify("CAL-2", on=on, due_on=due_on)
    lab.post("extensions/", {"instrument": "CAL-2", "due_on": later, "reason": "The laboratory is booked."})
    lab.certify("CAL-2", on=on, due_on=str(today), points=[GOOD])
    assert lab.standing("CAL-2") == ("in_service", later)
    lab.certify("CAL-1", due_on="2026-01-01", points=[GOOD])
    assert lab.standing("CAL-1") == ("in_service", "2026-01-01")


def test_the_number_still_names_one_certificate_which_can_be_amended(lab):
    lab.check(volts("10", "10"))
    second = lab.certify("CAL-1", points=[GOOD])
    assert lab.refused("certificates/", BODY)["code"] == "duplicate"
    lab.add("CAL-2", CALIBRATOR)
    below = lab.certify("CAL-2", on="2025-07-01", upstream=[NUMBER])
    assert Certificate.objects.get(pk=below["id"]).links.get().upstream_id == second["id"]
    lab.certify("CAL-1", number="A-1", replaces=NUMBER, points=[GOOD])
    assert (breaks(), breaks("CAL-2"), lab.standing("CAL-1")) == ([], [], ("in_service", "2026-06-01"))


def test_an_amendment_that_fails_overrides_added_results_that_passed(lab):
    lab.check(volts("10", "10"))
    lab.certify("CAL-1", points=[GOOD])
    lab.certify("CAL-1", number="A-1", replaces=NUMBER, points=[BAD])
    [recall] = lab.get("recalls/")["results"]
    assert [one["instrument"] for one in recall["checks"]] == ["DMM-1"]
    assert lab.standing("CAL-1")[0] == "out_of_service"


def test_withdrawing_it_withdraws_both_entries(lab):
    lab.check(volts("10", "10"))
    lab.post(f"certificates/{lab.certify('CAL-1', points=[GOOD])['id']}/withdraw/", {"reason": "Forged."})
    assert breaks() == ["withdrawn"]


def test_results_of_another_day_need_the_first_entry_withdrawn(lab):
    earlier = BODY | {"calibrated_on": "2025-05-28", "points": [BAD]}
    assert "on record for 2025-06-01" in lab.refused("certificates/", earlier)["message"]
    lab.post(f"certificates/{Certificate.objects.get().pk}/withdraw/", {"reason": "The day is wrong."})
    assert lab.refused("certificates/", BODY, status=409)["code"] == "withdrawn"
    lab.certify("CAL-1", **earlier)
    assert lab.standing("CAL-1")[0] == "out_of_service"


def test_another_instrument_cannot_take_the_number(lab):
    assert lab.refused("certificates/", BODY | {"instrument": "DMM-1"})["code"] == "duplicate"


def test_the_form_adds_results_and_the_first_entry_points_to_them(lab, manager):
    first, visitor = Certificate.objects.get(), Visitor(manager)
    row = {"function": "DCV", "nominal": "10", "readings": "10.00002", "uncertainty": "0.00001"}
    page = visitor.open("traceability/certificate/add/").send(**BODY | {"points": [row]})
    assert "Results" in page.text and first.replaced_by.points[0]["error"] == "0.00002"
    assert "Results added later" in visitor.open(f"traceability/certificate/{first.pk}/change/").text
