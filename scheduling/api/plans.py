"""`plan/`. It takes a POST for its body, and stores nothing."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.api.fields import EntrySerializer, conditions_field, optional_value
from calibration.models import DecisionRule, DeviceModel, Instrument
from core.api import NaturalKey, StrictSerializer
from core.api.reading import read_stated
from decisions.api.points import FindingSerializer
from decisions.services.lookups import latest_procedures
from scheduling.services.planning.plans import plan_checks


class PlanRequestSerializer(StrictSerializer):
    model = NaturalKey("name", DeviceModel.objects.all())
    standards = NaturalKey("tag", Instrument.objects.all(), many=True, required=False)
    procedure = NaturalKey("name", latest_procedures(), required=False, allow_null=True)
    rule = NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)
    conditions = conditions_field()
    required = optional_value("An expanded uncertainty to reach, such as '50 µV' or '10 ppm'.")  # type: ignore[assignment]
    intrinsic = optional_value("The expanded uncertainty that the measurand's definition leaves.")


class CandidateSerializer(EntrySerializer):
    instrument = serializers.CharField()
    id = serializers.IntegerField()
    model = serializers.CharField()
    role = serializers.CharField(help_text="`input`, or `output` if it reads a transducer's output.")
    partner = serializers.CharField(allow_null=True, help_text="The standard in the other role, if any.")
    warnings = FindingSerializer(many=True)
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
    warnings = FindingSerializer(many=True)
    needs_output_standard = serializers.BooleanField()
    inspections = serializers.ListField(child=serializers.CharField())
    uncounted_inputs = serializers.ListField(
        child=serializers.CharField(),
        help_text="Those of the budget that a criterion gives, once there are readings.",
    )
    points = serializers.ListField(child=serializers.DictField())
    candidates = CandidateSerializer(many=True)
    more_candidates = serializers.BooleanField(help_text="Whether less likely standards were left out.")


class PlanView(APIView):
    @extend_schema(request=PlanRequestSerializer, responses=PlanSerializer)
    def post(self, request: Request) -> Response:
        """TUR, acceptance limits and risks at a model's points, and the standards that would be adequate."""
        return Response(plan_checks(**read_stated(request, PlanRequestSerializer)))


urlpatterns = [path("plan/", PlanView.as_view(), name="plan")]
