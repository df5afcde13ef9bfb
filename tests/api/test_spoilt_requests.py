"""Good requests with one value spoilt, which reach deeper than made-up ones. Run by `make test-contract`."""

import copy
import json
from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from core.models import Job
from core.services.jobs import run_pending
from tests.support.labs import METER, METER_ROW, volts
from tests.support.schedules import add_certified

pytestmark = pytest.mark.contract

AT, DAY = "2025-10-01T09:00:00Z", "2025-10-01"
TODAY = timezone.localdate()
SHAPES = (None, True, [], {}, [[None]], {"": {}}, "", "Ω" * 150)
NUMBERS = (0, -1, 10**30, "1e308", "-1e-320", "NaN", "1/0", "1 kg")
TIMES = ("0001-01-01", "9999-12-31", "0001-01-01T00:00:00+23:00", "9999-12-31T23:59:59-23:00")
POINT = volts("10", "10.0001", "10.0002", unit="V", range="10", resolution="0.00001", tolerance="1 mV")
STATED = {"nominal": "10", "readings": ["10"], "lower": "9.9", "upper": "10.1", "uncertainty": "0.01", "k": 2}
CONDITIONS = {"conditions": {"temperature": "23"}}
REQUESTS = {
    "models/": METER
    | {
        "name": "Another",
        "stability": "1 mV",
        "diagram": [METER_ROW | {"k": "2", "span": "24"}],
        "curves": [
            {
                "function": "DCV",
                "unit": "V",
                "kind": "polynomial",
                "coefficients": ["0", "1"],
                "from": "0",
                "to": "9",
            }
        ],
        "dynamics": {"order": 2, "natural_frequency": "50 Hz", "damping": "0.7"},
    },
    "instruments/sync/": [
        {"tag": "DMM-1", "external_id": "7", "interval": "1 year", "location": "Room", "moved_at": AT}
    ],
    "instruments/{meter}/diagram/": {
        "reason": "Measured",
        "corrections": [
            {
                "function": "DCV",
                "unit": "V",
                "at": "10",
                "correction": "0.001",
                "standard_uncertainty": "0.0001",
            }
        ],
    },
    "laboratories/": {"name": "Other", "kind": "accredited", "valid_from": DAY, "valid_until": DAY},
    "rules/": {
        "name": "Own",
        "method": "refuse",
        "least_tur": 3,
        "itp": 0.9,
        "parameters": {},
        "steps": [{"from_tur": 1.5, "method": "fraction", "fraction": 0.2}],
    },
    "capabilities/": {"function": "DCV", "unit": "V", "lower": "0", "upper": "10", "uncertainty": "1 ppm"},
    "procedures/": {
        "name": "Short",
        "model": METER["name"],
        "points": [{"nominal": "10", "repeats": 3}],
        "budget": {"inputs": {"leads": {"half_width": "1 µV", "distribution": "rectangular", "dof": 9}}},
    },
    "certificates/": {
        "instrument": "CAL-1",
        "number": "N-2",
        "laboratory": "Example Institute",
        "calibrated_on": DAY,
        "due_on": "2026-10-01",
        "uncertainty": "0.00001",
        "points": [volts("10", "10.0003")],
    },
    "checks/": {
        "instrument": "DMM-1",
        "performed_at": AT,
        "standards": ["CAL-1"],
        "points": [POINT, STATED | {"dof": 9}],
        **CONDITIONS,
    },
    "exposures/": {"instrument": "CAL-1", "at": AT, "measurand": {"DCV": "1500 V"}, **CONDITIONS},
    "uses/": {
        "instrument": "CAL-1",
        "reference": "Lot",
        "at": AT,
        "reading": "5",
        "lower": "4",
        "upper": "6",
    },
    "usage-reports/": {"instrument": "DMM-1", "at": AT, "hours": "8", "cycles": 3},
    "extensions/": {"instrument": "SOON", "due_on": str(TODAY + timedelta(days=10)), "reason": "Busy"},
    "fitness/": {
        "tags": ["DMM-1"],
        "at": AT,
        "value": "10",
        "tolerance": "1 %",
        "least_tur": 4,
        **CONDITIONS,
    },
    "measure/": {"instrument": "DMM-1", "at": AT, "reading": "5", "nominal": "5", "tolerance": "1 %"},
    "plan/": {"model": METER["name"], "standards": ["CAL-1"], "required": "50 µV", **CONDITIONS},
    "tokens/": {"user": "manager", "expires_at": "2999-01-01T00:00:00Z"},
}


def places(value, path=()):
    """The path of every value in a body, with the value."""
    inner = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in inner:
        yield (*path, key), item
        yield from places(item, (*path, key))


def spoilt(body):
    for (*steps, last), good in places(body):
        is_time = isinstance(good, str) and good[4:5] == "-" and good[:4].isdecimal()
        for odd in (*SHAPES, *(TIMES if is_time else () if isinstance(good, list | dict) else NUMBERS)):
            changed = node = copy.deepcopy(body)
            for step in steps:
                node = node[step]
            node[last] = odd
            yield f"{'.'.join(map(str, (*steps, last)))} = {odd!r:.30}", changed


def fault_of(lab, path, body):
    """What went wrong with the request or its jobs, if anything. Its effect is undone."""
    try:
        with transaction.atomic():
            answer = lab.api.post(f"/api/v1/{path}", json.dumps(body), content_type="application/json")
            run_pending()
            failure = Job.objects.exclude(error="").values_list("error", flat=True).first()
            transaction.set_rollback(True)
    except Exception as error:
        return repr(error)
    if answer.status_code == 400 and not answer.json()["error"]["fields"]:
        return f"no field is named: {answer.json()['error']['message']}"
    return failure or (answer.json() if answer.status_code >= 500 else None)


@pytest.mark.parametrize("route", REQUESTS)
def test_a_spoilt_value_is_refused_by_name_or_carried_through(lab, route):
    lab.post("locations/", {"name": "Room"})
    lab.check(volts("10", "10"))
    add_certified(lab, "SOON", str(TODAY - timedelta(days=360)))
    path, body = route.format(meter=lab.instrument()["id"]), REQUESTS[route]
    faults = [f"{what}: {fault}" for what, one in spoilt(body) if (fault := fault_of(lab, path, one))]
    lab.post(path, body)
    assert not faults, "\n".join(faults)
