"""`certificates/`. Entering one can decide and release, so they are served here."""

import base64
from typing import Any

import django_filters as filters
from django.db import transaction
from django.db.models import Prefetch, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.fields import conditions_field
from calibration.api.instruments import ReasonSerializer
from calibration.models import Instrument
from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.roles import Permission
from core.services.files import store_file
from decisions.api.points import inspections_field, points_field
from decisions.models import Check, Decision
from decisions.services.outside_certificates.entering import enter_certificate
from decisions.services.outside_certificates.late_results import by_number
from decisions.services.outside_certificates.statements import CertificateStatement
from traceability.models import Certificate, Laboratory
from traceability.services.dependents import certificates_below
from traceability.services.withdrawals import withdraw_certificate


class OriginalFileSerializer(StrictSerializer):
    name = serializers.CharField(max_length=255)
    content = serializers.CharField(help_text="The file's bytes in Base64.")

    def validate_content(self, text: str) -> bytes:
        try:
            return base64.b64decode("".join(text.split()), validate=True)
        except ValueError as error:
            raise serializers.ValidationError("This is not Base64.") from error


class CertificateRequestSerializer(StrictSerializer):
    instrument = NaturalKey("tag", Instrument.objects.all())
    number = serializers.CharField(max_length=100)
    laboratory = NaturalKey("name", Laboratory.objects.all())
    calibrated_on = serializers.DateField()
    calibrated_at = serializers.DateTimeField(required=False, help_text="The moment, where the hour matters.")
    due_on = serializers.DateField(
        required=False, allow_null=True, help_text="By default, from the interval."
    )
    uncertainty = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="At k = 2, where no point gives one."
    )
    conditions = conditions_field()
    points = points_field(required=False, help_text="The final results. They are decided as a check.")
    phase = serializers.ChoiceField(Check.Phase.choices, required=False, help_text="Of the points.")
    as_found = points_field(required=False, help_text="The results before an adjustment.")
    inspections = inspections_field()
    as_found_inspections = inspections_field()
    upstream = NaturalKey("number", by_number(), many=True, required=False)
    replaces = NaturalKey("number", by_number(), required=False, allow_null=True)
    remarks = serializers.CharField(required=False, allow_blank=True, max_length=10_000)
    file = OriginalFileSerializer(required=False, help_text="The original. `files/ID/` gives it back.")


class CertificateSerializer(StrictModelSerializer[Certificate]):
    instrument = NaturalKey("tag", read_only=True)
    laboratory = NaturalKey("name", read_only=True, allow_null=True)
    replaces = NaturalKey("number", read_only=True, allow_null=True)
    created_by = NaturalKey("username", read_only=True, allow_null=True)
    upstream = serializers.SerializerMethodField()
    checks = serializers.SerializerMethodField()
    withdrawn_at = serializers.DateTimeField(source="withdrawal.created_at", read_only=True, allow_null=True)
    withdrawal_reason = serializers.CharField(source="withdrawal.reason", read_only=True, allow_null=True)

    class Meta:
        model = Certificate
        fields = "__all__"

    def get_upstream(self, certificate: Certificate) -> list[str]:
        return [link.upstream.number for link in certificate.links.all()]

    def get_checks(self, certificate: Certificate) -> list[int]:
        own = {grant.decision.calibration_check_id for grant in certificate.grants.all()}
        return sorted(own | {check.pk for check in certificate.checks.all()})


class CertificateFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    laboratory = filters.CharFilter("laboratory__name")
    number = filters.CharFilter()
    issued_here = filters.BooleanFilter("laboratory", "isnull")
    calibrated_before = filters.DateFilter("calibrated_on", "lt")
    calibrated_after = filters.DateFilter("calibrated_on", "gt")
    withdrawn = filters.BooleanFilter("withdrawal", "isnull", exclude=True)
    rests_on = filters.NumberFilter(
        method="below", min_value=1, max_value=10**18, help_text="A certificate's id. Any depth counts."
    )

    def below(self, certificates: QuerySet[Certificate], name: str, pk: Any) -> QuerySet[Certificate]:
        return certificates.filter(pk__in=certificates_below(Certificate.objects.filter(pk=pk)))


# These records are only named, so their points and results are left unread.
_NAMED: list[Any] = [
    Prefetch("links__upstream", Certificate.objects.only("number")),
    Prefetch("grants__decision", Decision.objects.only("calibration_check")),
    Prefetch("checks", Check.objects.only("outside_certificate")),
]


class CertificateViewSet(ReadViewSet[Certificate]):
    """Certificates from outside laboratories, and those issued here, which name no laboratory."""

    queryset = Certificate.objects.select_related(
        "instrument", "laboratory", "replaces", "created_by", "withdrawal"
    ).prefetch_related(*_NAMED)
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilters
    write_permission = Permission.REGISTER
    search_fields = ["number", "instrument__tag"]
    ordering_fields = ["calibrated_on", "created_at"]
    updated_fields = ["created_at", "withdrawal__created_at"]

    @extend_schema(request=CertificateRequestSerializer, responses={201: CertificateSerializer})
    def create(self, request: Request) -> Response:
        """Enter an outside certificate, or the results of one that was entered without any."""
        values = self.validated(CertificateRequestSerializer)
        with transaction.atomic():
            if "file" in values:
                values["file"] = store_file(**values["file"])
            certificate = enter_certificate(statement=CertificateStatement(**values), by=caller(request))
        return self.answer(self.reread(certificate), status.HTTP_201_CREATED)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        """Withdraw it. Every chain through it breaks, and the checks that rest on it are flagged."""
        certificate = self.get_object()
        withdraw_certificate(certificate=certificate, by=caller(request), **self.validated(ReasonSerializer))
        return self.answer(self.reread(certificate))


routes = [("certificates", CertificateViewSet)]
