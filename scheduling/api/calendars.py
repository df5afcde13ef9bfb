"""`calendar.ics` and `calendar-feeds/`."""

from typing import Any

import django_filters as filters
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import Location
from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.filtering import refuse_unknown_parameters
from core.api.idempotency import show_once
from core.roles import Permission
from scheduling.models.reminders import CalendarFeed
from scheduling.services.schedule.calendars import calendar_of, feeds_of, find_feed, issue_feed, revoke_feed


class CalendarFeedSerializer(StrictModelSerializer[CalendarFeed]):
    user = NaturalKey("username", read_only=True)
    location = NaturalKey("name", Location.objects.all(), required=False, allow_null=True)

    class Meta:
        model = CalendarFeed
        exclude = ["digest"]


class IssuedCalendarFeedSerializer(CalendarFeedSerializer):
    url = serializers.CharField(read_only=True, allow_null=True, help_text="Shown only this once.")


class CalendarFeedFilters(filters.FilterSet):  # type: ignore[misc]
    user = filters.CharFilter("user__username")
    revoked = filters.BooleanFilter("revoked_at", "isnull", exclude=True)


class CalendarFeedViewSet(ReadViewSet[CalendarFeed]):
    """Secret addresses of the calendar, for programs that cannot send a token."""

    queryset = CalendarFeed.objects.none()
    serializer_class = CalendarFeedSerializer
    write_permission = Permission.VIEW
    filterset_class = CalendarFeedFilters
    search_fields = ["name", "user__username"]
    ordering_fields = ["name", "updated_at"]

    def get_queryset(self) -> Any:
        return self.queryset if getattr(self, "swagger_fake_view", False) else feeds_of(caller(self.request))

    @extend_schema(responses={201: IssuedCalendarFeedSerializer})
    def create(self, request: Request) -> Response:
        issued = issue_feed(**self.validated(CalendarFeedSerializer), by=caller(request))
        response = self.answer(issued.feed, status.HTTP_201_CREATED)
        response.data["url"] = issued.url(request)
        show_once(response, "url")
        return response

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def revoke(self, request: Request, pk: str) -> Response:
        """The address stops working at once."""
        self.validated(StrictSerializer)
        return self.answer(revoke_feed(feed=self.get_object(), by=caller(request)))


class CalendarView(APIView):
    def check_permissions(self, request: Request) -> None:
        if "secret" not in request.query_params:
            super().check_permissions(request)

    @extend_schema(
        parameters=[OpenApiParameter("secret", description="From `calendar-feeds/`, in place of a token.")],
        responses={(200, "text/calendar"): OpenApiTypes.STR},
    )
    def get(self, request: Request) -> HttpResponse:
        """Due dates in iCalendar form."""
        refuse_unknown_parameters(request, ["secret"])
        secret = request.query_params.get("secret")
        feed = CalendarFeed() if secret is None else find_feed(secret)
        if feed is None:
            raise AuthenticationFailed("This calendar address is unknown or revoked.", code="invalid_secret")
        headers = {"Cache-Control": "private, no-cache"}
        return HttpResponse(calendar_of(feed), content_type="text/calendar; charset=utf-8", headers=headers)


routes = [("calendar-feeds", CalendarFeedViewSet)]
urlpatterns = [path("calendar.ics", CalendarView.as_view(), name="calendar")]
