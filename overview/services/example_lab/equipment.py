"""The example lab's register. Specifications are typical of each kind of device, not of one product."""

from typing import Any

from calibration.services.lab import LabSettingsFields
from traceability.services.laboratories import LaboratoryFields

LAB: LabSettingsFields = {
    "name": "Example Calibration Lab",
    "address": "An example: its readings are simulated or published.",
}
INSTITUTE = "Example National Institute"
ACCREDITED = "Example Accredited Laboratory"
LABORATORIES: list[LaboratoryFields] = [
    {"name": INSTITUTE, "kind": "national_institute"},
    {
        "name": ACCREDITED,
        "kind": "accredited",
        "accreditation_number": "EX-0001",
        "scope": "Mass, pressure, climate, length, torque, current",
    },
]

_ROOM = {"temperature": ["18", "28"]}
_ELECTRONICS = {"safety": {"temperature": ["0", "55"]}, "storage": {"temperature": ["-40", "70"]}}


def _row(function: str, unit: str, ends: tuple[str, str], tolerance: str, **more: Any) -> dict[str, Any]:
    return {
        "function": function,
        "unit": unit,
        "from": ends[0],
        "to": ends[1],
        "tolerance": tolerance,
        **more,
    }


def _volts(reach: str, tolerance: str, **more: Any) -> dict[str, Any]:
    return _row("DCV", "V", (f"-{reach}", reach), tolerance, usage=_ROOM, **more)


def _model(name: str, kind: str, interval: str, *diagram: dict[str, Any], **more: Any) -> dict[str, Any]:
    return {"name": name, "kind": kind, "interval": interval, "diagram": list(diagram), **more}


MODELS = [
    _model(
        "8½-digit reference multimeter",
        "instrument",
        "24 months",
        _volts("2", "2.5 ppm + 0.4 µV", level="0.99", range="2"),
        _volts("20", "3 ppm + 4 µV", level="0.99", range="20"),
        **_ELECTRONICS,
    ),
    _model(
        "Multi-product calibrator",
        "calibrator",
        "12 months",
        _volts("3.3", "11 ppm + 2 µV", level="0.99", range="3.3"),
        _volts("33", "12 ppm + 20 µV", level="0.99", range="33"),
        warm_up_time="30 minutes",
        **_ELECTRONICS,
    ),
    _model(
        "6½-digit multimeter",
        "instrument",
        "12 months",
        _volts("1.2", "0.0030 % rdg + 0.0007 % rng", range="1", resolution="1 µV", within="90 days"),
        _volts("1.2", "0.0040 % rdg + 0.0007 % rng", range="1", resolution="1 µV", within="12 months"),
        _volts("12", "0.0020 % rdg + 0.0005 % rng", range="10", resolution="10 µV", within="90 days"),
        _volts("12", "0.0035 % rdg + 0.0005 % rng", range="10", resolution="10 µV", within="12 months"),
        measurand_safety={"DCV": ["-1000", "1000"]},
        warm_up_time="1 hour",
        **_ELECTRONICS,
    ),
    _model("Reference Pt100", "instrument", "24 months", _row("Temperature", "°C", ("-40", "420"), "0.03")),
    _model(
        "Pt100 thermometer",
        "instrument",
        "12 months",
        _row("Temperature", "°C", ("0", "200"), "0.58", resolution="0.01"),
        _row("Temperature", "°C", ("200", "350"), "0.78", resolution="0.01"),
    ),
    _model("Dew-point mirror", "instrument", "24 months", _row("Humidity", "%RH", ("5", "95"), "0.4")),
    _model(
        "Hygrometer",
        "instrument",
        "12 months",
        _row("Humidity", "%RH", ("10", "95"), "2.2", resolution="0.1"),
    ),
    _model(
        "1 kg weight, class E2",
        "material_measure",
        "24 months",
        _row("Mass", "g", ("1000", "1000"), "1.6 mg"),
        accuracy_class="E2",
        stability="0.3 mg",
    ),
    _model(
        "1 kg weight, class F1",
        "material_measure",
        "12 months",
        _row("Mass", "g", ("1000", "1000"), "5 mg", resolution="0.1 mg"),
        accuracy_class="F1",
    ),
    _model(
        "Pressure controller",
        "calibrator",
        "24 months",
        _row("Pressure", "bar", ("0", "20"), "0.025 % span", usage={"temperature": ["15", "35"]}),
    ),
    _model(
        "Bourdon gauge, 10 bar",
        "instrument",
        "6 months",
        _row("Pressure", "bar", ("0", "10"), "1 % span", resolution="0.02", usage=_ROOM),
        safety={"temperature": ["-20", "60"]},
        storage={"temperature": ["-40", "70"]},
        measurand_safety={"Pressure": ["-1", "13"]},
        position="Upright",
    ),
]

PROCEDURE_MODEL = "6½-digit multimeter"
PROCEDURE: dict[str, Any] = {
    "name": "DC voltage, 6½-digit multimeter",
    "instructions": "Let it warm up for an hour. Short the input and null it, then apply each value.",
    "points": [{"function": "DCV", "nominal": nominal} for nominal in ("-10", "1", "5", "10")],
}

STANDARDS_ROOM, PRODUCTION, CONTAINER = "Standards room", "Production line", "Field container"

# Tag, model, location and owner.
INSTRUMENTS = [
    ("EX-REF", "8½-digit reference multimeter", STANDARDS_ROOM, "Calibration lab"),
    ("EX-CAL", "Multi-product calibrator", STANDARDS_ROOM, "Calibration lab"),
    ("EX-DMM-1", "6½-digit multimeter", PRODUCTION, "Final test"),
    ("EX-DMM-2", "6½-digit multimeter", PRODUCTION, "Development"),
    ("EX-DMM-3", "6½-digit multimeter", PRODUCTION, "Final test"),
    ("EX-DMM-4", "6½-digit multimeter", CONTAINER, "Field service"),
    ("EX-PRT", "Reference Pt100", STANDARDS_ROOM, "Calibration lab"),
    ("EX-TH-1", "Pt100 thermometer", PRODUCTION, "Ovens"),
    ("EX-MIRROR", "Dew-point mirror", STANDARDS_ROOM, "Calibration lab"),
    ("EX-HY-1", "Hygrometer", PRODUCTION, "Stores"),
    ("EX-E2", "1 kg weight, class E2", STANDARDS_ROOM, "Calibration lab"),
    ("EX-F1", "1 kg weight, class F1", PRODUCTION, "Dispensing"),
    ("EX-PC", "Pressure controller", STANDARDS_ROOM, "Calibration lab"),
    ("EX-PG-1", "Bourdon gauge, 10 bar", PRODUCTION, "Maintenance"),
]
