"""`checks/preview_check/`: what the bench page shows while a check is typed."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import StrictSerializer
from core.api.reading import read_body
from core.moments import refuse_unless_past
from core.roles import Permission
from decisions.api.checks import CheckRequestSerializer, check_entry
from decisions.api.points import DecidedCriterionSerializer, DecidedPointSerializer, FindingSerializer
from decisions.models import Action, Check
from decisions.services.checks.submitting import preview_check
from metrology.verdicts import VERDICT_CHOICES


class CheckPreviewSerializer(StrictSerializer):
    verdict = serializers.ChoiceField(VERDICT_CHOICES)
    action = serializers.ChoiceField(Action.choices)
    rule = serializers.CharField()
    traceable = serializers.BooleanField()
    reasons = FindingSerializer(many=True)
    warnings = FindingSerializer(many=True)
    deviations = FindingSerializer(many=True)
    criteria = DecidedCriterionSerializer(many=True)
    points = DecidedPointSerializer(many=True, help_text="In the order sent. An invalid check has none.")


class CheckPreviewView(APIView):
    write_permission = Permission.SUBMIT

    @extend_schema(request=CheckRequestSerializer, responses=CheckPreviewSerializer)
    def post(self, request: Request) -> Response:
        """How a check would be decided. Nothing is stored."""
        statement = check_entry(read_body(request, CheckRequestSerializer)).statement
        refuse_unless_past(statement.performed_at, field="performed_at")
        judgement = preview_check(statement.fill(Check()), statement.distinct_standards)
        evidence = judgement.evidence
        return Response(
            {
                "verdict": judgement.verdict,
                "action": judgement.action,
                "rule": evidence.rule.name,
                "traceable": evidence.traceable,
                "reasons": [one.to_mapping() for one in evidence.reasons],
                "warnings": [one.to_mapping() for one in evidence.warnings],
                "deviations": [one.to_mapping() for one in evidence.departures.deviations],
                "criteria": [one.to_mapping() for one in evidence.criteria],
                "points": [result.to_mapping() for result in judgement.results],
            }
        )


urlpatterns = [path("checks/preview/", CheckPreviewView.as_view(), name="checks-preview")]
