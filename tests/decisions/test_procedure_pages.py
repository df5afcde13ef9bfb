"""The admin's pages for procedures, curves, measuring and planning."""

import pytest

from core.services.jobs import run_pending
from tests.support.labs import METER, volts
from tests.support.pages import Visitor
from tests.support.procedure_models import REFERENCE_METER, RESISTOR, TRANSMITTER


@pytest.fixture
def visitor(manager):
    return Visitor(manager)


def test_an_indirect_procedure_is_typed_edited_and_followed(lab, visitor):
    lab.add("R-1", RESISTOR)
    lab.add("REF", REFERENCE_METER)
    lab.certify("REF")
    form = visitor.open("calibration/procedure/add/?model=Resistor")
    assert form.values["points-nominal"] == ["100"]
    typed = {
        "name": "Ohm's law",
        "method": "indirect",
        "points": [{"nominal": "100", "expected": "V: 10; I: 0.1"}],
        "quantities": [{"name": "V", "unit": "V"}, {"name": "I", "unit": "A"}],
        "inputs": [{"name": "leads", "value": "0.05 Ω", "u": "0.01"}],
    }
    assert "At 100 Ω" in form.send(**typed, equation="V*I - leads").errors["equation"]
    saved = form.send(**typed, equation="V/I - leads")
    assert "0.010 Ω" in saved.text
    assert "version 1" in saved.follow("Edit").send().text
    second = saved.follow("Edit").send(instructions="Wait a minute")
    assert second.follow("Enter a check").send(instrument="DMM-1").errors
    bench = second.follow("Enter a check").send(instrument="R-1")
    read = {"points-quantities.V": "10.02", "points-quantities.I": "100 mA"}
    bench.send(other_standard="REF", **read)
    run_pending()
    [check] = lab.get("checks/")["results"]
    assert (check["procedure_version"], check["points"][0]["error"]) == (2, "0.15")
    assert "adequate at 1 of 1" in visitor.open("plan/?model=Resistor&standards=REF").text


def test_a_curve_is_previewed_adopted_and_used(lab, visitor, viewer):
    check = lab.check(volts("0", "0.00001"), volts("5", "5.00011"), volts("10", "10.00021"))
    page = visitor.open(f"decisions/check/{check['id']}/change/")
    assert "1.00002 V/V" in page.text
    preview = page.follow("Fit a curve")
    assert "Adopt this curve" not in Visitor(viewer).open(preview.url).text
    assert "needs 4" in visitor.open(f"{preview.path}?degree=2").errors["degree"]
    visitor.client.post(preview.url, {"reason": "Stable gain"})
    assert lab.instrument()["diagram_version"] == 2
    typed = {"instrument": "DMM-1", "reading": "7.50016", "at": "2025-10-01T09:00:00", "upper": "7.6"}
    answer = visitor.open("measure/").send(**typed)
    assert "(7.50000 ± " in answer.text
    assert "The item: pass" in answer.text
    assert "No value can be assigned" in answer.send(reading="50").text
    page.follow("Adopt as corrections").send(reason="Simpler")
    assert lab.instrument()["diagram_version"] == 3


def test_a_models_curve_is_set_and_removed(lab, visitor):
    model = lab.post("models/", TRANSMITTER | {"curves": [], "dynamics": {"order": 1, "time_constant": "2"}})
    form = visitor.open(f"calibration/devicemodel/{model['id']}/change/").follow("Set a curve")
    points = TRANSMITTER["curves"][0]["points"]
    assert "reading_unit" in form.send(kind="table", points=points, reason="Data sheet", gives="value").errors
    page = form.send(kind="table", points=points, reading_unit="mA", reason="Data sheet", gives="value")
    assert "Converts mA to bar" in page.text
    assert "7.824 s" in page.text
    assert "Converts" not in form.send(kind="none", reading_unit="mA", reason="Wrong", gives="value").text


def test_a_sensors_curve_is_set_in_the_admin_or_the_api(lab, visitor):
    row = {"function": "Temperature", "unit": "°C", "from": "0", "to": "400", "tolerance": "type K class 1"}
    curve = {"function": "Temperature", "unit": "°C", "reading_unit": "mV", "kind": "thermocouple"}
    curves = [curve | {"type": "K", "reference_junction": "23"}]
    model = lab.post("models/", {"name": "Probe", "diagram": [row], "curves": curves})
    page = visitor.open(f"calibration/devicemodel/{model['id']}/change/")
    assert "Reference junction" in page.text
    form, typed = (
        page.follow("Set a curve"),
        {"kind": "platinum", "reading_unit": "Ω", "reason": "Data sheet"},
    )
    assert "a" in form.send(**typed, a="3.9083", gives="value").errors
    assert "0.0039083" in form.send(**typed, r0="1000", gives="value").text


def test_a_plan_leads_from_the_candidates_to_the_points(lab, visitor):
    page = visitor.open(f"plan/?model={METER['name']}")
    assert "Unfit today" in page.text
    assert "3.67" in page.follow("CAL-1").text
