"""Models that need a procedure or a curve."""

from tests.support.labs import METER

PT100 = {
    "name": "Pt100",
    "interval": "12 months",
    "diagram": [{"function": "Temperature", "unit": "°C", "from": "0", "to": "200", "tolerance": "0.03"}],
    # IEC 60751: R = 100 (1 + 3.9083e-3 t − 5.775e-7 t²).
    "curves": [
        {
            "function": "Temperature",
            "unit": "°C",
            "reading_unit": "Ω",
            "kind": "polynomial",
            "gives": "reading",
            "coefficients": ["100", "0.39083", "-0.00005775"],
            "from": "0",
            "to": "200",
        }
    ],
}
THERMOMETER = {
    "name": "Thermometer",
    "diagram": [{"function": "Temperature", "unit": "°C", "from": "0", "to": "150", "tolerance": "0.5"}],
}
TRANSMITTER = {
    "name": "Transmitter",
    "resolution": "0.001 mA",
    "diagram": [{"function": "Pressure", "unit": "bar", "from": "0", "to": "10", "tolerance": "0.25 % span"}],
    "curves": [
        {
            "function": "Pressure",
            "unit": "bar",
            "reading_unit": "mA",
            "kind": "table",
            "points": [{"reading": "4", "value": "0"}, {"reading": "20", "value": "10"}],
        }
    ],
}
RESISTOR = {
    "name": "Resistor",
    "kind": "material_measure",
    "diagram": [{"function": "Resistance", "unit": "Ω", "from": "100", "to": "100", "tolerance": "2"}],
}
REFERENCE_RESISTOR = {
    **RESISTOR,
    "name": "Reference resistor",
    "diagram": [RESISTOR["diagram"][0] | {"tolerance": "0.003", "k": "3"}],
}
REFERENCE_METER = {
    "name": "Reference meter",
    "diagram": [
        {"function": "DCV", "unit": "V", "from": "0", "to": "20", "tolerance": "0.002", "k": "2"},
        {"function": "DCI", "unit": "A", "from": "0", "to": "1", "tolerance": "0.00004", "k": "2"},
    ],
}
METER_PROCEDURE = {
    "name": "P-1",
    "model": METER["name"],
    "points": [{"nominal": "1"}, {"nominal": "10"}],
    "budget": {"inputs": {"leads": {"u": "2 ppm + 3 µV", "dof": 8}}},
}


def lines(point):
    return {line["name"]: line["u"] for line in point["budget"]}


def read(*readings, **more):
    return {"readings": list(readings), **more}
