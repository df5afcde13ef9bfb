"""`taratura serve` with slow jobs to interrupt. Each leaves one event, so a repeat would show."""

import os
import sys
import time

import django
from django.core.management import call_command

JOBS = 40


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    from core.database import ensure_migrated
    from core.models import Job
    from core.services.events import record_event
    from core.services.jobs import enqueue_many, job

    @job("test.slow", queue="decisions")
    def slow(claim):
        time.sleep(0.02)
        record_event("test.effect", claim.job)
        time.sleep(0.08)

    @job("test.endless", atomic=False)
    def endless(claim):
        time.sleep(600)

    ensure_migrated()
    if not Job.objects.filter(kind="test.slow").exists():
        enqueue_many("test.endless", [{}] * 10)
        enqueue_many("test.slow", [{}] * JOBS)
    call_command("serve", *sys.argv[1:])


if __name__ == "__main__":
    main()
