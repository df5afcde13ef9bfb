"""`interval-reviews/`, an instrument's control charts, and `what-if/`."""

import django_filters as filters
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import DecisionRule, DeviceModel, Instrument
from core.api import DecimalText, NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.filtering import refuse_unknown_parameters
from core.api.reading import read_query
from core.roles import Permission
from scheduling.models.interval_reviews import IntervalReview
from scheduling.services.intervals.charts import charts_of
from scheduling.services.intervals.proposals import accept_proposal, decline_proposal
from scheduling.services.intervals.reviews import review_interval
from scheduling.services.intervals.what_ifs import model_what_if
from traceability.services.instrument_states import with_diagrams


class IntervalReviewSerializer(StrictModelSerializer[IntervalReview]):
    model = NaturalKey("name", read_only=True)
    instrument = NaturalKey("tag", read_only=True, allow_null=True)
    decided_by = NaturalKey("username", read_only=True, allow_null=True)
    notes = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = IntervalReview
        exclude = ["basis"]


class ReviewSubjectSerializer(StrictSerializer):
    model = NaturalKey("name", DeviceModel.objects.all(), required=False)
    instrument = NaturalKey("tag", Instrument.objects.all(), required=False)


class ProposalAcceptanceSerializer(StrictSerializer):
    note = serializers.CharField(required=False, allow_blank=True, max_length=10_000)


class ProposalRefusalSerializer(StrictSerializer):
    note = serializers.CharField(max_length=10_000)


class IntervalReviewFilters(filters.FilterSet):  # type: ignore[misc]
    model = filters.CharFilter("model__name")
    instrument = filters.CharFilter("instrument__tag")
    whole_model = filters.BooleanFilter("instrument", "isnull")

    class Meta:
        model = IntervalReview
        fields = ["status", "outcome", "method", "latest"]


class IntervalReviewViewSet(ReadViewSet[IntervalReview]):
    """What as-found history says of intervals. Nothing changes until a manager accepts a proposal."""

    queryset = IntervalReview.objects.select_related("model", "instrument", "decided_by")
    serializer_class = IntervalReviewSerializer
    write_permission = Permission.MANAGE
    filterset_class = IntervalReviewFilters
    search_fields = ["model__name", "instrument__tag"]
    ordering_fields = ["created_at", "updated_at", "calibrations"]

    @extend_schema(request=ReviewSubjectSerializer, responses={200: IntervalReviewSerializer})
    def create(self, request: Request) -> Response:
        """Review a model or an instrument now."""
        return self.answer(review_interval(by=caller(request), **self.validated(ReviewSubjectSerializer)))

    @extend_schema(request=ProposalAcceptanceSerializer)
    @action(["post"], detail=True)
    def accept(self, request: Request, pk: str) -> Response:
        """Set the proposed interval, and move the due dates."""
        values = self.validated(ProposalAcceptanceSerializer)
        return self.answer(accept_proposal(review=self.get_object(), by=caller(request), **values))

    @extend_schema(request=ProposalRefusalSerializer)
    @action(["post"], detail=True)
    def decline(self, request: Request, pk: str) -> Response:
        """Keep the present interval."""
        values = self.validated(ProposalRefusalSerializer)
        return self.answer(decline_proposal(review=self.get_object(), by=caller(request), **values))


class ChartReadingSerializer(StrictSerializer):
    on = serializers.DateField()
    value = DecimalText(help_text="The error.")
    adjusted = serializers.BooleanField()


class ChartBandSerializer(StrictSerializer):
    on = serializers.DateField()
    line = DecimalText()
    lower = DecimalText()
    upper = DecimalText()


class ChartSeriesSerializer(StrictSerializer):
    readings = ChartReadingSerializer(many=True)
    slope_per_year = DecimalText(allow_null=True)
    slope_uncertainty = DecimalText(allow_null=True)
    residual_sd = DecimalText(allow_null=True)
    drifting = serializers.BooleanField()
    band = ChartBandSerializer(many=True)
    outside_band = ChartReadingSerializer(many=True)


class ControlChartSerializer(StrictSerializer):
    point = serializers.CharField()
    member = serializers.CharField(allow_blank=True, help_text="Empty if it is known by its value.")
    withdrawn = serializers.BooleanField(help_text="It is of a member that is out of use.")
    overloads = serializers.ListField(
        child=serializers.DateField(), help_text="The days on which it read OL."
    )
    unit = serializers.CharField()
    current = serializers.BooleanField(help_text="False if it may have been adjusted since the last reading.")
    series = ChartSeriesSerializer(many=True, help_text="An adjustment starts another.")
    lower = DecimalText(allow_null=True)
    upper = DecimalText(allow_null=True)
    confidence = serializers.FloatField()
    leaves_on = serializers.DateField(allow_null=True)
    statement = serializers.CharField()


class ControlChartsSerializer(StrictSerializer):
    results = ControlChartSerializer(many=True)
    next = serializers.CharField(allow_null=True)


class ControlChartsView(APIView):
    @extend_schema(responses=ControlChartsSerializer)
    def get(self, request: Request, id: int) -> Response:
        """Each point's errors over time, with a drift line and a prediction band."""
        refuse_unknown_parameters(request, [])
        instrument = get_object_or_404(with_diagrams(Instrument.objects.all()), pk=id)
        return Response({"results": [chart.to_mapping() for chart in charts_of(instrument)], "next": None})


class WhatIfQuerySerializer(StrictSerializer):
    model = NaturalKey("name", DeviceModel.objects.all())
    interval = serializers.CharField(required=False, max_length=100)
    rule = NaturalKey("name", DecisionRule.objects.all(), required=False)
    standard = NaturalKey("tag", Instrument.objects.all(), required=False)


class YearlyOutlookSerializer(StrictSerializer):
    interval_days = serializers.FloatField()
    reliability = serializers.FloatField()
    calibrations = serializers.FloatField()
    failures = serializers.FloatField()
    false_accepts = serializers.FloatField()
    false_rejects = serializers.FloatField()


class WhatIfSerializer(StrictSerializer):
    instruments = serializers.IntegerField()
    current = YearlyOutlookSerializer()
    proposed = YearlyOutlookSerializer()
    statement = serializers.CharField()
    notes = serializers.ListField(child=serializers.CharField())


class WhatIfView(APIView):
    @extend_schema(parameters=[WhatIfQuerySerializer], responses=WhatIfSerializer)
    def get(self, request: Request) -> Response:
        """A model's yearly failures and false accepts under another interval, rule or standard."""
        return Response(model_what_if(**read_query(request, WhatIfQuerySerializer)).to_mapping())


routes = [("interval-reviews", IntervalReviewViewSet)]
urlpatterns = [
    path("instruments/<int:id>/control-charts/", ControlChartsView.as_view(), name="control-charts"),
    path("what-if/", WhatIfView.as_view(), name="what-if"),
]
