from django.conf import settings
from django.db import models

from calibration.models.device_models import DeviceModel
from core.models import Immutable


class Procedure(Immutable):
    """One version of how a model is checked: its points, its method, and the budget at each point."""

    class Method(models.TextChoices):
        DIRECT_READING = "direct_reading", "Direct reading"
        OPPOSITION = "opposition"
        NULL = "null"
        SUBSTITUTION = "substitution"
        INDIRECT = "indirect"
        BALANCE = "balance", "Balance (after EURAMET cg-18)"
        PIPETTE = "pipette", "Piston pipette (after ISO 8655-6)"

    name = models.CharField(max_length=200)
    version = models.PositiveIntegerField()
    model = models.ForeignKey(DeviceModel, models.PROTECT, related_name="procedures")
    other_models = models.ManyToManyField(DeviceModel, blank=True, related_name="shared_procedures")
    required = models.BooleanField(default=False, help_text="A full check without it goes to review.")
    retired = models.BooleanField(default=False, help_text="No new check follows it.")
    method = models.CharField(max_length=20, choices=Method.choices, default=Method.DIRECT_READING)
    parameters = models.JSONField(default=dict, blank=True, help_text="Of the balance or pipette method.")
    instructions = models.TextField(blank=True)
    conditions = models.JSONField(default=dict, blank=True, help_text="Those expected, for planning.")
    points = models.JSONField(default=list, blank=True)
    inspections = models.JSONField(default=list, blank=True)
    criteria = models.JSONField(default=list, blank=True)
    quantities = models.JSONField(default=list, blank=True, help_text="What an indirect method reads.")
    budget = models.JSONField(default=dict, blank=True)
    template = models.JSONField(
        default=dict, blank=True, help_text="The key, name, version and source of the template it came from."
    )
    reason = models.CharField(max_length=500, blank=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "version"], name="procedure_version")]

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}"

    @property
    def all_models(self) -> list[DeviceModel]:
        return [self.model, *(self.other_models.all() if self.pk else ())]

    def serves(self, model: DeviceModel) -> bool:
        return model.pk == self.model_id or model in self.all_models
