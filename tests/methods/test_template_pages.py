"""Adding a model from a template, and keeping templates, as a browser without scripts would."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calibration.admin.drawings import diagram_card
from calibration.models import DeviceModel, Instrument, Procedure
from methods.services.catalogue import built_in_templates
from tests.support.pages import Visitor


@pytest.fixture
def visitor(manager):
    return Visitor(manager)


def test_adding_a_model_starts_with_what_it_is(visitor):
    listed = visitor.client.get("/admin/calibration/devicemodel/").content.decode()
    assert 'href="/admin/models/add/"' in listed
    asking = visitor.open("models/add/")
    blank = asking.follow("Something else")
    assert (blank.path, blank.follow("Start from a template").path) == (
        "/admin/calibration/devicemodel/add/",
        asking.path,
    )
    questions = asking.follow("Caliper").send(answer_unit="in")
    assert "Measures up to (in)" in questions.text
    assert questions.content.xpath("//*[@name='answer_range']/@placeholder") == ["6"]
    done = questions.send(name="Our caliper", tag="CP-1", answer_range="8")
    caliper = Instrument.objects.get(tag="CP-1")
    assert done.path.endswith(f"/instrument/{caliper.pk}/change/")
    assert [(one["to"], one["unit"]) for one in caliper.model.diagram.rows] == [("8", "in")]
    [address] = done.content.xpath("//a[contains(., 'guesses to confirm')]/@href")
    assert address.endswith(f"/procedure/{Procedure.objects.get().pk}/change/")
    procedure = visitor.open(address.removeprefix("/admin/"))
    assert "after EA-4/02, example S10" in procedure.text
    assert "Tolerance: 0.0015 in." in procedure.text


@pytest.mark.parametrize("key", built_in_templates())
def test_every_template_can_be_filled_in_and_what_it_made_edited(visitor, key):
    template, form = built_in_templates()[key], visitor.open(f"models/add/{key}/")

    def examples(page):
        typed = {f"answer_{one.name}": one.example for one in template.questions if one.example}
        return {
            name: value for name, value in typed.items() if page.content.xpath(f"//*[@id='field-{name}']")
        }

    if template.opening_questions:
        form = form.send(**examples(form))
    assert form.send(name="Ours", **examples(form)).errors == {}
    model = DeviceModel.objects.get(name="Ours")
    first = model.procedures.get()
    assert first.template["key"] == key

    visitor.open(f"calibration/devicemodel/{model.pk}/edit/").send(notes="Edited")
    edited = DeviceModel.objects.get(name="Ours", notes="Edited")
    kept = ("diagram", "limits_on", "wringing", "stability", "rule", "adjustable")
    assert [getattr(edited, name) for name in kept] == [getattr(model, name) for name in kept]
    visitor.open(f"calibration/procedure/{first.pk}/edit/").send(instructions="Our own way.")
    second = model.procedures.get(version=2)
    for name in ("method", "points", "inspections", "criteria", "budget", "template"):
        assert getattr(second, name) == getattr(first, name)


def test_a_refusal_is_shown_at_its_question_and_keeps_what_was_typed(visitor):
    assert (
        "Unknown unit"
        in visitor.open("models/add/transmitter/").send(answer_unit="blip").errors["answer_unit"]
    )
    form = visitor.open("models/add/plug-gauge/").send()
    refused = form.send(name="Plug", answer_go="10", answer_no_go="9")
    assert refused.errors == {"answer_no_go": "A plug's NO-GO end is larger than its GO end, which is 10 mm."}
    assert refused.values["answer_go"] == ["10"]
    weights = visitor.open("models/add/weight-set/").send(answer_set="g")
    assert "has no limit at 3 g" in weights.send(name="Odd", answer_sizes="1 3").text
    assert not DeviceModel.objects.exists()


def test_a_template_is_exported_edited_imported_and_retired(visitor):
    written = visitor.client.get("/admin/templates/caliper/export/").content.replace(b"Caliper", b"Vernier")

    def imported(content):
        return visitor.open("templates/import/").send(file=SimpleUploadedFile("caliper.toml", content))

    assert "Raise the version to 2" in imported(written).errors["file"]
    unchanged = visitor.client.get("/admin/templates/caliper/export/").content
    assert "nothing changed" in imported(unchanged).source
    assert "UTF-8" in imported(written.decode().encode("utf-16")).errors["file"]
    listed = imported(written.replace(b"version = 1", b"version = 2"))
    assert "Vernier" in visitor.open("models/add/").text
    listed.follow("Imported").follow("Retire").send(reason="Not ours after all")
    assert "Caliper" in visitor.open("models/add/").text


def test_a_diagram_shows_a_worked_out_uncertainty_rounded(lab):
    rows = [{"function": "Mass", "unit": "g", "from": at, "to": at, "tolerance": "1 mg"} for at in "12"]
    lab.add("W", {"name": "Weights", "kind": "material_measure", "diagram": rows})
    weights = Instrument.objects.get(tag="W")
    version = weights.effective_diagram
    version.corrections = [
        {"function": "Mass", "unit": "g", "at": at, "correction": "0.0001", "standard_uncertainty": u}
        for at, u in (("1", "0.000115470053837925"), ("2", "0.000125"))
    ]
    shown = diagram_card(weights.model, version)
    assert [f">{u}<" in shown for u in ("0.00012", "0.000125", "0.000115470053837925")] == [True, True, False]
