"""`checks/ID/supersede/` and `checks/ID/void/`."""

from dataclasses import replace

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import StrictSerializer
from core.api.access import caller
from core.api.filtering import refuse_unknown_parameters
from core.roles import Permission
from decisions.api.checks import CheckRequestSerializer, CheckSerializer
from decisions.models import Check
from decisions.services.checks.superseding import statement_to_correct, supersede_check, void_check


class VoidRequestSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=2000)


class SupersedeRequestSerializer(VoidRequestSerializer, CheckRequestSerializer):
    instrument = None  # type: ignore[assignment]
    draft = None  # type: ignore[assignment]
    performed_at = serializers.DateTimeField(required=False)


class _CorrectionView(APIView):
    write_permission = Permission.MANAGE

    def original(self, id: int) -> Check:
        refuse_unknown_parameters(self.request, [], what="parameter")
        return get_object_or_404(Check, pk=id)


class SupersedeView(_CorrectionView):
    @extend_schema(request=SupersedeRequestSerializer, responses={201: CheckSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Correct a check. What is left out stays as it was. The answer is the new check, decided."""
        check, body = self.original(id), SupersedeRequestSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        values = dict(body.validated_data)
        reason = values.pop("reason")
        statement = replace(statement_to_correct(check), **values)
        correction = supersede_check(check=check, reason=reason, statement=statement, by=caller(request))
        return Response(CheckSerializer(correction).data, status.HTTP_201_CREATED)


class VoidView(_CorrectionView):
    @extend_schema(request=VoidRequestSerializer, responses={201: CheckSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Take back a check, such as one of the wrong instrument. A check without points supersedes it."""
        check, body = self.original(id), VoidRequestSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        void = void_check(check=check, by=caller(request), **body.validated_data)
        return Response(CheckSerializer(void).data, status.HTTP_201_CREATED)


urlpatterns = [
    path("checks/<int:id>/supersede/", SupersedeView.as_view(), name="checks-supersede"),
    path("checks/<int:id>/void/", VoidView.as_view(), name="checks-void"),
]
