"""Waiting rows hold these names, so a release may add to them but never rename one."""

from core.services.events import JOB_KINDS_BY_EVENT
from core.worker.registry import JOB_KINDS, load_tasks

LISTENERS = {
    "certificate.withdrawn:flag_below_certificate",
    "instrument.moved_earlier:replay_readings",
    "laboratory.accreditation_changed:flag_below_laboratory",
    "recall.cancelled:give_back_instruments",
    "recall.computed:give_back_instruments",
}
JOBS = {
    "compute_recall",
    "decide_check",
    "deliver_webhook",
    "periodic.control_charts",
    "periodic.due_dates",
    "periodic.housekeeping",
    "periodic.interval_reviews",
    "periodic.reminders",
    "periodic.second_looks",
    "run_import",
    "send_digest",
}


def own(kinds):
    """Other tests declare jobs of their own."""
    return {kind for kind in kinds if "test" not in kind}


def test_every_job_keeps_its_name():
    load_tasks()
    assert own(JOB_KINDS) == JOBS | LISTENERS


def test_every_listener_keeps_its_name_and_its_event():
    load_tasks()
    heard = {(event, kind) for event, kinds in JOB_KINDS_BY_EVENT.items() for kind in own(kinds)}
    assert heard == {(kind.partition(":")[0], kind) for kind in LISTENERS}
