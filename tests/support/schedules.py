"""Running the schedule as the command does, and plain devices for it."""

from core.models import Event, Job
from core.services.jobs import run_pending, run_periodic


def run_schedule():
    run_periodic(force=True)
    run_pending()
    assert not list(Job.objects.exclude(error="").values_list("kind", "error"))


def events(kind):
    return [event.data for event in Event.objects.filter(kind=kind).order_by("pk")]


def gauge(interval="12 months", **more):
    """A model whose one row holds for ever, with a tolerance of 1 V."""
    row = {"function": "DCV", "unit": "V", "from": "0", "to": "30", "tolerance": "1 V"}
    return {"name": f"Gauge, {interval}", "interval": interval, "diagram": [row], **more}


def add_certified(lab, tag, on, model=None, **more):
    added = lab.add(tag, model or gauge(), **more)
    lab.certify(tag, on=on)
    return added


def read(lab, tag, on, reading, nominal="10", **more):
    """A check on its stated uncertainty of 0.1 V, so that no standard need be in date."""
    point = {"function": "DCV", "nominal": nominal, "readings": [reading], "uncertainty": "0.1"}
    return lab.check(point, tag=tag, on=on, **{"standards": [], **more})
