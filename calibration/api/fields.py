"""Fields for values as labs type them. The services read their meaning, so every way in agrees."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api import StrictSerializer
from metrology.curves import CURVE_KINDS
from metrology.diagrams.diagram import MAX_ENTRIES
from metrology.points import JUDGED


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "number"}], "example": "10.00061"})
class Value(serializers.CharField):
    """A number, with or without a unit, kept as the text that was sent."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=200, **kwargs)


def optional_value(help_text: str | None = None) -> Value:
    return Value(required=False, allow_null=True, allow_blank=True, help_text=help_text)


def optional_text(help_text: str | None = None) -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_null=True, allow_blank=True, max_length=200, help_text=help_text
    )


def conditions_field() -> serializers.DictField:
    help_text = "By influence quantity. A temperature is in °C unless it carries a unit."
    return serializers.DictField(child=Value(), required=False, help_text=help_text)


def ranges_field(help_text: str) -> serializers.DictField:
    ends = serializers.ListField(child=Value(allow_null=True), min_length=2, max_length=2)
    return serializers.DictField(child=ends, required=False, help_text=help_text)


class EntrySerializer(StrictSerializer):
    """An entry that is stored as JSON, and shown as it was typed: what it lacks is left out."""

    def to_representation(self, instance: Any) -> Any:
        return instance

    def run_validation(self, *args: Any, **kwargs: Any) -> Any:
        entry = super().run_validation(*args, **kwargs)
        return {name: value for name, value in entry.items() if value not in (None, "")}


class RowSerializer(EntrySerializer):
    member = optional_text("The name of one weight, block or pin of a set, such as '2 g*'.")
    function = optional_text()
    unit = serializers.CharField(max_length=40)
    to = Value()
    range = optional_value("What '% rng' refers to.")
    span = optional_value("What '% span' refers to. By default, to − from.")
    resolution = optional_value()
    tolerance = Value(help_text="As on the data sheet, such as '0.0035 % rdg + 0.0005 % rng'.")
    k = optional_value("With neither k nor level, the band is a guaranteed limit.")
    level = optional_value("The band's coverage probability, such as 0.99.")
    stability = optional_value("The most an assigned value may move within an interval.")
    usage = ranges_field("The ranges of influence quantities in which the row holds.")
    within = optional_text("The time since calibration for which the row holds, such as '90 days'.")
    judge = serializers.ChoiceField(JUDGED, required=False, help_text="The mean, or each reading.")

    def get_fields(self) -> dict[str, Any]:
        return {"from": Value(), **super().get_fields()}


class CorrectionSerializer(EntrySerializer):
    member = optional_text("Which member of a set it is assigned to.")
    function = optional_text()
    range = optional_value()
    unit = serializers.CharField(max_length=40)
    at = Value(help_text="The marked or indicated value.")
    correction = Value(help_text="The true value is at + correction.")
    standard_uncertainty = Value()
    conditions = conditions_field()


class CurveEntrySerializer(EntrySerializer):
    reading = Value()
    value = Value()
    u = optional_value("The value's standard uncertainty.")


class CurveSerializer(EntrySerializer):
    function = optional_text()
    range = optional_value("Without it, the curve holds for every range of the function.")
    unit = serializers.CharField(max_length=40, help_text="Of the value.")
    reading_unit = optional_text("With it the curve converts readings, and without it corrects them.")
    kind = serializers.ChoiceField(CURVE_KINDS)
    constant = optional_value("Value over reading.")
    u = optional_value("The constant's standard uncertainty.")
    coefficients = serializers.ListField(child=Value(), required=False, help_text="The constant term first.")
    covariance = serializers.ListField(child=serializers.ListField(child=Value()), required=False)
    gives = serializers.ChoiceField(["value", "reading"], required=False)
    to = optional_value("With from, the range of a polynomial's argument.")
    points = serializers.ListField(child=CurveEntrySerializer(), max_length=MAX_ENTRIES, required=False)
    r0 = optional_value("A platinum thermometer's resistance at 0 °C: 100 Ω by default.")
    a = optional_value("With b and c, its own coefficients. By default those of IEC 60751.")
    b = optional_value()
    c = optional_value()
    type = optional_text("A thermocouple's letter: B, E, J, K, N, R, S or T.")
    reference_junction = optional_value("Its temperature: 0 °C by default.")
    conditions = conditions_field()
    fit = serializers.JSONField(required=False, help_text="A fit, as the product wrote it.")
    residual_sd = optional_value()
    uncertainties = serializers.ListField(child=serializers.DictField(child=Value()), required=False)

    def get_fields(self) -> dict[str, Any]:
        return {**super().get_fields(), "from": optional_value()}


class DynamicsSerializer(EntrySerializer):
    order = serializers.IntegerField(min_value=1, max_value=2, required=False)
    time_constant = optional_value("First order, such as '2.5 s'.")
    natural_frequency = optional_value("Second order, such as '50 Hz'.")
    natural_angular_frequency = optional_value()
    damping = optional_value()
    band = optional_value("For settling, as a fraction of the step: 0.02 by default.")
    gain_limit = optional_value("For the usable bandwidth, as a fraction.")
    phase_limit = optional_value("For the usable bandwidth, in degrees.")


def entries(serializer: type[EntrySerializer], **options: Any) -> Any:
    return serializers.ListField(child=serializer(), max_length=MAX_ENTRIES, **options)
