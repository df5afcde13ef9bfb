"""`recalls/` and `recall-items/`."""

from typing import Any

import django_filters as filters
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import re_path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.api.instruments import ReasonSerializer
from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.downloads import binary, download
from core.roles import Permission
from decisions.models.recalls import RECALLED_VERDICTS, Disposition, Recall, RecallItem
from decisions.services.recalls.managing import close_recall, dispose, recompute_recall
from decisions.services.recalls.reports import ranked_items, recall_report

MAX_LISTED = 1000
"""Of a recall's checks, and of its uses. `recall-items/` pages through them all."""


class DispositionSerializer(StrictModelSerializer[Disposition]):
    created_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = Disposition
        fields = ["id", "kind", "note", "created_by", "created_at"]


class DispositionRequestSerializer(StrictSerializer):
    kind = serializers.ChoiceField(Disposition.Kind.choices)
    note = serializers.CharField(required=False, allow_blank=True, max_length=10_000)
    items = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=10**18), required=False, max_length=10_000
    )
    impacts = serializers.ListField(
        child=serializers.ChoiceField(RecallItem.Impact.choices),
        required=False,
        help_text="In place of items: all with these impacts that have no disposition yet.",
    )


class ListedItemSerializer(StrictModelSerializer[RecallItem]):
    check = serializers.IntegerField(source="calibration_check_id", read_only=True, allow_null=True)
    instrument = NaturalKey("tag", read_only=True)
    reference = serializers.CharField(source="use.reference", read_only=True, allow_null=True)
    owner = serializers.CharField(read_only=True, allow_blank=True)
    owner_email = serializers.CharField(read_only=True, allow_blank=True)
    disposition = DispositionSerializer(read_only=True, allow_null=True)

    class Meta:
        model = RecallItem
        fields = [
            *("id", "check", "use", "reference", "instrument", "at", "depth", "verdict_was", "verdict_now"),
            *("conformance_probability", "verdict_with_drift", "conformance_probability_with_drift"),
            *("impact", "owner", "owner_email", "taken_out_of_service", "disposition"),
        ]


class RecallItemSerializer(ListedItemSerializer):
    points = serializers.ListField(child=serializers.DictField(), read_only=True)

    class Meta:
        model = RecallItem
        fields = ["recall", *ListedItemSerializer.Meta.fields, "points"]


class RecallSerializer(StrictModelSerializer[Recall]):
    instrument = NaturalKey("tag", read_only=True)
    check = serializers.IntegerField(source="decision.calibration_check_id", read_only=True)
    closed_by = NaturalKey("username", read_only=True, allow_null=True)
    counts = serializers.DictField(child=serializers.IntegerField(), read_only=True)
    checks = serializers.SerializerMethodField()
    uses = serializers.SerializerMethodField()
    truncated = serializers.SerializerMethodField()

    class Meta:
        model = Recall
        exclude = ["decision", "run", "queued"]

    @extend_schema_field(ListedItemSerializer(many=True))
    def get_checks(self, recall: Any) -> Any:
        return _listed(recall, recall.worst_checks)

    @extend_schema_field(ListedItemSerializer(many=True))
    def get_uses(self, recall: Any) -> Any:
        return _listed(recall, recall.worst_uses)

    def get_truncated(self, recall: Recall) -> bool:
        return any(recall.counts.get(name, 0) > MAX_LISTED for name in ("checks", "uses"))


def _listed(recall: Recall, items: list[RecallItem]) -> Any:
    """The recall's items, serialized.

    Half a list would pass for the whole, so there is none until the computation has ended.
    """
    return ListedItemSerializer(items if recall.computed_at else [], many=True).data


def _worst(name: str, **lookup: None) -> "Prefetch[Any]":
    items = ranked_items().filter(**lookup).defer("points")
    return Prefetch("items", items[:MAX_LISTED], to_attr=name)


class RecallFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    status = filters.MultipleChoiceFilter(choices=Recall.Status.choices, distinct=False)
    cause = filters.ChoiceFilter(choices=Recall.Cause.choices)
    affects = filters.CharFilter("items__instrument__tag", distinct=True, help_text="A tag among its items.")


class RecallViewSet(ReadViewSet[Recall]):
    """Recalls, each with its checks and uses, worst first. They are listed once `computed_at` is set."""

    queryset = (
        Recall.objects.select_related("instrument", "decision", "closed_by")
        .defer("decision__inputs", "decision__results")
        .prefetch_related(_worst("worst_checks", use=None), _worst("worst_uses", calibration_check=None))
    )
    serializer_class = RecallSerializer
    filterset_class = RecallFilters
    write_permission = Permission.MANAGE
    search_fields = ["instrument__tag", "close_reason"]
    ordering_fields = ["found_at", "updated_at"]

    @extend_schema(request=DispositionRequestSerializer, responses={201: DispositionSerializer})
    @action(["post"], detail=True)
    def dispositions(self, request: Request, pk: str) -> Response:
        """Record what is done about one item or many."""
        values = self.validated(DispositionRequestSerializer)
        disposition = dispose(recall=self.get_object(), by=caller(request), **values)
        return Response(DispositionSerializer(disposition).data, status.HTTP_201_CREATED)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def close(self, request: Request, pk: str) -> Response:
        """Close it, once every item that is worse or unknown has a disposition."""
        recall = close_recall(
            recall=self.get_object(), by=caller(request), **self.validated(ReasonSerializer)
        )
        return self.answer(self.reread(recall))

    @extend_schema(request=None, responses={202: RecallSerializer})
    @action(["post"], detail=True)
    def recompute(self, request: Request, pk: str) -> Response:
        """Compute it again. A late check or use does so by itself."""
        self.validated(StrictSerializer)
        recall = recompute_recall(recall=self.get_object(), by=caller(request))
        return self.answer(self.reread(recall), status.HTTP_202_ACCEPTED)


class RecallItemFilters(filters.FilterSet):  # type: ignore[misc]
    recall = filters.NumberFilter(min_value=1, max_value=10**18)
    check = filters.NumberFilter("calibration_check", min_value=1, max_value=10**18)
    instrument = filters.CharFilter("instrument__tag")
    reference = filters.CharFilter("use__reference")
    impact = filters.MultipleChoiceFilter(choices=RecallItem.Impact.choices, distinct=False)
    verdict_now = filters.MultipleChoiceFilter(choices=RECALLED_VERDICTS, distinct=False)
    disposed = filters.BooleanFilter("disposition", "isnull", exclude=True)


class RecallItemViewSet(ReadViewSet[RecallItem]):
    """The checks and uses of recalls, worst first, with each point's δ and corrected error."""

    queryset = ranked_items()
    serializer_class = RecallItemSerializer
    filterset_class = RecallItemFilters
    search_fields = ["instrument__tag", "instrument__owner", "use__reference", "use__owner"]
    ordering = "rank"
    ordering_fields = ["rank", "at"]
    updated_fields = ["recall__updated_at"]


class RecallReportView(APIView):
    @extend_schema(responses=binary("*/*"))
    def get(self, request: Request, id: str, form: str) -> HttpResponse:
        """The recall as a report, in the form `pdf`, `csv` or `xlsx`."""
        recall = get_object_or_404(Recall, pk=id)
        return download(recall_report(recall, form))


routes = [("recalls", RecallViewSet), ("recall-items", RecallItemViewSet)]
urlpatterns = [
    re_path(
        r"^recalls/(?P<id>[0-9]{1,18})/report\.(?P<form>pdf|csv|xlsx)$",
        RecallReportView.as_view(),
        name="recall-report",
    )
]
