"""Gauge blocks, pins and a transmitter's two standards, for tests of setting up and following them."""

from django.utils import timezone


def fixed(value, tolerance, **more):
    return {"function": "Length", "unit": "mm", "from": value, "to": value, "tolerance": tolerance, **more}


def ranged(name, function, unit, top, tolerance, **more):
    row = {"function": function, "unit": unit, "from": "0", "to": top, "tolerance": tolerance}
    return {"name": name, "diagram": [row], **more}


BLOCKS = {
    "name": "Blocks",
    "kind": "material_measure",
    "limits_on": "marked",
    "diagram": [
        *(fixed(value, "0.0003") for value in ("1.3", "10", "20", "40")),
        fixed("10", "0.0006", member="10 B"),
    ],
}
PINS = {
    "name": "Pins",
    "kind": "material_measure",
    "limits_on": "marked",
    "interval": "12 months",
    "diagram": [fixed("1", "0.002"), fixed("2", "0.002", member="A"), fixed("2", "0.002", member="B")],
}
CALIPER = ranged("Caliper", "Outside", "mm", "150", "0.02")
PRESSURE_SOURCE = ranged("Controller", "Pressure", "bar", "20", "0.002", kind="calibrator")


def ammeter(name, tolerance):
    return ranged(name, "DCI", "mA", "30", tolerance)


def in_service_today(lab, tag, model):
    added = lab.add(tag, model)
    lab.certify(tag, on=timezone.localdate().isoformat())
    return added


def check_pins(lab, on, one="1", a="2", b="2", **more):
    """A check of the set PINS-1 with U = 0.2 µm, against a standard that is certified for good."""
    if not lab.get("instruments/", tag="ULM")["results"]:
        lab.add("ULM", ranged("Length machine", "Length", "mm", "100", "0.0001"))
        lab.certify("ULM", on="2020-01-01")
    points = [
        {"nominal": "1", "readings": [one]},
        {"nominal": "2", "member": "A", "readings": [a]},
        {"nominal": "2", "member": "B", "readings": [b]},
    ]
    stated = (point | {"uncertainty": "0.0002"} for point in points)
    return lab.check(*stated, tag="PINS-1", on=on, standards=["ULM"], **more)
