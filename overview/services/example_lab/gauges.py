"""The example lab's gauges, which are made from the built-in templates, with their simulated checks."""

from typing import Any

from overview.services.example_lab.equipment import PRODUCTION, STANDARDS_ROOM


def _standard(name: str, function: str, unit: str, high: str, tolerance: str) -> dict[str, Any]:
    row = {"function": function, "unit": unit, "from": "0", "to": high, "tolerance": tolerance}
    return {"name": name, "interval": "24 months", "diagram": [row]}


# The nominal, conventional mass and U of each weight, in grams.
_WEIGHTS = [
    ("20", "20.000010", "0.000024"),
    ("50", "50.000020", "0.00003"),
    ("100", "99.99990", "0.00005"),
    ("200", "200.00010", "0.0001"),
]

MODELS = [
    {
        "name": "Weights, 20 g to 200 g, class E2",
        "kind": "material_measure",
        "accuracy_class": "E2",
        "interval": "24 months",
        "diagram": [
            {"function": "Mass", "unit": "g", "from": nominal, "to": nominal, "tolerance": "OIML E2"}
            for nominal, _, _ in _WEIGHTS
        ],
    },
    _standard("Length-measuring machine", "Length", "mm", "300", "0.15 µm + 1 ppm"),
    _standard("Torque tester", "Clockwise torque", "N·m", "200", "0.25 % + 0.01 N·m"),
    _standard("Loop meter", "DCI", "mA", "24", "0.01 % + 1 µA"),
]

# The name of each model, its template, and the answers.
FROM_TEMPLATES: list[tuple[str, str, dict[str, Any]]] = [
    ("Gauge blocks, 87 pieces", "gauge-block-set", {"set": "87", "grade": "1"}),
    ("Digital caliper, 150 mm", "caliper", {"range": "150", "resolution": "0.01", "tolerance": "0.03 mm"}),
    ("Plug gauge, 10 H7", "plug-gauge", {"go": "10", "no_go": "10.015"}),
    ("Torque wrench, 100 N·m", "torque-tool", {"high": "100", "resolution": "0.2", "relative_to": "target"}),
    ("Pressure transmitter, 10 bar", "transmitter", {"high": "10", "tolerance": "0.5 % span"}),
    (
        "Analytical balance, 220 g",
        "balance",
        {
            "capacity": "220",
            "resolution": "0.1 mg",
            "tolerance": "5 mg",
            "loads": "0 50 100 150 220",
            "test_load": "100",
        },
    ),
]

# Tag, model, location and owner.
INSTRUMENTS = [
    ("EX-BLOCKS", "Gauge blocks, 87 pieces", STANDARDS_ROOM, "Calibration lab"),
    ("EX-ULM", "Length-measuring machine", STANDARDS_ROOM, "Calibration lab"),
    ("EX-TT", "Torque tester", STANDARDS_ROOM, "Calibration lab"),
    ("EX-LOOP", "Loop meter", STANDARDS_ROOM, "Calibration lab"),
    ("EX-CP-1", "Digital caliper, 150 mm", PRODUCTION, "Machine shop"),
    ("EX-PLUG-1", "Plug gauge, 10 H7", PRODUCTION, "Machine shop"),
    ("EX-TW-1", "Torque wrench, 100 N·m", PRODUCTION, "Assembly"),
    ("EX-PT-1", "Pressure transmitter, 10 bar", PRODUCTION, "Maintenance"),
    ("EX-WEIGHTS", "Weights, 20 g to 200 g, class E2", STANDARDS_ROOM, "Calibration lab"),
    ("EX-BAL-1", "Analytical balance, 220 g", PRODUCTION, "Quality control"),
]

UNCERTAINTIES = {
    "EX-BLOCKS": "0.05 µm + 0.5 ppm",
    "EX-ULM": "0.1 µm",
    "EX-TT": "0.1 % + 0.005 N·m",
    "EX-LOOP": "0.5 µA",
}
"""What the accredited laboratory's certificate of each standard states."""

RESULTS = {
    "EX-WEIGHTS": [
        {"nominal": nominal, "readings": [mass], "uncertainty": expanded}
        for nominal, mass, expanded in _WEIGHTS
    ]
}
"""The results on those certificates that give any."""


def _check(tag: str, days_ago: int, standards: str, *steps: str, unit: str = "mm") -> dict[str, Any]:
    """A check by the model's procedure. A step is its readings, and after `on` the members that were used."""
    points = []
    for step in steps:
        readings, _, members = step.partition(" on ")
        stack = {"members": [f"{size} {unit}" for size in members.split()]} if members else {}
        points.append({"readings": readings.split(), **stack})
    stated = {"instrument": tag, "days_ago": days_ago, "standards": standards.split(), "points": points}
    return {**stated, "conditions": {"temperature": "20.2"}, "note": "Simulated readings."}


CHECKS = [
    _check(
        "EX-CP-1",
        30,
        "EX-BLOCKS",
        "0.00 0.00 0.00",
        "21.30 21.30 21.31 on 20 1.3",
        "51.50 51.50 51.50 on 50 1.5",
        "101.91 101.91 101.90 on 90 9.5 1.4 1",
        "150.01 150.01 150.01 on 100 50",
    ),
    # The front of the GO end is worn under its limit, though the mean of its diameters is not.
    _check(
        "EX-PLUG-1",
        21,
        "EX-ULM",
        "9.9993 9.9994 10.0003 10.0004 10.0005 10.0005",
        "10.0139 10.0140 10.0140 10.0141 10.0140 10.0139",
    ),
    _check(
        "EX-TW-1",
        14,
        "EX-TT",
        "20.21 20.14 20.30 20.18 20.25",
        "60.5 60.9 60.3 60.7 60.6",
        "101.2 100.6 101.5 100.9 101.1",
    ),
    _check(
        "EX-PT-1",
        9,
        "EX-PC EX-LOOP",
        *("4.003", "8.008", "12.012", "16.015", "20.017"),
        *("20.018", "16.019", "12.017", "8.012", "4.005"),
    ),
    _check(
        "EX-BAL-1",
        6,
        "EX-WEIGHTS",
        *("0.0000", "50.0004 on 50", "100.0006 on 100", "150.0009 on 100 50", "220.0014 on 200 20"),
        "100.0006 100.0003 100.0005 100.0004 100.0005 100.0005 100.0004 100.0006 100.0005 100.0004 on 100",
        "100.0006 100.0004 100.0005 100.0007 100.0005 on 100",
        unit="g",
    ),
]
