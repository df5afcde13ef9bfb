from django.db import models

from core.models import Immutable
from decisions.models.checks import Check


class Flag(Immutable):
    """A doubt about a check that arose after it was decided. The decision stays as issued."""

    class Code(models.TextChoices):
        EXCURSION = "excursion", "A standard had been harmed"
        OUTSIDE_USAGE_RANGE = "outside_usage_range", "A standard was outside its usage range"
        CERTIFICATE_WITHDRAWN = "certificate_withdrawn", "A certificate was withdrawn"
        ACCREDITATION_WITHDRAWN = "accreditation_withdrawn", "An accreditation was withdrawn"

    calibration_check = models.ForeignKey(Check, models.PROTECT, related_name="flags", verbose_name="check")
    code = models.CharField(max_length=30, choices=Code.choices)
    source = models.PositiveBigIntegerField(
        help_text="The id of the excursion, standard, certificate or laboratory, according to the code."
    )
    message = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["calibration_check", "code", "source"], name="one_flag_a_cause")
        ]

    def __str__(self) -> str:
        return f"Flag on check {self.calibration_check_id}"
