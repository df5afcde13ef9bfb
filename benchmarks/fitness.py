"""Fitness through the API: 1,000 tags may take 30 times as long as one, with no more queries.

Each instrument has passed a check of its own, so each has its own certificate and chain.
"""

import gc
import json
import sys
import tempfile
from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.harness import Result, best_time, duration, measure_process

TAGS = [f"DMM-{number}" for number in range(1000)]
MAX_RATIO = 30
_QUESTIONS = {
    "Fitness": {},
    "Fitness at a value": {"temperature": "23", "value": "10", "tolerance": "0.1 %"},
}


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        environment = {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "TARATURA_DATA_DIR": folder,
            "TARATURA_DATABASE_URL": "",
            "TARATURA_BROKER_URL": "",
        }
        report = Path(folder) / "report.json"
        measure_process(["-m", "benchmarks.fitness", str(report)], environment=environment)
        figures = json.loads(report.read_text())
    for name, ((one, few_queries), (all_, queries)) in figures.items():
        detail = f"{duration(all_)} against {duration(one)}"
        yield Result(f"{name}: 1,000 tags against one", all_ / one, MAX_RATIO, at_most=True, detail=detail)
        yield Result(f"{name}: queries for 1,000 tags", queries, few_queries, at_most=True, unit="")


def _client() -> Any:
    from rest_framework.test import APIClient

    from core.services.access import issue_token, save_user

    user = save_user(username="assets", role="manager", by=None)
    token = issue_token(user=user, by=None).secret
    return APIClient(SERVER_NAME="localhost", HTTP_AUTHORIZATION=f"Bearer {token}")


def _fill(client: Any) -> None:
    from django.utils import timezone

    from core.services.jobs import run_pending
    from overview.api.examples import JOURNEY

    def post(route: str, body: Any) -> None:
        answer = client.post(f"/api/v1/{route}", body)
        if answer.status_code >= 300:
            raise RuntimeError(answer.json())

    for route in ("laboratories/", "models/", "instruments/"):
        for body in JOURNEY[route].values():
            post(route, body)
    [certificate] = JOURNEY["certificates/"].values()
    post("certificates/", certificate | {"calibrated_on": timezone.localdate() - timedelta(days=30)})
    post("instruments/sync/", [{"tag": tag, "model": "Keysight 34401A"} for tag in TAGS])
    check = {
        "standards": ["CAL-1"],
        "conditions": {"temperature": "23"},
        "points": [{"nominal": "10", "readings": ["10.00002"]}],
    }
    post("checks/", [check | {"instrument": tag} for tag in TAGS])
    run_pending()


def _measure(client: Any, question: dict[str, str], tags: list[str]) -> tuple[float, int]:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    ask = partial(client.get, "/api/v1/fitness/", {"tag": tags, **question})
    with CaptureQueriesContext(connection) as queries:
        results = ask().json()["results"]
        count = len(queries)
    if not all(one["fit"] for one in results):
        raise RuntimeError(f"Not all are fit: {results[0]}")
    return best_time(ask, repeat=2 if len(tags) > 1 else 5), count


if __name__ == "__main__":
    import django

    django.setup()
    from core.database import ensure_migrated

    ensure_migrated()
    caller = _client()
    _fill(caller)
    gc.freeze()  # As the server does once it has started.
    measured = {}
    for name, question in _QUESTIONS.items():
        # In turns, so that a machine's changing speed falls on both alike.
        turns = [[_measure(caller, question, tags) for tags in (TAGS[:1], TAGS)] for _ in range(10)]
        measured[name] = [min(side) for side in zip(*turns, strict=True)]
    Path(sys.argv[1]).write_text(json.dumps(measured))
