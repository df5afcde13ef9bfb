"""`work-orders/`. Closing one can release an instrument, so they are served from this layer."""

from datetime import UTC, datetime
from typing import Any

import django_filters as filters
from django.contrib.auth.models import User
from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.fields import RowSerializer, entries
from calibration.models import WorkOrder
from calibration.services.work_orders import PLANNING_FIELDS, locked_open_order, plan_order
from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.views import require_match
from decisions.services.orders.adjustments import complete_adjustment
from decisions.services.orders.steps import next_steps, take_step


class _CauseTime(serializers.DateTimeField):
    """Writes UTC as `+00:00`, as clients have always been given the time of a cause."""

    def to_representation(self, value: datetime) -> str:
        return value.astimezone(UTC).isoformat()


class CauseSerializer(StrictSerializer):
    at = _CauseTime()
    text = serializers.CharField()


class WorkOrderSerializer(StrictModelSerializer[WorkOrder]):
    instrument = NaturalKey("tag", read_only=True)
    assigned_to = NaturalKey("username", User.objects.filter(is_active=True), required=False, allow_null=True)
    closed_by = NaturalKey("username", read_only=True, allow_null=True)
    causes = CauseSerializer(source="current_causes", many=True, read_only=True)
    next_steps = serializers.SerializerMethodField(help_text="Each is a route: POST work-orders/ID/STEP/.")

    class Meta:
        model = WorkOrder
        exclude = ["closing_source"]
        read_only_fields = [
            field.name for field in WorkOrder._meta.fields if field.name not in PLANNING_FIELDS
        ]

    def get_next_steps(self, order: WorkOrder) -> list[str]:
        return next_steps(order)


class CompletionSerializer(StrictSerializer):
    note = serializers.CharField(required=False, allow_blank=True, max_length=10_000)
    performed_at = serializers.DateTimeField(
        required=False, help_text="When the adjustment was made. No earlier check then counts as as-left."
    )


class StepSerializer(StrictSerializer):
    note = serializers.CharField(max_length=10_000)


class DeratingSerializer(StepSerializer):
    diagram = entries(RowSerializer, help_text="The rows of the wider diagram.")


class WorkOrderFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    location = filters.CharFilter("instrument__location__name")
    assigned_to = filters.CharFilter("assigned_to__username")
    due_before = filters.DateFilter("due_on", "lt")

    class Meta:
        model = WorkOrder
        fields = ["kind", "status"]


def _step(name: str, description: str, serializer: type[StepSerializer] = StepSerializer) -> Any:
    def take(self: "WorkOrderViewSet", request: Request, pk: str) -> Response:
        order = take_step(
            order=self.get_object(), step=name, by=caller(request), **self.validated(serializer)
        )
        return self.answer(self.reread(order))

    take.__name__, take.__doc__ = name, description
    return extend_schema(request=serializer)(action(["post"], detail=True)(take))


class WorkOrderViewSet(ReadViewSet[WorkOrder]):
    """What must be done to instruments. `next_steps` says what each order allows."""

    queryset = WorkOrder.objects.select_related(
        "instrument__model", "assigned_to", "closed_by"
    ).prefetch_related("causes")
    serializer_class = WorkOrderSerializer
    filterset_class = WorkOrderFilters
    search_fields = ["instrument__tag", "note", "sent_to"]
    ordering_fields = ["opened_at", "due_on", "updated_at"]

    @transaction.atomic
    def partial_update(self, request: Request, pk: str) -> Response:
        """Assign an open order, or mark it as sent to an outside lab."""
        values = self.validated(WorkOrderSerializer, partial=True)
        order = locked_open_order(self.get_object())
        require_match(request, order)
        return self.answer(plan_order(record=order, **values, by=caller(request)))

    @extend_schema(request=CompletionSerializer)
    @action(["post"], detail=True)
    def complete(self, request: Request, pk: str) -> Response:
        """Record an adjustment or repair. A verification order opens."""
        values = self.validated(CompletionSerializer)
        return self.answer(complete_adjustment(order=self.get_object(), by=caller(request), **values))

    accept = _step("accept", "Accept the instrument as it was found.")
    adopt = _step("adopt", "Take the measured values, or the errors as corrections, into its diagram.")
    derate = _step("derate", "Keep it in use on a wider diagram.", DeratingSerializer)
    withdraw = _step("withdraw", "Withdraw the members that failed, and keep the set in limited service.")
    adjust = _step("adjust", "Order an adjustment.")
    repair = _step("repair", "Order a repair, which ends as an adjustment does.")
    review = _step("review", "Refer the instrument to a manager's review.")
    retire = _step("retire", "Retire the instrument.")
    cancel = _step("cancel", "Cancel a scheduled order.")


routes = [("work-orders", WorkOrderViewSet)]
