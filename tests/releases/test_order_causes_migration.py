"""Causes go from the JSON lists of 0.1.0 to rows and back, and none is lost either way."""

import json
from contextlib import nullcontext

from tests.support.clusters import POSTGRESQL, new_database
from tests.support.servers import manage

DROPPED = {"at": "2025-01-01T08:00:00.000001+00:00", "text": "Dropped."}
FAILED = {"at": "2025-01-02T08:00:00+00:00", "text": "It failed.", "source": "check:7"}
DUE = {
    "at": "2025-01-04T08:00:00+00:00",
    "text": "Due.",
    "due_on": "2025-02-01",
    "occasion": "date 2025-02-01",
}
VERSIONS = [[DROPPED], [DROPPED, FAILED], [DROPPED], [DROPPED, DUE]]
"""What the order said at 09:00 on 1, 2, 3 and 4 January."""

THERE_AND_BACK = f"""
import json
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

def model_at(migration):
    call_command("migrate", "calibration", migration, verbosity=0)
    apps = MigrationLoader(connection).project_state(("calibration", migration)).apps
    return lambda name: apps.get_model("calibration", name).objects

versions = {VERSIONS!r}
old = model_at("0001_initial")
meter = old("Instrument").create(tag="M", model=old("DeviceModel").create(name="Plain"))
order = old("WorkOrder").create(instrument=meter, kind="review", causes=versions[-1])
for day, causes in enumerate(versions, start=1):
    old("HistoricalWorkOrder").create(
        id=order.pk, causes=causes, history_date=f"2025-01-0{{day}}T09:00Z",
        history_change_reason=f"Day {{day}}",
    )
new = model_at("0004_drop_cause_lists")
trail = new("HistoricalOrderCause").order_by("history_date")
said = {{
    "rows": list(new("OrderCause").values_list("text", "source", "occasion", "due_on", "withdrawn_at")),
    "trail": list(trail.values_list("text", "history_change_reason")),
}}
old = model_at("0001_initial")
said["order"] = old("WorkOrder").get().causes
said["versions"] = [one.causes for one in old("HistoricalWorkOrder").order_by("history_date")]
print(json.dumps(said, default=str))
"""


def test_causes_survive_both_directions(tmp_path):
    with new_database("causes") if POSTGRESQL else nullcontext("") as url:
        run = manage(
            "shell", "--verbosity=0", "--command", THERE_AND_BACK, data_dir=tmp_path, DATABASE_URL=url
        )
    assert run.returncode == 0, run.stderr
    said = json.loads(run.stdout)
    assert said["rows"] == [
        ["Dropped.", "", "", None, None],
        ["It failed.", "check:7", "", None, "2025-01-03 09:00:00+00:00"],
        ["Due.", "", "date 2025-02-01", "2025-02-01", None],
    ]
    assert said["trail"] == [
        ["Dropped.", "Day 1"],
        ["It failed.", "Day 2"],
        ["It failed.", "Day 3"],
        ["Due.", "Day 4"],
    ]
    assert (said["order"], said["versions"]) == (VERSIONS[-1], VERSIONS)
