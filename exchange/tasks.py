"""The job that previews or imports a long file."""

from core.models import Job
from core.services.jobs import Claim, job
from exchange.models import Import
from exchange.services.imports.uploads import RUN_IMPORT, refuse, work_as_job


def _mark_refused(failed: Job, message: str) -> None:
    for record in Import.objects.filter(job=failed):
        if record.is_running:
            refuse(record, message, code="job_failed")


@job(RUN_IMPORT, atomic=False, on_failure=_mark_refused)
def run_import(claim: Claim) -> None:
    work_as_job(claim)
