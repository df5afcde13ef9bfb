"""A four-level lab with known true values. Its reference steps, and the recall must agree with the truth.

The simulation knows only physics: a device's true value is its own plus its `offset`. It never uses δ.
"""

import random
from dataclasses import dataclass
from fractions import Fraction

import pytest

from metrology.numbers import decimal_text
from tests.support.pages import Visitor

TOLERANCES = [Fraction(6**level, 10**6) for level in range(4)]
STEP = Fraction(150, 10**6)
CHAINS = {
    "sources": ["calibrator", "instrument", "calibrator", "instrument"],
    "indicating standards": ["instrument", "calibrator", "instrument", "calibrator"],
    "measures with assigned values": ["material_measure"] * 3 + ["instrument"],
    "a measure below a meter": ["instrument", "material_measure", "instrument", "material_measure"],
}


@dataclass
class Device:
    tag: str
    kind: str
    offset: Fraction
    """At 10 V. It is proportional to the value."""

    def point(self, value, standard_offset):
        gap = (self.offset - standard_offset) * value / 10
        reading = value - gap if self.kind == "instrument" else value + gap
        return {"function": "DCV", "nominal": decimal_text(value), "readings": [decimal_text(reading)]}


def add(lab, device, level, values):
    tolerance = f"{decimal_text(TOLERANCES[level])} V"
    ends = [(one, one) for one in values] if device.kind == "material_measure" else [(0, 12)]
    rows = [
        {"function": "DCV", "unit": "V", "from": str(low), "to": str(high), "tolerance": tolerance}
        for low, high in ends
    ]
    model = {"name": f"Level {level}", "kind": device.kind, "interval": "2 years", "diagram": rows}
    lab.add(device.tag, model, rule="simple", owner=f"Owner of {device.tag}")


def certify(lab, reference, values, on):
    points = [reference.point(value, 0) for value in values]
    lab.certify(reference.tag, on=on, points=points, uncertainty="0.0000001 V")


@pytest.mark.parametrize(
    ("kinds", "sign"), list(zip(CHAINS.values(), [1, 1, -1, -1], strict=True)), ids=CHAINS
)
def test_the_recall_marks_exactly_what_the_truth_changes(lab, kinds, sign):
    chance, values = random.Random(4), [Fraction(5), Fraction(10)]
    standard = reference = Device("REF", kinds[0], Fraction(6, 10**7))
    add(lab, reference, 0, values)
    certify(lab, reference, values, "2025-01-01")
    reference.offset += sign * STEP
    truth, issued = {}, {}
    for level in (1, 2, 3):
        tolerance, devices = TOLERANCES[level], []
        seems_good = standard.offset + tolerance / 2
        is_good, is_bad = (
            tolerance * Fraction(chance.randint(*span), 100) for span in ((70, 99), (101, 130))
        )
        for offset in (seems_good, is_good, -is_good, is_bad, -is_bad):
            device = Device(f"L{level}-{len(devices)}", kinds[level], offset)
            add(lab, device, level, values)
            between = level == 3 and "material_measure" not in kinds
            points = [device.point(one, standard.offset) for one in [*values, Fraction(15, 2)][: 2 + between]]
            check = lab.check(*points, tag=device.tag, on=f"2025-0{level + 1}-01", standards=[standard.tag])
            issued[device.tag] = check["verdict"]
            truth[device.tag] = "pass" if abs(offset) <= tolerance else "fail"
            devices.append(device)
        standard = devices[0]
    in_service = {tag for tag in truth if lab.standing(tag)[0] == "in_service"}

    certify(lab, reference, values, "2025-06-01")

    [recall] = lab.get("recalls/", instrument="REF")["results"]
    items = {item["instrument"]: item for item in recall["checks"]}
    assert {tag: item["verdict_was"] for tag, item in items.items()} == issued
    assert {tag: item["verdict_now"] for tag, item in items.items()} == truth
    assert {tag: item["depth"] for tag, item in items.items()} == {tag: int(tag[1]) for tag in truth}
    now_fail = {tag for tag in truth if (issued[tag], truth[tag]) == ("pass", "fail")}
    assert {tag[:2] for tag in now_fail} == {"L1", "L2", "L3"}
    assert {item["instrument"] for item in recall["checks"][: len(now_fail)]} == now_fail
    assert {tag for tag in truth if lab.standing(tag)[0] == "in_service"} == in_service - now_fail
    assert items["L3-1"]["owner"] == "Owner of L3-1"


def gauge(name, kind, *rows, **more):
    return {"name": name, "kind": kind, "interval": "2 years", "diagram": list(rows), **more}


def row(function, unit, low, high, tolerance, **more):
    return {"function": function, "unit": unit, "from": low, "to": high, "tolerance": tolerance, **more}


def recalled(lab, tag):
    """The recall of an instrument, and its items by tag."""
    [recall] = lab.get("recalls/", instrument=tag)["results"]
    return recall, {
        one["instrument"]: one for one in lab.get("recall-items/", recall=recall["id"])["results"]
    }


def shown(lab, manager, recall, item):
    """The text of the recall's page, of an item's page and of the report."""
    visitor = Visitor(manager)
    return [
        visitor.open(f"decisions/recall/{recall['id']}/change/").text,
        visitor.open(f"decisions/recallitem/{item['id']}/change/").text,
        lab.api.get(f"/api/v1/recalls/{recall['id']}/report.csv").getvalue().decode(),
    ]


def test_one_bad_block_recalls_only_the_stacks_that_held_it(lab, manager):
    """The 1.3 mm block wears by 4 µm, and the 10 mm one by 0.1 µm. A micrometer reads the true stack."""
    certified = {"1.3": "1.3001", "10": "10.0002", "30": "29.9999", "20": "20"}
    true = certified | {"1.3": "1.2961", "10": "10.0001"}
    blocks = [row("Length", "mm", size, size, "0.00025 mm", member=f"{size} mm") for size in certified]
    lab.add("BLOCKS", gauge("Blocks", "material_measure", *blocks, limits_on="marked"), rule="simple")

    def certify_blocks(sizes, on):
        points = [{"nominal": size, "readings": [length]} for size, length in sizes.items()]
        lab.certify("BLOCKS", on=on, points=points, uncertainty="0.00005 mm")

    def stack(offset, *sizes):
        return {
            "nominal": decimal_text(sum(map(Fraction, sizes))),
            "members": [f"{size} mm" for size in sizes],
            "readings": [decimal_text(sum(Fraction(true[size]) for size in sizes) + Fraction(offset))],
        }

    certify_blocks(certified, "2025-01-01")
    micrometer = gauge(
        "Micrometer", "instrument", row("Length", "mm", "0", "75", "0.005 mm", resolution="0.0001")
    )
    made = {
        "HIDDEN": [stack("0"), stack("0.007", "30", "10", "1.3"), stack("0.001", "30", "20")],
        "ELSEWHERE": [stack("0.004", "30", "20")],
    }
    for tag, points in made.items():
        lab.add(tag, micrometer, rule="simple")
        assert lab.check(*points, tag=tag, on="2025-03-01", standards=["BLOCKS"])["released"]

    certify_blocks(true, "2025-06-01")

    recall, items = recalled(lab, "BLOCKS")
    zero, bad, good = items["HIDDEN"]["points"]
    assert (bad["delta"], bad["error_was"], bad["error_now"]) == ("-0.0041", "0.0029", "0.007")
    assert {one["member"]: one["delta"] for one in bad["members"]} == {
        "30 mm": "0",
        "10 mm": "-0.0001",
        "1.3 mm": "-0.004",
    }
    assert [one["verdict_now"] for one in (zero, bad, good)] == ["pass", "fail", "pass"]
    assert (zero["relied"], good["delta"], good["error_now"]) == (False, "0", "0.001")
    assert (items["HIDDEN"]["impact"], items["ELSEWHERE"]["impact"]) == ("worse", "unchanged")
    assert [lab.standing(tag)[0] for tag in made] == ["out_of_service", "in_service"]
    assert all(
        "1.3 mm of BLOCKS: δ = -0.004 mm" in text for text in shown(lab, manager, recall, items["HIDDEN"])
    )
    assert (
        lab.check(made["HIDDEN"][0], tag="HIDDEN", on="2025-05-01", standards=["BLOCKS"])["released"] is False
    )


def test_a_transmitter_is_decided_again_when_its_output_meter_proves_high(lab, manager):
    """The meter reads 0.5 % high: 0.10 mA at 20 mA. A milliampere is 10/16 bar, and the limit 0.025 bar."""
    ends = [{"reading": "4", "value": "0"}, {"reading": "20", "value": "10"}]
    curve = {"function": "Pressure", "unit": "bar", "reading_unit": "mA", "kind": "table", "points": ends}
    transmitter = gauge(
        "Transmitter", "instrument", row("Pressure", "bar", "0", "10", "0.25 % span"), curves=[curve]
    )
    lab.add("PRESS", gauge("Controller", "calibrator", row("Pressure", "bar", "0", "10", "0.002 bar")))
    lab.add("MA", gauge("Milliammeter", "instrument", row("DCI", "mA", "0", "24", "0.004 mA")), rule="simple")
    lab.certify("PRESS", on="2025-01-01")
    lab.certify("MA", on="2025-01-01")
    read = {"LOW": "20.01", "GOOD": "20.1"}
    for tag, current in read.items():
        lab.add(tag, transmitter, rule="simple")
        points = [{"nominal": "0", "readings": ["4.02 mA"]}, {"nominal": "10", "readings": [f"{current} mA"]}]
        lab.check(*points, tag=tag, on="2025-03-01", standards=["PRESS", "MA"])

    found = [{"nominal": "4", "readings": ["4.02"]}, {"nominal": "20", "readings": ["20.10"]}]
    lab.certify("MA", on="2025-06-01", points=found, uncertainty="0.001 mA")

    recall, items = recalled(lab, "MA")
    for tag, current in read.items():
        true_current = float(current) / 1.005
        zero, top = items[tag]["points"]
        assert (top["standard"], top["output_unit"]) == ("MA", "mA")
        assert float(top["output_delta"]) == pytest.approx(true_current - float(current), abs=6e-4)
        assert float(top["error_now"]) == pytest.approx((true_current - 20) * 10 / 16, abs=4e-4)
        assert float(zero["error_now"]) == pytest.approx(0, abs=1e-4)
    outcomes = {tag: (item["verdict_was"], item["verdict_now"]) for tag, item in items.items()}
    assert outcomes == {"LOW": ("pass", "fail"), "GOOD": ("fail", "pass")}
    assert lab.standing("LOW")[0] == "out_of_service"
    assert all("Output at 10 bar: δ = -0.1 mA" in text for text in shown(lab, manager, recall, items["GOOD"]))
    assert lab.api.get(f"/api/v1/recalls/{recall['id']}/report.pdf").getvalue().startswith(b"%PDF")
