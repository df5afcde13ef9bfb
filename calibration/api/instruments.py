"""`instruments/`."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import django_filters as filters
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.device_models import DiagramSerializer
from calibration.api.fields import CorrectionSerializer, CurveSerializer, RowSerializer, entries
from calibration.models import DecisionRule, DeviceModel, Instrument, Location, Status
from calibration.services.diagrams import revise_diagram
from calibration.services.due_dates import local_day
from calibration.services.instruments import (
    EDITABLE_FIELDS,
    reinstate_instrument,
    retire_instrument,
    save_instrument,
    suspend_instrument,
)
from calibration.services.members import in_limited_service
from calibration.services.syncing import MAX_ROWS, sync_instruments
from core.api import NaturalKey, ServiceViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.filtering import BOOLEANS, refuse_unknown_parameters
from core.errors import Refusal


class InstrumentSerializer(StrictModelSerializer[Instrument]):
    model = NaturalKey("name", DeviceModel.objects.all())
    location = NaturalKey("name", Location.objects.all(), required=False, allow_null=True)
    rule = NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)
    moved_at = serializers.DateTimeField(
        write_only=True, required=False, help_text="When it came to this location, if that was not just now."
    )
    calibrated_on = serializers.SerializerMethodField()
    limited_service = serializers.BooleanField(
        read_only=True, help_text="It is a set that is in service without some of its members."
    )
    diagram_version = serializers.IntegerField(
        source="effective_diagram.version", read_only=True, allow_null=True
    )
    diagram_id = serializers.IntegerField(source="effective_diagram.pk", read_only=True, allow_null=True)

    class Meta:
        model = Instrument
        read_only_fields = ["status", "calibrated_at", "due_on"]
        fields = [
            *("id", *EDITABLE_FIELDS, "moved_at", "status", "calibrated_on", "calibrated_at", "due_on"),
            *("limited_service", "diagram_version", "diagram_id", "revision", "created_at", "updated_at"),
        ]

    def get_calibrated_on(self, instrument: Instrument) -> str | None:
        return local_day(instrument.calibrated_at).isoformat() if instrument.calibrated_at else None


class SyncRowSerializer(StrictModelSerializer[Instrument]):
    """Related records are plain names here, which the service looks up all at once."""

    tag = serializers.CharField(required=False, max_length=100, help_text="Required for a new instrument.")
    model = serializers.CharField(required=False, max_length=200, help_text="Required for a new instrument.")
    location = serializers.CharField(required=False, allow_null=True, max_length=200)
    rule = serializers.CharField(required=False, allow_null=True, max_length=200)
    moved_at = serializers.DateTimeField(required=False)

    class Meta:
        model = Instrument
        fields = [*EDITABLE_FIELDS, "moved_at"]


class SyncCountsSerializer(StrictSerializer):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()


class ReasonSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=2000)


class DiagramRevisionSerializer(ReasonSerializer):
    rows = entries(RowSerializer, required=False)
    corrections = entries(CorrectionSerializer, required=False)
    curves = entries(CurveSerializer, required=False)


class InstrumentFilters(filters.FilterSet):  # type: ignore[misc]
    model = filters.CharFilter("model__name")
    kind = filters.ChoiceFilter("model__kind", choices=DeviceModel.Kind.choices)
    location = filters.CharFilter("location__name")
    status = filters.MultipleChoiceFilter(choices=Status.choices, distinct=False)
    limited_service = filters.BooleanFilter()
    due_before = filters.DateFilter("due_on", "lt")
    due_after = filters.DateFilter("due_on", "gt")

    class Meta:
        model = Instrument
        fields = ["tag", "serial", "external_id", "owner", "owner_email", "stored", "due_on"]


class InstrumentViewSet(ServiceViewSet[Instrument]):
    """The register. Status and due date follow from checks and certificates."""

    queryset = Instrument.objects.select_related("model__diagram", "location", "rule", "diagram").annotate(
        limited_service=in_limited_service()
    )
    serializer_class = InstrumentSerializer
    save_service = save_instrument
    filterset_class = InstrumentFilters
    search_fields = ["tag", "serial", "external_id", "description", "model__name"]
    ordering_fields = ["tag", "due_on", "updated_at"]

    @extend_schema(
        request=SyncRowSerializer(many=True),
        responses=SyncCountsSerializer,
        parameters=[OpenApiParameter("dry_run", bool, description="Check and count, but store nothing.")],
    )
    @action(["post"], detail=False, filter_backends=[], pagination_class=None)
    def sync(self, request: Request) -> Response:
        """Create and update up to 10,000 instruments, all or nothing.

        A row is matched by `external_id`, else by `tag`. What it leaves out stays as it is. Errors are
        named by the row's index, as in `3.model`.
        """
        refuse_unknown_parameters(request, ["dry_run"])
        dry_run = request.query_params.get("dry_run", "false").lower()
        if dry_run not in BOOLEANS:
            raise Refusal("Write true or false.", field="dry_run")
        rows = self.validated(SyncRowSerializer, many=True, max_length=MAX_ROWS)
        counts = sync_instruments(rows=rows, dry_run=dry_run in ("true", "1"), by=caller(request))
        return Response(asdict(counts))

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def suspend(self, request: Request, pk: str) -> Response:
        """Take it out of service until a manager has reviewed it."""
        return self._change_status(suspend_instrument)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def retire(self, request: Request, pk: str) -> Response:
        """End its working life. Its records stay."""
        return self._change_status(retire_instrument)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def reinstate(self, request: Request, pk: str) -> Response:
        """Undo a retirement. It stays out of service until a new check passes."""
        return self._change_status(reinstate_instrument)

    @extend_schema(request=DiagramRevisionSerializer, responses={201: DiagramSerializer})
    @action(["post"], detail=True)
    def diagram(self, request: Request, pk: str) -> Response:
        """Give it a diagram version of its own. What is not sent stays as it is."""
        values = self.validated(DiagramRevisionSerializer)
        version = revise_diagram(instrument=self.get_object(), by=caller(request), **values)
        return Response(DiagramSerializer(version).data, status.HTTP_201_CREATED)

    def _change_status(self, service: Callable[..., Any]) -> Response:
        instrument = self.get_object()
        service(instrument=instrument, by=caller(self.request), **self.validated(ReasonSerializer))
        return self.answer(self.reread(instrument))


routes = [("instruments", InstrumentViewSet)]
