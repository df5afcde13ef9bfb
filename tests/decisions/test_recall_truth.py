"""A four-level lab with known true values. Its reference steps, and the recall must agree with the truth.

The simulation knows only physics: a device's true value is its own plus its `offset`. It never uses δ.
"""

import random
from dataclasses import dataclass
from fractions import Fraction

import pytest

from metrology.numbers import decimal_text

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
