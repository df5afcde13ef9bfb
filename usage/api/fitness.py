"""`fitness/`."""

from collections.abc import Mapping
from typing import Any

from django.urls import path
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.api.fields import Value, conditions_field
from calibration.models import Status
from core.api import StrictSerializer
from core.api.moments import Moment
from core.api.reading import read_body, read_data
from core.errors import Refusal
from decisions.api.points import FindingSerializer
from usage.services.fitness import MAX_TAGS, fitness_of
from usage.services.purposes import Purpose


def _tags() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(max_length=200), min_length=1, max_length=MAX_TAGS
    )


class PurposeSerializer(StrictSerializer):
    at = Moment(required=False, help_text="By default, now. A date means the end of that day.")
    function = serializers.CharField(required=False, max_length=200)
    value = Value(required=False, help_text="The value to be measured or applied.")
    unit = serializers.CharField(required=False, max_length=40)
    tolerance = Value(required=False, help_text="That of the thing to be measured, such as '0.1 %'.")
    least_tur = serializers.FloatField(
        required=False, min_value=0, max_value=1e6, help_text="By default, that of the lab's default rule."
    )


class FitnessQuerySerializer(PurposeSerializer):
    tag = _tags()


class FitnessRequestSerializer(PurposeSerializer):
    tags = _tags()
    conditions = conditions_field()


class AccuracySerializer(StrictSerializer):
    unit = serializers.CharField()
    correction = serializers.CharField(help_text="To be added to the marked or indicated value.")
    uncertainty = serializers.CharField(help_text="At k = 2.")
    tur = serializers.FloatField(allow_null=True)
    members = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="Those of a set that make the value."
    )


class FitnessSerializer(StrictSerializer):
    tag = serializers.CharField()
    fit = serializers.BooleanField()
    reasons = FindingSerializer(many=True)
    warnings = FindingSerializer(many=True)
    status = serializers.ChoiceField(Status.choices, allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    accuracy = AccuracySerializer(allow_null=True)


class FitnessAnswerSerializer(StrictSerializer):
    at = serializers.DateTimeField()
    results = FitnessSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="Always null: every tag is answered at once.")


_QUANTITIES = [
    OpenApiParameter(
        name, str, description="Any influence quantity that a model has a range for is a parameter."
    )
    for name in ("temperature", "humidity", "frequency")
]


class FitnessView(APIView):
    @extend_schema(parameters=[FitnessQuerySerializer, *_QUANTITIES], responses=FitnessAnswerSerializer)
    def get(self, request: Request) -> Response:
        """Whether each `tag` is fit for use, with every reason why not."""
        query = request.query_params
        for name, texts in query.lists():
            if name != "tag" and len(texts) > 1:
                raise Refusal("Give this parameter once.", field=name)
        named = FitnessQuerySerializer().fields
        given = {
            name: query.getlist(name) if name == "tag" else query[name] for name in query if name in named
        }
        values = read_data(given, FitnessQuerySerializer)
        conditions = {name: query[name] for name in query if name not in named}
        return _answer(values.pop("tag"), {**values, "conditions": conditions})

    @extend_schema(request=FitnessRequestSerializer, responses=FitnessAnswerSerializer)
    def post(self, request: Request) -> Response:
        """Whether each tag is fit for use, for more tags than an address can hold. It changes nothing."""
        values = read_body(request, FitnessRequestSerializer)
        return _answer(values.pop("tags"), values)


def _answer(tags: list[str], values: Mapping[str, Any]) -> Response:
    at = values.get("at") or timezone.now()
    purpose = Purpose(**{name: value for name, value in values.items() if name != "at"})
    results = [one.to_mapping() for one in fitness_of(tags, at=at, purpose=purpose)]
    return Response({"at": at, "results": results, "next": None})


urlpatterns = [path("fitness/", FitnessView.as_view(), name="fitness")]
