import json
from functools import lru_cache

from django.conf import settings
from django.db import models

from core.models import Immutable, Record
from metrology.diagrams.diagram import Diagram, parse_diagram


def _characteristic(help_text: str = "") -> "models.CharField[str, str]":
    return models.CharField(max_length=200, blank=True, help_text=help_text)


class DeviceModel(Record):
    """A kind of device, with what its data sheet says."""

    class Kind(models.TextChoices):
        INSTRUMENT = "instrument", "Indicating instrument"
        MATERIAL_MEASURE = "material_measure", "Material measure"
        CALIBRATOR = "calibrator", "Calibrator"

    class LimitsOn(models.TextChoices):
        MARKED = "marked", "The marked value: a plug gauge, a pin, a weight of a class"
        ASSIGNED = "assigned", "The assigned value: a standard resistor, used with its value"

    name = models.CharField(max_length=200, unique=True)
    manufacturer = models.CharField(max_length=200, blank=True)
    description = models.CharField(max_length=500, blank=True)
    kind = models.CharField(max_length=20, choices=Kind.choices, default=Kind.INSTRUMENT)
    adjustable = models.BooleanField(default=True)
    accuracy_class = models.CharField(
        max_length=40, blank=True, help_text="With a class, limits stay on the marked value."
    )
    limits_on = models.CharField(
        max_length=10,
        choices=LimitsOn.choices,
        blank=True,
        help_text="For a material measure. Empty means marked if it has a class, or limits that are values, "
        "one-sided or asymmetric.",
    )
    interval = models.CharField(
        max_length=100,
        blank=True,
        help_text="Such as '12 months' or '1 year or 2000 hours'. Empty means none.",
    )
    intermediate_interval = models.CharField(
        max_length=100, blank=True, help_text="The time between intermediate checks, such as '3 months'."
    )
    rule = models.ForeignKey("DecisionRule", models.PROTECT, null=True, blank=True, related_name="+")
    diagram = models.ForeignKey("DiagramVersion", models.PROTECT, null=True, blank=True, related_name="+")

    safety = models.JSONField("safety ranges", default=dict, blank=True)
    storage = models.JSONField("storage ranges", default=dict, blank=True)
    measurand_safety = models.JSONField("safety ranges of the measurand", default=dict, blank=True)

    resolution = _characteristic("For diagram rows that state none, such as '0.01 °C'.")
    repeatability = _characteristic("A standard deviation, used when a point has one reading.")
    stability = _characteristic("The most an assigned value may move within an interval, such as '2 ppm'.")
    wringing = _characteristic("For gauge blocks: the half-width that each joint adds, such as '0.02 µm'.")
    threshold = _characteristic()
    hysteresis = _characteristic()
    linearity = _characteristic()
    sensitivity = _characteristic()
    warm_up_time = _characteristic()
    position = _characteristic()
    zeroing = _characteristic()
    output_conditions = _characteristic()
    dynamics = models.JSONField("dynamic response", default=dict, blank=True)
    notes = models.TextField(blank=True)

    class Meta:
        verbose_name = "model"
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def indicates(self) -> bool:
        """Whether the device reads values, as against embodying or sourcing them."""
        return self.kind == self.Kind.INSTRUMENT

    @property
    def is_material_measure(self) -> bool:
        return self.kind == self.Kind.MATERIAL_MEASURE

    def limits_stay_marked(self, diagram: Diagram) -> bool:
        """Whether limits stay on the marked value, whatever is assigned. `diagram` is the one in force."""
        if self.is_material_measure and self.limits_on:
            return self.limits_on == self.LimitsOn.MARKED
        return bool(self.accuracy_class) or (self.is_material_measure and diagram.has_fixed_limits)


class DiagramVersion(Immutable):
    """One version of a model's calibration diagram, or of one instrument's own."""

    model = models.ForeignKey(DeviceModel, models.PROTECT, related_name="diagram_versions")
    instrument = models.ForeignKey(
        "Instrument", models.PROTECT, null=True, blank=True, related_name="diagram_versions"
    )
    version = models.PositiveIntegerField()
    rows = models.JSONField(default=list, blank=True)
    corrections = models.JSONField(default=list, blank=True)
    curves = models.JSONField(default=list, blank=True)
    since = models.DateTimeField(
        null=True,
        blank=True,
        help_text="The moment from which it describes the instrument. Empty means always.",
    )
    reason = models.CharField(max_length=500, blank=True)
    source_check = models.PositiveBigIntegerField(
        null=True,
        blank=True,
        help_text="The number of the check that it came from. Checks live a layer above.",
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["model", "version"], condition=models.Q(instrument=None), name="model_diagram_version"
            ),
            models.UniqueConstraint(fields=["instrument", "version"], name="instrument_diagram_version"),
        ]

    def __str__(self) -> str:
        return f"{self.instrument or self.model}, version {self.version}"

    def parse(self, model: DeviceModel) -> Diagram:
        return _parse(json.dumps([self.rows, self.corrections, self.curves], default=str), model.resolution)


@lru_cache(maxsize=256)
def _parse(content: str, resolution: str) -> Diagram:
    """Parse a diagram, with a cache.

    Many instruments share one diagram. Keyed by content, so an answer can never be stale.
    """
    return parse_diagram(*json.loads(content), resolution=resolution)
