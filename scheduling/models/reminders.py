from django.conf import settings
from django.db import models
from django.utils import timezone

from calibration.models import Instrument, Location
from core.models import Record


class Notice(Record):
    """A warning from the schedule. It is resolved by itself once its cause has gone."""

    class Kind(models.TextChoices):
        STANDARD_LAPSES = "standard_lapses", "Standard lapses before work that needs it"
        ACCREDITATION_LAPSES = "accreditation_lapses", "Laboratory's accreditation lapses"
        WIDER_BAND = "wider_band", "Moves to a wider band"
        DIAGRAM_ENDS = "diagram_ends", "Diagram ends before the due date"

    class Status(models.TextChoices):
        OPEN = "open"
        ACKNOWLEDGED = "acknowledged"
        RESOLVED = "resolved"

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="notices")
    kind = models.CharField(max_length=30, choices=Kind.choices)
    last_day = models.DateField(help_text="The last day on which things stay as they are.")
    message = models.TextField()
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.OPEN, db_index=True)
    acknowledged_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        app_label = "decisions"
        constraints = [
            models.UniqueConstraint(
                fields=["instrument", "kind", "last_day"],
                condition=~models.Q(status="resolved"),
                name="one_notice_a_cause",
            )
        ]

    def __str__(self) -> str:
        return f"Notice {self.pk}"


class Digest(models.Model):
    """One day's mail to one person."""

    address = models.EmailField()
    day = models.DateField()
    subject = models.CharField(max_length=300, blank=True)
    body = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        app_label = "decisions"
        verbose_name = "mail digest"
        constraints = [models.UniqueConstraint(fields=["address", "day"], name="one_digest_a_day")]

    def __str__(self) -> str:
        return f"Digest of {self.day} for {self.address}"


class DigestLine(models.Model):
    """Something that a person should know, for as long as it is true. Only new lines cause mail."""

    class Section(models.TextChoices):
        RECALLED = "recalled"
        FAILED = "failed", "Failed or out of service"
        OVERDUE = "overdue"
        DUE = "due", "Due soon"
        WARNINGS = "warnings"

    address = models.EmailField()
    key = models.CharField(max_length=150)
    section = models.CharField(max_length=20, choices=Section.choices)
    text = models.TextField()
    seen_at = models.DateTimeField()
    mailed = models.BooleanField(default=False)

    class Meta:
        app_label = "decisions"
        constraints = [models.UniqueConstraint(fields=["address", "key"], name="one_line_a_matter")]

    def __str__(self) -> str:
        return self.text


class CalendarFeed(Record):
    """A secret address that opens the calendar of due dates, and nothing else. Only its hash is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="calendar_feeds")
    name = models.CharField(max_length=100, default="Calibration due dates")
    owner_email = models.EmailField(blank=True, help_text="Only the instruments of this owner.")
    location = models.ForeignKey(
        Location, models.PROTECT, null=True, blank=True, related_name="+", help_text="Only those here."
    )
    digest = models.CharField(max_length=64, unique=True, editable=False)
    revoked_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        app_label = "decisions"

    def __str__(self) -> str:
        return self.name


class Announcement(models.Model):
    """An event that the schedule has recorded for a due date, and so never records again."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="+", db_index=False)
    event = models.CharField(max_length=40)
    occasion = models.CharField(max_length=80)

    class Meta:
        app_label = "calibration"
        constraints = [
            models.UniqueConstraint(fields=["instrument", "event", "occasion"], name="announced_once")
        ]

    def __str__(self) -> str:
        return f"{self.event} ({self.occasion})"
