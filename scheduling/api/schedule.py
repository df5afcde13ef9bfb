"""`usage-reports/`, `extensions/`, `notices/` and `forecast/`."""

import django_filters as filters
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.api.instruments import ReasonSerializer
from calibration.models import DeviceModel, Instrument, Location
from calibration.models.schedule import Extension, UsageReport, hours_text
from calibration.services.usage import usage_of
from core.api import DecimalText, NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.filtering import refuse_unknown_parameters
from core.api.reading import read_query
from core.roles import Permission
from scheduling.models.reminders import Notice
from scheduling.services.schedule.extensions import extend_due_date
from scheduling.services.schedule.notices import acknowledge_notice
from scheduling.services.schedule.usage_reports import report_usage, void_usage
from scheduling.services.schedule.workload import MAX_MONTHS, forecast


class UsageReportSerializer(StrictModelSerializer[UsageReport]):
    instrument = NaturalKey("tag", Instrument.objects.all())
    at = serializers.DateTimeField(required=False, help_text="When the use ended. By default, now.")
    hours = DecimalText(required=False, help_text="Hours of use since the previous report.")
    cycles = serializers.IntegerField(required=False, help_text="Cycles since the previous report.")
    reported_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = UsageReport
        exclude = ["duration"]
        read_only_fields = ["void_reason"]


class UsageReportFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    after = filters.IsoDateTimeFilter("at", "gt")
    before = filters.IsoDateTimeFilter("at", "lt")

    class Meta:
        model = UsageReport
        fields = ["reference"]


class UsageReportViewSet(ReadViewSet[UsageReport]):
    """Hours and cycles of use, which count toward an interval such as '1 year or 2000 hours'."""

    queryset = UsageReport.objects.select_related("instrument", "reported_by")
    serializer_class = UsageReportSerializer
    filterset_class = UsageReportFilters
    search_fields = ["instrument__tag", "reference"]
    ordering_fields = ["at", "updated_at"]

    def create(self, request: Request) -> Response:
        """Report use. Sending the same report again, with the same `at`, counts once."""
        report = report_usage(**self.validated(UsageReportSerializer), by=caller(request))
        return self.answer(report, status.HTTP_201_CREATED)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def void(self, request: Request, pk: str) -> Response:
        """Stop counting a wrong report."""
        values = self.validated(ReasonSerializer)
        return self.answer(void_usage(report=self.get_object(), by=caller(request), **values))


class UsageSerializer(StrictSerializer):
    interval = serializers.CharField(allow_null=True)
    since = serializers.DateTimeField(allow_null=True)
    hours = DecimalText()
    cycles = serializers.IntegerField()
    share = serializers.FloatField(help_text="Of the interval's hours or cycles. Over 1 is overdue.")


class UsageView(APIView):
    @extend_schema(responses=UsageSerializer)
    def get(self, request: Request, id: int) -> Response:
        """The instrument's use since it was last calibrated."""
        refuse_unknown_parameters(request, [])
        instrument = get_object_or_404(Instrument.objects.select_related("model"), pk=id)
        usage, interval = usage_of(instrument), instrument.effective_interval
        counts = {"hours": hours_text(usage.hours), "cycles": usage.cycles, "share": usage.share_of(interval)}
        return Response(
            UsageSerializer({"interval": interval, "since": instrument.calibrated_at, **counts}).data
        )


class ExtensionSerializer(StrictModelSerializer[Extension]):
    instrument = NaturalKey("tag", Instrument.objects.all())
    approved_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = Extension
        fields = "__all__"
        read_only_fields = ["calibrated_at", "original_due_on", "warning"]


class ExtensionFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    approved_by = filters.CharFilter("approved_by__username")


class ExtensionViewSet(ReadViewSet[Extension]):
    """Due dates that a manager has moved, each with the original date and the reason."""

    queryset = Extension.objects.select_related("instrument", "approved_by")
    serializer_class = ExtensionSerializer
    write_permission = Permission.MANAGE
    filterset_class = ExtensionFilters
    search_fields = ["instrument__tag", "reason"]
    ordering_fields = ["due_on", "created_at"]

    def create(self, request: Request) -> Response:
        extension = extend_due_date(by=caller(request), **self.validated(ExtensionSerializer))
        return self.answer(extension, status.HTTP_201_CREATED)


class NoticeSerializer(StrictModelSerializer[Notice]):
    instrument = NaturalKey("tag", read_only=True)
    acknowledged_by = NaturalKey("username", read_only=True, allow_null=True)

    class Meta:
        model = Notice
        fields = "__all__"


class NoticeFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")

    class Meta:
        model = Notice
        fields = ["kind", "status"]


class NoticeViewSet(ReadViewSet[Notice]):
    """Warnings of standards and accreditations that lapse, and of bands that widen."""

    queryset = Notice.objects.select_related("instrument", "acknowledged_by")
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilters
    search_fields = ["instrument__tag", "message"]
    ordering_fields = ["last_day", "updated_at"]

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def acknowledge(self, request: Request, pk: str) -> Response:
        """Take it off the open list and out of the mail."""
        self.validated(StrictSerializer)
        return self.answer(acknowledge_notice(notice=self.get_object(), by=caller(request)))


class ForecastQuerySerializer(StrictSerializer):
    months = serializers.IntegerField(min_value=1, max_value=MAX_MONTHS, default=12)
    model = NaturalKey("name", DeviceModel.objects.all(), required=False)
    location = NaturalKey("name", Location.objects.all(), required=False)
    owner = serializers.CharField(required=False)


class MonthLoadSerializer(StrictSerializer):
    month = serializers.DateField(help_text="Its first day.")
    overdue = serializers.IntegerField(help_text="Already overdue, and counted in the first month.")
    due = serializers.IntegerField(help_text="Instruments whose next calibration falls in this month.")
    repeats = serializers.IntegerField(help_text="Calibrations that follow an earlier one in the forecast.")
    calibrations = serializers.IntegerField()


class ForecastSerializer(StrictSerializer):
    results = MonthLoadSerializer(many=True)
    next = serializers.CharField(allow_null=True)


class ForecastView(APIView):
    @extend_schema(parameters=[ForecastQuerySerializer], responses=ForecastSerializer)
    def get(self, request: Request) -> Response:
        """The calibrations to expect in each month."""
        query = read_query(request, ForecastQuerySerializer)
        months = forecast(query.pop("months"), Instrument.objects.filter(**query))
        return Response(ForecastSerializer({"results": months, "next": None}).data)


routes = [("usage-reports", UsageReportViewSet), ("extensions", ExtensionViewSet), ("notices", NoticeViewSet)]
urlpatterns = [
    path("forecast/", ForecastView.as_view(), name="forecast"),
    path("instruments/<int:id>/usage/", UsageView.as_view(), name="usage"),
]
