"""`measure/` and `plan/`. They take a POST for its body, and store nothing."""

from typing import Any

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
from calibration.models import DecisionRule, DeviceModel, Instrument
from core.api import NaturalKey, StrictSerializer
from core.api.reading import read_body
from core.errors import Refusal
from decisions.api.points import BudgetLineSerializer, DecidedPointSerializer, FindingSerializer
from decisions.services.evidence.device import MOST_READINGS
from decisions.services.planning.plans import plan_checks
from decisions.services.planning.procedures import latest_procedures
from decisions.services.usage.measuring import measure
from metrology.rounding import ROUNDINGS


def _rule() -> NaturalKey:
    return NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)


class MeasureRequestSerializer(StrictSerializer):
    instrument = NaturalKey("tag", Instrument.objects.all())
    reading = optional_value("What it showed, or for a source its marked or set value.")
    readings = serializers.ListField(
        child=Value(), max_length=MOST_READINGS, required=False, help_text="Several, to be averaged."
    )
    at = serializers.DateTimeField(required=False, help_text="By default, now.")
    conditions = conditions_field()
    function = optional_text()
    unit = optional_text("Of the value. By default the reading's, else the diagram's.")
    range = optional_value()
    nominal = optional_value("Of the measured item, for its tolerance.")
    tolerance = optional_value()
    lower = optional_value("A limit on the measured item.")
    upper = optional_value()
    rule = _rule()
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
    budget = BudgetLineSerializer(many=True, required=False)
    written = serializers.DictField(child=serializers.CharField(), required=False)
    conformity = DecidedPointSerializer(allow_null=True)


class PlanRequestSerializer(StrictSerializer):
    model = NaturalKey("name", DeviceModel.objects.all())
    standards = NaturalKey("tag", Instrument.objects.all(), many=True, required=False)
    procedure = NaturalKey("name", latest_procedures(), required=False, allow_null=True)
    rule = _rule()
    conditions = conditions_field()
    required = optional_value("An expanded uncertainty to reach, such as '50 µV' or '10 ppm'.")  # type: ignore[assignment]
    intrinsic = optional_value("The expanded uncertainty that the measurand's definition leaves.")


class CandidateSerializer(EntrySerializer):
    instrument = serializers.CharField()
    id = serializers.IntegerField()
    model = serializers.CharField()
    adequate = serializers.BooleanField()
    usable = serializers.BooleanField(help_text="A pass would count, if only by narrowed acceptance limits.")
    points_covered = serializers.IntegerField()
    points_adequate = serializers.IntegerField()
    least_tur = serializers.FloatField(allow_null=True)
    worst_pfa = serializers.FloatField(allow_null=True)
    reasons = FindingSerializer(many=True)


class PlanSerializer(EntrySerializer):
    model = serializers.CharField()
    procedure = serializers.CharField(allow_null=True)
    rule = serializers.CharField()
    conditions = conditions_field()
    standards = serializers.ListField(child=serializers.CharField())
    adequate = serializers.BooleanField()
    reasons = FindingSerializer(many=True)
    points = serializers.ListField(child=serializers.DictField())
    candidates = CandidateSerializer(many=True)
    more_candidates = serializers.BooleanField(help_text="Whether less likely standards were left out.")


def _body(request: Request, serializer_class: type[StrictSerializer]) -> Any:
    values = read_body(request, serializer_class)
    return {name: value for name, value in values.items() if value not in (None, "")}


class MeasureView(APIView):
    @extend_schema(request=MeasureRequestSerializer, responses=MeasurementSerializer)
    def post(self, request: Request) -> Response:
        """The corrected value of a reading with its uncertainty, and with limits whether it conforms."""
        values = _body(request, MeasureRequestSerializer)
        if "reading" in values:
            if "readings" in values:
                raise Refusal("Give reading or readings, not both.", field="readings")
            values["readings"] = [values.pop("reading")]
        rounding, readings = values.pop("rounding"), values.pop("readings", [])
        return Response(measure(readings=readings, **values).to_mapping(rounding))


class PlanView(APIView):
    @extend_schema(request=PlanRequestSerializer, responses=PlanSerializer)
    def post(self, request: Request) -> Response:
        """TUR, acceptance limits and risks at a model's points, and the standards that would be adequate."""
        return Response(plan_checks(**_body(request, PlanRequestSerializer)))


urlpatterns = [
    path("measure/", MeasureView.as_view(), name="measure"),
    path("plan/", PlanView.as_view(), name="plan"),
]
