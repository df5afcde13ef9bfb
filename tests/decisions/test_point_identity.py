"""A point's member, setting and direction are part of it, wherever two points are matched."""

import pytest
from lxml import etree

from tests.support.labs import METER, codes, volts

TWO_GRAMS = {"function": "Mass", "unit": "g", "from": "2", "to": "2", "tolerance": "1.2 mg"}
SETS = {
    "by label": ([TWO_GRAMS], "label"),
    "by member": ([TWO_GRAMS | {"member": name} for name in ("2 g", "2 g*")], "member"),
}
RESISTOR = {"function": "R", "unit": "Ω", "from": "100", "to": "100", "tolerance": "0.1"}
BANDS = {"50": ["40", "60"], "10000": ["9000", "11000"]}


def measure(name, rows, **more):
    return {"name": name, "kind": "material_measure", "interval": "1 year", "diagram": rows, **more}


def corrections(lab, tag):
    latest = max(lab.get("diagrams/", instrument=tag)["results"], key=lambda one: one["version"])
    return latest["corrections"]


class WeightSet:
    def __init__(self, lab, rows, named_by, **model):
        self.lab, self.named_by = lab, named_by
        balance = {"function": "Mass", "unit": "g", "from": "0", "to": "10", "tolerance": "0.02 mg"}
        lab.add("BAL", {"name": "Comparator", "diagram": [balance]})
        lab.certify("BAL")
        lab.add("SET", measure("Weight set", rows, **model))

    def weigh(self, readings, **more):
        points = [{"nominal": "2", self.named_by: name, "readings": [one]} for name, one in readings.items()]
        return self.lab.check(*points, tag="SET", standards=["BAL"], **more)


@pytest.fixture(params=SETS)
def weight_set(request, lab):
    return lambda **model: WeightSet(lab, *SETS[request.param], **model)


@pytest.mark.parametrize("found", [{"2 g": "2.0001", "2 g*": "2.002"}, {"2 g*": "2.002"}])
def test_a_set_is_held_until_the_weight_that_failed_is_checked_again(lab, weight_set, found):
    weights = weight_set(accuracy_class="F2", adjustable=True)
    assert weights.weigh(found)["action"] == "adjust"
    lab.step("adjustment", "complete", tag="SET")
    other = weights.weigh({"2 g": "2.0001"}, on="2025-09-02", phase="as_left")
    assert (other["released"], lab.standing("SET")) == (False, ("out_of_service", None))
    assert other["reasons"][0]["params"] == {"points": ["2 g Mass (2 g*)"]}
    assert weights.weigh({"2 g*": "2.0002"}, on="2025-09-03", phase="as_left")["released"]


def test_equal_weights_each_get_their_own_value_and_their_own_line(lab, weight_set):
    weights = weight_set()
    check = weights.weigh({"2 g": "2.0003", "2 g*": "1.9997"})
    assigned = {one["member"]: one["correction"] for one in corrections(lab, "SET")}
    assert assigned == {"2 g": "0.0003", "2 g*": "-0.0003"}
    xml = lab.api.get(f"/api/v1/checks/{check['id']}/certificate.xml").content
    assert "2 g*" in "".join(etree.fromstring(xml).itertext())
    [certificate] = lab.get("certificates/", instrument="SET")["results"]
    assert [(one["member"], one["error"]) for one in certificate["points"]] == list(assigned.items())

    [point] = weights.weigh({"2 g*": "1.9996"}, on="2025-10-01")["points"]
    assert (point["lower"], point["upper"]) == ("1.9985", "2.0009")
    assert {one["member"]: one["correction"] for one in corrections(lab, "SET")} == assigned | {
        "2 g*": "-0.0004"
    }


def test_voiding_a_check_of_one_weight_leaves_the_other(lab, weight_set):
    weights = weight_set()
    weights.weigh({"2 g": "2.0003", "2 g*": "1.9997"})
    wrong = weights.weigh({"2 g*": "1.9995"}, on="2025-10-01")
    weights.weigh({"2 g": "2.0004"}, on="2025-11-01")
    lab.post(f"checks/{wrong['id']}/void/", {"reason": "Another set."})
    assert {one["member"]: one["correction"] for one in corrections(lab, "SET")} == {
        "2 g": "0.0004",
        "2 g*": "-0.0003",
    }


def test_a_point_that_could_be_either_of_two_members_is_refused(lab):
    WeightSet(lab, [TWO_GRAMS | {"member": name} for name in "AB"], "member")
    for point in ({}, {"member": "C"}, {"label": "7"}):
        body = lab.check_body({"nominal": "2", "readings": ["2"], **point}, tag="SET", standards=["BAL"])
        assert "Name one of: A, B." in lab.refused("checks/", body)["fields"]["points.0.member"][0]
    assert (
        "points.0.member" in lab.refused("checks/", lab.check_body(volts("10", "10", member="A")))["fields"]
    )


@pytest.mark.parametrize(
    "rows", [[RESISTOR], [RESISTOR | {"usage": {"frequency": band}} for band in BANDS.values()]]
)
def test_a_resistor_keeps_its_value_at_each_frequency(lab, rows):
    def at(frequency, reading):
        return {"nominal": "100", "readings": [reading], "conditions": {"frequency": frequency}}

    lab.add("R", measure("Resistor", rows))
    lab.certify("R", uncertainty="0.002", points=[at("50", "100.01"), at("10 kHz", "100.05")])
    lab.certify("R", on="2025-07-01", uncertainty="0.002", points=[at("50", "100.02")])
    assigned = {one["conditions"]["frequency"]: one["correction"] for one in corrections(lab, "R")}
    assert assigned == {"10000 Hz": "0.05", "50 Hz": "0.02"}
    bridge = {"function": "R", "unit": "Ω", "from": "0", "to": "200", "tolerance": "1"}
    lab.add("LCR", {"name": "Bridge", "diagram": [bridge]})
    check = lab.check(at("50", "100"), at("10000", "100"), tag="LCR", standards=["R"])
    assert [point["nominal"] for point in check["points"]] == ["100.02", "100.05"]


def test_identical_checks_with_rising_and_falling_points_are_compatible(lab):
    points = [volts("5", "4.9999", direction="rising"), volts("5", "5.0001", direction="falling")]
    first, second = lab.check(*points), lab.check(*reversed(points), on="2025-09-02")
    compared = lab.get("comparisons/", first=first["id"], second=second["id"])["points"]
    assert [(one["point"], one["difference"], one["compatible"]) for one in compared] == [
        ("5 V DCV (rising)", "0", True),
        ("5 V DCV (falling)", "0", True),
    ]


@pytest.mark.parametrize(
    ("failed", "passed", "released"),
    [
        ({"conditions": {"load": "1 kΩ"}}, {"conditions": {"load": "1000 Ω"}}, True),
        ({"conditions": {"load": "1 kΩ"}}, {"conditions": {"load": "1 MΩ"}}, False),
        ({"direction": "falling"}, {"direction": "rising"}, False),
    ],
)
def test_a_failure_is_answered_at_the_same_setting_and_direction(lab, failed, passed, released):
    lab.check(volts("10", "10.001", **failed))
    lab.step("adjustment", "complete")
    check = lab.check(volts("10", "10", **passed), on="2025-09-02", phase="as_left")
    assert (check["released"], codes(check["reasons"])) == (
        released,
        [] if released else ["points_not_rechecked"],
    )


def test_a_step_is_found_by_its_setting_in_any_unit(lab):
    steps = [{"nominal": "10", "conditions": {"load": load}} for load in ("1 Ω", "1 kΩ")]
    lab.post("procedures/", {"name": "Loaded", "model": METER["name"], "points": steps})
    check = lab.check(volts("10", "10", conditions={"load": "1000 Ω"}), procedure="Loaded")
    assert check["points"][0]["step"] == 2
