"""`instruments/ID/history/`."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import Instrument
from core.api.audit_trail import HistoryQuerySerializer, TrailSerializer, trail_answer
from core.api.reading import read_query


class InstrumentHistoryView(APIView):
    @extend_schema(parameters=[HistoryQuerySerializer], responses=TrailSerializer)
    def get(self, request: Request, id: int) -> Response:
        """Every change to the instrument's record, its status and due date included, newest first."""
        asked = read_query(request, HistoryQuerySerializer)
        instrument = get_object_or_404(Instrument, pk=id)
        return trail_answer(request, asked | {"kind": Instrument._meta.label_lower, "record": instrument.pk})


urlpatterns = [path("instruments/<int:id>/history/", InstrumentHistoryView.as_view(), name="history")]
