from django.conf import settings
from django.db import models

from calibration.models.instruments import Instrument, Location
from calibration.models.work_orders import WorkOrder
from core.models import Immutable, Record


class Exposure(Immutable):
    """What one instrument met, or every instrument that was in a location at the time."""

    class State(models.TextChoices):
        IN_USE = "in_use", "In use"
        STORED = "stored"

    class Event(models.TextChoices):
        DROP = "drop", "Drop or blow"
        BROKEN_SEAL = "broken_seal", "Broken seal"
        OVERLOAD = "overload"
        LIQUID = "liquid", "Liquid ingress"
        OTHER = "other", "Other mishap"

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, null=True, blank=True, related_name="exposures", db_index=False
    )
    location = models.ForeignKey(
        Location, models.PROTECT, null=True, blank=True, related_name="exposures", db_index=False
    )
    at = models.DateTimeField(db_index=True)
    state = models.CharField(
        max_length=10, choices=State.choices, blank=True, help_text="Empty means as the register had it."
    )
    conditions = models.JSONField(default=dict, blank=True)
    measurand = models.JSONField(default=dict, blank=True, help_text="What was applied, by function.")
    event = models.CharField(max_length=20, choices=Event.choices, blank=True)
    note = models.CharField(max_length=500, blank=True)
    digest = models.CharField(max_length=24, editable=False)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["instrument", "at", "digest"], name="instrument_exposure_once"),
            models.UniqueConstraint(fields=["location", "at", "digest"], name="location_exposure_once"),
            models.CheckConstraint(
                condition=models.Q(instrument=None) ^ models.Q(location=None), name="exposure_of_one_thing"
            ),
        ]

    def __str__(self) -> str:
        return f"Exposure of {self.instrument or self.location}"


class Excursion(Record):
    """All that put an instrument at risk for one cause, between two of its calibrations."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="excursions")
    cause = models.CharField(max_length=200, help_text="The quantity or the event.")
    description = models.TextField()
    first_at = models.DateTimeField("first met")
    last_at = models.DateTimeField("last met")
    work_order = models.ForeignKey(
        WorkOrder,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="excursions",
        help_text="Empty if the instrument had already passed a later check when this was reported.",
    )

    def __str__(self) -> str:
        return f"Excursion {self.pk} of {self.instrument}"
