"""Procedures: their versions, their five methods, and their budgets in a check. Figures are by hand."""

import math
from statistics import mean, stdev

import pytest

from decisions.models import Decision
from metrology.deciding import decide_points
from metrology.points import Point
from metrology.rules import Rule
from tests.support.labs import METER, codes
from tests.support.procedure_models import (
    METER_PROCEDURE,
    REFERENCE_METER,
    REFERENCE_RESISTOR,
    RESISTOR,
    lines,
    read,
)

approx = pytest.approx
OHMS_LAW = {
    "name": "P-1",
    "model": "Resistor",
    "method": "indirect",
    "quantities": [
        {"name": "V", "unit": "V", "function": "DCV"},
        {"name": "I", "unit": "mA", "function": "DCI"},
    ],
    "budget": {"equation": "R = V/I - leads", "inputs": {"leads": {"value": "50 mΩ", "u": "10 mΩ"}}},
    "points": [{"nominal": "100", "expected": {"V": "10", "I": "100"}}],
}


def add_procedure(lab, **changes):
    return lab.post("procedures/", METER_PROCEDURE | changes)


def resistor_lab(lab, standard, **procedure):
    lab.add("R-1", RESISTOR)
    lab.add("REF", standard)
    lab.certify("REF")
    add_procedure(lab, **{"model": "Resistor", "points": [{"nominal": "100"}], "budget": {}, **procedure})
    return {"tag": "R-1", "standards": ["REF"], "procedure": "P-1"}


def test_a_check_needs_only_readings_and_recomputes_from_what_it_stored(lab):
    add_procedure(lab)
    check = lab.check(read("1.00001"), read("10.00002", "10.00004"), procedure="P-1")
    assert (check["verdict"], check["procedure"], check["procedure_version"]) == ("pass", "P-1", 1)
    point = check["points"][1]
    expected = {
        "CAL-1 specification": 140e-6 / 2.5758293,
        "Repeatability": 1e-5,
        "Resolution": 1e-5 / math.sqrt(12),
        "leads": 23e-6,
    }
    assert lines(point) == approx(expected)
    assert point["dof"] == approx(math.hypot(*expected.values()) ** 4 / (1e-5**4 + 23e-6**4 / 8), rel=1e-5)
    decision = Decision.objects.get()
    again = decide_points(
        [Point.from_mapping(one["point"]) for one in decision.inputs], Rule.from_mapping(decision.rule)
    )
    assert [result.to_mapping() for result in again] == decision.results


def test_a_change_makes_a_version_and_a_draft_keeps_its_own(lab):
    first = add_procedure(lab)
    body = lab.check_body(procedure="P-1", draft=True)
    draft = lab.post("checks/", body)
    assert [point["nominal"] for point in draft["points"]] == ["1", "10"]
    assert lab.patch(f"procedures/{first['id']}/", {"points": first["points"]})["version"] == 1
    assert lab.patch(f"procedures/{first['id']}/", {"points": [{"nominal": "5"}]})["version"] == 2
    assert (
        lab.patch(f"procedures/{first['id']}/", {"instructions": "x"}, expect=(409,))["error"]["code"]
        == "stale"
    )
    assert "name" in lab.refused("procedures/", METER_PROCEDURE)["fields"]
    kept = lab.patch(f"checks/{draft['id']}/", {"points": [read("1"), read("10")], "draft": False})
    assert kept["procedure_version"] == 1
    assert lab.check(read("5"), procedure="P-1", on="2025-09-02")["procedure_version"] == 2
    assert [one["version"] for one in lab.get("procedures/", latest="true")["results"]] == [2]


def test_points_find_their_steps(lab):
    add_procedure(lab, points=[{"nominal": "1", "tolerance": "0.1"}, {"nominal": "10", "repeats": 3}])
    swapped = lab.check(read("10", nominal="10"), read("1.05", nominal="1000 mV"), procedure="P-1")
    assert ([point["step"] for point in swapped["points"]], swapped["verdict"]) == ([2, 1], "pass")
    assert codes(lab.check(read("10", step=2), procedure="P-1")["warnings"]) == [
        "steps_left_out",
        "too_few_readings",
    ]
    for points in (
        [read("10")],
        [read("9.9", nominal="9.9"), read("1.1", nominal="1.1")],
        [read("1", step=3)],
    ):
        assert "points.0.step" in lab.refused("checks/", lab.check_body(*points, procedure="P-1"))["fields"]


def test_save_refuses_what_a_check_could_not_use(lab, api_as):
    for changes, field in [
        ({"points": [{"nominal": "1"}, {"nominal": "50"}]}, "points.1.nominal"),
        ({"points": [{"nominal": "1", "conditions": {"temperature": "40"}}]}, "points.0.conditions"),
        ({"points": []}, "points"),
        ({"budget": {"inputs": {"a": {"u": "2 Ω"}}}}, "budget.inputs.a.u"),
        ({"budget": {"inputs": {"a": {"u": "1", "function": "DVC"}}}}, "budget.inputs.a.function"),
        (
            {"budget": {"equation": "reading + a/(nominal - 10)", "inputs": {"a": {"u": "1e-6"}}}},
            "budget.equation",
        ),
        (
            {"budget": {"equation": "reading - nominal + a", "inputs": {"a": {"u": "1e-6"}}}},
            "budget.equation",
        ),
        ({"budget": {"equation": "reading", "inputs": {"a": {"u": "1e-6"}}}}, "budget.equation"),
        ({"method": "indirect"}, "budget.equation"),
    ]:
        assert list(lab.refused("procedures/", METER_PROCEDURE | changes)["fields"]) == [field]
    assert api_as("technician").post("/api/v1/procedures/", METER_PROCEDURE, format="json").status_code == 403
    assert not lab.get("procedures/")["results"]


@pytest.mark.parametrize(
    "equation",
    ["", "r + emf + resolution", "error = r - nominal + emf + resolution"],
    ids=["sum", "reading", "error"],
)
def test_a_known_effect_is_corrected_and_nothing_counts_twice(lab, equation):
    inputs = {
        "r": {"readings": "readings"},
        "emf": {"value": "-0.00002", "u": "0.000004"},
        "resolution": {"resolution": "0.00001"},
    }
    add_procedure(lab, points=[{"nominal": "10"}], budget={"equation": equation, "inputs": inputs})
    [point] = lab.check(read("10.00002", "10.00004"), procedure="P-1")["points"]
    assert point["error"] == "0.00001"
    assert sorted(lines(point)) == ["CAL-1 specification", "Repeatability", "emf", "resolution"]


def test_correlated_inputs_and_conditions(lab):
    budget = {
        "equation": "reading + a + b + c*(temperature - 23)",
        "inputs": {"a": {"u": "3e-6"}, "b": {"u": "4e-6"}, "c": "0.00001"},
        "correlations": [["a", "b", 1]],
    }
    add_procedure(lab, points=[{"nominal": "10"}], budget=budget)
    [point] = lab.check(read("10"), procedure="P-1", conditions={"temperature": "25"})["points"]
    assert (point["error"], lines(point)["Procedure (correlated inputs)"]) == ("0.00002", approx(7e-6))
    assert (
        "temperature"
        in lab.refused("checks/", lab.check_body(read("10"), procedure="P-1", conditions={}))["message"]
    )


@pytest.mark.parametrize(
    ("method", "point"),
    [
        ("opposition", read("210 mΩ", "0.19")),
        ("substitution", read("99.71", "99.79", standard_readings=["99.5", "99.6"])),
        ("null", read("100.21", "100.19")),
    ],
)
def test_comparisons_with_a_standard_that_has_an_assigned_value(lab, method, point):
    how = resistor_lab(lab, REFERENCE_RESISTOR, method=method)
    assigned = {
        "function": "Resistance",
        "unit": "Ω",
        "at": "100",
        "correction": "0.002",
        "standard_uncertainty": "0.001",
    }
    lab.post(
        f"instruments/{lab.instrument('REF')['id']}/diagram/",
        {"corrections": [assigned], "reason": "Certificate"},
    )
    [found] = lab.check(point, **how)["points"]
    assert (found["reading"], found["standard_correction"]) == ("100.202", "0.002")
    assert lines(found)["Repeatability"] == approx(0.01)


def test_a_meter_brought_to_its_mark_reads_high_if_less_was_applied(lab):
    add_procedure(lab, method="null", points=[{"nominal": "10"}], budget={})
    [point] = lab.check(read("9.99989", "9.99991"), procedure="P-1")["points"]
    assert (point["nominal"], point["reading"], point["error"]) == ("9.9999", "10", "0.0001")


def test_an_indirect_reading_with_each_standards_part(lab):
    how = resistor_lab(lab, REFERENCE_METER, **OHMS_LAW)
    volts, amperes = [10.01, 10.03, 10.02], [0.1, 0.1001, 0.1002]
    check = lab.check({"quantities": {"V": volts, "I": [f"{one} A" for one in amperes]}}, **how)
    [point] = check["points"]
    each = [v / i - 0.05 for v, i in zip(volts, amperes, strict=True)]
    assert float(point["reading"]) == approx(mean(each), abs=1e-10)
    assert lines(point) == approx(
        {
            "REF for V": 0.001 / 0.1001,
            "REF for I": 0.00002 * 10.02 / 0.1001**2,
            "leads": 0.01,
            "Repeatability": stdev(each) / math.sqrt(3),
        }
    )
    assert (check["action"], check["traceable"]) == ("update_diagram", True)
    for point, field in [
        ({"quantities": {"V": "10"}}, "points.0.quantities.I"),
        ({"quantities": {"V": "30", "I": "300"}}, "points.0.quantities.V"),
        ({"quantities": {"V": ["1", "2"], "I": ["1", "2", "3"]}}, "points.0.quantities"),
        (read("100"), "points.0.readings"),
        ({}, "points.0.readings"),
    ]:
        assert list(lab.refused("checks/", lab.check_body(point, **how))["fields"]) == [field]


def test_for_an_indicating_instrument_the_equation_gives_the_value_applied(lab):
    lab.add("REF", REFERENCE_METER)
    lab.certify("REF")
    add_procedure(
        lab,
        model=METER["name"],
        method="indirect",
        quantities=[{"name": "I", "unit": "A", "function": "DCI"}],
        budget={"equation": "I*R", "inputs": {"R": {"value": "10 Ω", "u": "1 mΩ"}}},
        points=[{"nominal": "5", "tolerance": "0.1", "expected": {"I": "0.5"}}],
    )
    [point] = lab.check(read("5.03", quantities={"I": "0.501"}), procedure="P-1", standards=["REF"])["points"]
    assert (point["nominal"], point["error"], point["upper"]) == ("5.01", "0.02", "5.11")
    assert (lines(point)["R"], lines(point)["REF for I"]) == approx((0.000501, 0.0002))
