from django.conf import settings
from django.db import models

from calibration.models import DeviceModel, Instrument
from core.models import Record


class IntervalReview(Record):
    """What as-found history says of the interval of a model, or of one instrument."""

    class Status(models.TextChoices):
        PROPOSED = "proposed"
        ACCEPTED = "accepted"
        DECLINED = "declined"
        SUPERSEDED = "superseded"
        NO_CHANGE = "no_change", "No change proposed"

    class Outcome(models.TextChoices):
        SHORTEN = "shorten"
        LENGTHEN = "lengthen"
        KEEP = "keep"
        TOO_LITTLE_EVIDENCE = "too_little_evidence", "Too little evidence"

    class Method(models.TextChoices):
        A3 = "a3", "A3: test of the present interval"
        S2 = "s2", "S2: reliability against time"
        DRIFT = "drift", "Measured drift"

    model = models.ForeignKey(DeviceModel, models.PROTECT, related_name="interval_reviews")
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, null=True, blank=True, related_name="interval_reviews"
    )
    status = models.CharField(max_length=20, choices=Status.choices, db_index=True)
    latest = models.BooleanField(default=True, help_text="No later review of the same subject exists.")
    outcome = models.CharField(max_length=20, choices=Outcome.choices)
    method = models.CharField(max_length=10, choices=Method.choices, blank=True)
    current_interval = models.CharField(max_length=100)
    proposed_interval = models.CharField(max_length=100, blank=True)
    interval_days = models.PositiveIntegerField(null=True, blank=True)
    target = models.FloatField("reliability target")
    confidence = models.FloatField(null=True, blank=True)
    calibrations = models.PositiveIntegerField("as-found checks")
    passes = models.PositiveIntegerField("found in tolerance")
    statement = models.TextField()
    notes = models.JSONField(default=list, blank=True)
    evidence = models.JSONField(null=True, blank=True, help_text="The analysis that was followed.")
    basis = models.CharField(
        max_length=400, editable=False, help_text="What was read. While it stands, no review is repeated."
    )
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    decided_at = models.DateTimeField(null=True, blank=True)
    note = models.TextField("manager's note", blank=True)

    class Meta:
        app_label = "decisions"
        constraints = [
            models.UniqueConstraint(
                fields=["model"], condition=models.Q(latest=True, instrument=None), name="latest_model_review"
            ),
            models.UniqueConstraint(
                fields=["instrument"], condition=models.Q(latest=True), name="latest_instrument_review"
            ),
        ]

    def __str__(self) -> str:
        return f"Interval review {self.pk}"

    @property
    def subject(self) -> DeviceModel | Instrument:
        return self.instrument or self.model
