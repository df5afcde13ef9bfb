from django.conf import settings
from django.db import models

from calibration.models import Instrument
from core.models import Immutable, Record
from decisions.models.checks import Check
from decisions.models.decisions import Decision
from decisions.models.uses import Use
from metrology.verdicts import VERDICT_CHOICES, Verdict

UNKNOWN = "unknown"
RECALLED_VERDICTS = [*(pair for pair in VERDICT_CHOICES if pair[0] != Verdict.INVALID), (UNKNOWN, "Unknown")]


class Recall(Record):
    """What relied on an instrument that was then found wrong, each decided again."""

    class Status(models.TextChoices):
        OPEN = "open"
        CLOSED = "closed"
        CANCELLED = "cancelled"

    class Cause(models.TextChoices):
        OUT_OF_TOLERANCE = "out_of_tolerance", "Found out of tolerance"
        UNSTABLE = "unstable", "Moved by more than its stability"

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="recalls")
    decision = models.OneToOneField(Decision, models.PROTECT, related_name="recall")
    cause = models.CharField(max_length=20, choices=Cause.choices)
    found_at = models.DateTimeField()
    since = models.DateTimeField("last known good", null=True, blank=True, help_text="Empty means never.")
    until = models.DateTimeField(
        null=True, blank=True, help_text="When it was calibrated again. Empty means not yet."
    )
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.OPEN)
    run = models.PositiveIntegerField(default=0, help_text="Counts the computations begun.")
    queued = models.BooleanField(default=False, help_text="A computation is waiting to begin.")
    computed_at = models.DateTimeField(null=True, blank=True, help_text="Empty while it is being computed.")
    job = models.ForeignKey("core.Job", models.SET_NULL, null=True, blank=True, related_name="+")
    counts = models.JSONField(default=dict, blank=True, help_text="Checks, uses, and items by impact.")
    closed_at = models.DateTimeField(null=True, blank=True)
    closed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    close_reason = models.TextField("reason for closing", blank=True)

    def __str__(self) -> str:
        return f"Recall {self.pk}"


class Disposition(Immutable):
    """What a manager decided about some items of a recall. A later one overrides it, and both are kept."""

    class Kind(models.TextChoices):
        NO_ACTION = "no_action", "No action needed"
        OWNER_NOTIFIED = "owner_notified", "Owner notified"
        RECHECK = "recheck", "Check it again"
        PRODUCT_HELD = "product_held", "Product held or recalled"

    recall = models.ForeignKey(Recall, models.PROTECT, related_name="dispositions")
    kind = models.CharField(max_length=20, choices=Kind.choices)
    note = models.TextField(blank=True)
    item_ids = models.JSONField(default=list)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    def __str__(self) -> str:
        return self.get_kind_display()


class RecallItem(models.Model):
    """One check or use in a recall. It is derived, and computed afresh when a record arrives late."""

    class Impact(models.TextChoices):
        WORSE = "worse"
        UNKNOWN = "unknown"
        BETTER = "better"
        UNCHANGED = "unchanged"

    recall = models.ForeignKey(Recall, models.PROTECT, related_name="items", db_index=False)
    calibration_check = models.ForeignKey(
        Check, models.PROTECT, null=True, blank=True, related_name="recall_items", verbose_name="check"
    )
    use = models.ForeignKey(Use, models.PROTECT, null=True, blank=True, related_name="recall_items")
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="recall_items", db_index=False)
    at = models.DateTimeField()
    run = models.PositiveIntegerField()
    depth = models.PositiveSmallIntegerField(help_text="1 if it relied on the recalled instrument itself.")
    held = models.BooleanField(default=False, help_text="The instrument's later use rested on this check.")
    held_until = models.DateTimeField(null=True, blank=True)
    verdict_was = models.CharField("verdict as issued", max_length=20, choices=RECALLED_VERDICTS, blank=True)
    verdict_now = models.CharField(max_length=20, choices=RECALLED_VERDICTS, default=UNKNOWN)
    conformance_probability = models.FloatField(null=True, blank=True)
    verdict_with_drift = models.CharField(max_length=20, choices=RECALLED_VERDICTS, default=UNKNOWN)
    conformance_probability_with_drift = models.FloatField(null=True, blank=True)
    impact = models.CharField(max_length=10, choices=Impact.choices, default=Impact.UNKNOWN)
    rank = models.FloatField(null=True, blank=True, help_text="Lower is worse. Empty until it is decided.")
    points = models.JSONField(default=list, blank=True)
    taken_out_of_service = models.BooleanField(default=False)
    disposition = models.ForeignKey(Disposition, models.PROTECT, null=True, blank=True, related_name="items")

    class Meta:
        indexes = [models.Index(fields=["recall", "rank"]), models.Index(fields=["instrument", "recall"])]
        constraints = [
            models.UniqueConstraint(fields=["recall", "calibration_check"], name="a_check_once_a_recall"),
            models.UniqueConstraint(fields=["recall", "use"], name="a_use_once_a_recall"),
        ]

    def __str__(self) -> str:
        return f"Use on {self.use.reference}" if self.use else f"Check {self.calibration_check_id}"

    @property
    def owner(self) -> str:
        """Who to tell."""
        return (self.use.owner if self.use else "") or self.instrument.owner

    @property
    def owner_email(self) -> str:
        return "" if self.use and self.use.owner else self.instrument.owner_email


IN_DOUBT = (RecallItem.Impact.WORSE, RecallItem.Impact.UNKNOWN)
