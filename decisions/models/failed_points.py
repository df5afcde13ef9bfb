"""The points at which instruments have failed, and the checks that answered them."""

from django.db import models

from calibration.models import Instrument
from core.models import Immutable, Record
from decisions.models.checks import Check
from metrology.point_keys import PointKey


class Recheck(Immutable):
    """A check answered some failed points. They count again if it is superseded."""

    calibration_check = models.ForeignKey(Check, models.PROTECT, related_name="+", verbose_name="check")
    points = models.JSONField(help_text="What it answered, for the audit trail.")

    def __str__(self) -> str:
        return f"Points checked again in check {self.calibration_check_id}"


class FailedPoint(Record):
    """A point, inspection or criterion that an instrument failed. It blocks release until it is cleared."""

    class Kind(models.TextChoices):
        POINT = "point"
        INSPECTION = "inspection"
        CRITERION = "criterion"

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="failures")
    failed_at = models.DateTimeField()
    source = models.CharField(max_length=40, blank=True, help_text="What found it: check:12 or recall:3.")
    kind = models.CharField(max_length=10, choices=Kind.choices, default=Kind.POINT)
    label = models.TextField(blank=True, help_text="Of an inspection or a criterion.")
    function = models.TextField(blank=True)
    range = models.TextField(blank=True)
    unit = models.TextField(blank=True)
    nominal = models.TextField(blank=True)
    setting = models.JSONField(default=dict, blank=True)
    direction = models.CharField(max_length=10, blank=True)
    member = models.TextField(blank=True)
    width = models.TextField(
        blank=True, help_text="Of its tolerance. A check this near to it checks it again."
    )
    cleared_at = models.DateTimeField(null=True, blank=True)
    recheck = models.ForeignKey(Recheck, models.PROTECT, null=True, blank=True, related_name="failures")

    class Meta:
        indexes = [
            models.Index(fields=["instrument"], condition=models.Q(cleared_at=None), name="failed_point_open")
        ]

    def __str__(self) -> str:
        return self.key.describe() if self.kind == self.Kind.POINT else f"“{self.label}”"

    @property
    def key(self) -> PointKey:
        parts = ("function", "range", "unit", "nominal", "direction", "member")
        return PointKey.from_mapping(
            {name: getattr(self, name) for name in parts} | {"conditions": self.setting}
        )
