from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from core.models import Record
from core.queries import compiled_once

_PROBABILITY = [MinValueValidator(0.5), MaxValueValidator(0.999)]
_DAYS = [MinValueValidator(1), MaxValueValidator(36_500)]


class LabSettings(Record):
    """The choices of the lab that runs this installation. There is one row at most."""

    name = models.CharField(max_length=200, default="Calibration laboratory")
    address = models.TextField(blank=True)
    accreditation = models.CharField(max_length=200, blank=True, help_text="Printed on certificates.")
    logo = models.ForeignKey("core.StoredFile", models.PROTECT, null=True, blank=True, related_name="+")
    certificate_prefix = models.CharField(
        max_length=20, default="C", validators=[RegexValidator(r"^[\w.-]+\Z", "Use letters and digits.")]
    )
    show_due_date = models.BooleanField(
        default=False, help_text="Print due dates on certificates and labels."
    )
    default_rule = models.ForeignKey(
        "DecisionRule",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Empty means z540.3.",
    )
    require_approval = models.BooleanField(
        default=False,
        help_text="Release, diagram update and certificate wait for a second person's signature.",
    )
    round_to_month_end = models.BooleanField(default=False, help_text="Move due dates to their month's end.")
    lead_days = models.PositiveIntegerField(
        default=30,
        validators=[MaxValueValidator(3650)],
        help_text="How many days before the due date a recalibration order opens.",
    )
    lead_share_of_use = models.FloatField(
        default=0.9,
        validators=[MinValueValidator(0.5), MaxValueValidator(1)],
        help_text="The share of an interval's hours or cycles at which a recalibration order opens.",
    )
    notice_days = models.PositiveIntegerField(
        default=90,
        validators=[MaxValueValidator(3650)],
        help_text="How many days ahead to look for standards and accreditations that lapse.",
    )
    reliability_target = models.FloatField(
        default=0.95, validators=_PROBABILITY, help_text="The share that should be in tolerance when due."
    )
    interval_confidence = models.FloatField(
        default=0.7, validators=_PROBABILITY, help_text="How sure the evidence must be to propose a change."
    )
    shortest_interval_days = models.PositiveIntegerField(default=30, validators=_DAYS)
    longest_interval_days = models.PositiveIntegerField(default=1825, validators=_DAYS)

    class Meta:
        verbose_name = verbose_name_plural = "lab settings"
        constraints = [
            models.CheckConstraint(condition=models.Q(id=1), name="one_lab"),
            models.CheckConstraint(
                condition=models.Q(shortest_interval_days__lte=models.F("longest_interval_days")),
                name="interval_bounds_in_order",
                violation_error_message="The shortest interval is above the longest.",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "LabSettings":
        """The stored settings, or the defaults if none were ever saved."""
        return next(iter(_stored_settings()), None) or cls(id=1)


@compiled_once
def _stored_settings() -> models.QuerySet[LabSettings]:
    return LabSettings.objects.select_related("default_rule")


class Capability(Record):
    """The least expanded uncertainty (CMC) that the lab may claim over a range."""

    function = models.CharField(
        max_length=100,
        blank=True,
        help_text="The quantity, such as Length. Points are matched by their unit.",
    )
    unit = models.CharField(max_length=40)
    lower = models.CharField("from", max_length=60)
    upper = models.CharField("to", max_length=60)
    uncertainty = models.CharField(
        max_length=200, help_text="At about 95 %, such as '5 ppm + 1 µV' or 'Q[20 nm, 0.5e-6 L]'."
    )
    settings = models.JSONField(
        default=dict, blank=True, help_text="The range of each setting that it holds for."
    )
    kinds = models.JSONField(
        "kinds of item",
        default=list,
        blank=True,
        help_text="Words that the model's name, description or kind must have one of. Empty means any item.",
    )

    class Meta:
        verbose_name_plural = "capabilities"
        ordering = ["function", "id"]

    def __str__(self) -> str:
        return f"{self.function} {self.lower} to {self.upper} {self.unit}".strip()

    def as_row(self) -> dict[str, Any]:
        """The capability in the shape of a diagram row."""
        limits = {"from": self.lower, "to": self.upper, "tolerance": self.uncertainty}
        return {"function": self.function, "unit": self.unit, "usage": self.settings, **limits}
