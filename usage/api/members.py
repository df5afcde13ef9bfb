"""`instruments/ID/members/take-back/`."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.api.members import MemberListSerializer, members_answer
from calibration.models import Instrument
from core.api import StrictSerializer
from core.api.access import caller
from core.api.reading import read_body
from core.roles import Permission
from usage.services.members import take_back_withdrawal


class TakeBackSerializer(StrictSerializer):
    member = serializers.CharField(max_length=200)
    reason = serializers.CharField(max_length=2000)


class TakeBackView(APIView):
    write_permission = Permission.MANAGE

    @extend_schema(request=TakeBackSerializer, responses=MemberListSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Undo a mistaken withdrawal. A member that failed a check comes back only by passing one."""
        instrument = get_object_or_404(Instrument, pk=id)
        take_back_withdrawal(
            instrument=instrument, by=caller(request), **read_body(request, TakeBackSerializer)
        )
        return members_answer(id)


urlpatterns = [
    path(
        "instruments/<int:id>/members/take-back/", TakeBackView.as_view(), name="instruments-take-back-member"
    )
]
