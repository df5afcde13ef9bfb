from django.conf import settings
from django.db import models
from django.db.models.functions import Upper

from calibration.models.device_models import DeviceModel, DiagramVersion
from core.models import Immutable, Record
from metrology.periods import Interval, parse_interval


class Status(models.TextChoices):
    UNCALIBRATED = "uncalibrated"
    IN_SERVICE = "in_service", "In service"
    OUT_OF_SERVICE = "out_of_service", "Out of service"
    RETIRED = "retired"


class Location(Record):
    name = models.CharField(max_length=200, unique=True)
    description = models.CharField(max_length=500, blank=True)
    is_storage = models.BooleanField(default=False, help_text="Instruments here are stored, not in use.")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Instrument(Record):
    """One unit of a model, known by its asset tag."""

    tag = models.CharField(max_length=100, unique=True)
    model = models.ForeignKey(DeviceModel, models.PROTECT, related_name="instruments")
    serial = models.CharField("serial number", max_length=100, blank=True, db_index=True)
    external_id = models.CharField(max_length=200, blank=True, help_text="An asset system's own id for it.")
    description = models.CharField(max_length=500, blank=True)
    firmware = models.CharField(max_length=100, blank=True)
    location = models.ForeignKey(Location, models.PROTECT, null=True, blank=True, related_name="instruments")
    stored = models.BooleanField(default=False, help_text="Put away, not in use.")
    owner = models.CharField(
        max_length=200, blank=True, help_text="The person, department or customer to tell."
    )
    owner_email = models.EmailField(blank=True)
    interval = models.CharField(
        max_length=100, blank=True, help_text="Empty means the model's, and 'none' means no interval."
    )
    rule = models.ForeignKey("DecisionRule", models.PROTECT, null=True, blank=True, related_name="+")
    notes = models.TextField(blank=True)

    # What follows is the outcome of checks and certificates. Only services change it.
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.UNCALIBRATED)
    calibrated_at = models.DateTimeField(null=True, blank=True)
    due_on = models.DateField(null=True, blank=True)
    diagram = models.ForeignKey(
        DiagramVersion, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="own diagram"
    )
    last_result_at = models.DateTimeField("latest valid full check or certificate", null=True, blank=True)
    certified = models.BooleanField(
        "released on a certificate", default=False, editable=False, help_text="At any time, now or before."
    )

    class Meta:
        ordering = ["tag"]
        indexes = [
            models.Index(fields=["status", "due_on"]),
            models.Index(fields=["due_on", "model", "interval", "status"]),
            models.Index(
                fields=["status"], condition=models.Q(certified=False), name="instrument_uncertified"
            ),
            models.Index(Upper("tag"), name="instrument_tag_any_case"),
            models.Index(Upper("serial"), name="instrument_serial_any_case"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["external_id"],
                condition=~models.Q(external_id=""),
                name="instrument_external_id",
                violation_error_message="Another instrument has this external id.",
            ),
            models.CheckConstraint(condition=models.Q(status__in=Status.values), name="instrument_status"),
        ]

    def __str__(self) -> str:
        return self.tag

    @property
    def effective_interval(self) -> Interval | None:
        return parse_interval(self.interval or self.model.interval)

    @property
    def effective_diagram(self) -> DiagramVersion | None:
        return self.diagram or self.model.diagram


class StatusEntry(Immutable):
    """An instrument's status and due date from a moment on, so that any past moment can be asked about.

    Records arrive late and out of order. Of the entries that span a moment, the last one written holds.
    """

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="status_entries")
    status = models.CharField(max_length=20, choices=Status.choices)
    calibrated_at = models.DateTimeField(null=True, blank=True)
    due_on = models.DateField(null=True, blank=True)
    since = models.DateTimeField()
    until = models.DateTimeField(null=True, blank=True)
    reason = models.TextField()
    source = models.CharField(
        max_length=40, blank=True, help_text="What is behind it, such as check:12, recall:3 or entry:40."
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        verbose_name_plural = "status entries"

    def __str__(self) -> str:
        return f"{self.get_status_display()}: {self.reason}"

    @property
    def origin(self) -> str:
        """What brought this status about.

        Shared with the entries that continue or restate this one, as their `source`.
        """
        return self.source or f"entry:{self.pk}"


class Placement(Immutable):
    """Where an instrument was from a moment on. The first one has no start, and holds for all before."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="placements")
    location = models.ForeignKey(Location, models.PROTECT, null=True, blank=True, related_name="placements")
    stored = models.BooleanField(default=False)
    since = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.instrument} at {self.location or 'no known location'}"
