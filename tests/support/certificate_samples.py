"""Certificates to write and render. Their points are decided by the real engine."""

from dataclasses import replace
from datetime import UTC, date, datetime
from fractions import Fraction
from pathlib import Path

import pytest

from formats.certificates import CertificateContent, Condition, Item, Party, Signature, Standard
from metrology.deciding import decide_points
from metrology.points import Point, StatedUncertainty
from metrology.rules import SHIPPED_RULES

LOGO = (
    b'<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"><circle cx="30" cy="30" r="26" '
    b'fill="none" stroke="#17395c" stroke-width="5"/><path d="M30 34 44 14" stroke="#b01e1e" '
    b'stroke-width="4"/></svg>'
)


def shared_file(path):
    """A public file by PTB, which is not part of this project."""
    file = Path(__file__).resolve().parents[3] / "shared" / "dcc" / path
    if not file.exists():
        pytest.skip("PTB's schema and examples are absent")
    return file


def point(nominal, reading, lower, upper, uncertainty, *, rule="z540.3", unit="V", function="DCV", **more):
    limits = [None if limit is None else Fraction(limit) for limit in (lower, upper)]
    stated = StatedUncertainty(Fraction(uncertainty))
    [result] = decide_points(
        [Point(Fraction(nominal), (Fraction(reading),), *limits, stated)], SHIPPED_RULES[rule]
    )
    return result.to_mapping() | {"unit": unit, "function": function} | more


def voltages(*readings):
    limits = [("1", "0.999915", "1.000085"), ("5", "4.999775", "5.000225"), ("10", "9.9996", "10.0004")]
    uncertainties = ["0.0000253", "0.0000621", "0.0001088"]
    return [
        point(nominal, reading, lower, upper, uncertainty, range="10")
        for (nominal, lower, upper), reading, uncertainty in zip(limits, readings, uncertainties, strict=True)
    ]


def mixed_points():
    """Several functions, units outside the SI, one-sided limits, and all four verdicts."""
    pressure = {"unit": "psi", "function": "Pressure", "rule": "ilac-g8"}
    insulation = {"unit": "MΩ", "function": "Insulation"}
    return [
        point("0", "0.02", "-0.25", "0.25", "0.05", **pressure, label="rising"),
        point("50", "50.22", "49.75", "50.25", "0.05", **pressure, label="rising"),
        point("100", "99.72", "99.75", "100.25", "0.05", **pressure),
        point(
            "50", "50.4", "49.9", "50.25", "0.05", **pressure, label="falling, after ten minutes at the top"
        ),
        point("500", "480", "100", None, "12", **insulation),
        point("500", "512", "450", "550", "12", **insulation),
        point("0", "0.31", None, "0.5", "0.04", unit="mA", function="Leakage"),
        point("212", "212.4", "211", "213", "0.2", unit="°F", function="Temperature"),
        point("-40", "-40.3", "-41", "-39", "1.5", unit="°F", function="Temperature", rule="ilac-g8"),
        point("45", "45.3", "44", "46", "0.3", unit="HRC", function="Hardness"),
        point("50", "50.6", "48", "52", "0.8", unit="%RH", function="Humidity"),
        point("1e7", "10000000.00012", "9999999.999", "10000000.002", "0.00002", unit="Hz", function="Rate"),
        point("1000", "1000.00000004", "999.9999999", "1000.0000001", "2e-8", unit="Hz", function="Rate"),
    ]


def many_points(count):
    return [
        point(volts, volts + Fraction(volts * 37 % 101 - 45, 5000), volts - limit, volts + limit, "0.003")
        for volts in range(1, count + 1)
        for limit in [Fraction(1, 100) + Fraction(volts // 50, 500)]
    ]


def content(**changes):
    certificate = CertificateContent(
        number="C-2026-0042",
        laboratory=Party(
            name="Example Calibration Laboratory",
            address="1 Example Street\n00100 Exampletown",
            country="IT",
            email="lab@example.org",
            accreditation="Accredited to ISO/IEC 17025, no. 0000",
            logo=LOGO,
        ),
        customer=Party(name="Example Works", address="2 Example Road\n00200 Exampletown"),
        instrument=Item(
            tag="DMM-1",
            model="34401A",
            manufacturer="Keysight",
            serial="004512",
            description="Digital multimeter",
            firmware="11-05-02",
        ),
        calibrated_on=date(2026, 9, 1),
        issued_on=date(2026, 9, 2),
        due_on=date(2027, 9, 1),
        as_found=voltages("1.00004", "5.00019", "10.00061"),
        as_left=voltages("0.99999", "5.00002", "10.00005"),
        verdict="pass",
        method="Direct comparison with a multifunction calibrator, by procedure P-12, revision 3.",
        adjustment="Gain adjusted on the 10 V range.",
        conditions=[
            Condition(name="temperature", value="22.8", maximum="23.4", unit="°C"),
            Condition(name="humidity", value="45", unit="%RH"),
            Condition(name="position", value="upright"),
        ],
        standards=[
            Standard(
                tag="CAL-1",
                description="Fluke 5520A",
                serial="1E5",
                certificate="N-1",
                laboratory="Example Institute",
                calibrated_on=date(2026, 6, 1),
                due_on=date(2027, 6, 1),
                sha256="ab" * 32,
            )
        ],
        traceability="The results are traceable to the SI through the standards below.",
        rule=SHIPPED_RULES["z540.3"].describe(),
        performed_by="Example Technician",
        signature=Signature(name="Example Manager", signed_at=datetime(2026, 9, 2, 8, 30, tzinfo=UTC)),
        seal="0123456789abcdef" * 4,
    )
    return replace(certificate, **changes)
