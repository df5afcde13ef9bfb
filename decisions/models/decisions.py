from django.conf import settings
from django.db import models

from calibration.models import DiagramVersion, Instrument, WorkOrder
from core.models import Immutable
from decisions.models.checks import Check
from metrology.verdicts import VERDICT_CHOICES
from traceability.models import Certificate


class Action(models.TextChoices):
    NONE = "none"
    REPEAT_CHECK = "repeat_check", "Repeat the check"
    UPDATE_DIAGRAM = "update_diagram", "Update the diagram"
    RETURN_TO_SERVICE = "return_to_service", "Return to service"
    REVIEW = "review"
    ADJUST = "adjust"


RELEASING = (Action.UPDATE_DIAGRAM, Action.RETURN_TO_SERVICE)


class Decision(Immutable):
    """The verdict on a check, with every input that it used, so that it can be recomputed years later."""

    calibration_check = models.OneToOneField(
        Check, models.PROTECT, related_name="decision", verbose_name="check"
    )
    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="decisions")
    performed_at = models.DateTimeField(db_index=True)
    verdict = models.CharField(max_length=20, choices=VERDICT_CHOICES)
    action = models.CharField(max_length=20, choices=Action.choices)
    explanation = models.TextField()
    coded_explanation = models.JSONField(
        null=True, help_text="The explanation's code and parameters. Release 0.1.0 kept only the sentence."
    )
    reasons = models.JSONField(
        default=list, help_text="Why it is invalid, or what still holds the instrument."
    )
    warnings = models.JSONField(default=list)
    traceable = models.BooleanField()
    in_tolerance = models.BooleanField(null=True)
    as_found_on = models.DateField(
        null=True, help_text="The lab's day, if it is a valid, full, as-found check."
    )
    least_tur = models.FloatField("least TUR", null=True)
    tur_adequate = models.BooleanField("every TUR adequate", null=True)
    rule = models.JSONField()
    standards = models.JSONField(
        default=list, help_text="Each standard, with the certificate it held that day."
    )
    inputs = models.JSONField()
    results = models.JSONField()
    inspections = models.JSONField(default=list)
    criteria = models.JSONField(default=list, help_text="Each with its value, unit and verdict.")
    deviations = models.JSONField(default=list, help_text="How the check departs from its procedure.")
    figures = models.JSONField(null=True, help_text="What the balance or pipette method worked out.")
    engine_version = models.CharField(max_length=20)
    diagram = models.ForeignKey(
        DiagramVersion, models.PROTECT, null=True, related_name="+", verbose_name="diagram judged on"
    )
    work_order = models.ForeignKey(WorkOrder, models.PROTECT, null=True, related_name="decisions")
    needs_signature = models.BooleanField(default=False)
    previous_seal = models.CharField(max_length=64, blank=True)
    seal = models.CharField(max_length=64)
    seal_version = models.PositiveSmallIntegerField(default=1)

    class Meta:
        # Rows are wide, so the dashboard counts from indexes.
        indexes = [
            models.Index(fields=["as_found_on", "in_tolerance"], name="decision_as_found"),
            models.Index(fields=["instrument", "performed_at", "verdict"], name="decision_sequence"),
            models.Index(fields=["id"], condition=models.Q(needs_signature=True), name="decision_to_sign"),
            models.Index(
                fields=["instrument", "performed_at", "calibration_check"],
                condition=models.Q(tur_adequate=False),
                name="decision_low_tur",
            ),
        ]
        constraints = [
            models.UniqueConstraint(fields=["instrument", "previous_seal"], name="seals_do_not_fork"),
            models.CheckConstraint(
                condition=~models.Q(verdict="invalid") | models.Q(action="none"),
                name="invalid_changes_nothing",
            ),
        ]

    def __str__(self) -> str:
        return f"Decision on check {self.calibration_check_id}"


class Grant(Immutable):
    """What a decision gave: its certificate, a new diagram, release.

    It is stored with the decision, or later with a signature where the lab requires approval.
    """

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="grant")
    certificate = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="grants")
    diagram = models.OneToOneField(DiagramVersion, models.PROTECT, null=True, related_name="grant")
    released = models.BooleanField(default=False)
    release_blockers = models.JSONField(default=list, db_column="holds")
    signed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    signed_name = models.CharField(max_length=300, blank=True)
    signed_at = models.DateTimeField(null=True)
    meaning = models.CharField(max_length=200, blank=True)
    signature = models.CharField(
        max_length=64,
        blank=True,
        help_text="A hash that binds name, time and meaning to the decision's seal.",
    )

    def __str__(self) -> str:
        return f"Grant of {self.decision}"
