from datetime import datetime

from django.conf import settings
from django.db import models
from django.utils import timezone

from calibration.models.instruments import Instrument
from core.models import Record


class WorkOrder(Record):
    """Something that must be done to an instrument. Later causes join the open order of their kind."""

    class Kind(models.TextChoices):
        RECALIBRATION = "recalibration"
        ADJUSTMENT = "adjustment"
        VERIFICATION = "verification"
        REVIEW = "review"
        INTERMEDIATE_CHECK = "intermediate_check", "Intermediate check"

    class Status(models.TextChoices):
        OPEN = "open"
        COMPLETED = "completed"
        CANCELLED = "cancelled"

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="work_orders")
    kind = models.CharField(max_length=20, choices=Kind.choices)
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.OPEN)
    opened_at = models.DateTimeField(default=timezone.now)
    due_on = models.DateField(null=True, blank=True)
    assigned_to = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="work_orders"
    )
    sent_to = models.CharField("sent to outside lab", max_length=200, blank=True)
    sent_on = models.DateField(null=True, blank=True)
    not_before = models.DateTimeField(
        null=True, blank=True, help_text="A check performed earlier than this does not answer the order."
    )
    needs_as_left = models.BooleanField(default=False)
    closed_at = models.DateTimeField(null=True, blank=True)
    closed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    outcome = models.CharField(max_length=40, blank=True)
    closing_source = models.CharField(
        max_length=40, blank=True, help_text="The check that answered it, such as check:12."
    )
    note = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["status", "kind", "due_on"]),
            models.Index(fields=["-status", "due_on", "-id"], name="orders_as_listed"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["instrument", "kind"], condition=models.Q(status="open"), name="one_open_order_a_kind"
            ),
            models.CheckConstraint(
                condition=models.Q(status="open", closed_at=None)
                | (~models.Q(status="open") & models.Q(closed_at__isnull=False)),
                name="closed_orders_say_when",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} order {self.pk}"

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.OPEN

    @property
    def current_causes(self) -> list["OrderCause"]:
        """The causes that were not withdrawn, oldest first. A list of orders prefetches `causes`."""
        return [cause for cause in self.causes.all() if cause.withdrawn_at is None]

    def counts_work_at(self, at: datetime) -> bool:
        """Whether work done at this moment answers the order. Work done before its cause does not."""
        return self.not_before is None or at >= self.not_before


class OrderCause(Record):
    """One reason for a work order. A cause that no longer holds is withdrawn, never deleted.

    The causes that close an order by falling away stay as they are, so a closed order says why it was opened.
    """

    order = models.ForeignKey(WorkOrder, models.PROTECT, related_name="causes")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    source = models.CharField(max_length=40, blank=True, help_text="What can take it back, such as check:12.")
    occasion = models.TextField(blank=True, help_text="What the schedule knows its own causes by.")
    due_on = models.DateField(null=True, blank=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
