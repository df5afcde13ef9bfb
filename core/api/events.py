"""`events/`: a feed that a caller can follow without ever missing an event."""

from typing import Any

from django_filters import BaseInFilter, CharFilter, FilterSet
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.api.paging import LIMIT_PARAMETER, KeysetPagination, page_limit, query_parameter, whole_number
from core.api.serializers import StrictModelSerializer
from core.api.views import ReadViewSet
from core.event_kinds import EVENT_KINDS, refuse_unknown_kinds
from core.models import Event
from core.services.events import number_events

LAST_POSITION = 2**63 - 1


class FeedPagination(BasePagination):
    """A list that also says where to go on later, when `next` is null."""

    parameters = ("cursor", "limit")

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        after = whole_number(request, "cursor", default=0, least=0, most=LAST_POSITION)
        limit = page_limit(request)
        number_events()
        found = list(queryset.filter(position__gt=after).order_by("position")[: limit + 1])
        page = found[:limit]
        self.cursor = str(page[-1].position if page else after)
        link = replace_query_param(request.build_absolute_uri(), "cursor", self.cursor)
        self.next = link if len(found) > limit else None
        return page

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next, "cursor": self.cursor})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = KeysetPagination().get_paginated_response_schema(schema)
        page["required"].append("cursor")
        page["properties"]["cursor"] = {"type": "string", "description": "Keep it, and send it next time."}
        return page

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        return [
            query_parameter("cursor", "The `cursor` of the last answer.", pattern="^[0-9]+$"),
            LIMIT_PARAMETER,
        ]


class AnyKind(BaseInFilter, CharFilter):  # type: ignore[misc]
    def filter(self, events: Any, kinds: list[str] | None) -> Any:
        refuse_unknown_kinds(kinds or (), field="kind")
        return super().filter(events, kinds)


class EventFilter(FilterSet):  # type: ignore[misc]
    kind = AnyKind(help_text=f"One or more of {', '.join(EVENT_KINDS)}.")

    class Meta:
        model = Event
        fields = ("subject_type", "subject_id")


class EventSerializer(StrictModelSerializer[Event]):
    class Meta:
        model = Event
        fields = read_only_fields = (
            "id",
            "position",
            "kind",
            "subject_type",
            "subject_id",
            "data",
            "created_at",
        )


class EventViewSet(ReadViewSet[Event]):
    """What happened, oldest first. Keep the `cursor` of each answer, and no event is missed or seen twice."""

    queryset = Event.objects.all()
    serializer_class = EventSerializer
    pagination_class = FeedPagination
    filterset_class = EventFilter
    search_fields = ("kind",)
