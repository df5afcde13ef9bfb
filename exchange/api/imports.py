"""`imports/` and `column-mappings/`."""

import json
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import NaturalKey, ReadViewSet, ServiceViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from exchange.models import ColumnMapping, Import, ImportKind
from exchange.services.imports.mappings import kept_columns, save_mapping
from exchange.services.imports.options import OPTIONS
from exchange.services.imports.uploads import progress_of, rerun_import, upload_file


@extend_schema_field({"type": "object", "additionalProperties": {"type": "string"}})
class ColumnsField(serializers.Field[Any, Any, Any, Any]):
    """Headings and the fields that they hold. A form sends them as JSON text."""

    def to_internal_value(self, data: Any) -> Any:
        try:
            columns = json.loads(data) if isinstance(data, str) else data
        except (ValueError, RecursionError):
            columns = None
        pairs = isinstance(columns, dict) and all(isinstance(field, str) for field in columns.values())
        if not pairs or not all(
            text.replace("\n", "").isprintable() for text in (*columns, *columns.values())
        ):
            raise serializers.ValidationError('Pair headings with fields, as in {"Nr": "tag"}.')
        return columns

    def to_representation(self, value: Any) -> Any:
        return value


class ImportOptionsSerializer(StrictSerializer):
    columns = ColumnsField(required=False, help_text="Headings or letters, and the fields that they hold.")
    mapping = serializers.CharField(required=False, help_text="The name of a kept column mapping.")

    def get_fields(self) -> dict[str, Any]:
        fields = dict(super().get_fields())
        for name, option in OPTIONS.items():
            about = {"required": False, "help_text": option.metadata["help"]}
            if option.default is False:
                fields[name] = serializers.BooleanField(**about)
            elif choices := option.metadata["choices"]:
                fields[name] = serializers.ChoiceField(choices, allow_blank=True, **about)
            else:
                fields[name] = serializers.CharField(allow_blank=True, max_length=2000, **about)
        return fields


class UploadSerializer(ImportOptionsSerializer):
    kind = serializers.ChoiceField(ImportKind.choices)
    file = serializers.FileField()
    dry_run = serializers.BooleanField(default=False, help_text="Only preview it. It can be confirmed later.")


class ImportSerializer(StrictModelSerializer[Import]):
    name = serializers.CharField(source="file.name", read_only=True)
    created_by = NaturalKey("username", read_only=True, allow_null=True)
    progress = serializers.SerializerMethodField(help_text="While it runs: stage, done and total.")

    class Meta:
        model = Import
        fields = [
            *("id", "kind", "name", "file", "options", "status", "progress", "report", "error", "job"),
            *("created_by", "created_at", "updated_at"),
        ]

    @extend_schema_field({"type": "object", "nullable": True})
    def get_progress(self, record: Import) -> Any:
        return progress_of(record)


class ImportViewSet(ReadViewSet[Import]):
    """Uploaded files. A short one is done when the answer comes; ask again while one is running."""

    queryset = Import.objects.select_related("file", "job", "created_by").defer("file__content")
    serializer_class = ImportSerializer
    filterset_fields = ("kind", "status")
    search_fields = ("file__name",)
    ordering_fields = ("updated_at",)

    def get_parsers(self) -> list[Any]:
        return super().get_parsers() if self.detail else [MultiPartParser()]

    @extend_schema(request=UploadSerializer, responses={202: ImportSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file, and import or preview it. `status`, `report` and `error` say what came of it."""
        values = dict(self.validated(UploadSerializer))
        kind, file, dry_run = values.pop("kind"), values.pop("file"), values.pop("dry_run")
        record = upload_file(
            kind=kind,
            name=file.name,
            data=file.read(),
            options=_with_mapping(values, kind),
            dry_run=dry_run,
            by=caller(request),
        )
        return self.answer(record, status.HTTP_202_ACCEPTED)

    @extend_schema(request=ImportOptionsSerializer, responses={202: ImportSerializer})
    @action(["post"], detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        """Read the file again, with these options changed."""
        return self._rerun(dry_run=True)

    @extend_schema(request=ImportOptionsSerializer, responses={202: ImportSerializer})
    @action(["post"], detail=True)
    def confirm(self, request: Request, pk: str) -> Response:
        """Import a file that was previewed or refused, with these options changed."""
        return self._rerun(dry_run=False)

    def _rerun(self, *, dry_run: bool) -> Response:
        record = self.get_object()
        options = _with_mapping(dict(self.validated(ImportOptionsSerializer)), record.kind)
        record = rerun_import(record=record, options=options, dry_run=dry_run, by=caller(self.request))
        return self.answer(record, status.HTTP_202_ACCEPTED)


def _with_mapping(options: dict[str, Any], kind: str) -> dict[str, Any]:
    if name := options.pop("mapping", ""):
        options["columns"] = kept_columns(name, kind=kind) | options.get("columns", {})
    return options


class ColumnMappingSerializer(StrictModelSerializer[ColumnMapping]):
    columns = ColumnsField()

    class Meta:
        model = ColumnMapping
        fields = ["id", "name", "kind", "columns", "revision", "created_at", "updated_at"]


class ColumnMappingViewSet(ServiceViewSet[ColumnMapping]):
    """Column mappings, kept for the next file with the same layout."""

    queryset = ColumnMapping.objects.all()
    serializer_class = ColumnMappingSerializer
    save_service = save_mapping
    filterset_fields = ("name", "kind")
    search_fields = ("name",)
    ordering_fields = ("name", "updated_at")


routes = [("imports", ImportViewSet), ("column-mappings", ColumnMappingViewSet)]
