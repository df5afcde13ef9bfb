"""Webhooks and their log."""

from django.db import models
from django.utils import timezone

from core.models.bases import Record
from core.models.events import Event


class Webhook(Record):
    name = models.CharField(max_length=100, blank=True)
    url = models.CharField("URL", max_length=1000, help_text="Its host must be on the operator's list.")
    events = models.JSONField(default=list, blank=True, help_text="Kinds of event to send. Empty means all.")
    active = models.BooleanField(default=True)
    secret = models.CharField(max_length=100, editable=False)

    def __str__(self) -> str:
        return self.name or self.url


class Delivery(models.Model):
    """One event on its way to one webhook."""

    class Status(models.TextChoices):
        PENDING = "pending"
        DELIVERED = "delivered"
        FAILED = "failed"

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, related_name="deliveries")
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.PENDING, db_index=True)
    attempts = models.JSONField(default=list, blank=True, help_text="Time, HTTP status and error of each.")
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "deliveries"

    def __str__(self) -> str:
        return f"Delivery {self.pk}"
