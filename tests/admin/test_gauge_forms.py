"""Setting up gauges in the admin: a material measure's model, procedures and capabilities."""

import pytest

from formats.stack_cells import read_stack, stack_text
from tests.support.gauge_sets import CALIPER, fixed, ranged
from tests.support.procedure_models import TRANSMITTER

SHORT = ranged("Short; blue", "Length", "mm", "40", "0.02")
BOOKKEEPING = ("id", "version", "created_at", "reason")


@pytest.fixture
def models(lab):
    return [lab.post("models/", model) for model in (CALIPER, SHORT)]


def latest(lab):
    [found] = lab.get("procedures/", latest="true")["results"]
    return found


def test_a_material_measure_is_asked_what_its_limits_do(lab, as_manager):
    form = as_manager.open("calibration/devicemodel/add/")
    rows = [fixed("2", "0.002", member="A", judge="each")]
    typed = {"name": "Pins", "kind": "material_measure", "diagram": rows}
    assert "limits_on" in form.send(**typed).errors
    assert "wringing" in form.send(**typed, limits_on="marked", wringing="0.02").errors
    page = form.send(**typed, limits_on="marked", wringing="0.02 µm")
    assert "Stay on the marked value" in page.text
    page.follow("Edit").send(notes="Steel")
    [model] = lab.get("models/", name="Pins")["results"]
    assert (model["limits_on"], model["wringing"], model["diagram"]) == ("marked", "0.02 µm", rows)


def test_an_old_material_measure_says_that_nobody_chose_and_can_be_edited(lab, as_manager):
    lab.post(
        "models/", {"name": "Plug", "kind": "material_measure", "diagram": [fixed("9", "+0.005/-0.017")]}
    )
    saved = as_manager.find("Plug").follow("Edit").send(notes="Worn")
    assert "Stay on the marked value. Nobody has chosen" in saved.text


def test_a_shared_procedure_is_typed_with_inspections_and_criteria(lab, models, as_manager):
    form = as_manager.open("calibration/procedure/add/?model=Caliper")
    criterion = {"label": "Spread", "statistic": "range", "points": "1-2", "upper": "0.01"}
    typed = {
        "name": "Calipers",
        "models": SHORT["name"],
        "required": "on",
        "points": [{"nominal": "25 % span", "judge": "each"}, {"nominal": "30", "members": "10 + 20 of GB"}],
        "inspections": [{"label": "No burrs"}],
        "criteria": [criterion],
        "inputs": [{"name": "spread", "criterion": "Spread", "gives": "full_width"}],
    }
    mistakes = [
        ({"models": "Shrot"}, "models", "no model “Shrot”"),
        ({"points": [{"nominal": "10"}, {"nominal": "100"}]}, "points", "For Short; blue"),
        ({"points": [{"nominal": "20", "members": "10; 10"}]}, "points", "used twice"),
        ({"points": [{"nominal": "20", "members": "[1"}]}, "points", "Row 1, Standard's members"),
        ({"points": [{"nominal": "20", "output_standard": "DMM-1"}]}, "points", "converting curve"),
        ({"points": [], "inspections": []}, "points", "at least one point or inspection"),
        ({"inspections": [{"label": "A"}, {"label": "a"}]}, "inspections", "Row 2"),
        ({"criteria": [criterion | {"points": "1, 3"}]}, "criteria", "no point 3"),
        ({"criteria": [criterion | {"points": "2-1"}]}, "criteria", "points' numbers"),
        ({"criteria": []}, "inputs", "no criterion 'Spread'"),
    ]
    for change, field, message in mistakes:
        assert message in form.send(**typed | change).errors.get(field, ""), change
    page = form.send(**typed)
    assert "Caliper 37.5 mm; 30 mm Short; blue 10 mm; 30 mm" in page.text
    assert "exists" in form.send(**typed).errors["name"]
    saved = latest(lab)
    assert (saved["models"], saved["required"]) == (["Caliper", SHORT["name"]], True)
    assert saved["points"][1]["members"] == ["10", {"standard": "GB", "member": "20"}]
    assert saved["criteria"] == [criterion | {"points": [1, 2]}]
    lab.add("S-1", SHORT)
    assert page.follow("Enter a check").send(instrument="S-1").path == "/admin/bench/"
    assert "Calipers" in as_manager.find(SHORT["name"]).text


def test_editing_drops_nothing_that_the_api_set(lab, as_manager):
    for name in ("Transmitter", "Other", "Another"):
        lab.post("models/", TRANSMITTER | {"name": name})
    step = {"nominal": "5", "label": "Half", "judge": "each", "repeats": 3, "standard": "PC", "span": "10"}
    step |= {"output_standard": "MA", "output_function": "DCI", "uncertainty": "0.004", "k": "2.2"}
    step |= {"members": ["a+b", {"standard": "W:1"}], "standard_supplies": "nominal", "resolution": "0.01"}
    inputs = {
        "s": {"criterion": "Scatter", "gives": "u"},
        "head": {"readings": ["0.001", "0.002"], "unit": "bar"},
    }
    body = {
        "name": "P",
        "models": ["Transmitter", "Other", "Another"],
        "required": True,
        "instructions": "One\nTwo",
        "conditions": {"temperature": "20"},
        "points": [step, {"nominal": "100 % span", "direction": "falling"}],
        "inspections": [{"label": "Seal", "note": "Look closely"}],
        "criteria": [{"label": "Scatter", "statistic": "standard_deviation", "points": [1]}],
        "budget": {"inputs": inputs, "correlations": [["s", "head", "0"]]},
    }
    first = lab.post("procedures/", body)
    form = as_manager.open(f"calibration/procedure/{first['id']}/edit/")
    assert not form.send().errors
    assert latest(lab) == first
    edited = {"points-nominal": ["6", "100 % span"], "inputs-description": ["Scatter", ""]}
    assert not form.send(**edited).errors
    first["points"][0]["nominal"], first["budget"]["inputs"]["s"]["description"] = "6", "Scatter"
    assert latest(lab) | dict.fromkeys(BOOKKEEPING) == first | dict.fromkeys(BOOKKEEPING)
    assert "has come since" in form.send(**edited).text


@pytest.mark.parametrize("members", [["2 g*"], ["a;b"], ["[x]"], [{"standard": "W"}], ["1:2", "3"]])
def test_a_stack_reads_back_from_its_cell(members):
    assert read_stack(stack_text(members)) == members


def test_a_balances_parameters_are_typed_and_kept(lab, as_manager):
    lab.post("models/", ranged("Balance", "Mass", "g", "200", "0.001", resolution="0.0001 g"))
    form = as_manager.open("calibration/procedure/add/?model=Balance")
    criteria = [{"label": "Repeatability", "statistic": "standard_deviation", "points": "2"}]
    typed = {"name": "P", "method": "balance", "criteria": criteria}
    room = [
        {"name": "buoyancy.method", "value": "room"},
        {"name": "buoyancy.temperature_range", "value": "5"},
    ]
    assert (
        "drift"
        in form.send(**typed, parameters=[{"name": "drift_factor", "value": "x"}]).errors["parameters"]
    )
    page = form.send(**typed, parameters=room)
    assert "the room's temperature range (K) 5" in page.text
    page.follow("Edit").send(instructions="Level it")
    assert latest(lab)["parameters"] == {"buoyancy": {"method": "room", "temperature_range": "5"}}


def test_a_procedure_retires_even_when_it_no_longer_fits(lab, models, as_manager):
    made = lab.post("procedures/", {"name": "P", "model": "Caliper", "points": [{"nominal": "100"}]})
    lab.patch(f"models/{models[0]['id']}/", {"diagram": SHORT["diagram"]})
    form = as_manager.open(f"calibration/procedure/{made['id']}/change/").follow("Retire")
    page = form.send(reason="Replaced")
    assert "It is retired" in page.text
    assert page.tools == ["Reinstate", "Edit"]
    assert "no longer possible" in form.send(reason="Replaced").text
    assert "Outside" in page.follow("Reinstate").send(reason="Needed").text
    lab.patch(f"models/{models[0]['id']}/", {"diagram": CALIPER["diagram"]})
    assert "Enter a check" in page.follow("Reinstate").send(reason="Needed").tools
    assert (latest(lab)["version"], latest(lab)["retired"]) == (3, False)


def test_a_capability_is_typed_once_and_a_lab_without_any_is_told(lab, as_manager):
    pages = ("calibration/capability/", "calibration/labsettings/")
    assert all("No capability (CMC) is applied" in as_manager.open(url).source for url in pages)
    form = as_manager.open("calibration/capability/add/")
    typed = {"function": "Length", "unit": "mm", "lower": "0", "upper": "100", "kinds": "caliper\r\n\r\nrule"}
    typed |= {
        "uncertainty": "Q[20 nm, 0.5e-6·L]",
        "settings": [{"name": "temperature", "from": "19", "to": "21"}],
    }
    assert "uncertainty" in form.send(**typed | {"uncertainty": "Q[20 nm"}).errors
    assert "uncertainty" in form.send(**typed | {"uncertainty": "2 V"}).errors
    assert "settings" in form.send(**typed | {"settings": [{"name": "temperature", "from": "x"}]}).errors
    page = form.send(**typed)
    assert "has this capability already" in form.send(**typed).text
    assert "temperature: 19 to 21" in page.follow("Edit").send(upper="150").text
    [saved] = lab.get("capabilities/")["results"]
    assert (saved["upper"], saved["kinds"]) == ("150", ["caliper", "rule"])
    assert saved["settings"] == {"temperature": ["19", "21"]}
    assert not any("is applied" in as_manager.open(url).source for url in pages)
