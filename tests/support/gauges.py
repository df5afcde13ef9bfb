"""Gauges of a factory, and the standards that check them, for `Lab.add`."""


def row(function, unit, low, high=None, **more):
    return {"function": function, "unit": unit, "from": low, "to": high or low, **more}


def model(name, *rows, kind="instrument", **more):
    return {"name": name, "kind": kind, "interval": "1 year", "diagram": list(rows), **more}


def measure(name, *rows, **more):
    return model(name, *rows, kind="material_measure", **more)


def at(nominal, *readings, **more):
    return {"nominal": nominal, "readings": list(readings), **more}


def add_standard(lab, tag, described, **certified):
    lab.add(tag, described)
    return lab.certify(tag, **certified)


def verdicts(check):
    return [point["verdict"] for point in check["points"]]


def warning(check, code):
    [found] = [one for one in check["warnings"] if one["code"] == code]
    return found["message"]


LENGTH_MACHINE = model("Length machine", row("Length", "mm", "0", "100", tolerance="0.3 µm"))
TORQUE_TESTER = model("Torque tester", row("Torque", "N·m", "0", "500", tolerance="0.25 % rdg"))
WRENCH = model("Wrench", row("Torque", "N·m", "20", "100", tolerance="4 % rdg"), kind="calibrator")
CALIPER = model("Caliper", row("Outside", "mm", "0", "150", tolerance="0.03", resolution="0.01"))
BLOCKS = measure(
    "Gauge blocks",
    *(row("Length", "mm", size, tolerance="0.6 µm") for size in ("1.3", "10", "20", "30", "40", "50")),
)
