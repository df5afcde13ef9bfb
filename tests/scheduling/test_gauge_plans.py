"""Planning with sets, transducers, and shared, retired or inspection-only procedures. Figures are derived."""

import math

import pytest

from tests.support.gauge_sets import BLOCKS, CALIPER, PRESSURE_SOURCE, ammeter, in_service_today, ranged
from tests.support.labs import codes
from tests.support.pages import Visitor
from tests.support.procedure_models import TRANSMITTER

RECTANGULAR = math.sqrt(3)


def procedure(lab, model, *points, name="P", **more):
    return lab.post("procedures/", {"name": name, "model": model["name"], "points": points, **more})


def stacks(plan):
    return [one["members"] and [member["member"] for member in one["members"]] for one in plan["points"]]


def test_a_set_is_offered_with_its_stacks(lab, manager):
    blocks = in_service_today(lab, "GB", BLOCKS)
    lab.post("models/", CALIPER)
    named = {"nominal": "20", "members": ["10 mm", "10 B"]}
    procedure(lab, CALIPER, {"nominal": "41.3"}, named)
    [candidate] = lab.post("plan/", {"model": "Caliper"})["candidates"]
    assert (candidate["instrument"], candidate["adequate"]) == ("GB", True)
    assert candidate["least_tur"] == pytest.approx(0.02 / (2 * 0.0009 / RECTANGULAR))
    asked = {"model": "Caliper", "standards": ["GB"]}
    assert stacks(lab.post("plan/", asked)) == [["40 mm", "1.3 mm"], ["10 mm", "10 B"]]
    assert "GB: 40 mm + 1.3 mm" in Visitor(manager).open("plan/?model=Caliper").follow("GB").text
    for member in ("1.3", "10 B"):
        lab.post(f"instruments/{blocks['id']}/members/withdraw/", {"member": member, "reason": "Lost"})
    plan = lab.post("plan/", asked)
    assert (stacks(plan), plan["adequate"], codes(plan["warnings"])) == (
        [None, ["20 mm"]],
        False,
        ["limited"],
    )


@pytest.fixture
def transmitter(lab):
    lab.post("models/", TRANSMITTER | {"resolution": ""})
    procedure(lab, TRANSMITTER, {"nominal": "100 % span"})
    in_service_today(lab, "PC", PRESSURE_SOURCE)


def tur_with(band):
    """±0.025 bar, a source of ±0.002 bar, and a meter's band in mA at 0.625 bar/mA."""
    return pytest.approx(0.025 / (2 * math.hypot(0.002, band * 0.625) / RECTANGULAR))


def test_a_transducer_has_no_tur_without_a_standard_for_its_output(lab, transmitter):
    plan = lab.post("plan/", {"model": "Transmitter", "standards": ["PC"], "required": "0.01"})
    [point], [candidate] = plan["points"], plan["candidates"]
    assert (plan["adequate"], point["tur"], codes(point["reasons"])) == (
        False,
        None,
        ["output_standard_missing"],
    )
    assert (candidate["usable"], candidate["least_tur"]) == (False, None)


def test_a_transducers_candidates_are_tried_in_pairs(lab, transmitter, manager):
    in_service_today(lab, "A-POOR", ammeter("Handheld", "0.23"))
    in_service_today(lab, "B-GOOD", ammeter("Bench", "0.002"))

    def candidates(*standards):
        found = lab.post("plan/", {"model": "Transmitter", "standards": standards})["candidates"]
        return [(one["instrument"], one["role"], one["partner"], one["least_tur"]) for one in found]

    assert candidates() == [
        ("PC", "input", "B-GOOD", tur_with(0.002)),
        ("B-GOOD", "output", "PC", tur_with(0.002)),
        ("A-POOR", "output", "PC", tur_with(0.23)),
    ]
    assert candidates("A-POOR")[0] == ("PC", "input", "A-POOR", tur_with(0.23))
    page = Visitor(manager).open("plan/?model=Transmitter").follow("A-POOR")
    assert "PC; output read by A-POOR" in page.text
    assert "adequate at 0 of 1" in page.text


def test_a_what_if_keeps_the_transducers_other_standard(lab):
    lab.add("TX", TRANSMITTER | {"interval": "12 months"})
    for tag, model in (("PC", PRESSURE_SOURCE), ("MA", ammeter("Bench", "0.01"))):
        lab.add(tag, model)
        lab.certify(tag)
    lab.check({"nominal": "10", "readings": ["20.001"]}, tag="TX", standards=["PC", "MA"])
    for tag in ("PC", "MA"):
        found = lab.get("what-if/", model="Transmitter", standard=tag)
        assert found["proposed"]["false_rejects"] == pytest.approx(found["current"]["false_rejects"])


def test_shared_retired_and_inspection_only_procedures(lab, manager):
    short = ranged("Short", "Length", "mm", "40", "0.02")
    for model in (CALIPER, short):
        lab.post("models/", model)
    shared = procedure(lab, CALIPER, {"nominal": "50 % span"}, {"nominal": "10"}, models=["Short"])
    procedure(lab, short, name="Look", inspections=[{"label": "No burrs"}])
    assert [one["nominal"] for one in lab.post("plan/", {"model": "Short"})["points"]] == ["20", "10"]
    lab.patch(f"procedures/{shared['id']}/", {"retired": True})
    assert lab.refused("plan/", {"model": "Short", "procedure": "P"})["code"] == "retired"
    plan = lab.post("plan/", {"model": "Short"})
    assert (plan["points"], plan["candidates"], plan["inspections"]) == ([], [], ["No burrs"])
    assert "has only inspections" in Visitor(manager).open("plan/?model=Short").text


def test_a_plan_under_values_only_needs_no_limits(lab):
    bare = {"name": "Bare", "rule": "values-only"}
    lab.post("models/", bare)
    in_service_today(lab, "GB", BLOCKS)
    procedure(lab, bare, {"nominal": "60", "unit": "mm"})
    [point] = lab.post("plan/", {"model": "Bare", "standards": ["GB"]})["points"]
    assert (point["reasons"], point["tur"]) == ([], None)
    assert float(point["uncertainty"]) == pytest.approx(2 * 0.0006 / RECTANGULAR, rel=1e-3)


def test_a_pipettes_candidates_are_balances(lab):
    pipette = ranged("Pipette", "Volume", "µL", "1000", "8", kind="calibrator")
    lab.post("models/", pipette)
    procedure(lab, pipette, {"nominal": "100"}, {"nominal": "1000"}, method="pipette")
    in_service_today(lab, "BAL", ranged("Balance", "Mass", "g", "200", "0.0002"))
    [candidate] = lab.post("plan/", {"model": "Pipette"})["candidates"]
    assert (candidate["instrument"], candidate["points_covered"]) == ("BAL", 2)
    assert candidate["least_tur"] == pytest.approx(8 / (2 * 0.2 / RECTANGULAR), rel=0.01)
