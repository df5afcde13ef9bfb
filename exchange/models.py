from django.conf import settings
from django.db import models

from core.models import Record


class ImportKind(models.TextChoices):
    REGISTER = "register", "Instrument register"
    HISTORY = "history", "Past calibrations"
    SHEET = "sheet", "Data sheet"
    LOG = "log", "Logger export"
    CERTIFICATE = "certificate", "Digital Calibration Certificate"


class Import(Record):
    """An uploaded file on its way in: how it is to be read, and what came of it."""

    class Status(models.TextChoices):
        PREVIEWING = "previewing", "Reading"
        PREVIEWED = "previewed", "Previewed"
        IMPORTING = "importing", "Importing"
        IMPORTED = "imported", "Imported"
        REFUSED = "refused", "Not imported"

    kind = models.CharField(max_length=20, choices=ImportKind.choices)
    file = models.ForeignKey("core.StoredFile", models.PROTECT, related_name="+")
    options = models.JSONField(default=dict, blank=True)
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.PREVIEWING)
    report = models.JSONField(default=dict, blank=True)
    error = models.JSONField(null=True, blank=True, help_text="Why it was refused: code, message and option.")
    job = models.ForeignKey("core.Job", models.SET_NULL, null=True, blank=True, related_name="+")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        app_label = "decisions"

    def __str__(self) -> str:
        return f"Import {self.pk}"

    @property
    def is_running(self) -> bool:
        return self.status in (self.Status.PREVIEWING, self.Status.IMPORTING)


class ColumnMapping(Record):
    """What the columns of a kind of file hold, kept for the next file with the same layout."""

    name = models.CharField(max_length=100, unique=True)
    kind = models.CharField(max_length=20, choices=ImportKind.choices)
    columns = models.JSONField()

    class Meta:
        app_label = "decisions"
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
