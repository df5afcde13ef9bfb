from datetime import timedelta
from fractions import Fraction

from django.conf import settings
from django.db import models

from calibration.models.instruments import Instrument
from core.models import Immutable, Record
from metrology.numbers import decimal_text

MICROSECONDS_AN_HOUR = 3_600_000_000


def hours_in(duration: timedelta) -> Fraction:
    """A duration in exact hours. Hours are stored as a duration, which every database sums exactly."""
    return Fraction(duration // timedelta(microseconds=1), MICROSECONDS_AN_HOUR)


def hours_text(hours: Fraction) -> str:
    return decimal_text(round(hours, 6))


class UsageReport(Record):
    """Hours or cycles that an instrument was used for since its previous report. A wrong one is voided."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="usage_reports")
    at = models.DateTimeField("used until")
    duration = models.DurationField(default=timedelta)
    cycles = models.PositiveBigIntegerField(default=0)
    reference = models.CharField(max_length=200, blank=True, help_text="A job, or the reporter's own id.")
    reported_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    void_reason = models.TextField(blank=True, help_text="With a reason, the report does not count.")

    class Meta:
        indexes = [models.Index(fields=["instrument", "at"])]

    def __str__(self) -> str:
        return f"Usage report {self.pk}"

    @property
    def hours(self) -> str:
        return hours_text(hours_in(self.duration))


class Extension(Immutable):
    """A manager's approval to use an instrument beyond its due date."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="extensions")
    calibrated_at = models.DateTimeField(null=True, blank=True, help_text="The calibration that it extends.")
    original_due_on = models.DateField("original due date")
    due_on = models.DateField("extended to")
    reason = models.TextField()
    warning = models.TextField(blank=True)
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    def __str__(self) -> str:
        return f"Extension of {self.instrument} to {self.due_on}"
