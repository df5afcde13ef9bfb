"""Adding and editing through the admin's forms."""

import re

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.models import DecisionRule, DeviceModel, Instrument, LabSettings
from calibration.services.device_models import save_model
from core.models import Job, Webhook
from core.roles import Role, role_of
from core.services.access import find_token
from core.services.jobs import run_pending
from decisions.services.checks.submitting import DECIDE
from tests.support.labs import METER, METER_ROW
from traceability.models import Certificate

ROW = {"function": "DCV", "unit": "V", "from": "-12", "to": "12", "tolerance": "0.01 % rdg + 1 mV"}
LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>'


def test_a_model_is_typed_in_tables(as_manager):
    as_manager.open("calibration/devicemodel/add/").send(
        name="Meter",
        diagram=[{}, ROW | {"usage": "temperature: 18 to 28; humidity: up to 80"}],
        safety=[{"name": "temperature", "from": "0", "to": "55"}],
        dynamics=[{"name": "order", "value": "1"}, {"name": "time_constant", "value": "2"}],
    )
    model = DeviceModel.objects.get()
    assert model.diagram.rows == [ROW | {"usage": {"temperature": ["18", "28"], "humidity": [None, "80"]}}]
    assert (model.safety, model.adjustable) == ({"temperature": ["0", "55"]}, True)
    assert "Settling time, to 2 % 7.824 s" in as_manager.find("Meter").text  # 2 s × ln 50


def test_a_material_measure_is_not_adjustable_unless_said(as_manager):
    as_manager.open("calibration/devicemodel/add/").send(
        name="Weight", kind="material_measure", limits_on="marked"
    )
    assert not DeviceModel.objects.get().adjustable
    as_manager.find("Weight").follow("Edit").send(adjustable="True").follow("Edit").send(notes="Has a cavity")
    assert DeviceModel.objects.get().adjustable


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"unit": "furlongs"}, "Row 2, Unit:"),
        ({"usage": "temperature: warm"}, "Row 2, Usage ranges: Write a range"),
        ({"usage": "temperature: -5 to 20"}, "Row 2, Usage ranges: The usage range"),
    ],
)
def test_a_refusal_names_its_cell_and_keeps_what_was_typed(as_manager, fault, message):
    safety = [{"name": "temperature", "from": "0", "to": "55"}]
    page = as_manager.open("calibration/devicemodel/add/").send(
        name="M", diagram=[ROW, ROW | fault], safety=safety
    )
    [(key, typed)] = fault.items()
    assert page.errors["diagram"].startswith(message)
    assert [cell.value for cell in page.content.xpath(".//td/input[@aria-invalid]")] == [typed]
    assert (page.values["name"], page.values[f"diagram-{key}"][1]) == (["M"], typed)
    assert not DeviceModel.objects.exists()


def test_saving_an_untouched_form_changes_nothing(as_manager):
    model = save_model(**METER | {"diagram": [METER_ROW | {"level": 0.99}]}, by=None)
    assert as_manager.find(model.name).follow("Edit").send().path.endswith("/change/")
    stored = DeviceModel.objects.get()
    assert (stored.revision, stored.diagram.version) == (model.revision, 1)


@pytest.mark.parametrize(("record", "field"), [("DMM-1", "serial"), ("Keysight 34401A", "manufacturer")])
def test_the_second_of_two_editors_is_told_and_overwrites_nothing(lab, as_manager, record, field):
    first, second = (as_manager.find(record).follow("Edit") for _ in range(2))
    first.send(**{field: "First"})
    refused = second.send(**{field: "Second"}).send()
    assert "Someone else changed this record" in refused.text
    assert refused.values[field] == ["Second"]
    assert as_manager.find(record).follow("Edit").values[field] == ["First"]


def test_two_revisions_of_a_diagram_do_not_overwrite_each_other(lab, as_manager):
    first, second = (as_manager.find("DMM-1").follow("Revise its diagram") for _ in range(2))
    first.send(diagram=[ROW], reason="Wider")
    assert "Someone else changed" in second.send(reason="Mine").text
    assert Instrument.objects.get(tag="DMM-1").diagram.rows == [ROW]


def test_a_picker_searches_and_names_what_it_cannot_find(lab, as_manager):
    form = as_manager.open("calibration/instrument/add/")
    assert "Fluke 5520A" not in form.source
    suggested = as_manager.client.get("/admin/pick/calibration.devicemodel/", {"q": "fluke"})
    assert suggested.json() == {"choices": ["Fluke 5520A"]}
    assert form.send(tag="N-1", model="Fluke").errors == {"model": "There is no model “Fluke” to choose."}
    assert list(form.send(tag="DMM-1", model="Fluke 5520A").errors) == ["tag"]


def test_a_rule_takes_parameters_and_steps(as_manager):
    form = as_manager.open("calibration/decisionrule/add/")
    assert "takes no factor" in form.send(name="Ours", method="simple", factor="2").errors["factor"]
    steps = [
        {"from_tur": "4", "method": "simple"},
        {"from_tur": "2", "method": "fraction", "fraction": "0.2"},
    ]
    page = form.send(name="Ours", method="multiple", factor="1.5", steps=steps).follow("Edit").send()
    assert (
        "from TUR 2, a guard band of 20 % of the tolerance; below that, a guard band of 1.5 × U" in page.text
    )


def test_a_shipped_rule_keeps_its_method(as_manager):
    rule = DecisionRule.objects.get(name="specific-2")
    as_manager.open(f"calibration/decisionrule/{rule.pk}/edit/").send(least_tur="3", method="simple")
    rule.refresh_from_db()
    assert (rule.least_tur, rule.method, rule.parameters) == (3, "specific_risk", {"target": 0.02})


def test_the_lab_takes_only_a_logo_that_prints(as_manager):
    form = as_manager.open("calibration/labsettings/").follow("Edit")
    assert "no usable" in form.send(logo=SimpleUploadedFile("logo.png", b"words")).errors["logo"]
    page = form.send(name="Our lab", logo=SimpleUploadedFile("logo.svg", LOGO))
    assert "Someone else changed" in form.send(name="Their lab").text
    page = page.follow("Edit").send(lead_days="10")
    assert bytes(LabSettings.current().logo.content) == LOGO
    page.follow("Edit").send(remove_logo="on")
    assert (LabSettings.current().logo, LabSettings.current().name) == (None, "Our lab")


def test_an_outside_certificate_keeps_its_points_and_original(lab, as_manager):
    form = as_manager.find("DMM-1").follow("Enter an outside certificate")
    facts = {"laboratory": "Example Institute", "number": "X-9", "calibrated_on": "2025-09-01"}
    point = {"nominal": "10", "readings": "10.0001", "uncertainty": "0.00005"}
    assert (
        form.send(**facts, points=[point | {"nominal": "99"}]).errors["points"].startswith("Row 1, Nominal")
    )
    assert list(form.send(**facts, replaces="X-8").errors) == ["replaces"]
    page = form.send(**facts, points=[point], file=SimpleUploadedFile("x.pdf", b"%PDF-1.7"))
    run_pending()
    assert lab.standing() == ("in_service", "2026-09-01")
    assert Certificate.objects.get(number="X-9").points[0]["error"] == "0.0001"
    [address] = page.content.xpath(".//a[.='The original']/@href")
    assert as_manager.client.get(address).getvalue() == b"%PDF-1.7"


def test_a_user_gets_a_role_and_keeps_the_password_when_edited(as_manager):
    form = as_manager.open("auth/user/add/")
    assert "too short" in form.send(username="new", password="abc").errors["password"]
    form.send(username="new", password="a long phrase").follow("Edit").send(role="viewer")
    user = User.objects.get(username="new")
    assert (role_of(user), user.check_password("a long phrase")) == (Role.VIEWER, True)


def test_a_token_is_shown_once_and_can_be_revoked(as_manager, technician):
    shown = as_manager.open("core/token/add/").send(user="technician")
    [secret] = re.findall(r"tar_\w{48}", shown.text)
    assert find_token(secret).user == technician
    page = shown.follow("I have copied it")
    assert secret not in page.source + page.follow("History").source
    assert "Revoke" not in page.follow("Revoke").send().tools
    assert find_token(secret) is None


def test_a_webhook_shows_its_secret_once(as_manager, settings):
    form = as_manager.open("core/webhook/add/")
    assert "ALLOWED_HOSTS" in form.send(url="http://127.0.0.1/hook").errors["url"]
    settings.WEBHOOK_ALLOWED_HOSTS = ["127.0.0.1"]
    shown = form.send(url="http://127.0.0.1/hook", events="check.decided\ncheck.signed")
    webhook = Webhook.objects.get()
    assert webhook.secret in shown.text
    assert webhook.events == ["check.decided", "check.signed"]
    assert webhook.secret not in shown.follow("I have copied it").follow("History").source


def test_a_failed_job_says_why_and_can_be_retried(lab, as_manager):
    submitted = lab.post("checks/", lab.check_body({"nominal": "10", "readings": ["10"]}))
    Job.objects.filter(kind=DECIDE).update(status="failed", error="The disk was full.")
    page = as_manager.open("").follow("Failed jobs").follow("Decide check")
    assert "The disk was full." in page.text
    page.follow("Retry").send()
    run_pending()
    assert lab.get(f"checks/{submitted['id']}/")["verdict"] == "pass"


def test_a_manager_lets_a_locked_out_user_in_again(as_manager, technician, client, password):
    def sign_in(typed):
        return client.post("/admin/login/", {"username": "technician", "password": typed})

    for _ in range(5):
        sign_in("wrong")
    assert sign_in(password).status_code == 429
    as_manager.open(f"auth/user/{technician.pk}/change/").follow("Clear failed sign-ins").send()
    assert sign_in(password).status_code == 302
