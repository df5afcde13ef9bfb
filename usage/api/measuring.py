"""`measure/`. It takes a POST for its body, and stores nothing."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.api.fields import (
    EntrySerializer,
    RowSerializer,
    Value,
    conditions_field,
    optional_text,
    optional_value,
)
from calibration.models import DecisionRule, Instrument
from core.api import NaturalKey, StrictSerializer
from core.api.reading import read_stated
from core.errors import Refusal
from decisions.api.points import BudgetLineSerializer, DecidedPointSerializer, FindingSerializer
from decisions.services.evidence.stacks import MAX_MEMBERS
from metrology.rounding import ROUNDINGS
from metrology.stated_points import MAX_READINGS
from usage.services.measuring import measure


class MeasureRequestSerializer(StrictSerializer):
    instrument = NaturalKey("tag", Instrument.objects.all())
    reading = optional_value("What it showed, or for a source its marked or set value.")
    readings = serializers.ListField(
        child=Value(), max_length=MAX_READINGS, required=False, help_text="Several, to be averaged."
    )
    at = serializers.DateTimeField(required=False, help_text="By default, now.")
    conditions = conditions_field()
    members = serializers.ListField(
        child=Value(),
        max_length=MAX_MEMBERS,
        required=False,
        help_text="Those of a set that make the value. By default, the fewest.",
    )
    function = optional_text()
    unit = optional_text("Of the value. By default the reading's, else the diagram's.")
    range = optional_value()
    nominal = optional_value("Of the measured item, for its tolerance.")
    tolerance = optional_value()
    lower = optional_value("A limit on the measured item.")
    upper = optional_value()
    rule = NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)
    rounding = serializers.ChoiceField(ROUNDINGS, default="up")


class MeasurementSerializer(EntrySerializer):
    instrument = serializers.CharField()
    at = serializers.DateTimeField()
    assigned = serializers.BooleanField(help_text="If false, `reasons` says why there is no value.")
    reasons = FindingSerializer(many=True)
    warnings = FindingSerializer(many=True)
    diagram_version = serializers.IntegerField(allow_null=True)
    certificate = serializers.CharField(allow_null=True)
    value = serializers.CharField(allow_null=True)
    uncertainty = serializers.CharField(allow_null=True, help_text="Expanded, at 95.45 %.")
    unit = serializers.CharField(required=False)
    correction = serializers.CharField(required=False, allow_null=True)
    standard_uncertainty = serializers.CharField(required=False)
    k = serializers.FloatField(required=False)
    dof = serializers.FloatField(required=False, allow_null=True)
    band = serializers.CharField(required=False, help_text="The half-width that the row gives here.")
    row = RowSerializer(required=False)
    members = serializers.ListField(child=serializers.CharField(), required=False)
    budget = BudgetLineSerializer(many=True, required=False)
    written = serializers.DictField(child=serializers.CharField(), required=False)
    conformity = DecidedPointSerializer(allow_null=True)


class MeasureView(APIView):
    @extend_schema(request=MeasureRequestSerializer, responses=MeasurementSerializer)
    def post(self, request: Request) -> Response:
        """The corrected value of a reading with its uncertainty, and with limits whether it conforms."""
        values = read_stated(request, MeasureRequestSerializer)
        if "reading" in values:
            if "readings" in values:
                raise Refusal("Give reading or readings, not both.", field="readings")
            values["readings"] = [values.pop("reading")]
        rounding, readings = values.pop("rounding"), values.pop("readings", [])
        return Response(measure(readings=readings, **values).to_mapping(rounding))


urlpatterns = [path("measure/", MeasureView.as_view(), name="measure")]
