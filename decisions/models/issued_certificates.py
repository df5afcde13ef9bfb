from django.db import models

from core.models import Immutable
from decisions.models.decisions import Decision
from traceability.models import Certificate


class IssuedCertificate(Immutable):
    """What a certificate of this lab says beside its results, frozen when it was issued."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="issue")
    decision = models.ForeignKey(Decision, models.PROTECT, related_name="issues")
    as_found = models.ForeignKey(
        Decision,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="For an as-left check, the results before the adjustment.",
    )
    logo = models.ForeignKey("core.StoredFile", models.PROTECT, null=True, related_name="+")
    facts = models.JSONField()
    facts_version = models.PositiveSmallIntegerField(default=1)
    seal = models.CharField(max_length=64, default="")

    def __str__(self) -> str:
        return str(self.certificate)


class CertificateFile(Immutable):
    """An issued certificate in one form. It is made when first asked for, and is the same ever after."""

    class Form(models.TextChoices):
        PDF = "pdf", "PDF"
        XML = "xml", "DCC"

    issue = models.ForeignKey(IssuedCertificate, models.PROTECT, related_name="files")
    form = models.CharField(max_length=3, choices=Form.choices)
    file = models.ForeignKey("core.StoredFile", models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issue", "form"], name="one_file_a_form")]

    def __str__(self) -> str:
        return f"{self.get_form_display()} of {self.issue}"
