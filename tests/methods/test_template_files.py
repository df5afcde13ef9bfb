"""The format of templates, their import, and what is refused."""

import re

import pytest

from calibration.models import DeviceModel, Instrument, Procedure
from methods.models import LabTemplate
from methods.services.catalogue import built_in_templates
from methods.services.sizes import set_members
from metrology.errors import InputError
from tests.support.servers import ROOT

MANUAL = (ROOT / "docs/templates.md").read_text(encoding="utf-8")
[DEPTH_GAUGE] = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)

GAUGE = {"high": "10", "resolution": "0.02"}


def test_the_manuals_example_is_imported_applied_and_audited(lab):
    assert lab.post("templates/", {"text": DEPTH_GAUGE})["built_in"] is False
    assert not DeviceModel.objects.filter(name__startswith="Trial").exists()
    body = {"name": "Depth 300", "tag": "DG-1", "answers": {"range": "30 cm"}}
    made = lab.post("templates/depth-gauge/apply/", body)
    assert [point["nominal"] for point in made["procedure"]["points"]] == ["30", "150", "300"]
    assert (made["instrument"], lab.instrument("DG-1")["model"]) == ("DG-1", "Depth 300")
    assert lab.api.get("/api/v1/templates/depth-gauge/export/").content.decode() == DEPTH_GAUGE
    [entry] = lab.get("audit-trail/", subject_type="labtemplate")["results"]
    assert entry["by"] == "manager"


def test_a_changed_file_needs_a_higher_version_and_leaves_earlier_models_alone(lab):
    earlier = lab.post("templates/caliper/apply/", {"name": "Earlier"})["procedure"]
    written = lab.api.get("/api/v1/templates/caliper/export/").content.decode()
    assert lab.post("templates/", {"text": written.replace("\n", "\r\n")})["built_in"] is True
    changed = written.replace("repeats = 3", "repeats = 5")
    assert "Raise the version to 2" in lab.refused("templates/", {"text": changed})["message"]
    lab.post("templates/", {"text": changed.replace("version = 1", "version = 2")})
    later = lab.post("templates/caliper/apply/", {"name": "Later"})["procedure"]
    assert (later["points"][0]["repeats"], later["template"]["version"]) == (5, 2)
    assert lab.get(f"procedures/{earlier['id']}/") == earlier
    assert lab.api.post("/api/v1/templates/caliper/retire/", {}, format="json").status_code == 204
    assert lab.get("templates/caliper/")["version"] == 1
    lab.refused("templates/caliper/retire/", status=409)


def test_a_procedure_stays_editable_and_remembers_its_template(lab):
    first = lab.post("templates/caliper/apply/", {"name": "Ours"})["procedure"]
    second = lab.patch(f"procedures/{first['id']}/", {"instructions": "Our own way."})
    assert (second["version"], second["template"]) == (2, first["template"])
    assert first["template"]["source"] == "after EA-4/02, example S10"


def test_only_a_default_that_was_left_is_listed_as_a_guess(lab):
    answers = {"tolerance": "0.02 mm", "mechanical": "0"}
    made = lab.post("templates/caliper/apply/", {"name": "Ours", "answers": answers})
    assert made["guesses"][:-1] == ["Temperature difference from the blocks: ±1 K."]
    assert list(made["procedure"]["budget"]["inputs"]) == ["temperature_difference"]


@pytest.mark.parametrize(
    ("old", "new", "field", "said"),
    [
        ("format = 1", "format = 2", "format", "format = 1"),
        ("format = 1", "format = ", "", "not a TOML file"),
        ('"depth-gauge"', '"Depth gauge"', "key", "small letters"),
        ("source =", "sorce =", "sorce", "Did you mean 'source'"),
        ('kind = "size"', 'kind = "length"', "questions.0.kind", "is not one of"),
        ('default = "200"', "", "questions.0.default", "or an example"),
        ('default = "200"', 'default = "{range}"', "questions.0.default", "is called 'range'"),
        ('default = "200"', 'default = "2 V"', "answers.range", "does not work"),
        ("share * range", "share * rang", "procedure.points.0.nominal", "is called 'rang'"),
        ("share * range", "__import__('os')", "procedure.points.0.nominal", "Unknown function"),
        ("share * range", "range / 0", "procedure.points", "does not work"),
        ("share * range", "9^9^9^9", "procedure.points", "does not work"),
        ("share * range}", "share * range", "procedure.points.0.nominal", "no partner"),
        ("share * range", "2 * share * range", "procedure.points.2.nominal", "outside every measuring range"),
        ("share in shares", "share of shares", "procedure.points.0.for", "not a loop"),
        ("share in shares", "share in range", "procedure.points", "not a list"),
        ('["0.1", "0.5", "1"]', '"{shares}"', "procedure.points", "depends on itself"),
        ('"12 months"', "2026-01-01", "model.interval", "in quotes"),
        ('"12 months"', "{ a = 1 }", "model.interval", "Expected text"),
        ("12 months", r"\u0000", "model.interval", "NUL"),
        ("interval =", "rule =", "model.rule", "no decision rule"),
        ("0.04 mm", "wide", "model.diagram.0.tolerance", "not understood"),
        (
            "budget.inputs.flatness",
            "criteria = [{ points = 'top' }]\nbudget.inputs.flatness",
            "procedure.criteria.0.points",
            "tag 'top'",
        ),
        ('"share in shares"', str(["share in shares"] * 15), "procedure.points", "at most"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place_and_the_cause(lab, old, new, field, said):
    assert old in DEPTH_GAUGE
    error = lab.refused("templates/", {"text": DEPTH_GAUGE.replace(old, new)})
    assert said in error["message"]
    assert next(iter(error["fields"]), "").startswith(field)
    assert not LabTemplate.objects.exists()


@pytest.mark.parametrize(
    ("key", "answers", "field", "said"),
    [
        ("caliper", {"rnge": "150"}, "answers.rnge", "Did you mean 'range'"),
        ("caliper", {"range": "-1"}, "answers.range", "above zero"),
        ("caliper", {"range": ["1"]}, "answers.range", "Expected a text"),
        ("caliper", {"resolution": "10"}, "answers.resolution", "too coarse"),
        ("pressure-gauge", GAUGE | {"tolerance": "1.6"}, "answers.tolerance", "or 1.6 % span"),
        ("pressure-gauge", GAUGE | {"tolerance": "1.6 %"}, "answers.tolerance", "nothing at the point 0"),
        (
            "balance",
            {"capacity": "220", "resolution": "0.01", "tolerance": "1 g", "loads": "0 50 500"},
            "answers.loads",
            "500 g is over",
        ),
        ("transmitter", {"high": "10", "tolerance": "± 0.25"}, "answers.tolerance", "bare number"),
        ("pressure-gauge", GAUGE | {"unit": "mm"}, "answers.unit", "mm is no unit of pressure"),
        ("transmitter", {"high": "100", "unit": "°C"}, "answers.function", "°C is no unit of pressure"),
        ("caliper", {"unit": "cm"}, "answers.unit", "not one of: mm, in"),
        ("caliper", {"tolerance": "10 ± 1"}, "answers.tolerance", "tolerance"),
        ("torque-tool", {"high": "100", "resolution": "1"}, "answers.relative_to", "required"),
        ("gauge-block-set", {"set": "mm"}, "answers.sizes", "required"),
        ("weight-set", {"set": "g", "sizes": "1 3"}, "model.diagram.1.tolerance", "no limit at 3 g"),
        ("weight-set", {"tolerance": "1 %"}, "answers.tolerance", "asked only when"),
        ("thermocouple", {"type": "T", "high": "500"}, "model.diagram.0.tolerance", "-40 to 350 °C"),
        ("platinum-thermometer", {"temperatures": "0 300"}, "procedure.points.1.nominal", "outside every"),
    ],
)
def test_a_bad_answer_is_refused_and_nothing_is_kept(lab, key, answers, field, said):
    error = lab.refused(f"templates/{key}/apply/", {"name": "Ours", "answers": answers})
    assert (list(error["fields"]), said in error["message"]) == ([field], True), error
    assert not DeviceModel.objects.filter(name="Ours").exists()


def test_values_that_multiply_each_other_are_refused(lab):
    levels = [f"v{level} = {[f'{{v{level + 1}}}'] * 10}" for level in range(12)]
    written = DEPTH_GAUGE.replace(
        "[model]", "\n".join([*levels, "v12 = '1'", "[model]", "safety.a = '{v0}'"])
    )
    assert lab.refused("templates/", {"text": written})["code"] == "too_large"


def test_a_tag_that_is_taken_leaves_no_model(lab):
    assert "tag" in lab.refused("templates/caliper/apply/", {"name": "Ours", "tag": "DMM-1"})["fields"]
    assert (DeviceModel.objects.count(), Instrument.objects.count(), Procedure.objects.count()) == (2, 2, 0)


@pytest.mark.parametrize(
    ("pasted", "said"),
    [
        ("1,005", "ambiguous"),
        ("1 to 2 by 0.3", "do not lead"),
        ("1 to 9e9 by 1", "at most"),
        ("1 0", "above zero"),
    ],
)
def test_doubtful_sizes_are_refused(pasted, said):
    with pytest.raises(InputError, match=said):
        set_members(pasted, "mm")


def test_the_manual_and_the_api_list_every_built_in_template(lab):
    files = {path.stem for path in (ROOT / "methods/library").iterdir()}
    assert files == set(built_in_templates()) == {one["key"] for one in lab.get("templates/")["results"]}
    assert files <= set(re.findall(r"`([a-z-]+)`", MANUAL))
