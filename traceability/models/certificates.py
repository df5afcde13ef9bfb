from django.conf import settings
from django.db import models
from django.db.models.functions import Upper

from calibration.models import Instrument
from core.models import Immutable
from traceability.models.laboratories import Laboratory

BASELESS = models.Q(laboratory=None, linked=False)
"""A certificate of this lab that names no standard."""
BROKEN_LINK = models.Q(lapsed=True) | ~models.Q(shrinks="")


class Certificate(Immutable):
    """Who calibrated an instrument, when, and with what uncertainty. No laboratory means this one."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="certificates")
    number = models.CharField(max_length=100, db_index=True)
    laboratory = models.ForeignKey(
        Laboratory, models.PROTECT, null=True, blank=True, related_name="certificates"
    )
    calibrated_on = models.DateField()
    calibrated_at = models.DateTimeField()
    due_on = models.DateField(null=True, blank=True)
    uncertainty = models.CharField(
        max_length=200, blank=True, help_text="At k = 2, where no point gives one, such as '2 ppm + 1 µV'."
    )
    points = models.JSONField(default=list, blank=True)
    file = models.ForeignKey("core.StoredFile", models.PROTECT, null=True, blank=True, related_name="+")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    adds_results = models.BooleanField(
        default=False, help_text="It brings the results of the one it replaces, which has the same number."
    )
    remarks = models.TextField(blank=True)
    linked = models.BooleanField(default=False, editable=False, help_text="It rests on other certificates.")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        # Rows are wide, so what searches and chains ask of every certificate is kept in indexes.
        indexes = [
            models.Index(fields=["calibrated_on", "id"], name="certificate_day"),
            models.Index(fields=["laboratory", "calibrated_on"], name="certificate_issuer_day"),
            models.Index(fields=["id", "number"], name="certificate_search"),
            models.Index(Upper("number"), name="certificate_number_any_case"),
            models.Index(fields=["id"], condition=BASELESS, name="certificate_baseless"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["laboratory", "number", "adds_results"], name="outside_certificate_number"
            ),
            models.UniqueConstraint(
                fields=["number"], condition=models.Q(laboratory=None), name="own_certificate_number"
            ),
        ]

    def __str__(self) -> str:
        return self.number


class CertificateLink(Immutable):
    """One certificate rests on another. What was true of the link that day is kept, so it never changes."""

    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="links")
    upstream = models.ForeignKey(Certificate, models.PROTECT, related_name="downstream_links")
    upstream_due_on = models.DateField(null=True, blank=True)
    lapsed = models.BooleanField(help_text="The upstream one was past its due date on that day.")
    shrinks = models.CharField(
        max_length=500, blank=True, help_text="Where the uncertainty is below the upstream one, if anywhere."
    )

    class Meta:
        indexes = [models.Index(fields=["certificate"], condition=BROKEN_LINK, name="link_broken")]
        constraints = [
            models.UniqueConstraint(fields=["certificate", "upstream"], name="one_link_a_pair"),
            models.CheckConstraint(
                condition=~models.Q(certificate=models.F("upstream")), name="no_link_to_itself"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.certificate} rests on {self.upstream}"


class Holding(Immutable):
    """The instrument's calibration rests on this certificate, from a moment until its next holding.

    A certificate of a failed or held check is on record, but the instrument never holds it.
    """

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="holdings")
    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="holdings")
    since = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.instrument} holds {self.certificate}"


class Withdrawal(Immutable):
    """A certificate is no longer to be relied on."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    def __str__(self) -> str:
        return f"Withdrawal of {self.certificate}"


class Annulment(Immutable):
    """A withdrawn certificate's results were superseded, so its instrument counts as never having held it."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="annulment")

    def __str__(self) -> str:
        return f"Annulment of {self.certificate}"
