"""`checks/`."""

from dataclasses import replace
from typing import Any

import django_filters as filters
from django.db import transaction
from django.db.models import QuerySet
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.fields import conditions_field
from calibration.api.methods import FiguresSerializer
from calibration.models import DecisionRule, Instrument
from core.api import NaturalKey, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.api.one_or_many import one_or_many
from core.api.views import require_match
from core.api.waiting import WAIT_PARAMETER, answer_when, wait_seconds
from core.services.records import locked
from decisions.api.derivations import Derivations
from decisions.api.points import (
    DecidedCriterionSerializer,
    DecidedPointSerializer,
    FindingSerializer,
    InspectionSerializer,
    criteria_field,
    inspections_field,
    points_field,
)
from decisions.models import Action, Check
from decisions.models.flags import Flag
from decisions.services.checks.batches import MAX_CHECKS, CheckEntry, enter_check, enter_checks
from decisions.services.checks.reports import reported_points
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import (
    discard_draft,
    retry_check,
    save_draft,
    submit_check,
    submit_draft,
)
from decisions.services.consequences.approvals import DEFAULT_MEANING, awaiting_signature, sign_decision
from decisions.services.lookups import decided, decision_of, latest_procedures
from metrology.verdicts import VERDICT_CHOICES


class CheckRequestSerializer(StrictSerializer):
    instrument = NaturalKey("tag", Instrument.objects.all())
    performed_at = serializers.DateTimeField(required=False, help_text="By default, now.")
    phase = serializers.ChoiceField(Check.Phase.choices, required=False)
    intermediate = serializers.BooleanField(required=False)
    standards = NaturalKey("tag", Instrument.objects.all(), many=True, required=False)
    rule = NaturalKey("name", DecisionRule.objects.all(), required=False, allow_null=True)
    conditions = conditions_field()
    procedure = NaturalKey(
        "name",
        latest_procedures(),
        required=False,
        allow_null=True,
        help_text="Its latest version is followed, and the points then need only their readings.",
    )
    points = points_field(required=False)
    inspections = inspections_field()
    criteria = criteria_field()
    performed_by = serializers.CharField(required=False, allow_blank=True, max_length=200)
    note = serializers.CharField(required=False, allow_blank=True, max_length=10_000)
    draft = serializers.BooleanField(required=False, help_text="Keep it without deciding it.")


def check_entry(values: dict[str, Any]) -> CheckEntry:
    """Make a `CheckEntry` of a request's body, once `CheckRequestSerializer` has read it."""
    draft = values.pop("draft", False)
    return CheckEntry(CheckStatement(**values), draft)


class SignatureSerializer(StrictSerializer):
    password = serializers.CharField(trim_whitespace=False, max_length=1000)
    meaning = serializers.CharField(default=DEFAULT_MEANING, max_length=200)


def _decided(kind: type[serializers.Field[Any, Any, Any, Any]], path: str, **options: Any) -> Any:
    """A field of the decision, which is null until there is one."""
    return kind(source=f"decision.{path}", read_only=True, allow_null=True, **options)


class CheckFlagSerializer(StrictModelSerializer[Flag]):
    class Meta:
        model = Flag
        fields = ["id", "code", "message", "created_at"]


class CheckSerializer(StrictModelSerializer[Check]):
    instrument = NaturalKey("tag", read_only=True)
    standards = NaturalKey("tag", read_only=True, many=True)
    rule = serializers.SerializerMethodField()
    procedure = NaturalKey("name", read_only=True, allow_null=True)
    procedure_version = serializers.IntegerField(source="procedure.version", read_only=True, allow_null=True)
    submitted_by = NaturalKey("username", read_only=True, allow_null=True)
    superseded_by = serializers.IntegerField(source="superseded_by.pk", read_only=True, allow_null=True)
    conditions = conditions_field()
    verdict = _decided(serializers.ChoiceField, "verdict", choices=VERDICT_CHOICES)
    action = _decided(serializers.ChoiceField, "action", choices=Action.choices)
    explanation = _decided(serializers.CharField, "explanation")
    coded_explanation = FindingSerializer(
        source="decision.coded_explanation", read_only=True, allow_null=True
    )
    reasons = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()
    flags = CheckFlagSerializer(many=True, read_only=True, help_text="Doubts that arose after the decision.")
    traceable = _decided(serializers.BooleanField, "traceable")
    released = serializers.SerializerMethodField()
    needs_signature = _decided(serializers.BooleanField, "needs_signature")
    signed_by = _decided(serializers.CharField, "grant.signed_name")
    signed_at = _decided(serializers.DateTimeField, "grant.signed_at")
    work_order = _decided(serializers.IntegerField, "work_order_id")
    certificate = _decided(
        serializers.CharField,
        "grant.certificate.number",
        help_text="Its number as first issued, before any amendment.",
    )
    diagram_version = _decided(serializers.IntegerField, "diagram.version")
    new_diagram_version = _decided(serializers.IntegerField, "grant.diagram.version")
    decided_at = _decided(serializers.DateTimeField, "created_at")
    engine_version = _decided(serializers.CharField, "engine_version")
    seal = _decided(serializers.CharField, "seal")
    points = serializers.SerializerMethodField()
    inspections = InspectionSerializer(many=True, read_only=True)
    criteria = serializers.SerializerMethodField()
    deviations = serializers.SerializerMethodField()
    figures = FiguresSerializer(source="decision.figures", read_only=True, allow_null=True)

    class Meta:
        model = Check
        fields = [
            *("id", "status", "instrument", "performed_at", "phase", "intermediate", "historic"),
            *("standards", "rule", "procedure", "procedure_version", "conditions", "performed_by"),
            *("submitted_by", "note", "outside_certificate", "supersedes", "supersede_reason"),
            *("superseded_by", "verdict", "action", "explanation", "coded_explanation"),
            *("reasons", "warnings", "flags"),
            *("traceable", "released", "needs_signature", "signed_by", "signed_at", "work_order"),
            *("certificate", "diagram_version", "new_diagram_version", "decided_at", "engine_version"),
            *("seal", "points", "inspections", "criteria", "deviations", "figures"),
            *("job", "failure", "revision", "created_at", "updated_at"),
        ]

    def get_rule(self, check: Check) -> str | None:
        if decision := decision_of(check):
            return str(decision.rule["name"])
        return check.rule.name if check.rule else None

    @extend_schema_field(FindingSerializer(many=True))
    def get_reasons(self, check: Check) -> Any:
        decision = decision_of(check)
        if decision and decision.needs_signature and hasattr(decision, "grant"):
            return decision.grant.release_blockers
        return decision.reasons if decision else []

    @extend_schema_field(FindingSerializer(many=True))
    def get_warnings(self, check: Check) -> Any:
        decision = decision_of(check)
        return decision.warnings if decision else []

    @extend_schema_field(DecidedCriterionSerializer(many=True))
    def get_criteria(self, check: Check) -> Any:
        return (decision_of(check) or check).criteria

    @extend_schema_field(FindingSerializer(many=True))
    def get_deviations(self, check: Check) -> Any:
        decision = decision_of(check)
        return decision.deviations if decision else []

    def get_released(self, check: Check) -> bool:
        grant = getattr(decision_of(check), "grant", None)
        return bool(grant and grant.released)

    @extend_schema_field(DecidedPointSerializer(many=True))
    def get_points(self, check: Check) -> Any:
        return reported_points(check)


class CheckListSerializer(StrictSerializer):
    results = CheckSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="Always null.")


_ONE_OR_LIST = PolymorphicProxySerializer("CheckOrList", [CheckSerializer, CheckListSerializer], None)


class CheckFilters(filters.FilterSet):  # type: ignore[misc]
    instrument = filters.CharFilter("instrument__tag")
    model = filters.CharFilter("instrument__model__name")
    procedure = filters.CharFilter("procedure__name")
    standard = filters.CharFilter("standards__tag")
    verdict = filters.MultipleChoiceFilter("decision__verdict", choices=VERDICT_CHOICES, distinct=False)
    action = filters.MultipleChoiceFilter("decision__action", choices=Action.choices, distinct=False)
    traceable = filters.BooleanFilter("decision__traceable")
    tur_adequate = filters.BooleanFilter("decision__tur_adequate")
    flagged = filters.BooleanFilter(method="with_flags")
    awaiting_signature = filters.BooleanFilter(method="unsigned")
    performed_before = filters.IsoDateTimeFilter("performed_at", "lt")
    performed_after = filters.IsoDateTimeFilter("performed_at", "gt")

    class Meta:
        model = Check
        fields = ["status", "phase", "intermediate"]

    def with_flags(self, checks: QuerySet[Check], name: str, wanted: bool) -> QuerySet[Check]:
        select = checks.filter if wanted else checks.exclude
        return select(pk__in=Flag.objects.values("calibration_check"))

    def unsigned(self, checks: QuerySet[Check], name: str, wanted: bool) -> QuerySet[Check]:
        select = checks.filter if wanted else checks.exclude
        return select(pk__in=awaiting_signature().values("calibration_check"))


class CheckViewSet(Derivations):
    """Calibration checks and their decisions."""

    queryset = Check.objects.select_related(
        *("instrument", "rule", "procedure", "submitted_by", "superseded_by"),
        *("decision__diagram", "decision__grant__certificate", "decision__grant__diagram"),
    ).prefetch_related("standards", "flags")
    serializer_class = CheckSerializer
    filterset_class = CheckFilters
    search_fields = ["instrument__tag", "performed_by", "note"]
    ordering_fields = ["performed_at", "updated_at"]
    updated_fields = [
        "updated_at",
        "decision__grant__signed_at",
        "flags__created_at",
        "superseded_by__created_at",
    ]

    @extend_schema(parameters=[WAIT_PARAMETER])
    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        check, seconds = self.get_object(), wait_seconds(request)
        return self._when_decided(check, seconds, status.HTTP_200_OK) if seconds else self.answer(check)

    @extend_schema(
        request=one_or_many(CheckRequestSerializer),
        responses={202: _ONE_OR_LIST, 201: CheckSerializer},
        parameters=[WAIT_PARAMETER],
    )
    def create(self, request: Request) -> Response:
        """Submit a check, which a job then decides. A draft is only kept, and answers 201.

        A list of up to 1,000 is stored whole or not at all, and answered with `results` in its order.
        """
        seconds = wait_seconds(request)
        if isinstance(request.data, list):
            return self._create_many(seconds)
        check = enter_check(entry=check_entry(self.validated(CheckRequestSerializer)), by=caller(request))
        if check.status == Check.Status.DRAFT:
            return self.answer(self.reread(check), status.HTTP_201_CREATED)
        return self._when_decided(check, seconds)

    @extend_schema(request=CheckRequestSerializer(partial=True))
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change a draft."""
        values = self.validated(CheckRequestSerializer, partial=True)
        service = save_draft if values.pop("draft", True) else submit_check
        with transaction.atomic():
            check = locked(self.get_object())
            require_match(request, check)
            statement = replace(CheckStatement.of(check), **values)
            return self.answer(self.reread(service(statement=statement, record=check, by=caller(request))))

    def destroy(self, request: Request, pk: str) -> Response:
        """Discard a draft. A submitted check is never deleted."""
        with transaction.atomic():
            check = locked(self.get_object())
            require_match(request, check)
            discard_draft(check=check, by=caller(request))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses={202: CheckSerializer}, parameters=[WAIT_PARAMETER])
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        """Submit a draft."""
        self.validated(StrictSerializer)
        seconds = wait_seconds(request)
        check = submit_draft(check=self.get_object(), by=caller(request))
        return self._when_decided(check, seconds)

    @extend_schema(request=None, responses={202: CheckSerializer}, parameters=[WAIT_PARAMETER])
    @action(["post"], detail=True)
    def retry(self, request: Request, pk: str) -> Response:
        """Queue a check again after its job failed."""
        self.validated(StrictSerializer)
        seconds = wait_seconds(request)
        return self._when_decided(retry_check(check=self.get_object(), by=caller(request)), seconds)

    @extend_schema(request=SignatureSerializer)
    @action(["post"], detail=True)
    def sign(self, request: Request, pk: str) -> Response:
        """Approve a decision as a second person."""
        check = self.get_object()
        sign_decision(decision=decided(check), by=caller(request), **self.validated(SignatureSerializer))
        return self.answer(self.reread(check))

    def _create_many(self, seconds: int) -> Response:
        entries = list(
            map(check_entry, self.validated(CheckRequestSerializer, many=True, max_length=MAX_CHECKS))
        )
        ids = [check.pk for check in enter_checks(entries=entries, by=caller(self.request))]

        def answer() -> Response:
            checks = self.get_queryset().filter(pk__in=ids).order_by("pk")
            listed = CheckListSerializer({"results": checks, "next": None})
            return Response(listed.data, status.HTTP_202_ACCEPTED)

        return answer_when(lambda: _none_is_queued(ids), answer, seconds=seconds)

    def _when_decided(self, check: Check, seconds: int, code: int = status.HTTP_202_ACCEPTED) -> Response:
        return answer_when(
            lambda: _none_is_queued([check.pk]),
            lambda: self.answer(self.reread(check), code),
            seconds=seconds,
        )


def _none_is_queued(ids: list[int]) -> bool:
    return not Check.objects.filter(pk__in=ids, status=Check.Status.QUEUED).exists()


routes = [("checks", CheckViewSet)]
