"""Labels, audit packs, exported lists, and the admin's pages for files."""

import csv
import hashlib
import io
import zipfile

import pytest
from django.contrib import admin
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import get_resolver, reverse

from calibration.models import Instrument
from core.admin.records import ReadOnlyAdmin
from exchange.models import ColumnMapping
from exchange.services.documents import labels
from tests.support.importing import EXAMPLES, fetched, imported
from tests.support.labs import volts
from traceability.models import Certificate


@pytest.fixture
def signed_in(client, manager):
    client.force_login(manager, backend="django.contrib.auth.backends.ModelBackend")
    return client


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_label_opens_the_instruments_page_and_never_vouches_for_a_failure(lab, signed_in, monkeypatch):
    lab.check(volts("10", "10.00005"), on="2025-07-01")
    lab.check(volts("10", "10.00061"))
    assert fetched(lab.api, f"/api/v1/instruments/{lab.instrument()['id']}/label.pdf").startswith(b"%PDF")
    printed = []
    monkeypatch.setattr(labels, "render_labels", lambda given, **options: printed.extend(given) or b"")
    assert (
        lab.api.post("/api/v1/labels/", {"instruments": ["DMM-1", "CAL-1"], "layout": "a4"}).status_code
        == 200
    )
    good, failed = printed
    assert (str(good.calibrated_on), good.due_on, good.certificate) == (
        "2025-06-01",
        None,
        "N-CAL-1-2025-06-01",
    )
    assert (failed.calibrated_on, failed.certificate, failed.note) == (None, "", "Out of service")
    assert b"Out of service" in fetched(signed_in, failed.url)
    signed_in.post(reverse("admin:labels") + "?q=CAL", {"layout": "letter", "skip": 3})
    assert [one.tag for one in printed[2:]] == ["CAL-1"]


def test_an_audit_pack_holds_record_history_chain_and_certificates(lab):
    check = lab.check(volts("10", "10.00005"))
    imported(lab.api, "history", "Tag,Date,Result\nDMM-1,2024-01-01,pass")
    lab.add("DMM/../2", {"name": "Keysight 34401A"})
    lab.check(volts("10", "10", tolerance="0.01"), tag="DMM/../2", standards=["DMM-1"], at="11:00")
    path = f"/api/v1/instruments/{lab.instrument('DMM/../2')['id']}/audit-pack.zip"
    archive = zipfile.ZipFile(io.BytesIO(fetched(lab.api, path)))
    sums = dict(line.split("  ")[::-1] for line in archive.read("SHA256SUMS").decode().splitlines())
    assert sorted(name.partition("/")[0] for name in sums) == [
        *("certificates", "certificates", "chain", "chain", "changes.csv", "record.pdf", "results.csv")
    ]
    assert all(hashlib.sha256(archive.read(name)).hexdigest() == digest for name, digest in sums.items())
    issued = fetched(lab.api, f"/api/v1/checks/{check['id']}/certificate.pdf")
    assert hashlib.sha256(issued).hexdigest() in sums.values()
    assert [row["reading"] for row in rows_of(archive.read("results.csv"))] == ["10"]


def test_every_list_exports(lab, signed_in):
    lab.check(volts("10", "10.00061"), note="=HYPERLINK(1)")
    names = [name for name in get_resolver().reverse_dict if str(name).endswith("-list")]
    lists = {reverse(name).removeprefix("/api/v1/").strip("/") for name in names}
    assert {"checks", "events", "work-orders"} <= lists
    for name in lists:
        assert fetched(lab.api, f"/api/v1/exports/{name}.xlsx").startswith(b"PK")
    for model in (model for model, pages in admin.site._registry.items() if isinstance(pages, ReadOnlyAdmin)):
        assert b"<span" not in fetched(
            signed_in, reverse("admin:export", args=[model._meta.label_lower, "csv"])
        )
    [row] = rows_of(fetched(lab.api, "/api/v1/exports/checks.csv", verdict="fail"))
    assert (row["note"], row["standards"]) == ("'=HYPERLINK(1)", "CAL-1")
    assert b"export/calibration.instrument/csv/?q=CAL" in fetched(
        signed_in, "/admin/calibration/instrument/", q="CAL"
    )
    assert [
        row["Tag"]
        for row in rows_of(fetched(signed_in, "/admin/export/calibration.instrument/csv/", q="CAL"))
    ] == ["CAL-1"]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("tokens.csv", 403),
        ("nothing.csv", 404),
        ("schema.csv", 404),
        ("checks.doc", 400),
        ("checks.csv?colour=red", 400),
        ("checks.csv?limit=1", 400),
    ],
)
def test_an_export_keeps_its_lists_rules(api_as, path, status):
    assert api_as("viewer").get(f"/api/v1/exports/{path}").status_code == status


def test_the_admin_previews_asks_and_imports(signed_in):
    file = SimpleUploadedFile("ours.csv", (EXAMPLES / "register-ambiguous-dates.csv").read_bytes())
    address = signed_in.post(reverse("admin:import"), {"kind": "register", "file": file}).url
    assert b"cannot be imported as it is" in fetched(signed_in, address)
    signed_in.post(address, {"dates": "dmy"})
    assert b"2025-02-01" in fetched(signed_in, address) and not Instrument.objects.exists()
    signed_in.post(address, {"dates": "dmy", "column_1": "serial", "keep_mapping": "Ours"})
    assert ColumnMapping.objects.get().columns == {"Model": "serial"}
    assert b"Imported: 2 new" in signed_in.post(address, {"confirm": "all"}, follow=True).content
    assert Instrument.objects.get(tag="A-1").serial == "M1"


def test_the_admin_amends_a_certificate(lab, signed_in):
    certificate = Certificate.objects.get(number=lab.check(volts("10", "10.00005"))["certificate"])
    address = reverse("admin:traceability_certificate_step", args=[certificate.pk, "amend"])
    assert (
        f"{certificate}-A1".encode()
        in signed_in.post(address, {"reason": "Wrong owner"}, follow=True).content
    )
