"""What happened, for jobs above, the event feed and webhooks."""

from django.db import models
from django.utils import timezone

from core.encoding import JSONEncoder


class Event(models.Model):
    """Something that happened, as the event feed and webhooks report it.

    Ids are drawn before commit, so they can appear out of order. `position` is given afterwards.
    """

    kind = models.CharField(max_length=60, db_index=True)
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    data = models.JSONField(default=dict, blank=True, encoder=JSONEncoder)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    position = models.BigIntegerField(null=True, unique=True, editable=False)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="event_subject")]

    def __str__(self) -> str:
        return f"{self.kind} ({self.subject_type} {self.subject_id})"


class Counter(models.Model):
    """A named counter. Its row is also the lock under which it is increased."""

    name = models.CharField(max_length=60, primary_key=True)
    value = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return self.name
