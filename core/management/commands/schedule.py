"""`taratura schedule`."""

import time
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from core import commands
from core.models import Job
from core.services.jobs import run_pending, run_periodic

MAX_WAIT_SECONDS = 600


class Command(commands.Command):
    help = "Run all scheduled work now, and the jobs that are waiting."

    def run(self, **options: Any) -> int:
        started = timezone.now()
        scheduled = Job.objects.filter(pk__in=[job.pk for job in run_periodic(force=True)])
        attempts = run_pending()
        # A running server may have taken some of the work, and "now" means that it is done on return.
        # A job that waits to be retried after an error is reported instead.
        awaited = scheduled.filter(finished_at=None).filter(Q(error="") | Q(status=Job.Status.RUNNING))
        deadline = time.monotonic() + MAX_WAIT_SECONDS
        while awaited.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
            attempts += run_pending()
        attempts += run_pending()
        troubled = Job.objects.filter(updated_at__gte=started).exclude(error="")
        failed = list(troubled.values("id", "kind", "error"))
        kinds = [job.kind.removeprefix("periodic.") for job in scheduled.order_by("pk")]
        if options["json"]:
            self.emit_json(
                {"scheduled": kinds, "jobs": attempts, "failed": failed, "mail": settings.EMAIL_ENABLED}
            )
        else:
            self.stdout.write(f"Ran {', '.join(kinds)}.")
            if not settings.EMAIL_ENABLED:
                self.stdout.write("Mail is off, so no digest was sent. Set TARATURA_EMAIL_URL to turn it on.")
            for job in failed:
                self.stdout.write("Job {id} ({kind}) failed: {error}".format(**job))
        return commands.FINDINGS if failed else commands.DONE
