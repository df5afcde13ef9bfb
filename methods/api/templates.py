"""`templates/`."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema, extend_schema_serializer
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from calibration.api.device_models import DeviceModelSerializer
from core.api import StrictSerializer
from core.api.access import caller
from core.api.downloads import binary, download
from core.api.filtering import refuse_unknown_parameters
from core.errors import Conflict
from core.roles import Permission
from decisions.api.procedures import ProcedureSerializer
from methods.models import LabTemplate
from methods.services.applying import apply_template
from methods.services.catalogue import MEDIA_TYPE, exported, find_template, is_built_in, offered_templates
from methods.services.importing import import_template, retire_template
from methods.services.questions import KINDS
from methods.services.template_files import MAX_FILE_LENGTH, Template

_KEY = [OpenApiParameter("key", str, OpenApiParameter.PATH, description="Such as caliper.")]
_CALIPER = {"name": "Caliper 150 mm", "tag": "CP-1", "answers": {"range": "150", "resolution": "0.01"}}


class QuestionSerializer(StrictSerializer):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    kind = serializers.CharField(help_text=f"One of: {', '.join(KINDS)}.")
    help = serializers.CharField()
    required = serializers.BooleanField(source="is_required")  # type: ignore[assignment]
    unit = serializers.JSONField(help_text="As in the file, so it may depend on other answers.")
    default = serializers.JSONField(allow_null=True, help_text="As in the file.")
    guess = serializers.BooleanField(help_text="The default comes from no source.")
    choices = serializers.DictField(child=serializers.CharField())
    columns = serializers.DictField(child=serializers.CharField())
    when = serializers.ListField(child=serializers.CharField(), help_text="It is asked if all these hold.")


class TemplateSerializer(StrictSerializer):
    key = serializers.CharField()
    name = serializers.CharField()
    version = serializers.IntegerField()
    source = serializers.CharField()  # type: ignore[assignment]
    group = serializers.CharField()
    description = serializers.CharField()
    built_in = serializers.SerializerMethodField()
    guesses = serializers.ListField(child=serializers.CharField())
    questions = QuestionSerializer(many=True)

    def get_built_in(self, template: Template) -> bool:
        return is_built_in(template)


class TemplateFileSerializer(StrictSerializer):
    text = serializers.CharField(max_length=MAX_FILE_LENGTH, help_text="The template's file.")


class TemplateRetirementSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=500, required=False)


class TemplateAnswersSerializer(StrictSerializer):
    name = serializers.CharField(max_length=200, help_text="Of the new model, and of its procedure.")
    manufacturer = serializers.CharField(max_length=200, required=False, allow_blank=True)
    tag = serializers.CharField(required=False, allow_blank=True, help_text="Also add this instrument.")
    serial = serializers.CharField(required=False, allow_blank=True)
    answers = serializers.DictField(required=False, help_text="By question. One left out takes its default.")


class AppliedTemplateSerializer(StrictSerializer):
    model = DeviceModelSerializer()
    procedure = ProcedureSerializer()
    instrument = serializers.CharField(source="instrument.tag", allow_null=True)
    guesses = serializers.ListField(
        child=serializers.CharField(), help_text="What comes from no source, for the lab to confirm."
    )


@extend_schema_serializer(many=False)
class TemplateListSerializer(StrictSerializer):
    results = TemplateSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="Always null.")


class TemplateViewSet(ViewSet):
    """Built-in and imported methods. Each makes a model with its diagram, procedure and budget."""

    lookup_field = "key"
    lookup_value_regex = "[a-z0-9-]{1,60}"
    read_permission = Permission.VIEW
    write_permission = Permission.MANAGE

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        refuse_unknown_parameters(request, [], what="parameter")

    @extend_schema(responses=TemplateListSerializer)
    def list(self, request: Request) -> Response:
        return Response(TemplateListSerializer({"results": offered_templates(), "next": None}).data)

    @extend_schema(parameters=_KEY, responses=TemplateSerializer)
    def retrieve(self, request: Request, key: str) -> Response:
        return Response(TemplateSerializer(_template(key)).data)

    @extend_schema(request=TemplateFileSerializer, responses={201: TemplateSerializer})
    def create(self, request: Request) -> Response:
        """Import a template's file. It is tried with its defaults and examples before it is kept."""
        template = import_template(by=caller(request), **_body(TemplateFileSerializer, request))
        return Response(TemplateSerializer(template).data, status=status.HTTP_201_CREATED)

    @extend_schema(parameters=_KEY, responses=binary(MEDIA_TYPE))
    @action(detail=True)
    def export(self, request: Request, key: str) -> HttpResponse:
        """The template's file, to edit or to share."""
        return download(exported(_template(key)))

    @extend_schema(
        parameters=_KEY,
        request=TemplateAnswersSerializer,
        responses={201: AppliedTemplateSerializer},
        examples=[OpenApiExample("caliper", _CALIPER, request_only=True)],
    )
    @action(detail=True, methods=["post"])
    def apply(self, request: Request, key: str) -> Response:
        """Add a model with its diagram and procedure, and with a `tag` its first instrument."""
        template, values = _template(key), _body(TemplateAnswersSerializer, request)
        applied = apply_template(template=template, by=caller(request), **values)
        return Response(AppliedTemplateSerializer(applied).data, status=status.HTTP_201_CREATED)

    @extend_schema(parameters=_KEY, request=TemplateRetirementSerializer, responses={204: None})
    @action(detail=True, methods=["post"])
    def retire(self, request: Request, key: str) -> Response:
        """Stop offering an imported template. A built-in one with its key comes back."""
        record = LabTemplate.objects.filter(key=key).first()
        if record is None:
            raise Conflict(f"{_template(key).name} is built in. Only an imported template can be retired.")
        retire_template(record=record, by=caller(request), **_body(TemplateRetirementSerializer, request))
        return Response(status=status.HTTP_204_NO_CONTENT)


def _template(key: str) -> Template:
    template = find_template(key)
    if template is None:
        raise NotFound(f"There is no template '{key}'.")
    return template


def _body(serializer_class: type[StrictSerializer], request: Request) -> Mapping[str, Any]:
    serializer = serializer_class(data=request.data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


routes = [("templates", TemplateViewSet)]
