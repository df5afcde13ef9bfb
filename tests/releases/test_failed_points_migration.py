"""The failed points of 0.1.0 become rows, with the member that only their decision knew."""

import json
from contextlib import nullcontext

from tests.support.clusters import POSTGRESQL, new_database
from tests.support.servers import manage

AT = "2025-01-02T08:00:00+00:00"
PLACE = {"function": "Mass", "range": None, "unit": "g", "marked": "2", "conditions": {}}
FAILED = PLACE | {"width": "0.0024", "at": AT}
LONG_CLEARED = FAILED | {"marked": "5", "at": "2024-01-02T08:00:00+00:00"}
INPUTS = [PLACE | {"label": label, "direction": None} for label in ("2 g", "2 g*")]

THERE_AND_BACK = f"""
import json
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

first = [("calibration", "0001_initial"), ("decisions", "0001_initial")]
for app, name in first:
    call_command("migrate", app, name, verbosity=0)
old = MigrationLoader(connection).project_state(first).apps.get_model
model = old("calibration.DeviceModel").objects.create(name="Set", kind="material_measure")
weights = old("calibration.Instrument").objects.create(tag="W", model=model, failed_points=[{FAILED!r}])
for day, points in enumerate([[{LONG_CLEARED!r}], [], [{FAILED!r}]], start=1):
    old("calibration.HistoricalInstrument").objects.create(
        id=weights.pk, failed_points=points, history_date=f"2025-01-0{{day}}T09:00Z"
    )
check = old("decisions.Check").objects.create(instrument=weights, performed_at={AT!r})
old("decisions.Decision").objects.create(
    calibration_check=check, instrument=weights, performed_at={AT!r}, traceable=True, rule={{}},
    inputs={INPUTS!r}, results=[{{"verdict": "pass"}}, {{"verdict": "fail"}}],
)
call_command("migrate", verbosity=0)
from decisions.models.failed_points import FailedPoint
rows = [(str(one), one.source, one.cleared_at) for one in FailedPoint.objects.order_by("pk")]
for app, name in first:
    call_command("migrate", app, name, verbosity=0)
print(json.dumps([rows, old("calibration.Instrument").objects.get().failed_points], default=str))
"""


def test_failed_points_survive_both_directions(tmp_path):
    with new_database("failed_points") if POSTGRESQL else nullcontext("") as url:
        run = manage(
            "shell", "--verbosity=0", "--command", THERE_AND_BACK, data_dir=tmp_path, DATABASE_URL=url
        )
    assert run.returncode == 0, run.stderr
    rows, listed = json.loads(run.stdout)
    assert rows == [["5 g Mass", "", "2025-01-02 09:00:00+00:00"], ["2 g Mass (2 g*)", "check:1", None]]
    assert listed == [FAILED]
