"""`instruments/ID/members/`: the members of a set, and withdrawing one."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from calibration.models import Instrument
from calibration.services.member_lists import listed_members
from calibration.services.members import withdraw_member
from core.api import StrictSerializer
from core.api.access import caller
from core.api.reading import read_body, read_query
from core.roles import Permission
from metrology.numbers import decimal_text, optional_text


class MemberSerializer(StrictSerializer):
    member = serializers.CharField(help_text="Its name, else its value.")
    function = serializers.CharField(allow_blank=True)
    unit = serializers.CharField()
    nominal = serializers.CharField()
    correction = serializers.CharField(allow_null=True, help_text="Null if it has no assigned value.")
    standard_uncertainty = serializers.CharField(allow_null=True)
    state = serializers.ChoiceField(["in_use", "withdrawn"])
    withdrawn_at = serializers.DateTimeField(allow_null=True)
    reason = serializers.CharField(allow_blank=True)


class MemberListSerializer(StrictSerializer):
    results = MemberSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="Always null.")


class MemberWithdrawalSerializer(StrictSerializer):
    member = serializers.CharField(max_length=200)
    reason = serializers.CharField(max_length=2000)
    since = serializers.DateTimeField(required=False, help_text="By default, now.")


def members_answer(id: int) -> Response:
    results: list[dict[str, Any]] = []
    for member, assigned, withdrawal in listed_members(get_object_or_404(Instrument, pk=id)):
        key = member.key
        results.append(
            {
                "member": member.name,
                "function": key.function,
                "unit": key.unit,
                "nominal": decimal_text(key.nominal),
                "correction": optional_text(assigned.correction if assigned else None),
                "standard_uncertainty": optional_text(assigned.standard_uncertainty if assigned else None),
                "state": "withdrawn" if withdrawal else "in_use",
                "withdrawn_at": withdrawal and withdrawal.since,
                "reason": withdrawal.reason if withdrawal else "",
            }
        )
    return Response(MemberListSerializer({"results": results, "next": None}).data)


class MembersView(APIView):
    @extend_schema(responses=MemberListSerializer)
    def get(self, request: Request, id: int) -> Response:
        """Each weight, block or pin of a set, with its assigned value and its state."""
        read_query(request, StrictSerializer)
        return members_answer(id)


class WithdrawMemberView(APIView):
    write_permission = Permission.MANAGE

    @extend_schema(request=MemberWithdrawalSerializer, responses=MemberListSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Withdraw one member, which leaves the set in limited service."""
        instrument = get_object_or_404(Instrument, pk=id)
        withdraw_member(
            instrument=instrument, by=caller(request), **read_body(request, MemberWithdrawalSerializer)
        )
        return members_answer(id)


urlpatterns = [
    path("instruments/<int:id>/members/", MembersView.as_view(), name="instruments-members"),
    path(
        "instruments/<int:id>/members/withdraw/",
        WithdrawMemberView.as_view(),
        name="instruments-withdraw-member",
    ),
]
