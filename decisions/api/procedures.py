"""`procedures/`."""

from typing import Any

import django_filters as filters
from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.api.fields import EntrySerializer, Value, conditions_field, optional_text, optional_value
from calibration.api.methods import MethodParametersSerializer
from calibration.models import DeviceModel, Procedure
from core.api import NaturalKey, ServiceViewSet, StrictModelSerializer
from core.roles import Permission
from decisions.api.points import PlannedPointSerializer, criteria_field, inspections_field
from decisions.services.evidence.criteria import WIDTHS
from decisions.services.evidence.reading import MAX_POINTS
from decisions.services.lookups import latest_procedures
from decisions.services.procedures import save_procedure


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]})
class InputReadings(serializers.ListField):
    """A list, or the word `readings` for those of the point."""

    def to_internal_value(self, data: Any) -> Any:
        return data if data == "readings" else super().to_internal_value(data)


class BudgetInputSerializer(EntrySerializer):
    """As the budget calculator takes it."""

    function = optional_text("In a budget without an equation, the only function that it counts for.")
    value = optional_value()
    unit = optional_text()
    readings = InputReadings(child=Value(), required=False)
    u = optional_value()
    U = optional_value()
    half_width = optional_value()
    resolution = optional_value()
    pooled_sd = optional_value()
    count = optional_value()
    group = optional_text()
    distribution = optional_text()
    beta = optional_value()
    k = optional_value()
    level = optional_value()
    dof = optional_value()
    reliability = optional_value()
    difference = serializers.BooleanField(required=False)
    description = optional_text()
    criterion = optional_text("The label of a criterion whose value is this input's width.")
    gives = serializers.ChoiceField(WIDTHS, required=False, help_text="What that value is.")

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(data if isinstance(data, dict) else {"value": data})


class ProcedureBudgetSerializer(EntrySerializer):
    equation = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="It gives the reading, or the error if it starts 'error ='. Without it, inputs add up.",
    )
    inputs = serializers.DictField(child=BudgetInputSerializer(), required=False)
    correlations = serializers.ListField(
        child=serializers.ListField(child=Value(), min_length=3, max_length=3), required=False
    )


class ReadQuantitySerializer(EntrySerializer):
    name = serializers.CharField(max_length=60)
    unit = optional_text()
    function = optional_text("Of the standard that reads it. With it, such a standard is required.")


class TemplateOriginSerializer(EntrySerializer):
    key = serializers.CharField(required=False)
    name = serializers.CharField(required=False)
    version = serializers.IntegerField(required=False)
    source = serializers.CharField(required=False)  # type: ignore[assignment]
    built_in = serializers.BooleanField(required=False)
    guesses = serializers.ListField(child=serializers.CharField(), required=False)


class AllModels(serializers.ManyRelatedField):
    """Every model that the procedure serves."""

    def get_attribute(self, instance: Procedure) -> Any:
        return instance.all_models


class ProcedureSerializer(StrictModelSerializer[Procedure]):
    always_answered = ("model", "models", "points")

    model = NaturalKey(
        "name", DeviceModel.objects.all(), required=False, help_text="The first of its models."
    )
    models = AllModels(child_relation=NaturalKey("name", DeviceModel.objects.all()), required=False)
    inspections = inspections_field()
    criteria = criteria_field()
    version = serializers.IntegerField(read_only=True)
    conditions = conditions_field()
    points = serializers.ListField(child=PlannedPointSerializer(), max_length=MAX_POINTS, required=False)
    quantities = serializers.ListField(child=ReadQuantitySerializer(), required=False)
    parameters = MethodParametersSerializer(required=False)
    budget = ProcedureBudgetSerializer(required=False)
    template = TemplateOriginSerializer(read_only=True, help_text="Empty unless a template made it.")
    created_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = Procedure
        exclude = ["other_models"]


class ProcedureFilters(filters.FilterSet):  # type: ignore[misc]
    model = filters.CharFilter(method="filter_model")
    latest = filters.BooleanFilter(method="filter_latest", help_text="Only the versions now in use.")

    class Meta:
        model = Procedure
        fields = ["name", "version", "method", "required", "retired"]

    def filter_model(self, queryset: QuerySet[Procedure], name: str, model: str) -> QuerySet[Procedure]:
        return queryset.filter(
            Q(model__name=model) | Q(pk__in=Procedure.objects.filter(other_models__name=model))
        )

    def filter_latest(self, queryset: QuerySet[Procedure], name: str, wanted: bool) -> QuerySet[Procedure]:
        select = queryset.filter if wanted else queryset.exclude
        return select(pk__in=latest_procedures())


class ProcedureViewSet(ServiceViewSet[Procedure]):
    """How a model is checked. A change answers with the next version, which has its own id."""

    queryset = Procedure.objects.select_related("model", "created_by").prefetch_related("other_models")
    serializer_class = ProcedureSerializer
    save_service = save_procedure
    write_permission = Permission.MANAGE
    filterset_class = ProcedureFilters
    search_fields = ["name", "model__name", "instructions"]
    ordering_fields = ["name", "created_at"]


routes = [("procedures", ProcedureViewSet)]
