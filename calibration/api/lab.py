"""`locations/`, `rules/`, `capabilities/` and `lab/`."""

from typing import Any

from django.db import transaction
from django.urls import path
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.fields import ranges_field
from calibration.models import Capability, DecisionRule, LabSettings, Location
from calibration.services.lab import save_capability, save_lab_settings, save_location
from calibration.services.rules import save_rule
from core.api import NaturalKey, ServiceViewSet, StrictModelSerializer
from core.api.access import caller
from core.api.views import require_match
from core.roles import Permission


class LocationSerializer(StrictModelSerializer[Location]):
    class Meta:
        model = Location
        fields = "__all__"


class LocationViewSet(ServiceViewSet[Location]):
    """Where instruments are used or stored."""

    queryset = Location.objects.all()
    serializer_class = LocationSerializer
    save_service = save_location
    write_permission = Permission.REGISTER
    filterset_fields = ["name", "is_storage"]
    search_fields = ["name", "description"]
    ordering_fields = ["name", "updated_at"]


class RuleSerializer(StrictModelSerializer[DecisionRule]):
    summary = serializers.CharField(source="as_rule.describe", read_only=True)

    class Meta:
        model = DecisionRule
        fields = "__all__"
        extra_kwargs = {"method": {"required": False}}


class RuleViewSet(ServiceViewSet[DecisionRule]):
    """Decision rules: the four that ship, and the lab's own."""

    queryset = DecisionRule.objects.all()
    serializer_class = RuleSerializer
    save_service = save_rule
    write_permission = Permission.MANAGE
    filterset_fields = ["name", "method", "shipped"]
    search_fields = ["name", "description"]
    ordering_fields = ["name", "updated_at"]


class CapabilitySerializer(StrictModelSerializer[Capability]):
    settings = ranges_field("The range of each setting, such as a frequency, that it holds for.")
    kinds = serializers.ListField(
        child=serializers.CharField(max_length=100),
        required=False,
        max_length=100,
        help_text="Words that the model's name, description or kind must have one of. Empty means any item.",
    )

    class Meta:
        model = Capability
        fields = "__all__"


class CapabilityViewSet(ServiceViewSet[Capability]):
    """The least uncertainties that the lab may claim (CMC)."""

    queryset = Capability.objects.all()
    serializer_class = CapabilitySerializer
    save_service = save_capability
    write_permission = Permission.MANAGE
    filterset_fields = ["function", "unit"]
    search_fields = ["function"]
    ordering_fields = ["function", "updated_at"]


class LabSettingsSerializer(StrictModelSerializer[LabSettings]):
    default_rule = NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)

    class Meta:
        model = LabSettings
        exclude = ["id"]


class LabSettingsView(GenericAPIView[LabSettings]):
    """The lab's own name and choices."""

    serializer_class = LabSettingsSerializer
    write_permission = Permission.MANAGE

    def get(self, request: Request) -> Response:
        return self._answer(LabSettings.current())

    @transaction.atomic
    def patch(self, request: Request) -> Response:
        serializer: Any = self.get_serializer(data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        require_match(request, LabSettings.current())
        return self._answer(save_lab_settings(**serializer.validated_data, by=caller(request)))

    def _answer(self, lab: LabSettings) -> Response:
        return Response(self.get_serializer(lab).data, headers={"ETag": f'"{lab.revision}"'})


routes = [("locations", LocationViewSet), ("rules", RuleViewSet), ("capabilities", CapabilityViewSet)]
urlpatterns = [path("lab/", LabSettingsView.as_view(), name="lab")]
