"""A caliper, a wrench, a transmitter and a pin set, each with its standards, for tests of the pages."""


def _row(function, unit, low, high, tolerance, **more):
    return {"function": function, "unit": unit, "from": low, "to": high, "tolerance": tolerance, **more}


def _set(tolerance, *members):
    rows = [_row("Length", "mm", value, value, tolerance, member=name) for name, value in members]
    return {"kind": "material_measure", "limits_on": "marked", "diagram": rows}


LOOP = [{"reading": "4", "value": "0"}, {"reading": "20", "value": "10"}]
STANDARDS = {
    "BLOCKS": _set("0.0003 mm", *((f"{one} mm", one) for one in ("1.3", "10", "30", "40", "100"))),
    "TESTER": {"diagram": [_row("Torque", "N·m", "0", "200", "0.2 N·m")]},
    "PRESS": {"kind": "calibrator", "diagram": [_row("Pressure", "bar", "0", "20", "0.001 bar")]},
    "LOOP": {"diagram": [_row("DCI", "mA", "0", "24", "0.002 mA")]},
    "ULM": {"diagram": [_row("Length", "mm", "0", "100", "0.0002 mm")]},
}
GAUGES = {
    "CALIPER": {"diagram": [_row("Length", "mm", "0", "150", "0.03 mm", resolution="0.01")]},
    "WRENCH": {"diagram": [_row("Torque", "N·m", "20", "100", "4 %", judge="each")]},
    "PT": {
        "diagram": [_row("Pressure", "bar", "0", "10", "0.08 mA")],
        "curves": [
            {"kind": "table", "function": "Pressure", "unit": "bar", "reading_unit": "mA", "points": LOOP}
        ],
    },
    "PINS": _set("0.002 mm", ("P1", "1"), ("P2", "2"), ("P3", "3")),
    "THREAD": {},
}
CALIPER_PROCEDURE = {
    "name": "Calipers",
    "model": "Model of CALIPER",
    "points": [{"nominal": one} for one in ("0", "41.3", "140")],
    "inspections": [{"label": "Jaws free of burrs"}],
    "criteria": [{"label": "Spread", "statistic": "range", "upper": "0.03"}],
}


def add_gauges(post):
    """Register them all by `post(path, body)`. The laboratory "Example Institute" must exist."""
    for tag, model in (STANDARDS | GAUGES).items():
        name = f"Model of {tag}"
        post("models/", {"name": name, "kind": "instrument", "interval": "12 months", **model})
        post("instruments/", {"tag": tag, "model": name, "rule": "simple"})
    for tag in STANDARDS:
        dates = {"calibrated_on": "2025-06-01", "due_on": "2999-01-01"}
        post(
            "certificates/",
            {"instrument": tag, "number": f"N-{tag}", "laboratory": "Example Institute", **dates},
        )
    post("procedures/", CALIPER_PROCEDURE)
