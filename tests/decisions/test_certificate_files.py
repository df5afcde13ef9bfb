"""Issued certificates: what they say, that they never change, and their amendment."""

from datetime import timedelta

import pytest
from rest_framework.test import APIClient

from calibration.models import Instrument
from calibration.services.lab import save_lab_settings
from core.services.jobs import run_pending
from decisions.models.issued_certificates import CertificateFile, IssuedCertificate
from decisions.services.certificates import files as certificate_files
from formats.dcc import embedded_dcc, read_dcc
from tests.support.labs import volts
from traceability.models import Certificate
from traceability.services.instrument_states import states_at

GOOD, BAD = volts("10", "10.00005"), volts("10", "10.00061")


def fetch(lab, check, form="xml", status=200):
    response = lab.api.get(f"/api/v1/checks/{check['id']}/certificate.{form}", HTTP_ACCEPT="application/pdf")
    assert response.status_code == status, response.content
    return response.content if status == 200 else response.json()["error"]


def amend(lab, number, status=201, reason="The serial number was mistyped."):
    pk = Certificate.objects.get(number=number).pk
    return lab.post(f"certificates/{pk}/amend/", {"reason": reason}, expect=(status,))


def rename(lab, **values):
    lab.patch(f"instruments/{lab.instrument()['id']}/", values)


def test_the_pdf_embeds_the_dcc_and_both_need_a_login(lab):
    check = lab.check(GOOD)
    pdf, xml = fetch(lab, check, "pdf"), fetch(lab, check)
    assert embedded_dcc(pdf) == xml
    dcc = read_dcc(xml)
    assert (dcc.number, dcc.due_on, dcc.points[0].error) == (check["certificate"], None, "0.00005")
    assert [(one.tag, one.certificate) for one in dcc.standards] == [("CAL-1", "N-CAL-1-2025-06-01")]
    assert b"to Example Institute" in xml and check["seal"].encode() in xml
    stored = CertificateFile.objects.first().file_id
    for path in (f"checks/{check['id']}/certificate.pdf", f"files/{stored}/"):
        assert APIClient().get(f"/api/v1/{path}").status_code == 401


def test_later_edits_change_nothing_even_before_the_first_download(lab):
    rename(lab, serial="111", owner="Physics")
    check = lab.check(GOOD)
    rename(lab, serial="222", owner="Chemistry")
    first = fetch(lab, check, "pdf")
    dcc = read_dcc(first)
    assert (dcc.items[0].serial, dcc.customer.name) == ("111", "Physics")
    assert fetch(lab, check, "pdf") == first


def test_of_two_first_requests_one_file_is_kept(lab, monkeypatch):
    certificate = Certificate.objects.get(number=lab.check(GOOD)["certificate"])

    def overtaken(issue, form):
        monkeypatch.undo()
        certificate_files.certificate_file(certificate, form)
        return b"too late"

    monkeypatch.setattr(certificate_files, "_render", overtaken)
    assert bytes(certificate_files.certificate_file(certificate, "xml").content).startswith(b"<?xml")
    assert CertificateFile.objects.count() == 1


def test_an_as_left_certificate_shows_the_failure_before_it(lab):
    lab.check(BAD, on="2025-07-01")
    lab.step("adjustment", "complete", note="Gain adjusted")
    xml = fetch(lab, lab.check(GOOD, phase="as_left"))
    dcc = read_dcc(xml)
    assert [one.error for one in (*dcc.as_found, *dcc.points)] == ["0.00061", "0.00005"]
    assert b"Gain adjusted" in xml


@pytest.mark.parametrize(("day", "shown"), [("2025-07-01", 0), ("2025-09-01", 1)])
def test_a_passed_as_found_check_is_shown_only_if_of_the_same_visit(lab, day, shown):
    lab.check(GOOD, on=day, at="08:00")
    assert len(read_dcc(fetch(lab, lab.check(GOOD, phase="as_left"))).as_found) == shown


def test_traceability_is_not_claimed_without_a_whole_chain(lab):
    for check in (
        lab.check(volts("10", "10.00005", uncertainty="0.00005"), standards=[]),
        lab.check(volts("10", "10.00005", uncertainty="0.00005"), standards=[], phase="as_left", at="10:00"),
    ):
        assert b"no metrological traceability is claimed" in fetch(lab, check)


def test_the_due_date_is_shown_if_the_lab_chose_so(lab, manager):
    save_lab_settings(show_due_date=True, by=manager)
    assert str(read_dcc(fetch(lab, lab.check(GOOD))).due_on) == "2026-09-01"
    assert read_dcc(fetch(lab, lab.check(BAD, at="10:00"))).due_on is None


def test_a_check_without_a_certificate_says_why(lab, manager):
    queued = lab.post("checks/", lab.check_body(GOOD))
    assert fetch(lab, queued, status=409)["code"] == "not_decided"
    run_pending()
    assert "invalid" in fetch(lab, lab.check(GOOD, conditions={"temperature": "40"}), "pdf", 409)["message"]
    assert "intermediate" in fetch(lab, lab.check(GOOD, intermediate=True), status=409)["message"]
    save_lab_settings(require_approval=True, by=manager)
    assert fetch(lab, lab.check(GOOD), status=409)["code"] == "awaiting_signature"
    assert fetch(lab, {"id": 10**30}, status=404)["code"] == "not_found"


def test_a_missing_glyph_is_named_and_the_dcc_still_served(lab):
    rename(lab, owner="計量")
    check = lab.check(GOOD)
    assert fetch(lab, check, "pdf", 409)["code"] == "missing_glyph"
    assert read_dcc(fetch(lab, check)).customer.name == "計量"


def test_an_amendment_is_a_new_certificate_that_the_instrument_then_holds(lab):
    check = lab.check(GOOD)
    number, original = check["certificate"], fetch(lab, check)
    rename(lab, serial="222")
    assert amend(lab, number)["number"] == f"{number}-A1"
    dcc = read_dcc(fetch(lab, check, "pdf"))
    assert (dcc.number, dcc.replaces, dcc.items[0].serial) == (f"{number}-A1", number, "222")
    old = Certificate.objects.get(number=number)
    assert lab.api.get(f"/api/v1/certificates/{old.pk}/certificate.xml").content == original
    [standing] = states_at([Instrument.objects.get(tag="DMM-1")], old.calibrated_at + timedelta(1))
    assert (standing.certificate.number, standing.reasons()) == (f"{number}-A1", [])
    assert amend(lab, number, 409)["error"]["code"] == "replaced"
    assert amend(lab, f"{number}-A1")["number"] == f"{number}-A2"
    assert amend(lab, "N-CAL-1-2025-06-01", 409)["error"]["code"] == "outside_certificate"
    assert IssuedCertificate.objects.count() == 3


def test_amending_a_failed_certificate_gives_the_instrument_nothing(lab):
    amend(lab, lab.check(BAD)["certificate"])
    assert not Certificate.objects.filter(instrument__tag="DMM-1", holdings__isnull=False).exists()
