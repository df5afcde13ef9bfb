"""Background work. The row is the job; the broker only says that there is one."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from core.encoding import JSONEncoder

UNFINISHED = Q(status__in=["queued", "running"])


class Job(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=100)
    queue = models.CharField(max_length=20, default="default")
    payload = models.JSONField(default=dict, blank=True, encoder=JSONEncoder)
    key = models.CharField(max_length=200, blank=True, help_text="No two unfinished jobs share a key.")
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.QUEUED)
    run_at = models.DateTimeField(default=timezone.now)
    lease_until = models.DateTimeField(null=True, blank=True)
    attempts = models.PositiveIntegerField(default=0, help_text="The latest attempt holds the claim.")
    failures = models.PositiveIntegerField(default=0)
    interruptions = models.PositiveIntegerField(default=0, help_text="Times that its worker vanished.")
    error = models.TextField(blank=True)
    progress_done = models.PositiveBigIntegerField(default=0)
    progress_total = models.PositiveBigIntegerField(null=True, blank=True)
    request_id = models.CharField(max_length=64, blank=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["status", "queue", "run_at"], name="job_waiting"),
            models.Index(fields=["key"], name="job_key"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=UNFINISHED & ~Q(key=""), name="one_unfinished_job_a_key"
            )
        ]

    def __str__(self) -> str:
        return f"Job {self.pk}: {self.kind}"


class PeriodicRun(models.Model):
    """When scheduled work was last started, so that a run missed while stopped is made up."""

    name = models.CharField(max_length=100, primary_key=True)
    started_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name
