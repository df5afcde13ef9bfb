from datetime import date

from django.db import models

from core.models import Record


class Laboratory(Record):
    """An outside source of certificates."""

    class Kind(models.TextChoices):
        NATIONAL_INSTITUTE = "national_institute", "National metrology institute"
        INTRINSIC_STANDARD = "intrinsic_standard", "Intrinsic standard"
        ACCREDITED = "accredited", "Accredited laboratory"
        OTHER = "other", "Not accredited"

    name = models.CharField(max_length=200, unique=True)
    kind = models.CharField(max_length=20, choices=Kind.choices)
    address = models.TextField(blank=True)
    accreditation_body = models.CharField(max_length=200, blank=True)
    accreditation_number = models.CharField(max_length=100, blank=True)
    scope = models.TextField(blank=True)
    valid_from = models.DateField(null=True, blank=True, help_text="Empty means no known start.")
    valid_until = models.DateField(null=True, blank=True, help_text="Empty means no known end.")
    withdrawn_on = models.DateField(
        null=True, blank=True, help_text="Calibrations from this day on are not accredited."
    )

    class Meta:
        verbose_name_plural = "laboratories"
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def anchors_on(self, day: date) -> bool:
        """Whether a chain may end at a calibration that this laboratory made on that day."""
        if self.kind == self.Kind.OTHER or (self.withdrawn_on and day >= self.withdrawn_on):
            return False
        if self.kind != self.Kind.ACCREDITED:
            return True
        return (self.valid_from or day) <= day <= (self.valid_until or day)
