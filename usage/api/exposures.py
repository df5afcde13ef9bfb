"""`exposures/`, `excursions/` and `flags/`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import django_filters as filters
from django.db import transaction
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.fields import Value, conditions_field
from calibration.models import Instrument, Location
from calibration.models.exposures import Excursion, Exposure
from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.one_or_many import one_or_many
from core.errors import Refusal, refusals_in
from decisions.models.flags import Flag
from usage.services.exposures.recording import Reading, Recorded, record_exposures, require_one_owner

MAX_READINGS = 100_000


class ReadingSerializer(StrictSerializer):
    at = serializers.DateTimeField()
    state = serializers.ChoiceField(
        Exposure.State.choices, required=False, help_text="By default, as the register had it then."
    )
    conditions = conditions_field()
    measurand = serializers.DictField(
        child=Value(), required=False, help_text='What was applied, by function: {"DCV": "1500 V"}.'
    )
    event = serializers.ChoiceField(Exposure.Event.choices, required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=500)


class ExposureRequestSerializer(ReadingSerializer):
    instrument = NaturalKey("tag", Instrument.objects.all(), required=False)
    location = NaturalKey("name", Location.objects.all(), required=False)
    at = serializers.DateTimeField(required=False, help_text="By default, now.")
    readings = serializers.ListField(
        child=ReadingSerializer(),
        required=False,
        min_length=1,
        max_length=MAX_READINGS,
        help_text="A series, in place of one reading. A `state` beside it holds for all of them.",
    )


class RecordedSerializer(StrictSerializer):
    created = serializers.IntegerField()
    repeats = serializers.IntegerField()
    excursions = serializers.ListField(child=serializers.IntegerField())
    out_of_service = serializers.ListField(child=serializers.CharField())


class ExposureSerializer(StrictModelSerializer[Exposure]):
    instrument = NaturalKey("tag", read_only=True, allow_null=True)
    location = NaturalKey("name", read_only=True, allow_null=True)
    created_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = Exposure
        exclude = ["digest"]


class ExposureFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    location = filters.CharFilter("location__name")
    event = filters.ChoiceFilter(choices=Exposure.Event.choices)
    before = filters.IsoDateTimeFilter("at", "lt")
    after = filters.IsoDateTimeFilter("at", "gt")


class ExposureViewSet(ReadViewSet[Exposure]):
    """What instruments met. A location's readings are listed once, under the location."""

    queryset = Exposure.objects.select_related("instrument", "location", "created_by")
    serializer_class = ExposureSerializer
    filterset_class = ExposureFilters
    search_fields = ["instrument__tag", "location__name", "note"]
    ordering_fields = ["at"]

    @extend_schema(request=one_or_many(ExposureRequestSerializer), responses={201: RecordedSerializer})
    def create(self, request: Request) -> Response:
        """Record one exposure, a series, or a list of either. All are stored or none."""
        if isinstance(request.data, list):
            entries = self.validated(ExposureRequestSerializer, many=True, max_length=MAX_READINGS)
            recorded = self._record_list(entries)
        else:
            entry = self.validated(ExposureRequestSerializer)
            paths = None if "readings" in entry else [""]
            recorded = record_exposures(
                **_owner(entry), readings=_readings(entry), by=caller(request), paths=paths
            )
        return Response(recorded.to_mapping(), status.HTTP_201_CREATED)

    @transaction.atomic
    def _record_list(self, entries: Sequence[Mapping[str, Any]]) -> Recorded:
        """Record a list of exposures.

        One call for each instrument or location. A refusal names the entry of the list.
        """
        groups: dict[tuple[Any, Any], list[tuple[int, Reading]]] = defaultdict(list)
        for index, entry in enumerate(entries):
            with refusals_in(index):
                owner = _owner(entry)
                groups[owner["instrument"], owner["location"]] += [(index, one) for one in _readings(entry)]
        parts = [
            record_exposures(
                instrument=instrument,
                location=location,
                readings=[reading for _, reading in numbered],
                by=caller(self.request),
                paths=[str(index) for index, _ in numbered],
            )
            for (instrument, location), numbered in groups.items()
        ]
        excursions = [one for part in parts for one in part.excursions]
        return Recorded(sum(one.created for one in parts), sum(one.repeats for one in parts), excursions)


def _owner(entry: Mapping[str, Any]) -> dict[str, Any]:
    require_one_owner(entry.get("instrument"), entry.get("location"))
    return {name: entry.get(name) for name in ("instrument", "location")}


def _readings(entry: Mapping[str, Any]) -> list[Reading]:
    own = {name: value for name, value in entry.items() if name not in ("instrument", "location", "readings")}
    if "readings" not in entry:
        return [Reading(**{"at": timezone.now(), **own})]
    for name in own.keys() - {"state"}:
        raise Refusal("With a series, this belongs in each reading.", field=name)
    return [Reading(**{**own, **reading}) for reading in entry["readings"]]


class ExcursionSerializer(StrictModelSerializer[Excursion]):
    instrument = NaturalKey("tag", read_only=True)

    class Meta:
        model = Excursion
        fields = "__all__"


class ExcursionFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    cause = filters.CharFilter()
    open = filters.BooleanFilter(method="with_open_order", help_text="Whether it still awaits a check.")

    def with_open_order(self, excursions: Any, name: str, wanted: bool) -> Any:
        return (excursions.filter if wanted else excursions.exclude)(work_order__status="open")


class ExcursionViewSet(ReadViewSet[Excursion]):
    """Times when an instrument met more than it can bear."""

    queryset = Excursion.objects.select_related("instrument")
    serializer_class = ExcursionSerializer
    filterset_class = ExcursionFilters
    search_fields = ["instrument__tag", "description"]
    ordering_fields = ["first_at", "updated_at"]


class FlagSerializer(StrictModelSerializer[Flag]):
    check = serializers.IntegerField(source="calibration_check_id", read_only=True)
    instrument = serializers.CharField(source="calibration_check.instrument.tag", read_only=True)

    class Meta:
        model = Flag
        exclude = ["calibration_check"]


class FlagFilters(filters.FilterSet):  # type: ignore[misc]
    check = filters.NumberFilter("calibration_check", min_value=1, max_value=10**18)
    instrument = filters.CharFilter("calibration_check__instrument__tag")
    code = filters.ChoiceFilter(choices=Flag.Code.choices)


class FlagViewSet(ReadViewSet[Flag]):
    """Doubts about checks that arose after they were decided."""

    queryset = Flag.objects.select_related("calibration_check__instrument").defer("calibration_check__points")
    serializer_class = FlagSerializer
    filterset_class = FlagFilters
    search_fields = ["calibration_check__instrument__tag", "message"]
    ordering_fields = ["created_at"]


routes = [("exposures", ExposureViewSet), ("excursions", ExcursionViewSet), ("flags", FlagViewSet)]
