"""`instruments/ID/chain/`, `checks/ID/chain/` and `comparisons/`."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import Instrument
from core.api import StrictSerializer
from core.api.moments import Moment
from core.api.reading import read_query
from decisions.models import Check
from decisions.services.chains.views import check_chain, instrument_chain
from decisions.services.checks.comparisons import compare_checks


class DirectionSerializer(StrictSerializer):
    direction = serializers.ChoiceField(
        ["up", "down"], default="up", help_text="Down lists what rests on it."
    )


class ChainQuerySerializer(DirectionSerializer):
    at = Moment(required=False, help_text="By default, now. A date means the end of that day.")


class BreakSerializer(StrictSerializer):
    code = serializers.CharField()
    message = serializers.CharField()
    instrument = serializers.CharField(allow_null=True)
    certificate = serializers.CharField(allow_null=True)


class LinkSerializer(StrictSerializer):
    depth = serializers.IntegerField()
    instrument = serializers.CharField()
    certificate = serializers.CharField()
    certificate_id = serializers.IntegerField()
    laboratory = serializers.CharField(allow_null=True, help_text="Null means this lab.")
    laboratory_kind = serializers.CharField(allow_null=True)
    accreditation_number = serializers.CharField(allow_null=True, allow_blank=True)
    calibrated_on = serializers.DateField()
    due_on = serializers.DateField(allow_null=True)
    uncertainty = serializers.CharField(allow_blank=True)
    reaches_si = serializers.BooleanField()
    rests_on = serializers.ListField(child=serializers.IntegerField(), help_text="Certificate ids.")
    breaks = BreakSerializer(many=True)


class ChainSerializer(StrictSerializer):
    traceable = serializers.BooleanField()
    breaks = BreakSerializer(many=True)
    links = LinkSerializer(many=True)
    truncated = serializers.BooleanField(help_text="If so, page through `certificates/?rests_on=ID`.")


class ComparisonQuerySerializer(StrictSerializer):
    first = serializers.PrimaryKeyRelatedField(queryset=Check.objects.all(), help_text="A check's id.")
    second = serializers.PrimaryKeyRelatedField(queryset=Check.objects.all())


class ComparedPointSerializer(StrictSerializer):
    point = serializers.CharField(help_text="In words, with its member, setting and direction.")
    function = serializers.CharField(allow_blank=True)
    unit = serializers.CharField()
    nominal = serializers.CharField()
    first_error = serializers.CharField()
    second_error = serializers.CharField()
    difference = serializers.CharField(help_text="The first error less the second.")
    uncertainty = serializers.CharField(help_text="Of the difference, at k = 2.")
    covariance = serializers.CharField()
    correlation = serializers.FloatField()
    shared_standards = serializers.ListField(child=serializers.CharField())
    en = serializers.FloatField(allow_null=True)
    en_satisfactory = serializers.BooleanField()
    compatible = serializers.BooleanField(help_text="Whether the two bands share a value.")


class ComparisonSerializer(StrictSerializer):
    points = ComparedPointSerializer(many=True)


class InstrumentChainView(APIView):
    @extend_schema(parameters=[ChainQuerySerializer], responses=ChainSerializer)
    def get(self, request: Request, id: int) -> Response:
        """The instrument's chain as it stood at a moment."""
        query = read_query(request, ChainQuerySerializer)
        instrument = get_object_or_404(Instrument, pk=id)
        chain = instrument_chain(instrument, at=query.get("at"), down=query["direction"] == "down")
        return Response(chain.to_mapping())


class CheckChainView(APIView):
    @extend_schema(parameters=[DirectionSerializer], responses=ChainSerializer)
    def get(self, request: Request, id: int) -> Response:
        """The chain that the check rested on."""
        down = read_query(request, DirectionSerializer)["direction"] == "down"
        return Response(check_chain(get_object_or_404(Check, pk=id), down=down).to_mapping())


class ComparisonView(APIView):
    @extend_schema(parameters=[ComparisonQuerySerializer], responses=ComparisonSerializer)
    def get(self, request: Request) -> Response:
        """Compare two checks at the values they have in common, allowing for the standards they share."""
        return Response({"points": compare_checks(**read_query(request, ComparisonQuerySerializer))})


urlpatterns = [
    path("instruments/<int:id>/chain/", InstrumentChainView.as_view(), name="instrument-chain"),
    path("checks/<int:id>/chain/", CheckChainView.as_view(), name="check-chain"),
    path("comparisons/", ComparisonView.as_view(), name="comparisons"),
]
