"""Releases of engine 1 that are due for a second look, and managers' acceptances of them."""

from django.conf import settings
from django.db import models

from calibration.models import Instrument
from core.models import Immutable
from decisions.models import Check


class SecondLook(models.Model):
    """What is doubtful in a release of engine 1. It is worked out from the decision, and kept for speed."""

    calibration_check = models.OneToOneField(
        Check, models.PROTECT, primary_key=True, related_name="second_look", verbose_name="check"
    )
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="+")
    performed_at = models.DateTimeField()
    reasons = models.JSONField(default=list)
    doubtful = models.BooleanField(help_text="Whether it has any reason.")
    updated_at = models.DateTimeField(help_text="When it was last examined.")

    class Meta:
        indexes = [
            models.Index(
                fields=["instrument", "performed_at", "calibration_check"],
                condition=models.Q(doubtful=True),
                name="second_look_doubtful",
            )
        ]

    def __str__(self) -> str:
        return f"Second look at check {self.pk}"


class SecondLookAcceptance(Immutable):
    """A manager has read why a release is doubtful, and lets it stand."""

    calibration_check = models.OneToOneField(
        Check, models.PROTECT, related_name="second_look_acceptance", verbose_name="check"
    )
    reasons = models.JSONField(help_text="What was doubtful then.")
    note = models.TextField()
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Acceptance of check {self.calibration_check_id}"
