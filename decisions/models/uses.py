from django.conf import settings
from django.db import models

from calibration.models import Instrument
from core.models import Immutable


def _value(help_text: str = "") -> "models.CharField[str, str]":
    return models.CharField(max_length=200, blank=True, help_text=help_text)


class Use(Immutable):
    """An instrument was used on a job or lot. Values are exact decimal text in `unit`."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="uses")
    reference = models.CharField(max_length=200, db_index=True, help_text="The job, lot or product.")
    at = models.DateTimeField()
    owner = _value("Who to tell. Empty means the instrument's owner.")
    function = _value()
    unit = _value()
    range = _value()
    reading = _value("What the instrument showed, or its marked or set value.")
    correction = _value("What the user added to the reading, if anything.")
    lower = _value()
    upper = _value()
    conditions = models.JSONField(default=dict, blank=True)
    digest = models.CharField(max_length=24, unique=True, editable=False)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        indexes = [models.Index(fields=["instrument", "at"])]

    def __str__(self) -> str:
        return f"Use of {self.instrument} on {self.reference}"
