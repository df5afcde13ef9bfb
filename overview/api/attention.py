"""`attention/`: what the admin's first page shows and no list's filter can tell."""

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import Instrument
from core.api import StrictSerializer
from core.api.filtering import refuse_unknown_parameters
from scheduling.services.schedule.workload import due_soon_instruments, overdue_instruments
from traceability.services.broken_chains import with_broken_chains


def _tags_field(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class AttentionSerializer(StrictSerializer):
    overdue = _tags_field("By calendar or by use.")
    due_soon = _tags_field("Within the lab's lead time or lead share of use, and not yet overdue.")
    untraceable = _tags_field("In service, with a chain that is broken now.")


class AttentionView(APIView):
    @extend_schema(responses=AttentionSerializer)
    def get(self, request: Request) -> Response:
        """The tags of the instruments that need attention now."""
        refuse_unknown_parameters(request, [])
        untraceable = Instrument.objects.only("tag").in_bulk(with_broken_chains()).values()
        return Response(
            {
                "overdue": _tags(overdue_instruments()),
                "due_soon": _tags(due_soon_instruments()),
                "untraceable": sorted(instrument.tag for instrument in untraceable),
            }
        )


def _tags(instruments: QuerySet[Instrument]) -> list[str]:
    return sorted(instruments.values_list("tag", flat=True))


urlpatterns = [path("attention/", AttentionView.as_view(), name="attention")]
