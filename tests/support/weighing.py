"""The balance of EURAMET cg-18 v4.0, example H1, with its weights, and a pipette weighed on it."""

WEIGHTS = {
    "20 g": ("20", "0", "0.000024", "0.00008"),
    "50 g": ("50", "0", "0.00003", "0.0001"),
    "100 g": ("100", "-0.0001", "0.00005", "0.00016"),
    "200 g": ("200", "0.0001", "0.0001", "0.0003"),
}
"""The nominal, correction, U and class E2 limit of each."""
WEIGHT_SET = {
    "name": "E2 weights",
    "kind": "material_measure",
    "interval": "24 months",
    "diagram": [
        {"function": "Mass", "unit": "g", "from": nominal, "to": nominal, "tolerance": "OIML E2"}
        for nominal, *_ in WEIGHTS.values()
    ],
}
MASSES = {"20": "20", "50": "50", "100": "99.9999", "200": "200.0001"}
BALANCE = {
    "name": "Balance 220 g",
    "interval": "12 months",
    "resolution": "0.1 mg",
    "diagram": [{"function": "Mass", "unit": "g", "from": "0", "to": "220", "tolerance": "5 mg"}],
}
PARAMETERS = {
    "drift_factor": "1.25",
    "buoyancy": {"method": "room", "temperature_range": "5"},
    "in_use": {
        "temperature_coefficient": "1.5e-6",
        "temperature_range": "3",
        "requirement": "1 %",
        "safety_factor": "3",
    },
}
LOADS = {"0": "0", "50": "50.0004", "100": "100.0006", "150": "150.0009", "220": "220.0014"}
REPEATABILITY = ["100.0006", "100.0003", "100.0005", "100.0004", "100.0005"]
ECCENTRICITY = ["100.0006", "100.0004", "100.0005", "100.0007", "100.0005"]
BALANCE_PROCEDURE = {
    "name": "Balance",
    "model": BALANCE["name"],
    "method": "balance",
    "parameters": PARAMETERS,
    "points": [
        *({"nominal": load} for load in LOADS),
        {"label": "Repeatability", "nominal": "100", "repeats": 5},
        {"label": "Eccentricity", "nominal": "100", "repeats": 5},
    ],
    "criteria": [
        {"label": "Repeatability", "statistic": "standard_deviation", "points": [6]},
        {"label": "Eccentricity", "statistic": "greatest_deviation", "points": [7]},
    ],
}

PIPETTE = {
    "name": "Pipette 1000",
    "kind": "calibrator",
    "interval": "12 months",
    "diagram": [
        {
            "function": "Volume",
            "unit": "µL",
            "from": "100",
            "to": "1000",
            "range": "1000",
            "tolerance": "ISO 8655",
        }
    ],
}
PIPETTE_PROCEDURE = {
    "name": "Pipette",
    "model": PIPETTE["name"],
    "method": "pipette",
    "points": [{"nominal": "1000", "repeats": 10}, {"nominal": "100", "repeats": 10}],
}
WATER = {"water temperature": "21.5", "pressure": "1013", "humidity": "50"}
SCATTERED = ["992.1", "1001.3", "996.8", "1002.0", "991.7", "997.4", "1000.9", "993.0", "999.6", "994.2"]
STEADY = ["996.1", "997.3", "996.8", "997.0", "996.7", "997.4", "996.9", "996.0", "997.6", "997.2"]
SMALL = ["101.1", "101.5", "101.3", "101.0", "101.6", "101.2", "101.4", "101.3", "101.1", "101.5"]


def weights_certificate(**masses):
    """The points of the set's certificate. A mass may be given otherwise, as in `g50="50.01"`."""
    return [
        {
            "nominal": nominal,
            "readings": [masses.get(f"g{nominal}", MASSES[nominal])],
            "uncertainty": expanded,
        }
        for nominal, _, expanded, _ in WEIGHTS.values()
    ]


def add_weights(lab):
    lab.add("W-1", WEIGHT_SET)
    lab.certify("W-1", points=weights_certificate())


def add_balance(lab):
    add_weights(lab)
    lab.add("BAL-1", BALANCE)
    lab.post("procedures/", BALANCE_PROCEDURE)


def balance_points(*, loads=LOADS, repeatability=REPEATABILITY, eccentricity=ECCENTRICITY):
    series = [*([one] for one in loads.values()), repeatability, eccentricity]
    return [{"step": step, "readings": one} for step, one in enumerate(series, start=1) if one]


ON_WEIGHTS = {"tag": "BAL-1", "standards": ["W-1"], "procedure": "Balance"}
ON_BALANCE = {"tag": "PIP-1", "standards": ["BAL-1"], "procedure": "Pipette", "on": "2025-09-10"}
