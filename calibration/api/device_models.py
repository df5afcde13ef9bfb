"""`models/` and `diagrams/`."""

from typing import Any

import django_filters as filters
from rest_framework import serializers

from calibration.api.fields import (
    CorrectionSerializer,
    CurveSerializer,
    DynamicsSerializer,
    RowSerializer,
    entries,
    ranges_field,
)
from calibration.models import DecisionRule, DeviceModel, DiagramVersion
from calibration.services.device_models import save_model
from core.api import NaturalKey, ReadViewSet, ServiceViewSet, StrictModelSerializer
from core.roles import Permission
from metrology.calculators import dynamics
from metrology.diagrams.diagram import Diagram


class ModelRows(serializers.ListField):
    """The rows of the model's present diagram. Sending others makes a new version."""

    def get_attribute(self, instance: DeviceModel) -> Any:
        return instance.diagram.rows if instance.diagram else []


class ModelCurves(serializers.ListField):
    """The curves of the model's present diagram."""

    def get_attribute(self, instance: DeviceModel) -> Any:
        return instance.diagram.curves if instance.diagram else []


class DeviceModelSerializer(StrictModelSerializer[DeviceModel]):
    rule = NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)
    interval = serializers.CharField(required=False, allow_blank=True, allow_null=True, max_length=100)
    diagram = ModelRows(child=RowSerializer(), required=False)
    curves = ModelCurves(child=CurveSerializer(), required=False)
    dynamics = DynamicsSerializer(required=False)
    dynamic_response = serializers.SerializerMethodField(
        help_text="From `dynamics`: settling time in seconds, overshoot, and bandwidths in hertz."
    )
    diagram_version = serializers.IntegerField(source="diagram.version", read_only=True, allow_null=True)
    safety = ranges_field("What it may meet in use without harm, by influence quantity.")
    storage = ranges_field("What it may meet while stored, by influence quantity.")
    measurand_safety = ranges_field("What it may be given without an overload, by function.")
    reason = serializers.CharField(
        write_only=True, required=False, max_length=500, help_text="Why it changes, for the audit trail."
    )

    class Meta:
        model = DeviceModel
        fields = "__all__"

    def to_representation(self, instance: DeviceModel) -> Any:
        shown = super().to_representation(instance)
        if instance.is_material_measure:
            diagram = instance.diagram.parse(instance) if instance.diagram else Diagram()
            shown["limits_on"] = "marked" if instance.limits_stay_marked(diagram) else "assigned"
        return shown

    def get_dynamic_response(self, model: DeviceModel) -> dict[str, Any] | None:
        return dynamics.calculate(model.dynamics) if model.dynamics else None


class DeviceModelViewSet(ServiceViewSet[DeviceModel]):
    """Kinds of device, with their diagrams and ranges."""

    queryset = DeviceModel.objects.select_related("rule", "diagram")
    serializer_class = DeviceModelSerializer
    save_service = save_model
    write_permission = Permission.REGISTER
    filterset_fields = ["name", "kind", "manufacturer", "adjustable"]
    search_fields = ["name", "manufacturer", "description"]
    ordering_fields = ["name", "updated_at"]


class DiagramSerializer(StrictModelSerializer[DiagramVersion]):
    model = NaturalKey("name", read_only=True)
    instrument = NaturalKey("tag", read_only=True, allow_null=True)
    rows = entries(RowSerializer, read_only=True)
    corrections = entries(CorrectionSerializer, read_only=True)
    curves = entries(CurveSerializer, read_only=True)
    created_by = NaturalKey("username", read_only=True, allow_null=True)
    check = serializers.IntegerField(
        source="source_check",
        read_only=True,
        allow_null=True,
        help_text="The check that this version came from, if any.",
    )

    class Meta:
        model = DiagramVersion
        exclude = ["source_check"]


class DiagramFilters(filters.FilterSet):  # type: ignore[misc]
    model = filters.CharFilter("model__name")
    instrument = filters.CharFilter("instrument__tag")
    version = filters.NumberFilter()


class DiagramViewSet(ReadViewSet[DiagramVersion]):
    """Every version of every diagram. One without an instrument is its model's."""

    queryset = DiagramVersion.objects.select_related("model", "instrument", "created_by")
    serializer_class = DiagramSerializer
    filterset_class = DiagramFilters
    search_fields = ["model__name", "instrument__tag", "reason"]
    ordering_fields = ["created_at", "version"]


routes = [("models", DeviceModelViewSet), ("diagrams", DiagramViewSet)]
