"""Drops working data that has served its purpose. A lab's records are never touched."""

from datetime import timedelta
from typing import Any

from django.apps import apps
from django.contrib.sessions.models import Session
from django.utils import timezone

from core.models import Job, StoredAnswer
from core.services.records import BATCH_SIZE

ANSWERS_KEPT = timedelta(days=7)
JOBS_KEPT = timedelta(days=30)


def tidy() -> None:
    now = timezone.now()
    StoredAnswer.objects.filter(created_at__lt=now - ANSWERS_KEPT).delete()
    Session.objects.filter(expire_date__lt=now).delete()
    old_jobs = Job.objects.filter(status=Job.Status.DONE, finished_at__lt=now - JOBS_KEPT)
    for field in _references_to_jobs():
        pointing = field.model._base_manager.exclude(**{field.name: None})
        old_jobs = old_jobs.exclude(pk__in=pointing.values(field.name))
    while batch := list(old_jobs.values_list("pk", flat=True)[:BATCH_SIZE]):
        Job.objects.filter(pk__in=batch).delete()


def _references_to_jobs() -> list[Any]:
    """The foreign keys to `Job`. A job stays for as long as a record points at it."""
    return [
        field
        for model in apps.get_models()
        for field in model._meta.fields
        if field.related_model is Job and getattr(field, "db_constraint", False)
    ]
