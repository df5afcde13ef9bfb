from django.conf import settings
from django.db import models

from calibration.models import DecisionRule, Instrument, Procedure
from core.models import Record
from traceability.models import Certificate


class Check(Record):
    """A comparison of an instrument with standards. Once submitted, what it says never changes."""

    class Phase(models.TextChoices):
        AS_FOUND = "as_found", "As found"
        AS_LEFT = "as_left", "As left"

    class Status(models.TextChoices):
        DRAFT = "draft"
        QUEUED = "queued"
        DECIDED = "decided"
        FAILED = "failed", "Job failed"

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="checks")
    performed_at = models.DateTimeField()
    phase = models.CharField(max_length=10, choices=Phase.choices, default=Phase.AS_FOUND)
    intermediate = models.BooleanField(default=False, help_text="A check between calibrations.")
    historic = models.BooleanField(
        default=False, help_text="Imported and long settled: it joins the history and sets off nothing."
    )
    standards = models.ManyToManyField(Instrument, through="CheckStandard", related_name="served_checks")
    rule = models.ForeignKey(DecisionRule, models.PROTECT, null=True, blank=True, related_name="+")
    procedure = models.ForeignKey(Procedure, models.PROTECT, null=True, blank=True, related_name="checks")
    conditions = models.JSONField(default=dict, blank=True)
    points = models.JSONField(default=list, blank=True)
    inspections = models.JSONField(default=list, blank=True)
    criteria = models.JSONField(default=list, blank=True)
    performed_by = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True)
    outside_certificate = models.ForeignKey(
        Certificate,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="checks",
        help_text="The certificate that these results were taken from.",
    )
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="superseded_by"
    )
    supersede_reason = models.TextField(blank=True)
    submitted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.DRAFT)
    job = models.ForeignKey("core.Job", models.SET_NULL, null=True, blank=True, related_name="+")
    failure = models.TextField(blank=True, help_text="Why the job could not decide the check.")

    class Meta:
        indexes = [
            models.Index(fields=["instrument", "performed_at"]),
            models.Index(fields=["performed_at"]),
            models.Index(fields=["status", "instrument"]),
        ]

    def __str__(self) -> str:
        return f"Check {self.pk}"


class CheckStandard(models.Model):
    calibration_check = models.ForeignKey(Check, models.CASCADE, related_name="+")
    standard = models.ForeignKey(Instrument, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["calibration_check", "standard"], name="a_standard_once_a_check")
        ]

    def __str__(self) -> str:
        return f"{self.standard} in {self.calibration_check}"
