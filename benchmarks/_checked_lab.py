"""The lab that `checks` times. It is built through the API, so that release 0.1.0 can run it too."""

import gc
import io
import sys
import time
from datetime import timedelta
from decimal import Decimal
from typing import Any


def _series(first: str, step: str, count: int) -> list[str]:
    return [str(Decimal(first) + index * Decimal(step)) for index in range(count)]


BLOCKS = [
    "1.0005",
    *_series("1.001", "0.001", 9),
    *_series("1.01", "0.01", 49),
    *_series("1.6", "0.1", 4),
    *_series("0.5", "0.5", 49),
    *("25", "30", "40", "50", "60", "70", "75", "80", "90", "100"),
]
STACKS = ["2.5", "7.7", "12.9", "41.3", "58.4325", "77.777", "99.9995", "131.4", "146.1235", "243.508"]
_CHECKS = 30


def _model(name: str, kind: str, unit: str, spans: list[tuple[str, str]], tolerance: str) -> dict[str, Any]:
    rows = [{"unit": unit, "from": low, "to": high, "tolerance": tolerance} for low, high in spans]
    return {"name": name, "kind": kind, "interval": "1 year", "diagram": rows}


def _equipment(work: str) -> tuple[dict[str, Any], dict[str, Any], list[dict[str, Any]]]:
    """The standard's model, the device's, and the points."""
    if work == "stacks":
        blocks = _model("Standard", "material_measure", "mm", [(size, size) for size in BLOCKS], "0.3 µm")
        gauge = _model("Device", "instrument", "mm", [("0", "300")], "0.03")
        return blocks, gauge, [{"nominal": size, "readings": [size]} for size in STACKS]
    source = _model("Standard", "calibrator", "V", [("0", "20")], "12 ppm + 20 µV")
    meter = _model("Device", "instrument", "V", [("0", "12")], "0.01 % rdg + 1 mV")
    points = [
        {"nominal": value, "readings": _series(value, "0.00001", 3)} for value in _series("0.2", "0.2", 50)
    ]
    return source, meter, points


def main(work: str) -> float:
    from django.core.management import call_command
    from django.utils import timezone
    from rest_framework.test import APIClient

    from core.database import ensure_migrated
    from core.services.jobs import run_pending

    ensure_migrated()
    call_command("token", "bench", "--role", "manager", stdout=(printed := io.StringIO()))
    token = printed.getvalue().strip()
    client = APIClient(SERVER_NAME="localhost", HTTP_AUTHORIZATION=f"Bearer {token}")

    def post(route: str, **body: Any) -> Any:
        answer = client.post(f"/api/v1/{route}/", body)
        if answer.status_code >= 300:
            raise RuntimeError(answer.json())
        return answer.json()

    standard, device, points = _equipment(work)
    post("laboratories", name="Institute", kind="national_institute")
    post("models", **standard)
    post("models", **device)
    post("instruments", tag="S", model="Standard")
    certified = timezone.localdate() - timedelta(days=30)
    post("certificates", instrument="S", number="1", laboratory="Institute", calibrated_on=certified)
    gc.freeze()  # As a worker does once it has started.
    timings = []
    for number in range(_CHECKS):
        post("instruments", tag=f"D{number}", model="Device")
        check = post("checks", instrument=f"D{number}", standards=["S"], points=points)
        start = time.process_time()
        run_pending()
        timings.append(time.process_time() - start)
        if not client.get(f"/api/v1/checks/{check['id']}/").json()["released"]:
            raise RuntimeError("The check did not release its instrument.")
    return min(timings)


if __name__ == "__main__":
    import django

    django.setup()
    sys.stdout.write(f"{main(sys.argv[1])}\n")
