"""Background work: what is waiting, what failed and why."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from core.admin.components import card, facts, notice, status_badge, words
from core.admin.pages import Menu
from core.admin.records import ReadOnlyAdmin
from core.admin.steps import Step, add_step
from core.models import Job
from core.services.jobs import retry_job


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin[Job]):
    menu = Menu("System", "Jobs", icon="settings_suggest", order=10)
    list_display = ["work", "state", "created_at", "attempts", "why"]
    list_filter = ["status", "kind"]
    search_fields = ["kind", "error"]

    @admin.display(ordering="kind")
    def work(self, job: Job) -> str:
        return words(job.kind.rpartition(":")[2].replace("periodic.", "scheduled: "))

    @admin.display(ordering="status")
    def state(self, job: Job) -> str:
        return status_badge(job.status)

    @admin.display(description="Why it failed")
    def why(self, job: Job) -> str:
        return job.error[:160]

    def heading(self, record: Job) -> str:
        return f"Job {record.pk}: {self.work(record)}"

    def sections(self, request: HttpRequest, record: Job) -> list[Any]:
        failed = record.status == Job.Status.FAILED
        title = "It failed. Put the cause right, then retry." if failed else "An earlier attempt failed."
        about = {
            "State": self.state(record),
            "Started by": record.created_by and record.created_by.get_username(),
            "Created": record.created_at,
            "Next attempt": record.run_at if record.status == Job.Status.QUEUED else None,
            "Finished": record.finished_at,
            "Attempts": record.attempts,
            "Progress": record.progress_total and f"{record.progress_done} of {record.progress_total}",
            "Request id in the log": record.request_id,
        }
        cause = record.error and notice(title, record.error, tone="bad" if failed else "warn")
        return [cause, card("", facts(about))]


add_step(
    Job,
    Step(
        "retry",
        "Retry",
        run=lambda job, values, by: retry_job(job=job, by=by),
        offered=lambda job: job.status == Job.Status.FAILED,
        intro="The job runs again from its start.",
        done="The job is queued again.",
        primary=True,
    ),
)
