"""The main journey, as examples in the OpenAPI document. A test sends each of them."""

from typing import Any

_CALIBRATOR = {
    "name": "Fluke 5520A",
    "kind": "calibrator",
    "interval": "12 months",
    "diagram": [
        {
            "function": "DCV",
            "unit": "V",
            "from": "-33",
            "to": "33",
            "tolerance": "12 ppm + 20 µV",
            "level": 0.99,
        }
    ],
}
_MULTIMETER = {
    "name": "Keysight 34401A",
    "kind": "instrument",
    "adjustable": True,
    "interval": "12 months",
    "safety": {"temperature": ["0", "55"]},
    "storage": {"temperature": ["-40", "70"]},
    "diagram": [
        {
            "function": "DCV",
            "unit": "V",
            "from": "-12",
            "to": "12",
            "range": "10",
            "resolution": "0.00001",
            "tolerance": "0.0035 % rdg + 0.0005 % rng",
            "usage": {"temperature": ["18", "28"]},
            "within": "12 months",
        }
    ],
}
_CHECK = {
    "instrument": "DMM-1",
    "performed_at": "2026-09-01T09:00:00Z",
    "phase": "as_found",
    "standards": ["CAL-1"],
    "conditions": {"temperature": "23"},
    "points": [{"function": "DCV", "nominal": "10", "readings": ["10.00061"]}],
}

JOURNEY: dict[str, dict[str, Any]] = {
    "laboratories/": {"A national institute": {"name": "Example Institute", "kind": "national_institute"}},
    "models/": {"A calibrator": _CALIBRATOR, "A multimeter": _MULTIMETER},
    "instruments/": {
        "The standard": {"tag": "CAL-1", "model": "Fluke 5520A"},
        "The device": {"tag": "DMM-1", "model": "Keysight 34401A"},
    },
    "certificates/": {
        "For the standard": {
            "instrument": "CAL-1",
            "number": "N-1",
            "laboratory": "Example Institute",
            "calibrated_on": "2026-06-01",
        }
    },
    "checks/preview/": {"One that would fail": _CHECK},
    "checks/": {"One that fails": _CHECK},
    "work-orders/{id}/complete/": {"An adjustment": {"note": "Gain adjusted"}},
    "exposures/": {
        "Too hot": {
            "instrument": "DMM-1",
            "at": "2026-09-02T14:00:00Z",
            "state": "in_use",
            "conditions": {"temperature": "60"},
        }
    },
    "uses/": {"On a lot": {"instrument": "DMM-1", "reference": "Lot 4711", "at": "2026-08-20T10:00:00Z"}},
    "fitness/": {"In a warm room": {"tags": ["DMM-1", "CAL-1"], "conditions": {"temperature": "31"}}},
    "instruments/sync/": {
        "One known and one new": [
            {"external_id": "A-1001", "tag": "DMM-1", "model": "Keysight 34401A"},
            {"external_id": "A-1002", "tag": "DMM-2", "model": "Keysight 34401A"},
        ]
    },
}
"""Bodies to POST, by route and then by what they show, in an order that works on an empty lab."""


def add_examples(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    for route, bodies in JOURNEY.items():
        content = result["paths"][f"/api/v1/{route}"]["post"]["requestBody"]["content"]["application/json"]
        content["examples"] = {
            summary.title().replace(" ", ""): {"summary": summary, "value": body}
            for summary, body in bodies.items()
        }
    return result
