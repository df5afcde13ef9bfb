from django.db import models

from core.models import Record
from metrology.rules import METHODS, Rule

RULE_FIELDS = ("name", "method", "parameters", "statement", "least_tur", "tur_definition", "itp", "steps")


class DecisionRule(Record):
    """How a reading and its uncertainty become a verdict. A decision keeps a copy of the rule it used."""

    class Statement(models.TextChoices):
        BINARY = "binary", "Binary: pass or fail"
        FOUR_STATE = "four_state", "Four states: with conditional pass and conditional fail"
        NONE = "none", "None: values only, with no statement of conformity"

    class TurDefinition(models.TextChoices):
        TUR = "tur", "Tolerance over expanded uncertainty (Z540.3)"
        TUR_STANDARD = "tur_standard", "Ratio of standard uncertainties"

    class PriorSource(models.TextChoices):
        ASSUMED = "assumed", "Assumed in-tolerance probability"
        HISTORY = "history", "The model's as-found history"

    name = models.CharField(max_length=100, unique=True)
    description = models.TextField(blank=True)
    method = models.CharField("guard-band method", max_length=40, choices=list(METHODS.items()))
    parameters = models.JSONField(default=dict, blank=True)
    steps = models.JSONField("steps by TUR", default=list, blank=True)
    statement = models.CharField(max_length=20, choices=Statement.choices, default=Statement.BINARY)
    least_tur = models.FloatField("least TUR", default=4.0)
    tur_definition = models.CharField(
        "TUR definition", max_length=20, choices=TurDefinition.choices, default=TurDefinition.TUR
    )
    itp = models.FloatField("assumed in-tolerance probability", default=0.95)
    prior_source = models.CharField(max_length=20, choices=PriorSource.choices, default=PriorSource.ASSUMED)
    shipped = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def as_rule(self) -> Rule:
        return Rule.from_mapping({name: getattr(self, name) for name in RULE_FIELDS})
