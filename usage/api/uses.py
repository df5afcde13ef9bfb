"""`uses/`."""

import django_filters as filters
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.fields import conditions_field, optional_text, optional_value
from calibration.models import Instrument
from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.one_or_many import one_or_many
from decisions.models.uses import Use
from usage.services.uses import UseStatement, log_uses

MAX_USES = 10_000


class UseRequestSerializer(StrictSerializer):
    instrument = NaturalKey("tag", Instrument.objects.select_related("model__diagram", "diagram"))
    reference = serializers.CharField(max_length=200, help_text="The job, lot or product.")
    at = serializers.DateTimeField(required=False, help_text="By default, now.")
    owner = optional_text("Who to tell. By default, the instrument's owner.")
    function = optional_text()
    unit = optional_text()
    range = optional_value("By default, the most accurate one that covers the reading.")
    reading = optional_value("What the instrument showed, or its marked or set value.")
    correction = optional_value("What was added to the reading, if anything.")
    lower = optional_value()
    upper = optional_value()
    conditions = conditions_field()


class UseSerializer(StrictModelSerializer[Use]):
    instrument = NaturalKey("tag", read_only=True)
    created_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = Use
        exclude = ["digest"]


class LoggedSerializer(StrictSerializer):
    created = serializers.IntegerField()
    repeats = serializers.IntegerField()


class UseFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    reference = filters.CharFilter()
    before = filters.IsoDateTimeFilter("at", "lt")
    after = filters.IsoDateTimeFilter("at", "gt")


class UseViewSet(ReadViewSet[Use]):
    """The jobs and lots that instruments were used on. Recalls cover them."""

    queryset = Use.objects.select_related("instrument", "created_by")
    serializer_class = UseSerializer
    filterset_class = UseFilters
    search_fields = ["reference", "instrument__tag", "owner"]
    ordering_fields = ["at"]

    @extend_schema(
        request=one_or_many(UseRequestSerializer),
        responses={201: PolymorphicProxySerializer("UseOrCounts", [UseSerializer, LoggedSerializer], None)},
    )
    def create(self, request: Request) -> Response:
        """Log a use, or a list of them, which is answered with counts. An identical use is stored once."""
        if not isinstance(request.data, list):
            entry = UseStatement(**self.validated(UseRequestSerializer))
            [use], _ = log_uses(entries=[entry], by=caller(request), numbered=False)
            return self.answer(use, status.HTTP_201_CREATED)
        entries = self.validated(UseRequestSerializer, many=True, max_length=MAX_USES)
        _, created = log_uses(entries=[UseStatement(**values) for values in entries], by=caller(request))
        return Response({"created": created, "repeats": len(entries) - created}, status.HTTP_201_CREATED)


routes = [("uses", UseViewSet)]
