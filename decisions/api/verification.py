"""`checks/{id}/verify/`."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import StrictSerializer
from decisions.api.points import FindingSerializer
from decisions.models import Check
from decisions.services.lookups import decided
from decisions.services.verifying import Verification


class CheckVerificationSerializer(StrictSerializer):
    verified = serializers.BooleanField()
    seal = serializers.CharField(allow_null=True, help_text="To compare with the one on the certificate.")
    recomputed = serializers.BooleanField(help_text="False for an invalid check, or one without readings.")
    findings = FindingSerializer(many=True)


class CheckVerificationView(APIView):
    @extend_schema(responses=CheckVerificationSerializer)
    def get(self, request: Request, id: int) -> Response:
        """Check the decision's seal and signature, and recompute it. An undecided check answers 409."""
        check, verification = (
            get_object_or_404(Check.objects.select_related("decision"), pk=id),
            Verification(),
        )
        findings = list(verification.of_check(check))
        lost = findings and not hasattr(check, "decision")
        answer = {
            "verified": not findings,
            "seal": None if lost else decided(check).seal,
            "recomputed": bool(verification.examined["recomputed"]),
            "findings": [{"code": one.code, "message": one.message} for one in findings],
        }
        return Response(CheckVerificationSerializer(answer).data)


urlpatterns = [path("checks/<int:id>/verify/", CheckVerificationView.as_view(), name="checks-verify")]
