"""The members of sets that are not to be used."""

from django.conf import settings
from django.db import models

from calibration.models.instruments import Instrument
from core.models import Record
from metrology.point_keys import PointKey


class MemberWithdrawal(Record):
    """One weight, block or pin is out of use from a moment on, and its set is in limited service."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="member_withdrawals")
    member = models.TextField(help_text="Its name, else its value.")
    function = models.TextField(blank=True)
    unit = models.TextField()
    nominal = models.TextField()
    since = models.DateTimeField()
    until = models.DateTimeField(null=True, blank=True, help_text="When a check passed it again.")
    ending_source = models.CharField(max_length=40, blank=True, help_text="That check, such as check:12.")
    reason = models.TextField()
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    def __str__(self) -> str:
        return f"Withdrawal of {self.member} of {self.instrument}"

    @property
    def is_taken_back(self) -> bool:
        return self.until == self.since

    @property
    def key(self) -> PointKey:
        return PointKey.from_mapping(
            {name: getattr(self, name) for name in ("function", "unit", "nominal", "member")}
        )
