"""Made `doubtful-0.1.0.zip`: a lab in which release 0.1.0 itself released gauges in each wrong way.

Run it in a checkout of that release, with an empty `TARATURA_DATA_DIR`, and then `manage.py backup`:

    PYTHONPATH=. DJANGO_SETTINGS_MODULE=config.settings python …/doubtful_lab.py
"""

import django


def model(name, kind, unit, low, high, tolerance, function="", **more):
    row = {"function": function, "unit": unit, "from": low, "to": high, "tolerance": tolerance}
    return {"name": name, "kind": kind, "interval": "30 years", "diagram": [row], **more}


PLUG = model("Plug gauge", "material_measure", "mm", "9.038", "9.038", "+0.0055/-0.0175", "Diameter")
RESISTOR = model("Resistor", "material_measure", "Ω", "100", "100", "0.01 Ω", "Resistance")
WRENCH = model("Wrench", "instrument", "N·m", "20", "200", "4 %", "Torque")
CALIPER = model("Caliper", "instrument", "mm", "0", "150", "0.1 mm", "Outside")
CURVE = {
    "function": "Pressure",
    "unit": "bar",
    "reading_unit": "mA",
    "kind": "table",
    "points": [{"reading": "4", "value": "0"}, {"reading": "20", "value": "10"}],
}
TRANSMITTER = model("Transmitter", "instrument", "bar", "0", "10", "0.25 % span", "Pressure", curves=[CURVE])
STANDARDS = {
    "ULM": model("Length machine", "instrument", "mm", "0", "100", "0.0005 mm", "Diameter"),
    "BRIDGE": model("Bridge", "instrument", "Ω", "0", "200", "0.0005 Ω", "Resistance"),
    "TESTER": model("Torque tester", "calibrator", "N·m", "0", "200", "0.1 %", "Torque"),
    "STEPS": model("Step gauge", "calibrator", "mm", "0", "150", "0.005 mm", "Outside"),
    "PRESS": model("Pressure controller", "calibrator", "bar", "0", "10", "0.002 bar", "Pressure"),
    "MA": model("Clamp", "instrument", "mA", "0", "30", "1 % + 0.03 mA", "DCI"),
}


def fill(lab):
    def check(tag, standards, nominal, *readings, on="2025-09-01", point=None, **more):
        typed = {"nominal": nominal, "readings": list(readings), **(point or {})}
        answer = lab.check(typed, tag=tag, standards=standards.split(), on=on, **more)
        assert answer["released"], answer

    for tag, standard in STANDARDS.items():
        lab.add(tag, standard)
        lab.certify(tag)
    kinds = {"PLUG": PLUG, "R": RESISTOR, "WRENCH": WRENCH, "CALIPER": CALIPER, "PT": TRANSMITTER}
    tags = "PLUG-WORN PLUG-FAILED PLUG-GOOD PLUG-LAPPED R-MOVED WRENCH-WILD WRENCH-SHORT WRENCH-GOOD"
    for tag in [*tags.split(), "CALIPER-CMC", "CALIPER-STATED", "PT-UNREAD", "PT-STATED"]:
        lab.add(tag, kinds[tag.split("-")[0]], rule="simple")
    lab.post(
        "capabilities/",
        {"function": "Length", "unit": "mm", "lower": "10", "upper": "150", "uncertainty": "0.0217 mm"},
    )
    steps = [{"nominal": nominal} for nominal in ("40", "100")]
    lab.post("procedures/", {"name": "P-1", "model": "Wrench", "points": steps})

    for month, size in enumerate(("9.036", "9.024", "9.012"), 7):
        check("PLUG-WORN", "ULM", "9.038", size, on=f"2025-0{month}-01")
    check("PLUG-FAILED", "ULM", "9.038", "9.015")
    for tag, first in (("PLUG-GOOD", "9.036"), ("PLUG-LAPPED", "9.019")):
        check(tag, "ULM", "9.038", first, on="2025-08-01")
        check(tag, "ULM", "9.038", "9.024")
    check("R-MOVED", "BRIDGE", "100", "100.015")
    check("WRENCH-WILD", "TESTER", "100", "104.2", "103.6", "103.5", "103.7", "103.6")
    check("WRENCH-SHORT", "TESTER", "100", "109", point={"step": 2, "tolerance": "10 %"}, procedure="P-1")
    whole = [{"readings": ["40.4"]}, {"readings": ["101"]}]
    assert lab.check(*whole, tag="WRENCH-GOOD", standards=["TESTER"], procedure="P-1")["released"]
    check("CALIPER-CMC", "STEPS", "50", "50.01")
    check("CALIPER-STATED", "STEPS", "50", "50.01", point={"uncertainty": "0.022"})
    check("PT-UNREAD", "PRESS MA", "10", "20.01 mA")
    check("PT-STATED", "PRESS", "10", "20.01 mA", point={"uncertainty": "0.005"})


def main():
    django.setup()
    from django.contrib.auth.models import User
    from rest_framework.test import APIClient

    from core.database import ensure_migrated
    from tests.support.labs import Lab

    ensure_migrated()
    api = APIClient(HTTP_HOST="localhost")
    api.force_authenticate(User.objects.create_superuser("demo"))
    fill(Lab(api))


if __name__ == "__main__":
    main()
