"""Drops working data that has served its purpose. A lab's records are never touched."""

from datetime import timedelta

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
    for relation in Job._meta.get_fields(include_hidden=True):
        if relation.auto_created and relation.related_model and not relation.concrete:
            column = relation.remote_field.name
            pointing = relation.related_model._base_manager.exclude(**{column: None})  # type: ignore[union-attr]
            old_jobs = old_jobs.exclude(pk__in=pointing.values(column))
    while batch := list(old_jobs.values_list("pk", flat=True)[:BATCH_SIZE]):
        Job.objects.filter(pk__in=batch).delete()
